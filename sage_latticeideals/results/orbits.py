"""Orbits of vectors, up to sign, under permutations of the variables."""

from collections.abc import Hashable

import numpy as np

from ..engine.arrays import Rows, with_first_entry_positive


def _keys(rows: Rows) -> list[Hashable]:
    rows = np.ascontiguousarray(with_first_entry_positive(rows))
    if rows.dtype == object:
        return list(map(tuple, rows.tolist()))
    return list(rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist())


def closure(rows: Rows, permutations: list[Rows]) -> Rows:
    """Return the union of the orbits of distinct rows, with one vector of each opposite pair."""
    parts, seen = [rows], set(_keys(rows)) if len(rows) else set()
    while len(parts[-1]) and permutations:
        images = np.vstack([parts[-1][:, permutation] for permutation in permutations])
        new = {key: i for i, key in enumerate(_keys(images)) if key not in seen}
        seen.update(new)
        parts.append(images[list(new.values())])
    return np.vstack(parts)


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
        orbit = _keys(closure(rows[[position]], permutations))
        result.append((position, sum(unseen.pop(key, None) is not None for key in orbit)))
    return result
