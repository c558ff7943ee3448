"""Orbits of vectors, up to sign, under permutations of the variables."""

from collections.abc import Hashable

import numpy as np

from ..engine.arrays import Rows, with_first_entry_positive


def _keys(rows: Rows) -> list[Hashable]:
    rows = np.ascontiguousarray(with_first_entry_positive(rows))
    if rows.dtype == object:
        return list(map(tuple, rows.tolist()))
    return list(rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist())


def orbits(rows: Rows, permutations: list[Rows]) -> list[tuple[int, int]]:
    """
    Return the first row of each orbit and the number of rows in it.

    The rows need not be invariant: the search passes through images that are not among them.
    """
    unseen = {key: position for position, key in enumerate(_keys(rows))} if len(rows) else {}
    result = []
    for start, position in list(unseen.items()):
        if start not in unseen:
            continue
        orbit = {start}
        frontier = rows[[position]]
        while len(frontier) and permutations:
            images = np.vstack([frontier[:, permutation] for permutation in permutations])
            new = {key: i for i, key in enumerate(_keys(images)) if key not in orbit}
            orbit.update(new)
            frontier = images[list(new.values())]
        result.append((position, sum(unseen.pop(key, None) is not None for key in orbit)))
    return result
