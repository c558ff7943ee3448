"""
Maximum likelihood in a hierarchical model.

The fit is the one table that has the observed margins and lies in the closure of the model. It is
zero in the cells that these margins force to be zero in every nonnegative real table.
"""

from fractions import Fraction
from math import expm1, sqrt
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Rows, integer_array, product, support, take_columns
from ..lattice.gradings import bounded_variables
from ..lattice.linear import kernel, to_matrix
from ..models.design import Design

#: Newton's method keeps its table in fixed point, with this many bits after the point.
_BITS = 400

_MOST_ITERATIONS = 500


class Fit(NamedTuple):
    """The cells with a positive fit, their fitted counts, and whether those are exact."""

    cells: list[int]
    counts: list[Fraction]
    is_exact: bool


def fit(design: Design, observed: Rows) -> Fit:
    """Return the maximum likelihood estimate of the expected counts."""
    counts = _one_sweep(design, observed)
    cells = [cell for cell, count in enumerate(counts) if count]
    margins = design.margins()
    if all((_margin(counts, *m) == _margin(observed, *m)).all() for m in margins):
        return Fit(cells, counts[cells].tolist(), True)

    # An empty cell can be filled if some move adds to it and takes from no other empty cell.
    equations = take_columns(design.rows(), cells)
    forced = bounded_variables(kernel(equations), support(observed[cells] == 0))
    cells = np.delete(cells, forced).tolist()
    equations = np.delete(equations, forced, axis=1)
    independent = list(to_matrix(equations).pivot_rows())
    if len(independent) == len(cells):
        return Fit(cells, list(map(Fraction, observed[cells].tolist())), True)
    return Fit(cells, _newton(equations[independent], observed[cells]), False)


def observed_margins(design: Design, estimate: Fit) -> tuple[int, ...]:
    """Return the margins that were fitted. Unlike an irrational fit, they are known exactly."""
    counts = np.array(estimate.counts, dtype=object)
    sums = (_margin(counts, entries[estimate.cells], size) for entries, size in design.margins())
    return tuple(round(total) for margin in sums for total in margin)


def _margin(table: Rows, entries: Rows, size: int) -> Rows:
    sums = np.zeros(size, dtype=object)
    np.add.at(sums, entries, table.astype(object))
    return sums


def _one_sweep(design: Design, observed: Rows) -> Rows:
    """
    Scale a table of ones to each margin in turn, in rational numbers.

    For a decomposable model this gives the fit, because the facets are taken in an order with the
    running intersection property: next is always one that has the most factors seen before.
    """
    pending = dict(zip(map(frozenset, design.facets), design.margins(), strict=True))
    seen: frozenset[int] = frozenset()
    counts = np.full(len(observed), Fraction(1), dtype=object)
    while pending:
        facet = max(pending, key=lambda facet: (len(facet & seen), len(facet)))
        seen |= facet
        entries, size = pending.pop(facet)
        current = _margin(counts, entries, size)
        current[current == 0] = 1
        counts = counts * _margin(observed, entries, size)[entries] / current[entries]
    return counts


def _newton(equations: Rows, observed: Rows) -> list[Fraction]:
    """
    Return the positive fit, given independent equations.

    Floating point finds each step, but the error of the margins is exact. So small cells come out
    as well as large ones. All cells of an equation are scaled by the same number, so rounding in
    the step cannot take the table out of the model. A step that changes no logarithm by more than 1
    raises the likelihood.
    """
    target = observed.astype(object) << _BITS
    counts = np.full(len(observed), target.sum() // len(observed), dtype=object)
    rows, members = equations.astype(float), [np.flatnonzero(row) for row in equations]
    # The statistics measure the distance from a count `m` in units of its square root.
    tolerance = 1e-15 / sqrt(sum(observed.tolist()))
    for _ in range(_MOST_ITERATIONS):
        error = product(equations, integer_array(target - counts)).astype(float)
        try:
            step = np.linalg.solve((rows * counts.astype(float)) @ rows.T, error)
        except np.linalg.LinAlgError:
            break
        length = np.abs(step @ rows).max()
        if not np.isfinite(length):
            break
        for cells, exponent in zip(members, step / max(length, 1), strict=True):
            factor = (1 << _BITS) + int(expm1(abs(exponent)) * 2.0**_BITS)
            part = counts[cells]
            counts[cells] = part * factor >> _BITS if exponent > 0 else (part << _BITS) // factor
        if length < tolerance:
            return [Fraction(count, 1 << _BITS) for count in counts]
    raise ValueError("the fit does not converge: the counts span too many orders of magnitude")
