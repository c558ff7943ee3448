"""The distribution of the statistics on a fiber: from all its tables, or from a random walk."""

from collections.abc import Hashable
from math import ceil, inf, sqrt
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer import Integer

from ..arguments.orders import read_order
from ..engine.arrays import Rows
from ..engine.run import Run
from ..engine.sampling import Chain
from ..fibers.enumeration import collected, point_blocks
from ..groebner.completion import reduced_basis
from ..lattice.lattice import Lattice
from ..lattice.truncation import Region
from .discrepancy import Discrepancy, Reals, factorial_quotient

#: Tables are evaluated in blocks of about this many cells.
_BLOCK = 1 << 17

#: With fewer tables than this on one side of the observed value, their own correlation is unknown.
_FEW = 100

_LONGEST_THINNING = 2000


class Enumerated(NamedTuple):
    """The statistics of all tables; the exact p-values; the probability of the observed table."""

    values: Reals
    p_values: list[Any]
    probability: Any

    def key(self) -> Hashable:
        """Return the exact figures."""
        return self.values.shape[1], tuple(self.p_values), self.probability


class Sampled(NamedTuple):
    """The statistics of the kept tables; estimates for each statistic; figures of the walk."""

    values: Reals
    p_values: list[float]
    errors: list[float]
    effective_sizes: list[float]
    steps: int
    accepted: int

    def key(self) -> Hashable:
        """Return the exact figures: the numbers of tables, of extreme ones and of steps."""
        samples = self.values.shape[1]
        extreme = tuple(round(p * (samples + 1)) - 1 for p in self.p_values)
        return samples, extreme, self.steps, self.accepted


def all_tables(
    lattice: Lattice, observed: Rows, moves: Rows, region: Region | None, limit: float, run: Run
) -> Rows | None:
    """
    Return the tables of a fiber, given moves that connect it, or ``None`` if there are more than
    ``limit``. Without moves there is nothing to sample, so the only table is always returned.
    """
    if not len(moves):
        return observed[None]
    if not limit or (limit < inf and _is_plainly_large(moves, observed, limit)):
        return None
    basis = reduced_basis(lattice, read_order(None, None, lattice).forms, moves, run, region)
    run.begin("list the tables")
    return collected(point_blocks(lattice, observed, basis), lattice.size, limit, run)


def _is_plainly_large(moves: Rows, observed: Rows, limit: float) -> bool:
    """Tell whether a short walk meets more than ``limit`` tables. Listing them is slower."""
    chain = Chain(moves, observed, range(len(observed)), hypergeometric=False, seed=0)
    # Tables with different hashes differ.
    seen: set[int] = set()
    while len(seen) <= limit:
        before = len(seen)
        seen.update(hash(tuple(table)) for table in chain.sample(1000, 100, Run()).tolist())
        if len(seen) - before < 700:
            return False
    return True


def enumerated(tables: Rows, observed: Rows, discrepancy: Discrepancy, run: Run) -> Enumerated:
    """Add up the hypergeometric probabilities of a whole fiber, in integers."""
    run.begin("add up the tables")
    tables = tables[np.lexsort(tables.T)] if len(tables) > 1 else tables
    # The weight of x is the product of highest! / x!. Each follows cheaply from the one before.
    before, weight = tables.max(axis=0).tolist(), Integer(1)
    observed_row = observed.tolist()
    total, own, tails = Integer(0), Integer(0), [Integer(0)] * 3
    parts = []
    size = max(_BLOCK // max(tables.shape[1], 1), 1)
    for first in range(0, len(tables), size):
        run.show(f"{first} of {len(tables)}", first / len(tables))
        block = tables[first : first + size]
        parts.append(discrepancy.values(block))
        verdicts = discrepancy.are_extreme(block, parts[-1]).T.tolist()
        for table, extreme in zip(block.tolist(), verdicts, strict=True):
            pairs = [pair for pair in zip(before, table, strict=True) if pair[0] != pair[1]]
            weight *= factorial_quotient(pairs)
            weight //= factorial_quotient([(y, x) for x, y in pairs])
            total += weight
            tails = [t + weight if counts else t for t, counts in zip(tails, extreme, strict=True)]
            own, before = weight if table == observed_row else own, table
    return Enumerated(np.hstack(parts), [tail / total for tail in tails], own / total)


def autocorrelation_time(series: Reals) -> float:
    """
    Return how many terms of a series from a reversible chain are worth one independent term.

    This is the initial monotone sequence estimator of Geyer, *Practical Markov chain Monte Carlo*.
    The series must not be constant.
    """
    size = len(series)
    centred = (series - series.mean()) / np.ptp(series)
    length = 1 << (2 * size).bit_length()
    covariances = np.fft.irfft(np.abs(np.fft.rfft(centred, length)) ** 2)[: size - size % 2]
    sums = np.minimum.accumulate(covariances.reshape(-1, 2).sum(axis=1))
    return float(np.clip(2 * sums[sums > 0].sum() / covariances[0] - 1, 1, size))


def sampled(
    chain: Chain,
    discrepancy: Discrepancy,
    dimension: int,
    samples: int,
    thin: int | None,
    burn_in: int | None,
    run: Run,
) -> Sampled:
    """Estimate the p-values by a walk on a fiber of the given dimension."""
    # About this many steps should succeed between two kept tables.
    sweep = 2 * (dimension + 1)
    run.begin("burn in")
    chain.sample(1, 10_000 * (dimension + 1) if burn_in is None else burn_in, run)
    if thin is None:
        rate = (chain.accepted + 1) / (chain.steps + 4)
        thin = min(ceil(sweep / rate), _LONGEST_THINNING)

    run.begin("walk")
    values, extreme = np.empty((3, samples)), np.empty((3, samples), dtype=bool)
    size = max(_BLOCK // max(len(chain.point), 1), 1)
    for first in range(0, samples, size):
        run.show(f"{first} of {samples} tables", first / samples)
        tables = chain.sample(min(size, samples - first), thin, Run())
        block = slice(first, first + size)
        values[:, block] = discrepancy.values(tables)
        extreme[:, block] = discrepancy.are_extreme(tables, values[:, block])

    p_values, errors, effective_sizes = [], [], []
    for series, hits in zip(values, extreme, strict=True):
        count = int(hits.sum())
        if _FEW <= count <= samples - _FEW:
            effective = samples / autocorrelation_time(hits.astype(float))
        elif np.ptp(series) > 1e-12 * series.max():
            effective = samples / autocorrelation_time(series)
        else:
            # All tables tied, so only the number of moves tells how far the walk has come.
            effective = float(np.clip(chain.accepted / sweep, 1, samples))
        # The observed table counts too. For the error, one more independent table on each side
        # keeps a walk that saw only one side from claiming certainty.
        p_values.append((count + 1) / (samples + 1))
        share = (count / samples * effective + 1) / (effective + 2)
        errors.append(sqrt(share * (1 - share) / effective))
        effective_sizes.append(effective)
    return Sampled(values, p_values, errors, effective_sizes, chain.steps, chain.accepted)
