"""The steps of the Metropolis chain in plain Python, for integers of any size."""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from math import exp, lgamma, log, tau
from random import Random

#: From here on, Stirling's series to its term `1 / 12n` is as good as double precision.
_STIRLING = 1 << 12

_Terms = list[tuple[int, int]]

#: The (variable, change) pairs of the constrained variables, and those of all variables.
Move = tuple[_Terms, _Terms]


@lru_cache(maxsize=1 << 10)
def _log_factorial(n: int, digits: int) -> Decimal:
    """Return `\\log n!` to eleven places after the point, however many it has before."""
    if n < _STIRLING:
        return Decimal(lgamma(n + 1))
    x = Decimal(n)
    return (x + Decimal("0.5")) * x.ln() - x + Decimal(log(tau) / 2) + 1 / (12 * x)


def _precise_gain(changes: _Terms) -> float:
    """Return the sum of `\\log(x! / y!)` over pairs `(x, y)`, whose huge terms nearly cancel."""
    digits = max(map(max, changes)).bit_length() // 3 + 25
    with localcontext(Context(prec=digits)):
        return float(sum(_log_factorial(x, digits) - _log_factorial(y, digits) for x, y in changes))


def walk(
    point: list[int], moves: Sequence[Move], doublings: int, hypergeometric: bool, rng: Random
) -> Iterator[bool]:
    """Move the point in place, and yield after each proposal whether it was accepted."""
    while True:
        constrained, terms = rng.choice(moves)
        times = 1 + rng.getrandbits(rng.randrange(doublings + 1)) if doublings else 1
        if rng.getrandbits(1):
            times = -times
        is_accepted, gain, large = False, 0.0, []
        for variable, change in constrained:
            before = point[variable]
            after = before + times * change
            if after < 0:
                break
            if hypergeometric:
                if before < _STIRLING and after < _STIRLING:
                    gain += lgamma(before + 1) - lgamma(after + 1)
                else:
                    large.append((before, after))
        else:
            if large:
                gain += _precise_gain(large)
            # A gain of 0 may be rounded either way, so its sign must not decide whether a number
            # is drawn: the rest of the walk would differ between machines.
            is_accepted = not hypergeometric or rng.random() < exp(min(gain, 0))
        if is_accepted:
            for variable, change in terms:
                point[variable] += times * change
        yield is_accepted
