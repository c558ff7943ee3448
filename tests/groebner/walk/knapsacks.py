"""
The knapsacks of Aardal and Lenstra, *Hard equality constrained integer knapsacks*, with the size of
the test set that Section 6 of Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*,
computes for each. The paper has 270 for prob9; 4ti2 finds 219 for these weights.
"""

from tests.fibers import published

_SIZES = {
    "cuww1": 7343,
    "cuww2": 2472,
    "cuww3": 4888,
    "cuww4": 7937,
    "cuww5": 1724,
    "prob1": 410,
    "prob2": 142,
    "prob3": 425,
    "prob4": 757,
    "prob5": 516,
    "prob6": 1035,
    "prob7": 461,
    "prob8": 558,
    "prob9": 219,
    "prob10": 2416,
}

KNAPSACKS = {name: (published.KNAPSACKS[name][0], size) for name, size in _SIZES.items()}


def problem(name):
    """Return the row (1, weights), and the costs that maximise and minimise its slack variable."""
    row = [1, *KNAPSACKS[name][0]]
    start = [[-int(i == j) for j in range(len(row))] for i in range(len(row))]
    return row, start, [[-entry for entry in start[0]], *start[1:]]
