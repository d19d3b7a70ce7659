"""Two-sided tests of significance, on plain arrays. Small samples get exact p-values."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, ndtr, stdtr

from replication.audit import ranks
from replication.engine.compiler import Floats

ALPHA = 0.05
MOST_EXACT_RUNS = 15  # in the smaller sample of a rank-sum test
MOST_EXACT_PAIRS = 200


def holm(p: ArrayLike) -> Floats:
    """Holm's adjusted p-values for a family of tests, or for one in each row. NaN is no test."""
    values = np.asarray(p, dtype=float)
    order = np.argsort(values)
    left = np.sum(~np.isnan(values), axis=-1, keepdims=True) - np.arange(values.shape[-1])
    steps = np.maximum.accumulate(np.take_along_axis(values, order, -1) * left, axis=-1)
    return np.minimum(np.take_along_axis(steps, np.argsort(order), -1), 1.0)


def welch(
    mean1: ArrayLike,
    std1: ArrayLike,
    n1: ArrayLike,
    mean2: ArrayLike,
    std2: ArrayLike,
    n2: ArrayLike,
) -> tuple[Floats, Floats]:
    """Welch's t and p. Without any spread, or with an infinite mean, every gap is real."""
    m1, s1, k1, m2, s2, k2 = (np.asarray(x, float) for x in (mean1, std1, n1, mean2, std2, n2))
    with np.errstate(all="ignore"):
        e1, e2 = s1 / np.sqrt(k1), s2 / np.sqrt(k2)
        error = np.hypot(e1, e2)  # the fourth powers below would overflow without this scale
        freedom = 1 / ((e1 / error) ** 4 / (k1 - 1) + (e2 / error) ** 4 / (k2 - 1))
        gap = np.where(m1 == m2, 0.0, m1 - m2)
        t = np.where(gap == 0, 0.0, np.where(np.isinf(gap), gap, gap / error))
        return t, np.where(t == 0, 1.0, np.where(np.isinf(t), 0.0, 2 * stdtr(freedom, -abs(t))))


def sign_test(wins: int, losses: int) -> float:
    return min(1.0, 2 * float(bdtr(min(wins, losses), wins + losses, 0.5)))


def rank_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """For each pair of rows: how far a's sum of ranks is above what chance gives, and its p."""
    n, m = a.shape[1], b.shape[1]
    doubled, sums = ranks.pooled(a, b)
    gaps, lost = sums - n * (n + m + 1), np.isnan(a).any(axis=1) | np.isnan(b).any(axis=1)
    if min(n, m) <= MOST_EXACT_RUNS:
        p = ranks.share_as_far(doubled, min(n, m), abs(gaps))
    else:
        variance = ((doubled - (n + m + 1)) ** 2).mean(axis=1) / 4
        spread = np.sqrt(n * m * variance / (n + m - 1))
        p = 2 * ndtr(-np.maximum(abs(gaps) / 2 - 0.5, 0) / np.where(spread > 0, spread, 1))
    return np.where(lost, np.nan, gaps / 2), np.where(lost, np.nan, p)


def signed_rank(differences: ArrayLike) -> float:
    """The p of Wilcoxon's signed-rank test. Zeros and NaN carry no sign, and are dropped."""
    d = np.asarray(differences, dtype=float)
    d = d[abs(d) > 0]
    sizes = np.sort(abs(d))
    doubled = np.searchsorted(sizes, abs(d)) + np.searchsorted(sizes, abs(d), "right") + 1
    centre, gap = doubled.sum() / 2, doubled[d > 0].sum() - doubled.sum() / 2
    if len(d) > MOST_EXACT_PAIRS:
        return float(2 * ndtr(-2 * abs(gap) / np.linalg.norm(doubled)))
    ways = np.zeros(doubled.sum() + 1)
    ways[0] = 1
    for rank in doubled:
        ways[rank:] += ways[:-rank]
    far = abs(np.arange(len(ways)) - centre) >= abs(gap)
    return min(1.0, float(ways[far].sum() / ways.sum()))
