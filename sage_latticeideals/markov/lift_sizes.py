"""How the basis grows in each of the three algorithms for Markov bases."""

from typing import Any

from ..arguments.containers import is_list, read_entries
from ..arguments.lattices import read_lattice
from ..arguments.numbers import read_choice
from ..arguments.runs import start_run
from ..lattice.lattice import Lattice
from ..results.traces import Step
from .generators import ALGORITHMS, generating_set

#: The legend, colour and marker of each algorithm.
_STYLES = {
    "project_and_lift": ("Project-and-Lift", "#1f5fa8", "o"),
    "saturation": ("Saturation", "#c8372d", "s"),
    "lift_and_project": ("Lift-and-Project", "#d99a1c", "^"),
}


def step_sizes(lattice: Lattice, algorithm: str, threads: Any, progress: Any) -> list[int]:
    """Return the number of vectors after each step on the way to a minimal Markov basis."""
    with start_run(threads, progress, trace=True) as run:
        moves = generating_set(lattice, run, algorithm=algorithm, minimal=True)
    return [step.size for step in run.steps or () if isinstance(step, Step)] or [len(moves)]


def plot_lift_sizes(
    lattice: Any,
    algorithms: Any = None,
    *,
    free: Any = (),
    threads: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Any:
    r"""
    Return a plot of the number of vectors after each step of the algorithms for Markov bases.

    Each curve is the column ``size`` of ``markov_basis(..., trace=True).trace()``, and ends at the
    size of a minimal Markov basis.

    INPUT:

    - ``lattice``, ``free``, ``threads``, ``progress`` -- as for :func:`markov_basis`
    - ``algorithms`` -- a list of their names (default: all three)
    - ``options`` -- options for ``show``, such as ``scale="linear"``; sizes that differ widely get
      a logarithmic scale by default

    OUTPUT: a Sage graphics object

    EXAMPLES:

    Project-and-Lift works with small bases until its last steps::

        sage: plot_lift_sizes(models.no_three_way(3, 3, 3))
        Graphics object consisting of 3 graphics primitives
    """
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d

    if algorithms is None:
        algorithms = list(ALGORITHMS)
    algorithms = read_entries(algorithms, "algorithms") if is_list(algorithms) else [algorithms]
    names = [read_choice(name, ALGORITHMS, "algorithm") for name in algorithms]
    if not names:
        raise ValueError("the list of algorithms is empty")
    lattice = read_lattice(lattice, free)
    curves = {name: step_sizes(lattice, name, threads, progress) for name in names}

    picture = Graphics()
    for name, sizes in curves.items():
        label, colour, marker = _STYLES[name]
        points = list(enumerate(sizes, 1))
        picture += line2d(points, color=colour, marker=marker, markersize=5, legend_label=label)
    steps = max(map(len, curves.values()))
    lowest, highest = min(map(min, curves.values())), max(map(max, curves.values()))
    picture.set_legend_options(loc="best", back_color="white", shadow=False, handlelength=2)
    defaults: dict[str, Any] = {"frame": True, "axes": False, "axes_labels": ["step", "vectors"]}
    if highest > 50 * lowest > 0:
        defaults["scale"] = "semilogy"
    if options.get("scale", defaults.get("scale", "linear")) == "linear":
        ticks = [1 + steps // 15, 1 if highest < 10 else None]
        defaults |= {"ymin": 0, "ymax": 1.05 * max(highest, 1), "ticks": ticks}
    picture._extra_kwds.update({"axes_labels_size": 1.2} | defaults | options)
    return picture
