r"""
The Metropolis chain on a fiber, compiled and in plain Python.

This is the walk of Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional
distributions*, with longer strides. A step picks a move `u`, a sign, an exponent `j` from 0 to
``doublings`` and a multiple `k` from 1 to `2^j`, each uniformly. It goes from `x` to
`y = x \pm k u` with probability `\min(1, \pi(y) / \pi(x))`, and else stays.

The proposal is symmetric, so `\pi` is stationary. Single moves are proposed, so the chain is
irreducible if they connect the fiber. It is aperiodic because it can stay: repeating one move, in
one of its two directions, leads to a point where that move is refused.
"""

import random
from collections.abc import Callable, Sequence
from decimal import Context, Decimal, localcontext
from functools import cached_property, lru_cache
from itertools import pairwise
from math import exp, isqrt, lgamma, log, tau

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, Rows, integer_array, magnitude, take_columns
from ..run import Run

#: Up to this entry, double precision gives hypergeometric ratios to seven digits or more.
_LARGEST_COUNT = 1 << 40

#: From here on, Stirling's series to its term `1 / 12n` is as good as double precision.
_STIRLING = 1 << 12

_Terms = list[tuple[int, int]]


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


class Chain:
    """
    A walk in progress. Only the ``constrained`` variables must stay nonnegative.

    The weight of a point is 1 or, if ``hypergeometric``, the product of `1 / x_i!` over those
    variables. ``steps`` counts the proposals so far, and ``accepted`` those that were taken.
    """

    def __init__(
        self, moves: Rows, start: Rows, constrained: Sequence[int], hypergeometric: bool, seed: int
    ):
        self.point = integer_array(start)
        self.steps = self.accepted = 0
        self._hypergeometric = hypergeometric
        self._random = random.Random(seed)

        # Strides reach the scale on which entries vary: their size, or its root for counts.
        mean = sum(self.point[list(constrained)].tolist()) // max(len(constrained), 1)
        self._doublings = max((isqrt(mean) if hypergeometric else mean).bit_length() - 1, 0)
        self._longest_stride = magnitude(moves) << self._doublings

        columns = [*constrained, *sorted(set(range(len(start))) - set(constrained))]
        table = take_columns(moves, columns)
        rows, places = np.nonzero(table)
        self._terms = np.column_stack(
            [np.array(columns, dtype=np.int64)[places], table[rows, places]]
        )
        parts = 2 * rows + (places >= len(constrained))
        self._bounds = np.searchsorted(parts, np.arange(2 * len(moves) + 1)).astype(np.int64)

    def sample(self, count: int, thin: int, run: Run) -> Rows:
        """Return ``count`` points, each ``thin`` steps after the one before."""
        steps = count * thin
        if steps > LARGEST:
            raise ValueError(f"a walk of {steps} steps would never end")
        if not steps or not len(self._terms):
            return np.tile(self.point, (count, 1))

        def report(done: int) -> None:
            run.show(f"step {done} of {steps}", done / steps)

        samples = np.empty((count, len(self.point)), dtype=np.int64)
        done = self._compiled(samples, thin, report)
        if done < steps:
            samples = samples.astype(object)
            self._plain(samples, thin, done, report)
            samples = integer_array(samples)
        self.steps += steps
        return samples

    def _compiled(self, samples: Rows, thin: int, report: Callable[[int], None]) -> int:
        """Walk for as long as the entries suit the kernel, and return the number of steps."""
        largest = _LARGEST_COUNT if self._hypergeometric else LARGEST
        if (
            settings.current().reference
            or max(magnitude(self.point), self._longest_stride) > largest
        ):
            return 0
        seed = np.array([self._random.getrandbits(64) | 1 for _ in range(4)], dtype=np.uint64)
        done, accepted = _core.metropolis(
            self._bounds,
            self._terms.astype(np.int64, order="C", copy=False),
            self._doublings,
            largest,
            self._hypergeometric,
            self.point,
            samples,
            thin,
            seed,
            lambda _degree, done, _pending: report(done),
        )
        self.point = integer_array(self.point)
        self.accepted += accepted
        return int(done)

    @cached_property
    def _moves(self) -> list[tuple[_Terms, _Terms]]:
        """The constrained terms of each move, and all its terms."""
        terms = [(variable, change) for variable, change in self._terms.tolist()]
        parts = [terms[first:last] for first, last in pairwise(self._bounds.tolist())]
        return [(own, own + free) for own, free in zip(parts[::2], parts[1::2], strict=True)]

    def _plain(self, samples: Rows, thin: int, done: int, report: Callable[[int], None]) -> None:
        """Take the steps after the first ``done``, with integers of any size."""
        point, moves, rng = self.point.tolist(), self._moves, self._random
        for step in range(done + 1, len(samples) * thin + 1):
            constrained, terms = rng.choice(moves)
            times = (
                1 + rng.getrandbits(rng.randrange(self._doublings + 1)) if self._doublings else 1
            )
            if rng.getrandbits(1):
                times = -times
            gain, large = 0.0, []
            for variable, change in constrained:
                before = point[variable]
                after = before + times * change
                if after < 0:
                    break
                if self._hypergeometric:
                    if before < _STIRLING and after < _STIRLING:
                        gain += lgamma(before + 1) - lgamma(after + 1)
                    else:
                        large.append((before, after))
            else:
                if large:
                    gain += _precise_gain(large)
                # A gain of 0 may be rounded either way, so its sign must not decide whether a
                # number is drawn: the rest of the walk would differ between machines.
                if not self._hypergeometric or rng.random() < exp(min(gain, 0)):
                    for variable, change in terms:
                        point[variable] += times * change
                    self.accepted += 1
            if step % thin == 0:
                samples[step // thin - 1] = point
            if step % 1024 == 0:
                report(step)
        self.point = integer_array(point)
