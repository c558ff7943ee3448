"""Readers that turn what a user passes into checked, exact data, or into an error that says why."""
