"""Draw the cones of a Gröbner walk in two or three variables, and its way through them."""

import cmath
from collections.abc import Sequence
from math import pi
from typing import Any

from sage.plot.arrow import arrow2d
from sage.plot.line import line2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

from .style import BLUES, FILLS, RED, Options, with_options

#: Points of the picture are complex numbers. These are the unit weights of three variables.
_CORNERS = (0, 1, cmath.rect(1, pi / 3))

#: The first cone is green and the last is yellow. Those between take turns in two blues.
_FIRST, _LAST, _BETWEEN = FILLS[2], FILLS[1], BLUES[1:]

#: A cone is the list of its rays, which are nonnegative.
Rays = Sequence[Sequence[int]]


def _pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _corners(rays: Rays) -> list[complex]:
    """Return the rays as points of the unit circle or of the triangle."""
    weights = [[float(entry / sum(ray)) for entry in ray] for ray in rays]
    if len(rays[0]) == 2:
        return [complex(*weight) / abs(complex(*weight)) for weight in weights]
    return [sum(a * z for a, z in zip(weight, _CORNERS, strict=True)) for weight in weights]


def _middle(rays: Rays) -> complex:
    mean = sum(_corners(rays)) / len(rays)
    return 0.75 * mean / abs(mean) if len(rays[0]) == 2 else mean


def _outline(rays: Rays) -> list[tuple[float, float]]:
    corners = _corners(rays)
    if len(rays[0]) == 2:
        low, high = sorted(map(cmath.phase, corners))
        return [(0, 0), *(_pair(cmath.rect(1, low + (high - low) * i / 32)) for i in range(33))]
    middle = _middle(rays)
    return [_pair(point) for point in sorted(corners, key=lambda z: cmath.phase(z - middle))]


def draw_walk(
    cones: Sequence[Rays], walls: Sequence[Rays], names: Sequence[str], options: Options
) -> Any:
    """Draw the cones, and an arrow from each to the next through the wall between them."""
    size = len(names)
    orthant = [[int(i == j) for j in range(size)] for i in range(size)]
    picture = polygon2d(_outline(orthant), fill=False, color="gray")
    for number, cone in enumerate(cones):
        colour = _LAST if number == len(cones) - 1 else _BETWEEN[number % 2] if number else _FIRST
        picture += polygon2d(_outline(cone), color=colour, edgecolor="gray", thickness=0.7)
        place = _middle(cone) * (1.2 if size == 2 else 1)
        picture += text(str(number), _pair(place), color="black", fontsize=9, zorder=9)
    for crossing in zip(cones[:-1], walls, cones[1:], strict=True):
        start, wall, end = map(_middle, crossing)
        if size == 3:  # This leaves room for the numbers.
            start, end = start + (wall - start) / 4, end + (wall - end) / 4
        picture += line2d([_pair(start), _pair(wall)], color=RED, thickness=1.2, zorder=5)
        arrow = {"color": RED, "width": 1.2, "arrowsize": 2, "zorder": 5}
        picture += arrow2d(_pair(wall), _pair(end), **arrow)
    places = (1.06, 1.05j) if size == 2 else (-0.03 - 0.03j, 1.03 - 0.03j, _CORNERS[2] + 0.04j)
    for name, place in zip(names, places, strict=True):
        picture += text(name, _pair(place), color="black", fontsize=12)
    return with_options(picture, options, aspect_ratio=1)
