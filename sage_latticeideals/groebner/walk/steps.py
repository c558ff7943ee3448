"""The bases and steps of a walk, as users see them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.misc.latex import latex

from ...engine.arrays import Rows, integer_array, product
from ...lattice import rings
from ...lattice.linear import to_vector
from ...results.tables import Cell
from . import arithmetic
from .marked import Marked
from .plain import Monomial, Terms
from .polynomials import Crossing

Polynomials = tuple[Any, ...]


def _descending(leads: Sequence[Monomial], ring: Any) -> list[int]:
    """Return the positions of monomials, from the greatest to the least."""
    ranks = product(integer_array(leads, ring.ngens()), arithmetic.ring_matrix(ring).T).tolist()
    return sorted(range(len(leads)), key=ranks.__getitem__, reverse=True)


def published(basis: Sequence[Marked], ring: Any) -> Polynomials:
    """Return marked polynomials in the user's ring, the greatest lead first."""
    for g in basis:
        rings.check_exponents(ring, g.exponents)
    places = _descending([g.lead for g in basis], ring)
    return tuple(arithmetic.moved((basis[i].monic() for i in places), ring))


def _published_terms(polynomials: Sequence[Terms], ring: Any) -> Polynomials:
    for f in polynomials:
        rings.check_exponents(ring, integer_array(list(f)))
    places = _descending([next(iter(f)) for f in polynomials], ring)
    return tuple(rings.polynomial(ring, polynomials[i]) for i in places)


def published_marks(basis: Sequence[Marked], ring: Any) -> tuple[Polynomials, Polynomials]:
    """Return marked polynomials and their leads in the user's ring."""
    one = ring.base_ring().one()
    return published(basis, ring), _published_terms([{g.lead: one} for g in basis], ring)


class WalkStep(NamedTuple):
    """
    One step of a traced :func:`groebner_walk`. All polynomials lie in the ring of the result.

    - ``normal`` -- the primitive normal of the facet, positive on the cone that is left; on a
      smaller face, that of one of the hyperplanes through it
    - ``weight`` -- the point of the crossing if the line is not perturbed, and else ``None``
    - ``initial_forms`` -- the initial forms of the previous basis
    - ``facet_basis`` -- their reduced Gröbner basis for the target order
    - ``basis`` -- the reduced Gröbner basis of the new cone
    - ``leads`` -- the marked term of each polynomial of ``basis``

    EXAMPLES::

        sage: R.<x, y> = QQ[]
        sage: step = groebner_walk([x^2 - y^3, x^3 - y^2 - x], "lex", trace=True).steps()[0]
        sage: step.normal, step.initial_forms, step.facet_basis
        ((-2, 3), (x^3, -x^2 + y^3), (x^2 - y^3, x*y^3, y^6))
        sage: step.basis, step.leads
        ((x^2 - y^3, x*y^3 - x - y^2, -x*y^2 + y^6 - y^3), (x^2, x*y^3, y^6))
    """

    normal: Any
    weight: Any
    initial_forms: Polynomials
    facet_basis: Polynomials
    basis: Polynomials
    leads: Polynomials


def step_of(crossing: Crossing, weight: Rows | None, ring: Any) -> WalkStep:
    """Return a step in the user's ring."""
    return WalkStep(
        to_vector(crossing.normal),
        None if weight is None else to_vector(weight),
        _published_terms(crossing.initial_forms, ring),
        _published_terms(crossing.facet_basis, ring),
        *published_marks(crossing.basis, ring),
    )


def marked_cell(polynomials: Polynomials, leads: Polynomials) -> Cell:
    """Show each lead first: in brackets as text, and underlined in LaTeX."""

    def signed(tail: Any, text: str) -> str:
        return "" if not tail else f" - {text[1:].lstrip()}" if text[0] == "-" else f" + {text}"

    pairs = [(lead, f - lead) for f, lead in zip(polynomials, leads, strict=True)]
    return Cell(
        tuple(f"[{lead}]{signed(tail, str(tail))}" for lead, tail in pairs),
        tuple(
            rf"$\underline{{{latex(lead)}}}{signed(tail, str(latex(tail)))}$"
            for lead, tail in pairs
        ),
    )
