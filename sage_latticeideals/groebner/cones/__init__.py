"""
Gröbner bases from cones and Smith normal forms, without any completion.

The method is that of Boffi and Logar, *Computing Gröbner bases of pure binomial ideals via
submodules of Z^n*. The sections and propositions that these modules cite are that paper's.
"""

from .decomposition import ConeDecomposition, cone_decomposition
from .limits import TooLargeError as TooLargeError
from .selection import basis_from_cones as basis_from_cones

__all__ = ["ConeDecomposition", "cone_decomposition"]
