"""The mathematics of one lattice: linear algebra, gradings, orders, cosets and truncation."""
