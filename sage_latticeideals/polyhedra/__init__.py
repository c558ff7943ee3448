"""
Rational cones on plain arrays: arrangements, triangulations, and the points of parallelotopes.

Nothing here knows of a lattice ideal or a term order.
"""
