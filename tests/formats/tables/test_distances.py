"""`--within`, for pairs and for a matrix of distances."""

import io
import random

import pandas as pd
import pytest

from tests.formats.reading import advice, edges, filled_in, notes, read, refusal, with_flags, workbook
from vchc_ref import InputError, read_instance

PAIRS = "edge,vertex,km\nr1,A,1\nr1,B,9\nr2,A,2.01\nr2,B,2\nr3,A,7\nr3,B,8"
NEAR = [["A"], ["B"], []]
WORDS = ["Harbour", "Old Town", "Station", "Hill", "Mill"]


def test_an_edge_out_of_reach_stays():
    instance = read(PAIRS, within=2)
    assert (instance.edge_ids, edges(instance)) == (("r1", "r2", "r3"), NEAR)
    assert 'Counted the pairs whose "km" is at most 2: 2 of 6.' in instance.notes
    assert "Warning" not in notes(instance)
    assert edges(read(PAIRS, within=0)) == [[], [], []]


def test_the_note_on_an_ignored_distance_names_the_option():
    for text in (PAIRS, "edge,vertex,distance\nr1,A,1", "from,to,km\na,b,1"):
        assert "use --within R" in notes(read(text))


def test_a_pair_has_to_be_both_near_and_marked():
    assert edges(read("edge,vertex,km,allowed\nx,a,1,no\nx,b,1,yes\nx,c,5,yes", within=2)) == [["b"]]


def test_no_route_is_out_of_reach_and_a_gap_is_warned_of():
    instance = read("edge,vertex,km\nx,a,\nx,b,inf\nx,c,0\ny,-,", within=5)
    assert edges(instance) == [["c"], []]
    assert "Warning: took 1 pair with no distance as out of reach, on line 2." in instance.notes


@pytest.mark.parametrize(
    ("text", "row", "headings"),
    [
        (PAIRS.replace("edge,vertex", "from,to"), "a pair with its distance", "from to km"),
        (PAIRS.replace("edge,vertex,km", "tract,site,d"), "a pair with its distance", "tract site d"),
        ("zone,A,B\nr1,1,9\nr2,2.01,2\nr3,7,8", "a line of a matrix of distances", ""),
    ],
)
def test_the_options_of_a_refusal_work_once_they_are_filled_in(text, row, headings, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    message = refusal(text, "a.csv", within=2)
    assert not advice(message)
    assert (
        edges(with_flags(tmp_path / "a.csv", ["--within", "2", *filled_in(message, row, *headings.split())]))
        == NEAR
    )


def test_distances_under_another_heading_have_to_be_named():
    text = PAIRS.replace("km", "cost")
    assert "--column distance=HEADING" in refusal(text, within=2)
    assert edges(read(text, within=2, columns={"distance": "cost"})) == NEAR


@pytest.mark.parametrize(
    ("rows", "lack"),
    [("a,b,1\nb,a,1", "none serves itself"), ("a,a,0\na,b,1\nb,b,0", "in one direction only")],
)
def test_pairs_of_places_that_lack_rows_are_warned_of(rows, lack):
    assert lack in notes(read(f"edge,vertex,km\n{rows}", within=2))
    assert "Warning" not in notes(read("edge,vertex,km\na,a,0\na,b,1\nb,a,1\nb,b,0", within=2))


def test_columns_that_are_no_rows_of_a_square_matrix_are_warned_of():
    text = ",Elm,Oak,x,y\nElm,0,9,1,1\nOak,9,0,2,1"
    assert advice(notes(read(text, format="matrix", within=2))) == [["--ignore", "x", "--ignore", "y"]]
    assert edges(read(text, format="matrix", within=2, ignore=["x", "y"])) == [["Elm"], ["Oak"]]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (PAIRS, {"within": -1}, "must not be negative"),
        (PAIRS, {"within": "far"}, "is not a number"),
        (PAIRS, {"columns": {"distance": "km"}}, "needs --within"),
        (PAIRS, {"within": 2, "columns": {"distance": "miles"}}, "distance=miles does not apply"),
        (PAIRS.replace("A,7", "A,-1"), {"within": 2}, "line 6: the distance must not be negative"),
        ("edge,vertex,km,minutes\nx,a,1,2", {"within": 2}, "(--column distance=km) or"),
        ("id,vertices\nx,a; b", {"within": 2}, "--within needs pairs or a matrix"),
        ('{"vertices": [], "edges": []}', {"within": 2}, "--within needs distances"),
        (",a,b\na,0,1\nb,1,0", {"within": 2, "format": "matrix", "rows": "neighbours"}, "does not go with"),
    ],
)
def test_refusals(text, options, cause):
    assert cause in refusal(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "zone,A,B\nr1,1,9\nr2,2.01,2\nr3,7,8",
        "Ort;A;B\nr1;0;9\nr2;2,01;2\nr3;inf;8",
        "Distances in km\nnr,zone,A,B\n5,r1,1,9\n7,r2,3,2\n9,r3,-,8",
        "TractID,A,B\n17,1,9\n4,3,2\n9,7,8",
        "tract,A,B\n6075.01,1,9\n6075.02,3,2\n6081,7,8",
        ",km,km\nsite,A,B\nzone,,\nr1,1,9\nr2,3,2\nr3,7,8",
    ],
)
def test_matrices_of_distances(text):
    assert edges(read(text, format="matrix", within=2)) == NEAR


def test_a_matrix_of_distances_has_margins_and_sheets():
    rows = [["site", "r1", "r2", "cost"], ["A", 1, 9, 30], ["B", 3, 2, 40], ["demand", 5, 6]]
    instance = read(workbook({"km": rows}), format="matrix", rows="vertices", within=2)
    assert (edges(instance), instance.weights, instance.demands) == (NEAR[:2], (30, 40), (5, 6))
    book = workbook({"km": [row[:3] for row in rows[:3]], "S": [["id", "capacity"], ["A", 7], ["B", 8]]})
    assert read(book, format="matrix", rows="vertices", within=2).capacities == (7, 8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "tract,Ann,Bob\n7,1,9\n8,9,2",
            "(--column id=tract) or the first distances (--column distance=tract)",
        ),
        ("tract,101,102\nDocks,1,9\nMarket,9,2", "may name the columns or hold distances"),
        ("0,1,2\n5,1,9", "may number the columns"),
        ("0,1\n,5\n5,", "no place has a distance to itself"),
        ("101,1.5,9\n205,9,2.5", "may name the rows"),
        (",a,b\na,-,1\nb,1,-", 'no distance from "a" to "a"'),
        (",a,b,c\na,0,1,2\nb,,0,1\nc,,,0", 'no distance from "c" to "b"'),
        ("zone,A,B,population\nr1,1,9,2", '"population" may hold other numbers'),
        ("zone,A,B,Min\nr1,1,9,1", '"Min" may hold other numbers'),
        ("zone,A,B\nr1,1 km,9 km", '"1 km" is not a number'),
    ],
)
def test_numbers_that_may_be_no_distances_are_refused(text, cause):
    assert cause in refusal(text, format="matrix", within=2)


def test_a_doubtful_name_amid_many_places_stays_with_a_warning():
    rows = [f"{name},1,9" for name in [*"abcdef", "Total (Giza)", *"ghijkl"]]
    instance = read("\n".join(["zone,A,B", *rows]), format="matrix", within=2)
    assert len(instance.members) == 13
    assert advice(notes(instance)) == [["--ignore", "Total (Giza)"]]


def test_a_place_with_a_doubtful_name_stays():
    assert 'took "calls" as a vertex' in notes(read("zone,S1,S2,calls\nr1,1,9,2", format="matrix", within=2))
    text = "zone,A,Min\nPrice Hill,1,9\nDocks,9,2"
    instance = read(text, format="matrix", within=2, columns={"weight": None}, literal_ids=True)
    assert (instance.edge_ids, edges(instance)) == (("Price Hill", "Docks"), [["A"], ["Min"]])


def random_distances(rng):
    def names(patterns):
        pattern, start = rng.choice(patterns), rng.choice([0, 1, 101])
        ids = [pattern.format(start + i, "ABCDE"[i], WORDS[i]) for i in range(rng.randint(2, 5))]
        return [int(name) if name.isdigit() else name for name in ids]

    rows, columns = names(["{0}", "r{0}", "{2} Park"]), names(["{0}", "S{0}", "{1}", "{2}"])
    scale = rng.choice([1, 100])
    cells = [
        [rng.randint(0, 9 * scale) / scale if scale > 1 else rng.randint(0, 9) for _ in columns] for _ in rows
    ]
    return pd.DataFrame(cells, pd.Index(rows, name=rng.choice([None, "id", "tract"])), columns)


def test_a_matrix_as_pandas_holds_and_writes_it_is_read_right_or_refused():
    right = 0
    for seed in range(150):
        frame = random_distances(random.Random(seed))
        near = {f"{e}": [f"{v}" for v, km in row.items() if km <= 4] for e, row in frame.iterrows()}
        named = frame.rename_axis(frame.index.name or "zone").reset_index()
        for source in (frame, named, io.StringIO(frame.to_csv()), io.StringIO(named.to_csv())):
            try:
                instance = read_instance(source, format="matrix", within=4)
            except InputError:
                assert source is not frame or (frame.index.name is None and frame.index[0] in (0, 1))
                continue
            assert dict(zip(instance.edge_ids, edges(instance), strict=True)) == near, (seed, source)
            right += 1
    assert right > 500
