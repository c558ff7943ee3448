"""
Gröbner bases from cones and Smith normal forms, without any completion.

The method is that of Boffi and Logar, *Computing Gröbner bases of pure binomial ideals via
submodules of Z^n*. The sections and propositions that these modules cite are that paper's.
"""

from .decomposition import ConeDecomposition, cone_decomposition
from .limits import TooLargeError

__all__ = ["ConeDecomposition", "TooLargeError", "cone_decomposition"]
