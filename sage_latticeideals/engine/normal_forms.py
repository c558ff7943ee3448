"""Normal forms of many points, of any size, with respect to one Gröbner basis."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from . import _core, reference, settings
from .arrays import LARGEST, Rows, combination, integer_array, magnitude, take_columns
from .compiled import ACTIVE

#: Huge points are read this many bits at a time.
_DIGIT_BITS = 3

#: A point with at most this many bits more than the basis is not huge.
_SPARE_BITS = 6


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

    def normal_forms(self, points: Rows, threads: int = 1) -> Rows:
        """
        Return the normal form of each row of ``points``, whose active entries are nonnegative.

        Two elements can pass a point back and forth for as many steps as its entries are large.
        Since `NF(8 a + b) = NF(8 NF(a) + b)`, reading a large point digit by digit keeps every
        path short.
        """
        if not points.size or not self._basis.size:
            return integer_array(points)
        if magnitude(points) <= self._largest << _SPARE_BITS:
            return self._reduce(integer_array(points), threads)
        inside = integer_array(np.where(self._is_active, points, 0))
        # Above every lead's exponent, a larger entry makes no further element a divisor.
        capped = integer_array(np.minimum(inside, min(self._largest, magnitude(inside))))
        reducible = (self._reduce(capped, threads) != capped).any(axis=1)
        result = integer_array(points)
        if not reducible.any():
            return result
        forms = self._by_digits(inside[reducible], threads)
        forms = combination((1, forms), (1, np.where(self._is_active, 0, points[reducible])))
        result = result.astype(np.result_type(result, forms), copy=False)
        result[reducible] = forms
        return integer_array(result)

    def _by_digits(self, inside: Rows, threads: int) -> Rows:
        spare_bits = magnitude(inside).bit_length() - self._largest.bit_length()
        shift = max(spare_bits - 1, 0) // _DIGIT_BITS * _DIGIT_BITS
        forms = self._reduce(integer_array(inside >> shift), threads)
        for position in range(shift - _DIGIT_BITS, -1, -_DIGIT_BITS):
            digits = (inside >> position) & ((1 << _DIGIT_BITS) - 1)
            forms = self._reduce(combination((1 << _DIGIT_BITS, forms), (1, digits)), threads)
        return forms

    def _reduce(self, points: Rows, threads: int) -> Rows:
        """Reduce in the kernel, with the part of each entry that it cannot hold set aside."""
        ceiling = max(1 << 40, self._largest << 10)
        if self._index is not None and magnitude(points) <= min(ceiling, LARGEST):
            forms = points.astype(np.int64, order="C")
            with suppress(OverflowError):
                self._index.reduce(forms, threads)
                return forms
        while self._index is not None and ceiling <= LARGEST:
            clipped = np.clip(points, -ceiling, ceiling).astype(np.int64, order="C")
            aside = points - clipped
            try:
                self._index.reduce(clipped, threads)
            except OverflowError:
                break
            before, points = points, combination((1, aside), (1, clipped))
            if not take_columns((aside > 0) & (clipped < self._largest), self._active).any():
                return points
            points = self._extrapolated(before, points)
        return reference.normal_forms(self._basis, self._active, points)

    def _extrapolated(self, before: Rows, after: Rows) -> Rows:
        """Repeat the descent of each point for as long as it stays in its fiber."""
        steps = combination((1, before), (-1, after))
        times = [
            min((point[i] // step[i] for i in self._active if step[i] > 0), default=0)
            for point, step in zip(after.tolist(), steps.tolist(), strict=True)
        ]
        return integer_array(after - np.array(times, dtype=object)[:, None] * steps)
