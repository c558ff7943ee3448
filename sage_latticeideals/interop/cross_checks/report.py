"""The result of :func:`~sage_latticeideals.cross_check`."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, Self

from ...results.storage import Data, Stored
from ...results.tables import Table

AGREES, DIFFERS = "agrees", "differs"
DOES_NOT_APPLY, NOT_INSTALLED = "does not apply", "is not installed"
TIMED_OUT, FAILED = "timed out", "failed"


class Outcome(NamedTuple):
    """What came of asking one peer. Only a peer that was started has ``seconds``."""

    verdict: str
    remark: str = ""
    seconds: float | None = None


class CrossCheck(Stored, tag="cross_check"):
    """
    The verdict of each peer on a result. It is true if at least one agrees, and none differs.

    Two reports are equal if their verdicts and remarks are, whatever the times.

    EXAMPLES::

        sage: report = cross_check(markov_basis([[1, -1]]), ["ToricIdeal", "saturation"]); report
        peer       | verdict        | seconds | remark
        -----------+----------------+---------+---------------------------------------------------
        ToricIdeal | does not apply |         | it is wrong if the lattice has nonnegative vectors
        saturation | agrees         | ...     |
        sage: bool(report)
        True
        sage: TestSuite(report).run()

    .. SEEALSO:: :func:`cross_check`
    """

    def __init__(self, outcomes: Mapping[str, Outcome]):
        self._outcomes = dict(outcomes)

    def __bool__(self) -> bool:
        verdicts = self.verdicts().values()
        return AGREES in verdicts and DIFFERS not in verdicts

    def verdicts(self) -> dict[str, str]:
        """
        Return the verdict of each peer.

        OUTPUT: a dictionary from the names of the peers to ``"agrees"``, ``"differs"``,
        ``"does not apply"``, ``"is not installed"``, ``"timed out"`` or ``"failed"``

        EXAMPLES::

            sage: cross_check(markov_basis([[3, 4, 5]]), "saturation").verdicts()
            {'saturation': 'agrees'}
        """
        return {peer: outcome.verdict for peer, outcome in self._outcomes.items()}

    def remarks(self) -> dict[str, str]:
        """
        Return the reason for each verdict other than ``"agrees"``.

        OUTPUT: a dictionary from the names of the peers to sentences

        EXAMPLES::

            sage: R.<x, y, z> = QQ[]
            sage: cross_check(R.ideal(x*z - y*z), "saturation").remarks()
            {'saturation': 'the result does not generate (1, -1, 0)'}
        """
        return {peer: outcome.remark for peer, outcome in self._outcomes.items() if outcome.remark}

    def seconds(self) -> dict[str, float]:
        """
        Return the time that each peer took, for those that answered or timed out.

        OUTPUT: a dictionary from the names of the peers to floats

        EXAMPLES::

            sage: cross_check(markov_basis([[3, 4, 5]]), "saturation").seconds()
            {'saturation': ...}
        """
        outcomes = self._outcomes.items()
        return {peer: outcome.seconds for peer, outcome in outcomes if outcome.seconds is not None}

    def _table(self) -> Table:
        rows = [
            [peer, verdict, None if seconds is None else f"{seconds:.3f}", remark]
            for peer, (verdict, remark, seconds) in self._outcomes.items()
        ]
        return Table(["peer", "verdict", "seconds", "remark"], rows)

    def _repr_(self) -> str:
        return self._table()._repr_()

    def _latex_(self) -> str:
        return self._table()._latex_()

    def _rich_repr_(self, display_manager: Any) -> Any:
        return self._table()._rich_repr_(display_manager)

    def _key(self) -> Hashable:
        return frozenset((peer, *outcome[:2]) for peer, outcome in self._outcomes.items())

    def _data(self) -> Data:
        return {peer: list(outcome) for peer, outcome in self._outcomes.items()}

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        return cls({peer: Outcome(*outcome) for peer, outcome in data.items()})
