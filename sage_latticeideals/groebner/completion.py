"""The reduced Gröbner basis of a lattice by the completion procedure."""

from ..engine.arrays import Rows
from ..engine.problem import Goal, Problem
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.orders import Order
from ..lattice.region import Region
from ..markov.steps import complete_step


def selection_weights(lattice: Lattice) -> list[int]:
    """Return the grading, with its least weight given to the variables that it leaves out."""
    least = min(filter(None, lattice.grading), default=1)
    return [weight or least for weight in lattice.grading]


def reduced_basis(
    lattice: Lattice, order: Order, moves: Rows, run: Run, region: Region | None = None
) -> Rows:
    """
    Return the reduced Gröbner basis, given moves that connect every fiber; or its part in a region,
    given moves that connect the fibers there.
    """
    problem = Problem(
        moves,
        order.forms,
        lattice.constrained,
        selection_weights(lattice),
        lattice.bounded,
        Goal.REDUCED,
    )
    if region is not None:
        problem = region.restrict(problem)
    return complete_step(run, "complete for the order", lattice.constrained, problem)
