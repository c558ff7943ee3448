import heapq
import pickle
import random
from fractions import Fraction
from math import gcd

import numpy as np
import pytest
from sage.categories.sets_cat import EmptySetError
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from scipy.sparse import csr_matrix

from sage_latticeideals import Fiber, IntegerProgram, frobenius_number, groebner_basis
from sage_latticeideals.engine import settings
from tests.fibers.programs import dot, points_in_box, random_program, solutions
from tests.fibers.published import COST, FIBERS, KNAPSACKS, MATRIX
from tests.support import random_lattice, random_matrix, seeds


@pytest.mark.parametrize("seed", seeds(15, 800))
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


@pytest.mark.parametrize("seed", seeds(15, 800))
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


@pytest.mark.parametrize("seed", seeds(4, 300))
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


@pytest.mark.parametrize("seed", seeds(5, 500))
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


@pytest.mark.parametrize("seed", seeds(6, 400))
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


@pytest.mark.parametrize("name", KNAPSACKS)
def test_published_knapsacks(name):
    weights, number = KNAPSACKS[name]
    assert frobenius_number(weights) == number
    assert Fiber([weights], number).is_empty()
    point = Fiber([weights], number + 1).an_element()
    assert min(point) >= 0
    assert dot(weights, point) == number + 1


def frobenius_by_shortest_paths(weights):
    modulus, distances, queue = min(weights), {}, [0]
    while len(distances) < modulus:
        total = heapq.heappop(queue)
        if distances.setdefault(total % modulus, total) == total:
            for weight in weights:
                if (total + weight) % modulus not in distances:
                    heapq.heappush(queue, total + weight)
            while queue and queue[0] == total:
                heapq.heappop(queue)
    return max(distances.values()) - modulus


@pytest.mark.parametrize("seed", seeds(15, 800))
def test_frobenius_numbers_agree_with_shortest_paths(seed):
    rng = random.Random(seed)
    weights = [rng.randint(1, rng.choice([30, 400, 400])) for _ in range(rng.randint(2, 7))]
    weights = [weight // gcd(*weights) for weight in weights]
    assert frobenius_number(weights) == frobenius_by_shortest_paths(weights)


@pytest.mark.parametrize("a", [10**9 + 7, 10**18 + 3, 10**40 + 1])
def test_frobenius_numbers_of_huge_weights(a):
    assert frobenius_number([a, 2 * a + 1]) == a * (2 * a + 1) - 3 * a - 1
    # Roberts's formula for the progression a, a + d, ..., a + s d.
    for d, s in ((1, 2), (2, 4)):
        expected = ((a - 2) // s + 1) * a + (d - 1) * (a - 1) - 1
        assert frobenius_number([a + d * i for i in range(s + 1)]) == expected


def nearly_proportional(rng, a):
    """Return weights whose kernel has one long generator, and otherwise short ones."""
    others = [rng.randint(1, 9) * a + rng.randint(-9, 9) for _ in range(rng.randint(2, 4))]
    return [a, rng.randint(1, 9) * a + 1, *others]


@pytest.mark.parametrize("seed", seeds(4, 100))
def test_drifting_generators_agree_with_shortest_paths(seed):
    rng = random.Random(seed)
    weights = nearly_proportional(rng, rng.randint(2000, 6000))
    number = frobenius_by_shortest_paths(weights)
    assert frobenius_number(weights) == number
    assert Fiber([weights], number).is_empty()
    assert Fiber([weights], number + 1).an_element() in Fiber([weights], number + 1)


@pytest.mark.parametrize("a", [10**9, 10**30])
@pytest.mark.parametrize("forms", [[(4, 9), (9, -10)], [(2, 1), (3, 7), (5, 2), (7, -3)]])
def test_huge_weights_with_small_relations(a, forms):
    weights = [a, *(factor * a + offset for factor, offset in forms)]
    number = frobenius_number(weights)
    assert Fiber([weights], number).is_empty()
    for step in (1, a):
        point = Fiber([weights], number + step).an_element()
        assert min(point) >= 0
        assert dot(weights, point) == number + step


def test_kinds_of_weights():
    for weights in ({6, 9, 20}, matrix([[6, 9, 20]]), np.array([[6], [9], [20]], dtype=np.int8)):
        assert frobenius_number(weights) == 43


@pytest.mark.parametrize("bound", [Infinity, float("inf")])
def test_an_infinite_bound_is_none(bound):
    assert list(Fiber([[1, 15, 25]], 30).minimize([1, 1, 1], bound)) == [0, 2, 0]


def test_right_hand_sides_as_arrays():
    program = IntegerProgram([[2, 3]], [1, 1])
    for sides in (np.array([[7], [1]]), csr_matrix([[7], [1]]), matrix([[7, 1]])):
        assert program.optimal_points(sides) == [vector([2, 1]), None]


def test_a_huge_frobenius_number_is_the_last_gap():
    weights = [10**20 + 39, 3**43, 7**24, 2**69]
    number = frobenius_number(weights)
    points = IntegerProgram([weights]).feasible_points(
        [number + step for step in (0, 1, 2, *weights)]
    )
    assert [point is None for point in points] == [True] + [False] * 6


@pytest.mark.parametrize("weights", [[], [0, 3], [-2, 3], [4, 6], [5]])
def test_weights_without_a_frobenius_number(weights):
    with pytest.raises(ValueError, match="weights"):
        frobenius_number(weights)
