r"""
The geometry of a lattice and an order in the coordinates `\ZZ^m`, stage by stage.

With free variables the lattice is taken modulo its vectors that move only those, and only the
other variables have hyperplanes.
"""

from collections.abc import Iterator
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Rows, combination, integer_array, product, support, take_columns
from ...engine.run import Run
from ...lattice.gradings import primitive
from ...lattice.lattice import Lattice
from ...lattice.linear import hermite_basis, to_matrix
from ...lattice.orders import Order
from . import arrangement, limits
from .arrangement import Rays
from .triangulation import triangulate


class Cell(NamedTuple):
    """A full-dimensional cone, and the sign of each variable in its interior."""

    signs: tuple[int, ...]
    rays: Rays


class Simplex(NamedTuple):
    """A simplicial cone, and the number of points in its parallelotope."""

    cell: Cell
    volume: int


class Fan:
    """The chambers of a lattice, their traces in the positive half-space, and a triangulation."""

    def __init__(self, lattice: Lattice, order: Order, cone_limit: float = limits.MOST_CONES):
        self.lattice, self.order, self.cone_limit = lattice, order, cone_limit
        self.rank = lattice.rank - len(lattice.lineality)
        # Any basis tells how many hyperplanes there are, and the Hermite form can take long.
        limits.check_chambers(len(self._normals_in(lattice.basis)), self.rank, cone_limit)
        # These fill cone by cone, so that a refusal need not wait for all of them.
        self._traces: dict[Cell, Cell | None] = {}
        self._triangulations: dict[Cell, list[Simplex]] = {}

    def _normals_in(self, basis: Rows) -> Rows:
        return arrangement.distinct_normals(take_columns(basis, self.lattice.constrained).T)

    @cached_property
    def basis(self) -> Rows:
        """The matrix `A` of the map `F`: the Hermite basis, with the free variables taken last."""
        columns = self.lattice.constrained + self.lattice.free
        echelon = hermite_basis(take_columns(self.lattice.basis, columns))
        return take_columns(echelon[: self.rank], np.argsort(columns).tolist())

    @cached_property
    def order_matrix(self) -> Rows:
        """The matrix `T` of Proposition 1: the first independent columns of `AV`."""
        values = product(self.basis, self.order.rows().T)
        return take_columns(values, to_matrix(values).pivots())

    @cached_property
    def forms(self) -> Rows:
        """The linear form of each variable as a column, or zero for a free variable."""
        forms = self.basis.copy()
        forms[:, list(self.lattice.free)] = 0
        return forms

    @cached_property
    def normals(self) -> Rows:
        """One normal for each distinct hyperplane."""
        return self._normals_in(self.basis)

    @cached_property
    def rays(self) -> Rays:
        """The rays of all chambers."""
        return arrangement.arrangement_rays(self.normals)

    def array(self, rays: Rays) -> Rows:
        """Return rays as the rows of an array."""
        return integer_array(rays, self.rank)

    def coordinates(self, vectors: Rows) -> Rows:
        """Return the preimages under `F` of lattice vectors."""
        columns = []
        for row, form in zip(self.basis, self.forms, strict=True):
            pivot = np.flatnonzero(form)[0]
            entries = vectors[:, [pivot]].astype(np.result_type(vectors, row))
            columns.append(entries // row[pivot])
            vectors = combination((1, vectors), (-1, product(columns[-1], row[None])))
        return np.hstack(columns) if columns else vectors[:, :0]

    def _cells(self, chambers: list[Rays]) -> list[Cell]:
        values = (np.sign(product(self.array(rays), self.forms)) for rays in chambers)
        signs = (tuple(np.sign(rows.sum(axis=0)).tolist()) for rows in values)
        return sorted(map(Cell, signs, chambers), reverse=True)

    def cell_on(self, vectors: Rows) -> Cell:
        """Return the simplicial cone on a user's vectors, after checking them."""
        if len(vectors) != self.rank or to_matrix(vectors).rank() < self.rank:
            raise ValueError(f"a simplicial cone needs exactly {self.rank} independent rays")
        values = product(vectors, self.forms)
        if mixed := support(np.asarray((values > 0).any(axis=0) & (values < 0).any(axis=0))):
            raise ValueError(f"the rays lie in no one chamber: variable {mixed[0]} has both signs")
        return self._cells([tuple(sorted(tuple(primitive(row).tolist()) for row in vectors))])[0]

    @cached_property
    def chambers(self) -> list[Cell]:
        """The chambers, as maximal cliques, in falling order of their signs."""
        return self._cells(arrangement.chambers_by_cliques(self.normals, self.rays))

    def split(self) -> list[Cell]:
        """Return the same list as :attr:`chambers`, by splitting."""
        return self._cells(arrangement.chambers_by_splitting(self.normals))

    def _trace(self, chamber: Cell) -> Cell | None:
        first = self.order_matrix[:, :1]
        heights = product(self.array(chamber.rays), first)
        if (heights >= 0).all():
            return chamber
        if (heights <= 0).all():
            return None
        sides = np.hstack([self.forms * integer_array(chamber.signs), first])
        cone = arrangement.polyhedron(sides.T.tolist(), self.rank)
        return Cell(chamber.signs, arrangement.rays_of(cone))

    def traces(self) -> Iterator[Cell]:
        """Yield the full-dimensional parts of the chambers with `u T_1 \\geq 0` (Section 3)."""
        for chamber in self.chambers:
            if chamber not in self._traces:
                self._traces[chamber] = self._trace(chamber)
            if (trace := self._traces[chamber]) is not None:
                yield trace

    def _triangulate(self, cone: Cell) -> list[Simplex]:
        lengths = [sum(map(abs, v)) for v in product(self.array(cone.rays), self.forms).tolist()]
        rays = tuple(ray for _, ray in sorted(zip(lengths, cone.rays, strict=True)))
        normals = np.vstack([self.normals, self.order_matrix.T[:1]])
        walls = [arrangement.to_mask(row == 0) for row in product(normals, self.array(rays).T)]
        pieces = triangulate(rays, walls, self.rank, self.cone_limit)
        if pieces is None:
            raise self._too_many_simplices()
        return [Simplex(Cell(cone.signs, corners), volume) for corners, volume in pieces]

    def _too_many_simplices(self) -> limits.TooLargeError:
        work = f"the triangulation has more than {self.cone_limit} cones"
        return limits.too_many_cones(work, self.cone_limit)

    def simplices(self, limit: float = inf, run: Run | None = None) -> list[Simplex]:
        """Return the simplicial cones. Refuse as soon as they hold more than ``limit`` points."""
        simplices: list[Simplex] = []
        points = 0
        for cone in self.traces():
            if cone not in self._triangulations:
                self._triangulations[cone] = self._triangulate(cone)
            simplices += self._triangulations[cone]
            points += sum(simplex.volume for simplex in self._triangulations[cone])
            if len(simplices) > self.cone_limit:
                raise self._too_many_simplices()
            if points > limit:
                raise limits.too_many_points(points, limit)
            if run is not None:
                run.show(f"{len(simplices)} cones with {points} points")
        return simplices
