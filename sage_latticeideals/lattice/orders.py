"""Term orders and costs, as lists of linear forms that are compared in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sage.rings.polynomial.term_order import TermOrder
from sage.structure.element import Matrix

from ..engine.arrays import Rows, integer_array
from ..engine.problem import Form
from .gradings import endless_descent
from .lattice import Lattice
from .linear import to_matrix, to_vector
from .numbers import read_rational_rows
from .rings import blocks, has_fractions, is_polynomial_ring, read_ring

#: For each of Sage's orders: the sign of its degree (0 if it has none), the sign with which single
#: variables then break ties, and whether they do so from the last one backwards.
_NAMED_ORDERS = {
    "lex": (0, 1, False),
    "invlex": (0, 1, True),
    "neglex": (0, -1, False),
    "deglex": (1, 1, False),
    "degrevlex": (1, -1, True),
    "degneglex": (1, -1, False),
    "negdeglex": (-1, 1, False),
    "negdegrevlex": (-1, -1, True),
    "wdeglex": (1, 1, False),
    "wdegrevlex": (1, -1, True),
    "negwdeglex": (-1, 1, False),
    "negwdegrevlex": (-1, -1, True),
}


def to_form(coefficients: Sequence[int], first: int = 0) -> Form:
    """Return the linear form with these coefficients on the variables from ``first`` on."""
    return tuple((first + i, int(value)) for i, value in enumerate(coefficients) if value)


def _block_forms(block: Any, first: int, size: int) -> Iterator[Form]:
    if block.name() == "matrix":
        rows, _ = read_rational_rows(block.matrix(), "the order's matrix")
        if block.matrix().rank() < size:
            raise ValueError("the matrix of a term order must be invertible")
        yield from (to_form(row, first) for row in rows.tolist())
        return
    if block.name() not in _NAMED_ORDERS:
        raise ValueError(f"unknown term order {block.name()!r}")
    degree, sign, backwards = _NAMED_ORDERS[block.name()]
    if degree:
        yield to_form([degree * weight for weight in block.weights() or [1] * size], first)
    variables = range(first, first + size)
    yield from (((variable, sign),) for variable in (variables[::-1] if backwards else variables))


def term_order_forms(term_order: Any, size: int) -> tuple[Form, ...]:
    """Return the rows of the matrix of any Sage term order on ``size`` variables."""
    if not term_order.is_block_order():
        return tuple(_block_forms(term_order, 0, size))
    forms: list[Form] = []
    first = 0
    for block in term_order.blocks():
        forms += _block_forms(block, first, len(block))
        first += len(block)
    return tuple(forms)


def is_global(forms: Sequence[Form]) -> bool:
    """Tell whether the first form that involves each variable is positive on it."""
    first: dict[int, int] = {}
    for form in forms:
        for variable, coefficient in form:
            first.setdefault(variable, coefficient)
    return all(coefficient > 0 for coefficient in first.values())


@dataclass(frozen=True)
class Order:
    """
    A Sage term order on ``size`` variables, preceded by rows of costs scaled to integers.

    The costs apply to all variables. The term order ignores the ``free`` ones, as it would if they
    were set to 1.
    """

    size: int
    term_order: Any
    costs: tuple[Form, ...] = ()
    free: tuple[int, ...] = ()

    @property
    def forms(self) -> tuple[Form, ...]:
        """All the forms, in the sequence in which they decide."""
        ties = term_order_forms(self.term_order, self.size)
        if free := set(self.free):
            ties = tuple(tuple(term for term in form if term[0] not in free) for form in ties)
        return tuple(form for form in self.costs + ties if form)

    def rows(self) -> Rows:
        """Return the forms as the rows of a matrix."""
        forms = [dict(form) for form in self.forms]
        dense = [[form.get(i, 0) for i in range(self.size)] for form in forms]
        return integer_array(dense, self.size)


def read_term_order(order: Any, size: int) -> Any:
    """Return the ``TermOrder`` that a ring, a name, a matrix or a term order denotes."""
    if is_polynomial_ring(order):
        read_ring(order, size)
        order = order.term_order() if hasattr(order, "term_order") else "lex"
    if order is None:
        order = "degrevlex"
    if isinstance(order, str | Matrix):
        try:
            order = TermOrder(order)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{order!r} is no term order: {error}") from None
    if not isinstance(order, TermOrder):
        raise TypeError(
            f"the order must be a TermOrder, its name or a polynomial ring, not {order!r}; "
            "weight vectors go in cost="
        )
    if len(order) == 0 and not order.is_block_order():
        if "wdeg" in order.name():
            raise ValueError(f"{order.name()} needs weights: TermOrder({order.name()!r}, weights)")
        return TermOrder(order.name(), size)
    if len(order) != size:
        raise ValueError(f"the term order is for {len(order)} variables, but {size} are needed")
    if any(map(has_fractions, blocks(order))):
        # A ring with this order would round the entries off.
        first, *others = map(_with_integer_matrix, blocks(order))
        return sum(others, first)
    return order


def _with_integer_matrix(block: Any) -> Any:
    if not has_fractions(block):
        return block
    return TermOrder(to_matrix(read_rational_rows(block.matrix(), "the order's matrix")[0]))


def read_order(order: Any, cost: Any, lattice: Lattice) -> Order:
    """Return the order that two arguments denote, if it gives each fiber a minimum."""
    costs: tuple[Form, ...] = ()
    if cost is not None:
        costs = tuple(map(to_form, read_rational_rows(cost, "the cost", lattice.size)[0].tolist()))
    result = Order(lattice.size, read_term_order(order, lattice.size), costs, lattice.free)
    forms = result.forms
    if is_global(forms) and not (costs and lattice.free):
        return result
    direction = endless_descent(lattice.recession, lattice.unbounded, forms)
    if direction is not None:
        raise ValueError(
            "the order has no minimum on the fibers of this lattice: "
            f"adding {to_vector(direction)} descends for ever"
        )
    return result
