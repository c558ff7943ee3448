"""The graph that moves make of a finite fiber."""

from typing import Any

import numpy as np

from ..engine.arrays import Rows, canonically_sorted, combination, with_first_entry_positive
from ..engine.orders import oriented
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import is_nonnegative
from ..lattice.linear import to_vectors
from ..lattice.orders import Order

#: The positions of two points, and the move that is subtracted from the first to give the second.
Edge = tuple[int, int, Any]


def edges(lattice: Lattice, points: Rows, moves: Rows, order: Order | None) -> list[Edge]:
    """Return each edge among all points of a fiber once. With an order, it leads downwards."""
    moves = canonically_sorted(with_first_entry_positive(moves))
    if order is not None:
        moves = oriented(order.forms, moves)
    position = {tuple(point): i for i, point in enumerate(points.tolist())}
    found = []
    for move, label in zip(moves, to_vectors(moves), strict=True):
        ends = combination((1, points), (-1, move))
        starts = np.flatnonzero(is_nonnegative(ends, lattice.constrained))
        pairs = zip(starts.tolist(), ends[starts].tolist(), strict=True)
        found += [(start, position[tuple(end)], label) for start, end in pairs]
    return found


def fiber_graph(lattice: Lattice, points: Rows, moves: Rows, order: Order | None) -> Any:
    """Return the Sage graph with these :func:`edges`, which is directed if there is an order."""
    from sage.graphs.digraph import DiGraph
    from sage.graphs.graph import Graph

    vertices, graph = to_vectors(points), Graph() if order is None else DiGraph()
    graph.add_vertices(vertices)
    graph.add_edges(
        (vertices[i], vertices[j], move) for i, j, move in edges(lattice, points, moves, order)
    )
    return graph
