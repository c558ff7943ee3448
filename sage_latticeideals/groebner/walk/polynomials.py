"""
The Gröbner walk for any polynomial ideal.

This is the algorithm of Sections 3.1 and 4 of Fukuda, Jensen, Lauritzen and Thomas, *The generic
Gröbner walk*, with the lifting step of their Proposition 3.2. The marks alone decide the path. To
divide by a marked basis, we move it to a ring whose order picks the same terms.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from sage.rings.polynomial.term_order import TermOrder

from ...engine.arrays import Rows, magnitude
from ...lattice.linear import to_matrix
from . import arithmetic
from .marked import Marked, differences, interior_weight
from .path import Line, are_parallel


class Crossing(NamedTuple):
    """A step: the wall, the initial forms on it, their basis for the target, and its lifting."""

    normal: Rows
    initial_forms: list[Marked]
    facet_basis: list[Marked]
    basis: list[Marked]


def walk(basis: list[Marked], line: Line) -> Iterator[Crossing]:
    """Yield the steps from a marked reduced Gröbner basis to the end of a line."""
    if not basis:
        return
    weight = interior_weight(differences(basis), np.ones(len(line.target), dtype=np.int64))
    basis = _weighed(basis, weight)
    while face := line.exit(normals := differences(basis)):
        initial_forms = _initial_forms(basis, face.is_level)
        if are_parallel(normals[face.is_level], face.normal).all():
            facet_basis = _facet_basis(initial_forms, face.normal)
        else:
            facet_basis = _face_basis(initial_forms, weight, line.target)
        lifted = _lift(facet_basis, basis, weight)
        weight = interior_weight(differences(lifted), weight)
        basis = _autoreduce(_weighed(lifted, weight))
        yield Crossing(face.normal, initial_forms, facet_basis, basis)


def _converted(basis: list[Marked], source: Rows, target: Rows) -> list[Marked]:
    """Return the end of the generic walk between two matrix orders."""
    for crossing in walk(basis, Line(source, target, (len(source), len(target)))):
        basis = crossing.basis
    return basis


def marked_basis(generators: Sequence[Any], ring: Any) -> list[Marked]:
    """Return the reduced Gröbner basis for the order of a ring, however large its weights are."""
    if not (generators := list(filter(None, generators))):
        return []
    size = ring.ngens()
    order = arithmetic.ring_matrix(ring)
    if arithmetic.is_singular(ring) and magnitude(order) <= arithmetic.LARGEST_COMPLETION_WEIGHT:
        return _completed(generators, ring)
    ones = np.ones(size, dtype=np.int64)
    degree = max(sum(term) for f in generators for term in f.exponents())
    basis = _completed(generators, arithmetic.weighted_ring(ring, ones, degree))
    return _converted(basis, arithmetic.weighted_matrix(ones), order)


def _completed(polynomials: Sequence[Any], ring: Any) -> list[Marked]:
    return list(map(Marked.by_ring, arithmetic.reduced_basis(arithmetic.moved(polynomials, ring))))


def _weighed(polynomials: Sequence[Marked], weight: Rows) -> list[Marked]:
    """Move polynomials to a ring with this weight, and with room for any division among them."""
    exponents = np.concatenate([f.exponents for f in polynomials])
    bound = arithmetic.exponent_bound(exponents, weight)
    ring = arithmetic.weighted_ring(polynomials[0].polynomial.parent(), weight, bound)
    copies = arithmetic.moved((f.polynomial for f in polynomials), ring)
    return [Marked(copy, f.exponents) for copy, f in zip(copies, polynomials, strict=True)]


def _initial_forms(basis: Sequence[Marked], is_level: Rows) -> list[Marked]:
    """Return the terms of each polynomial that are level with its lead."""
    forms, start = [], 0
    for polynomial, exponents in basis:
        level = exponents[is_level[start : start + len(exponents)]]
        start += len(exponents)
        if len(level) < len(exponents):
            polynomial = arithmetic.part(polynomial, level) if len(level) > 1 else polynomial.lm()
        forms.append(Marked(polynomial, level))
    return forms


def _facet_basis(forms: Sequence[Marked], normal: Rows) -> list[Marked]:
    """Return the basis of a facet ideal. Any order that makes the normal negative gives it."""
    falling = normal < 0
    factor = int(normal[~falling].sum()) // int(-normal[falling].sum()) + 1
    # New leads arise from old ones by steps along the normal, until a variable has run out.
    highest = np.concatenate([form.exponents for form in forms]).max(axis=0)
    steps = int((highest[falling] // -normal[falling]).max()) + 1
    bound = magnitude(highest) + 2 * steps * magnitude(normal)
    weight = np.where(falling, factor, 1)
    ring = arithmetic.weighted_ring(forms[0].polynomial.parent(), weight, bound)
    return _completed([form.polynomial for form in forms], ring)


def _face_basis(forms: list[Marked], weight: Rows, target: Rows) -> list[Marked]:
    """Return the basis of the initial ideal on a face that is smaller than a facet."""
    ring = forms[0].polynomial.parent()
    if magnitude(target) > arithmetic.LARGEST_COMPLETION_WEIGHT or not arithmetic.is_singular(ring):
        return _converted(forms, arithmetic.weighted_matrix(weight), target)
    ring = arithmetic.ring_with_order(ring, TermOrder(to_matrix(target)))
    return _completed([form.polynomial for form in forms], ring)


def _lift(facet_basis: Sequence[Marked], basis: Sequence[Marked], weight: Rows) -> list[Marked]:
    """Return `f - f^G` for each `f` of the facet's basis, with the mark of `f`."""
    # An old lead lifts to its own polynomial, and most elements are such.
    old = {g.lead: g for g in basis}
    kept = [old[f.lead] for f in facet_basis if len(f.exponents) == 1 and f.lead in old]
    new = [f for f in facet_basis if len(f.exponents) > 1 or f.lead not in old]
    polynomials = [f.polynomial for f in _weighed([*new, *basis], weight)]
    dividends = polynomials[: len(new)]
    remainders = arithmetic.remainders(dividends, polynomials[len(new) :])
    return kept + [
        Marked.by_lead(dividend - remainder, f.exponents[0])
        for f, dividend, remainder in zip(new, dividends, remainders, strict=True)
    ]


def _autoreduce(basis: list[Marked]) -> list[Marked]:
    """Reduce the tails of a minimal basis, in a ring that picks its marks."""
    divisors = [g.polynomial for g in basis]
    tails = arithmetic.remainders([g - g.lm() for g in divisors], divisors)
    reduced = [g.lm() + tail for g, tail in zip(divisors, tails, strict=True)]
    return [
        g if f == g.polynomial else Marked.by_ring(f) for f, g in zip(reduced, basis, strict=True)
    ]
