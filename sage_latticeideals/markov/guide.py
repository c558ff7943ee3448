"""What Project-and-Lift asks before a lift, and tells after it."""

from collections.abc import Sequence

from ..engine.arrays import Rows
from ..engine.problem import Problem
from ..lattice.ladder import Rung
from .choices import Choices


class Guide:
    """
    The guide to a basis for all fibers. :class:`~.truncation.Truncation` is one for some of them.

    With ``keep_rungs`` it collects in ``rungs`` what decides feasibility; else they are ``None``.
    """

    def __init__(self, keep_rungs: bool = False):
        self.rungs: list[Rung] | None = [] if keep_rungs else None

    def next_group(self, choices: Choices, basis: Rows, candidates: Sequence[int]) -> list[int]:
        """Return the next variables to bound together, the one to lift last."""
        return choices.next_group(basis, candidates)

    def restrict(self, problem: Problem) -> Problem:
        """Return the part of a completion in the present projection that has to be done."""
        return problem

    def keep(self, rung: Rung) -> None:
        """Learn how some further variables become nonnegative."""
        if self.rungs is not None:
            self.rungs.append(rung)

    def advance(self, moves: Rows, bounded: Sequence[int]) -> Rows:
        """Go on to a projection with these bounded variables, and return the moves it needs."""
        return moves
