"""What Project-and-Lift leaves open: the sequence of lifts, and which fibers to connect."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Rows
from ..engine.completion.problem import Problem
from ..lattice.gradings import bounded_variables, extreme_grading
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import LiftStep
from ..lattice.linear import LOW_RANK

#: A lattice is skewed if a short basis moves one variable this many times as far as another.
_SKEW = 128


class Strategy:
    """
    The strategy for all fibers. :class:`~.truncation.TruncatedStrategy` is one for some of them.

    As a rule, projections grow in the smallest steps that keep their fibers finite. But suppose
    that one unit of a variable is worth a million units of others. A Gröbner basis that maximises
    it lists all the ways to pay that price, however small the Markov basis is. So in a skewed
    lattice the variables that move least come first, while the others may still be negative.

    With ``keep_steps`` it collects the ``lift_steps`` that decide feasibility; else they are None.
    """

    def __init__(self, keep_steps: bool = False):
        self.lift_steps: list[LiftStep] | None = [] if keep_steps else None

    def next_group(self, lattice: Lattice, basis: Rows, candidates: Sequence[int]) -> list[int]:
        """
        Return some variables that are bounded in the sublattice with this basis, while none of them
        is without the last one.
        """
        if (reach := _reach_if_skewed(lattice)) is None:
            return circuit(basis, candidates, np.arange(len(candidates)))
        sequence = sorted(candidates, key=reach.__getitem__)
        length = bisect_left(
            range(len(sequence)), True, key=lambda n: bool(bounded_variables(basis, sequence[:n]))
        )
        return bounded_variables(basis, sequence[:length])

    def ranked(self, lattice: Lattice, moves: Rows, pending: Sequence[int]) -> list[int]:
        """Sort variables to lift the last one next: as a rule, it turns the fewest moves round."""
        keys = _reach_if_skewed(lattice) or np.count_nonzero(moves > 0, axis=0).tolist()
        return sorted(sorted(pending), key=keys.__getitem__)[::-1]

    def restrict(self, problem: Problem) -> Problem:
        """Return the part of a completion in the present projection that has to be done."""
        return problem

    def keep(self, step: LiftStep) -> None:
        """Learn how some further variables become nonnegative."""
        if self.lift_steps is not None:
            self.lift_steps.append(step)

    def advance(self, moves: Rows, bounded: Sequence[int]) -> Rows:
        """Go on to a projection with these bounded variables, and return the moves it needs."""
        return moves


def _reach_if_skewed(lattice: Lattice) -> list[int] | None:
    """Return how far the basis moves each variable, if that differs widely."""
    if lattice.rank > LOW_RANK:  # Such a basis is not reduced, and tells nothing.
        return None
    reach: list[int] = np.abs(lattice.basis).max(axis=0).tolist()
    return reach if max(reach) >= _SKEW * min(filter(None, reach)) else None


def circuit(basis: Rows, candidates: Sequence[int], cost: Rows) -> list[int]:
    """Return the support of the cheapest extreme nonnegative grading, by falling weight."""
    grading = extreme_grading(basis, candidates, cost)
    assert grading is not None
    return sorted((i for i in candidates if grading[i]), key=lambda i: -grading[i])
