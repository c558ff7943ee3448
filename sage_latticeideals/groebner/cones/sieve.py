"""
Sifting the points of parallelotopes: the work that an executor can take over.

Nothing here calls Sage, which is not safe outside a process's main thread.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Rows, narrowed, product, widened
from ...engine.orders import signs
from .dominance import undominated
from .parallelotope import Parallelotope


class Sieve(NamedTuple):
    """
    What to keep of a simplicial cone: the positive points on which some linear forms are least.

    ``order`` has the rays times `T` as rows. The rows of ``gauge`` are the forms, which act on
    weights; without them, all positive points are kept. The columns of ``rivals`` are values of the
    forms, known from other cones, that strike out the points above them too.
    """

    parallelotope: Parallelotope
    order: Rows
    gauge: Rows | None = None
    rivals: Rows | None = None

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
        keys = product(self.gauge, weights)
        kept = undominated(keys if self.rivals is None else np.hstack([keys, self.rivals]))
        return np.asarray(weights.take(kept[kept < keys.shape[1]], axis=1))

    def candidates(self, start: int, stop: int) -> Iterator[Rows]:
        """Yield the weights of a range of points in blocks. Each block has the rays too."""
        exponent = self.parallelotope.exponent
        rays = widened(np.identity(len(self.order), dtype=np.int64), exponent) * exponent
        for weights in self.parallelotope.blocks(start, stop):
            yield np.hstack([rays, weights])


class Share(NamedTuple):
    """A range of the points of the simplicial cone with some number."""

    number: int
    sieve: Sieve
    start: int
    stop: int


def sift(shares: Sequence[Share]) -> list[Rows]:
    """Return for each share the weights that pass its sieve."""
    results = []
    for _, sieve, start, stop in shares:
        kept = [sieve.least(sieve.positive(block)) for block in sieve.candidates(start, stop)]
        weights = kept[0] if len(kept) == 1 else sieve.least(np.hstack(kept))
        results.append(narrowed(weights))
    return results
