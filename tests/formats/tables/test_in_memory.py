"""DataFrames, arrays, sparse matrices and streams."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from gmpy2 import mpq
from scipy import sparse

from tests.formats.reading import edges, holds_often_enough, notes, read, refusal
from tests.formats.tables.samples import LAYOUTS, problem_of, samples
from vchc_ref import InputError, Limits, read_instance, solve

PAIRS = pd.DataFrame({"edge": [*"xxy"], "vertex": [*"abb"], "km": [0.1, 0.3, 0.1], "demand": [0.1, 0.1, 2]})
MARKS = np.array([[1, 0, 1], [0, 1, 1]])
MARKED = [["0", "2"], ["1", "2"]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_frame_of_any_layout_is_read_right_or_refused(layout):
    holds_often_enough(
        _count_read_right,
        samples(layout),
        lambda counts: 12 * sum(counts.elements()) >= 20 * counts.total(),
        share=12,
    )


def _count_read_right(sample):
    frame, right = sample.frame, 0
    indexed = frame.set_index([*frame.columns[: sample.index_count]])
    for source in (frame, indexed, frame.convert_dtypes(), frame.astype("category")):
        try:
            instance = read_instance(source, **sample.options)
        except InputError:
            continue
        assert problem_of(instance) == sample.problem, source
        right += 1
    return right


@pytest.mark.parametrize(
    "dtype", ["float16", "float32", "Float32", "Float64", "string", object, pd.SparseDtype("float32")]
)
def test_a_float_is_read_as_it_prints(dtype):
    frame = PAIRS.astype({"km": dtype, "demand": dtype})
    instance = read_instance(frame, within=np.float32(0.1))
    assert (edges(instance), instance.demands) == ([["a"], ["b"]], (mpq(1, 10), 2))


def test_ids_keep_their_digits():
    big = pd.DataFrame({"edge": [2**62 + 1] * 2, "vertex": [1.0, 6075.01]})
    instance = read_instance(big.assign(demand=pd.array([2**60 + 1, None], "Int64")))
    assert (instance.edge_ids, edges(instance)) == ((f"{2**62 + 1}",), [["1", "6075.01"]])
    assert instance.demands == (2**60 + 1,)


def test_cells_may_be_lists_and_the_index_may_name_the_edges():
    lists = [["a b", "ü;"], np.array([1, 2]), set(), "c d", [(0, 1)]]
    demands = [1, np.nan, Decimal("2.5"), mpq(1, 3), 1]
    instance = read_instance(pd.DataFrame({"vertices": lists, "demand": demands}, index=["# 1", *"wxyz"]))
    assert edges(instance) == [["a b", "ü;"], ["1", "2"], [], ["c d"], ["(0, 1)"]]
    assert (instance.edge_ids, instance.demands) == (("# 1", *"wxyz"), (1, 1, mpq(5, 2), mpq(1, 3), 1))
    assert "Warning: the demand is empty on line 3" in notes(instance)
    grouped = PAIRS.groupby("edge").agg({"vertex": [list], "demand": ["first"]})
    assert read_instance(grouped) == read_instance(PAIRS) == read_instance(PAIRS.to_records(index=False))


@pytest.mark.parametrize(
    "matrix",
    [
        *(MARKS.astype(dtype) for dtype in (int, bool, "float32", object)),
        np.ma.masked_equal(MARKS, 0),
        sparse.csr_matrix(MARKS).todense(),
        *(sparse.csr_array(MARKS > 0).asformat(name) for name in ("csr", "csc", "coo", "lil", "dok", "dia")),
    ],
)
def test_a_matrix_is_numbered_from_0(matrix):
    instance = read_instance(matrix)
    assert (instance.edge_ids, edges(instance)) == (("0", "1"), MARKED)
    assert read_instance(matrix.T, rows="vertices") == instance == solve(matrix).instance
    assert "Warning" not in notes(instance)


def test_distances_graphs_and_edge_lists():
    distances = np.array([[0, 5, 1], [np.inf, 2, 0.5]])
    stored = sparse.coo_array((distances.ravel(), np.indices(distances.shape).reshape(2, -1)))
    assert edges(read_instance(distances, within=2)) == edges(read_instance(stored, within=2)) == MARKED
    assert "only if it is stored" in notes(read_instance(sparse.csr_array(distances), within=2))
    triangle = read_instance(np.array([[0, 1], [0, 2], [1, 2]]), format="edgelist")
    for adjacency in (1 - np.eye(3), sparse.csr_array(1 - np.eye(3))):
        assert read_instance(adjacency, rows="neighbours") == triangle


def test_a_sparse_matrix_is_never_filled_in():
    assert len(read_instance(sparse.eye(20_000)).members) == 20_000


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (pd.DataFrame(), {}, "no column with a name"),
        (PAIRS.assign(vertex=["a", None, "b"]), {}, "line 3: the row of the edge"),
        (PAIRS.assign(demand=True), {}, '"TRUE" is not a number'),
        (PAIRS.assign(covers=pd.array([True, None, False], "boolean")), {}, "neither yes nor no"),
        (PAIRS.assign(km=pd.to_timedelta([1, 2, 3], "min")), {"within": 2}, "is not a number"),
        (PAIRS, {"format": "json"}, "cannot be read as json"),
        (PAIRS, {"limits": Limits(max_count=5)}, "--max-count"),
        (pd.DataFrame({"vertices": [["a", np.nan]]}), {}, "has a missing value"),
        (MARKS[0], {}, "has the shape"),
        (np.array([[5, 1, 0], [7, 0, 1]]), {}, "only 0 and 1"),
        (np.array([[1, 0, 1], [1, 1, 2], [0, 1, 1]]), {}, "only 0 and 1"),
        (sparse.csr_array(2 * MARKS), {}, "row 0, column 0: a matrix holds only 0 and 1"),
        (1 - np.eye(3), {}, "--rows neighbours"),
        (sparse.csr_array(1 - np.eye(3)), {}, "--rows neighbours"),
        (MARKS, {"vertices": np.ones((3, 2))}, "name its columns"),
        (MARKS, {"vertices": {"0": 1}}, "must be a path, a stream or a DataFrame"),
        (MARKS, {"vertices": pd.DataFrame({"site": [2, 0, 1], "cost": 4})}, "--column id=site"),
    ],
)
def test_refusals(source, options, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(source, **options)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"cost": [5, 6, 4]}),
        pd.Series([5, 6, 4], name="weight"),
        pd.DataFrame({"id": [2, 0, 1], "cost": [4, 5, 6], "capacity": np.inf}),
        pd.DataFrame({"site": [2, 0, 1], "cost": [4, 5, 6]}).set_index("site"),
        np.array([(2, 4), (0, 5), (1, 6)], dtype=[("id", int), ("weight", "float32")]),
    ],
)
def test_vertex_tables(table):
    instance = read_instance(MARKS, vertices=table)
    assert (instance.weights, instance.capacities) == ((5, 6, 4), (1, 1, 2))


def test_streams(tmp_path):
    text, table = "id,vertices\r\nü,a\r\n", "id,capacity\na,inf"
    expected = read(text, vertices=table)
    assert read_instance(io.StringIO(text), vertices=io.StringIO(table), encoding="cp1252") == expected
    assert read_instance(io.BytesIO(text.encode("cp1252")), encoding="cp1252") == expected
    (tmp_path / "a.adjlist").write_text("a b c")
    with open(tmp_path / "a.adjlist") as stream:
        assert edges(read_instance(stream)) == [["a", "b"], ["a", "c"]]
    with pytest.raises(InputError, match="closed file"):
        read_instance(stream)
    with pytest.raises(InputError, match="--max-bytes"):
        read_instance(io.StringIO(text), limits=Limits(max_bytes=5))


def test_numpy_within_a_dict():
    vertex = {"id": np.int64(1), "weight": np.float32(0.1), "capacity": np.inf, "multiplicity": np.float64(2)}
    edge = {"vertices": np.array([1]), "demand": np.array(2.5)}
    instance = read_instance({"vertices": np.array([vertex]), "edges": [edge]})
    assert instance.to_dict()["vertices"] == [
        {"id": "1", "weight": "1/10", "capacity": "5/2", "multiplicity": 2}
    ]
    with pytest.raises(InputError, match='weight: "inf" is not a number'):
        read_instance({"vertices": [vertex | {"weight": np.inf}], "edges": []})


@pytest.mark.parametrize("capacity", ["Infinity", '"inf"'])
def test_a_json_instance_has_no_infinity(capacity):
    text = f'{{"name": "nodes", "vertices": [{{"id": 1, "capacity": {capacity}}}], "edges": []}}'
    assert "is not a number" in refusal(text)


@pytest.mark.parametrize("is_guessed", [True, False])
def test_sorting_a_frame_leaves_each_row_its_own_number(is_guessed):
    sites = pd.DataFrame({"vertices": ["x", "x; y", "y"], "rank": [3, 1, 2]}).sort_values("rank")
    costs = pd.DataFrame({"weight": [1, 5, 2]})
    instance = read_instance(sites[["vertices"]], rows="vertices", vertices=costs, guess=is_guessed)
    assert (instance.vertex_ids, instance.weights) == (("1", "2", "0"), (5, 2, 1))
    assert read_instance(sites, guess=is_guessed).edge_ids == ("1", "2", "0")


def test_a_sorted_frame_keeps_its_names_and_its_layout():
    sites = pd.DataFrame({"site": [*"ab"], "cost": [2, 1], "members": ["x", "x; y"]}).sort_values("cost")
    assert read_instance(sites, rows="vertices").vertex_ids == ("b", "a")
    with pytest.raises(InputError, match="--rows vertices"):
        read_instance(sites)
    saved = sites.drop(columns="site").to_csv()
    assert read(saved, rows="vertices").vertex_ids == ("1", "0")


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (np.float32(1200300), "1200300"),
        (1e16, f"{10**16}"),
        (Decimal("2.00"), "2"),
        (Decimal("2E+3"), "2000"),
    ],
)
def test_a_whole_number_of_any_type_is_the_id_with_its_digits(value, name):
    assert read_instance(pd.DataFrame({"edge": ["x"], "vertex": np.array([value])})).vertex_ids == (name,)


def test_a_frame_of_another_library_gets_its_cure():
    frame = type("DataFrame", (), {"__module__": "polars.dataframe.frame", "to_pandas": None})()
    for source, table in ((frame, None), (MARKS, frame)):
        with pytest.raises(InputError, match=r"from polars, so make one of pandas with \.to_pandas\(\)"):
            read_instance(source, vertices=table)
