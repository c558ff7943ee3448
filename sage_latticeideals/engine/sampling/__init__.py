r"""
The Metropolis chain on a fiber.

This is the walk of Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional
distributions*, with longer strides. A step picks a move `u`, a sign, an exponent `j` from 0 to
``doublings`` and a multiple `k` from 1 to `2^j`, each uniformly. It goes from `x` to
`y = x \pm k u` with probability `\min(1, \pi(y) / \pi(x))`, and else stays.

The proposal is symmetric, so `\pi` is stationary. Single moves are proposed, so the chain is
irreducible if they connect the fiber. It is aperiodic because it can stay: repeating one move, in
one of its two directions, leads to a point where that move is refused.

Points, moves and the test for a negative entry are exact, and so is the whole uniform chain. The
hypergeometric chain accepts a step by comparing a random number with `\pi(y) / \pi(x)` in floating
point. Rounding can thus shift the probability of a step slightly, but never leads out of the fiber.
The kernel and its twin draw different random numbers, so they agree in distribution only.
"""

import random
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from math import isqrt

import numpy as np

from .. import _core
from ..arrays import LARGEST, Rows, integer_array, magnitude, take_columns
from ..run import Run
from ..widening import Kernel, exactly
from . import plain

#: Up to this entry, double precision gives hypergeometric ratios to seven digits or more.
_LARGEST_COUNT = 1 << 40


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
        kernel = Kernel(
            lambda _, largest: self._in_kernel(samples, thin, largest, report),
            max(magnitude(self.point), self._longest_stride),
            ceiling=_LARGEST_COUNT if self._hypergeometric else LARGEST,
        )
        # To start again after an overflow would bias the walk, so the twin takes the steps left.
        done = exactly(kernel, lambda: 0)
        if done < steps:
            samples = samples.astype(object)
            self._in_python(samples, thin, done, report)
            samples = integer_array(samples)
        self.steps += steps
        return samples

    def _in_kernel(
        self, samples: Rows, thin: int, largest: int, report: Callable[[int], None]
    ) -> int:
        """Walk until an entry outgrows ``largest``, and return the number of steps."""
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
    def _moves(self) -> list[plain.Move]:
        terms = [(variable, change) for variable, change in self._terms.tolist()]
        parts = [terms[first:last] for first, last in pairwise(self._bounds.tolist())]
        return [(own, own + free) for own, free in zip(parts[::2], parts[1::2], strict=True)]

    def _in_python(
        self, samples: Rows, thin: int, done: int, report: Callable[[int], None]
    ) -> None:
        """Take the steps after the first ``done``, with integers of any size."""
        point = self.point.tolist()
        steps = plain.walk(point, self._moves, self._doublings, self._hypergeometric, self._random)
        for step, is_accepted in zip(range(done + 1, len(samples) * thin + 1), steps, strict=False):
            self.accepted += is_accepted
            if step % thin == 0:
                samples[step // thin - 1] = point
            if step % 1024 == 0:
                report(step)
        self.point = integer_array(point)
