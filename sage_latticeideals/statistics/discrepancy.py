r"""
The three statistics that measure how far a table `x` lies from the fit `m`.

Each is a sum over cells, written so that large counts do not cancel. Floating point then settles
most comparisons with the observed table, and the close ones are decided exactly.
"""

from collections import Counter
from collections.abc import Callable
from math import lcm, lgamma, log, perm, prod, tau
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer import Integer

from ..engine.arrays import Rows, combination, integer_array, magnitude, product, widened
from .fitting import Fit

Reals = NDArray[np.float64]

STATISTICS = ("chi2", "g2", "probability")

#: Far above the relative error of the statistics.
_CLOSE = 1e-9

#: An irrational fit is good to more digits than this. Values of chi2 that differ by less are ties.
_DIGITS = 12

_SMALL_REMAINDERS = np.array([0.0] + [lgamma(n + 1) - n * log(n) + n for n in range(1, 128)])


def _stirling_remainder(x: Reals) -> Reals:
    r"""Return `\log x! - x \log x + x` for whole numbers."""
    size = len(_SMALL_REMAINDERS)
    y = np.maximum(x, size)
    series = np.log(tau * y) / 2 + (1 - 1 / (30 * y * y)) / (12 * y)
    return np.where(x < size, _SMALL_REMAINDERS[np.minimum(x, size - 1).astype(np.intp)], series)


def are_close(values: Reals, others: Reals) -> Rows:
    """Tell which values of statistics are too close to the others for floating point to decide."""
    return np.asarray(np.abs(values - others) <= _CLOSE * (1 + others))


class Discrepancy:
    """The statistics on the fiber of an observed table. Tables hold the fit's cells only."""

    def __init__(self, observed: Rows, fit: Fit):
        self._observed, self._is_exact = observed, fit.is_exact
        pairs = zip(observed.tolist(), fit.counts, strict=True)
        self._residuals = np.array([float(x - m) for x, m in pairs])
        self._fit = np.array(list(map(float, fit.counts)))
        self._constant = float(_stirling_remainder(np.array(float(sum(observed.tolist())))))

        # These are proportional to 1 / m.
        numerators = [m.numerator for m in fit.counts]
        scale = lcm(*numerators) if fit.is_exact else max(numerators) << 64
        self._weights = integer_array([scale * m.denominator // m.numerator for m in fit.counts])

        #: The three statistics of the observed table.
        self.observed_values = self.values(observed[None])[:, 0]

    def _terms(self, tables: Rows) -> Reals:
        x, m = tables.astype(float), self._fit
        excess = combination((1, tables), (-1, self._observed)).astype(float) + self._residuals
        t = excess / m
        # This is x log(x / m) - (x - m). The second parts add up to zero.
        direct = x * np.log1p(np.maximum(t, -1 + 1e-16)) - excess
        s = np.clip(t, -1, 1)
        series = excess * s * (1 / 2 - s * (1 / 6 - s * (1 / 12 - s / 20)))
        deviance = np.where(np.abs(t) < 1e-3, series, direct)
        return np.stack([excess * t, 2 * deviance, deviance + _stirling_remainder(x)])

    def values(self, tables: Rows) -> Reals:
        """Return a row for each statistic, with its value on each table."""
        lowest = tables.min(axis=0)
        offsets = combination((1, tables), (-1, lowest))
        if (span := magnitude(offsets) + 1) < len(tables):
            # Each cell takes few values, so its terms are worth tabulating.
            grid = self._terms(combination((1, lowest), (1, np.arange(span)[:, None])))
            places = offsets * tables.shape[1] + np.arange(tables.shape[1])
            sums = np.stack([terms.ravel()[places].sum(axis=1) for terms in grid])
        else:
            sums = self._terms(tables).sum(axis=2)
        sums[2] -= self._constant
        return np.asarray(np.maximum(sums, 0))

    def are_extreme(self, tables: Rows, values: Reals) -> Rows:
        """Tell for each statistic and table whether its value is at least the observed one."""
        observed = self.observed_values[:, None]
        extreme = values >= observed
        close = are_close(values, observed)
        if close[0].any():
            extreme[0, close[0]] = self._chi2_is_extreme(tables[close[0]])
        # On a fiber, the other two increase with the products of x^x and of x! over the cells.
        reference = sorted(self._observed.tolist())
        for row, compare in ((1, _compare_powers), (2, _compare_factorials)):
            contents = list(map(tuple, np.sort(tables[close[row]], axis=1).tolist()))
            verdicts = {counts: compare(list(counts), reference) >= 0 for counts in set(contents)}
            extreme[row, close[row]] = [verdicts[counts] for counts in contents]
        return np.asarray(extreme)

    def _chi2_is_extreme(self, tables: Rows) -> Rows:
        bound = max(magnitude(tables), magnitude(self._observed)) ** 2
        changes = widened(tables, bound) ** 2 - widened(self._observed, bound) ** 2
        slack = 0 if self._is_exact else product(np.abs(changes), self._weights) // 10**_DIGITS
        return np.asarray(product(changes, self._weights) >= -slack, dtype=bool)


def _sign(difference: Callable[[Any], Any], is_zero: Callable[[], bool]) -> int:
    """Return the sign of a real number, which ``difference`` encloses in any field of balls."""
    from sage.rings.real_arb import RealBallField

    precision = 512
    while (ball := difference(RealBallField(precision))).contains_zero():
        if is_zero():
            return 0
        precision *= 2
    return 1 if ball > 0 else -1


def _compare_powers(left: list[int], right: list[int]) -> int:
    """Compare the products of `x^x` over two lists."""
    times = Counter(left)
    times.subtract(right)
    powers = {x: x * count for x, count in times.items() if x > 1 and count}

    def is_one() -> bool:
        exponents: Counter[int] = Counter()
        for base, power in powers.items():
            exponents.update({p: int(e) * power for p, e in Integer(base).factor()})
        return not any(exponents.values())

    return _sign(lambda R: sum((e * R(x).log() for x, e in powers.items()), R(0)), is_one)


def _compare_factorials(left: list[int], right: list[int]) -> int:
    """Compare the products of `x!` over two sorted lists of equal length."""
    pairs = [(x, y) for x, y in zip(left, right, strict=True) if x != y]
    return _sign(
        lambda R: sum((R(x + 1).log_gamma() - R(y + 1).log_gamma() for x, y in pairs), R(0)),
        lambda: factorial_quotient(pairs) == factorial_quotient([(y, x) for x, y in pairs]),
    )


def factorial_quotient(pairs: list[tuple[int, int]]) -> int:
    """Return the product of `x! / y!` over the pairs `(x, y)` with `x > y`."""
    return prod(perm(x, x - y) for x, y in pairs if x > y)
