"""
Working with other software.

``cross_checks/`` has other software confirm a result. ``command_line/`` stands in for the commands
of 4ti2. Both read and write 4ti2's format through ``four_ti_2_files``.
"""

from .cross_checks.cross_check import cross_check
from .cross_checks.report import CrossCheck
from .four_ti_2_files import read_4ti2, write_4ti2

__all__ = ["CrossCheck", "cross_check", "read_4ti2", "write_4ti2"]
