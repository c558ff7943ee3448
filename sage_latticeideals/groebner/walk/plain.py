"""
Division and Buchberger's algorithm in plain Python, for what Singular cannot hold.

Sage's generic rings are no help here: they pass both jobs on to Singular, weights and all.
"""

import heapq
from collections.abc import Iterable, Sequence
from itertools import count
from operator import add, le, mul, sub
from typing import Any

from ...engine.arrays import Rows

Monomial = tuple[int, ...]

#: Coefficients by monomial.
Terms = dict[Monomial, Any]


def _divides(a: Monomial, b: Monomial) -> bool:
    return all(map(le, a, b))


class PlainBasis:
    """Monic polynomials by their leads, under the term order of a matrix."""

    def __init__(self, order: Rows, polynomials: Iterable[Terms] = ()):
        self._order = order.tolist()
        self._tails: dict[Monomial, Terms] = {}
        for f in polynomials:
            self._add(f)

    def _depth(self, monomial: Monomial) -> list[int]:
        """Return a key that sorts the greatest monomial first."""
        return [-sum(map(mul, row, monomial)) for row in self._order]

    def _add(self, f: Terms) -> Monomial:
        lead = min(f, key=self._depth)
        self._tails[lead] = {term: value / f[lead] for term, value in f.items() if term != lead}
        return lead

    def _multiple_of_tail(self, lead: Monomial, multiple: Monomial) -> Terms:
        shift = tuple(map(sub, multiple, lead))
        return {tuple(map(add, term, shift)): value for term, value in self._tails[lead].items()}

    def remainder(self, f: Terms) -> Terms:
        """Return the remainder of a polynomial on division by this basis."""
        rest, result = dict(f), {}
        queue = sorted((self._depth(term), term) for term in rest)
        while queue:
            _, top = heapq.heappop(queue)
            if not (factor := rest.pop(top)):
                continue
            lead = next((lead for lead in self._tails if _divides(lead, top)), None)
            if lead is None:
                result[top] = factor
                continue
            for term, value in self._multiple_of_tail(lead, top).items():
                if term not in rest:
                    heapq.heappush(queue, (self._depth(term), term))
                rest[term] = rest.get(term, 0) - factor * value
        return result

    def completed(self, generators: Sequence[Terms], one: Any) -> list[Terms]:
        """Add the generators, and return the reduced Gröbner basis. ``one`` is the field's."""
        agenda: list[tuple[list[int], int, Monomial, Monomial, Monomial]] = []
        arrivals = count()

        def insert(f: Terms) -> None:
            if not (f := self.remainder(f)):
                return
            others = list(self._tails)
            lead = self._add(f)
            lcms = {tuple(map(max, lead, other)): other for other in others}
            for lcm, other in lcms.items():
                is_coprime = lcm == tuple(map(add, lead, other))
                if not is_coprime and not any(m != lcm and _divides(m, lcm) for m in lcms):
                    height = [-entry for entry in self._depth(lcm)]
                    heapq.heappush(agenda, (height, next(arrivals), lcm, lead, other))

        for f in generators:
            insert(f)
        while agenda:
            _, _, lcm, a, b = heapq.heappop(agenda)
            pair = self._multiple_of_tail(a, lcm)
            for term, value in self._multiple_of_tail(b, lcm).items():
                pair[term] = pair.get(term, 0) - value
            insert(pair)
        return [
            {lead: one} | self.remainder(tail)
            for lead, tail in self._tails.items()
            if not any(other != lead and _divides(other, lead) for other in self._tails)
        ]
