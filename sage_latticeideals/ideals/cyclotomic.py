r"""
Lowest terms of a fraction whose denominator is a product of factors `1 - t^w`.

With large weights, a general greatest common divisor would cost far more than the Hilbert series.
But `1 - t^w` is the product of the cyclotomic polynomials `\Phi_d` for the divisors `d` of `w`, and
each of those is quickly tested and cancelled. A polynomial is the array of its coefficients.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from sage.arith.misc import divisors, moebius, prime_divisors

from ..engine.arrays import Rows, combination, magnitude, widened


def lowest_terms(numerator: Rows, weights: Sequence[int]) -> tuple[Rows, Rows]:
    """Return the numerator and the denominator without their common factors."""
    left = Counter(weights)
    for weight in weights:
        remainder = _folded(numerator, weight)
        common = _as_powers(d for d in map(int, divisors(weight)) if _has_factor(remainder, d))
        numerator = _times(numerator, {degree: -power for degree, power in common.items()})
        left.subtract(common)
    return numerator, _times(np.ones(1, dtype=np.int64), left)


def _in_rows(polynomial: Rows, length: int) -> Rows:
    """Return the coefficients in rows of this length, in a type that holds sums of columns."""
    rows = np.append(polynomial, np.zeros(-len(polynomial) % length, dtype=np.int64))
    return widened(rows.reshape(-1, length), magnitude(polynomial) * (len(rows) // length))


def _folded(polynomial: Rows, degree: int) -> Rows:
    """Return the remainder modulo `1 - t^{degree}`."""
    return np.asarray(_in_rows(polynomial, degree).sum(axis=0))


def _has_factor(polynomial: Rows, d: int) -> bool:
    r"""Tell whether `\Phi_d` divides it. The factors `1 - t^{d/p}` supply the rest of `1 - t^d`."""
    remainder = _folded(polynomial, d)
    for prime in prime_divisors(d):
        remainder = combination((1, remainder), (-1, np.roll(remainder, d // int(prime))))
    return not remainder.any()


def _as_powers(indices: Iterable[int]) -> Counter[int]:
    r"""Return the exponent of each `1 - t^e` in the product of some `\Phi_d`, up to its sign."""
    powers: Counter[int] = Counter()
    for d in indices:
        powers.update({int(e): int(moebius(d // e)) for e in divisors(d)})
    return powers


def _times(polynomial: Rows, powers: Mapping[int, int]) -> Rows:
    """Multiply by a power of each `1 - t^e`. A negative one must divide without remainder."""
    for degree in Counter(powers).elements():
        zeros = np.zeros(degree, dtype=np.int64)
        polynomial = combination(
            (1, np.append(polynomial, zeros)), (-1, np.append(zeros, polynomial))
        )
    for degree in (-Counter(powers)).elements():
        polynomial = _in_rows(polynomial, degree).cumsum(axis=0).ravel()[: len(polynomial) - degree]
    return polynomial
