"""The reduced Gröbner basis of a lattice by the generic walk, and when that pays."""

from collections.abc import Sequence
from typing import Any

from ...engine.arrays import Rows, canonically_sorted, integer_array
from ...engine.completion import complete
from ...engine.problem import Form, Goal, Problem, reverse_lexicographic
from ...engine.run import Run
from ...engine.walk import Path, walk
from ...engine.walk_reference import PlainWalk
from ...lattice.generating_set import known_moves
from ...lattice.groebner_basis import GroebnerBasis
from ...lattice.lattice import Lattice
from ...lattice.linear import to_vectors
from ...lattice.orders import Order, to_form
from ...lattice.tables import Table
from ...markov.generators import generating_set
from ...markov.steps import SMALL_STEP
from ..completion import selection_weights


def _is_start(source: Any, lattice: Lattice) -> bool:
    """Tell whether the user's argument is a Gröbner basis of this very lattice."""
    return (
        isinstance(source, GroebnerBasis)
        and source._lattice.free == lattice.free
        and not source.is_truncated()
    )


def _problem(lattice: Lattice, rows: Rows, order: Sequence[Form]) -> Problem:
    weights = selection_weights(lattice)
    return Problem(rows, order, lattice.constrained, weights, lattice.bounded, Goal.REDUCED)


def _start(source: Any, lattice: Lattice, run: Run) -> tuple[Rows, Sequence[Form]]:
    """Return a Gröbner basis and its order: the user's, or one that is cheap to compute."""
    if _is_start(source, lattice):
        return source._rows, source._order.forms
    weights = selection_weights(lattice)
    degree = to_form([0 if i in lattice.free else weight for i, weight in enumerate(weights)])
    order = (degree, *reverse_lexicographic(lattice.constrained))
    moves = generating_set(lattice, run, known=known_moves(source, lattice))
    run.begin("complete for the starting order")
    return complete(_problem(lattice, moves, order), run), order


def basis_by_walk(
    source: Any, lattice: Lattice, order: Order, run: Run, region: Any = None
) -> tuple[Rows, dict[str, Table]]:
    """Return the reduced Gröbner basis and its traces. Start from ``source`` if possible."""
    rows, start = _start(source, lattice, run)
    problem = Problem(rows, order.forms, lattice.constrained, [1] * lattice.size)
    run.begin("walk")
    path = walk(problem, start, run)
    return path.basis, {} if run.steps is None else {"steps": _table(problem, start, path)}


def _table(problem: Problem, start: Sequence[Form], path: Path) -> Table:
    """Return the facets of a walk. If all its bases are small, replay it to list them too."""
    sizes = [len(problem.generators), *path.sizes]
    bases: list[Any] = [None] * len(sizes)
    if 0 < max(sizes) <= SMALL_STEP:
        replay = PlainWalk(problem, start)
        stages = [replay.basis, *(replay.basis for _ in replay)]
        bases = [to_vectors(canonically_sorted(integer_array(stage))) for stage in stages]
    steps = zip(range(len(sizes)), [None, *to_vectors(path.normals)], sizes, bases, strict=True)
    return Table(["step", "facet normal", "size", "vectors"], steps)


def walk_pays(source: Any, lattice: Lattice, order: Order, region: Any = None) -> bool:
    """Tell whether the walk is likely to be faster than the completion."""
    return False
