import sage_latticeideals  # noqa: F401 (loads Sage, so that tests may import from it in any order)
