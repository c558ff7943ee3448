"""Groups of permutations of the variables."""

from typing import Any

from sage.structure.parent import Parent

from ..engine.arrays import Rows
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
