"""The staircase of an initial ideal in two or three variables."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import sqrt
from typing import Any

import numpy as np
from sage.misc.latex import latex

from ..engine.arrays import Rows, magnitude, take_columns
from ..results.basis import contents
from ..results.groebner import GroebnerBasis

#: Up to this exponent, every monomial is drawn by itself.
_FINE = 16

#: About how large a label is, in parts of the picture's width and height.
_LABEL_SIZE = (0.11, 0.055)

#: Floating point tells exponents apart up to here.
_LARGEST_EXPONENT = 10**15

_INK, _IDEAL, _GENERATOR = "#1f3552", "#d5e3f3", "#c8372d"

#: The faces across each of the three axes: of the staircase, and of the cut where it goes on.
_FACES = ("#6f9bd1", "#a3c1e6", "#dce8f6")
_CUTS = ("#e3c27a", "#efd9a6", "#f9efd4")


def plot_staircase(basis: GroebnerBasis, **options: Any) -> Any:
    r"""
    Return a picture of the initial ideal of a Gröbner basis in two or three variables.

    The leading monomials are red. In two variables, the ideal is shaded and the standard monomials
    are dark dots. In three, the standard monomials are stacked as cubes, with the leading monomials
    in the inner corners; a yellow face is a cut through a part that goes on for ever.

    INPUT:

    - ``basis`` -- a result of :func:`groebner_basis`, not truncated; free variables are left out
    - ``options`` -- options for ``show``, such as ``figsize`` or ``title``

    OUTPUT: a two-dimensional Sage graphics object

    EXAMPLES:

    The standard monomials of a lattice of index 11, one for each coset::

        sage: L = matrix([[4, -1], [-1, 3]]).row_module()
        sage: plot_staircase(groebner_basis(L, QQ["x, y"]))
        Graphics object consisting of ... graphics primitives

    The curve `(t^3, t^4, t^5)` has dimension one, so its staircase has an endless arm::

        sage: R.<x, y, z> = PolynomialRing(QQ, order="lex")
        sage: plot_staircase(groebner_basis([[3, 4, 5]], R))
        Graphics object consisting of ... graphics primitives
    """
    if not isinstance(basis, GroebnerBasis):
        raise TypeError(f"a staircase needs a result of groebner_basis, not {basis!r}")
    if basis.is_truncated():
        raise ValueError("a truncated basis does not determine the initial ideal")
    variables = basis._lattice.constrained
    if len(variables) not in (2, 3):
        raise ValueError(f"a staircase needs 2 or 3 variables, but there are {len(variables)}")
    leads = take_columns(contents(basis).leads(), variables)
    if magnitude(leads) > _LARGEST_EXPONENT:
        raise ValueError(f"the exponent {magnitude(leads)} is too large to draw")
    leads = leads.astype(np.int64)
    generators = basis._ring(None).gens()
    names = [str(latex(generators[variable])) for variable in variables]
    ends = [top + max(2, top // 6) for top in leads.max(axis=0, initial=1).tolist()]
    picture = (_flat if len(variables) == 2 else _solid)(leads, ends, names)
    picture._extra_kwds.update(options)
    return picture


def _monomial(exponents: Sequence[int], names: Sequence[str]) -> str:
    pairs = zip(names, exponents, strict=True)
    return "$" + " ".join(x if e == 1 else f"{x}^{{{e}}}" for x, e in pairs if e) + "$"


def _marks(
    leads: Rows, places: Sequence[Any], names: Sequence[str], extent: Sequence[float]
) -> Any:
    """Draw the generators, and label those that have room in a picture of this extent."""
    from sage.plot.point import point2d
    from sage.plot.text import text

    picture = point2d(places, color=_GENERATOR, size=60 if len(leads) < 10 else 25, zorder=8)
    room = np.multiply(extent, _LABEL_SIZE)
    for lead, (x, y) in zip(leads.tolist(), places, strict=True):
        if (np.abs(np.subtract(places, (x, y))) < room).all(axis=1).sum() > 1:
            continue
        picture += text(
            _monomial(lead, names),
            (x + extent[0] / 70, y + extent[1] / 70),
            color=_GENERATOR,
            fontsize=13,
            horizontal_alignment="left",
            vertical_alignment="bottom",
            bounding_box={"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.8},
            zorder=9,
        )
    return picture


def _flat(leads: Rows, ends: list[int], names: list[str]) -> Any:
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    width, height = ends
    picture = _marks(leads, leads.tolist(), names, ends)
    border, level = [], height
    for x, y in sorted(leads.tolist()):
        border += [(x, level), (x, y)]
        level = y
    if border:
        border.append((width, level))
        picture += polygon2d([*border, (width, height)], color=_IDEAL, zorder=0)
        picture += line2d(border, color=_GENERATOR, thickness=1.5, zorder=4)
    fine = max(ends) <= 2 * _FINE
    if fine:
        grid = np.argwhere(np.ones((width + 1, height + 1)))
        inside = np.any(np.all(grid[:, None] >= leads, axis=2), axis=1)
        picture += point2d(grid[inside].tolist(), color=_FACES[0], size=8, zorder=5)
        picture += point2d(grid[~inside].tolist(), color=_INK, size=35, zorder=5)
    picture.set_axes_range(0, width, 0, height)
    picture.set_aspect_ratio(1 if max(ends) <= 3 * min(ends) else "automatic")
    picture.axes_labels([f"${name}$" for name in names])
    if fine:
        picture._extra_kwds["ticks"] = [1 + end // _FINE for end in ends]
    return picture


def exposed_faces(
    leads: Rows, cuts: Sequence[Sequence[int]], merge: bool
) -> Iterator[tuple[int, bool, list[list[int]]]]:
    """
    Yield the axis, whether it is a cut, and the corners of each outer face of the standard cubes.

    The grid ``cuts`` starts at 0 on each axis and passes through every lead. With ``merge``, faces
    in a row at the same height become one.
    """
    for axis in range(3):
        first, second = (axis + 1) % 3, (axis + 2) % 3
        end = cuts[axis][-1]
        for a, next_a in pairwise(cuts[first]):
            above = leads[leads[:, first] <= a]
            heights = [
                int(above[above[:, second] <= b, axis].min(initial=end)) for b in cuts[second][:-1]
            ]
            for _, run in groupby(range(len(heights)), heights.__getitem__ if merge else None):
                columns = list(run)
                b, next_b = cuts[second][columns[0]], cuts[second][columns[-1] + 1]
                if height := heights[columns[0]]:
                    square = [(a, b), (next_a, b), (next_a, next_b), (a, next_b)]
                    corners = [np.roll([height, *corner], axis).tolist() for corner in square]
                    yield axis, height == end, corners


def _solid(leads: Rows, ends: list[int], names: list[str]) -> Any:
    """Draw the cubes as seen from `(1, 1, 1)`. From there no outer face hides another."""
    from sage.plot.arrow import arrow2d
    from sage.plot.polygon import polygon2d
    from sage.plot.text import text

    fine = max(ends) <= _FINE
    # Without single cubes to keep in shape, each axis gets the same length.
    units = [max(ends)] * 3 if fine else ends

    def project(point: Sequence[float]) -> tuple[float, float]:
        x, y, z = (entry / unit for entry, unit in zip(point, units, strict=True))
        return (y - x) * sqrt(3) / 2, z - (x + y) / 2

    cuts = [
        list(range(end + 1)) if fine else sorted({0, end, *leads[:, axis].tolist()})
        for axis, end in enumerate(ends)
    ]
    picture = _marks(leads, list(map(project, leads.tolist())), names, (1.5, 1.2))
    for axis, is_cut, corners in exposed_faces(leads, cuts, merge=not fine):
        colour = (_CUTS if is_cut else _FACES)[axis]
        edge = _INK if fine else colour
        face = polygon2d(list(map(project, corners)), color=colour, edgecolor=edge, thickness=0.6)
        picture.add_primitive(face[0])
    for axis, (name, end, unit) in enumerate(zip(names, ends, units, strict=True)):
        pure = leads[np.count_nonzero(np.delete(leads, axis, axis=1), axis=1) == 0, axis]
        start, tip, label = (
            project(np.roll([distance, 0, 0], axis).tolist())
            for distance in (pure.min(initial=end), end + 0.15 * unit, end + 0.23 * unit)
        )
        picture += arrow2d(start, tip, color=_INK, width=1, arrowsize=3, zorder=4)
        picture += text(f"${name}$", label, color=_INK, fontsize=15)
    picture.axes(False)
    picture.set_aspect_ratio(1)
    return picture
