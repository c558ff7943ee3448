"""
Which of many points agree with a nonnegative real vector on a system of equations.

The equations are kept solved for one basic variable each, as in :mod:`.simplex`. A row that is
negative on a point either has a negative entry to pivot on, or proves that there is no such vector.
This is the dual simplex method. Each point starts from the basis that settled the one before.
"""

from collections.abc import Callable, Sequence

import numpy as np

from . import _core, settings
from .arrays import LARGEST, Rows, integer_array, magnitude, product, take_columns
from .simplex import _pivot

#: The kernel sums products of an entry of the tableau and one of a point in 128 bits.
_LARGEST_COORDINATE = 1 << 48


class LinearTest:
    """Independent equations, in which the given ``variables`` are nonnegative and the rest free."""

    def __init__(self, equations: Rows, variables: Sequence[int]):
        if magnitude(equations) <= LARGEST and not settings.current().reference:
            try:
                self._state = _solved(equations.astype(np.int64, order="C"), variables, _core.pivot)
                return
            except OverflowError:
                pass
        self._state = _solved(equations.astype(object), variables, _pivot)

    def cuts(self, points: Rows) -> Rows:
        """
        Return a row for each point: zero if it passes, and else a nonnegative combination of the
        equations that is negative on it. Points and rows have one entry for each of the variables.
        """
        tableau, basic = self._state
        if not tableau.size or not len(points):
            return np.zeros(points.shape, dtype=np.int64)
        if tableau.dtype != object and magnitude(points) <= _LARGEST_COORDINATE:
            state = tableau.copy(), basic.copy()
            try:
                cuts = _core.separate(*state, points.astype(np.int64, order="C", copy=False))
            except OverflowError:
                pass
            else:
                self._state = state
                return cuts
        tableau, basic = tableau.astype(object), basic.copy()
        cuts = _separate(tableau, basic, points)
        self._state = tableau if settings.current().reference else integer_array(tableau), basic
        return cuts


def _solved(
    tableau: Rows, variables: Sequence[int], pivot: Callable[[Rows, Rows, int, int], None]
) -> tuple[Rows, Rows]:
    """Eliminate the free variables, and return the other equations with their basic variables."""
    position = np.full(tableau.shape[1], -1, dtype=np.int64)
    position[list(variables)] = np.arange(len(variables))
    basic = np.zeros(len(tableau), dtype=np.int64)
    for row in range(len(tableau)):
        columns = np.flatnonzero(tableau[row])
        pivot(tableau, basic, row, int(columns[position[columns].argmin()]))
    kept = position[basic] >= 0
    return take_columns(tableau[kept], variables), position[basic[kept]]


def _separate(tableau: Rows, basic: Rows, points: Rows) -> Rows:
    """Follow Bland's rule for the first open point, and try each basis on all of them."""
    cuts = np.zeros(points.shape, dtype=object)
    pending = np.arange(len(points))
    while len(pending):
        violated = product(points[pending], tableau.T) < 0
        proofs = violated & (tableau >= 0).all(axis=1)
        refuted = proofs.any(axis=1)
        cuts[pending[refuted]] = tableau[proofs[refuted].argmax(axis=1)]
        still_open = violated.any(axis=1) & ~refuted
        pending = pending[still_open]
        if len(pending):
            row = int(min(np.flatnonzero(violated[still_open][0]), key=basic.__getitem__))
            _pivot(tableau, basic, row, int(np.flatnonzero(tableau[row] < 0)[0]))
    return integer_array(cuts)
