"""
Sifting the points of parallelotopes: the work that an executor can take over.

Nothing here calls Sage, which is not safe outside a process's main thread.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Rows, magnitude, narrowed, product, widened
from ...engine.problem import signs
from .parallelotope import Parallelotope

#: One round of :func:`undominated` compares about this many pairs of points.
_PAIRS = 1 << 15


def undominated(keys: Rows) -> Rows:
    """
    Return the positions of the nonnegative columns that are not above any different column.

    Each round takes some columns of least sum, and strikes out everything that they lie below.
    """
    sums = narrowed(widened(keys, magnitude(keys) * len(keys)).sum(axis=0))
    keys, alive = narrowed(keys), np.arange(len(sums))
    kept = [alive[:0]]
    while len(alive):
        count = min(_PAIRS // len(alive) + 1, len(alive))
        least = np.argpartition(sums, count - 1)[:count]
        below = np.ones((count, len(alive)), dtype=bool)
        for row in keys:
            below &= row[least, None] <= row
        covered = below.any(axis=0)
        beaten = (below & (sums[least, None] < sums)).any(axis=0)
        kept.append(alive[covered & ~beaten])
        rest = np.flatnonzero(~covered)
        keys, sums, alive = keys.take(rest, axis=1), sums[rest], alive[rest]
    return np.concatenate(kept)


class Sieve(NamedTuple):
    """
    What to keep of a simplicial cone: the positive points on which some linear forms are least.

    ``order`` has the rays times `T` as rows. The rows of ``gauge`` are the forms, which act on
    weights; without them, all positive points are kept.
    """

    parallelotope: Parallelotope
    order: Rows
    gauge: Rows | None

    def positive(self, weights: Rows) -> Rows:
        """Return the weights of those points that are above zero in the order."""
        # A point that uses a ray from inside the half-space lies inside too.
        keep = np.asarray((weights != 0)[self.order[:, 0] > 0].any(axis=0))
        doubtful = np.flatnonzero(~keep)
        lexicographic = [((column, 1),) for column in range(len(self.order))]
        keep[doubtful] = signs(lexicographic, product(weights[:, doubtful].T, self.order)) > 0
        return weights if keep.all() else weights.compress(keep, axis=1)

    def least(self, weights: Rows) -> Rows:
        """Return the weights of those points that are minimal under the gauge."""
        if self.gauge is None:
            return weights
        return weights.take(undominated(product(self.gauge, weights)), axis=1)

    def candidates(self, start: int, stop: int) -> Iterator[Rows]:
        """Yield the weights of a range of points in blocks. The rays go with the point 0."""
        exponent = self.parallelotope.exponent
        rays = widened(np.identity(len(self.order), dtype=np.int64), exponent) * exponent
        for weights in self.parallelotope.blocks(start, stop):
            yield weights if start else np.hstack([rays, weights])
            start += weights.shape[1]


class Share(NamedTuple):
    """A range of the points of the simplicial cone with some number."""

    number: int
    sieve: Sieve
    start: int
    stop: int


def sift(shares: Sequence[Share]) -> list[tuple[int, Rows]]:
    """Return for each share its cone's number and the weights that pass its sieve."""
    results = []
    for number, sieve, start, stop in shares:
        kept = [sieve.least(sieve.positive(block)) for block in sieve.candidates(start, stop)]
        weights = kept[0] if len(kept) == 1 else sieve.least(np.hstack(kept))
        results.append((number, narrowed(weights)))
    return results
