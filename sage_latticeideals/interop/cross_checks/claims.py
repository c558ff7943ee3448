"""What a result claims to be, and how that is held against the answer of a peer."""

from collections.abc import Iterable
from typing import Any

from ...engine.arrays import Rows
from ...lattice.lattice import Lattice
from . import peers
from .peers import DoesNotApply


class Claim:
    """A statement about a result that several peers can confirm or refute."""

    peers: tuple[str, ...] = tuple(peers.GENERATORS)
    #: The peer whose own work the result may be. It can refute the result, but not confirm it.
    maker: str | None = None

    def answer(self, peer: str) -> Any:
        """Return the peer's own result."""
        raise NotImplementedError

    def difference(self, peer: str, answer: Any) -> str | None:
        """Return what is wrong with the result in the light of the answer, if anything."""
        raise NotImplementedError


class Unanswerable(Claim):
    """The claim of a result that none of the peers can judge, for the given reason."""

    def __init__(self, reason: str, names: tuple[str, ...]):
        self._reason, self.peers = reason, names

    def answer(self, peer: str) -> Any:
        raise DoesNotApply(self._reason)


def compare_sets(ours: Iterable[Any], theirs: Iterable[Any]) -> str | None:
    """Name an element that is in one set only."""
    ours, theirs = set(ours), set(theirs)
    if ours == theirs:
        return None
    if theirs - ours:
        return f"the result lacks {min(theirs - ours)}"
    return f"the result should not have {min(ours - theirs)}"


def tuples(rows: Rows) -> list[tuple[int, ...]]:
    """Return the rows in a hashable form."""
    return list(map(tuple, rows.tolist()))


def stray_vector(lattice: Lattice, rows: Rows) -> str | None:
    outside = tuples(rows[~lattice.contains(rows)])
    return f"{outside[0]} is not in the lattice" if outside else None


def check_answer(lattice: Lattice, rows: Rows) -> None:
    """Keep a peer whose integers have wrapped around from passing judgement."""
    if stray := stray_vector(lattice, rows):
        raise ArithmeticError(f"its own vector {stray}")
