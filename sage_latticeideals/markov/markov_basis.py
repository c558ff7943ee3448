"""The verbs :func:`markov_basis` and :func:`lattice_ideal`."""

from typing import Any

from ..arguments.lattices import read_lattice
from ..arguments.numbers import read_choice, read_flag
from ..arguments.runs import start_run
from ..arguments.truncation import read_truncation
from ..results.generating_set import is_by_cones
from ..results.markov import MarkovBasis
from ..results.traces import traces
from .generators import ALGORITHMS, moves_for


def markov_basis(
    lattice: Any,
    *,
    algorithm: str | None = None,
    minimal: bool = True,
    truncate: Any = None,
    truncation: str = "weight",
    degree_bounds: Any = None,
    free: Any = (),
    ring: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
    trace: bool = False,
) -> MarkovBasis:
    r"""
    Return a Markov basis: moves that connect every fiber of a lattice.

    The fiber of a point `x` is the set of nonnegative integer points in `x + L`. Moves connect all
    fibers exactly when their binomials generate the lattice ideal.

    INPUT:

    - ``lattice`` -- a matrix, for its integer kernel; a submodule of `\ZZ^n`; an ideal of pure
      binomials, for the span of its exponent differences; or an earlier result
    - ``algorithm`` -- ``"project_and_lift"`` (the default), ``"saturation"`` or
      ``"lift_and_project"``
    - ``minimal`` -- whether to leave no redundant move (default: ``True``)
    - ``truncate`` -- a point `\nu` of `\ZZ^n`, or its :class:`Fiber`; the moves then need only
      connect that fiber, and those that fit into it: of each `z \geq 0` such that the fiber of
      `\nu - z` is not empty
    - ``truncation`` -- how the other fibers are recognised: ``"weight"`` by their degrees in a few
      gradings (the default), ``"lp"`` by linear programming, or ``"ip"`` exactly
    - ``degree_bounds`` -- the greatest total degree of the fibers to connect, or a list of pairs
      ``(weights, bound)`` in which the weights are nonnegative gradings
    - ``free`` -- the indices of variables that may be negative
    - ``ring`` -- the default ring of the result's binomials
    - ``threads`` -- how many to use (default: the available cores); the result does not
      depend on it
    - ``progress`` -- whether to show a bar (default: in long interactive runs)
    - ``trace`` -- whether to keep the steps for :meth:`~MarkovBasis.trace`

    ALGORITHM:

    Hemmecke and Malkin, *Computing generating sets of lattice ideals*. Truncation follows Malkin,
    *Truncated Markov bases and Gröbner bases for integer programming*.

    EXAMPLES:

    Tables with two rows, three columns and fixed margins::

        sage: A = matrix([[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1],
        ....:             [1, 0, 0, 1, 0, 0], [0, 1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]])
        sage: markov_basis(A)
        Markov basis of 3 vectors in ZZ^6:
        [ 1  0 -1 -1  0  1]
        [ 1 -1  0 -1  1  0]
        [ 0  1 -1  0 -1  1]

    A lattice need not be a kernel::

        sage: markov_basis((2 * identity_matrix(2)).row_module()).binomials()
        [z0^2 - 1, z1^2 - 1]

    One move is enough for a table with an empty column::

        sage: markov_basis(A, truncate=[2, 1, 0, 1, 3, 0])
        Markov basis of 1 vector in ZZ^6, truncated at (2, 1, 0, 1, 3, 0) (weight):
        [ 1 -1  0 -1  1  0]
    """
    name = read_choice(algorithm, ALGORITHMS, "algorithm")
    minimal = read_flag(minimal, "minimal", default=True)
    source, lattice = lattice, read_lattice(lattice, free, ring)
    request = read_truncation(lattice, truncate, truncation, degree_bounds)
    # Asking for an algorithm is asking to see it run.
    earlier = source if algorithm is None else None
    with start_run(threads, progress, trace) as run:
        moves, region = moves_for(lattice, request, earlier, run, name, minimal)
    return MarkovBasis(lattice, moves, minimal, traces(run), region, is_by_cones(earlier))


def lattice_ideal(
    lattice: Any, ring: Any = None, *, threads: int | None = None, progress: bool | None = None
) -> Any:
    r"""
    Return the ideal of all binomials `x^{u^+} - x^{u^-}` with `u` in a lattice.

    INPUT:

    - ``lattice``, ``threads``, ``progress`` -- as for :func:`markov_basis`
    - ``ring`` -- a polynomial ring over any field (default: ``QQ[z0, z1, ...]``)

    OUTPUT: an ordinary Sage ideal, with a minimal set of generators.

    EXAMPLES::

        sage: R.<x, y, z> = QQ[]
        sage: lattice_ideal([[3, 4, 5]], R).gens()
        [-y^2 + x*z, x^3 - y*z, x^2*y - z^2]

    Given an ideal of binomials, this is its saturation::

        sage: lattice_ideal(R.ideal(x*z - y*z))
        Ideal (x - y) of Multivariate Polynomial Ring in x, y, z over Rational Field
    """
    return markov_basis(lattice, ring=ring, threads=threads, progress=progress).ideal()
