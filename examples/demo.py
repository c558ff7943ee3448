"""A first look: Markov bases as vectors and as Sage ideals. Run it with ``make demo``."""

import time

from sage_latticeideals import groebner_basis, markov_basis, models

# isort: split
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

print("The twisted cubic\n")
R = PolynomialRing(QQ, "a, b, c, d", order="lex")
a, b, c, d = R.gens()
M = markov_basis([[1, 1, 1, 1], [0, 1, 2, 3]])
print(M)
print(M.ideal(R))
print("The normal form of a^3*d^3 is", groebner_basis(M, R).normal_form(a**3 * d**3))

print("\nTables of size 3 x 4 x 4 with fixed two-way margins\n")
A = models.no_three_way(3, 4, 4)
start = time.perf_counter()
M = markov_basis(A)
print(f"{M}, in {time.perf_counter() - start:.2f} s")
ideal = M.ideal()
print(f"A Sage ideal with {ideal.ngens()} generators, from")
print("   ", ideal.gens()[0], "\nto\n   ", ideal.gens()[-1])
