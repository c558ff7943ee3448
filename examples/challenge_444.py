"""
Sullivant's challenge: the Markov basis of 4 x 4 x 4 tables with fixed two-way margins.

The computation starts from the matrix and knows nothing of its symmetry, which only sorts the
result into the 15 orbits of Hemmecke and Malkin, "Computing generating sets of lattice ideals".
"""

import time

from sage_latticeideals import markov_basis, models

LEVELS, FACETS = [4, 4, 4], [[0, 1], [0, 2], [1, 2]]
NAMES = ["x" + "".join(str(level + 1) for level in cell) for cell in models.cells(LEVELS)]


def monomial(exponents):
    factors = zip(NAMES, exponents, strict=True)
    return " ".join(name if e == 1 else f"{name}^{e}" for name, e in factors if e > 0)


start = time.perf_counter()
M = markov_basis(models.hierarchical(LEVELS, FACETS), progress=True)
print(f"{M}, in {time.perf_counter() - start:.0f} s\n")
print("orbit    size  representative")
for number, (move, size) in enumerate(M.orbits(models.symmetry_group(LEVELS, FACETS)), 1):
    print(f"{number:5} {int(size):7}  {monomial(move)}\n{'- ':>15}{monomial(-move)}")
