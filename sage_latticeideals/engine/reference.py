"""
The completion procedure in plain Python, for integers of any size.

This is Algorithm 2 of Hemmecke and Malkin, *Computing generating sets of lattice ideals*, with the
three criteria of their Section 5. It takes over where entries outgrow 64 bits, is the oracle for
the compiled engine, and tells the story of each pair for classroom traces.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from operator import le

from .arrays import Rows, integer_array
from .problem import Goal, Problem
from .run import Run

Vector = tuple[int, ...]

#: As ``kShortestLeap`` in ``cpp/completion.hpp``.
SHORTEST_LEAP = 64

#: Told of each pair: its two vectors, its fate, and the new element if it gave one.
Observer = Callable[[Vector, Vector, str, Vector | None], None]


def _negative(u: Vector) -> Vector:
    return tuple(-a for a in u)


def _minus(u: Vector, v: Vector, times: int = 1) -> Vector:
    return tuple(a - times * b for a, b in zip(u, v, strict=True))


def _divides(a: Vector, b: Vector) -> bool:
    return all(map(le, a, b))


class Completion:
    """The state of one completion: the basis so far, and the pairs and generators that wait."""

    def __init__(self, problem: Problem, run: Run, observe: Observer | None):
        self.problem = problem
        self.run = run
        self.observe = observe or (lambda *_: None)
        self.basis: dict[Vector, Vector] = {}  # each element by its lead
        # Entries are (degree, is late, arrival, u, v). Generators are late, so those that still
        # leave a remainder are minimal.
        self.agenda: list[tuple[int, bool, int, Vector, Vector | None]] = []
        self.arrivals = count()

    def lead(self, u: Vector) -> Vector:
        return tuple(max(u[i], 0) for i in self.problem.active)

    def degree(self, monomial: Vector, weights: Sequence[int]) -> int:
        return sum(weights[i] * a for i, a in zip(self.problem.active, monomial, strict=True))

    def oriented(self, u: Vector) -> Vector | None:
        for form in self.problem.order:
            if value := sum(coefficient * u[i] for i, coefficient in form):
                return u if value > 0 else _negative(u)
        return None

    def reduced_once(self, u: Vector) -> Vector | None:
        """Return ``u`` with its positive part reduced by one element, if any divides it."""
        monomial = self.lead(u)
        for lead, v in self.basis.items():
            if _divides(lead, monomial):
                return _minus(u, v, min(a // b for a, b in zip(monomial, lead, strict=True) if b))
        return None

    def normal_form(self, point: Vector) -> Vector:
        while (reduced := self.reduced_once(point)) is not None:
            point = reduced
        return point

    def with_reduced_tail(self, u: Vector) -> Vector:
        return _negative(self.normal_form(_negative(u)))

    def remainder(self, u: Vector) -> Vector | None:
        while (oriented := self.oriented(u)) is not None:
            if (reduced := self.reduced_once(oriented)) is None:
                return self.with_reduced_tail(oriented)
            u = reduced
        return None

    def criterion(self, u: Vector, v: Vector) -> str | None:
        if not any(u[i] > 0 and v[i] > 0 for i in self.problem.active):
            return "criterion 1"
        if any(u[i] < 0 and v[i] < 0 for i in self.problem.bounded):
            return "criterion 2"
        return None

    def schedule(self, monomial: Vector, u: Vector, v: Vector | None) -> bool:
        if any(self.degree(monomial, weights) > bound for weights, bound in self.problem.limits):
            return False
        degree = self.degree(monomial, self.problem.weights)
        heapq.heappush(self.agenda, (degree, v is None, next(self.arrivals), u, v))
        return True

    def add(self, u: Vector) -> None:
        lead = self.lead(u)
        pairs = [
            (tuple(map(max, lead, other)), self.criterion(u, v), v)
            for other, v in self.basis.items()
        ]
        # Criterion 3 keeps one pair for each minimal lcm, and prefers one that needs no work.
        pairs.sort(key=lambda pair: (sum(pair[0]), pair[1] is None))
        minimal: list[Vector] = []
        for lcm, fate, v in pairs:
            if any(_divides(other, lcm) for other in minimal):
                self.observe(u, v, fate or "criterion 3", None)
                continue
            minimal.append(lcm)
            if fate or not self.schedule(lcm, u, v):
                self.observe(u, v, fate or "truncated", None)
        for other in [other for other in self.basis if _divides(lead, other)]:
            self.leap(u, self.basis.pop(other))
        self.basis[lead] = u

    def leap(self, u: Vector, replaced: Vector) -> None:
        """
        Go on in the direction from an element to the one that replaces it, while the lead lasts.

        The pairs might take every single step of that way. An extra lattice vector does no harm.
        """
        step = _minus(replaced, u)
        room = [(u[i] - 1) // step[i] for i in self.problem.active if u[i] > 0 and step[i] > 0]
        length = min(room, default=0)
        if length >= SHORTEST_LEAP and (far := self.oriented(_minus(u, step, length))):
            self.schedule(self.lead(far), far, None)

    def admits(self, u: Vector) -> bool:
        return self.problem.admits is None or bool(self.problem.admits(integer_array([u]))[0])

    def loses_lifted_variable(self, u: Vector, v: Vector) -> bool:
        """Whether both ends of the pair's reduction are multiples of the lifted variable."""
        if self.problem.lifted is None:
            return False
        top = [0] * len(u)
        for i in self.problem.active:
            top[i] = max(u[i], v[i], 0)
        ends = (self.normal_form(_minus(tuple(top), w)) for w in (u, v))
        return all(end[self.problem.lifted] > 0 for end in ends)

    def complete(self) -> Iterable[Vector]:
        for row in self.problem.generators.tolist():
            if generator := self.oriented(tuple(row)):
                self.schedule(self.lead(generator), generator, None)
        necessary = []
        while self.agenda:
            degree, is_late, _, u, v = heapq.heappop(self.agenda)
            self.run.report(float(min(degree, 10**300)), len(self.basis), len(self.agenda))
            if v is not None and not is_late and self.loses_lifted_variable(u, v):
                heapq.heappush(self.agenda, (degree, True, next(self.arrivals), u, v))
                continue
            new = self.remainder(u if v is None else _minus(u, v))
            fate = "reduces to zero" if new is None else "new" if self.admits(new) else "truncated"
            if v is not None:
                self.observe(u, v, fate, new)
            if new is not None and fate == "new":
                self.add(new)
                if is_late:
                    necessary.append(new)
        if self.problem.goal is Goal.MARKOV:
            return necessary
        if self.problem.goal is Goal.REDUCED:
            return map(self.with_reduced_tail, self.basis.values())
        return self.basis.values()


def complete(problem: Problem, run: Run, observe: Observer | None = None) -> Rows:
    """Solve a problem."""
    result = Completion(problem, run, observe).complete()
    return integer_array(list(result), problem.generators.shape[1])


def normal_forms(basis: Rows, active: Sequence[int], points: Rows) -> Rows:
    """Reduce each point until no lead of the basis divides it (Algorithm 1 of the paper)."""
    state = Completion(Problem(basis, (), active, ()), Run(), None)
    state.basis = {state.lead(u): u for u in map(tuple, basis.tolist())}
    forms = [state.normal_form(tuple(point)) for point in points.tolist()]
    return integer_array(forms, points.shape[1])
