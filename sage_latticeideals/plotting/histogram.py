"""Draw the distribution of a statistic, with the tail beyond the observed value."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.plot.line import line2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text
from scipy.special import chdtr

from .style import BLUES, INK, RED, Options, with_options

_LABELS = {"chi2": r"$\chi^2$", "g2": "$G^2$", "probability": r"$-\log P$", "count": "count"}

#: The picture leaves out a tail of at most this probability.
_NEGLIGIBLE = 1e-4


def draw_histogram(
    statistic: str,
    values: NDArray[np.float64],
    masses: NDArray[np.float64],
    observed: float,
    freedom: int,
    bins: int,
    options: Options,
    is_lower_tail: bool = False,
) -> Any:
    """
    Draw the density of values with the probabilities ``masses``. One bar starts at ``observed``.

    The curve is the density of chi-squared with ``freedom`` degrees of freedom.
    """
    ranking = np.argsort(values)
    cumulative = np.cumsum(masses[ranking])
    skipped = _NEGLIGIBLE if statistic == "count" else 0
    low, high = values[ranking[np.searchsorted(cumulative, [skipped, 1 - _NEGLIGIBLE])]].tolist()
    spread = high - low if high - low > 1e-6 else 1.0
    # A value far out would squeeze the distribution into a corner.
    is_near = low - 2 * spread <= observed <= high + 2 * spread
    is_beyond = observed > high
    if is_near:
        low, high = min(low, observed), max(high, observed)
    width = max(high - low, spread) / bins
    anchor = observed if is_near else low
    if statistic == "count":
        # Each bar holds equally many whole numbers, and the tail begins between two of them.
        width = float(np.ceil(width))
        anchor += 0.5 if is_lower_tail else -0.5
    else:
        # Rounding must not put a tie into the bar to the left.
        anchor -= 1e-9 * (1 + anchor)
    first, last = (int((end - anchor) // width) for end in (low, high))
    edges = anchor + width * np.arange(first, last + 2)
    heights = np.histogram(values, edges, weights=masses)[0] / width
    top = float(heights.max())

    label = f"observed: {observed:{'.0f' if statistic == 'count' else '.4g'}}"
    if not is_near:
        label = rf"{label} $\rightarrow$" if is_beyond else rf"$\leftarrow$ {label}"
    on_left = observed < (low + high) / 2
    picture = text(
        f" {label} ",
        (observed if is_near else edges[-1 if is_beyond else 0], 1.07 * top),
        color=RED,
        horizontal_alignment="left" if on_left else "right",
    )
    if is_near:
        picture += line2d([(observed, 0), (observed, 1.1 * top)], color=RED, linestyle="--")
    for number, ((a, b), height) in enumerate(zip(pairwise(edges), heights, strict=True), first):
        if height:
            is_above = number >= 0 if is_near else not is_beyond
            colour = RED if is_above != is_lower_tail else BLUES[1]
            corners = [(a, 0), (b, 0), (b, height), (a, height)]
            picture += polygon2d(corners, color=colour, edgecolor="white", thickness=0.5, zorder=1)
    if statistic in ("chi2", "g2") and freedom:
        grid = np.linspace(max(edges[0], 0), edges[-1], 200)
        density = np.diff(chdtr(freedom, grid)) / np.diff(grid)
        curve = np.column_stack([(grid[1:] + grid[:-1]) / 2, density])[density <= 1.15 * top]
        picture += line2d(curve.tolist(), color=INK, thickness=1.3, zorder=3)
    axes = {"axes_labels": [_LABELS[statistic], "density"], "axes_labels_size": 1.2}
    return with_options(picture, options, frame=True, ymin=0, ymax=1.15 * top, **axes)
