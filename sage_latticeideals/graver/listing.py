"""The minimal solutions of a system that has finitely many, from a list of them all."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ..engine.arrays import Rows, integer_array, stack, take_columns
from ..engine.run import Run
from ..engine.turns import Steps, or_else_wait, take_turns
from ..lattice.cosets import short_point
from ..lattice.lattice import Lattice
from ..lattice.search import few_points, first_answer, suits_search, with_slacks
from ..polyhedra.minimal_points import undominated
from .methods import minimal_vectors
from .presolve import Limits

#: If more solutions than this would have to be compared, the lifts are left to do the job.
_MOST_COMPARED = 50_000

#: So many pairs of solutions take one step.
_COMPARISONS = 1_000_000


def conformally_minimal(rows: Rows, variables: Sequence[int]) -> Rows:
    """Return the rows that have no other one between them and zero in the variables."""
    if len(rows) < 2:
        return rows
    entries = take_columns(rows, variables)
    return np.asarray(rows[undominated(np.maximum(np.hstack([entries, -entries]), 0).T)])


def minimal_in_coset(
    basis: Rows,
    point: Rows | None,
    signed: Sequence[int],
    nonnegative: Sequence[int],
    caps: Limits,
    floors: Limits,
    run: Run,
    group: Sequence[Rows] = (),
) -> tuple[Rows, Rows]:
    """
    Return the :func:`~.methods.minimal_vectors` of a lattice, and the minimal points of its coset,
    which is the lattice itself if there is no ``point``. Only then is the ``group`` used.

    The points are the vectors of height 1 in the lattice that the coset spans one dimension higher.
    If there are finitely many solutions, a search for all of them takes turns with that method.
    """
    size, compared = basis.shape[1], [*signed, *nonnegative]
    origin = np.zeros((1, size), dtype=np.int8)

    def by_cone(run: Run) -> tuple[Rows, Rows]:
        if point is None:
            rows = minimal_vectors(basis, signed, nonnegative, run, None, caps, floors, group)
            return rows, origin
        heights = np.array([0] * len(basis) + [1], dtype=np.int8)
        cone = integer_array(np.column_stack([stack([basis, point]), heights]))
        rows = minimal_vectors(cone, signed, [*nonnegative, size], run, size, caps, floors)
        return rows[rows[:, size] == 0, :size], rows[rows[:, size] == 1, :size]

    if run.steps is not None or (point is None and not caps):
        return by_cone(run)
    signs = np.repeat([1, -1], [len(caps), len(floors)])
    forms = np.equal.outer([*caps, *floors], np.arange(size)) * signs[:, None]
    most = [*caps.values(), *(-floor for floor in floors.values())]
    unbounded = Lattice(basis, set(range(size)) - set(nonnegative))
    lattice, start = with_slacks(unbounded, origin[0] if point is None else point, forms, most)
    if lattice.unbounded or take_columns(lattice.lineality, signed).any():
        return by_cone(run)
    zero, start = integer_array([0] * size + most), short_point(lattice, start)

    def by_search() -> Steps[tuple[Rows, Rows] | None]:
        if (vectors := (yield from few_points(lattice, zero, _MOST_COMPARED))) is None:
            return None
        vectors = vectors[(take_columns(vectors, compared) != 0).any(axis=1)]
        yield from [None] * (len(vectors) ** 2 // _COMPARISONS)
        vectors = conformally_minimal(vectors, compared)[:, :size]
        if point is None:
            return vectors, origin
        # The difference of two comparable points would be one of the lattice vectors.
        limit = _MOST_COMPARED if len(vectors) else inf
        if (points := (yield from few_points(lattice, start, limit))) is None:
            return None
        if len(vectors):
            yield from [None] * (len(points) ** 2 // _COMPARISONS)
            points = conformally_minimal(points, compared)
        return vectors, points[:, :size]

    if point is not None and suits_search(lattice, start):
        return first_answer(None, by_cone, or_else_wait(by_search()), True, run)
    return take_turns(by_cone, or_else_wait(by_search()), run)
