"""What Project-and-Lift asks before a lift, and tells after it."""

from collections.abc import Sequence

from ..engine.arrays import Rows
from ..engine.completion.problem import Problem
from ..lattice.lift_steps import LiftStep
from .choices import Choices


class Strategy:
    """
    The strategy for all fibers. :class:`~.truncation.TruncatedStrategy` is one for some of them.

    With ``keep_steps`` it collects the ``lift_steps`` that decide feasibility; else they are None.
    """

    def __init__(self, keep_steps: bool = False):
        self.lift_steps: list[LiftStep] | None = [] if keep_steps else None

    def next_group(self, choices: Choices, basis: Rows, candidates: Sequence[int]) -> list[int]:
        """Return the next variables to bound together, the one to lift last."""
        return choices.next_group(basis, candidates)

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
