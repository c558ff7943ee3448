"""From the normals of a cone to a Sage polyhedron, and from that to its rays."""

from collections.abc import Iterable, Sequence
from typing import Any

from sage.rings.rational_field import QQ

Normals = Sequence[Sequence[int]]
Ray = tuple[int, ...]

#: A pointed cone, as the sorted tuple of its primitive rays.
Rays = tuple[Ray, ...]


def cone_of(
    normals: Normals, size: int, nonnegative: Iterable[int] = (), equations: Normals = ()
) -> Any:
    """Return the Sage polyhedron on which the normals, and some coordinates, are nonnegative."""
    from sage.geometry.polyhedron.constructor import Polyhedron

    units = [[int(i == j) for j in range(size)] for i in nonnegative]
    # The zero row tells Sage that no conditions mean the whole space.
    distinct = sorted({(0, *row) for row in [*normals, *units, [0] * size]})
    return Polyhedron(ieqs=distinct, eqns=[(0, *row) for row in equations], base_ring=QQ)


def rays_of(cone: Any) -> Rays:
    """Return the primitive rays of a pointed cone that :func:`cone_of` made."""
    return tuple(sorted(tuple(map(int, ray)) for ray in cone.rays()))
