r"""
The integer points of a half-open parallelotope, in arrays.

They form the group `\ZZ^m / \langle q_1, \ldots, q_m \rangle` (Proposition 14). A point
`\sum \lambda_i q_i` is held as its *weights*: the `\lambda_i` times the group's exponent, which are
integers. Arrays of weights have one point a column, so that NumPy's loops run along the points.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod
from typing import Any, Self

import numpy as np

from ...engine.arrays import LARGEST, Rows, integer_array, product, widened
from ...lattice.linear import to_matrix

#: This many points are in memory at a time. Their arrays fit a processor's cache.
BLOCK = 1 << 14


def smith_form(rays: Rows) -> tuple[Any, Any, Any]:
    """Return Sage matrices `D, U_1, U_2` with `U_1 Q U_2 = D`; the rays are the columns of `Q`."""
    diagonal, left, right = to_matrix(rays.T).smith_form()
    return diagonal, left, right


def _divide(array: Rows, divisor: int) -> tuple[Rows, Rows]:
    """Return quotients and remainders. NumPy's ``%`` is far slower than its ``//``."""
    if divisor > LARGEST:
        array = array.astype(object)
    quotients = array // divisor
    return quotients, array - quotients * divisor


@dataclass(frozen=True)
class Parallelotope:
    """The group's invariant factors above 1, and the weights of a generator of each, as columns."""

    invariants: tuple[int, ...]
    generators: Rows

    @classmethod
    def spanned_by(cls, rays: Rows, volume: int) -> Self:
        """
        Return the parallelotope of independent rays, given the absolute value of their determinant.

        The columns of `U_1^{-1}` generate the group. As `Q^{-1} U_1^{-1} = U_2 D^{-1}`, their
        coefficients in the rays can be read from `U_2`.
        """
        if volume == 1:
            return cls((), np.zeros((len(rays), 0), dtype=np.int64))
        diagonal, _, right = smith_form(rays)
        invariants = [int(entry) for entry in diagonal.diagonal() if entry != 1]
        scales = list(enumerate(invariants, len(rays) - len(invariants)))
        weights = [
            [int(right[i, j]) % factor * (invariants[-1] // factor) for j, factor in scales]
            for i in range(len(rays))
        ]
        return cls(tuple(invariants), integer_array(weights))

    @property
    def volume(self) -> int:
        """The number of points."""
        return prod(self.invariants)

    @property
    def exponent(self) -> int:
        """The common denominator of all coefficients."""
        return max(self.invariants, default=1)

    def weights_of(self, elements: Rows) -> Rows:
        """Return the weights of combinations of the generators, which are given as columns."""
        return _divide(product(self.generators, elements), self.exponent)[1]

    def blocks(self, start: int, stop: int) -> Iterator[Rows]:
        """Yield the weights of a range of points, numbered with the invariants as radices."""
        for first in range(start, stop, BLOCK):
            numbers = widened(np.arange(min(BLOCK, stop - first)), self.volume) + first
            digits = np.empty((len(self.invariants), len(numbers)), dtype=numbers.dtype)
            for place, factor in reversed(list(enumerate(self.invariants))):
                numbers, digits[place] = _divide(numbers, factor)
            yield self.weights_of(digits)

    def points(self, weights: Rows, rays: Rows) -> Rows:
        """Return as rows the points with these weights. Images of the rays give their images."""
        return _divide(product(weights.T, rays), self.exponent)[0]
