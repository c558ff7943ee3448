"""The picture of a walk in two or three variables."""

import cmath
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import pi
from typing import Any

from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

from .polyhedra import Normals, cone_of

#: Points of the picture are complex numbers. These are the unit weights of three variables.
_CORNERS = (0, 1, cmath.rect(1, pi / 3))

_FIRST, _LAST, _BETWEEN, _INK = "#bfe3c0", "#f8cfa8", ("#cfe0f3", "#e8f0fa"), "#b2182b"


def _pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _corners(cone: Any) -> list[complex]:
    """Return a cone's rays as points of the unit circle or of the triangle."""
    rays = [[float(entry / sum(ray)) for entry in ray] for ray in cone.rays_list()]
    if cone.ambient_dim() == 2:
        return [complex(*ray) / abs(complex(*ray)) for ray in rays]
    return [sum(a * corner for a, corner in zip(ray, _CORNERS, strict=True)) for ray in rays]


def _middle(cone: Any) -> complex:
    corners = _corners(cone)
    mean = sum(corners) / len(corners)
    return 0.75 * mean / abs(mean) if cone.ambient_dim() == 2 else mean


def _outline(cone: Any) -> list[tuple[float, float]]:
    corners = _corners(cone)
    if cone.ambient_dim() == 2:
        low, high = sorted(map(cmath.phase, corners))
        return [(0, 0), *(_pair(cmath.rect(1, low + (high - low) * i / 32)) for i in range(33))]
    middle = _middle(cone)
    return [_pair(point) for point in sorted(corners, key=lambda z: cmath.phase(z - middle))]


def plot_walk(normals: Sequence[Normals], names: Sequence[str], options: Mapping[str, Any]) -> Any:
    """Draw the cones with the given normals, and a path from each to the next."""
    size = len(names)
    if size not in (2, 3):
        raise ValueError(f"only walks in 2 or 3 variables can be drawn, but this one has {size}")
    cones = [cone_of(rows, size, range(size)) for rows in normals]
    picture = Graphics()
    picture += polygon2d(_outline(cone_of([], size, range(size))), fill=False, color="gray")
    for number, cone in enumerate(cones):
        color = _LAST if cone is cones[-1] else _BETWEEN[number % 2] if number else _FIRST
        picture += polygon2d(_outline(cone), color=color, edgecolor="gray", thickness=0.7)
        place = _middle(cone) * (1.2 if size == 2 else 1)
        picture += text(str(number), _pair(place), color="black", fontsize=9, zorder=9)
    for before, after in pairwise(cones):
        start, wall, end = map(_middle, (before, before & after, after))
        if size == 3:  # leave room for the numbers
            start, end = start + (wall - start) / 4, end + (wall - end) / 4
        picture += line2d([_pair(start), _pair(wall)], color=_INK, thickness=1.2, zorder=5)
        arrow = {"color": _INK, "width": 1.2, "arrowsize": 2, "zorder": 5}
        picture += arrow2d(_pair(wall), _pair(end), **arrow)
    places = (1.06, 1.05j) if size == 2 else (-0.03 - 0.03j, 1.03 - 0.03j, _CORNERS[2] + 0.04j)
    for name, place in zip(names, places, strict=True):
        picture += text(name, _pair(place), color="black", fontsize=12)
    picture.axes(False)
    picture.set_aspect_ratio(1)
    picture._set_extra_kwds(dict(options))
    return picture
