"""Exact tests of log-linear models."""

from .exact_test import ExactTest, exact_test

__all__ = ["ExactTest", "exact_test"]
