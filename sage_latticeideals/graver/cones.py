"""The Hilbert basis of a cone that is given in its own coordinates, with its rays and facets."""

from functools import partial

import numpy as np

from ..arguments.cones import PointedCone
from ..arguments.configurations import points_of_cones
from ..engine.arrays import Rows, canonically_sorted, integer_array, narrowed, product
from ..engine.run import Run
from ..lattice.gradings import primitive
from ..lattice.linear import from_matrix, to_matrix
from .methods import first_to_finish
from .presolve import minimal_vectors_by_lifts
from .triangulation import distinct_forms, rate, triangulated_cone


def _by_lifts(basis: Rows, normals: Rows, run: Run) -> Rows:
    """Give each facet a nonnegative variable. These follow the coordinates, which are free."""
    size = basis.shape[1]
    extended = np.hstack([basis, normals.T])
    return minimal_vectors_by_lifts(extended, [], range(size, extended.shape[1]), run)[:, :size]


def hilbert_vectors(cone: PointedCone, run: Run) -> Rows:
    """Return the vectors of the Hilbert basis, in no particular order."""
    basis = cone.basis
    if not len(basis):
        return narrowed(basis)
    normals = distinct_forms(product(cone.normals, basis.T))
    lifts = partial(_by_lifts, basis, normals)
    if run.steps is not None:
        return lifts(run)
    coordinates = to_matrix(basis).solve_left(to_matrix(cone.rays))
    multiples = from_matrix(coordinates * coordinates.denominator())
    rays = integer_array([primitive(ray).tolist() for ray in multiples])
    triangulation = triangulated_cone(basis, normals, rays, {}, run)
    return first_to_finish(lifts, triangulation, rate(rays, normals) >= 1, run)


@points_of_cones
def _sorted_hilbert_vectors(cone: PointedCone) -> Rows:
    """Return the points for which a cone stands, as they come in ``hilbert_basis(cone)``."""
    return canonically_sorted(hilbert_vectors(cone, Run()))
