from itertools import permutations

import numpy as np
import pytest

from benchmarks.instances import INSTANCES
from sage_latticeideals import groebner_basis, markov_basis, models
from tests.support import up_to_sign

#: The sizes of a minimal Markov basis and of the reduced degrevlex basis, from 4ti2 1.6.15 and
#: Hemmecke and Malkin's paper.
SIZES = {
    "333": (81, 110),
    "334": (450, 622),
    "335": (2670, 3240),
    "344": (4068, 7457),
    "336": (10665, 12085),
    "K4": (60, 61),
    "K5": (5538, 13181),
    "hppi10": (1830, 1830),
    "hppi11": (3916, 3916),
    "hppi12": (8569, 8569),
    "hppi13": (16968, None),
    "hppi14": (34355, None),
    "malkin": (10868, None),
    "cycle6": (688, 2106),
    "indep10x10": (2025, None),
    "grin": (211, 352),
    "s-magic333": (1488, None),
}

#: The orbits of the 4×4×4 basis in that paper, with its misprint in the 13th corrected: the size,
#: and the cells of both sides of a representative.
ORBITS_444 = [
    (216, "000 033 303 330", "003 030 300 333"),
    (1728, "000 033 223 230 303 320", "003 030 220 233 300 323"),
    (1296, "000 011 023 032 303 312 321 330", "003 012 021 030 300 311 323 332"),
    (10368, "000 033 213 222 230 303 312 320", "003 030 212 220 233 300 313 322"),
    (6912, "000 033 123 132 212 230 303 310 322", "003 030 122 133 210 232 300 312 323"),
    (10368, "000 011 022 033 213 221 230 303 312 320", "003 012 021 030 211 220 233 300 313 322"),
    (13824, "000 033 111 123 132 212 230 303 310 321", "003 030 112 121 133 210 232 300 311 323"),
    (10368, "000 033 111 122 213 221 230 303 312 320", "003 030 112 121 211 220 233 300 313 322"),
    (
        5184,
        "000 001 022 033 112 113 121 130 203 211 302 310",
        "002 003 021 030 110 111 122 133 201 213 300 312",
    ),
    (
        41472,
        "000 001 022 033 113 121 132 202 211 230 303 310",
        "002 003 021 030 111 122 133 201 210 232 300 313",
    ),
    (
        1728,
        "000 023 032 111 122 130 203 212 231 301 313 320",
        "003 022 030 112 120 131 201 213 232 300 311 323",
    ),
    (
        576,
        "000 023 032 113 121 130 203 212 231 301 310 322",
        "003 022 030 110 123 131 201 213 232 300 312 321",
    ),
    (
        20736,
        "000 000 013 022 033 103 112 131 202 221 230 303 311 320",
        "003 003 012 020 030 102 111 133 200 222 231 300 313 321",
    ),
    (
        20736,
        "000 000 013 022 033 103 121 132 201 212 230 303 311 320",
        "003 003 012 020 030 101 122 133 200 211 232 300 313 321",
    ),
    (
        3456,
        "000 000 022 033 112 113 121 131 202 211 230 303 311 320",
        "002 003 020 030 111 111 122 133 200 212 231 300 313 321",
    ),
]


@pytest.mark.parametrize("name", SIZES)
def test_sizes(name):
    markov_size, groebner_size = SIZES[name]
    M = markov_basis(INSTANCES[name]())
    assert len(M) == markov_size
    if groebner_size is not None:
        assert len(groebner_basis(M)) == groebner_size


@pytest.mark.slow
def test_345():
    assert len(markov_basis(INSTANCES["345"]())) == 31380


@pytest.mark.slow
def test_444_is_the_union_of_the_fifteen_orbits():
    M = markov_basis(INSTANCES["444"]())
    relabellings = np.array(list(permutations(range(4))))
    expected = set()
    for size, plus, minus in ORBITS_444:
        table = np.zeros((4, 4, 4), dtype=np.int8)
        for cells, sign in ((plus, 1), (minus, -1)):
            for cell in cells.split():
                table[tuple(map(int, cell))] += sign
        images = np.array([table.transpose(axes) for axes in permutations(range(3))])
        for _ in range(3):
            images = images[:, relabellings].reshape(-1, 4, 4, 4).transpose(0, 2, 3, 1)
        orbit = up_to_sign({row.tobytes(): row for row in images.reshape(-1, 64)}.values())
        assert len(orbit) == size
        expected |= orbit
    assert up_to_sign(M.numpy()) == expected
    group = models.symmetry_group([4, 4, 4], [[0, 1], [0, 2], [1, 2]])
    assert sorted(size for _, size in M.orbits(group)) == sorted(row[0] for row in ORBITS_444)
