"""Markov bases: three algorithms for a generating set, and the way to a minimal one."""

from .verb import lattice_ideal, markov_basis

__all__ = ["lattice_ideal", "markov_basis"]
