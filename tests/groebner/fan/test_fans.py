"""Gröbner fans against gfan, published counts, and the completion."""

import random
import tracemalloc
from copy import copy
from itertools import combinations, islice, product

import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from sage_latticeideals import (
    circuits,
    cross_check,
    graver_basis,
    groebner_basis,
    groebner_cone,
    groebner_fan,
    markov_basis,
    models,
)
from sage_latticeideals.engine import settings
from sage_latticeideals.groebner.fan import search
from tests.support import needs_gfan, random_lattice, random_order, seeds, up_to_sign

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]


def complete_graph(size):
    return [[int(i in edge) for edge in combinations(range(size), 2)] for i in range(size)]


def cubic_monomials():
    exponents = [m for m in product(range(4), repeat=3) if sum(m) == 3 and m != (1, 1, 1)]
    return matrix(exponents).T


def small_lattice(seed, most=60):
    """Return the next seeded lattice of the same kind that has few cones."""
    lattices = map(random_lattice, range(seed, 10**9, 5000))
    return next(L for L in lattices if next(islice(groebner_fan(L), most, None), None) is None)


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


# From Huber and Thomas, "Computing Gröbner fans of toric ideals".
@pytest.mark.parametrize(
    ("A", "count"),
    [
        (complete_graph(5), 102),
        ([[20, 24, 25, 31]], 288),
        ([[247, 248, 345, 15]], 904),
        (models.independence(3, 4), 4488),
        slow([range(1, 9)], 25334),
        slow([range(1, 10)], 206444),
        slow(cubic_monomials(), 54828),
        slow(complete_graph(6), 195720),
    ],
)
def test_published_counts(A, count):
    assert groebner_fan(A).cardinality() == count
    assert groebner_fan(A, symmetry=True).cardinality() == count


@pytest.mark.slow
def test_the_regular_triangulations_of_a_product_of_two_tetrahedra():
    assert groebner_fan(models.independence(4, 4), symmetry=True).cardinality() == 4494288


@needs_gfan
@pytest.mark.parametrize("seed", seeds(10))
def test_the_fan_is_that_of_gfan(seed):
    lattice = small_lattice(seed, 40 if seed < 10 else 400)
    verdict = "agrees" if lattice.rank() else "does not apply"
    report = cross_check(groebner_fan(lattice, symmetry=seed % 2 == 1), timeout=None)
    assert report.verdicts() == {"gfan": verdict}, report.remarks()


@needs_gfan
def test_gfan_refutes_wrong_results():
    fan, other = groebner_fan(CUBIC), [[1, 1, 1, 1], [0, 1, 3, 4]]
    assert cross_check(fan.universal_basis()).verdicts() == {"gfan": "agrees"}
    assert cross_check(fan.universal_basis(), source=other).verdicts() == {"gfan": "differs"}
    assert cross_check(fan, source=other).verdicts() == {"gfan": "differs"}
    miscounted = type(fan)._from_data(fan._data() | {"cardinality": 7}, 1)
    assert cross_check(miscounted).remarks() == {"gfan": "the fan has 8 cones, not 7"}


@pytest.mark.parametrize("seed", seeds(10))
def test_members_are_the_bases_of_all_orders(seed):
    lattice, rng = small_lattice(seed, 30), random.Random(seed)
    fan, moves = groebner_fan(lattice), markov_basis(lattice)
    members = list(fan)
    assert len(set(members)) == len(members) == fan.cardinality()
    assert members[0] == groebner_basis(moves, "lex")
    for G in members:
        assert min(G.cost()) > 0 and all(G.cost() * u > 0 for u in G)
        assert groebner_basis(moves, cost=G.cost(), algorithm="completion") == G
    for _ in range(5):
        G = groebner_basis(moves, random_order(rng, lattice.degree()))
        assert G in members and G in fan
    universal = up_to_sign(fan.universal_basis())
    assert universal == up_to_sign(u for G in members for u in G)
    assert up_to_sign(circuits(lattice)) <= universal <= up_to_sign(graver_basis(lattice))


@pytest.mark.parametrize("seed", seeds(5))
def test_the_state_polytope_has_the_fan_as_its_normal_fan(seed):
    fan = groebner_fan(small_lattice(seed, 30))
    members, polytope, graph = list(fan), fan.state_polytope(), fan.graph()
    corners = [min(polytope.vertices(), key=lambda v: G.cost() * v.vector()) for G in members]
    assert len(set(corners)) == len(members) == polytope.n_vertices() == graph.order()
    for number, (G, corner) in enumerate(zip(members, corners, strict=True)):
        directions = [v.vector() - corner.vector() for v in polytope.vertices()]
        directions += [ray.vector() for ray in polytope.rays()]
        cone = groebner_cone(G, nonnegative=False)
        assert cone == type(cone)(cone.parent(), None, [[[0, *u] for u in directions], []])
        walls = [side.A() for side in cone.inequalities() if min(side.A()) < 0]
        assert len(walls) == graph.degree(number)
    for i, j, u in graph.edge_iterator():
        assert u in members[min(i, j)] and -u in members[max(i, j)]
        assert matrix([u, corners[i].vector() - corners[j].vector()]).rank() == 1


def listing(lattice, **options):
    return [G.numpy().tolist() for G in groebner_fan(lattice, **options)]


@pytest.mark.parametrize("seed", seeds(5))
def test_the_twin_and_all_widths_visit_the_cones_in_one_sequence(seed, monkeypatch):
    monkeypatch.setattr(search, "BATCH", 3)
    lattice = small_lattice(seed, 30)
    expected = listing(lattice)
    for changes in ({"reference": True}, {"width": 8}):
        with settings.using(**changes):
            assert listing(lattice) == expected


def test_the_sequence_depends_on_neither_threads_nor_pauses_nor_symmetry(monkeypatch):
    A = [[1, 1, 2, 3, 4, 5]]
    expected = listing(A, threads=1)
    monkeypatch.setattr(search, "BUDGET", 1)
    assert len(expected) > 2 * search.BATCH
    assert listing(markov_basis(A), threads=3, symmetry=True) == expected


@pytest.mark.parametrize("large", [16381, 2**14 + 1, 2**61 + 1, 10**30 + 1])
def test_large_entries(large):
    fan = groebner_fan([[1, 2, large]])
    half = large // 2
    assert up_to_sign(fan.universal_basis()) == {
        (2, -1, 0),
        (large, 0, -1),
        (1, half, -1),
        (1, -half - 1, 1),
        (0, large, -2),
    }
    assert [G for G in fan if groebner_basis(G, cost=G.cost()) != G] == []
    assert fan.graph().is_cycle() and fan.state_polytope().n_vertices() == fan.cardinality()


@pytest.mark.parametrize("seed", seeds(2))
def test_scaling_the_variables_scales_the_bases(seed):
    """The kernel overflows in its tableau, or at once, and the twin takes over."""
    lattice, rng = small_lattice(seed, 20), random.Random(seed)
    scale = matrix.diagonal([rng.randrange(1, 2 ** rng.choice([13, 40, 70])) for _ in range(6)])
    scale = scale[: lattice.degree(), : lattice.degree()]
    scaled = groebner_fan((lattice.basis_matrix() * scale).row_module())
    expected = {frozenset(tuple(u * scale) for u in G) for G in groebner_fan(lattice)}
    assert {frozenset(map(tuple, G)) for G in scaled} == expected


@pytest.mark.parametrize(
    ("lattice", "count"),
    [([[1, 0], [0, 1]], 1), (ZZ**0, 1), (ZZ**3, 1), ([[1, -1]], 1), ([[2, 3]], 2)],
)
@pytest.mark.parametrize("symmetry", [False, True])
def test_tiny_fans(lattice, count, symmetry):
    fan = groebner_fan(lattice, symmetry=symmetry)
    assert fan.cardinality() == len(list(fan)) == sum(size for _, size in fan.orbits()) == count
    assert fan.graph().order() == fan.state_polytope().n_vertices() == count
    assert up_to_sign(fan.universal_basis()) == up_to_sign(graver_basis(lattice))


def test_membership():
    fan = groebner_fan(CUBIC)
    assert groebner_basis(CUBIC, "negdeglex") in fan
    others = [
        groebner_basis(CUBIC, truncate=[0, 2, 0, 0]),
        groebner_basis(CUBIC, free=[0]),
        groebner_basis(2 * fan.lattice()),
        markov_basis(CUBIC),
        vector([1, -2, 1, 0]),
    ]
    assert [other for other in others if other in fan] == []


def test_the_first_members_of_a_vast_fan_come_at_once():
    assert len(set(islice(groebner_fan(models.independence(6, 6)), 20))) == 20


def test_a_saved_fan_keeps_its_answers(monkeypatch):
    fan = groebner_fan(CUBIC, symmetry=True)
    expected = fan.cardinality(), fan.universal_basis()
    assert [copy(G).cost() for G in fan] == [G.cost() for G in fan]
    assert copy(fan).orbits() == fan.orbits()
    monkeypatch.setattr(search, "search", None)
    assert (copy(fan).cardinality(), copy(fan).universal_basis()) == expected


@pytest.mark.slow
def test_memory_does_not_hold_the_cones():
    """Between its stretches, all that the search knows is in arrays, which are traced."""
    fan = groebner_fan([range(1, 10)], threads=1)
    tracemalloc.start()
    try:
        count = fan.cardinality()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # One basis has more than 300 entries.
    assert peak < 30 * count


def test_pictures_name_the_initial_ideals():
    labels = [
        getattr(part, "string", "") for part in groebner_fan([[1, 1, 1]], ring="x,y,z").plot()
    ]
    ideals = {label.translate(str.maketrans("", "", "{}$ ")) for label in labels}
    assert {rf"\langle{a},\,{b}\rangle" for a, b in combinations("xyz", 2)} <= ideals
    with pytest.raises(ValueError, match="the rank is 1"):
        groebner_fan([[2, 3]]).plot()


@pytest.mark.parametrize("seed", seeds(0))
def test_every_cone_is_drawn(seed, tmp_path):
    fan = groebner_fan(small_lattice(seed))
    if fan.lattice().rank() in (2, 3):
        picture = fan.plot()
        picture.save(str(tmp_path / "fan.png"))
        assert sum(repr(part).startswith("Polygon") for part in picture) == fan.cardinality()
