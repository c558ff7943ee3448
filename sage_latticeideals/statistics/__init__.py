"""Exact tests of log-linear models."""

from .exact_test import exact_test
from .hardy_weinberg_test import hardy_weinberg_test
from .result import ExactTest

__all__ = ["ExactTest", "exact_test", "hardy_weinberg_test"]
