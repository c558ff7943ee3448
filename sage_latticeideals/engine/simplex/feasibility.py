"""
Which of many points agree with a nonnegative real vector on a system of equations.

The equations are kept solved for one basic variable each, as in :mod:`.simplex`. A row that is
negative on a point either has a negative entry to pivot on, or proves that there is no such vector.
This is the dual simplex method. Each point starts from the basis that settled the one before.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from .. import _core, settings
from ..arrays import Rows, integer_array, magnitude, product, take_columns
from . import plain_pivot

#: The kernel sums products of an entry of the tableau and one of a point in 128 bits.
_LARGEST_COORDINATE = 1 << 48

#: A tableau, and the basic variable of each row.
_State = tuple[Rows, Rows]


class LinearSystem:
    """Independent equations, from which a test for any set of nonnegative variables is made."""

    def __init__(self, equations: Rows):
        self._state = integer_array(equations), np.full(len(equations), -1, dtype=np.int64)

    def test(self, variables: Sequence[int]) -> "LinearTest":
        """Eliminate the other variables. After a similar call, that takes few pivots."""
        tableau, basic = self._state
        position = np.full(tableau.shape[1], -1, dtype=np.int64)
        position[list(variables)] = np.arange(len(variables))
        state = None
        if tableau.dtype != object and not settings.current().reference:
            with suppress(OverflowError):
                state = _solved(tableau.copy(), basic.copy(), position < 0, _core.pivot)
        state = state or _solved(tableau.astype(object), basic.copy(), position < 0, plain_pivot)
        tableau, basic = self._state = state
        kept = position[basic] >= 0
        return LinearTest(take_columns(tableau[kept], variables), position[basic[kept]])


class LinearTest:
    """Equations in nonnegative variables, each solved for its ``basic`` one."""

    def __init__(self, tableau: Rows, basic: Rows):
        self._state = tableau, basic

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
    tableau: Rows, basic: Rows, is_free: Rows, pivot: Callable[[Rows, Rows, int, int], None]
) -> _State:
    """Give each row a basic variable, and a free one if it involves any."""
    while True:
        involved = (tableau != 0) & is_free
        unsettled = np.flatnonzero((basic < 0) | (~is_free[basic] & involved.any(axis=1)))
        if not len(unsettled):
            return tableau, basic
        row = int(unsettled[0])
        columns = involved[row] if involved[row].any() else tableau[row] != 0
        pivot(tableau, basic, row, int(columns.argmax()))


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
            plain_pivot(tableau, basic, row, int(np.flatnonzero(tableau[row] < 0)[0]))
    return integer_array(cuts)
