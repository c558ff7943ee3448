"""Options reach the saved picture, and Sage's plotting is loaded only when it is needed."""

import subprocess
import sys

import pytest
from matplotlib.image import imread
from sage.plot.line import line2d
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_latticeideals import groebner_walk
from sage_latticeideals.plotting.style import with_options


@pytest.mark.parametrize(("options", "shape"), [({}, (100, 200)), ({"dpi": 30}, (60, 120))])
def test_the_options_of_the_user_come_before_the_defaults(options, shape, tmp_path):
    """This is all that ``set_show_options`` assumes of Sage."""
    line = line2d([(0, 0), (1, 1)], aspect_ratio=1)
    picture = with_options(line, options, figsize=(4, 2), dpi=50, fig_tight=False)
    picture.save(str(tmp_path / "line.png"))
    assert imread(tmp_path / "line.png").shape[:2] == shape
    assert picture.aspect_ratio() == "automatic"


def test_importing_the_package_loads_no_plotting():
    # SageMath loads all of itself at once, so there only our own modules can wait.
    code = """
import sys, sage_latticeideals
names = [name for name in sys.modules if name.startswith("sage_latticeideals.plotting.")]
print(names, "sage.plot.graphics" in sys.modules and "sage.all" not in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "[] False\n"


def test_a_walk_keeps_its_angles():
    x, y = PolynomialRing(QQ, "x, y").gens()
    walk = groebner_walk([x**2 - y**3, x**3 - y**2 - x], "lex", trace=True)
    assert walk.plot().matplotlib().axes[0].get_aspect() == 1
    assert walk.plot(aspect_ratio=2).aspect_ratio() == 2
