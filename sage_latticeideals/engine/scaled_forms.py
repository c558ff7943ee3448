"""Normal forms for a basis whose vectors have very different lengths."""

from collections.abc import Sequence

import numpy as np

from .arrays import Rows, integer_array, magnitude, take_columns
from .normal_forms import Reducer

#: Small steps are quicker than digits until the entries are this many bits apart.
WIDE_GAP = 14


def split_by_length(rows: Rows, gap: int) -> list[Rows]:
    """Sort the rows by length, and split them wherever the next has ``gap`` more bits."""
    if magnitude(rows) >> gap == 0:
        return [rows]
    bits = np.array([magnitude(row).bit_length() for row in rows])
    ascending = np.argsort(bits, kind="stable")
    return np.split(rows[ascending], np.flatnonzero(np.diff(bits[ascending]) >= gap) + 1)


class ScaledReducer(Reducer):
    """
    A point that is small beside the long vectors is still huge beside the short ones. So those read
    it in digits of their own, and do so again after each long step: two long vectors that nearly
    cancel would else pass the point back and forth.
    """

    def __init__(self, basis: Rows, active: Sequence[int]):
        super().__init__(basis, active)
        *shorter, self._long = split_by_length(basis, WIDE_GAP)
        self._short = ScaledReducer(np.vstack(shorter), active) if shorter else None

    def _reduce(self, points: Rows, threads: int) -> Rows:
        if self._short is None:
            return super()._reduce(points, threads)
        points = self._short.normal_forms(points, threads).astype(object)
        pending = np.arange(len(points))
        while len(pending):
            moved, ends = self._long_steps(integer_array(points[pending]))
            pending = pending[moved]
            points[pending] = self._short.normal_forms(ends, threads)
        return integer_array(points)

    def _long_steps(self, points: Rows) -> tuple[Rows, Rows]:
        """Return which points a long vector reduces, and where the first such takes them."""
        inside, leads = (take_columns(rows, self._active) for rows in (points, self._long))
        choices = np.full(len(points), -1)
        for index, lead in enumerate(leads):
            choices[(choices < 0) & (lead <= inside).all(axis=1)] = index
        moved = choices >= 0
        times = [
            min(a // b for a, b in zip(point, lead, strict=True) if b > 0)
            for point, lead in zip(
                inside[moved].tolist(), leads[choices[moved]].tolist(), strict=True
            )
        ]
        steps = np.array(times, dtype=object)[:, None] * self._long[choices[moved]]
        return moved, integer_array(points[moved] - steps)
