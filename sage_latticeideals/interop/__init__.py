"""Cross-checks against other software, the files of 4ti2, and the command line."""

from .cross_check import cross_check
from .files import read_4ti2, write_4ti2
from .report import CrossCheck

__all__ = ["CrossCheck", "cross_check", "read_4ti2", "write_4ti2"]
