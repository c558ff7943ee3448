"""
The Markov basis of three-way tables of any shape with fixed two-way margins, by degree and orbit.

No other program finishes the larger shapes. So the result is checked by a second run, in which the
cells are shuffled: that changes every projection and every order on the way.
"""

import argparse
import random
import time
from collections import Counter
from pathlib import Path

from sage_latticeideals import markov_basis, models

from .harness import figure, hardware, print_header, print_row

FACETS = [[0, 1], [0, 2], [1, 2]]


def orbit_sizes(
    shape: list[int], seed: int, folder: Path | None, threads: int | None
) -> Counter[tuple[int, int]]:
    """Count the orbits of each degree and size. The seed 0 leaves the cells in their order."""
    A = models.no_three_way(*shape)
    cells = list(range(A.ncols()))
    if seed:
        random.Random(seed).shuffle(cells)
    checkpoint = folder and folder / f"{''.join(map(str, shape))}-{seed}.checkpoint"
    start = time.process_time()
    basis = markov_basis(A[:, cells], threads=threads, checkpoint=checkpoint)
    print(f"seed {seed}: {basis}, in {figure(time.process_time() - start)} s of processor time")
    group = [[cells.index(g[cell]) for cell in cells] for g in models.symmetry_group(shape, FACETS)]
    return Counter((int(move.norm(1)) // 2, int(size)) for move, size in basis.orbits(group))


def by_degree(sizes: Counter[tuple[int, int]]) -> tuple[Counter[int], Counter[int]]:
    """Count the moves and the orbits of each degree."""
    moves, orbits = Counter[int](), Counter[int]()
    for (degree, size), count in sizes.items():
        moves[degree] += size * count
        orbits[degree] += count
    return moves, orbits


def main() -> None:
    """Print the moves and orbits of each degree."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shape", type=int, nargs=3, metavar="LEVELS")
    parser.add_argument("--checkpoints", type=Path, metavar="FOLDER", help="where to save the runs")
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    print(hardware())
    given, shuffled = (
        orbit_sizes(arguments.shape, seed, arguments.checkpoints, arguments.threads)
        for seed in (0, 1)
    )
    (moves, orbits), (moves_again, _) = by_degree(given), by_degree(shuffled)
    print_header("×".join(map(str, arguments.shape)), ["degree", "moves", "orbits"])
    for degree in sorted(moves):
        print_row([degree, f"{moves[degree]:,}", orbits[degree]])
    # Minimal Markov bases need not be unique, but their degrees are.
    if moves != moves_again:
        raise SystemExit(f"the shuffled run gave other degrees: {sorted(moves_again.items())}")
    print(f"\nThe shuffled run gave the same {'orbit sizes' if given == shuffled else 'degrees'}.")


if __name__ == "__main__":
    main()
