"""Objects that can be iterated, and whose items are not what the user means."""

from itertools import combinations

import numpy as np
import pytest
from sage.combinat.combination import Combinations
from sage.combinat.composition import Composition
from sage.combinat.integer_vector import IntegerVectors
from sage.combinat.partition import Partition
from sage.combinat.permutation import Permutations
from sage.geometry.cone import Cone
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.graphs.digraph import DiGraph
from sage.graphs.graph import Graph
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.rings.integer_ring import ZZ
from sage.topology.simplicial_complex import SimplicialComplex
from scipy.sparse import coo_matrix
from tqdm import tqdm

from sage_latticeideals import (
    Fiber,
    atomic_fibers,
    cone_decomposition,
    exact_test,
    groebner_basis,
    hilbert_basis,
    is_markov_basis,
    markov_basis,
    minimal_solutions,
    models,
)
from tests.support import as_set

from .kinds import Iterated, pandas

needs_pandas = pytest.mark.skipif(not pandas, reason="pandas is missing")

CONE = Cone([(1, 0), (1, 2)])
CYCLE = [(0, 1), (1, 2), (2, 3), (3, 0)]
CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        (atomic_fibers(CUBIC), "defining_matrix"),
        (Fiber(CUBIC, [3, 4]).random_walk(5), "the fiber that it walks on"),
        (pari(matrix(CUBIC)), r"sage\(\)"),
        ({1, 2, 3}, "which entry comes where"),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.parametrize("function", [markov_basis, hilbert_basis, minimal_solutions])
def test_what_is_no_matrix_is_refused_with_advice(function, value, advice):
    with pytest.raises(TypeError, match=advice):
        function(value)


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        (CONE, "facet_normals"),
        (CONE.rays(), "column_matrix"),
        (Polyhedron(rays=[(1, 0), (1, 2)]), "inequalities"),
        (Graph(CYCLE), "incidence_matrix"),
        (DiGraph(CYCLE), "incidence_matrix"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_stands_for_a_lattice_is_no_matrix_of_equations(value, advice):
    with pytest.raises(TypeError, match=advice):
        minimal_solutions(value)
    with pytest.raises(TypeError, match=advice):
        Fiber(value, [0, 0])


@pytest.mark.parametrize("dtype", [">u8", "<u8"])
def test_unsigned_entries_do_not_wrap(dtype):
    assert as_set(markov_basis(np.array([[1, 2**64 - 1]], dtype=dtype))) == {(2**64 - 1, -1)}


def test_masked_entries_are_named():
    with pytest.raises(ValueError, match="masked entries"):
        markov_basis(np.ma.masked_equal(CUBIC, 2))


def test_a_wide_sparse_matrix_is_not_written_out():
    with pytest.raises(ValueError, match="the limit is"):
        markov_basis(coo_matrix((10**3, 10**12), dtype=int))


def test_lists_of_numbers_from_sage():
    for row in (
        Partition([3, 2, 1]),
        Composition([3, 2, 1]),
        IntegerVectors()([3, 2, 1]),
        pari([3, 2, 1]),
        range(3, 0, -1),
        tqdm([3, 2, 1], disable=True),
    ):
        assert markov_basis(row) == markov_basis([row]) == markov_basis([[3, 2, 1]])


def test_a_matrix_of_an_unknown_class_must_yield_its_rows():
    class OwnMatrix(Iterated):
        nrows = 2

    assert markov_basis(OwnMatrix(CUBIC)) == markov_basis(CUBIC)
    with pytest.raises(TypeError, match="a list of rows"):
        markov_basis(OwnMatrix(CUBIC[0] + CUBIC[1]))


def test_lists_of_vectors_where_no_matrix_is_meant():
    A = [[1, 1], [0, 1]]
    expected = atomic_fibers(A, monoid=[[1, 0], [1, 1], [1, 2]])
    assert atomic_fibers(A, monoid=CONE.Hilbert_basis()) == expected
    assert is_markov_basis(groebner_basis(CUBIC), CUBIC)
    G, fiber = groebner_basis(CUBIC), Fiber(CUBIC, [3, 4])
    assert G.normal_forms(fiber) == [G.normal_form([1, 0, 2, 0])] * fiber.cardinality()
    with pytest.raises(ValueError, match="infinitely many"):
        G.normal_forms(Fiber([[1, -1, 0, 0]], 0))
    rays = [(1, 2), (3, -1)]
    decomposition = cone_decomposition([[1, 2, 3]])
    assert as_set(decomposition.simplicial_cone(Cone(rays)).rays()) == set(rays)


def test_collections_of_facets():
    pairs = list(combinations(range(3), 2))
    expected = sorted(models.no_three_way(2, 2, 2).rows())
    for facets in (
        Combinations(3, 2),
        map(Permutations(range(3), 2), pairs),
        SimplicialComplex(pairs).facets(),
        Graph(pairs).edges(sort=True, labels=False),
        set(map(frozenset, pairs)),
    ):
        assert sorted(models.hierarchical([2, 2, 2], facets).rows()) == expected
    assert models.graph_model([(0, 0), (0, 1)]) == models.hierarchical([2, 2], [[0], [0, 1]])


@pytest.mark.parametrize("form", [matrix, np.array, list])
def test_the_matrix_of_a_model_is_not_its_facets(form):
    with pytest.raises(ValueError, match="matrix of a model"):
        exact_test([[10, 0], [0, 10]], form(list(map(list, models.independence(2, 2)))))


def test_a_mask_of_zeros_and_ones_is_no_list_of_indices():
    with pytest.raises(ValueError, match="a 0 or 1 for each"):
        markov_basis(CUBIC, free=[0, 0, 1, 1])
    for levels, mask in ([2, 2], identity_matrix(2)), ([3, 2], [[1, 0], [0, 0], [0, 0]]):
        with pytest.raises(ValueError, match="is a mask"):
            models.cells(levels, mask)


def test_false_is_not_the_bound_zero():
    with pytest.raises(TypeError, match="None for no bound"):
        markov_basis(CUBIC, degree_bounds=False)


@pytest.mark.parametrize("facets", [ZZ**2, SimplicialComplex([[0], [1]])])
def test_not_every_set_of_sage_can_be_listed(facets):
    with pytest.raises(TypeError, match="facets must be a list"):
        models.hierarchical([2, 2], facets)


@needs_pandas
def test_a_data_frame_is_a_matrix():
    assert as_set(markov_basis(pandas.DataFrame(CUBIC))) == {
        (1, -1, -1, 1),
        (1, -2, 1, 0),
        (0, 1, -2, 1),
    }
    mixed = pandas.DataFrame({"x": [-1], "y": np.array([2**64 - 1], dtype=np.uint64)})
    assert as_set(markov_basis(mixed)) == {(2**64 - 1, 1)}
    with pytest.raises(TypeError, match="exact integers"):
        markov_basis(pandas.DataFrame([[1, None]], dtype="Int64"))


@needs_pandas
def test_the_levels_of_a_graph_go_by_the_labels_of_a_series():
    levels = pandas.Series({"b": 3, "a": 2})
    assert models.graph_model([("a", "b"), ("a", "a")], levels) == models.hierarchical(
        [2, 3], [[0, 1], [0]]
    )


@needs_pandas
def test_tables_of_pandas():
    data = pandas.DataFrame({"a": list("xxxxyyyy"), "b": list("uuuvuvvv")})
    expected = exact_test([[3, 1], [1, 3]])
    counts = data.groupby(["a", "b"]).size()
    assert exact_test(pandas.crosstab(data.a, data.b)) == exact_test(counts.unstack()) == expected
    for table in (counts, counts.to_frame()):
        assert exact_test(table) == expected
    full = pandas.crosstab(data.a, data.b, margins=True)
    named = pandas.crosstab(data.a, data.b, margins=True, margins_name="Gesamt")
    for table in (full, full.iloc[:2], full.iloc[:, :2], full.sort_index(), named):
        with pytest.raises(ValueError, match="includes its margins"):
            exact_test(table)
    # A level may be called "All", and counts may happen to add up.
    for rows, labels in ([[3, 1], [1, 3]], ["Some", "All"]), ([[2, 2], [2, 2]], ["yes", "no"]):
        assert exact_test(pandas.DataFrame(rows, labels, labels)) == exact_test(rows)
