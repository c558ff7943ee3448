"""The generic Gröbner walk on lattice vectors, on whichever engine can be exact."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, WIDTHS, Rows, integer_array, largest_entry, magnitude, narrowed
from ..completion.compiled import ACTIVE, BOUNDED
from ..completion.problem import Problem
from ..orders import Form, evaluate
from ..run import Run, logger
from .plain import PlainWalk

#: The kernel sums weighted degrees in 128 bits.
_LARGEST_DEGREE = 1 << 124


class Path(NamedTuple):
    """The basis at the end of a walk. A traced run adds each facet's normal and the next size."""

    basis: Rows
    normals: Rows
    sizes: list[int]


def walk(problem: Problem, source: Sequence[Form], run: Run) -> Path:
    """
    Find the reduced Gröbner basis of a :class:`~.problem.Problem`, in no particular order.

    Its generators must be a Gröbner basis for the order ``source``: oriented, with no lead dividing
    another, and truncated just as the problem is. Its weights and goal play no part.
    """
    if not len(problem.generators):
        return Path(problem.generators, problem.generators, [])
    path = None if settings.current().reference else _compiled_walk(problem, source, run)
    return _plain_walk(problem, source, run) if path is None else path


def _report(run: Run, facets: float, size: int, ahead: int = 0) -> None:
    run.show(f"{facets:.0f} facets crossed, {size} vectors", max(1 - ahead / max(size, 1), 0))


def _plain_walk(problem: Problem, source: Sequence[Form], run: Run) -> Path:
    state = PlainWalk(problem, source)
    normals, sizes = [], []
    for count, normal in enumerate(state, 1):
        _report(run, count, len(state.basis), len(state.basis))
        if run.steps is not None:
            normals.append(normal)
            sizes.append(len(state.basis))
    columns = problem.generators.shape[1]
    return Path(narrowed(integer_array(state.basis)), integer_array(normals, columns), sizes)


def _signed_columns(order: Sequence[Form], columns: list[Rows], generators: Rows) -> Rows:
    """Return an order as (column, sign) pairs, and append the columns of its longer forms."""
    pairs = []
    for form in order:
        if len(form) == 1:
            pairs.append((form[0][0], 1 if form[0][1] > 0 else -1))
        elif (values := evaluate(form, generators)).any():
            pairs.append((len(columns), 1))
            columns.append(narrowed(values))
    return integer_array(pairs, 2)


def _compiled_walk(problem: Problem, source: Sequence[Form], run: Run) -> Path | None:
    """Walk in the kernel, or return ``None`` if that needs more than 64 bits."""
    size = problem.generators.shape[1]
    columns = list(problem.generators.T)
    orders = [_signed_columns(o, columns, problem.generators) for o in (source, problem.order)]
    table = np.column_stack(columns)
    roles = np.zeros(len(columns), dtype=np.uint8)
    # Every facet ideal has a positive grading, so criterion 2 holds for all variables.
    roles[list(problem.active)] = ACTIVE | BOUNDED
    padding = [0] * (len(columns) - size)
    limits = integer_array(
        [[*weights, *padding, bound] for weights, bound in problem.limits], len(columns) + 1
    )
    if magnitude(limits) > LARGEST:
        return None
    heaviest = max([1, *(sum(weights) for weights, _ in problem.limits)])
    test, entries, chosen = problem.admits, magnitude(table), settings.current()
    for width in WIDTHS:
        largest = min(largest_entry(width), _LARGEST_DEGREE // heaviest)
        if width < chosen.width or entries > (largest if width == 8 else largest // 2):
            continue
        try:
            basis, normals, sizes = _core.walk(
                table.astype(f"i{width}", order="C", copy=False),
                roles,
                orders[0],
                orders[1],
                limits,
                None if test is None else lambda rows: test(rows[:, :size]),
                largest,
                run.steps is not None,
                chosen.instruction_code,
                lambda *state: _report(run, *state),
            )
        except OverflowError:
            logger.info("entries outgrew %d bits", 8 * width)
        else:
            return Path(narrowed(basis[:, :size]), normals[:, :size], sizes)
    return None
