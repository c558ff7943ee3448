"""The graph that moves make of a finite fiber: the methods ``graph`` and ``plot`` of a fiber."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..arguments.moves import read_moves
from ..arguments.numbers import read_flag, read_vector
from ..arguments.orders import read_order
from ..engine.arrays import Rows, canonically_sorted, combination, with_first_entry_positive
from ..engine.orders import signs
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import is_nonnegative
from ..lattice.linear import to_vectors
from ..lattice.orders import Order

if TYPE_CHECKING:
    from .fiber import Fiber

#: A picture with more points would show nothing.
MOST_POINTS = 2000


def _read_moves(moves: Any, lattice: Lattice, order: Order | None) -> Rows:
    """Return distinct moves, each with its positive part leading if there is an order."""
    rows = canonically_sorted(with_first_entry_positive(read_moves(moves, lattice)))
    return rows if order is None else rows * signs(order.forms, rows)[:, None]


def _read_order(order: Any, cost: Any, lattice: Lattice) -> Order | None:
    return None if order is None and cost is None else read_order(order, cost, lattice)


def _read_coordinates(coordinates: Any, size: int) -> list[int]:
    variables: list[int] = read_vector(coordinates, 2, "coordinates").tolist()
    if variables[0] == variables[1] or not all(0 <= i < size for i in variables):
        raise ValueError(f"coordinates must be two of the variables 0 to {size - 1}")
    return variables


def _edges(points: Rows, moves: Rows, lattice: Lattice) -> list[tuple[int, int, int]]:
    """Return each ``(i, j, k)`` such that subtracting move ``k`` from point ``i`` gives ``j``."""
    position = {tuple(point): i for i, point in enumerate(points.tolist())}
    edges = []
    for k, move in enumerate(moves):
        ends = combination((1, points), (-1, move))
        starts = np.flatnonzero(is_nonnegative(ends, lattice.constrained))
        pairs = zip(starts.tolist(), ends[starts].tolist(), strict=True)
        edges += [(start, position[tuple(end)], k) for start, end in pairs]
    return edges


def graph(self: "Fiber", moves: Any, order: Any = None, *, cost: Any = None) -> Any:
    """
    Return the graph on the points of a finite fiber in which a move is an edge.

    INPUT:

    - ``moves`` -- a basis, or a matrix or list of lattice vectors
    - ``order``, ``cost`` -- as for :func:`groebner_basis`; with either, the graph is directed
      towards the smaller points

    OUTPUT: a Sage ``Graph`` or ``DiGraph`` whose vertices are vectors. Each edge is labelled with
    its move.

    EXAMPLES:

    A lattice basis need not connect a fiber, but a Markov basis does::

        sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: F = Fiber(A, [3, 3])
        sage: F.graph([[1, -2, 1, 0], [0, 1, -2, 1]]).connected_components_number()
        2
        sage: F.graph(markov_basis(A)).is_connected()
        True

    A Gröbner basis leaves one sink::

        sage: F.graph(groebner_basis(A, "lex"), "lex").sinks()
        [(0, 3, 0, 0)]
    """
    from sage.graphs.digraph import DiGraph
    from sage.graphs.graph import Graph

    checked = _read_order(order, cost, self._lattice)
    rows, points = _read_moves(moves, self._lattice, checked), self._rows()
    vertices, labels = to_vectors(points), to_vectors(rows)
    result = Graph() if checked is None else DiGraph()
    result.add_vertices(vertices)
    edges = _edges(points, rows, self._lattice)
    result.add_edges((vertices[i], vertices[j], labels[k]) for i, j, k in edges)
    return result


def plot(
    self: "Fiber",
    moves: Any = (),
    order: Any = None,
    *,
    cost: Any = None,
    coordinates: Any = None,
    labels: bool | None = None,
    **options: Any,
) -> Any:
    """
    Return a picture of the :meth:`graph` of a finite fiber, with a colour for each component.

    With an order, the edges are arrows to the smaller point, a star marks the optimum, and a ring
    marks each other point that no move improves.

    Points that lie in a plane are drawn in the first two variables that tell them apart. Other
    fibers are laid out as graphs: with an order, in layers such that all arrows point down.

    INPUT:

    - ``moves``, ``order``, ``cost`` -- as for :meth:`graph`
    - ``coordinates`` -- two variables to draw the points in, whatever the rank
    - ``labels`` -- whether to write the points out (default: if they are few and short)
    - ``options`` -- as for the ``show`` method of Sage's graphics

    EXAMPLES::

        sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: F = Fiber(A, [8, 12])
        sage: F.plot([[1, -2, 1, 0], [0, 1, -2, 1]])
        Graphics object consisting of ... graphics primitives
        sage: F.plot(groebner_basis(A, cost=[0, 1, 1, 0]), cost=[0, 1, 1, 0])
        Graphics object consisting of ... graphics primitives
    """
    from ..plotting.fiber_graph import draw_fiber_graph

    lattice = self._lattice
    labels = None if labels is None else read_flag(labels, "labels")
    checked = _read_order(order, cost, lattice)
    rows = _read_moves(moves, lattice, checked)
    if self.is_finite():
        total = 0
        for block in self._blocks():
            if (total := total + len(block)) > MOST_POINTS:
                raise ValueError(f"the fiber has more than {MOST_POINTS} points, too many to draw")
    points = self._rows()
    edges = [(i, j) for i, j, _ in _edges(points, rows, lattice)]
    forms = None if checked is None else checked.rows()
    variables = None if coordinates is None else _read_coordinates(coordinates, lattice.size)
    return draw_fiber_graph(points, edges, forms, variables, labels, options)
