"""
The state polytope of a lattice, and its edges.

It is the Minkowski sum of the convex hulls of the *Gröbner fibers*, those that hold both terms of a
vector in some reduced basis (Sturmfels and Thomas, *Variation of cost functions in integer
programming*). So the vertex at which a cost is least is the sum of the optimal points of these.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ...engine.arrays import Rows, canonically_sorted, product, stack, with_first_entry_positive
from ...engine.completion.normal_forms import Reducer
from ...engine.vectors import Vector
from .search import Cone


def vertices(cones: Sequence[Cone]) -> list[Vector]:
    """Return the vertex for each cone of a whole fan."""

    def optima(cone: Cone, points: Rows) -> Rows:
        return Reducer(cone.rows, range(points.shape[1])).normal_forms(points)

    terms = canonically_sorted(np.maximum(stack(cone.rows for cone in cones), 0))
    fibers = canonically_sorted(optima(cones[0], terms))
    ones = np.ones(len(fibers), dtype=np.int64)
    return [tuple(product(ones, optima(cone, fibers)).tolist()) for cone in cones]


def state_polytope(cones: Sequence[Cone]) -> Any:
    """Return the polytope as a Sage polyhedron. It has a ray for each facet without a neighbour."""
    from sage.geometry.polyhedron.constructor import Polyhedron

    rays = {u for cone in cones for u in map(tuple, cone.normals.tolist()) if min(u) >= 0}
    return Polyhedron(vertices=sorted(vertices(cones)), rays=sorted(rays), base_ring=ZZ)


def flips(cones: Sequence[Cone]) -> Iterator[tuple[int, int, Vector]]:
    """
    Yield the numbers of each two cones that share a facet, and its normal in the first of them.

    Their vertices are the only two on a line in the direction of that normal.
    """
    waiting: dict[tuple[Vector, Vector], int] = {}
    for number, (cone, vertex) in enumerate(zip(cones, vertices(cones), strict=True)):
        directions: Iterable[Any] = with_first_entry_positive(cone.normals).tolist()
        for normal, u in zip(cone.normals.tolist(), directions, strict=True):
            step, height = next(pair for pair in zip(u, vertex, strict=True) if pair[0])
            line = tuple(u), tuple(step * x - height * a for a, x in zip(u, vertex, strict=True))
            if line in waiting:
                yield waiting.pop(line), number, tuple(-a for a in normal)
            else:
                waiting[line] = number
