"""
Generators of very different lengths, as the kernel of `(a, a + 1, a + 2, a + 3)` has.

The completion would reduce a long one in steps the size of the short ones. Normal forms are taken
digit by digit instead, so it pays to complete the short generators first.

Critical pairs with short vectors can also move a long one in a straight line, a small step at a
time, until an entry or its cost changes sign. The end of such a drift is found by one division.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..engine import reference
from ..engine.arrays import Rows, combination, integer_array, magnitude, narrowed, stack
from ..engine.completion import complete
from ..engine.problem import Problem
from ..engine.run import Run
from ..engine.scaled_forms import WIDE_GAP, ScaledReducer, split_by_length
from ..lattice.lattice import Lattice
from ..lattice.linear import spanned
from .minimal import recession_moves
from .saturation import saturation
from .steps import note_step

#: A generator is long if it has this many bits more than the next shorter one.
_GAP = 10

#: A completion that finds more new vectors than this is left to the kernel, which is faster.
_MOST_NEW_VECTORS = 150

#: Most reductions end soon, and digits are dear. They are tried once in this many steps.
_PLAIN_STEPS = 64

#: A step is small beside an entry that is this many times as large.
_DRIFT = 16


class _TooManyVectors(Exception):
    pass


class _CompletionByDigits(reference.Completion):
    """A completion in which Gröbner bases of the ``shorter`` generators reduce in one step."""

    def __init__(self, problem: Problem, run: Run, shorter: Sequence[Rows]):
        super().__init__(problem, run, None)
        self._shorter = [
            (magnitude(basis) << _GAP, ScaledReducer(basis, problem.active)) for basis in shorter
        ]
        self._steps = 0
        self._allowance = len(problem.generators) + _MOST_NEW_VECTORS
        self._recent: list[reference.Vector] = []

    def add(self, u: reference.Vector) -> None:
        self._allowance -= 1
        if self._allowance < 0:
            raise _TooManyVectors
        super().add(u)
        # Any lattice vector may join the generators, so a wrong guess costs only time.
        if far := next(filter(None, (self._end_of_drift(v, u) for v in self._recent)), None):
            self.schedule(self.lead(far), far, None)
            self._recent.clear()
        self._recent.insert(0, u)

    def leap(self, u: reference.Vector, replaced: reference.Vector) -> None:
        """Leave this to :meth:`add`: a leap past a change in the cost's sign starts a new drift."""

    def _end_of_drift(self, v: reference.Vector, u: reference.Vector) -> reference.Vector | None:
        """Repeat a small step from ``v`` to ``u`` that lowers the lead, while no sign changes."""
        steps = [(u[i], u[i] - v[i]) for i in self.problem.active if u[i] != v[i]]
        if any(abs(entry) < _DRIFT * abs(step) or min(entry, step) > 0 for entry, step in steps):
            return None
        steps.append((self._cost(u), self._cost(u) - self._cost(v)))
        times = min((-entry // step for entry, step in steps if entry * step < 0), default=0)
        far = tuple(b + times * (b - a) for a, b in zip(v, u, strict=True))
        return self.oriented(far) if times else None

    def _cost(self, u: reference.Vector) -> int:
        return sum(coefficient * u[i] for i, coefficient in self.problem.order[0])

    def reduced_once(self, u: reference.Vector) -> reference.Vector | None:
        self._steps += 1
        for threshold, reducer in () if self._steps % _PLAIN_STEPS else self._shorter:
            if max(self.lead(u)) > threshold:
                head = [max(entry, 0) for entry in u]
                (form,) = reducer.normal_forms(integer_array([head])).tolist()
                if form != head:
                    return tuple(min(a, 0) + b for a, b in zip(u, form, strict=True))
        return super().reduced_once(u)


def complete_by_scales(run: Run, action: str, variables: Sequence[int], problem: Problem) -> Rows:
    """Run a completion as a step, with digits for the long critical pairs too where that pays."""
    run.begin(action)
    problem, shorter = _by_scales(problem, run)
    moves = _completed(problem, shorter, run)
    note_step(run, action, variables, moves, problem)
    return moves


def _by_scales(problem: Problem, run: Run) -> tuple[Problem, list[Rows]]:
    """Return the problem with its long generators reduced, and the basis up to each gap."""
    scales = [] if problem.bounded else split_by_length(problem.generators, _GAP)
    if len(scales) < 2:
        return problem, []
    moves, shorter = scales[0], list[Rows]()
    for long in scales[1:]:
        basis = _completed(
            replace(problem, generators=_saturated(moves, problem, run)), shorter, run
        )
        shorter.append(basis)
        reducer = ScaledReducer(basis, problem.active)
        heads, tails = (reducer.normal_forms(np.maximum(side, 0)) for side in (long, -long))
        moves = stack([basis, combination((1, heads), (-1, tails))])
    return replace(problem, generators=moves), shorter


def _completed(problem: Problem, shorter: Sequence[Rows], run: Run) -> Rows:
    rows = problem.generators
    if any(magnitude(rows) >> WIDE_GAP > magnitude(basis) for basis in shorter):
        with suppress(_TooManyVectors):
            moves = _CompletionByDigits(problem, run, shorter).complete()
            return narrowed(integer_array(list(moves), rows.shape[1]))
    return complete(problem, run)


def _saturated(moves: Rows, problem: Problem, run: Run) -> Rows:
    """Return the moves, and others that connect every fiber of the lattice that they span."""
    lattice = Lattice(spanned(moves), set(range(moves.shape[1])) - set(problem.active))
    rays = [recession_moves(lattice)] if lattice.unbounded else []
    return stack([moves, saturation(lattice, Run(run.threads)), *rays])
