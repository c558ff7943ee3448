"""The method that made a result is no peer that agrees with it."""

from pathlib import Path

import pytest

from sage_latticeideals import cone_decomposition, cross_check, groebner_basis, markov_basis

# isort: split
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, load, loads

CURVE = [[3, 4, 5]]


def by_cones():
    return groebner_basis(CURVE, algorithm="cones")


@pytest.mark.parametrize(
    "make",
    [
        by_cones,
        lambda: cone_decomposition(CURVE).groebner_basis(),
        lambda: groebner_basis(CURVE, algorithm="cones", truncate=[3, 0, 0]),
        lambda: groebner_basis(by_cones(), "lex"),
        lambda: markov_basis(cone_decomposition(CURVE).candidates()),
        lambda: load(str(Path(__file__).parent.parent / "saved" / "groebner-1.sobj")),
    ],
)
def test_cones_do_not_confirm_their_own_basis(make):
    for basis in make(), loads(dumps(make())):
        report = cross_check(basis, "cones")
        assert not report and "own work" in report.remarks()["cones"]
    assert cross_check(basis, ["cones", "saturation"])


def test_cones_confirm_the_other_methods_and_may_refute_their_own():
    for basis in groebner_basis(CURVE), markov_basis(by_cones(), algorithm="saturation"):
        assert cross_check(loads(dumps(basis)), "cones")
    assert cross_check(by_cones(), "cones", source=[[3, 4, 7]]).verdicts() == {"cones": "differs"}


def test_a_toric_ideal_does_not_confirm_itself():
    ideal = pytest.importorskip("sage.schemes.toric.ideal").ToricIdeal(matrix(CURVE))
    verdicts = cross_check(ideal, ["ToricIdeal", "saturation"]).verdicts()
    assert verdicts == {"ToricIdeal": "does not apply", "saturation": "agrees"}
