"""Draw the graph of a fiber."""

from math import log10
from typing import Any

import numpy as np
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.scatter_plot import scatter_plot
from sage.plot.text import text

from ..arguments.numbers import read_vector
from ..engine.arrays import Rows, magnitude, product
from ..lattice.orders import Order
from . import layouts
from .layouts import Edges, Positions

#: Colours that stay apart with the common kinds of colour blindness. They repeat after seven.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")

#: Labels appear unasked if they have this many entries in all, or fewer, and none is very long.
_LABELLED_ENTRIES = 100


def _components(count: int, edges: Edges) -> Rows:
    """Number the components from the largest down, and return the number of each point."""
    parents = list(range(count))

    def root(point: int) -> int:
        while parents[point] != point:
            parents[point] = point = parents[parents[point]]
        return point

    for start, end in edges:
        parents[root(start)] = root(end)
    roots = [root(point) for point in range(count)]
    _, numbers, sizes = np.unique(roots, return_inverse=True, return_counts=True)
    return np.argsort(np.argsort(-sizes, kind="stable"))[numbers]


def _read_coordinates(coordinates: Any, size: int) -> list[int]:
    variables: list[int] = read_vector(coordinates, 2, "coordinates").tolist()
    if variables[0] == variables[1] or not all(0 <= i < size for i in variables):
        raise ValueError(f"coordinates must be two of the variables 0 to {size - 1}")
    return variables


def _in_variables(points: Rows, variables: list[int]) -> tuple[Positions, dict[str, Any]]:
    """Return the positions in two variables, and options for axes with integer ticks."""
    from matplotlib.ticker import MaxNLocator

    plane, names = points[:, variables], [f"x_{{{i}}}" for i in variables]
    if magnitude(plane) > 10**6:
        plane, names = layouts.offsets(plane), [rf"\Delta {name}" for name in names]
    if magnitude(plane) > 10**100:
        power = int(log10(magnitude(plane)))
        plane, names = plane / 10**power, [f"{name} / 10^{{{power}}}" for name in names]
    return plane.astype(float), {
        "frame": True,
        "axes_labels": [f"${name}$" for name in names],
        "axes_labels_size": 1.3,
        "ticks": [MaxNLocator(integer=True, min_n_ticks=1) for _ in names],
    }


def picture(
    points: Rows,
    edges: Edges,
    order: Order | None,
    coordinates: Any,
    labels: bool | None,
    options: dict[str, Any],
) -> Any:
    """Return the picture that ``Fiber.plot`` describes. With an order, edges lead down."""
    variables = None if coordinates is None else _read_coordinates(coordinates, points.shape[1])
    if not len(points):
        return text("empty fiber", (0, 0), color="gray", **{"axes": False} | options)
    components = _components(len(points), edges)
    ranks = []
    if order is not None:
        values = product(points, order.rows().T).tolist()
        ranks = np.argsort(sorted(range(len(points)), key=values.__getitem__)).tolist()

    axes: dict[str, Any] = {}
    if variables := variables or layouts.plane_variables(points):
        positions, axes = _in_variables(points, variables)
    elif order is None:
        positions = layouts.as_graph(points, edges)
    else:
        positions = layouts.in_layers(points, edges, ranks, components)

    scale = min(1.0, (40 / len(points)) ** 0.35)
    result = Graphics()
    for start, end in edges:
        ends = positions[[start, end]].tolist()
        colour = _COLOURS[components[start] % len(_COLOURS)]
        if order is None:
            _add(result, line2d(ends, color=colour, thickness=1.2 * scale, alpha=0.6))
        elif ends[0] != ends[1]:
            sizes = {"width": scale, "arrowsize": 2.5 * scale, "arrowshorten": 14 * scale}
            _add(result, arrow2d(*ends, color=colour, **sizes))
    for number, colour in enumerate(_COLOURS):
        _mark(result, positions[components % len(_COLOURS) == number], 55 * scale**2, colour)
    if order is not None:
        best = ranks.index(0)
        stuck = sorted(set(range(len(points))) - {start for start, _ in edges} - {best})
        _mark(result, positions[stuck], 200 * scale**2, "none", edgecolor="black")
        _mark(result, positions[[best]], 330 * scale, "gold", edgecolor="black", marker="*")

    low, high = positions.min(axis=0), positions.max(axis=0)
    extent = np.where(high > low, high - low, 4.0)
    if labels is None:
        labels = points.size <= _LABELLED_ENTRIES and magnitude(points) < 10**9
    if labels:
        box = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.8}
        for point, (x, y) in zip(points.tolist(), positions.tolist(), strict=True):
            name, place = ",".join(map(str, point)), (x, y - 0.05 * extent[1])
            _add(result, text(name, place, color="black", fontsize=8, bounding_box=box, zorder=9))
    (xmin, ymin), (xmax, ymax) = low - 0.09 * extent, high + 0.09 * extent
    result.set_axes_range(xmin, xmax, ymin, ymax)
    result._set_extra_kwds({"axes": False, "aspect_ratio": "automatic"} | axes | options)
    return result


def _add(graphics: Any, part: Any) -> None:
    """Add in place: a sum of graphics copies the list of all earlier parts."""
    for primitive in part:
        graphics.add_primitive(primitive)


def _mark(graphics: Any, positions: Positions, area: float, colour: str, **style: Any) -> None:
    if len(positions):
        style = {"markersize": area, "facecolor": colour, "edgecolor": "white"} | style
        _add(graphics, scatter_plot(positions.tolist(), zorder=8, **style))
