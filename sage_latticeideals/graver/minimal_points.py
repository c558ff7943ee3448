"""The minimal points of a fiber."""

from ..engine.arrays import Rows
from ..engine.run import Run
from ..lattice.lattice import Lattice
from .systems import NONNEGATIVE, SIGNED, solve_coset


def minimal_points(lattice: Lattice, point: Rows, run: Run) -> Rows:
    """
    Return the conformally minimal points of ``point + lattice`` that are nonnegative on the
    constrained variables, in no particular order. ``point`` itself may be negative anywhere.
    """
    if lattice.contains(point[None])[0]:
        return 0 * point[None]
    signs = [SIGNED if i in lattice.free else NONNEGATIVE for i in range(lattice.size)]
    return solve_coset(lattice.basis, point, signs, run).inhomogeneous
