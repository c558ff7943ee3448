"""
Gröbner bases from cones and Smith normal forms, without any completion.

The method is that of Boffi and Logar, *Computing Gröbner bases of pure binomial ideals via
submodules of Z^n*. The sections and propositions that these modules cite are that paper's.

``subdivision`` finds the cones (Sections 1 to 3), ``selection`` picks the bases of Theorem 15 from
their points, and ``table`` lists them as Figure 1 does. ``decomposition``, ``cone``,
``simplicial_cone`` and ``basis`` show each stage to the user. The geometry that needs no term order
is in ``polyhedra/``.
"""

from .decomposition import ConeDecomposition, cone_decomposition
from .limits import TooLargeError

__all__ = ["ConeDecomposition", "TooLargeError", "cone_decomposition"]
