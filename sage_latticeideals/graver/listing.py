"""The minimal solutions of a system that has finitely many, from a list of them all."""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from ..engine.arrays import Rows, stack, take_columns
from ..engine.run import Run
from ..engine.turns import Steps, or_else_wait
from ..lattice.cosets import short_point
from ..lattice.lattice import Lattice
from ..lattice.search import few_points, first_answer, suits_search, with_slacks
from ..polyhedra.minimal_points import undominated
from .presolve import Limits

#: If more solutions than this would have to be compared, the lifts are left to do the job.
_MOST_COMPARED = 50_000


def conformally_minimal(rows: Rows, variables: Sequence[int]) -> Rows:
    """Return the rows that have no other one between them and zero in the variables."""
    if len(rows) < 2:
        return rows
    entries = take_columns(rows, variables)
    return np.asarray(rows[undominated(np.maximum(np.hstack([entries, -entries]), 0).T)])


def listed_or_else(
    by_cone: Callable[[Run], Rows],
    basis: Rows,
    point: Rows,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    caps: Limits,
    floors: Limits,
    run: Run,
) -> Rows:
    """
    Return the minimal vectors of a lattice, each followed by 0, and those of its coset, followed by
    1. The method ``by_cone`` does that for any system, and a search takes turns with it.
    """
    size, compared = len(point), [*signed, *nonnegative]
    units = np.identity(size, dtype=np.int64)
    forms = np.vstack([units[list(caps)], -units[list(floors)]])
    most = [*caps.values(), *(-floor for floor in floors.values())]
    unbounded = Lattice(basis, set(range(size)) - set(nonnegative))
    lattice, start = with_slacks(unbounded, point, forms, most)
    if lattice.unbounded or take_columns(lattice.lineality, signed).any():
        return by_cone(run)

    start = short_point(lattice, start)

    def by_search() -> Steps[Rows | None]:
        zero = with_slacks(unbounded, 0 * point, forms, most)[1]
        if (vectors := (yield from few_points(lattice, zero, _MOST_COMPARED))) is None:
            return None
        vectors = vectors[(take_columns(vectors, compared) != 0).any(axis=1)]
        # The difference of two comparable points would be among those vectors.
        limit = _MOST_COMPARED if len(vectors) else inf
        if (points := (yield from few_points(lattice, start, limit))) is None:
            return None
        if len(vectors):
            vectors, points = (conformally_minimal(rows, compared) for rows in (vectors, points))
        heights = np.repeat(np.array([0, 1], dtype=np.int8), [len(vectors), len(points)])
        return np.column_stack([stack([vectors, points])[:, :size], heights])

    return first_answer(None, by_cone, or_else_wait(by_search()), suits_search(lattice, start), run)
