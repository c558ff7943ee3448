"""Normal forms of many points, of any size, with respect to one Gröbner basis."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, Rows, combination, integer_array, magnitude
from .compiled import ACTIVE
from .reduction import PlainBasis

#: The kernel is given entries up to this, which leaves them room to grow.
_CEILING = 1 << 44

#: Larger points are read this many bits at a time.
_DIGIT_BITS = 16


class Reducer:
    """An oriented basis with an index of its leads, which are the positive ``active`` entries."""

    def __init__(self, basis: Rows, active: Sequence[int]):
        self._basis = basis
        self._active = list(active)
        self._is_active = np.zeros(basis.shape[1], dtype=bool)
        self._is_active[self._active] = True
        self._largest = magnitude(basis)
        self._index = None
        chosen = settings.current()
        if basis.size and self._largest <= LARGEST and not chosen.reference:
            roles = np.where(self._is_active, ACTIVE, 0).astype(np.uint8)
            rows = basis.astype(np.int64, order="C")
            self._index = _core.NormalForms(rows, roles, chosen.instruction_code)

    @cached_property
    def _plain(self) -> PlainBasis:
        return PlainBasis(self._active, self._basis.tolist())

    def normal_forms(self, points: Rows, threads: int = 1) -> Rows:
        """Return the normal form of each point. Its active entries must be nonnegative."""
        points = integer_array(points)
        if not points.size or not self._basis.size:
            return points
        if self._index is not None:
            if points.dtype != object:
                with suppress(OverflowError):
                    return self._in_kernel(points, threads)
            with suppress(OverflowError):
                points, is_finished = self._by_digits(points, threads)
                if is_finished:
                    return points
        return integer_array([self._plain.normal_form(tuple(row)) for row in points.tolist()])

    def _in_kernel(self, points: Rows, threads: int) -> Rows:
        assert self._index is not None
        forms = points.astype(np.int64, order="C")
        self._index.reduce(forms, threads)
        return forms

    def _by_digits(self, points: Rows, threads: int) -> tuple[Rows, bool]:
        """
        Reduce points that the kernel cannot hold, and tell whether that is sure to be finished.

        Steps that reduce `a` can be taken `2^k` times each in `2^k a + b`. So the kernel reduces
        the leading digits first. After that, each further digit moves a point only a little, and
        entries that are far above every lead need not be shown in full.
        """
        excess = max(magnitude(points).bit_length() - _CEILING.bit_length(), 0)
        for shift in [*range(excess, 0, -_DIGIT_BITS), 0]:
            leading = np.where(self._is_active, points >> shift, 0)
            shown = np.clip(leading, 0, _CEILING).astype(np.int64)
            forms = self._in_kernel(shown, threads)
            points = combination((1, points), (1 << shift, combination((1, forms), (-1, shown))))
        return points, not ((leading > shown) & (forms < self._largest)).any()
