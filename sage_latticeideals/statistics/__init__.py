"""Log-linear models and their exact tests."""

from . import models
from .result import ExactTest
from .verb import exact_test

__all__ = ["ExactTest", "exact_test", "models"]
