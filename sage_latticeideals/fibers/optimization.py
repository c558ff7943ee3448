"""What :meth:`Fiber.minimize` adds to Algorithm 5: rows of costs, and bounds of either kind."""

from math import floor
from typing import Any

from sage.categories.sets_cat import EmptySetError

from ..arguments.containers import is_list
from ..arguments.numbers import read_bound, read_rational_rows, read_vector
from ..arguments.options import is_infinity
from ..engine.arrays import Rows, combination, product
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import is_nonnegative
from ..lattice.linear import kernel, reduced, to_vector
from .relaxations import optimal_point


def is_in_fiber(lattice: Lattice, point: Rows | None, other: Rows) -> bool:
    """Tell whether ``other`` is a point of the fiber in the coset of ``point``."""
    if point is None or not is_nonnegative(other[None], lattice.constrained)[0]:
        return False
    return bool(lattice.contains(combination((1, other), (-1, point))[None])[0])


def minimum(lattice: Lattice, point: Rows | None, cost: Any, upper_bound: Any, run: Run) -> Rows:
    """Return an optimal point of the fiber in a coset, given the user's last two arguments."""
    costs, factors = read_rational_rows(cost, "the cost", lattice.size)
    if not len(costs):
        raise ValueError("the cost has no rows")
    known = bound = None
    if is_infinity(upper_bound):
        upper_bound = None
    if is_list(upper_bound):
        known = read_vector(upper_bound, lattice.size, "the known solution")
        if not is_in_fiber(lattice, point, known):
            raise ValueError(f"the known solution {to_vector(known)} is not in the fiber")
    elif upper_bound is not None:
        bound = floor(read_bound(upper_bound, "upper_bound") * factors[0])
    if point is None:
        raise EmptySetError("the fiber is empty")
    if known is None and is_nonnegative(point[None], lattice.constrained)[0]:
        known = point if bound is None or product(costs[0], point) <= bound else None

    for position, row in enumerate(costs):
        if position:  # Only the points that tie so far compete.
            ties = kernel(product(lattice.basis, costs[position - 1])[None])
            lattice = Lattice(reduced(product(ties, lattice.basis)), lattice.free)
        if known is not None:
            point, bound = known, int(product(row, known)) - 1
        better = optimal_point(lattice, point, row, bound, run)
        known = known if better is None else better
        if known is None:
            raise EmptySetError(
                "the fiber is empty"
                if upper_bound is None
                else f"no point of the fiber costs at most {upper_bound}"
            )
    assert known is not None
    return known
