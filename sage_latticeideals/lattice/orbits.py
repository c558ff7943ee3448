"""Orbits of vectors, up to sign, under permutations of the variables."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from sage.structure.parent import Parent

from ..engine.arrays import Rows, with_first_entry_positive
from .containers import read_collection
from .numbers import read_vector


def read_permutations(group: Any, size: int) -> list[Rows]:
    """
    Return the generators of a permutation group as arrays of images of `0, ..., n - 1`.

    Sage's groups and permutations act on `1, ..., n` unless their domain contains 0. A list holds
    the images of all variables, counted from 0 or from 1.
    """
    generators = read_collection(
        group.gens() if isinstance(group, Parent) and hasattr(group, "gens") else group,
        "the group",
        "a permutation group or a list of its generators",
    )
    permutations = []
    for generator in generators:
        if hasattr(generator, "dict") and hasattr(generator, "cycle_tuples"):
            moves = generator.dict()
            first = 0 if 0 in moves else 1
            points = range(first, first + size)
            if any(point not in points for point, image in moves.items() if point != image):
                raise ValueError(f"{generator} moves points other than {first} to {points[-1]}")
            images = read_vector([moves.get(point, point) for point in points], size, "the group")
        else:
            images = read_vector(generator, size, "a permutation")
        images = images - (0 if 0 in images else 1)
        if sorted(images.tolist()) != list(range(size)):
            raise ValueError(f"{generator} is no permutation of the {size} variables")
        permutations.append(images)
    return permutations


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
