"""
The permutations of the variables that preserve a lattice.

They are found as the automorphisms of a graph are (McKay, *Practical graph isomorphism*). Some
variables are *pinned* one after another, and each variable gets a *colour*: a hash of what can be
said of it without naming any but those. A symmetry that takes one list of pinned variables to
another must keep the colours. These only prune the search; each permutation is checked exactly.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np
from sage.arith.misc import previous_prime
from sage.rings.finite_rings.finite_field_constructor import GF

from ..engine.arrays import Rows, integer_array, product, take_columns
from .lattice import Lattice
from .linear import from_matrix, hermite_basis, kernel, to_matrix
from .permutation_groups import orbit_of


def moved_outside(lattice: Lattice, permutation: Rows) -> tuple[Rows, Rows] | None:
    """Return a lattice vector and its image outside the lattice, or ``None`` for a symmetry."""
    images = lattice.basis[:, np.argsort(permutation)]
    outside = np.flatnonzero(~lattice.contains(images))
    return (lattice.basis[outside[0]], images[outside[0]]) if len(outside) else None


def _scrambled(values: Rows) -> Rows:
    """Hash unsigned 64-bit integers, which here are meant to wrap around."""
    for factor in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        values = (values ^ values >> np.uint64(29)) * np.uint64(factor) + np.uint64(1)
    return values


def _projection(rows: Rows) -> Rows:
    """Return the orthogonal projection to the span of independent rows, modulo a prime."""
    gram, prime = to_matrix(product(rows, rows.T)), 1 << 23
    while True:
        prime = int(previous_prime(prime))
        if (residues := gram.change_ring(GF(prime))).rank() == len(rows):
            break
    inverse = from_matrix(residues.inverse().lift()) if len(rows) else rows[:, :0]
    rows = integer_array(integer_array(rows) % prime)
    return np.asarray(product(rows.T, product(inverse, rows) % prime) % prime).astype(np.uint64)


def _congruences(lattice: Lattice) -> Rows | None:
    """
    Return generators of the linear forms that vanish on the lattice modulo the exponent of its
    torsion, or ``None`` if it is saturated.
    """
    columns = hermite_basis(lattice.basis.T)
    exponent = int(to_matrix(columns).inverse().denominator()) if lattice.rank else 1
    if exponent == 1:
        return None
    multiples = integer_array((exponent * np.identity(lattice.rank, dtype=object)).tolist())
    return kernel(np.hstack([lattice.basis, multiples]))[:, : lattice.size]


def _relations(rows: Rows, pinned: list[int]) -> Rows:
    """Hash the projection of a lattice to the pinned variables and one more, for each variable."""
    echelon = hermite_basis(np.hstack([take_columns(rows, pinned), rows]))
    is_upper = (echelon[:, : len(pinned)] != 0).any(axis=1)
    upper, lower = (echelon[part, len(pinned) :].T.tolist() for part in (is_upper, ~is_upper))
    hashes = [
        hash((modulus, *(entry % modulus if modulus else entry for entry in column)))
        for column, modulus in zip(upper, (gcd(*column) for column in lower), strict=True)
    ]
    return np.array(hashes, dtype=np.int64).view(np.uint64)


class _Search:
    """A first list of pinned variables that tells all variables apart, and its images."""

    def __init__(self, lattice: Lattice):
        self._lattice = lattice
        is_low = 2 * lattice.rank <= lattice.size
        self._pairs = _projection(lattice.basis if is_low else kernel(lattice.basis))
        # The span does not show the congruences of a lattice that is not saturated.
        congruences = _congruences(lattice)
        self._modules = [] if congruences is None else [lattice.basis, congruences]
        self.pinned: list[int] = []
        self.colours = [self._refined(self._pairs.diagonal(), [])]
        while True:
            _, first, counts = np.unique(self.colours[-1], return_index=True, return_counts=True)
            if not len(alike := first[counts > 1]):
                break
            self.pinned.append(int(alike.min()))
            self.colours.append(self._refined(self.colours[-1], self.pinned))

    def _refined(self, colours: Rows, pinned: list[int]) -> Rows:
        """Return the colours once the last of these variables is pinned too."""
        colours = _scrambled(colours)
        colours[pinned[-1:]] += np.uint64(1)
        for rows in self._modules:
            colours = _scrambled(colours) + _relations(rows, pinned)
        classes = 0
        while classes < (classes := len(np.unique(colours))):
            colours = _scrambled(colours)
            colours = colours + _scrambled(self._pairs + colours).sum(axis=1, dtype=np.uint64)
        return colours

    def alike(self, level: int, colours: Rows) -> list[int]:
        """Return the variables that have the colour of the one pinned at a level."""
        wanted = self.colours[level][self.pinned[level]]
        return [int(variable) for variable in np.flatnonzero(colours == wanted)]

    def _is_symmetry(self, permutation: Rows) -> bool:
        keeps_span = (self._pairs[permutation][:, permutation] == self._pairs).all()
        return bool(keeps_span) and moved_outside(self._lattice, permutation) is None

    def symmetry(self, level: int, image: int) -> Rows | None:
        """Return a symmetry that fixes so many pinned variables and moves the next to an image."""

        def extensions(images: list[int], colours: Rows) -> Iterator[tuple[list[int], Rows]]:
            return (([*images, other], colours) for other in self.alike(len(images), colours))

        stack = [iter([([*self.pinned[:level], image], self.colours[level])])]
        while stack:
            if (choice := next(stack[-1], None)) is None:
                stack.pop()
                continue
            images, colours = choice[0], self._refined(choice[1], choice[0])
            ours = self.colours[len(images)]
            # To match the variables of each colour in their own sequence often succeeds at once.
            guess = np.empty(len(ours), dtype=np.int64)
            guess[np.argsort(ours, kind="stable")] = np.argsort(colours, kind="stable")
            if (colours[guess] != ours).any():
                continue
            if guess[self.pinned[: len(images)]].tolist() == images and self._is_symmetry(guess):
                return guess
            if len(images) < len(self.pinned):
                stack.append(extensions(images, colours))
        return None


def symmetries(lattice: Lattice) -> list[Rows]:
    """Return generators of the group of all permutations that preserve the lattice."""
    if lattice.size < 2:
        return []
    search = _Search(lattice)
    generators: list[Rows] = []
    # The generators so far are those of the subgroup that fixes this variable too.
    for level, variable in reversed(list(enumerate(search.pinned))):
        settled = {variable}
        for image in search.alike(level, search.colours[level]):
            if image not in settled:
                if (found := search.symmetry(level, image)) is not None:
                    generators.append(found)
                settled = orbit_of(settled | {image}, generators)
    return generators
