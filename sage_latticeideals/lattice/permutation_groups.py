"""
Permutation groups, as far as symmetry needs them. Sage's own would need GAP.

A permutation is the array of the images of `0, ..., n - 1`, so ``g[h]`` applies ``h`` first.
"""

from collections.abc import Iterable

import numpy as np

from ..engine.arrays import Rows


def joined(orbits: Rows, generator: Rows) -> Rows:
    """Given a label for the orbit of each point, return such labels with one more generator."""
    orbits = orbits.copy()
    for point in np.flatnonzero(orbits != orbits[generator]):
        orbits[orbits == orbits[generator[point]]] = orbits[point]
    return orbits


def stabilizer_chain(generators: Iterable[Rows], size: int) -> list[dict[int, Rows]]:
    """
    Return for each point `k` the transversal of the subgroup that fixes all points before `k`: for
    each point in the orbit of `k`, an element that takes `k` there. The order of the group is the
    product of their lengths.

    This is the method of Schreier and Sims, as in Knuth, *Efficient representation of perm groups*.
    """
    identity = np.arange(size)
    chain = [{point: identity} for point in range(size)]
    inverses = [{point: identity} for point in range(size)]
    kept: list[list[Rows]] = [[] for _ in range(size)]

    def is_known(g: Rows) -> bool:
        while len(moved := np.flatnonzero(g != identity)):
            if (inverse := inverses[moved[0]].get(g[moved[0]])) is None:
                return False
            g = inverse[g]
        return True

    # Each entry has a level, an element of its subgroup, and whether that may be a new generator.
    stack = [(0, np.asarray(g, dtype=np.int64), True) for g in generators]
    while stack:
        level, g, may_generate = stack.pop()
        if may_generate:
            if not is_known(g):
                kept[level].append(g)
                stack += [(level, g[h], False) for h in chain[level].values()]
        elif (image := int(g[level])) in chain[level]:
            stack.append((level + 1, inverses[level][image][g], True))
        else:
            chain[level][image], inverses[level][image] = g, np.argsort(g)
            stack += [(level, h[g], False) for h in kept[level]]
    return chain
