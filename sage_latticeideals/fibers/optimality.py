"""
The cheapest point of one fiber.

See Section 7 of Malkin, *Truncated Markov bases and Gröbner bases for integer programming*. As at
the end of that section, the cost is written as a further variable, the *slack*, which holds what is
left of an upper bound and is maximised. Truncation then discards all that lies beyond the bound.

:func:`optimal_point` is the algorithm. :func:`_cheapest_point` gives it a start and a bound, and
:func:`minimum` calls that once for each row of a cost matrix.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import numpy as np

from ..engine.arrays import Rows, integer_array, product
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.linear import kernel, reduced, to_vector
from .feasibility import feasible_point, is_feasible
from .group_relaxation import Relaxation
from .linear_relaxation import LinearRelaxation

#: The number of guesses at the optimal value, each half as far again from the linear one.
_GUESSES = 4


def optimal_point(relaxation: Relaxation, slack: int) -> Rows | None:
    r"""
    Return the point of a fiber with the most slack, or ``None`` if it is empty (Algorithm 5).

    The paper's set `\sigma` consists of the variables that are not active. The first relaxation
    must be solved already, so the loop begins with the paper's test of `x \geq 0`.
    """
    while (variable := relaxation.most_violated()) is not None:
        if not relaxation.restrict(variable):  # a truncated Markov basis, and a feasible solution
            return None
        relaxation.maximize(slack)  # a truncated Gröbner basis, and the normal form
    return relaxation.point


def _cheapest_point(
    lattice: Lattice, point: Rows, cost: Rows, bound: int | None, run: Run
) -> Rows | None:
    """Return a cheapest point of the fiber in a coset, if any costs at most ``bound``."""
    linear = LinearRelaxation(lattice, point, cost)
    if linear.has_ray and feasible_point(lattice, point, run) is not None:
        ray = to_vector(linear.ray())
        raise ValueError(f"the program is unbounded: adding {ray} lowers the cost for ever")
    if not linear.has_optimum or (bound is not None and linear.value() > bound):
        return None
    start = linear.near_point()
    if linear.is_integral():
        return start

    # The group relaxation is solved once, with the bound 0 and a slack that may be negative.
    slack = lattice.size
    savings = -product(lattice.basis, cost)
    extended = Lattice(np.column_stack([lattice.basis, savings]), lattice.free)
    with_slack = integer_array([*start.tolist(), -int(product(cost, start))])
    group = Relaxation.group(extended, with_slack, linear.nonbasic_variables(), run)
    step = group.maximize(slack)
    least = -int(group.point[slack])
    if bound is not None and least > bound:
        return None
    if is_feasible(lattice, group.point[:slack]):
        return group.point[:slack]

    def within(ceiling: int) -> Rows | None:
        best = optimal_point(group.with_maximum(step, ceiling - least), slack)
        return None if best is None else best[:slack]

    for guess in _guesses(linear.value(), least, bound):
        if (best := within(guess)) is not None:
            return best
    if bound is not None:
        return within(bound)
    known = feasible_point(lattice, start, run)
    return None if known is None else within(int(product(cost, known)))


def _guesses(linear: Fraction, least: int, bound: int | None) -> Iterator[int]:
    """
    Yield rising guesses at the optimal value, given those of the linear and the group relaxation.

    A low bound is cheap to try, even in vain. Guesses that come near a known ``bound`` are not.
    """
    gap = max(least - linear, Fraction(1))
    for _ in range(_GUESSES):
        gap *= Fraction(3, 2)
        if bound is None or linear + 2 * gap <= bound:
            yield ceil(linear + gap)


def minimum(lattice: Lattice, point: Rows, costs: Rows, bound: int | None, run: Run) -> Rows | None:
    """
    Return the point of the fiber in a coset that is least for the rows of ``costs`` in turn, or
    ``None`` if there is no point whose first cost is at most ``bound``.

    If ``point`` is such a point itself, only cheaper ones are looked for.
    """
    is_known = is_feasible(lattice, point) and (bound is None or product(costs[0], point) <= bound)
    for position, cost in enumerate(costs):
        if position:  # Only the points that tie so far compete.
            ties = kernel(product(lattice.basis, costs[position - 1])[None])
            lattice = Lattice(reduced(product(ties, lattice.basis)), lattice.free)
        if is_known:
            bound = int(product(cost, point)) - 1
        if (better := _cheapest_point(lattice, point, cost, bound, run)) is not None:
            point, is_known = better, True
        elif not is_known:
            return None
    return point
