import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from sage.categories.sets_cat import EmptySetError
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from scipy.sparse import csr_matrix

from sage_latticeideals import Fiber, IntegerProgram, groebner_basis
from sage_latticeideals.engine import settings
from tests.fibers.programs import dot, points_in_box, random_program, solutions
from tests.fibers.published import COST, FIBERS, MATRIX
from tests.support import random_lattice, random_matrix, seeds


@pytest.mark.parametrize("seed", seeds(15))
def test_optima_agree_with_brute_force(seed):
    rng = random.Random(-seed)
    A, b, _ = random_program(seed)
    costs = [[Fraction(rng.randint(-6, 6), rng.randint(1, 3)) for _ in A[0]] for _ in range(2)]
    points, fiber, cost = sorted(solutions(A, b)), Fiber(A, b), costs[0]
    if not points:
        with pytest.raises(EmptySetError):
            fiber.minimize(cost)
        return

    def values(x):
        return [dot(row, map(int, x)) for row in costs]

    best = min(map(values, points))
    with settings.using(reference=seed % 7 == 6):
        for bound in (None, rng.choice(points), best[0], best[0] + Fraction(22, 7)):
            optimum = fiber.minimize(cost, bound)
            assert tuple(optimum) in points
            assert values(optimum)[0] == best[0]
        assert values(fiber.minimize(costs)) == best
        with pytest.raises(EmptySetError, match="costs at most"):
            fiber.minimize(cost, upper_bound=best[0] - Fraction(1, 100))


@pytest.mark.parametrize("seed", seeds(15))
def test_programs_on_any_lattice(seed):
    rng, module = random.Random(seed), random_lattice(seed)
    size = module.degree()
    free = rng.sample(range(size), rng.choice([0, 0, 1]))
    point, cost = ([rng.randint(low, 4) for _ in range(size)] for low in (-2, -1))
    fiber, near = Fiber.through(module, point, free), points_in_box(module, point, free, 3)
    try:
        optimum = fiber.minimize(cost)
    except EmptySetError:
        assert not near
        assert fiber.is_empty()
    except ValueError as error:
        shown = str(error).split("(")[1].split(")")[0]
        ray = vector([int(entry) for entry in shown.split(",")])
        assert dot(cost, ray) < 0
        assert fiber.an_element() + 10**6 * ray in fiber
    else:
        assert optimum in fiber
        assert all(dot(cost, optimum) <= dot(cost, x) for x in near)
        least = groebner_basis(module, cost=cost, free=free).normal_form(optimum)
        assert dot(cost, least) == dot(cost, optimum)


@pytest.mark.parametrize("seed", seeds(4))
def test_relaxations_agree_with_a_test_set(seed):
    """These programs are too large for brute force, and need several extended relaxations."""
    rng = random.Random(seed)
    A = random_matrix(rng, 3, 8, -4 * (seed % 2), 12)
    cost = [rng.randint(0, 9) for _ in range(8)]
    scale = 10**30 if seed % 4 == 3 else 1
    points = [vector([scale, *(rng.randint(-1, 3) for _ in range(7))]) for _ in range(4)]
    expected = IntegerProgram(A, cost).optimal_points([A * x for x in points])
    for x, optimum in zip(points, expected, strict=True):
        fiber = Fiber(A, A * x)
        assert fiber.is_empty() == (optimum is None)
        if optimum is not None:
            found = fiber.minimize(cost)
            assert found in fiber
            assert optimum in fiber
            assert dot(cost, found) == dot(cost, optimum)


@pytest.mark.parametrize("seed", seeds(5))
def test_many_right_hand_sides(seed):
    rng = random.Random(-seed)
    A, b, _ = random_program(seed)
    cost = [rng.randint(-3, 3) for _ in A[0]]
    sides = [[entry + rng.randint(-2, 1) for entry in b] for _ in range(5)] + [b]
    program = pickle.loads(pickle.dumps(IntegerProgram(A, cost, order="lex")))
    answers = zip(sides, program.feasible_points(sides), program.optimal_points(sides), strict=True)
    for side, point, optimum in answers:
        if points := solutions(A, side):
            assert tuple(point) in points
            assert tuple(optimum) == min(points, key=lambda x: (dot(cost, x), x))
        else:
            assert point is optimum is None


@pytest.mark.parametrize("seed", seeds(6))
def test_huge_right_hand_sides(seed):
    rng = random.Random(seed)
    A = random_matrix(rng, 2, rng.randint(2, 5), -3 * (seed % 2), 6)
    free = rng.sample(range(A.ncols()), rng.choice([0, 0, 1]))
    cost = [0 if i in free else rng.randint(0, 5) for i in range(A.ncols())]
    program, basis = IntegerProgram(A, cost, free=free), groebner_basis(A, cost=cost, free=free)
    points = [[rng.randrange(rng.choice([3, 2**61, 10**30])) for _ in cost] for _ in range(8)]
    sides = [A * vector(x) for x in points]
    assert program.optimal_points(sides) == basis.normal_forms(points)
    sides = [A * vector([entry - 2 for entry in x]) for x in points]
    for b, x in zip(sides, program.feasible_points(sides), strict=True):
        assert Fiber(A, b, free).is_empty() if x is None else x in Fiber(A, b, free)


@pytest.mark.parametrize("seed", seeds(3))
def test_wide_knapsacks_agree_with_dynamic_programming(seed):
    """With this many weights, the group relaxation starts from a triangular basis."""
    rng = random.Random(seed)
    weights = rng.sample(range(60, 400), rng.randint(13, 30))
    cost = [rng.randint(1, 99) for _ in weights]
    least = {0: 0}
    for b in range(1, 1000):
        ways = [least[b - a] + c for a, c in zip(weights, cost, strict=True) if b - a in least]
        if ways:
            least[b] = min(ways)
    for b in (rng.randrange(100, 250), rng.randrange(250, 1000)):
        fiber = Fiber([weights], b)
        assert fiber.is_empty() == (b not in least)
        if b in least:
            optimum = fiber.minimize(cost)
            assert optimum in fiber
            assert dot(cost, optimum) == least[b]


def test_programs_with_rays_and_free_variables():
    assert IntegerProgram([[2, -3]], [1, 1]).optimal_points([1, -1]) == [
        vector([2, 1]),
        vector([1, 1]),
    ]
    assert IntegerProgram([[2, 3]], [1, 0], free=[1]).minimize(1) == vector([2, -1])
    assert IntegerProgram([[2, 3]]).optimal_points([]) == []
    with pytest.raises(ValueError, match=r"\(1, 1\)"):
        IntegerProgram([[1, -1]], [-1, 0])


def test_an_unbounded_program_shows_a_ray():
    with pytest.raises(ValueError, match=r"unbounded: adding \(1, 1\)"):
        Fiber([[1, -1]], 0).minimize([-1, 0])


def test_an_empty_program_is_not_unbounded():
    with pytest.raises(EmptySetError):
        Fiber([[1, -1, 0, 0], [0, 0, 2, 3]], [0, 1]).minimize([-1, 0, 0, 0])


def test_a_known_solution_must_be_one():
    with pytest.raises(ValueError, match="not in the fiber"):
        Fiber([[1, 2]], 4).minimize([1, 1], upper_bound=[1, 1])


@pytest.mark.parametrize("instance", FIBERS)
def test_published_optima(instance):
    b = [dot(row, instance.point) for row in MATRIX]
    assert list(Fiber(MATRIX, b).minimize(COST)) == instance.optimum
    assert list(Fiber.through(MATRIX, instance.point).minimize(COST)) == instance.optimum


@pytest.mark.parametrize("bound", [Infinity, float("inf")])
def test_an_infinite_bound_is_none(bound):
    assert list(Fiber([[1, 15, 25]], 30).minimize([1, 1, 1], bound)) == [0, 2, 0]


def test_right_hand_sides_as_arrays():
    program = IntegerProgram([[2, 3]], [1, 1])
    for sides in (np.array([[7], [1]]), csr_matrix([[7], [1]]), matrix([[7, 1]])):
        assert program.optimal_points(sides) == [vector([2, 1]), None]
