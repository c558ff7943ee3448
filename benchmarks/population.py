"""
Markov, Gröbner and Graver bases of seeded random input, beside the best peer.

Each seed gives one input for every family and every kind of basis. All programs get one thread, and
their CPU time counts. A *stall* is an input on which we need more than 0.2 s and more than twice
the time of the best peer. The benchmark fails if there is a stall, or if answers differ.
"""

import argparse
from collections.abc import Callable, Collection, Iterator
from statistics import geometric_mean
from typing import NamedTuple

from .families import FAMILIES, KINDS, draw
from .harness import Timing, check_same, cpu_time, figure, hardware, print_header, print_row
from .peers import OURS, Question

#: Below this many seconds nobody waits, and a peer must be this many times as fast to win.
QUICK, FACTOR = 0.2, 2


class Outcome(NamedTuple):
    """
    Our run on one input, that of the best peer, the ``factor`` by which that may win, and
    the seconds below which we are ``quick`` enough in any case.
    """

    ours: Timing
    peer: Timing
    factor: float = FACTOR
    quick: float = QUICK

    @property
    def is_checked(self) -> bool:
        return self.ours.failure is None and self.peer.failure is None

    @property
    def is_stall(self) -> bool:
        """A run of ours that was stopped loses to any peer that finished."""
        if self.peer.failure:
            return False
        allowed = max(self.quick, self.factor * self.peer.seconds)
        return bool(self.ours.failure) or self.ours.seconds > allowed


#: Takes a family, a kind, a seed, the seconds for our run, and the least seconds for a peer.
Comparison = Callable[[str, str, int, float, float], Outcome]


def _peers(question: Question, limit: float) -> Iterator[Timing | None]:
    """Yield the runs of the peers, those that are usually best first."""
    ways = question.ways_of_4ti2()
    yield question.four_ti_2(limit, ways[:1])
    yield question.normaliz(limit, threads=1)
    for way in ways[1:]:
        yield question.four_ti_2(limit, [way])


def compare(family: str, kind: str, seed: int, limit: float, patience: float) -> Outcome:
    """Run one input. Where we are quick, one peer that confirms the answer is enough."""
    name = f"{family} {kind} {seed}"
    question = Question(kind, *draw(family, kind, seed), clock=cpu_time, repeats=1)
    ours = question.ours(limit, threads=1)
    if ours.failure not in (None, "time"):
        raise SystemExit(f"our run on {name} failed: {ours}")
    allowed = max(patience, ours.seconds / FACTOR)
    finished: list[Timing] = []
    for peer in filter(None, _peers(question, allowed)):
        finished += [] if peer.failure else [peer]
        is_settled = peer.answer == ours.answer or (peer.failure == "time" and not finished)
        if is_settled and ours.seconds <= QUICK:
            break
    # Some Markov bases of 4ti2 have spare moves. That is excused if another run agrees with ours.
    is_confirmed = not ours.failure and any(peer.answer == ours.answer for peer in finished)
    for peer in finished:
        if not (kind == "markov" and is_confirmed and peer.answer > ours.answer):
            check_same(name, ours, peer)
    stopped = Timing(allowed, failure="time")
    return Outcome(ours, min(finished, key=lambda peer: peer.seconds, default=stopped))


def _summary(name: str, outcomes: list[Outcome]) -> list[object]:
    checked = [outcome for outcome in outcomes if outcome.is_checked]
    ratios = [outcome.peer.seconds / outcome.ours.seconds for outcome in checked]
    return [
        name,
        len(outcomes),
        len(checked),
        sum(bool(outcome.ours.failure and outcome.peer.failure) for outcome in outcomes),
        figure(geometric_mean(ratios)) if ratios else "-",
        sum(outcome.is_stall for outcome in outcomes),
    ]


def parse_options(
    description: str | None,
    families: Collection[str],
    kinds: Collection[str],
    seeds: int,
    limit: float = 3.0,
) -> argparse.Namespace:
    """Read the command line of a benchmark on random input, given its defaults."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(families))
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, default=seeds, help="how many seeds")
    parser.add_argument("--limit", type=float, default=limit, help="seconds for our run")
    parser.add_argument("--patience", type=float, default=1.0, help="least seconds for a peer")
    options = parser.parse_args()
    if unknown := set(options.families) - set(families):
        parser.error(f"unknown families: {sorted(unknown)}")
    options.families = options.families or list(families)
    return options


def survey(title: str, compare: Comparison, options: argparse.Namespace) -> None:
    """Print a row for each family and one for all, and fail if there is a stall."""
    print(hardware())
    columns = ["family", "inputs", "confirmed", "too large for all", "mean ratio", "stalls"]
    print_header(title, columns)
    outcomes: dict[str, Outcome] = {}
    for family in options.families:
        new = {
            f"{family} {kind} {seed}": compare(family, kind, seed, options.limit, options.patience)
            for kind in options.kinds
            for seed in range(options.first, options.first + options.seeds)
        }
        print_row(_summary(family, list(new.values())))
        outcomes |= new
    print_row(_summary("all", list(outcomes.values())))
    stalls = [
        f"{name}: {o.ours} s against {o.peer} s" for name, o in outcomes.items() if o.is_stall
    ]
    if stalls:
        raise SystemExit("\n".join(["Stalls, by family, kind and seed:", *stalls]))


def main() -> None:
    options = parse_options(__doc__, FAMILIES, KINDS, seeds=15)
    for compute in OURS.values():  # Sage imports some of its parts when they are first used.
        compute([[30, 41, 52, 67], [1, -2, 3, 0]])
    survey("Random input", compare, options)


if __name__ == "__main__":
    main()
