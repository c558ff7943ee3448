"""The ideals and orders of the polynomial walk."""

from typing import Any

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element, Matrix
from sage.structure.sequence import Sequence

from ...arguments.containers import is_list
from ...arguments.numbers import read_rational_rows
from ...arguments.orders import read_term_order
from ...lattice import rings
from ...lattice.linear import to_matrix
from . import arithmetic
from .marked import Marked
from .polynomials import marked_basis
from .result import GroebnerWalk


def read_ideal(ideal: Any) -> Any:
    """Return an earlier result, or an ideal over an exact field in a ring with a global order."""
    if isinstance(ideal, GroebnerWalk):
        return ideal
    if isinstance(ideal, list | tuple):
        generators = ideal if hasattr(ideal, "universe") else Sequence(ideal)
        if not rings.is_polynomial_ring(ring := generators.universe()):
            raise TypeError(
                "a list of polynomials must be nonempty, and lie in one polynomial ring"
            )
        ideal = ring.ideal(list(generators) or [ring.zero()])
    if not isinstance(ideal, Ideal_generic):
        hint = "; put a single polynomial in a list" if isinstance(ideal, Element) else ""
        hint = "; use its ideal()" if hasattr(ideal, "binomials") else hint
        raise TypeError(
            f"an ideal or a list of polynomials is needed, not a {type(ideal).__name__}{hint}"
        )
    ring = ideal.ring()
    # Boolean polynomial rings pass for polynomial rings, but have relations.
    if not rings.is_polynomial_ring(ring) or not ring.ngens() or ring.gen(0) ** 2 == ring.gen(0):
        raise TypeError(
            f"the ideal must lie in a ring of polynomials in some variables, not {ring}"
        )
    base = ring.base_ring()
    if not base.is_field():
        raise TypeError(f"the base ring must be a field, but is {base}")
    if not base.is_exact():
        raise TypeError(f"the base field must be exact, but is {base}")
    _check_ring(ring, "the order of the ideal's ring")
    return ideal


def _check_ring(ring: Any, name: str) -> None:
    _check_global(ring, read_term_order(ring, ring.ngens()), name)


def _check_global(ring: Any, term_order: Any, name: str) -> None:
    columns = arithmetic.order_matrix(term_order, ring.ngens()).T.tolist()
    for variable, column in zip(ring.variable_names(), columns, strict=True):
        if next(filter(None, column)) < 0:
            raise ValueError(f"the walk needs global term orders, but {name} has {variable} < 1")


def read_target(order: Any, source: Any) -> Any:
    """Return the ring of the result."""
    if is_list(order) and not isinstance(order, Matrix):
        rows, _ = read_rational_rows(order, "the order", source.ngens())
        if len(rows) == 1 < source.ngens():
            raise TypeError(
                "the order must be a term order; "
                f"for weights use TermOrder('wdeglex', {tuple(rows[0].tolist())})"
            )
        order = to_matrix(rows)
    term_order = read_term_order(order, source.ngens())
    if not rings.is_polynomial_ring(order):
        _check_global(source, term_order, "the target order")
        is_univariate = not hasattr(source, "term_order")
        return source if is_univariate else arithmetic.ring_with_order(source, term_order)
    if order.base_ring() != source.base_ring():
        raise ValueError(
            f"the target ring must be over {source.base_ring()}, not over {order.base_ring()}"
        )
    if set(order.variable_names()) != set(source.variable_names()):
        raise ValueError(
            f"the target ring must have the variables {source.variable_names()}, "
            f"not {order.variable_names()}"
        )
    _check_ring(order, "the target order")
    return order


def starting_basis(ideal: Any) -> list[Marked]:
    """Return the reduced Gröbner basis for the order of the ideal's ring."""
    ring = ideal.ring()
    generators = ideal if isinstance(ideal, GroebnerWalk) else ideal.gens()
    if not hasattr(ring, "term_order"):
        ring = PolynomialRing(ring.base_ring(), 1, ring.variable_names(), implementation="generic")
    elif isinstance(ideal, GroebnerWalk):
        order = arithmetic.ring_matrix(ring)
        return [Marked.by_order(f, order) for f in ideal]
    elif ideal.groebner_basis.is_in_cache() and arithmetic.is_singular(ring):
        generators = ideal.groebner_basis()
    return marked_basis(arithmetic.moved(generators, ring), ring)
