"""Chambers, traces, triangulations and groups, against brute force and Sage's polyhedra."""

import random
from itertools import combinations, islice, product

import pytest
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.misc.sage_unittest import TestSuite as Suite
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from sage_latticeideals import cone_decomposition
from tests.support import as_set, random_lattice, random_matrix, random_order, ring_with, seeds


def random_decomposition(seed):
    lattice = random_lattice(seed + 1)
    return cone_decomposition(lattice, random_order(random.Random(seed), lattice.degree()))


def first_sign(entries):
    return next((entry.sign() for entry in entries if entry), 0)


@pytest.mark.parametrize("seed", seeds(5))
def test_cliques_and_splitting_agree(seed):
    D = random_decomposition(seed)
    assert D.chambers("cliques") == D.chambers("splitting")
    assert as_set(D.rays()) == {ray for C in D.chambers() for ray in as_set(C.rays())}


@pytest.mark.parametrize("seed", seeds(5))
def test_order_matrix_orders_as_the_ring_does(seed):
    rng, lattice = random.Random(seed), random_lattice(seed)
    ring = ring_with(random_order(rng, lattice.degree()))
    D = cone_decomposition(lattice, ring)
    assert D.hermite_basis() == lattice.echelonized_basis_matrix()
    F, T = D.map(), D.order_matrix()
    for u in random_matrix(rng, 20, lattice.rank(), -2, 2):
        lead, tail = (ring.monomial(*[max(sign * a, 0) for a in F(u)]) for sign in (1, -1))
        assert first_sign(u * T) == (lead > tail) - (lead < tail)
        assert D.coordinates(F(u)) == u


@pytest.mark.parametrize("seed", seeds(5))
def test_a_generic_point_lies_in_one_cone_of_each_stage(seed):
    rng, D = random.Random(seed), random_decomposition(seed)
    A, T = D.hermite_basis(), D.order_matrix()
    if not A.nrows():
        assert [len(C.rays()) for C in D.chambers()] == [0]
        return
    simplices = [(C, matrix(C.rays()).inverse()) for C in D.simplicial_cones()]
    chambers, cones = D.chambers(), D.cones()
    # Points from inside the simplices find overlaps, and those from inside the chambers find gaps.
    for source in rng.choices(chambers, k=3) + rng.choices(D.simplicial_cones(), k=3):
        u = sum(rng.randint(1, 10**12) * ray for ray in source.rays())
        signs = [(u * A).apply_map(lambda entry: entry.sign())]
        assert [C.signs() for C in chambers if u in C] == signs
        expected = signs if (u * T)[0] > 0 else []
        assert [C.signs() for C in cones if u in C] == expected
        assert [C.signs() for C, inverse in simplices if min(u * inverse) >= 0] == expected


@pytest.mark.parametrize("seed", seeds(0))
def test_simplicial_cones_of_one_cone_meet_in_faces(seed):
    lattice = random_matrix(random.Random(seed), 4, 5, -2, 2).row_module()
    for first, second in combinations(cone_decomposition(lattice).simplicial_cones(), 2):
        if first.signs() == second.signs():
            common = first.polyhedron() & second.polyhedron()
            assert as_set(common.rays()) == as_set(first.rays()) & as_set(second.rays())


@pytest.mark.parametrize("seed", seeds(6))
def test_parallelotope_and_its_group(seed):
    rng = random.Random(seed)
    rank = 1 + seed % 3
    while not (rays := random_matrix(rng, rank, rank, 0, 4)).det():
        pass
    C = cone_decomposition(ZZ**rank).simplicial_cone(rays)
    Q = matrix(C.rays())
    inverse = Q.inverse()
    box = product(*(range(bound + 1) for bound in sum(Q.rows())))
    inside = {p for p in box if all(0 <= part < 1 for part in vector(ZZ, p) * inverse)}
    points = list(C.points())
    assert as_set(points) == inside
    assert len(points) == C.volume() == C.group().order()
    assert C.group().invariants() == (ZZ**rank / Q.row_module()).invariants()
    diagonal, left, right = C.smith_form()
    assert left * Q.T * right == diagonal
    for a, b in zip(rng.choices(points, k=3), rng.choices(points, k=3), strict=True):
        total = C.add(a, b)
        assert tuple(total) in inside and a + b - total in Q.row_module()
        assert C.point(C.element(a) + C.element(b)) == total
    Suite(C).run(catch=False)


@pytest.mark.parametrize("size", [2**20, 2**31 + 1, 2**61, 2**62 + 1, 2**63, 2**64, 10**40])
def test_points_of_a_huge_group_stream_exactly(size):
    C = cone_decomposition(ZZ**3).simplicial_cone([[size, 1, 0], [0, size - 1, 1], [1, 0, 3]])
    points = list(islice(C.points(), 20))
    assert len(as_set(points)) == 20
    assert all(0 <= part < 1 for p in points for part in C.coefficients(p))
    assert C.point(C.element(points[7]) + C.element(points[19])) == C.add(points[7], points[19])


def test_repeated_and_zero_hyperplanes():
    D = cone_decomposition(matrix([[1, -2, 0, 0, 3], [0, 0, 0, 1, 0]]).row_module(), "lex")
    signs = [(1, -1, 0, 1, 1), (1, -1, 0, -1, 1), (-1, 1, 0, 1, -1), (-1, 1, 0, -1, -1)]
    assert [tuple(C.signs()) for C in D.chambers()] == signs
    assert [tuple(C.signs()) for C in D.cones()] == signs[:2]


@pytest.mark.parametrize(("A", "chambers"), [([[1, 0], [0, 1]], 1), ([[2, 3]], 2)])
def test_ranks_zero_and_one(A, chambers):
    D = cone_decomposition(A)
    (C,) = D.simplicial_cones()
    assert len(D.chambers()) == chambers and len(D.cones()) == len(D.table()) == 1
    assert D.point_count() == len(list(C.points())) == C.group().order() == 1
    assert len(D.candidates()) == len(D.hilbert_elements()) == chambers - 1
    assert D.map().image() == matrix(A).right_kernel()
    assert C.add(C.point([]), C.point(C.group().zero())).is_zero()
    for result in (D, C, D.chambers()[0], D.candidates()):
        Suite(result).run(catch=False)


def test_results_are_values():
    D = cone_decomposition([[3, 4, 5]], "lex", cost=[0, 1, 0], cone_limit=float("inf"))
    again = loads(dumps(D))
    assert again == D and hash(again) == hash(D) and again.table() == D.table()
    assert cone_decomposition([[3, 4, 5]], "lex") != D
    D.hermite_basis()[0, 0] = D.order_matrix()[0, 0] = 99
    D.simplicial_cones()[0].smith_form()[0][0, 0] = 99
    assert D.groebner_basis() == again.groebner_basis()


def test_table_in_latex():
    tex = str(latex(cone_decomposition([[1, 2, 3]], "lex").table()))
    assert r"C_{1} & (0, -1), (2, -1) & \mathbb{Z}_{2} & (\frac{1}{2}, \frac{1}{2})" in tex


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda D: D.chambers("guessing"), "unknown algorithm"),
        (lambda D: D.coordinates([1, 0, 0]), "not in the lattice"),
        (lambda D: D.simplicial_cone([[1, 0], [2, 0]]), "2 independent rays"),
        (lambda D: D.simplicial_cone([[1, 0], [0, -1]]), "variable 1 has both signs"),
        (lambda D: D.simplicial_cones()[0].add([1], [1, 0]), "1 entries"),
        (lambda D: D.plot("polar"), "unknown coordinates"),
        (lambda D: cone_decomposition([[2, 3]]).plot(), "the rank is 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call(cone_decomposition([[1, 2, 3]]))


@pytest.mark.parametrize(
    ("A", "free"), [([[3, 4, 5]], ()), ([[1, 2, 3, 4]], [0, 1]), ([[1, 2, 3, 4]], ())]
)
def test_plots_mark_the_basis(A, free):
    D = cone_decomposition(A, free=free)
    basis = as_set(map(D.coordinates, D.groebner_basis()))
    marks = list(D.plot()[-1])
    assert len(marks) == len(basis)
    if D.hermite_basis().nrows() == 2:
        assert as_set(marks) == basis
        assert len(list(D.plot("short")[-1])) == len(basis)
    else:
        assert all(x * x + y * y < 1 + 1e-9 for x, y in marks)
