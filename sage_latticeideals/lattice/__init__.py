"""Lattices, orders and rings as users give them, and the classes of results."""
