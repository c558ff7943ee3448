"""The outcomes of a benchmark on random input: what they mean, their summaries, and their file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from .harness import Timing, figure, print_header, print_row

#: Below this many seconds nobody waits, and a peer must be this many times as fast to win.
QUICK, FACTOR = 0.2, 2

FAMILY_COLUMNS = ["family", "inputs", "confirmed", "too large for all", "mean ratio", "stalls"]


class Case(NamedTuple):
    """What determines one input."""

    family: str
    kind: str
    seed: int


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
    def ratio(self) -> float | None:
        """The peer's time over ours. One of the two may have been stopped, and counts its limit."""
        failures = {self.ours.failure, self.peer.failure}
        return (
            self.peer.seconds / self.ours.seconds if failures in ({None}, {None, "time"}) else None
        )

    @property
    def is_loss(self) -> bool:
        """A run of ours that was stopped loses to any peer that finished."""
        if self.peer.failure:
            return False
        return bool(self.ours.failure) or self.peer.seconds < self.ours.seconds

    @property
    def is_stall(self) -> bool:
        allowed = max(self.quick, self.factor * self.peer.seconds)
        return self.is_loss and (bool(self.ours.failure) or self.ours.seconds > allowed)


@dataclass
class Results:
    """A whole run. An input on which we failed, or answers differ, has a fault and no outcome."""

    hardware: str
    outcomes: dict[Case, Outcome] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def having(self, family: str | None = None, kind: str | None = None) -> list[Outcome]:
        """Return the outcomes of a family or of a kind, or all of them."""
        return [
            outcome
            for case, outcome in self.outcomes.items()
            if family in (None, case.family) and kind in (None, case.kind)
        ]

    def stalls(self) -> list[str]:
        """Return a line for each stall."""
        return [
            f"stall on {' '.join(map(str, case))}: {outcome.ours} s against {outcome.peer} s"
            for case, outcome in self.outcomes.items()
            if outcome.is_stall
        ]

    def save(self, path: Path) -> None:
        """Write the timings as JSON, without their answers."""

        def plain(timing: Timing) -> dict[str, object]:
            return {"seconds": timing.seconds, "failure": timing.failure, "way": timing.way}

        rows = [
            {"case": case, "ours": plain(ours), "peer": plain(peer), "stall": bounds}
            for case, (ours, peer, *bounds) in self.outcomes.items()
        ]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(vars(self) | {"outcomes": rows}))

    @classmethod
    def load(cls, path: Path) -> "Results":
        """Read what :meth:`save` wrote."""
        data = json.loads(path.read_text())
        outcomes = {
            Case(*row["case"]): Outcome(Timing(**row["ours"]), Timing(**row["peer"]), *row["stall"])
            for row in data["outcomes"]
        }
        return cls(**data | {"outcomes": outcomes})


def family_figures(outcomes: list[Outcome]) -> list[object]:
    """Return the cells that follow the name in ``FAMILY_COLUMNS``."""
    ratios = [outcome.ratio for outcome in outcomes if outcome.is_checked]
    return [
        len(outcomes),
        len(ratios),
        sum(bool(outcome.ours.failure and outcome.peer.failure) for outcome in outcomes),
        figure(geometric_mean(ratios)) if ratios else "-",
        sum(outcome.is_stall for outcome in outcomes),
    ]


def job_figures(outcomes: list[Outcome]) -> dict[str, object]:
    """Return the cells of a job, by their columns."""
    rated = [outcome for outcome in outcomes if outcome.ratio is not None]
    losses = [outcome.ours for outcome in outcomes if outcome.is_loss]
    worst = "-"
    if least := min(rated, key=lambda outcome: outcome.ratio, default=None):
        bound = "< " if least.ours.failure else "> " if least.peer.failure else ""
        worst = bound + figure(least.ratio)
    return {
        "inputs": len(outcomes),
        "median ratio": figure(median(outcome.ratio for outcome in rated)) if rated else "-",
        "a peer is quicker": f"{len(losses)} ({len(losses) / len(outcomes):.0%})" if losses else 0,
        "worst ratio": worst,
        "our longest loss (s)": max(losses, key=lambda ours: ours.seconds, default="-"),
        "we were stopped": sum(outcome.ours.failure == "time" for outcome in outcomes),
        "peers were stopped": sum(outcome.peer.failure == "time" for outcome in outcomes),
        "peers failed": sum(outcome.peer.failure not in (None, "time") for outcome in outcomes),
    }


def print_jobs(jobs: Mapping[str, list[Outcome]]) -> None:
    """Print a row for each job, and again without the inputs on which fixed costs decide."""
    rows = {**jobs, "all": [outcome for outcomes in jobs.values() for outcome in outcomes]}
    for title, least in (
        ("All inputs", 0),
        (f"Inputs on which we or the best peer need {QUICK} s or more", QUICK),
    ):
        print_header(title, ["job", *job_figures([])])
        for job, outcomes in rows.items():
            chosen = [o for o in outcomes if max(o.ours.seconds, o.peer.seconds) >= least]
            print_row([job, *job_figures(chosen).values()])
    print(
        "\nIn these ratios a stopped run counts its limit. There is no ratio where both sides were "
        "stopped, or the peers failed."
    )
