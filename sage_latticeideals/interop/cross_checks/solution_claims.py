"""The claims of Graver bases, Hilbert bases and minimal solutions: sets of minimal vectors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...engine.arrays import Rows, with_first_entry_positive
from ...lattice.lattice import Lattice
from ...lattice.linear import hermite_basis, remainders
from . import peers
from .claims import Claim, Differs, check_answer, check_result, compare_sets, tuples


def _graver_by_saturation(lattice: Lattice) -> Rows:
    """
    Return the Graver basis, from the ideal of the Lawrence lifting: of all `(u, -u)`.

    Each generating set of that ideal contains the Graver basis, as its conformally minimal part.
    """
    lifted = Lattice(np.hstack([lattice.basis, -lattice.basis]))
    rows = with_first_entry_positive(peers.GENERATORS["saturation"](lifted))
    leads = np.maximum(np.vstack([rows, -rows]), 0)
    is_minimal = [(leads <= lead).all(axis=1).sum() == 1 for lead in leads[: len(rows)]]
    return rows[np.array(is_minimal, dtype=bool), : lattice.size]


class IsGraverBasis(Claim):
    """The rows, each with its first nonzero entry positive, are the Graver basis."""

    peers: tuple[str, ...] = ("saturation", "4ti2")

    def __init__(self, lattice: Lattice, rows: Rows):
        self.lattice, self.rows = lattice, rows

    def answer(self, peer: str) -> Rows:
        if peer == "saturation":
            return _graver_by_saturation(self.lattice)
        (rows,) = peers.by_4ti2("graver", peers.lattice_files(self.lattice), "gra")
        return with_first_entry_positive(rows)

    def compare(self, peer: str, answer: Rows) -> None:
        check_answer(self.lattice, answer)
        check_result(self.lattice, self.rows)
        compare_sets(tuples(self.rows), tuples(answer))


class IsHilbertBasis(IsGraverBasis):
    """The rows are the nonnegative vectors of the Graver basis."""

    peers = ("saturation", "4ti2", "Normaliz")

    def answer(self, peer: str) -> Rows:
        if peer == "Normaliz":
            return peers.by_normaliz(self.lattice)
        if peer == "4ti2":
            return peers.by_4ti2("hilbert", peers.lattice_files(self.lattice), "hil")[0]
        rows = super().answer(peer)
        return np.asarray(rows[(rows >= 0).all(axis=1)])


def compare_solutions(ours: Sequence[Rows], theirs: Sequence[Rows]) -> None:
    """Require equal lists of vectors modulo the last list, a basis of the free vectors."""
    free = hermite_basis(theirs[-1])
    if len(ours[-1]) != len(free) or tuples(hermite_basis(ours[-1])) != tuples(free):
        raise Differs("the free vectors are no basis of the right lattice")
    for own, other in zip(ours[:-1], theirs[:-1], strict=True):
        own, other = remainders(own, free), remainders(other, free)
        compare_sets(tuples(own), tuples(other), "two vectors differ by a free one")


@dataclass
class SolvesSystem(Claim):
    """The inhomogeneous, homogeneous and free rows are those of a system, given as 4ti2's files."""

    files: dict[str, Any]
    parts: Sequence[Rows]

    peers = ("4ti2",)

    def answer(self, peer: str) -> list[Rows]:
        return peers.by_4ti2("zsolve", self.files, "zinhom", "zhom", "zfree")

    def compare(self, peer: str, answer: list[Rows]) -> None:
        compare_solutions(self.parts, answer)
