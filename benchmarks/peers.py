"""Markov and Gröbner bases by other programs, timed, with answers that can be compared."""

import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from sage_latticeideals import groebner_basis, markov_basis
from sage_latticeideals.engine.arrays import Rows, canonically_sorted, integer_array, product
from sage_latticeideals.engine.run import Run
from sage_latticeideals.interop import four_ti_2, singular
from sage_latticeideals.lattice.linear import kernel
from sage_latticeideals.lattice.reading import read_lattice
from sage_latticeideals.markov.minimal import minimal_moves

from .harness import Timing, fastest, measure

#: The precisions and the algorithms of 4ti2.
FLAGS = [
    (precision, "-g", algorithm)
    for precision in ("-p32", "-p64")
    for algorithm in ("project-and-lift", "hybrid")
]


class NotInLattice(Exception):
    """In 32 bits 4ti2 can overflow without a word. Such a run counts as failed, not as fast."""


class Question:
    """A minimal Markov basis, or the reduced degrevlex Gröbner basis, of a matrix or a module."""

    def __init__(self, kind: str, source: Any):
        self.kind = kind
        self.source = source
        self.lattice = read_lattice(source)
        self.is_matrix = hasattr(source, "nrows")

    def digest(self, rows: Rows) -> Any:
        """
        Return what all right answers share.

        Minimal Markov bases are not unique, but the fibers of their moves are. Without a positive
        grading not even those are, and only the moves that change a bounded variable count.
        """
        rows = integer_array(rows)
        if not self.lattice.contains(rows).all():
            raise NotInLattice
        if self.kind == "groebner":
            return hashlib.sha256(str(canonically_sorted(rows).tolist()).encode()).hexdigest()
        bounded = list(self.lattice.bounded)
        rows = rows[:, bounded][(rows[:, bounded] != 0).any(axis=1)]
        degrees = product(np.maximum(rows, 0), kernel(self.lattice.basis[:, bounded]).T)
        return Counter(map(tuple, degrees.tolist()))

    def digest_generators(self, rows: Rows) -> Any:
        """Like :meth:`digest`, for a peer whose Markov bases need not be minimal."""
        if self.kind == "markov":
            rows = minimal_moves(self.lattice, integer_array(rows), Run())
        return self.digest(rows)

    def ours(self, limit: float, **options: Any) -> Timing:
        verb = markov_basis if self.kind == "markov" else groebner_basis
        call = partial(verb, self.source, **options)
        return measure(call, lambda basis: self.digest(basis.numpy()), limit=limit, budget=1.0)

    def four_ti_2(self, limit: float, flags: Sequence[Sequence[str]] = FLAGS) -> Timing | None:
        """Return its best time with any of the flags."""
        if four_ti_2.executable(self.kind) is None:
            return None
        size = self.lattice.size
        files = {"mat": self.source.rows()} if self.is_matrix else {"lat": self.lattice.basis}
        if self.kind == "groebner":
            reverse = -np.identity(size, dtype=int)[:0:-1]
            files["cost"] = np.vstack([np.ones(size, dtype=int), reverse])

        def run(way: Sequence[str]) -> Rows:
            return four_ti_2.run(self.kind, files, [self.kind[:3]], way)[0]

        return fastest([partial(run, way) for way in flags], self.digest, limit)

    def normaliz(self, limit: float) -> Timing | None:
        if find_spec("PyNormaliz") is None:
            return None

        import PyNormaliz

        def run() -> Rows:
            PyNormaliz.NmzSetNumberOfNormalizThreads(2)
            # Without a grading, its minimal Markov bases fail an assertion.
            graded = self.kind == "markov" and not self.lattice.unbounded
            grading = {"grading": [list(self.lattice.grading)]} if graded else {}
            cone = PyNormaliz.Cone(lattice_ideal=self.lattice.basis.tolist(), **grading)
            if self.kind == "markov":
                return integer_array(cone.MarkovBasis(), self.lattice.size)
            return integer_array(cone.GroebnerBasis(RevLex=True), self.lattice.size)

        return measure(run, self.digest_generators, limit=limit, budget=0.5)

    def _singular(self, compute: Callable[[Any], list[Any]], limit: float) -> Timing:
        def digest(binomials: list[Any]) -> Any:
            return self.digest_generators(
                singular.exponent_differences(binomials, self.lattice.size)
            )

        return measure(partial(compute, self.source), digest, limit=limit, budget=0.5)

    def toric_lib(self, limit: float, expected: Any) -> Timing | None:
        """Its fast algorithm counts where it is right, else its safe one. Both need 16 bits."""
        if not self.is_matrix or singular.toric_lib_program() is None:
            return None
        if max(map(abs, self.source.list())) >= 1 << 15:
            return None
        if not self.lattice.unbounded:
            fast = self._singular(partial(singular.toric_lib, algorithm="du"), limit)
            if fast.failure == "time" or fast.answer == expected:
                return fast
        return self._singular(singular.toric_lib, limit)

    def toric_ideal(self, limit: float) -> Timing | None:
        """It is wrong on lattices with nonnegative vectors."""
        if not self.is_matrix or self.lattice.unbounded:
            return None
        return self._singular(singular.toric_ideal, limit)
