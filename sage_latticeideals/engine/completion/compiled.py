"""
Translate a :class:`~.problem.Problem` for the compiled completion, and widen it on overflow.

The kernel knows one kind of order: the first nonzero entry decides. So the forms of the order
become the first columns. A form of one variable is that variable's own column; any other gets a
column of its values, which row operations keep up to date and overflow checks cover.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .. import _core, settings
from ..arrays import (
    LARGEST,
    WIDTHS,
    Rows,
    integer_array,
    largest_entry,
    magnitude,
    narrowed,
    product,
    take_columns,
)
from ..orders import evaluate
from ..run import Run, logger
from .problem import Problem

#: ``Role`` in ``cpp/kernels.hpp``.
ORDERING, REVERSED, ACTIVE, BOUNDED, LIFTED = 1, 2, 4, 8, 16

#: The kernel sums weighted degrees in 128 bits.
_LARGEST_DEGREE = 1 << 124

#: ``kLargeWeight`` in ``agenda.hpp``.
_LARGE_WEIGHT = 1 << 24


class _Layout:
    """The kernel's columns: those of the order, the other active variables, and the rest."""

    def __init__(self, problem: Problem):
        generators = problem.generators
        size = generators.shape[1]
        roles: dict[int, int] = {}  # by column of `table`, in the kernel's order
        values: list[Rows] = []
        for form in problem.order:
            if len(form) == 1:
                roles.setdefault(form[0][0], ORDERING | (REVERSED if form[0][1] < 0 else 0))
            elif (column := evaluate(form, generators)).any():
                roles[size + len(values)] = ORDERING
                values.append(narrowed(column))
        for variables, role in (
            (problem.active, ACTIVE),
            (problem.bounded, BOUNDED),
            (range(size), 0),
        ):
            for variable in variables:
                roles[variable] = roles.get(variable, 0) | role
        if problem.lifted is not None:
            roles[problem.lifted] |= LIFTED

        table = np.column_stack([generators, *values]) if values else generators
        self._sources = list(roles)
        self._positions = np.argsort(self._sources)[:size]
        self.generators = take_columns(table, self._sources)
        self.roles = np.array(list(roles.values()), dtype=np.uint8)

    def spread(self, weights: Sequence[int]) -> list[int]:
        """Return the weights of the active variables in the kernel's columns."""
        return [
            weights[source] if role & ACTIVE else 0
            for source, role in zip(self._sources, self.roles.tolist(), strict=True)
        ]

    def restore(self, rows: Rows) -> Rows:
        """Return the kernel's rows in the caller's columns."""
        return rows.take(self._positions, axis=1)


def _short_weights(problem: Problem) -> tuple[list[int], int]:
    """
    Return weights that fit 64 bits, and the largest entry for which their rounding does no harm.

    Without a grading they only sort the work. With one, ``agenda.hpp`` says what error it can bear.
    """
    excess = max(max(problem.weights).bit_length() - LARGEST.bit_length(), 0)
    weights = [max(weight >> excess, 1) for weight in problem.weights]
    if not excess or not problem.is_graded:
        return weights, LARGEST
    least = min(weights[i] for i in problem.active)
    return weights, least // 4 // len(problem.active) if least >= _LARGE_WEIGHT else 0


def _with_short_limits(problem: Problem) -> Problem:
    """Return an equivalent problem whose limits fit 64 bits."""
    if all(max(*weights, abs(bound)) <= LARGEST for weights, bound in problem.limits):
        return problem
    weights = integer_array([list(weights) for weights, _ in problem.limits])
    bounds = integer_array([bound for _, bound in problem.limits])
    other_test = problem.admits

    def admits(rows: Rows) -> Rows:
        verdicts = (product(np.maximum(rows, 0), weights.T) <= bounds).all(axis=1)
        return np.asarray(verdicts if other_test is None else verdicts & other_test(rows))

    return replace(problem, limits=(), admits=admits)


def complete(problem: Problem, run: Run) -> Rows | None:
    """Solve a problem, or return ``None`` if it needs more than 64 bits."""
    problem = _with_short_limits(problem)
    layout = _Layout(problem)
    weights, most = _short_weights(problem)
    weights = layout.spread(weights)
    limits = [[*layout.spread(weights), bound] for weights, bound in problem.limits]
    heaviest = max(sum(row[: len(weights)]) for row in [weights, *limits])
    test = problem.admits
    entries = magnitude(layout.generators)
    chosen = settings.current()
    for width in WIDTHS:
        largest = min(largest_entry(width), most, _LARGEST_DEGREE // heaviest)
        # Entries grow. Starting without room for that would only waste a run.
        if width < chosen.width or entries > (largest if width == 8 else largest // 2):
            continue
        try:
            rows = _core.complete(
                layout.generators.astype(f"i{width}", order="C", copy=False),
                layout.roles,
                np.array(weights, dtype=np.int64),
                integer_array(limits, len(weights) + 1),
                None if test is None else lambda rows: test(layout.restore(rows)),
                largest,
                problem.goal,
                run.threads,
                chosen.instruction_code,
                run.report,
            )
        except OverflowError:
            logger.info("entries outgrew %d bits", 8 * width)
        else:
            return layout.restore(rows)
    return None
