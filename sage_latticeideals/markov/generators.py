"""A generating set of any lattice, from one of its projection to the bounded variables."""

from ..engine.arrays import Rows, stack, take_columns
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.linear import shortened
from .minimal import minimal_moves, recession_moves
from .project_and_lift import project_and_lift
from .saturation import lift_and_project, saturation
from .steps import note_step

ALGORITHMS = {
    "project_and_lift": project_and_lift,
    "saturation": saturation,
    "lift_and_project": lift_and_project,
}


def generating_set(
    lattice: Lattice,
    run: Run,
    *,
    algorithm: str = "project_and_lift",
    minimal: bool = False,
    known: Rows | None = None,
) -> Rows:
    """Return moves that connect every fiber, starting from ``known`` ones that do, if given."""
    if known is not None and not minimal:
        return known
    if known is None:
        moves = ALGORITHMS[algorithm](lattice, minimal, run)
    else:
        moves = minimal_moves(lattice, known, run)
    if not len(lattice.recession):
        return moves
    moves = moves[(take_columns(moves, lattice.bounded) != 0).any(axis=1)]
    moves = stack([shortened(moves, lattice.recession), recession_moves(lattice)])
    note_step(run, "add moves along the rays", lattice.constrained, moves)
    return moves
