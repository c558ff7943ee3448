r"""
Where a walk leaves its cone.

See Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*. The path is the line from
`ω_1 + δ ω_2 + \dots + δ^{p-1} ω_p` to `τ_1 + ε τ_2 + \dots + ε^{q-1} τ_q`, where `ω_i` and `τ_i`
are the rows of the two orders and `1 \gg δ \gg ε`. With all rows it is the formal line of
Section 4, with one row each the line of Section 3, and in between the perturbed line of
Section 4.1. Neither `δ` nor `ε` ever gets a value.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Rows, combination, magnitude, product, widened
from ...lattice.gradings import primitive


class Face(NamedTuple):
    """The normal of a hyperplane that the path crosses, and which differences vanish there."""

    normal: Rows
    is_level: Rows


def _first_nonzero(values: Rows) -> Rows:
    return np.asarray(values[np.arange(len(values)), (values != 0).argmax(axis=1)])


def _least_quotient(numerators: Rows, denominators: Rows) -> int:
    """Return the row that is lexicographically least after division by its positive denominator."""
    bound = 2 * magnitude(numerators) * magnitude(denominators)
    numerators, denominators = widened(numerators, bound), widened(denominators, bound)
    rows = np.arange(len(numerators))
    for column in numerators.T:
        best = rows[0]
        while (
            gaps := column[rows] * denominators[best] - column[best] * denominators[rows]
        ).min() < 0:
            best, rows = rows[gaps.argmin()], rows[gaps < 0]
        rows = rows[gaps == 0]
        if len(rows) == 1:
            break
    return int(rows[0])


def are_parallel(rows: Rows, vector: Rows) -> Rows:
    """Tell for each row whether it is a multiple of a nonzero vector."""
    pivot = np.flatnonzero(vector)[0]
    bound = 2 * magnitude(rows) * magnitude(vector)
    rows, vector = widened(rows, bound), widened(vector, bound)
    places = np.arange(len(rows))
    for column, entry in zip(rows.T, vector, strict=True):
        places = places[column[places] * vector[pivot] == rows[places, pivot] * entry]
    verdicts = np.zeros(len(rows), dtype=bool)
    verdicts[places] = True
    return verdicts


@dataclass(frozen=True)
class Line:
    """The path between two orders, given as square matrices, with its degrees of perturbation."""

    source: Rows
    target: Rows
    degrees: tuple[int, int]

    def exit(self, differences: Rows) -> Face | None:
        """Return the face on which the path leaves the cone with these normals, if it does."""
        p, q = self.degrees
        ends = product(differences, self.target.T)
        turning = np.flatnonzero(_first_nonzero(ends) < 0)
        if not len(turning):
            return None
        starts, ends = product(differences, self.source[:p].T), ends[:, :q]
        # Only a line that is not fully perturbed can start or end on a wall.
        if len(at_start := turning[(starts[turning] == 0).all(axis=1)]):
            return Face(primitive(differences[at_start[0]]), (starts == 0).all(axis=1))
        if not (falling := ends[turning] != 0).any():
            return Face(primitive(differences[turning[0]]), (ends == 0).all(axis=1))
        # The facet preorder, in the form that `facet_key` of the engine derives.
        row = falling.any(axis=0).argmax()
        turning = turning[falling[:, row]]
        values = np.hstack([starts, ends])
        first = turning[_least_quotient(values[turning], -ends[turning, row])]
        return Face(primitive(differences[first]), are_parallel(values, values[first]))

    def weight(self, normal: Rows) -> Rows | None:
        """Return the primitive weight at which an unperturbed line meets a hyperplane."""
        if self.degrees != (1, 1):
            return None
        start, end = self.source[0], self.target[0]
        rise, fall = int(product(start, normal)), -int(product(end, normal))
        return primitive(combination((fall, start), (rise, end)) if rise else start)
