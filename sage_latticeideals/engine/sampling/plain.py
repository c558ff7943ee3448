"""The steps of the Metropolis chain in plain Python, for integers of any size."""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from math import exp, lgamma, log, tau
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

#: From here on, Stirling's series to its term `1 / 12n` is as good as double precision.
_STIRLING = 1 << 12

_Terms = list[tuple[int, int]]


class Move(NamedTuple):
    """Lists of (variable, change) pairs, and what the move adds to the logarithm of the measure."""

    counted: _Terms
    constrained: _Terms
    terms: _Terms
    tilt: Decimal


class Relaxation(NamedTuple):
    """
    The rules outside the fiber. Each unit below zero takes the variable's penalty from the
    logarithm of the weight. An excursion is given up after ``patience`` proposals on average.
    """

    penalties: NDArray[np.float64]
    patience: int


@lru_cache(maxsize=1 << 10)
def _log_factorial(n: int, digits: int) -> Decimal:
    """Return `\\log n!` to eleven places after the point, however many it has before."""
    if n < _STIRLING:
        return Decimal(lgamma(n + 1))
    x = Decimal(n)
    return (x + Decimal("0.5")) * x.ln() - x + Decimal(log(tau) / 2) + 1 / (12 * x)


def log_ratio(changes: _Terms, times: int = 0, tilt: Decimal = Decimal(0)) -> float:
    """
    Return ``times * tilt`` plus the sum of `\\log(x! / y!)` over pairs `(x, y)`. Huge terms may
    nearly cancel.
    """
    largest = max(map(max, changes), default=0)
    if largest < _STIRLING:
        return sum(lgamma(x + 1) - lgamma(y + 1) for x, y in changes) + float(times * tilt)
    digits = largest.bit_length() // 3 + 25
    with localcontext(Context(prec=digits)):
        terms = (_log_factorial(x, digits) - _log_factorial(y, digits) for x, y in changes)
        return float(sum(terms) + times * tilt)


def _propose(moves: Sequence[Move], doublings: int, rng: Random) -> tuple[Move, int]:
    move = rng.choice(moves)
    times = 1 + rng.getrandbits(rng.randrange(doublings + 1)) if doublings else 1
    return move, -times if rng.getrandbits(1) else times


def _accepts(gain: float, rng: Random) -> bool:
    # A gain of 0 may be rounded either way, so its sign must not decide whether a number is drawn:
    # the rest of the walk would differ between machines.
    return rng.random() < exp(min(gain, 0))


def _add(point: list[int], move: Move, times: int) -> None:
    for variable, change in move.terms:
        point[variable] += times * change


def walk(
    point: list[int], moves: Sequence[Move], doublings: int, is_weighted: bool, rng: Random
) -> Iterator[tuple[bool, int]]:
    """
    Move the point in place. Yield after each step whether it is another point now, and how many
    proposals were made outside the fiber, which is none.
    """
    while True:
        move, times = _propose(moves, doublings, rng)
        is_accepted = all(point[i] + times * change >= 0 for i, change in move.constrained)
        if is_accepted and is_weighted:
            changes = [(point[i], point[i] + times * change) for i, change in move.counted]
            is_accepted = _accepts(log_ratio(changes, times, move.tilt), rng)
        if is_accepted:
            _add(point, move, times)
        yield is_accepted, 0


def relaxed_walk(
    point: list[int], moves: Sequence[Move], doublings: int, relaxation: Relaxation, rng: Random
) -> Iterator[tuple[bool, int]]:
    """Do as :func:`walk` does, but let each step be an excursion through negative entries."""
    penalties = relaxation.penalties.tolist()
    while True:
        home, debt, outside = point.copy(), 0, 0
        while True:
            move, times = _propose(moves, doublings, rng)
            changes = {i: (point[i], point[i] + times * change) for i, change in move.counted}
            owed = {i: min(y, 0) - min(x, 0) for i, (x, y) in changes.items()}
            gain = log_ratio(
                [(max(x, 0), max(y, 0)) for x, y in changes.values()], times, move.tilt
            )
            if _accepts(gain + sum(penalties[i] * owed[i] for i in owed), rng):
                _add(point, move, times)
                debt += sum(owed.values())
            if not debt:
                break
            outside += 1
            if not rng.randrange(relaxation.patience):
                point[:] = home
                break
        yield point != home, outside
