"""The choices that Project-and-Lift leaves open. They decide its speed, never its ideal."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Rows
from ..lattice.gradings import bounded_variables, extreme_grading

#: A lattice is skewed if a short basis moves one variable this many times as far as another.
_SKEW = 128


class Choices:
    """
    The sequence in which the variables of a lattice become nonnegative.

    As a rule, projections grow in the smallest steps that keep their fibers finite. But suppose
    that one unit of a variable is worth a million units of others. A Gröbner basis that maximises
    it lists all the ways to pay that price, however small the Markov basis is. So in a skewed
    lattice the variables that move least come first, while the others may still be negative.
    """

    def __init__(self, basis: Rows):
        self._reach = np.abs(basis).max(axis=0, initial=0).tolist()
        least = min(filter(None, self._reach), default=1)
        self._is_skewed = max(self._reach, default=0) >= _SKEW * least

    def next_group(self, basis: Rows, candidates: Sequence[int]) -> list[int]:
        """
        Return some variables that are bounded in the lattice with this basis, while none of them is
        without the last one.
        """
        if not self._is_skewed:
            return circuit(basis, candidates, np.arange(len(candidates)))
        sequence = sorted(candidates, key=self._reach.__getitem__)
        lengths = range(len(sequence))
        length = bisect_left(
            lengths, True, key=lambda n: bool(bounded_variables(basis, sequence[:n]))
        )
        return bounded_variables(basis, sequence[:length])

    def ranked(self, moves: Rows, pending: Sequence[int]) -> list[int]:
        """Sort variables to lift the last one next: as a rule, it turns the fewest moves round."""
        keys = self._reach if self._is_skewed else np.count_nonzero(moves > 0, axis=0).tolist()
        return sorted(sorted(pending), key=keys.__getitem__)[::-1]


def circuit(basis: Rows, candidates: Sequence[int], cost: Rows) -> list[int]:
    """Return the support of the cheapest extreme nonnegative grading, by falling weight."""
    grading = extreme_grading(basis, candidates, cost)
    assert grading is not None
    return sorted((i for i in candidates if grading[i]), key=lambda i: -grading[i])
