"""
One lift of a set of conformally minimal vectors: the contract, and both ways to fulfil it.

A vector is *conformally below* another on some columns if, in each of them, it lies between zero
and the other. See Hemmecke, *On the positive sum property and the computation of Graver test sets*.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import isqrt

import numpy as np

from .. import _core, settings
from ..arrays import LARGEST, Rows, largest_entry, narrowed, take_columns
from ..run import Run, logger
from . import plain

#: The sizes of entries, in bytes, for which the kernel is compiled.
_WIDTHS = (1, 2, 8)


@dataclass(frozen=True)
class Lift:
    """
    The task to make one more column count for the conformal order.

    A vector that becomes minimal is the sum of two minimal ones that agree in sign on the active
    columns and differ in sign on the new one. Active norms add up in such a sum. So if sums are
    taken by increasing norm, each is either minimal or above a vector that is known already.
    """

    #: The lattice vectors that are minimal on the active columns, and not zero there. If those
    #: columns determine the new one only modulo some `g`, each comes with both its values that lie
    #: strictly between `-g` and `g`.
    rows: Rows

    #: The active columns in which both signs occur.
    signed: Sequence[int]

    #: The active columns in which all rows are nonnegative.
    nonnegative: Sequence[int]

    #: The new column.
    column: int

    #: Upper bounds for some nonnegative columns. The rows keep them, and so must the sums.
    caps: Mapping[int, int] = field(default_factory=dict)

    #: Whether the rows ``2 i`` and ``2 i + 1`` are opposite. The result then has this form too.
    symmetric: bool = False


def lifted(lift: Lift, run: Run) -> Rows:
    """Return the rows, followed by the vectors that the new column makes minimal."""
    values = lift.rows[:, lift.column]
    if not np.count_nonzero(values > 0) or not np.count_nonzero(values < 0):
        return lift.rows
    pairs = None if settings.current().reference else _compiled_pairs(lift, run)
    return _with_sums(lift.rows, _plain_pairs(lift, run) if pairs is None else pairs)


def _compiled_pairs(lift: Lift, run: Run) -> Rows | None:
    """Return the positions of two summands for each new vector, or ``None`` past 64 bits."""
    half = len(lift.signed)
    columns = [*lift.signed, *lift.signed, *lift.nonnegative, lift.column, lift.column]
    parts = take_columns(lift.rows, columns)
    parts[:, half : 2 * half] *= -1
    parts[:, -1] *= -1
    parts = np.maximum(parts, 0, out=parts)
    caps = [min(lift.caps.get(column, -1), 2 * LARGEST) for column in lift.nonnegative]
    entries = int(parts.max())
    chosen = settings.current()

    def count(size: int) -> None:
        run.count(size * isqrt(size) // 8)  # The kernel's time grows about like this.

    def report(degree: float, size: int, pending: int) -> None:
        run.report(degree, size, pending)
        count(size)

    for width in _WIDTHS:
        if width < chosen.width or entries > largest_entry(width):
            continue
        try:
            pairs = _core.minimal_sums(
                parts.astype(f"i{width}", order="C", copy=False),
                half,
                np.array([-1] * (2 * half) + caps + [-1, -1], dtype=np.int64),
                lift.symmetric,
                run.threads,
                chosen.instruction_code,
                report,
            )
        except OverflowError:
            logger.info("entries outgrew %d bits", 8 * width)
        else:
            count((len(parts) + len(pairs)) >> lift.symmetric)
            return pairs
    return None


def _with_sums(rows: Rows, pairs: Rows) -> Rows:
    """Append the sum of each pair of rows. A pair may refer to the sums before it."""
    if not len(pairs):
        return rows
    given, rows = len(rows), narrowed(rows)
    result = np.zeros((given + len(pairs), rows.shape[1]), dtype=rows.dtype)
    result[:given] = rows
    firsts, seconds = pairs.T.astype(np.intp)
    latest = np.maximum.accumulate(np.maximum(firsts, seconds))
    done = 0
    while done < len(pairs):
        ready = int(latest.searchsorted(given + done))
        sums = result.take(firsts[done:ready], 0) + result.take(seconds[done:ready], 0)
        # Entries stay within half the range of their type, so no sum has wrapped around.
        if result.dtype != object and np.abs(sums).max() > largest_entry(result.itemsize):
            result = result.astype(np.result_type(result, narrowed(sums)), copy=False)
        result[given + done : given + ready] = sums
        done = ready
    return result


def _plain_pairs(lift: Lift, run: Run) -> Rows:
    columns = [*lift.signed, *lift.nonnegative, lift.column]
    caps = {columns.index(column): cap for column, cap in lift.caps.items()}
    return plain.minimal_sums(take_columns(lift.rows, columns), caps, lift.symmetric, run)
