"""Cones from their normals."""

from collections.abc import Iterable, Sequence
from typing import Any

from sage.rings.rational_field import QQ

Normals = Sequence[Sequence[int]]


def cone_of(normals: Normals, size: int, signed: Iterable[int], equations: Normals = ()) -> Any:
    """Return the weights that are nonnegative on the normals and in the ``signed`` variables."""
    from sage.geometry.polyhedron.constructor import Polyhedron

    units = [[int(i == j) for j in range(size)] for i in signed]
    # The zero row tells Sage that no conditions mean the whole space.
    distinct = sorted({(0, *row) for row in [*normals, *units, [0] * size]})
    return Polyhedron(ieqs=distinct, eqns=[(0, *row) for row in equations], base_ring=QQ)
