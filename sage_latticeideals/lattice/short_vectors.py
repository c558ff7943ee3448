"""All lattice vectors up to a Euclidean length, by the method of Fincke and Pohst, in integers."""

from math import isqrt
from operator import mul

import numpy as np

from ..engine.arrays import Rows, integer_array, product, stack
from .linear import from_matrix, to_matrix


def _within(basis: Rows, bound: int, most: int) -> Rows | None:
    """
    Return the vectors whose squared length is at most ``bound``, or ``None`` if that takes more
    than ``most`` steps. Their coordinates are chosen from the last to the first.
    """
    # Elimination without fractions leaves the Gram-Schmidt coefficients, times the leading minors.
    gram, minors = product(basis, basis.T).astype(object), [1]
    for i in range(len(basis)):
        rest = gram[i + 1 :, i + 1 :]
        rest[:] = (gram[i, i] * rest - np.outer(gram[i + 1 :, i], gram[i, i + 1 :])) // minors[i]
        minors.append(gram[i, i])
    # Each choice comes with its squared distance from the span of the other rows, times a minor.
    choices: list[tuple[tuple[int, ...], int]] = [((), 0)]
    for i in reversed(range(len(basis))):
        row, lower, minor = gram[i, i + 1 :].tolist(), minors[i], minors[i + 1]
        earlier, choices = choices, []
        for tail, distance in earlier:
            centre, reach = sum(map(mul, row, tail)), isqrt(lower * (bound * minor - distance))
            # Of two opposite vectors, only one is followed.
            first, last = -((reach + centre) // minor) if distance else 0, (reach - centre) // minor
            if (most := most - 1 - max(last - first, 0)) < 0:
                return None
            for x in range(first, last + 1):
                farther = (lower * distance + (minor * x + centre) ** 2) // minor
                choices.append(((x, *tail), farther))
    half = product(integer_array([tail for tail, _ in choices]), basis)
    return stack([half, -half[1:]])


def short_vectors(basis: Rows, most: int) -> tuple[Rows, bool]:
    """
    Return all vectors of a nonzero lattice within some ball, and whether they are sure to generate
    it. The ball grows until they are, or until to list them would take more than ``most`` steps.
    """
    basis = from_matrix(to_matrix(basis).LLL(algorithm="NTL:LLL"))
    lengths = product(basis, basis.T).diagonal().tolist()
    vectors, bound = basis[:0], min(lengths)
    while (found := _within(basis, bound, most)) is not None:
        if bound == max(lengths):
            return found, True
        vectors, bound = found, min(bound + 1 + 4 * bound // len(basis), max(lengths))
    return vectors, False
