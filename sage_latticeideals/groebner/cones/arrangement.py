"""
The chambers of a central arrangement of hyperplanes, by both methods of Section 2.

The hyperplanes are given by their normals, which span the space. So each chamber is a pointed cone,
and stands here as the sorted tuple of its primitive rays.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ...engine.arrays import Rows, integer_array, product, support, with_first_entry_positive
from ...lattice.gradings import primitive
from ...lattice.linear import kernel

Ray = tuple[int, ...]
Rays = tuple[Ray, ...]


def to_mask(truths: Rows) -> int:
    """Return the set of the true positions as the bits of an integer."""
    return int.from_bytes(np.packbits(truths, bitorder="little").tobytes(), "little")


def members(mask: int) -> Iterator[int]:
    """Yield the positions of the bits of an integer, the lowest first."""
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def distinct_normals(forms: Rows) -> Rows:
    """Return one primitive normal for each hyperplane on which a nonzero row vanishes."""
    nonzero = with_first_entry_positive(forms[(forms != 0).any(axis=1)])
    normals = dict.fromkeys(tuple(primitive(form).tolist()) for form in nonzero)
    return integer_array(list(normals), forms.shape[1])


def arrangement_rays(normals: Rows) -> Rays:
    """Return the set `W`: both primitive vectors on each line in which hyperplanes meet."""
    count, dimension = normals.shape
    rays: list[Ray] = []
    # For each hyperplane, the set of the lines found so far that it contains.
    lines_in = [0] * count
    for chosen in combinations(range(count), dimension - 1) if dimension else ():
        known = (1 << len(rays)) - 1
        for hyperplane in chosen:
            known &= lines_in[hyperplane]
        if not known and len(line := kernel(normals[list(chosen)])) == 1:
            for hyperplane in support(product(normals, line[0]) == 0):
                lines_in[hyperplane] |= 1 << len(rays)
            rays.append(tuple(line[0].tolist()))
    return tuple(sorted(rays + [tuple(-entry for entry in ray) for ray in rays]))


def maximal_cliques(neighbours: Sequence[int]) -> Iterator[int]:
    """
    Yield the maximal cliques of a graph, by Bron and Kerbosch's algorithm with pivots.

    Sage's own method visits every clique, and a chamber with `k` rays holds `2^k` of them.
    """
    pending = [(0, (1 << len(neighbours)) - 1, 0)]
    while pending:
        clique, allowed, done = pending.pop()
        if not allowed | done:
            yield clique
            continue
        pivot = max(members(allowed | done), key=lambda v: (neighbours[v] & allowed).bit_count())
        for vertex in members(allowed & ~neighbours[pivot]):
            near = neighbours[vertex]
            pending.append((clique | 1 << vertex, allowed & near, done & near))
            allowed &= ~(1 << vertex)
            done |= 1 << vertex


def chambers_by_cliques(normals: Rows, rays: Rays) -> list[Rays]:
    """Return the maximal sets of rays that are tied: no hyperplane parts them (Proposition 6)."""
    values = product(integer_array(rays, normals.shape[1]), normals.T)
    signs = np.sign(values).astype(np.int8)
    tied = [to_mask((signs * row >= 0).all(axis=1)) & ~(1 << i) for i, row in enumerate(signs)]
    return [tuple(rays[i] for i in members(clique)) for clique in maximal_cliques(tied)]


def polyhedron(forms: Iterable[Sequence[int]], dimension: int) -> Any:
    """Return the Sage polyhedron on which the linear forms are nonnegative."""
    from sage.geometry.polyhedron.constructor import Polyhedron

    return Polyhedron(ieqs=[[1] + [0] * dimension, *([0, *form] for form in forms)], backend="ppl")


def rays_of(cone: Any) -> Rays:
    """Return the primitive rays of a pointed cone that :func:`polyhedron` made."""
    return tuple(sorted(tuple(map(int, ray)) for ray in cone.rays()))


def chambers_by_splitting(normals: Rows) -> list[Rays]:
    """Return the chambers by cutting the space with one hyperplane after another."""
    dimension = normals.shape[1]
    cones = [polyhedron([], dimension)]
    for normal in normals:
        sides = [polyhedron([side.tolist()], dimension) for side in (normal, -normal)]
        halves = (cone.intersection(side) for cone in cones for side in sides)
        cones = [half for half in halves if half.dim() == dimension]
    return [rays_of(cone) for cone in cones]
