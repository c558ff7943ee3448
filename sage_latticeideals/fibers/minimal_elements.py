"""The points of a fiber that have no other point between them and zero."""

import numpy as np

from ..engine.arrays import Rows
from ..engine.run import Run
from ..graver.listing import conformally_minimal
from ..graver.systems import minimal_points
from ..lattice.lattice import Lattice
from ..lattice.standard_form import Slacks


def minimal_elements(lattice: Lattice, point: Rows, slacks: Slacks, run: Run) -> Rows:
    """
    Return them in the user's variables, for a fiber in standard form.

    A point that is minimal in those is also minimal if the standard form counts beside them.
    """
    if not slacks:
        return minimal_points(lattice, point, run)
    size = len(slacks.shift)
    crossing = np.flatnonzero(slacks.shift < 0)
    basis = np.hstack([lattice.basis, lattice.basis[:, crossing]])
    both = Lattice(basis, [*lattice.free, *range(lattice.size, basis.shape[1])])
    start = np.hstack([point, slacks.hidden(point)[crossing]])
    points = slacks.hidden(minimal_points(both, start, run)[:, : lattice.size])
    return conformally_minimal(points, range(size))
