"""Sums of atoms for fibers that are too large to list."""

import random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from sage_latticeideals import Fiber, atomic_fibers, hilbert_basis, is_minkowski_sum
from sage_latticeideals.atomic import decomposition

from ..support import seeds
from .oracle import random_arguments

CUBIC = [[3, 2, 1, 0], [0, 1, 2, 3]]


@pytest.fixture
def never_listed(monkeypatch):
    """Treat every fiber as a large one."""
    monkeypatch.setattr(decomposition, "_is_large", lambda *_: True)


@pytest.mark.parametrize("seed", seeds(14))
def test_programs_find_a_true_sum(seed, never_listed):
    A, options = random_arguments(seed)
    F, rng = atomic_fibers(A, **options), random.Random(seed)
    if not F:
        return
    rest = sum(rng.randint(1, 4) * rng.choice(F) for _ in range(3))
    for atom, times in reversed(F.decompose(rest).items()):
        for _ in range(times):
            rest = rest - atom
            assert is_minkowski_sum(A, atom, rest, nonnegative=options.get("nonnegative"))
    assert not rest


@pytest.mark.parametrize("seed", seeds(4))
def test_hulls_add_up(seed, never_listed):
    rng = random.Random(seed)
    A = matrix(
        [[1] * 4, rng.sample(range(5), 4)] if seed % 2 else [rng.sample([-3, -2, 1, 2, 3, 4, 5], 3)]
    )
    C, b = atomic_fibers(A).convex(), A * vector(rng.randint(1, 6) for _ in A.columns())
    terms = [times * C.polyhedra()[C.index(atom)] for atom, times in C.decompose(b).items()]
    cone = Polyhedron([[0] * A.ncols()], list(hilbert_basis(A)))
    assert sum(terms, cone) == Polyhedron(Fiber(A, b).minimal_elements()) + cone


def test_huge_right_hand_sides():
    N = 10**30
    F = atomic_fibers([[1, 2, 3]])
    assert {atom[0]: times for atom, times in F.decompose(6 * N + 4).items()} == {4: 1, 6: N}
    # Far from the walls of its chamber, a fiber only gains the atoms that lie on these walls.
    F, walls = atomic_fibers(CUBIC), [vector([6, 12]), vector([12, 6])]
    for G in (F, F.convex()):
        small = G.decompose(vector([13, 14]) + 2 * sum(walls))
        huge = G.decompose(vector([13, 14]) + (N + 2) * sum(walls))
        assert huge == {atom: times + N * (atom in walls) for atom, times in small.items()}
    terms = atomic_fibers([[1, 2, 3]], monoid=[3, 5]).decompose(6 * N + 1)
    assert sum(times * atom[0] for atom, times in terms.items()) == 6 * N + 1
