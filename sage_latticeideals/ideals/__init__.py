"""
The lattice ideal as a Sage ideal that answers from its lattice; its Hilbert series, after Bigatti,
and its components, after Eisenbud and Sturmfels.
"""

from .lattice_ideal import LatticeIdeal
from .toric_components import toric_components

__all__ = ["LatticeIdeal", "toric_components"]
