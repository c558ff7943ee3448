"""Gröbner bases of lattices: by completion, by a walk, and from cones."""

from .verb import groebner_basis

__all__ = ["groebner_basis"]
