"""The quick arithmetic that resamples use, against SciPy and pandas."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from replication.audit import contests, ranks, significance, statistics

VALUES = [-np.inf, -1.0, 0.0, 0.5, 2.0, np.inf]


@pytest.mark.parametrize(("n", "m"), [(1, 1), (3, 9), (20, 17)])
def test_ranks_with_ties_and_infinities_agree_with_scipy(n, m):
    x = np.random.default_rng(n).choice(VALUES, (50, n + m))
    expected = stats.rankdata(x, axis=1)
    doubled, sums = ranks.pooled(x[:, :n], x[:, n:])
    assert np.array_equal(ranks.rank(x), expected)
    assert np.array_equal(doubled, 2 * np.sort(expected))
    assert np.array_equal(sums, 2 * expected[:, :n].sum(axis=1))


@pytest.mark.parametrize("n", [4, 20])
def test_a_sample_with_a_nan_is_no_test(n):
    a, b = np.random.default_rng(0).random((2, 3, n))
    a[0, 1] = b[1, 0] = np.nan
    for found in significance.rank_sum(a, b):
        assert np.isnan(found).tolist() == [True, True, False]


def test_average_ranks_agree_with_pandas_and_leave_out_incomplete_rows():
    means = pd.DataFrame(np.random.default_rng(0).choice([*VALUES, np.nan], (40, 4)))
    assert statistics.average_ranks(means).equals(means.dropna().rank(axis=1).mean())
    assert statistics.average_ranks(means * np.nan).isna().all()


def test_a_lead_is_strict_and_passes_over_lost_values():
    values = pd.Series({"a": 1.0, "b": 2.0, "c": 2.0, "lost": np.nan})
    found = [contests.leads(values, *names) for names in (["a"], ["a", "b"], ["b"], ["lost"])]
    assert found == [True, False, False, False]


@pytest.mark.parametrize("column", ["algorithm", "problem", "dim"])
def test_remembered_cells_notice_an_edit_in_place(column):
    runs = pd.DataFrame({"algorithm": ["A", "A"], "problem": "f1", "dim": 10, "fun": [1.0, 3.0]})
    statistics.summary(runs).index.name = "renamed"
    assert statistics.summary(runs).index.name == "problem"
    runs.loc[1, column] *= 2
    assert statistics.summary(runs).to_numpy().ravel().tolist() == [1, 3]
