"""The function :func:`exact_test`, and its result."""

import warnings
from collections.abc import Hashable
from fractions import Fraction
from math import inf
from typing import Any, Self

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from ..arguments.numbers import read_choice, read_count
from ..arguments.runs import start_run
from ..arguments.tables import read_table
from ..engine.arrays import Rows, product, take_columns
from ..fibers.random_walks import connecting_moves, start_chain
from ..lattice.lattice import Lattice
from ..lattice.linear import kernel
from ..models.design import Design
from ..results.basis import contents
from ..results.generating_set import GeneratingSet
from ..results.storage import Data, Stored
from ..results.tables import Table
from .discrepancy import STATISTICS, Discrepancy, are_close
from .fitting import Fit, fit, observed_margins
from .null_distribution import Enumerated, Sampled, all_tables, enumerated, sampled

#: For each method, the most tables that it enumerates.
_LIMITS = {"automatic": 20_000, "enumerate": inf, "sample": 0}

#: With fewer effective samples than this, the standard error is itself a poor estimate.
_TRUSTED = 50


class ExactTest(Stored, tag="exact_test"):
    """
    A conditional test of a log-linear model on a table.

    All three statistics are evaluated on the same tables. A method that takes a ``statistic``
    uses by default the one that was given to :func:`exact_test`.

    Two tests are equal if they have the same model, margins and statistic, and found the same
    numbers of extreme tables. How a machine rounds its logarithms plays no part.

    EXAMPLES::

        sage: test = exact_test([[3, 1], [1, 3]]); test
        Exact test on all 5 tables of the fiber: chi2 = 2, p = 0.4857
        sage: TestSuite(test).run()

    REFERENCES:

    - Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional distributions*

    .. SEEALSO:: :func:`exact_test`
    """

    def __init__(
        self,
        design: Design,
        fit: Fit,
        freedom: int,
        statistic: str,
        observed: list[float],
        null: Enumerated | Sampled,
    ):
        self._design, self._fit, self._freedom = design, fit, freedom
        self._statistic, self._observed, self._null = statistic, observed, null

    def _row(self, statistic: str | None) -> int:
        name = self._statistic if statistic is None else statistic
        return STATISTICS.index(read_choice(name, STATISTICS, "statistic"))

    def _repr_(self) -> str:
        count = self._null.values.shape[1]
        result = f"{self._statistic} = {self.statistic():.4g}, p = {self.p_value():.4g}"
        if not self.is_exact():
            return f"Exact test on {count} sampled tables: {result} +/- {self.standard_error():.2g}"
        tables = "the only table" if count == 1 else f"all {count} tables"
        return f"Exact test on {tables} of the fiber: {result}"

    def _latex_(self) -> str:
        return self.summary()._latex_()

    def summary(self) -> Table:
        """
        Return a table of the three statistics and their p-values.

        OUTPUT: a :class:`~sage_latticeideals.results.tables.Table`

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).summary()
            statistic   | value | p-value | standard error | asymptotic p-value
            ------------+-------+---------+----------------+-------------------
            chi2        | 2     | 0.4857  | 0              | 0.1573
            g2          | 2.093 | 0.4857  | 0              | 0.148
            probability | 4.069 | 0.4857  | 0              |
        """
        rows = [
            [
                name,
                f"{self.statistic(name):.4g}",
                f"{self.p_value(name):.4g}",
                f"{self.standard_error(name):.2g}",
                None if name == "probability" else f"{self.asymptotic_p_value(name):.4g}",
            ]
            for name in STATISTICS
        ]
        return Table(
            ["statistic", "value", "p-value", "standard error", "asymptotic p-value"], rows
        )

    def statistic(self, statistic: str | None = None) -> float:
        """
        Return the value of a statistic on the observed table; see :func:`exact_test`.

        OUTPUT: a ``float``

        EXAMPLES::

            sage: test = exact_test([[3, 1], [1, 3]])
            sage: test.statistic(), test.statistic("g2")  # abs tol 1e-4
            (2.0, 2.0930)
        """
        return self._observed[self._row(statistic)]

    def p_value(self, statistic: str | None = None) -> float:
        """
        Return the probability, given the margins, that a statistic is at least as observed.

        If `k` of `n` sampled tables are that extreme, the estimate is `(k + 1) / (n + 1)`.

        OUTPUT: a ``float``

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).p_value()  # abs tol 1e-6
            0.485714
        """
        return float(self._null.p_values[self._row(statistic)])

    def is_exact(self) -> bool:
        """
        Tell whether the whole fiber was enumerated, so that the p-value has no Monte Carlo error.

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).is_exact()
            True
        """
        return isinstance(self._null, Enumerated)

    def _enumerated(self) -> Enumerated:
        if not isinstance(self._null, Enumerated):
            raise ValueError('this needs the whole fiber; call exact_test with method="enumerate"')
        return self._null

    def _sampled(self) -> Sampled:
        if not isinstance(self._null, Sampled):
            raise ValueError('the fiber was enumerated; for a walk, use method="sample"')
        return self._null

    def exact_p_value(self, statistic: str | None = None) -> Any:
        """
        Return the p-value as a rational number. The fiber must have been enumerated.

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).exact_p_value()
            17/35
        """
        return self._enumerated().p_values[self._row(statistic)]

    def table_probability(self) -> Any:
        """
        Return the probability of the table given its margins. The fiber must have been enumerated.

        OUTPUT: a rational number

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).table_probability()
            8/35
        """
        return self._enumerated().probability

    def standard_error(self, statistic: str | None = None) -> float:
        """
        Return the Monte Carlo error of the p-value, which allows for autocorrelation.

        OUTPUT: a ``float``, which is 0 if the fiber was enumerated

        EXAMPLES::

            sage: test = exact_test([[3, 1], [1, 3]], method="sample")
            sage: abs(test.p_value() - 17/35) < 5 * test.standard_error() < 0.02
            True
        """
        row = self._row(statistic)
        return self._null.errors[row] if isinstance(self._null, Sampled) else 0.0

    def effective_sample_size(self, statistic: str | None = None) -> float:
        """
        Return the number of independent tables that would be as informative as the walk.

        OUTPUT: a ``float``. If the fiber was enumerated, this raises a ``ValueError``.

        EXAMPLES::

            sage: test = exact_test([[30, 10], [20, 20]], method="sample", samples=10^4, thin=1)
            sage: test.effective_sample_size() < 5000
            True
        """
        return self._sampled().effective_sizes[self._row(statistic)]

    def acceptance_rate(self) -> float | None:
        """
        Return the share of the walk's steps that went to another table, or ``None`` without a walk.

        EXAMPLES::

            sage: exact_test([[1, 0], [0, 1]], method="sample").acceptance_rate()  # abs tol 0.02
            0.5
        """
        null = self._null
        return null.accepted / max(null.steps, 1) if isinstance(null, Sampled) else None

    def number_of_tables(self) -> Any:
        """
        Return the number of tables in the fiber if it was enumerated, and else in the sample.

        EXAMPLES::

            sage: exact_test([[3, 1], [1, 3]]).number_of_tables()
            5
        """
        return Integer(self._null.values.shape[1])

    def degrees_of_freedom(self) -> Any:
        """
        Return the dimension of the set of nonnegative real tables with the observed margins.

        EXAMPLES:

        An empty row does not count::

            sage: exact_test([[3, 1, 2], [0, 0, 0], [1, 3, 2]]).degrees_of_freedom()
            2
        """
        return Integer(self._freedom)

    def asymptotic_p_value(self, statistic: str | None = None) -> float:
        r"""
        Return the p-value that the `\chi^2` distribution would give to ``"chi2"`` or ``"g2"``.

        OUTPUT: a ``float``

        EXAMPLES:

        For small counts it can be far from the truth::

            sage: test = exact_test([[3, 1], [1, 3]])
            sage: test.asymptotic_p_value(), test.p_value()  # abs tol 1e-3
            (0.157, 0.486)
        """
        from scipy.special import chdtrc

        if STATISTICS[self._row(statistic)] == "probability":
            raise ValueError('only "chi2" and "g2" have an asymptotic p-value')
        return float(chdtrc(self._freedom, self.statistic(statistic))) if self._freedom else 1.0

    def fitted(self) -> Any:
        """
        Return the expected counts that maximise the likelihood.

        OUTPUT: a matrix for a two-way table, and else nested lists. The entries are rational if the
        model is decomposable and has no structural zeros; otherwise they may lie in ``RDF``.

        EXAMPLES::

            sage: exact_test([[3, 1, 0], [1, 3, 2]]).fitted()
            [ 8/5  8/5  4/5]
            [12/5 12/5  6/5]
        """
        field = QQ if self._fit.is_exact else RDF
        table = np.full(self._design.levels, field(0), dtype=object)
        cells = self._design.cells()[self._fit.cells].tolist()
        for cell, count in zip(cells, self._fit.counts, strict=True):
            table[tuple(cell)] = field(QQ(count.as_integer_ratio()))
        return matrix(field, table.tolist()) if table.ndim == 2 else table.tolist()

    def histogram(self, statistic: str | None = None, bins: Any = 40, **options: Any) -> Any:
        r"""
        Return a picture of the distribution of a statistic on the fiber.

        The tables at least as extreme as the observed one are red. For ``"chi2"`` and ``"g2"``,
        a curve shows the asymptotic distribution.

        INPUT:

        - ``statistic`` -- (default: that of the test) ``"chi2"``, ``"g2"`` or ``"probability"``
        - ``bins`` -- (default: 40) about how many bars to draw
        - ``options`` -- options for ``show``, such as ``figsize``

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: exact_test([[5, 1, 2], [1, 4, 3], [2, 2, 6]]).histogram()
            Graphics object consisting of ... graphics primitives
        """
        from ..plotting.histogram import draw_histogram

        row, values = self._row(statistic), self._null.values
        weights = (
            np.exp(values[2].min() - values[2]) if self.is_exact() else np.ones(len(values[2]))
        )
        return draw_histogram(
            STATISTICS[row],
            values[row],
            weights / weights.sum(),
            self._observed[row],
            self._freedom,
            read_count(bins, "bins"),
            options,
        )

    plot = histogram

    def _key(self) -> Hashable:
        margins = observed_margins(self._design, self._fit)
        return self._design, margins, self._statistic, self._null.key()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactTest):
            return NotImplemented
        # On a whole fiber the p-values determine the statistics, but two walks from different
        # tables can count alike by chance.
        theirs = np.array(list(map(other.statistic, STATISTICS)))
        is_close = self.is_exact() or bool(are_close(np.array(self._observed), theirs).all())
        return is_close and super().__eq__(other)

    __hash__ = Stored.__hash__

    def _data(self) -> Data:
        design, fit, null = self._design, self._fit, self._null
        details = null._asdict() | {"values": null.values.tolist()}
        if isinstance(null, Enumerated):
            details["p_values"] = list(map(_ratio, null.p_values))
            details["probability"] = _ratio(null.probability)
        return {
            "design": [
                list(design.levels),
                [*map(list, design.facets)],
                [*map(list, design.zeros)],
            ],
            "fit": [list(fit.cells), list(map(_ratio, fit.counts)), fit.is_exact],
            "freedom": self._freedom,
            "statistic": self._statistic,
            "observed": list(self._observed),
            "null": details,
        }

    @classmethod
    def _from_data(cls, data: Data, version: int) -> Self:
        cells, counts, is_exact = data["fit"]
        fit = Fit(cells, [Fraction(*count) for count in counts], is_exact)
        details = data["null"] | {"values": np.array(data["null"]["values"])}
        null: Enumerated | Sampled
        if "probability" in details:
            p_values = [QQ(tuple(ratio)) for ratio in details["p_values"]]
            null = Enumerated(details["values"], p_values, QQ(tuple(details["probability"])))
        else:
            null = Sampled(**details)
        design = Design.read(*data["design"])
        return cls(design, fit, data["freedom"], data["statistic"], data["observed"], null)


def _ratio(number: Any) -> list[int]:
    return list(map(int, number.as_integer_ratio()))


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
    - ``facets`` -- (default: each axis by itself, which tests independence) lists of axes whose
      margins are fixed, as for :func:`models.hierarchical`
    - ``statistic`` -- (default: ``"chi2"``) the measure of distance:

      - ``"chi2"``, Pearson's `\sum_i (x_i - m_i)^2 / m_i`
      - ``"g2"``, the deviance `2 \sum_i x_i \log(x_i / m_i)`
      - ``"probability"``, minus the logarithm of the multinomial probability of `x` under the
        fit. Less probable tables are more extreme, as in Fisher's two-sided test.

    - ``structural_zeros`` -- (default: none) cells that cannot have a count, as tuples of indices
    - ``method`` -- (default: enumerate a fiber of at most 20,000 tables) ``"enumerate"`` or
      ``"sample"``
    - ``samples`` -- (default: 50,000) the number of tables that a walk keeps
    - ``thin``, ``burn_in`` -- (default: chosen from the degrees of freedom and the acceptance rate)
      the steps between kept tables, and before the first
    - ``moves`` -- (default: computed for this table) a Markov or Gröbner basis of the model
    - ``threads``, ``progress`` -- as for :func:`markov_basis`

    OUTPUT: an :class:`ExactTest`. ``set_random_seed`` makes a sampled one repeatable.

    ALGORITHM:

    A small fiber is listed along a truncated Gröbner basis, and its probabilities are added up
    exactly. A large one is sampled by the Metropolis walk of Diaconis and Sturmfels.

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

    REFERENCES:

    - Diaconis and Sturmfels, *Algebraic algorithms for sampling from conditional distributions*
    - Geyer, *Practical Markov chain Monte Carlo*

    .. SEEALSO:: :meth:`Fiber.random_walk`, :func:`models.hierarchical`
    """
    statistic = read_choice(statistic, STATISTICS, "statistic")
    method = read_choice(method, _LIMITS, "method")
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

        null: Enumerated | Sampled
        if (
            tables := all_tables(lattice, observed, rows, region, _LIMITS[method], run)
        ) is not None:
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
    lattice, rows, *_ = contents(basis)
    if (
        lattice.size != equations.shape[1]
        or product(equations, lattice.basis.T).any()
        or not lattice.contains(kernel(equations)).all()
    ):
        raise ValueError("moves is a basis of another lattice than that of this model")
    return rows
