"""A generating set of any lattice, from one of its projection to the bounded variables."""

from functools import partial
from typing import Any

from ..engine.arrays import Rows, stack, take_columns
from ..engine.run import Run
from ..engine.turns import or_else_wait, restarts, take_turns
from ..lattice.lattice import Lattice
from ..lattice.linear import shortened
from ..lattice.truncation import Region, Truncation
from ..results.basis import contents
from ..results.generating_set import known_moves, known_region
from ..results.traces import note_step
from .minimal import minimal_moves
from .project_and_lift import project_and_lift
from .rays import recession_moves
from .saturation import lift_and_project, saturation
from .strategy import Strategy, rankings
from .truncation import TruncatedStrategy, moves_from_points

_SATURATIONS = {"saturation": saturation, "lift_and_project": lift_and_project}

ALGORITHMS = ("project_and_lift", *_SATURATIONS)


def generating_set(
    lattice: Lattice,
    run: Run,
    *,
    algorithm: str = "project_and_lift",
    minimal: bool = False,
    known: Rows | None = None,
    strategy: Strategy | None = None,
) -> Rows:
    """
    Return moves that connect every fiber, starting from ``known`` ones that do, if given. A
    ``strategy`` may settle for fewer fibers.
    """
    may_choose, strategy = strategy is None, strategy or Strategy()
    if known is not None and not minimal:
        return strategy.advance(known, lattice.bounded)
    if known is None and algorithm == "project_and_lift":
        choices = len(rankings(lattice)) if may_choose and run.steps is None else 1
        if choices > 1:
            first, *others = (
                partial(project_and_lift, lattice, minimal, strategy=Strategy(choice=each))
                for each in range(choices)
            )
            moves = take_turns(first, restarts(others, run), run)
        else:
            moves = project_and_lift(lattice, minimal, run, strategy)
    else:
        moves = _SATURATIONS[algorithm](lattice, run) if known is None else known
        moves = strategy.advance(moves, lattice.bounded)
        if minimal:
            moves = minimal_moves(lattice, moves, run, strategy)
    if not len(lattice.recession):
        return moves
    moves = moves[(take_columns(moves, lattice.bounded) != 0).any(axis=1)]
    moves = stack([shortened(moves, lattice.recession), recession_moves(lattice)])
    moves = strategy.advance(moves, lattice.bounded)
    note_step(run, "add moves along the rays", lattice.constrained, moves)
    return moves


def moves_for(
    lattice: Lattice,
    truncation: Truncation | None,
    earlier: Any,
    run: Run,
    algorithm: str = "project_and_lift",
    minimal: bool = False,
) -> tuple[Rows, Region | None]:
    """
    Return moves for a truncation, or for all fibers without one, and the region that they connect.
    The work in an ``earlier`` result is reused where that is valid.
    """
    known = known_moves(earlier, lattice)
    if truncation is None:
        return generating_set(lattice, run, algorithm=algorithm, minimal=minimal, known=known), None
    by_lifts = partial(_truncated_moves, truncation, earlier, known, algorithm, minimal)
    is_open = algorithm == "project_and_lift" and run.steps is None
    if (
        truncation.test != "ip"
        or not is_open
        or len(lattice.recession)
        or known_region(earlier, truncation)
    ):
        return by_lifts(run)
    return take_turns(by_lifts, or_else_wait(moves_from_points(truncation, run)), run)


def _truncated_moves(
    truncation: Truncation,
    earlier: Any,
    known: Rows | None,
    algorithm: str,
    minimal: bool,
    run: Run,
) -> tuple[Rows, Region]:
    lattice, strategy = truncation.lattice, TruncatedStrategy(truncation)
    if region := known_region(earlier, truncation):
        strategy.region, known = region, stack([contents(earlier).rows, lattice.lineality])
        if not minimal:
            return known, region
    elif strategy.lift_steps is not None and (known is not None or algorithm != "project_and_lift"):
        # The integer test needs the bases of the projections, which yield the moves as well.
        moves = generating_set(lattice, run, strategy=strategy)
        known = moves if algorithm == "project_and_lift" else None
    moves = generating_set(
        lattice, run, algorithm=algorithm, minimal=minimal, known=known, strategy=strategy
    )
    return moves, strategy.region
