"""
Triangulations of a pointed cone that add no rays and have few points in their parallelotopes.

A face is the set of its rays, as the bits of an integer.
"""

from functools import cache

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ

from ..engine.arrays import Rows, integer_array, product
from .arrangements import members, to_mask
from .cones import Rays

#: This many rays are tried as the one that all simplicial cones share.
_APEXES = 4


def triangulate(rays: Rays, normals: Rows, most: float) -> list[tuple[Rays, int]] | None:
    """
    Return simplicial cones with their determinants, or ``None`` if more than ``most`` are needed.

    The cone is full-dimensional. None of the hyperplanes with the given ``normals`` cuts it, and
    each facet lies in one of them.

    A *pulling* triangulation joins one ray to the triangulated facets that miss it. Since every
    lower face pulls its first ray, neighbours agree. The determinants grow with the rays that are
    pulled, so the short rays should come first.
    """
    dimension = normals.shape[1]
    walls = [to_mask(row == 0) for row in product(normals, integer_array(rays, dimension).T)]
    matrices = MatrixSpace(ZZ, dimension)

    @cache
    def facets(face: int) -> list[int]:
        proper = {face & wall for wall in walls} - {face}
        return [f for f in proper if not any(f != other and f & other == f for other in proper)]

    def bases(face: int, apex: int) -> list[int]:
        return [facet for facet in facets(face) if not facet & apex]

    @cache
    def count(face: int, apex: int, size: int) -> int:
        """Return the length of :func:`pull`, or a lower bound that is above ``most``."""
        if face.bit_count() == size:
            return 1
        total = 0
        for facet in bases(face, apex):
            if total <= most:
                total += count(facet, facet & -facet, size - 1)
        return total

    @cache
    def pull(face: int, apex: int, size: int) -> list[int]:
        if face.bit_count() == size:
            return [face]
        parts = (pull(facet, facet & -facet, size - 1) for facet in bases(face, apex))
        return [apex | base for part in parts for base in part]

    @cache
    def volume(simplex: int) -> int:
        entries = [entry for i in members(simplex) for entry in rays[i]]
        return abs(int(matrices(entries).determinant()))

    whole = (1 << len(rays)) - 1
    apexes = [1 << i for i in range(min(len(rays), _APEXES) or 1)]
    if all(count(whole, apex, dimension) > most for apex in apexes):
        return None
    choices = [pull(whole, apex, dimension) for apex in apexes]
    best = min(choices, key=lambda simplices: sum(map(volume, simplices)))
    return sorted((tuple(sorted(rays[i] for i in members(s))), volume(s)) for s in best)
