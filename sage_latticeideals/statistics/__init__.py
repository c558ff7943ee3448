"""Log-linear models and their exact tests."""

from . import models

__all__ = ["models"]
