"""
The Graver basis of a symmetric lattice, by one lift from a projection to all variables.

A lift of one variable can use only the permutations that fix it. This one uses the whole group, but
has to try far more pairs. It gains only if orbits are large, so it takes turns with plain lifts.
"""

from collections.abc import Generator

import numpy as np

from ..engine.arrays import Rows
from ..engine.orbits import Setting
from ..engine.run import Run
from ..engine.turns import restarts, take_turns
from ..lattice.linear import nonzero_columns
from ..lattice.permutation_groups import orbit_labels
from ..results.orbits import OrbitList
from ..results.traces import note_step
from .lifting import next_pivot, project_and_lift, split_off
from .methods import head_start, minimal_vectors
from .orbit_completion import Effort, complete_orbits

#: With orbits of this mean size, the two methods get equal shares of the work. The ratio of their
#: shares goes with the square of the mean size, up to the second number and down to its inverse.
_EVEN_SIZE, _MOST_PACE = 64, 64


def graver_orbits(basis: Rows, generators: Rows, run: Run) -> OrbitList:
    """Return the orbits of the Graver basis under a group that preserves the lattice."""

    def by_lifts(counted: Run) -> OrbitList:
        counted.steps = run.steps
        moves = minimal_vectors(basis, range(basis.shape[1]), [], counted)[::2]
        counted.steps = None
        return OrbitList.of(moves, generators, np.ones(len(moves), dtype=bool))

    return take_turns(by_lifts, _by_one_lift(basis, generators, run), run, head_start(True))


def _by_one_lift(basis: Rows, generators: Rows, run: Run) -> Generator[int | None, None, OrbitList]:
    old, variables = _determining_variables(basis), range(basis.shape[1])
    rows = yield from restarts([lambda run: project_and_lift(basis, old, [], {}, run)[::2]], run)
    labels, is_old = orbit_labels(list(generators)), np.isin(variables, old)
    setting = Setting(
        generators,
        up_to_sign=True,
        compared=variables,
        settled=np.flatnonzero(~np.isin(labels, labels[~is_old])).tolist(),
        measured=np.flatnonzero(np.isin(labels, labels[is_old])).tolist(),
    )
    spent = 0

    def worth(effort: Effort) -> int:
        """Return how much work of the plain lifts the last batch is worth."""
        nonlocal spent
        before, spent = spent, 10 * effort.vectors + effort.pairs // 8
        pace = (effort.vectors / effort.orbits / _EVEN_SIZE) ** 2
        return 1 + int((300 + spent - before) / min(max(pace, 1 / _MOST_PACE), _MOST_PACE))

    run.begin("lift in orbits")
    orbits, numbers = yield from complete_orbits(rows, setting, run, worth)
    found = orbits.representatives()[numbers]
    if run.steps is not None:
        run.steps.clear()
    note_step(run, "project", old, rows)
    note_step(run, "lift the rest, keeping one vector of each orbit", variables, found)
    return OrbitList(generators, found, [orbits.sizes[i] for i in numbers], [True] * len(found))


def _determining_variables(basis: Rows) -> list[int]:
    """
    Return as few variables as determine a lattice vector. Each moves in the finest steps once the
    earlier ones are zero, so that the projection to them has few minimal vectors.
    """
    chosen = []
    while len(basis):
        chosen.append(next_pivot(basis, nonzero_columns(basis, range(basis.shape[1])), {}))
        _, basis = split_off(basis, chosen[-1])
    return chosen
