"""
Truncated bases and integer programs, beside 4ti2, GLPK and HiGHS.

Run ``python -m benchmarks.programs``. With ``--all`` the solvers get more time for each knapsack.
"""

import argparse
import random
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from sage_latticeideals import Fiber, IntegerProgram, frobenius_number, markov_basis, models
from sage_latticeideals.interop.cross_checks import four_ti_2
from sage_latticeideals.results.basis import contents
from tests.fibers.published import COST, FIBERS, KNAPSACKS, MATRIX
from tests.fibers.systems import dot

from .harness import (
    Timing,
    check_ours,
    check_same,
    figure,
    hardware,
    measure,
    print_header,
    print_row,
    ratio,
)

#: A peer's time counts in the summary from this many seconds on.
NOTICEABLE = 0.5


def image(A: Any, x: Any) -> list[int]:
    return [dot(row, x) for row in A]


def fibers() -> dict[str, tuple[Any, list[int]]]:
    """Return Malkin's five fibers, and some of tables in which half the cells are empty."""
    result = {f"malkin {i}": (MATRIX, fiber.point) for i, fiber in enumerate(FIBERS, 1)}
    for levels in ((3, 4, 4), (3, 3, 5)):
        A, rng = models.no_three_way(*levels), random.Random(str(levels))
        table = [rng.choice([0, 0, 1, 2]) for _ in range(A.ncols())]
        result["×".join(map(str, levels))] = ([list(map(int, row)) for row in A], table)
    return result


def needed_degrees(A: Any, point: list[int], moves: Any) -> list[list[int]]:
    """Return the degrees of the moves that pass the linear test. Other weights keep other moves."""
    judge = markov_basis(A, truncate=point, truncation="lp", threads=1)
    leads = np.maximum(moves.numpy() if hasattr(moves, "numpy") else moves, 0)
    return sorted(image(A, lead) for lead in leads[contents(judge).region.contains(leads)])


def markov_by_4ti2(A: Any, point: list[int], test: str) -> Any:
    flags = ["-p64", f"--truncation={test}"]
    return four_ti_2.run("markov", {"mat": A, "zsol": [point]}, ["mar"], flags)[0]


def truncated_bases(names: list[str], limit: float) -> None:
    header = ["fiber", "test", "moves", "ours", "4ti2", "ratio"]
    print_header("Minimal truncated Markov bases, in seconds", header)
    ratios = []
    for name, (A, point) in fibers().items():
        for test in ("weight", "lp", "ip") if not names or name in names else ():
            call = partial(markov_basis, A, truncate=point, truncation=test, threads=1)
            digest = partial(needed_degrees, A, point)
            ours, size = measure(call, digest), measure(call, len, repeats=1).answer
            if test == "ip":
                print_row([name, test, size, ours, "-", "-"])
                continue
            peer = measure(partial(markov_by_4ti2, A, point, test), digest, limit=limit)
            check_same(name, ours, peer)
            print_row([name, test, size, ours, peer, ratio(peer, ours)])
            if peer.seconds >= NOTICEABLE:
                ratios.append(peer.seconds / ours.seconds)
    if ratios:
        print(f"\nLeast ratio where 4ti2 needs {NOTICEABLE} s or more: {figure(min(ratios))}")


def minimum_by_4ti2(point: list[int]) -> list[str]:
    with TemporaryDirectory() as folder:
        files = {"mat": MATRIX, "zsol": [point], "cost": [COST]}
        project = four_ti_2.write_project(Path(folder), files)
        command = [four_ti_2.executable("minimize"), "-q", "-p64", str(project)]
        subprocess.run(command, check=True, capture_output=True)
        return Path(f"{project}.min").read_text().split()[-len(point) :]


def optima() -> None:
    header = ["fiber", "from A and b", "from a solution", "4ti2, from a solution", "ratio"]
    print_header("Optima, in seconds", header)
    totals = np.zeros(3)
    for number, fiber in enumerate(FIBERS, 1):
        calls: list[Callable[[], Any]] = [
            lambda x=fiber.point: Fiber(MATRIX, image(MATRIX, x)).minimize(COST, threads=1),
            lambda x=fiber.point: Fiber.through(MATRIX, x).minimize(COST, threads=1),
            partial(minimum_by_4ti2, fiber.point),
        ]
        timings = [measure(call, partial(dot, COST)) for call in calls]
        check_same(f"fiber {number}", *timings, Timing(0, answer=dot(COST, fiber.optimum)))
        print_row([f"malkin {number}", *timings, ratio(timings[2], timings[1])])
        totals += [timing.seconds for timing in timings]
    print_row(["total", *map(figure, totals), figure(totals[2] / totals[1])])


def right_hand_sides() -> None:
    header = ["entries of x", "one fiber", "one, with the test set", "each of 200, with it"]
    print_header("Malkin's program for random right-hand sides A x, in seconds", header)
    program, rng = IntegerProgram(MATRIX, COST), random.Random(0)
    program.test_set(threads=1)
    for digits in (1, 6, 30):
        sides = [image(MATRIX, [rng.randrange(10**digits) for _ in COST]) for _ in range(200)]
        alone = measure(
            lambda b=sides[0]: Fiber(MATRIX, b).minimize(COST, threads=1), partial(dot, COST)
        )
        one = measure(partial(program.minimize, sides[0], threads=1), partial(dot, COST))
        many = measure(partial(program.optimal_points, sides, threads=1))
        check_ours(f"{digits} digits", alone, one)
        print_row([f"below 10^{digits}", alone, one, figure(many.seconds / len(sides))])


def by_fiber(weights: list[int], b: int) -> Any:
    fiber = Fiber([weights], b)
    return None if fiber.is_empty(threads=1) else fiber.an_element()


def by_glpk(weights: list[int], b: int) -> Any:
    from sage.numerical.mip import MIPSolverException, MixedIntegerLinearProgram

    program = MixedIntegerLinearProgram(solver="GLPK")
    x = program.new_variable(integer=True, nonnegative=True)
    program.add_constraint(program.sum(a * x[i] for i, a in enumerate(weights)) == b)
    try:
        program.solve()
    except MIPSolverException as error:
        if "no feasible" not in str(error):
            raise
        return None
    return [round(program.get_values(x[i])) for i in range(len(weights))]


def by_highs(weights: list[int], b: int) -> Any:
    from scipy.optimize import LinearConstraint, milp

    equation = LinearConstraint([weights], b, b)
    result = milp(np.zeros(len(weights)), constraints=equation, integrality=1)
    if result.status not in (0, 2):  # neither solved nor found infeasible
        raise RuntimeError(result.message)
    return None if result.x is None else [round(entry) for entry in result.x]


def verdict(weights: list[int], b: int, feasible: bool, point: Any) -> str | None:
    """Return what is wrong with a solver's answer."""
    if point is None:
        return "wrong: infeasible" if feasible else None
    return None if dot(weights, point) == b and min(point) >= 0 else "wrong: invalid point"


def knapsacks(names: list[str], limit: float) -> None:
    solvers = {"ours": by_fiber, "GLPK": by_glpk, "HiGHS": by_highs}
    columns = [f"{solver}, {b}" for b in ("F", "F + 1") for solver in solvers]
    print_header("Knapsacks at the Frobenius number F, in seconds", ["", "finding F", *columns])
    for solve in solvers.values():
        if not measure(partial(solve, [2, 3], 5)).failure:
            solve([2, 3], 5)  # Its imports then come before the forks.
    right, wrong = dict.fromkeys(solvers, 0), dict.fromkeys(solvers, 0)
    for name in [name for name in KNAPSACKS if not names or name in names]:
        weights, number = KNAPSACKS[name]
        found = measure(partial(frobenius_number, weights, threads=1), int)
        check_same(name, found, Timing(0, answer=number))
        cells = []
        for b in (number, number + 1):
            for solver, solve in solvers.items():
                judge = partial(verdict, weights, b, b > number)
                timing = measure(partial(solve, weights, b), judge, limit=limit, budget=0.1)
                if solver == "ours" and timing.answer:
                    raise SystemExit(f"our answer for {name} is {timing.answer}")
                cells.append(f"{timing} ({timing.answer})" if timing.answer else timing)
                right[solver] += not (timing.failure or timing.answer)
                wrong[solver] += bool(timing.answer)
        print_row([name, found, *cells])
    counts = (f"{solver} {right[solver]} right and {wrong[solver]} wrong" for solver in solvers)
    print(f"\nVerdicts within {figure(limit)} s: {'; '.join(counts)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="give the peers more time")
    parser.add_argument("names", nargs="*", help="only these fibers and knapsacks")
    arguments = parser.parse_args()
    print(f"{hardware()}, one thread")
    truncated_bases(arguments.names, limit=120 if arguments.all else 10)
    optima()
    right_hand_sides()
    knapsacks(arguments.names, limit=20 if arguments.all else 0.7)


if __name__ == "__main__":
    main()
