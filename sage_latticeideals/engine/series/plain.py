r"""
The numerator of a Hilbert series, after Bigatti, *Computation of Hilbert-Poincaré series*.

A monomial outside an ideal `I` either is no multiple of a *pivot* `p`, or is `p` times a monomial
outside `I : p`. So the numerators satisfy `N(I) = N(I + (p)) + t^{\deg p} N(I : p)`. If the
generators fall into parts without a common variable, the numerator is the product of theirs.
Different sequences of pivots often lead to the same part, which is then looked up.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import mul

from ..vectors import divides

Monomial = tuple[int, ...]
Ideal = frozenset[Monomial]

#: The nonzero coefficients by degree.
Polynomial = dict[int, int]


def numerator(generators: Iterable[Monomial], weights: Sequence[int]) -> Polynomial:
    """Return the numerator for the ideal with these minimal generators."""

    def of_ideal(ideal: Ideal) -> Polynomial:
        return reduce(_product, map(of_part, _independent_parts(ideal)), {0: 1})

    @cache
    def of_part(part: Ideal) -> Polynomial:
        if len(part) == 1:
            return {0: 1, degree(*part): -1}
        pivot = _pivot(part)
        with_pivot = frozenset(m for m in part if not divides(pivot, m)) | {pivot}
        shifted = ((degree(pivot) + d, c) for d, c in of_ideal(_colon(part, pivot)).items())
        return _collected([*of_ideal(with_pivot).items(), *shifted])

    def degree(monomial: Monomial) -> int:
        return sum(map(mul, monomial, weights))

    return of_ideal(frozenset(generators))


def _variables(monomial: Monomial) -> set[int]:
    return {variable for variable, exponent in enumerate(monomial) if exponent}


def _independent_parts(ideal: Ideal) -> Iterator[Ideal]:
    rest = {monomial: _variables(monomial) for monomial in ideal}
    while rest:
        first, variables = rest.popitem()
        part = {first}
        while joining := [monomial for monomial in rest if rest[monomial] & variables]:
            part.update(joining)
            variables.update(*map(rest.pop, joining))
        yield frozenset(part)


def _pivot(part: Ideal) -> Monomial:
    """
    Return the median power of a variable that many short generators share. It is not in the ideal.

    A generator counts half as much for each variable that it has, since short ones exclude more.
    """
    supports = list(map(_variables, part))
    size, longest = len(min(part)), max(map(len, supports))
    scores = [[1 << (longest - len(s)) for s in supports if i in s] for i in range(size)]
    variable = max((i for i in range(size) if len(scores[i]) > 1), key=lambda i: sum(scores[i]))
    powers = sorted(monomial[variable] for monomial in part if monomial[variable])
    # A generator that is a power of the variable comes last, and is not the only one.
    power = powers[(len(powers) - 1) // 2]
    return tuple(power if i == variable else 0 for i in range(size))


def _colon(ideal: Ideal, pivot: Monomial) -> Ideal:
    quotients = {tuple(max(a - b, 0) for a, b in zip(m, pivot, strict=True)) for m in ideal}
    minimal: list[Monomial] = []
    for monomial in sorted(quotients):
        if not any(divides(divisor, monomial) for divisor in minimal):
            minimal.append(monomial)
    return frozenset(minimal)


def _collected(terms: Iterable[tuple[int, int]]) -> Polynomial:
    sums: Counter[int] = Counter()
    for degree, coefficient in terms:
        sums[degree] += coefficient
    return {degree: coefficient for degree, coefficient in sums.items() if coefficient}


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    return _collected((d + e, a * b) for d, a in left.items() for e, b in right.items())
