"""The verb :func:`exact_test`."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..arguments.numbers import read_choice, read_count
from ..arguments.orders import read_order
from ..arguments.runs import start_run
from ..arguments.tables import read_table
from ..engine.arrays import Rows, narrowed, product, take_columns
from ..engine.run import Run
from ..engine.sampling import Chain
from ..fibers.enumeration import point_blocks
from ..fibers.sampling import connecting_moves, start_chain
from ..groebner.completion import reduced_basis
from ..lattice.lattice import Lattice
from ..lattice.linear import kernel
from ..models.design import Design
from ..results.generating_set import GeneratingSet
from .discrepancy import STATISTICS, Discrepancy
from .fitting import fit
from .null_distribution import Enumerated, Sampled, enumerated, sampled
from .result import ExactTest

METHODS = ("automatic", "enumerate", "sample")

#: Fibers with at most this many tables are enumerated unasked.
SMALL_FIBER = 20_000

#: With fewer effective samples than this, the standard error is itself a poor estimate.
_TRUSTED = 50


def exact_test(
    table: Any,
    facets: Any = None,
    *,
    statistic: str = "chi2",
    structural_zeros: Any = (),
    method: str | None = None,
    samples: Any = 50_000,
    thin: Any = None,
    burn_in: Any = None,
    moves: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> ExactTest:
    r"""
    Test whether a contingency table fits a hierarchical log-linear model, given its margins.

    Under the model, a table `x` with these margins has a probability proportional to
    `1 / \prod_i x_i!`, whatever the parameters are. The p-value is the probability of the tables
    that are at least as far from the fitted counts `m` as the observed one.

    INPUT:

    - ``table`` -- nonnegative whole numbers: nested lists, a Sage matrix or a NumPy array
    - ``facets`` -- lists of axes whose margins are fixed, as for :func:`models.hierarchical`
      (default: each axis by itself, which tests independence)
    - ``statistic`` -- the measure of distance:

      - ``"chi2"`` (the default), Pearson's `\sum_i (x_i - m_i)^2 / m_i`
      - ``"g2"``, the deviance `2 \sum_i x_i \log(x_i / m_i)`
      - ``"probability"``, minus the logarithm of the multinomial probability of `x` under the
        fit. Less probable tables are more extreme, as in Fisher's two-sided test.

    - ``structural_zeros`` -- cells that cannot have a count, as tuples of indices
    - ``method`` -- ``"enumerate"`` or ``"sample"``; by default a fiber is enumerated if it has at
      most 20,000 tables
    - ``samples`` -- (default: 50,000) the number of tables that a walk keeps
    - ``thin``, ``burn_in`` -- the steps between kept tables, and before the first; by default they
      follow from the degrees of freedom and the acceptance rate
    - ``moves`` -- a Markov or Gröbner basis of the model's matrix, to save computing one
    - ``threads``, ``progress`` -- as for :func:`markov_basis`

    OUTPUT: an :class:`ExactTest`. ``set_random_seed`` makes a sampled one repeatable.

    ALGORITHM:

    Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional distributions*.

    EXAMPLES:

    A lady tastes eight cups of tea, and tells for six whether the milk went in first::

        sage: test = exact_test([[3, 1], [1, 3]], statistic="probability")
        sage: test.exact_p_value()
        17/35

    A larger table has too many companions to list, so a walk samples them::

        sage: set_random_seed(0)
        sage: test = exact_test([[7, 7, 2, 3], [2, 8, 3, 7], [1, 5, 4, 9], [2, 8, 9, 14]])
        sage: test.is_exact(), test.degrees_of_freedom()
        (False, 9)
        sage: test.p_value(), test.standard_error()  # abs tol 0.005
        (0.047, 0.001)

    Is the association of two factors the same at each level of a third? ::

        sage: table = [[[4, 1], [1, 5]], [[2, 3], [4, 2]], [[3, 2], [2, 2]]]
        sage: exact_test(table, [[0, 1], [0, 2], [1, 2]])
        Exact test on all 23 tables of the fiber: chi2 = 4.613, p = 0.1523
    """
    statistic = read_choice(statistic, STATISTICS, "statistic")
    method = read_choice(method, METHODS, "method")
    samples = read_count(samples, "samples", 2)
    thin = None if thin is None else read_count(thin, "thin")
    burn_in = None if burn_in is None else read_count(burn_in, "burn_in", 0)
    design, counts = _read_model(table, facets, structural_zeros)
    equations = design.rows()
    known = None if moves is None else _read_basis(moves, equations)

    with start_run(threads, progress) as run:
        # The cells that the fit leaves empty are empty in the whole fiber, and play no more part.
        estimate = fit(design, counts)
        observed = counts[estimate.cells]
        lattice = Lattice(kernel(take_columns(equations, estimate.cells)))
        discrepancy = Discrepancy(observed, estimate)
        rows, region = lattice.basis, None
        if known is not None:
            inside = (np.delete(known, estimate.cells, axis=1) == 0).all(axis=1)
            rows = take_columns(known[inside], estimate.cells)
        elif lattice.rank:
            rows, region = connecting_moves(lattice, observed, run)

        tables = None
        if not len(rows):
            tables = observed[None]
        elif method == "enumerate" or (
            method == "automatic" and not _is_plainly_large(rows, observed)
        ):
            basis = reduced_basis(lattice, read_order(None, None, lattice).forms, rows, run, region)
            limit = None if method == "enumerate" else SMALL_FIBER
            tables = _all_tables(point_blocks(lattice, observed, basis), limit, run)

        null: Enumerated | Sampled
        if tables is not None:
            null = enumerated(tables, observed, discrepancy, run)
        else:
            chain = start_chain(lattice, rows, observed, hypergeometric=True)
            null = sampled(chain, discrepancy, lattice.rank, samples, thin, burn_in, run)

    values = discrepancy.observed_values.tolist()
    test = ExactTest(design, estimate, lattice.rank, statistic, values, null)
    if not test.is_exact() and (size := test.effective_sample_size()) < _TRUSTED:
        warnings.warn(
            f"the walk is worth only {size:.0f} independent tables, so neither the p-value nor its "
            "error can be trusted; raise samples or thin, or enumerate the fiber",
            stacklevel=2,
        )
    return test


def _read_model(table: Any, facets: Any, structural_zeros: Any) -> tuple[Design, Rows]:
    """Return the design, and the counts of the cells that are not structural zeros."""
    counts = read_table(table)
    if facets is None:
        facets = [[axis] for axis in range(counts.ndim)]
    design = Design.read(counts.shape, facets, structural_zeros)
    for cell in design.zeros:
        if counts[cell]:
            raise ValueError(f"the structural zero {cell} has the count {counts[cell]}")
    return design, counts[tuple(design.cells().T)]


def _read_basis(basis: Any, equations: Rows) -> Rows:
    """Return the vectors of an earlier result that is certain to connect the fiber."""
    if not isinstance(basis, GeneratingSet):
        raise TypeError(f"moves must be a result of markov_basis or groebner_basis, not {basis!r}")
    if basis.is_truncated() or basis.free_variables():
        raise ValueError("moves must be a full basis, without truncation or free variables")
    lattice = basis._lattice
    if (
        lattice.size != equations.shape[1]
        or product(equations, lattice.basis.T).any()
        or not lattice.contains(kernel(equations)).all()
    ):
        raise ValueError("moves is a basis of another lattice than that of this model")
    return basis._rows


def _is_plainly_large(moves: Rows, observed: Rows) -> bool:
    """Tell whether a short walk meets too many tables to enumerate. That is quicker than to try."""
    chain = Chain(moves, observed, range(len(observed)), hypergeometric=False, seed=0)
    # Tables with different hashes differ.
    seen: set[int] = set()
    while len(seen) <= SMALL_FIBER:
        before = len(seen)
        seen.update(hash(tuple(table)) for table in chain.sample(1000, 100, Run()).tolist())
        if len(seen) - before < 700:
            return False
    return True


def _all_tables(found: Iterable[Rows], limit: int | None, run: Run) -> Rows | None:
    """Return the tables of the fiber, or ``None`` if there are more than ``limit``."""
    run.begin("list the tables")
    blocks, count = [], 0
    for block in found:
        count += len(block)
        if limit is not None and count > limit:
            return None
        blocks.append(narrowed(block))
        run.show(f"{count} found")
    return np.vstack(blocks)
