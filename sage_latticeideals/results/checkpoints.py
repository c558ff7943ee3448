"""The result of a call in its checkpoint, from which the same call then returns at once."""

from collections.abc import Callable
from typing import Any

from ..engine.arrays import Rows
from ..engine.run import Run
from ..lattice.lattice import Lattice
from ..lattice.truncation import Region, Truncation
from .generating_set import earlier_work
from .orbits import OrbitList
from .storage import region_data, region_from


def rows_once(run: Run, compute: Callable[[], Rows]) -> Rows:
    """Return the rows of a finished checkpoint; or compute them, and finish it."""
    return run.once(lambda: {"vectors": compute()})["vectors"]  # type: ignore[no-any-return]


def orbits_once(run: Run, size: int, compute: Callable[[], OrbitList]) -> OrbitList:
    """Do the same for orbits of vectors of some size."""
    if run.checkpoint is None:
        return compute()
    return OrbitList.from_data(run.once(lambda: compute().as_data()), size)


def moves_once(
    run: Run, lattice: Lattice, compute: Callable[[], tuple[Rows, Region | None]]
) -> tuple[Rows, Region | None]:
    """Do the same for moves and the region that they serve."""
    if run.checkpoint is None:
        return compute()

    def result() -> dict[str, Any]:
        moves, region = compute()
        return {"vectors": moves, "region": region_data(region, keep_arrays=True)}

    saved = run.once(result)
    return saved["vectors"], region_from(saved["region"], lattice)


def fibers_problem(lattice: Lattice, truncation: Truncation | None, source: Any) -> list[Any]:
    """Return as plain data which fibers are to be served, and from which earlier result."""

    def request(asked: Truncation | None) -> Any:
        return asked and (asked.point, asked.test, asked.bounds)

    start = None
    if (earlier := earlier_work(source)) is not None:
        served = earlier.region.truncation if earlier.region else None
        start = earlier.rows, earlier.lattice.free, request(served)
    return [lattice.hermite, lattice.free, request(truncation), start]
