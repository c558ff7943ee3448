"""
Algorithms 1 and 2 of Hemmecke and Malkin, *Computing generating sets of lattice ideals*.

There are no criteria and no shortcuts, and nothing is imported from the package. A term order is a
matrix: the greater of two points has the lexicographically greater product with it.
"""

from collections import deque
from itertools import combinations


def difference(x, y):
    return tuple(a - b for a, b in zip(x, y, strict=True))


def lead(u):
    return tuple(max(a, 0) for a in u)


def tail(u):
    return difference(lead(u), u)


def oriented(u, order):
    values = [sum(a * b for a, b in zip(row, u, strict=True)) for row in order]
    return tuple(u) if values > [0] * len(order) else tuple(-a for a in u)


def normal_form(x, G):
    """Algorithm 1."""
    while u := next((u for u in G if all(a >= b for a, b in zip(x, u, strict=True))), None):
        x = difference(x, u)
    return x


def completion(S, order):
    """Algorithm 2."""
    G = [oriented(u, order) for u in S if any(u)]
    pairs = deque(combinations(G, 2))
    while pairs:
        u, v = pairs.popleft()
        z = tuple(map(max, lead(u), lead(v)))
        r = difference(normal_form(difference(z, u), G), normal_form(difference(z, v), G))
        if any(r):
            r = oriented(r, order)
            pairs.extend((r, s) for s in G)
            G.append(r)
    return G


def reduced(G):
    """Return the reduced basis of a Gröbner basis: each minimal lead, less its normal form."""
    leads = set(map(lead, G))
    minimal = [x for x in leads if normal_form(x, leads - {x}) == x]
    return {difference(x, normal_form(x, G)) for x in minimal}
