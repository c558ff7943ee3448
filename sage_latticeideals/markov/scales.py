"""
Generators of very different lengths, as the kernel of `(a, a + 1, a + 2, a + 3)` has.

The completion would reduce a long one in steps the size of the short ones. Normal forms are taken
digit by digit instead, so it pays to complete the short generators first.
"""

from dataclasses import replace

import numpy as np

from ..engine.arrays import Rows, combination, magnitude, stack
from ..engine.completion import complete
from ..engine.normal_forms import Reducer
from ..engine.problem import Problem
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.linear import spanned
from .minimal import recession_moves
from .saturation import saturation

#: A generator is long if it has this many bits more than the next shorter one.
_GAP = 10


def with_long_generators_reduced(problem: Problem, run: Run) -> Problem:
    """Return an equivalent problem. One that relies on bounded variables stays as it is."""
    rows = problem.generators
    if problem.bounded or magnitude(rows) >> _GAP == 0:
        return problem
    bits = np.array([magnitude(row).bit_length() for row in rows])
    ascending = np.argsort(bits, kind="stable")
    scales = np.split(rows[ascending], np.flatnonzero(np.diff(bits[ascending]) >= _GAP) + 1)
    moves = scales[0]
    for long in scales[1:]:
        basis = complete(replace(problem, generators=_saturated(moves, problem, run)), run)
        reducer = Reducer(basis, problem.active)
        heads, tails = (reducer.normal_forms(np.maximum(side, 0)) for side in (long, -long))
        moves = stack([basis, combination((1, heads), (-1, tails))])
    return replace(problem, generators=moves)


def _saturated(moves: Rows, problem: Problem, run: Run) -> Rows:
    """Return the moves, and others that connect every fiber of the lattice that they span."""
    lattice = Lattice(spanned(moves), set(range(moves.shape[1])) - set(problem.active))
    rays = [recession_moves(lattice)] if lattice.unbounded else []
    return stack([moves, saturation(lattice, Run(run.threads)), *rays])
