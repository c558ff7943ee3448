"""
The knapsacks of Aardal and Lenstra, *Hard equality constrained integer knapsacks*, with the size of
the test set that Section 6 of Fukuda, Jensen, Lauritzen and Thomas, *The generic Gröbner walk*,
computes for each. The paper has 270 for prob9; 4ti2 finds 219 for these weights.
"""

KNAPSACKS = {
    "cuww1": ([12223, 12224, 36674, 61119, 85569], 7343),
    "cuww2": ([12228, 36679, 36682, 48908, 61139, 73365], 2472),
    "cuww3": ([12137, 24269, 36405, 36407, 48545, 60683], 4888),
    "cuww4": ([13211, 13212, 39638, 52844, 66060, 79268, 92482], 7937),
    "cuww5": ([13429, 26850, 26855, 40280, 40281, 53711, 53714, 67141], 1724),
    "prob1": ([25067, 49300, 49717, 62124, 87608, 88025, 113673, 119169], 410),
    "prob2": ([11948, 23330, 30635, 44197, 92754, 123389, 136951, 140745], 142),
    "prob3": ([39559, 61679, 79625, 99658, 133404, 137071, 159757, 173977], 425),
    "prob4": ([48709, 55893, 62177, 65919, 86271, 87692, 102881, 109765], 757),
    "prob5": ([28637, 48198, 80330, 91980, 102221, 135518, 165564, 176049], 516),
    "prob6": ([20601, 40429, 42207, 45415, 53725, 61919, 64470, 69340, 78539, 95043], 1035),
    "prob7": ([18902, 26720, 34538, 34868, 49201, 49531, 65167, 66800, 84069, 137179], 461),
    "prob8": ([17035, 45529, 48317, 48506, 86120, 100178, 112464, 115819, 125128, 129688], 558),
    "prob9": ([13719, 20289, 29067, 60517, 64354, 65633, 76969, 102024, 106036, 119930], 219),
    "prob10": ([45276, 70778, 86911, 92634, 97839, 125941, 134269, 141033, 147279, 153525], 2416),
}


def problem(name):
    """Return the row (1, weights), and the costs that maximise and minimise its slack variable."""
    row = [1, *KNAPSACKS[name][0]]
    start = [[-int(i == j) for j in range(len(row))] for i in range(len(row))]
    return row, start, [[-entry for entry in start[0]], *start[1:]]
