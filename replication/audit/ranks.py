"""The arithmetic of ranks. It is compiled, since a claim's resamples need millions of them.

Tied values share the mean of their ranks. That may end in a half, so ranks are doubled here.
"""

import numpy as np
from numpy.typing import ArrayLike

from replication.engine.compiler import Floats, Integers, kernel


def rank(values: ArrayLike) -> Floats:
    """The ranks along the last axis, from 1. It suits short rows. A row with a NaN has none."""
    x = np.asarray(values, dtype=float)
    below, above = x[..., None] > x[..., None, :], x[..., None] < x[..., None, :]
    ranks = (x.shape[-1] + 1 + below.sum(axis=-1) - above.sum(axis=-1)) / 2
    return np.where(np.isnan(x).any(axis=-1, keepdims=True), np.nan, ranks)


def pooled(a: Floats, b: Floats) -> tuple[Integers, Integers]:
    """For each pair of rows, ranked together: the doubled ranks in order, and the sum of a's."""
    a, b = (np.sort(np.ascontiguousarray(side, dtype=float)) for side in (a, b))
    doubled = np.empty((len(a), a.shape[1] + b.shape[1]), np.int64)
    sums = np.zeros(len(a), np.int64)
    _merge(a, b, doubled, sums)
    return doubled, sums


@kernel
def _merge(a: Floats, b: Floats, doubled: Integers, sums: Integers) -> None:
    n, m = a.shape[1], b.shape[1]
    for row in range(len(a)):
        i = j = 0
        while i + j < n + m:
            value = a[row, i] if j == m or (i < n and a[row, i] < b[row, j]) else b[row, j]
            first, own = i + j, i
            while i < n and not a[row, i] > value:  # a NaN passes too, so the loop always ends
                i += 1
            while j < m and not b[row, j] > value:
                j += 1
            for k in range(first, i + j):
                doubled[row, k] = first + 1 + i + j
            sums[row] += (i - own) * (first + 1 + i + j)


def share_as_far(doubled: Integers, count: int, gaps: Integers) -> Floats:
    """For each row of ascending ranks: of all the ways to choose `count` of them, the share whose
    sum is at least its gap from the mean sum."""
    most = 2 * count * doubled.shape[1]
    shares = np.empty(len(doubled))
    _count_ways(doubled, gaps, np.empty((count + 1, most + 1)), shares)
    return shares


@kernel
def _count_ways(doubled: Integers, gaps: Integers, ways: Floats, shares: Floats) -> None:
    """ways[k, s] is the number of ways in which k of the ranks so far add up to s."""
    count, size = len(ways) - 1, doubled.shape[1]
    for row in range(len(doubled)):
        ways[:] = 0.0
        ways[0, 0] = 1.0
        for i in range(size):
            r = doubled[row, i]
            # Fewer ranks than this could not be made up to `count` by those that are left.
            for k in range(min(i + 1, count), max(count - size + i, 0), -1):
                fewer, more = ways[k - 1], ways[k, r:]
                for s in range((k - 1) * r + 1):
                    more[s] += fewer[s]
        far = total = 0.0
        for s in range(ways.shape[1]):
            total += ways[count, s]
            far += ways[count, s] * (abs(s - count * (size + 1)) >= gaps[row])
        shares[row] = far / total
