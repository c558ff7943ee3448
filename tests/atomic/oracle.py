"""Atomic fibers by their definition, within a box. This shares no code with the package."""

import random
from collections import defaultdict
from functools import cache
from itertools import product

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

KINDS = ("bounded", "unbounded", "extended", "partial", "lattice", "monoid", "anything")


def random_arguments(seed):
    """Return a small matrix and keyword arguments. The seed runs through the kinds in turn."""
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    height = rng.randint(1, 2)
    size = rng.randint(2, height + 2)
    low, high = (0, 4) if kind == "bounded" else (-2, 3) if height == 1 else (-1, 2)
    A = [[rng.randint(low, high) for _ in range(size)] for _ in range(height)]
    if rng.random() < 0.2:
        column = rng.randrange(size)
        for row in A:
            row[column] = 0
    options = {}
    if kind in ("extended", "partial", "anything"):
        options["nonnegative"] = 0 if kind == "extended" else rng.randint(1, size)
    domain = rng.choice(["lattice", "monoid"]) if kind == "anything" else kind
    vectors = [[rng.randint(-1, 3) for _ in A] for _ in range(rng.randint(height, height + 1))]
    if domain == "lattice":
        options["lattice"] = matrix(ZZ, vectors[:height]).row_module()
    if domain == "monoid":
        options["monoid"] = vectors
    return A, options


def conforms(part, point):
    return all(0 <= a <= b or b <= a <= 0 for a, b in zip(part, point, strict=True))


def minimal(points):
    kept = []
    for point in sorted(points, key=lambda point: sum(map(abs, point))):
        if not any(conforms(part, point) for part in kept):
            kept.append(point)
    return kept


class Box:
    """The fibers of a matrix, as far as their entries are at most ``radius``."""

    def __init__(self, A, nonnegative=None, lattice=None, monoid=None):
        self.A, size = np.array(A), len(A[0])
        self.signs = [nonnegative is None or i < nonnegative for i in range(size)]
        self.radius = {1: 30, 2: 24, 3: 12, 4: 7}[size] + (3 if all(self.signs) else 0)
        self.fibers = self._group(
            [range(0 if s else -self.radius, self.radius + 1) for s in self.signs]
        )
        self.zero = (0,) * len(A)
        self.lattice, self.monoid = lattice, None if monoid is None else self._span(monoid)
        cube = np.indices([17] * size).reshape(size, -1).T - 8
        kernel = cube[~(cube @ self.A.T).any(axis=1)].tolist()
        self.reach = max((max(move) for move in minimal(filter(any, kernel))), default=0)
        self.minimal = cache(lambda b: minimal(self.fibers[b]))
        self.allows = cache(self._allows)

    def _group(self, ranges):
        points = list(product(*ranges))
        groups = defaultdict(list)
        sides = zip(*(self.A @ np.array(points).T).tolist(), strict=True)
        for point, b in zip(points, sides, strict=True):
            groups[b].append(point)
        return dict(groups)

    def _span(self, generators):
        bound = int(np.abs(self.A).sum(axis=1).max()) * self.radius + 12
        found, seen = [self.zero], {self.zero}
        for b in found:
            for generator in generators:
                after = tuple(x + y for x, y in zip(b, generator, strict=True))
                if after not in seen and max(map(abs, after)) <= bound:
                    seen.add(after)
                    found.append(after)
        return seen

    def _allows(self, b):
        if self.lattice is not None:
            return self.lattice.ambient_module()(b) in self.lattice
        return self.monoid is None or b in self.monoid

    def sides(self):
        """The allowed right-hand sides whose minimal points stay a Graver move off the walls."""
        return [
            b
            for b in sorted(self.fibers)
            if all(max(map(abs, point)) + self.reach <= self.radius for point in self.minimal(b))
            and b != self.zero
            and self.allows(b)
        ]

    def summands(self, b):
        """The right-hand sides that have a point conforming to each minimal point of ``b``."""
        below = ([range(min(a, 0), max(a, 0) + 1) for a in point] for point in self.minimal(b))
        return set.intersection(*(set(self._group(ranges)) for ranges in below))

    def is_atomic(self, b):
        return not any(
            self.allows(part) and self.allows(tuple(x - y for x, y in zip(b, part, strict=True)))
            for part in self.summands(b) - {self.zero, b}
        )

    def is_sum(self, b, terms):
        """Whether each minimal point of ``b`` splits, without cancellation, over these fibers."""

        def splits(point, rest):
            if not rest:
                return not (self.A @ point).any()
            return any(
                splits(tuple(x - y for x, y in zip(point, part, strict=True)), rest[1:])
                for part in self.minimal(rest[0])
                if conforms(part, point)
            )

        splits = cache(splits)
        return all(splits(point, tuple(terms)) for point in self.minimal(b))
