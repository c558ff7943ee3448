"""
Triangulation in place of the lifts, where all variables that count are nonnegative.

The lifts treat each facet of the cone as a variable, so they suit cones with a few short normals. A
triangulation suits those with a few short rays. The two take turns, and the likely loser gets only
a small share. At each pause, the generators here yield the *price* of their work: how much the
lifts may do in return.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

import numpy as np

from ..engine.arrays import Rows, integer_array, narrowed, product, stack, take_columns
from ..engine.run import Run
from ..lattice.gradings import bounded_variables
from ..lattice.linear import nonzero_columns, reduced, to_matrix, vanishing_on
from ..polyhedra.hilbert_bases import hilbert_basis_by_triangulation
from .hulls import few_extreme_rays
from .lifting import split_off
from .supports import extreme_rays

T = TypeVar("T")

#: Neither method gets less than this part of the share of the other.
_LEAST_SHARE = Fraction(1, 64)

#: With more facets than this for each dimension, the rays are first sought from the inside.
_MANY_FACETS = 8

#: Bounds prune the lifts but not a triangulation, so with them its work costs this much more.
_WITH_BOUNDS = 8


def rate(rays: Rows, normals: Rows) -> Fraction:
    """
    Return the price of a unit of work. It is below 1 if the triangulation is likely to win.

    A Gram determinant is the sum of the squares of all maximal minors. So it grows with both the
    number and the volume of the simplicial cones, and does not depend on the coordinates. But
    the lower the rank, the less a large volume matters, since a subdivision takes most of it away.
    """
    of_rays, of_normals = (
        int(to_matrix(product(rows.T, rows)).determinant()).bit_length() for rows in (rays, normals)
    )
    return Fraction(2) ** min((of_rays - of_normals) // 3, 2 * rays.shape[1] - 9)


def _price(work: int, rate: Fraction) -> int:
    return int(work * min(max(rate, _LEAST_SHARE), 1 / _LEAST_SHARE)) + 1


def _priced(steps: Generator[int, None, T], price: Callable[[int], int]) -> Generator[int, None, T]:
    try:
        while True:
            yield price(next(steps))
    except StopIteration as finish:
        result: T = finish.value
        return result


def distinct_forms(forms: Rows) -> Rows:
    """Return the nonzero rows, made primitive, and each only once."""
    forms = forms[(forms != 0).any(axis=1)]
    forms = forms // np.gcd.reduce(np.abs(forms), axis=1, keepdims=True)
    return integer_array(sorted(set(map(tuple, forms.tolist()))), forms.shape[1])


def triangulated_cone(
    basis: Rows, normals: Rows, rays: Rows, caps: Mapping[int, int], run: Run
) -> Generator[int, None, Rows]:
    """
    Return the lattice vectors whose coordinates in a basis are the Hilbert basis of a cone.

    The cone is pointed and full-dimensional. Only variables that are nonnegative on it have caps.
    """
    bounds = take_columns(basis, list(caps)), integer_array(list(caps.values()))
    each = rate(rays, normals) * (_WITH_BOUNDS if caps else 1)
    steps = hilbert_basis_by_triangulation(rays, normals, run, bounds if caps else None)
    points = yield from _priced(steps, lambda work: _price(work, each))
    return narrowed(product(points, basis))


def triangulated_system(
    basis: Rows, variables: Sequence[int], caps: Mapping[int, int], run: Run
) -> Generator[int, None, Rows]:
    """Return what :func:`~.lifting.project_and_lift` does if all ``variables`` are nonnegative."""
    facets, rank = len(variables), len(basis)

    def guess(rays: int) -> Fraction:
        # The rays are not known yet, but the fewer the facets, the more likely the lifts will do.
        return Fraction(4 * rays * rank**2, facets**3) * (_WITH_BOUNDS if caps else 1)

    def price_of_step(rays: int) -> int:
        return _price(200 + rays * (facets + 4 * rank) // 32, guess(rays))

    # In high rank, even the linear algebra to come takes long.
    yield _price(8 * rank**3, guess(facets))
    if zero := bounded_variables(basis, variables):
        basis = vanishing_on(basis, zero)
    if not len(basis := _visible(basis, variables)):
        return narrowed(basis)
    normals = distinct_forms(take_columns(basis, variables).T)
    facets, rank = normals.shape
    rays, silent = None, Run(run.threads)
    if facets > _MANY_FACETS * rank:
        rays = yield from _priced(few_extreme_rays(normals, silent), price_of_step)
    if rays is None:
        rays = yield from _priced(extreme_rays(normals, silent), price_of_step)
    return (yield from triangulated_cone(basis, normals, rays, caps, run))


def _visible(basis: Rows, variables: Sequence[int]) -> Rows:
    """Return a basis of the lattice modulo those of its vectors that vanish on the variables."""
    if to_matrix(take_columns(basis, variables)).rank() == len(basis):
        return basis
    pivots = [basis[:0]]
    for variable in variables:
        if nonzero_columns(basis, [variable]):
            pivot, basis = split_off(basis, variable)
            pivots.append(pivot)
    return reduced(integer_array(stack(pivots)))
