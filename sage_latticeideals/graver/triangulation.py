"""
Triangulation as a rival of the lifts, where all variables that count are nonnegative.

The lifts treat each facet of the cone as a variable, so they suit cones with few facets. A
triangulation suits those with few rays. The two take turns, and the fewer rays there are for each
facet, the more of the work goes to the triangulation.
"""

from collections.abc import Callable, Generator, Mapping, Sequence

import numpy as np

from ..engine.arrays import Rows, integer_array, narrowed, product, stack, take_columns
from ..engine.run import Run
from ..lattice.gradings import bounded_variables
from ..lattice.linear import nonzero_columns, reduced, vanishing_on
from ..polyhedra.extreme_rays import extreme_rays
from ..polyhedra.hilbert_bases import hilbert_basis_by_triangulation
from .lifting import split_off

#: With this many rays for each facet, both methods get equal shares. Neither gets less than this
#: part of the share of the other.
_EVEN, _LEAST_SHARE = 8, 32


def _price(work: int, rays: int, facets: int) -> int:
    """Return the work of the lifts that earns the triangulation some work of its own."""
    fair = work * rays // (_EVEN * facets)
    return min(max(fair, work // _LEAST_SHARE), work * _LEAST_SHARE) + 1


def distinct_forms(forms: Rows) -> Rows:
    """Return the nonzero rows, made primitive, and each only once."""
    forms = forms[(forms != 0).any(axis=1)]
    forms = forms // np.gcd.reduce(np.abs(forms), axis=1, keepdims=True)
    return integer_array(sorted(set(map(tuple, forms.tolist()))), forms.shape[1])


def triangulated(
    basis: Rows,
    normals: Rows,
    rays: Rows | None,
    run: Run,
    select: Callable[[Rows], Rows] = lambda points: points,
) -> Generator[int, None, Rows]:
    """
    Return the lattice vectors whose coordinates in a basis are the Hilbert basis of a cone.

    The cone is pointed and full-dimensional. At each pause, the price of the last work is yielded.
    """
    if rays is None:
        search = extreme_rays(normals)
        try:
            while True:
                work, count = next(search)
                yield _price(work, count, len(normals))
        except StopIteration as finish:
            rays = finish.value
    sieve = hilbert_basis_by_triangulation(rays, normals, run, select)
    try:
        while True:
            yield _price(next(sieve), len(rays), len(normals))
    except StopIteration as finish:
        return narrowed(product(finish.value, basis))


def _visible(basis: Rows, variables: Sequence[int]) -> Rows:
    """Return a basis of the lattice modulo those of its vectors that vanish on the variables."""
    if not len(vanishing_on(basis, variables)):
        return basis
    pivots = [basis[:0]]
    for variable in variables:
        if nonzero_columns(basis, [variable]):
            pivot, basis = split_off(basis, variable)
            pivots.append(pivot)
    return reduced(integer_array(stack(pivots)))


def triangulated_system(
    basis: Rows, variables: Sequence[int], caps: Mapping[int, int], run: Run
) -> Generator[int, None, Rows]:
    """Return what :func:`~.lifting.project_and_lift` does if all ``variables`` are nonnegative."""
    if zero := bounded_variables(basis, variables):
        basis = vanishing_on(basis, zero)
    if not len(basis := _visible(basis, variables)):
        return narrowed(basis)
    normals = distinct_forms(take_columns(basis, variables).T)
    capped, limits = take_columns(basis, list(caps)), integer_array(list(caps.values()))

    def select(points: Rows) -> Rows:
        return points[(product(points, capped) <= limits).all(axis=1)] if caps else points

    return (yield from triangulated(basis, normals, None, run, select))
