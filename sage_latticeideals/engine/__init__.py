"""
Inner loops on integer arrays: compiled, and in plain Python for integers of any size.

Nothing here imports Sage.
"""

from pkgutil import extend_path

__path__ = extend_path(__path__, __name__)
