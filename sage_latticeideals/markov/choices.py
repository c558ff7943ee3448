"""The choices that Project-and-Lift leaves open. They decide its speed, never its result."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Rows
from ..lattice.gradings import extreme_grading


def next_circuit(basis: Rows, candidates: Sequence[int]) -> list[int]:
    """
    Return the next variables to bound together, the one to lift last.

    They are the support of an extreme nonnegative grading of the lattice with this basis.
    """
    grading = extreme_grading(basis, candidates, np.arange(len(candidates)))
    assert grading is not None
    return sorted((i for i in candidates if grading[i]), key=lambda i: -grading[i])


def next_lift(moves: Rows, pending: Sequence[int]) -> int:
    """Return the pending variable that changes the orientation of the fewest moves."""
    counts = np.count_nonzero(moves > 0, axis=0).tolist()
    return min(pending, key=counts.__getitem__)
