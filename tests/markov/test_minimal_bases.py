"""All minimal Markov bases, against trees, brute force and a count of samples."""

import random
from collections import Counter
from itertools import combinations, islice, product
from operator import add, mul

import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.integer_ring import ZZ

from sage_latticeideals import (
    graver_basis,
    indispensable_moves,
    is_markov_basis,
    markov_basis,
    minimal_markov_bases,
    models,
)

from ..support import as_set, is_connected, random_matrix, seeds, up_to_sign


@pytest.mark.parametrize("size", [2, 3, 4, 5, 40])
def test_one_basis_for_each_tree(size):
    bases = minimal_markov_bases([[1] * size])
    assert bases.cardinality() == size ** (size - 2)
    assert len(bases.union()) == size * (size - 1) // 2
    first = list(islice(bases, 130))
    assert len(set(first)) == min(130, bases.cardinality())
    assert all(len(M) == M.matrix().rank() == size - 1 for M in first[:: 1 + size // 5])


def graded_lattice(seed):
    """Return a small lattice, not always saturated, and a positive grading of it."""
    rng = random.Random(seed)
    size = rng.randint(3, 5)
    A = random_matrix(rng, 1, size, 1, 8 - size)
    A = A.stack(random_matrix(rng, rng.randint(size > 4, size - 3), size, 0, 2))
    basis = A.right_kernel_matrix()
    basis[0] *= rng.choice([1, 1, 2])
    return basis.row_module(), list(map(int, A[0]))


def fiber_through(point, graver):
    points, newest = set(), {point}
    while newest:
        points |= newest
        sums = {tuple(map(add, x, u)) for x in newest for u in graver}
        newest = {x for x in sums - points if min(x) >= 0}
    return frozenset(points)


def by_brute_force(module, weights):
    """Try, degree by degree, each set of Graver vectors on every fiber that has one."""
    graver, fibers = graver_basis(module).matrix(), {}
    both = as_set(graver) | as_set(-graver)
    for u in sorted(as_set(graver)):
        plus = tuple(max(a, 0) for a in u)
        fiber = next((fiber for fiber in fibers if plus in fiber), None) or fiber_through(
            plus, both
        )
        fibers.setdefault(fiber, []).append(u)
    lower, choices = [], []
    for points in sorted(fibers, key=lambda points: sum(map(mul, min(points), weights))):
        for count in range(len(fibers[points]) + 1):
            subsets = combinations(fibers[points], count)
            if enough := [moves for moves in subsets if is_connected(points, [*lower, *moves])]:
                break
        choices.append(enough)
        lower.extend(enough[0])
    return {frozenset(up_to_sign(sum(parts, ()))) for parts in product(*choices)}


@pytest.mark.parametrize("seed", seeds(20))
def test_against_brute_force(seed):
    module, weights = graded_lattice(seed)
    expected, bases = by_brute_force(module, weights), minimal_markov_bases(module)
    listed = [frozenset(as_set(M)) for M in bases]
    assert len(listed) == len(expected) == bases.cardinality() and set(listed) == expected
    assert as_set(bases.union()) == frozenset.union(*expected)
    assert as_set(indispensable_moves(module)) == frozenset.intersection(*expected)
    assert markov_basis(module) in bases and bases.random_element() in bases
    assert list(islice(loads(dumps(bases)), 5)) == list(islice(bases, 5))


def test_a_random_basis_is_uniform():
    # The fiber of degree 2 has components of 3, 1 and 1 points, so trees have unequal weights.
    bases = minimal_markov_bases([[1, 1, 2, 2]])
    assert bases.cardinality() == 15
    set_random_seed(0)
    counts = Counter(bases.random_element() for _ in range(3000))
    assert set(counts) == set(bases)
    assert sum((count - 200) ** 2 / 200 for count in counts.values()) < 45  # p = 0.00004
    set_random_seed(0)
    assert bases.random_element() == next(iter(counts))


def test_membership():
    bases = minimal_markov_bases([[1, 2, 3]])
    assert [(-2, 1, 0), (3, 0, -1)] in bases
    strangers = [[(2, -1, 0), (0, 3, -2)], [(2, -1, 0), (1, 0, 0)], [(2, -1)], bases.union(), "no"]
    assert not any(stranger in bases for stranger in strangers)


def test_large_cases():
    assert minimal_markov_bases([[1, 1, 10**5]]).cardinality() == 10**5 + 1
    assert minimal_markov_bases([[1, 2**70, 2**70]]).cardinality() == 3
    assert minimal_markov_bases(models.no_three_way(3, 3, 4)).cardinality() == 1
    A = models.independence(3, 3, 3)
    assert is_markov_basis(minimal_markov_bases(A).random_element(), A)


def test_trivial_and_infinite_cases():
    assert [len(M) for M in minimal_markov_bases(matrix.identity(ZZ, 2))] == [0]
    with pytest.raises(ValueError, match=r"nonnegative vector \(0, 0, 1\)"):
        minimal_markov_bases([[1, 2, 0]])
