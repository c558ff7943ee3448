"""
Division over the rationals without fractions.

The bases along a walk can have coefficients of thousands of digits, and then nearly all the time of
a division goes into cancelling fractions. A polynomial matters only up to a factor, so from there
on we keep integer coefficients, and scale the dividend at each step.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ

from . import arithmetic
from .marked import Marked

#: Singular's own division is faster until a denominator has about this many bits.
_LONG = 32

#: The factor grows with each step. After so many, Singular finishes a division with fractions.
_STEPS = 48


def is_worthwhile(basis: Sequence[Marked]) -> bool:
    """Tell whether a basis has long rational coefficients, judging by one of them."""
    longest = max(basis, key=lambda g: len(g.exponents))
    ring = longest.polynomial.parent()
    if ring.base_ring() is not QQ or not arithmetic.is_singular(ring):
        return False
    (coefficient,) = longest.terms([len(longest.exponents) // 2]).values()
    return bool(coefficient.denominator().nbits() > _LONG)


def remainders(polynomials: Sequence[Any], basis: Sequence[Marked]) -> list[tuple[Any, Any]]:
    """Return for each polynomial a factor, and the normal form of that multiple of it."""
    ring = basis[0].polynomial.parent()
    basis = sorted(basis, key=lambda g: len(g.exponents))
    leads, monomials = np.array([g.lead for g in basis]), [g.polynomial.lm() for g in basis]
    results = []
    for rest in polynomials:
        factor, remainder = QQ.one(), ring.zero()
        for _ in range(_STEPS):
            standard = rest.reduce(monomials)
            remainder, rest = remainder + standard, rest - standard
            if not rest:
                break
            top = rest.lm()
            i = (leads <= top.exponents(as_ETuples=False)[0]).all(axis=1).argmax()
            ratio = rest.lc() / basis[i].polynomial.lc()
            if (scale := QQ(ratio.denominator())) != 1:
                factor, remainder, rest = (
                    factor * scale,
                    remainder._lmul_(scale),
                    rest._lmul_(scale),
                )
            rest -= (
                ring.monomial_quotient(top, monomials[i])._lmul_(ratio * scale)
                * basis[i].polynomial
            )
        if rest:
            remainder += arithmetic.remainders([rest], [g.polynomial for g in basis])[0]
        results.append((factor, remainder))
    return results
