"""Conformally minimal vectors straight from the definition, and input that both tests share."""

import random
from itertools import product

from sage_latticeideals.engine import settings

from ..support import random_matrix

#: Every way in which a lift can run.
ENGINES = [
    {"reference": True},
    *(
        {"instruction_set": name, "width": width}
        for name in settings.INSTRUCTION_SETS
        for width in (1, 2, 8)
    ),
]


def is_below(lower, upper):
    return all(0 <= a <= b or b <= a <= 0 for a, b in zip(lower, upper, strict=True))


def minimal(points):
    kept = []
    for point in sorted(points, key=lambda point: sum(map(abs, point))):
        if not any(is_below(other, point) for other in kept):
            kept.append(point)
    return set(kept)


def coset_in_box(module, point, ranges):
    """Return the points of ``point + module`` in a product of ranges."""
    echelon = [list(map(int, row)) for row in module.echelonized_basis()]
    pivots = [next(i for i, entry in enumerate(row) if entry) for row in echelon]

    def belongs(candidate):
        rest = [a - int(b) for a, b in zip(candidate, point, strict=True)]
        for pivot, row in zip(pivots, echelon, strict=True):
            times = rest[pivot] // row[pivot]
            rest = [a - times * b for a, b in zip(rest, row, strict=True)]
        return not any(rest)

    return set(filter(belongs, product(*ranges)))


def in_box(points, radius):
    return {point for point in points if max(map(abs, point), default=0) <= radius}


def medium_matrix(seed):
    """Return a matrix whose Graver basis has up to a few thousand vectors."""
    rng = random.Random(seed)
    rows, columns, largest = rng.choice([(1, 6, 12), (1, 4, 150), (2, 6, 5), (3, 7, 2), (5, 11, 1)])
    return random_matrix(rng, rows, columns, -largest, largest)
