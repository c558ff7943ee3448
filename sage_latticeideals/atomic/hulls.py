"""Convex hulls of fibers, from their minimal points."""

from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ..engine.arrays import Rows, integer_array, stack
from ..engine.atomic.fibers import Family


def _rays(family: Family) -> Rows:
    moves = stack([family.moves, -family.moves])
    return moves[family.is_feasible(moves)]


def _without_midpoints(family: Family, points: Rows) -> Rows:
    """Drop the points from which a move goes both ways. Few remain, and the vertices among them."""
    for reach in np.abs(family.moves):
        points = points[(points < reach).any(axis=1)]
    return points


def hull(family: Family, points: Rows) -> Any:
    """Return the convex hull of the nonnegative fiber with these minimal points."""
    from sage.geometry.polyhedron.constructor import Polyhedron

    corners = _without_midpoints(family, points).tolist()
    return Polyhedron(vertices=corners, rays=_rays(family).tolist(), base_ring=ZZ)


def vertices(family: Family, points: Rows) -> Rows:
    """Return the vertices of :func:`hull`."""
    corners = _without_midpoints(family, points)
    if len(corners) == 1:
        return corners
    return integer_array([list(map(int, vertex)) for vertex in hull(family, corners).vertices()])
