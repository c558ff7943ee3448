"""The verb :func:`atomic_fibers`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arguments.numbers import read_choice
from ..arguments.runs import start_run
from ..engine.arrays import Rows, stack, take_columns
from ..engine.atomic import atoms_among
from ..engine.atomic.fibers import Family
from ..engine.run import Run
from ..lattice.linear import kernel
from .algorithms import completion, project_and_lift
from .result import AtomicFibers
from .sums import irreducible
from .system import System, read_system

Algorithm = Callable[[Family, Rows, Run], Rows]

ALGORITHMS: dict[str, Algorithm] = {"project_and_lift": project_and_lift, "completion": completion}


def _pairs(system: System, generators: Rows) -> Rows:
    r"""Return a basis of the `(z, \alpha)` with `Az = \alpha M`, for the generators `M`."""
    return kernel(stack([system.matrix.T, -generators]).T)


def _in_lattice(system: System, algorithm: Algorithm, run: Run) -> Rows:
    if system.lattice is None:
        domain = np.identity(system.size, dtype=np.int64)
    else:
        domain = _pairs(system, system.lattice)[:, : system.size]
    return algorithm(system.family(run), domain, run)


def _in_monoid(system: System, generators: Rows, algorithm: Algorithm, run: Run) -> Rows:
    r"""
    Treat the coefficients `\alpha` of a right-hand side as further nonnegative variables.

    No move changes them, so a fiber is a pair `(\alpha, Q_b)`, and the pairs come from a lattice.
    By the proof of Lemma 2.3, each atomic `Q_b` is part of an atomic pair.
    """
    family = system.family(run)
    still = np.zeros((len(family.moves), len(generators)), dtype=family.moves.dtype)
    paired = Family(
        np.hstack([family.moves, still]), family.nonnegative + (True,) * len(generators)
    )
    points = algorithm(paired, _pairs(system, generators), run)[:, : system.size]
    run.begin("monoid")
    sides = map(tuple, system.sides(points).tolist())
    points = points[list({side: row for row, side in enumerate(sides) if any(side)}.values())]
    fibers = system.minimal_points(points, run)
    return points[irreducible(system, fibers, run)]


def _on_a_line(system: System, run: Run) -> Rows:
    """
    Return the atoms if the kernel has rank 0 or 1, however large its generator `g` is.

    The minimal points of a fiber are then `v, v + g, ..., v + tg`. That is `t` times the fiber of
    `g^+`, plus one with a single minimal point, which is a sum of the fibers of unit vectors.
    """
    family = system.family(run)
    units = np.identity(system.size, dtype=np.int8)
    return atoms_among(family, stack([units, np.maximum(family.moves, 0)]), run)


def _by_default(system: System, run: Run) -> Rows:
    """
    Return the atoms by the quickest way, if all variables are nonnegative.

    A zero column changes no sum. Nor does a repeated one: a point that lies above another in the
    total of two such variables does so in each, once that other's total is shared out anew.
    """
    columns = list(map(tuple, system.matrix.T.tolist()))
    kept = list({column: i for i, column in enumerate(columns) if any(column)}.values())
    if len(kept) < system.size:
        matrix = take_columns(system.matrix, kept)
        short = _by_default(System(matrix, len(kept), system.lattice, system.monoid), run)
        points = np.zeros((len(short), system.size), dtype=short.dtype)
        points[:, kept] = short
        return points
    if system.lattice is None and system.monoid is None and system.solver.kernel.rank <= 1:
        return _on_a_line(system, run)
    return _by(project_and_lift, system, run)


def _by(algorithm: Algorithm, system: System, run: Run) -> Rows:
    if system.monoid is None:
        return _in_lattice(system, algorithm, run)
    return _in_monoid(system, system.monoid, algorithm, run)


def atomic_fibers(
    A: Any,
    *,
    lattice: Any = None,
    monoid: Any = None,
    nonnegative: Any = None,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> AtomicFibers:
    r"""
    Return the fibers of a matrix that are no Minkowski sum of two others.

    The fiber of `b` is `P_b = \{z \in \NN^n : Az = b\}`. It is *atomic* if it is not empty, `b` is
    not zero, and `P_b = P_{b_1} + P_{b_2}` only for `b_1 = 0` or `b_2 = 0`. There are finitely many
    atomic fibers, and every nonempty fiber is a sum of them.

    More generally, `Q^{(k)}_b` has the integer solutions whose first `k` entries are nonnegative.
    Their sum `\oplus` is *restricted*: each point must split into two terms that do not cancel in
    any entry. For `k = 0` these are the *extended* fibers.

    INPUT:

    - ``A`` -- an integer matrix with `d` rows and `n` columns; its fibers may be infinite
    - ``lattice`` -- a submodule of `\ZZ^d` in which `b`, `b_1` and `b_2` must lie
    - ``monoid`` -- instead, the generators of a monoid in which they must lie: a list of vectors,
      or the rows of a matrix; numbers will do for one equation
    - ``nonnegative`` -- the number `k` (default: `n`)
    - ``algorithm`` -- ``"project_and_lift"`` (the default), or ``"completion"``, which finds all
      extended atomic fibers first and is much slower
    - ``threads`` -- how many to use (default: the available cores); the result does not
      depend on it
    - ``progress`` -- whether to show a bar (default: in long interactive runs)

    OUTPUT: an :class:`AtomicFibers`

    ALGORITHM:

    Eisenschmidt, Hemmecke and Köppe, *Computation of atomic fibers of Z-linear maps*: Sections 4
    and 5, or Algorithms 3.1 to 3.3. A monoid is reduced to a lattice by the proof of their Lemma
    2.3. Minimal points come from one Graver basis, and a pair of fibers is skipped if their
    cheapest points prove that it is part of no sum. No bound on the degree is involved: the proof
    that nothing is missed is in :func:`sage_latticeideals.engine.atomic.plain.complete`. By
    default, if all variables are nonnegative, zero and repeated columns are left out, and a kernel
    of rank 1 is handled in closed form.

    EXAMPLES:

    The partitions of any number into parts 1, 2 and 3 are put together from those of five numbers::

        sage: F = atomic_fibers([[1, 2, 3]]); F
        5 atomic fibers of a 1 x 3 matrix
        sage: F.right_hand_sides()
        [(1), (2), (3), (4), (6)]
        sage: F.decompose(16)
        {(4): 1, (6): 2}

    With only even right-hand sides, or only sums of 3s and 5s::

        sage: atomic_fibers([[1, 2, 3]], lattice=span([[2]], ZZ)).right_hand_sides()
        [(2), (4), (6)]
        sage: atomic_fibers([[1, 2, 3]], monoid=[3, 5]).right_hand_sides()
        [(3), (5), (6), (8), (10)]

    Extended fibers::

        sage: atomic_fibers([[1, 2]], nonnegative=0).right_hand_sides()
        [(-1), (1), (-2), (2)]
    """
    system = read_system(A, nonnegative, lattice, monoid)
    chosen = ALGORITHMS[read_choice(algorithm, ALGORITHMS, "algorithm")]
    with start_run(threads, progress) as run:
        if algorithm is None and system.nonnegative == system.size:
            points = _by_default(system, run)
        else:
            points = _by(chosen, system, run)
    return AtomicFibers(system, points)
