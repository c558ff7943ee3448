"""Small random integer programs, and brute force on them."""

import random
from itertools import product

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from tests.support import random_matrix


def random_program(seed):
    """Return a matrix with a positive first row, a right-hand side, and an integer solution."""
    rng = random.Random(seed)
    size = rng.randint(2, 6)
    A = random_matrix(rng, rng.randint(1, min(3, size)), size, -3 if seed % 2 else 0, 5)
    A[0] = [rng.randint(1, 5) for _ in range(size)]
    point = [rng.randint(-1 if seed % 3 == 0 else 0, 3) for _ in range(size)]
    return A, [dot(row, point) for row in A.rows()], point


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def solutions(A, b):
    """Return the nonnegative solutions of equations whose first row is positive."""
    columns = [tuple(map(int, column)) for column in matrix(ZZ, A).columns()]

    def extend(start, left):
        if start == len(columns):
            return [] if any(left) else [()]
        column = columns[start]
        return [
            (times, *tail)
            for times in range(left[0] // column[0] + 1)
            for tail in extend(
                start + 1, [a - times * c for a, c in zip(left, column, strict=True)]
            )
        ]

    return set(extend(0, list(map(int, b))))


def points_in_box(module, point, free, radius):
    """Return the points of a fiber whose entries are at most ``radius`` in size."""
    basis = [list(map(int, row)) for row in module.echelonized_basis()]
    pivots = [next(i for i, entry in enumerate(row) if entry) for row in basis]

    def in_coset(x):
        rest = [a - b for a, b in zip(x, point, strict=True)]
        for row, pivot in zip(basis, pivots, strict=True):
            times = rest[pivot] // row[pivot]
            rest = [a - times * b for a, b in zip(rest, row, strict=True)]
        return not any(rest)

    ranges = [range(-radius if i in free else 0, radius + 1) for i in range(len(point))]
    return set(filter(in_coset, product(*ranges)))
