"""
A point, and an optimal point, of one fiber.

See Algorithms 4 and 5 of Malkin, *Truncated Markov bases and Gröbner bases for integer
programming*. Both start from Gomory's group relaxation, in which only the nonbasic variables of
the linear optimum are nonnegative, and restrict another variable only when the solution needs it.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from fractions import Fraction
from math import ceil

import numpy as np

from ..engine.arrays import Rows, integer_array, product, stack
from ..engine.completion.problem import Problem
from ..engine.orders import Form, reverse_lexicographic
from ..engine.run import Run
from ..groebner.completion import selection_weights
from ..lattice.gradings import positive_vector, primitive
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import LiftStep, is_nonnegative
from ..lattice.linear import nonzero_columns, to_vector
from ..lattice.truncation import Truncation
from ..markov.truncation import TruncatedStrategy
from ..results.traces import complete_step
from .vertices import deep_point, linear_program, nonbasic_variables, rounded

#: The number of guesses at the optimal value, each half as far again from the linear one.
_GUESSES = 4


class Relaxation:
    """
    A fiber in which only the ``active`` variables are nonnegative.

    It keeps a ``point`` of that, and ``moves`` that are a Markov basis truncated to it. The first
    active variables must be independent on the lattice, and determine the other constrained ones.
    """

    def __init__(self, lattice: Lattice, point: Rows, active: Sequence[int], run: Run):
        self._lattice, self._run = lattice, run
        self._strategy = TruncatedStrategy(Truncation(lattice, point, "ip"))
        self.active = list(active)
        self.point, self.moves = point, lattice.basis
        self._projection = self._projected(active)
        if active:
            self._add_ray(positive_vector(lattice.basis, active), active)

    def _projected(self, variables: Sequence[int]) -> Lattice:
        return Lattice(self._lattice.basis, set(range(self._lattice.size)) - set(variables))

    def _add_ray(self, ray: Rows, variables: Sequence[int]) -> None:
        """Lift unbounded variables (Lemma 5.3)."""
        step = LiftStep(ray[None], variables)
        self._strategy.keep(step)
        self.moves = stack([self.moves, ray])
        self.point = step.raised(self.point[None])[0]

    def maximize(self, variable: int, lifted: Lattice | None = None) -> LiftStep:
        """Move to a point at which a variable is greatest. It must be bounded above."""
        projection = self._projection
        first, *ties = reverse_lexicographic([*self.active, variable])
        degree: Form = tuple((i, 1) for i in projection.unbounded)
        if degree:
            # The objective's reduced costs are the better guide, and they grade this projection.
            weights = selection_weights(lifted or self._projected([*self.active, variable]))
        else:
            weights = list(projection.grading)
        order = [first, *filter(None, [degree]), *ties]
        problem = Problem(self.moves, order, self.active, weights, projection.bounded)
        action = f"maximise x{variable} with {len(self.active)} variables restricted"
        problem = self._strategy.restrict(problem)
        self.moves = complete_step(self._run, action, self.active, problem)
        step = LiftStep(self.moves, [variable], self.active)
        self.point = step.raised(self.point[None])[0]
        return step

    def shifted(self, variable: int, value: int) -> "Relaxation":
        """Return a copy in which a variable that is not active has been moved to a value."""
        other = copy(self)
        other.point = integer_array(
            [value if i == variable else entry for i, entry in enumerate(self.point.tolist())]
        )
        other._strategy = TruncatedStrategy(Truncation(self._lattice, other.point, "ip"))
        other._strategy.lift_steps = list(self._strategy.lift_steps or ())
        return other

    def restrict(self, variable: int, maximized: LiftStep | None = None) -> bool:
        """
        Make one more variable nonnegative, and tell whether a point is left. If the variable has
        just been maximised, the result of that may be given.
        """
        lifted = self._projected([*self.active, variable])
        if variable in lifted.bounded:
            self._strategy.keep(maximized or self.maximize(variable, lifted))
            if self.point[variable] < 0:
                return False
        else:
            self._add_ray(positive_vector(lifted.recession, lifted.unbounded), [variable])
        self.active, self._projection = [*self.active, variable], lifted
        self.moves = self._strategy.advance(self.moves, lifted.bounded)
        return True

    def most_violated(self) -> int | None:
        """Return the constrained variable that is most negative, if any is negative."""
        entries = self.point.tolist()
        negative = [i for i in self._lattice.constrained if entries[i] < 0]
        return min(negative, key=entries.__getitem__, default=None)


def feasible_point(lattice: Lattice, point: Rows, run: Run) -> Rows | None:
    """Return a point of the fiber in a coset, or ``None`` if it is empty (Algorithm 4)."""
    if is_nonnegative(point[None], lattice.constrained)[0]:
        return point
    # The first lift maximises the lightest variable. A knapsack needs no other.
    moving = nonzero_columns(lattice.basis, lattice.bounded)
    first = min(moving, key=lattice.grading.__getitem__, default=None)
    cost = np.zeros(lattice.size, dtype=np.int64)
    if first is not None:
        cost[first] = -1
    solution = linear_program(lattice, point, cost)
    if solution.status != "optimal":
        return None
    start = rounded(lattice, point, solution.dual, solution.dual_denominator)
    if is_nonnegative(start[None], lattice.constrained)[0]:
        return start
    if (deep := deep_point(lattice, start)) is not None:
        return deep
    relaxation = Relaxation(lattice, start, nonbasic_variables(lattice, point, solution), run)
    variable = relaxation.most_violated() if first in (None, *relaxation.active) else first
    while variable is not None:
        if not relaxation.restrict(variable):
            return None
        variable = relaxation.most_violated()
    return relaxation.point


def optimal_point(
    lattice: Lattice, point: Rows, cost: Rows, bound: int | None, run: Run
) -> Rows | None:
    """
    Return a cheapest point of the fiber in a coset, or ``None`` if there is no point that costs at
    most ``bound`` (Algorithm 5).

    A further variable holds what is left of the bound, and is maximised. Once it is nonnegative,
    truncation discards all that lies beyond the bound.
    """
    solution = linear_program(lattice, point, cost)
    if solution.status == "infeasible" and feasible_point(lattice, point, run) is not None:
        ray = to_vector(product(primitive(solution.dual), lattice.basis))
        raise ValueError(f"the program is unbounded: adding {ray} lowers the cost for ever")
    if solution.status != "optimal":
        return None
    start = rounded(lattice, point, solution.dual, solution.dual_denominator)
    value = int(product(cost, start))
    if not any(a % solution.dual_denominator for a in solution.dual.tolist()):
        return start if bound is None or value <= bound else None

    slack = lattice.size
    changes = product(lattice.basis, cost)
    extended = Lattice(np.column_stack([lattice.basis, -changes]), lattice.free)
    nonbasic = nonbasic_variables(lattice, point, solution)
    group = Relaxation(extended, integer_array([*start.tolist(), -value]), nonbasic, run)
    step = group.maximize(slack)
    least = -int(group.point[slack])
    if is_nonnegative(group.point[None], lattice.constrained)[0]:
        return group.point[:slack] if bound is None or least <= bound else None

    linear = int(product(cost, point)) - Fraction(
        int(product(solution.dual, changes)), solution.dual_denominator
    )
    for ceiling in _ceilings(lattice, start, cost, bound, linear, least, run):
        relaxation = group.shifted(slack, ceiling - least)
        feasible = relaxation.restrict(slack, step)
        while feasible and (variable := relaxation.most_violated()) is not None:
            if feasible := relaxation.restrict(variable):
                relaxation.maximize(slack)
        if feasible:
            return relaxation.point[:slack]
    return None


def _ceilings(
    lattice: Lattice,
    point: Rows,
    cost: Rows,
    bound: int | None,
    linear: Fraction,
    least: int,
    run: Run,
) -> Iterator[int]:
    """
    Yield rising bounds on the cost, the last of which is sure to be high enough.

    A low bound is cheap to try, so the first ones are guesses from the values of the ``linear``
    and of the group relaxation, which is the ``least`` possible.
    """
    gap = max(least - linear, Fraction(1))
    for _ in range(_GUESSES):
        gap *= Fraction(3, 2)
        if bound is not None and linear + 2 * gap > bound:
            break
        yield ceil(linear + gap)
    if bound is not None:
        yield bound
    elif (known := feasible_point(lattice, point, run)) is not None:
        yield int(product(cost, known))
