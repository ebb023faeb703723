"""Each refusal that advises an option: following the advice gives the right instance."""

import pytest

from tests.formats.reading import advice, edges, filled_in, read, refusal, with_flags, workbook
from vchc_ref import InputError

PATH = [["1", "2"], ["2", "3"]]
TRIANGLE = [["1", "2"], ["1", "3"], ["2", "3"]]
AB_BC = [["a", "b"], ["b", "c"]]
CITIES = ["New York", "San Jose"]
SETS = [["x"], ["x", "y"], ["y"]]
JOBS = "id,vertices\nx,a b\ny,b c\n"
GENERAL = "%%MatrixMarket matrix coordinate pattern general\n"
NEGATIVE = '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "weight": -1}]}'
COSTS = '{"incidences": [{"edge": 0, "node": "a"}], "nodes": [{"node": "a", "attrs": {"unit_cost": 4}}]}'
PLAN = [["vertices"], ["a b"], ["b c"]]
RAIL = "2 2\n5 1 1\n2 1 2\n"


@pytest.fixture
def followed(tmp_path):
    """The instances that the offers of a refusal lead to."""

    def follow(content, name="a.txt", flags="", vertices=None):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        flags = flags.split()
        if vertices is not None:
            (tmp_path / "v.csv").write_text(vertices)
            flags += ["--vertices", str(tmp_path / "v.csv")]
        with pytest.raises(InputError) as caught:
            with_flags(tmp_path / name, flags)
        return [with_flags(tmp_path / name, flags + offer) for offer in advice(str(caught.value))]

    return follow


@pytest.mark.parametrize(
    ("content", "name", "flags", "expected"),
    [
        ("3 2\n2\n1 3\n2\n", "a.txt", "", [PATH]),
        ("3 3\n2 3\n1 3\n1 2\n", "a.txt", "", [TRIANGLE, TRIANGLE[::-1], [["3"], *TRIANGLE[::-1]]]),
        ("4 2\n1 2 3\n2 3 4\n", "a.txt", "", [[["1", "2", "3"], ["2", "3", "4"]], PATH]),
        ("3 2\n1 2\n2 3\n", "a.txt", "", [PATH, [["3", "2"], *PATH]]),
        ("2 3 3\n1 1\n1 2\n2 3\n", "a.txt", "", [[["1", "2"], ["3"]], [["1"], ["1"], ["2"]]]),
        ("1 2 7\n2 3 9\n", "a.txt", "", [PATH, [["1", "2", "7"], ["2", "3", "9"]]]),
        ("a b -7\nb c 9\n", "a.txt", "", [AB_BC]),
        ("# Nodes: 3 Edges: 2\n1 2 1\n2 3 1\n", "a.txt", "", [PATH, [["1", "2"], ["2", "3", "1"]]]),
        ("a b\nb c\n", "a.txt", "", [AB_BC]),
        ("a,b\nb,c\n", "a.csv", "", [AB_BC]),
        (",0,1,2\n0,1,2,3.0\n1,3,4,\n", "a.csv", "", [[["1", "2", "3"], ["3", "4"]]]),
        ("a: b\nb: a c\nc: b\n", "a.txt", "", [AB_BC]),
        ("1 1 0\n0 1 1\n", "a.txt", "", [PATH, [["1"], ["1", "2"], ["2"]]]),
        ("job,a,b,c\nx,1,1,0\ny,0,1,1\n", "a.csv", "", [AB_BC, [["x"], ["x", "y"], ["y"]]]),
        ("id,a,b,c\nx,1,1,0\ny,0,1,1\n", "a.csv", "", [AB_BC, [["x"], ["x", "y"], ["y"]]]),
        ("Report,2024\nid,a,b,c\nx,1,1,0\ny,0,1,1\n", "a.csv", "", [AB_BC, SETS]),
        (GENERAL + "2 3 4\n1 1\n1 2\n2 2\n2 3\n", "a.mtx", "", [PATH, [["1"], ["1", "2"], ["2"]]]),
        (GENERAL + "3 3 2\n1 2\n2 3\n", "a.mtx", "", [[["2"], ["3"], []], [[], ["1"], ["2"]], PATH]),
        ("set,cost,members\nx,4,a b\ny,5,b c\n", "a.csv", "", [SETS, AB_BC]),
        ("id,vertices,fixed_cost\nx,a b,4\ny,b c,5\n", "a.csv", "", [SETS, AB_BC]),
        ("job,nodes\nx,New York\nx,San Jose\n", "a.csv", "", [[CITIES], [city.split() for city in CITIES]]),
        ("3 2\n10 1 2\n20 2 3\n", "a.txt", "", [[["0"], ["0", "1"], ["1"]]]),
        ("id,vertices\nx,a\nx,b\ny,b\ny,c\n", "a.csv", "", [AB_BC, [["a"], ["b"], ["b"], ["c"]]]),
        ("id,job,node\n1,x,a\n2,x,b\n3,y,b\n4,y,c\n", "a.csv", "", [AB_BC, [["a"], ["b"], ["b"], ["c"]]]),
        ("edge,vertex,cost\nx,a,1\nx,b,2\ny,b,3\ny,c,4\n", "a.csv", "", [AB_BC]),
        ("20 3\n4 5 6\n" + "2 1 3\n" * 20, "a.csv", "", [[["1", "3"]] * 20]),
        (NEGATIVE, "a.json", "", [[["a", "b"]]]),
        ("p td 3 2\n1 2\n2 3\n", "a.txt", "--format edgelist", [PATH]),
        (GENERAL.replace("general", "symmetric") + "3 3 2\n1 2\n2 3\n", "a", "--format edgelist", [PATH]),
        ("3 2\n2\n1 3\n2\n", "a.txt", "--format steiner", [PATH]),
        ("a b 0.5\nb c 2.5\n", "a.txt", "--format edgelist", [AB_BC]),
        (JOBS, "a.csv", "--format metis", [AB_BC]),
        ("2 3\n1 2\n2 3\n", "a.txt", "--format orlib", [PATH]),
    ],
)
def test_advice_on_the_format_or_the_layout(followed, content, name, flags, expected):
    found = [edges(instance) for instance in followed(content, name, flags)]
    assert found == expected


@pytest.mark.parametrize(
    ("content", "row", "headings", "more", "expected"),
    [
        ("job,sites\nx,a; b\ny,b; c\n", "an edge and its vertices", "job sites", [], AB_BC),
        ("job,sites\nx,a; b\ny,b; c\n", "a vertex and its edges", "job sites", [], SETS),
        ("set,cost,elements\nx,4,a; b\ny,5,b; c\n", "a vertex and its edges", "set elements", [], SETS),
        ("set,cost,elements\nx,4,a; b\ny,5,b; c\n", "an edge and its vertices", "set elements", [], AB_BC),
        (
            "id,demand,first,second\nx,1,a,b\ny,2,b,c\n",
            "an edge and its vertices",
            "id first",
            ["--column", "vertices=second"],
            AB_BC,
        ),
        (",t1\nx,1\ny,0\n", "a line of a 0/1 matrix", "", [], [["t1"], []]),
    ],
)
def test_where_no_heading_tells_the_options_are_to_be_filled_in(
    content, row, headings, more, expected, tmp_path
):
    (tmp_path / "a.csv").write_text(content)
    message = refusal(content, "a.csv")
    assert not advice(message)
    assert (
        edges(with_flags(tmp_path / "a.csv", filled_in(message, row, *headings.split()) + more)) == expected
    )


def test_advice_where_both_layouts_of_orlib_fit(followed):
    by_rows, by_columns = followed(RAIL, flags="--format orlib")
    assert (by_rows.weights, by_columns.weights) == ((5, 1), (5, 2))
    assert edges(by_columns) == [["1"], ["2"]]


@pytest.mark.parametrize(
    ("header", "field", "expected"),
    [
        ("id,unit cost,name", "weights", [(4, 5, 6), (1, 1, 1)]),
        ("id,price,fixed_cost", "weights", [(4, 5, 6), (7, 8, 9), (1, 1, 1)]),
        ('id,"cost per\nrack",name', "weights", [(4, 5, 6), (1, 1, 1)]),
        ("id,wieght,name", "weights", [(4, 5, 6), (1, 1, 1)]),
        ("id,Max Cap (GB),name", "capacities", [(4, 5, 6), (1, 2, 1)]),
        ("site_id,cost,name", "weights", [(4, 5, 6)]),
    ],
)
def test_advice_on_a_vertex_table(followed, header, field, expected):
    found = followed(JOBS, vertices=f"{header}\na,4,7\nb,5,8\nc,6,9\n")
    assert [getattr(instance, field) for instance in found] == expected


def test_advice_where_no_id_of_the_vertex_table_is_in_an_edge_list(followed):
    (instance,) = followed(
        "a b\nb c\n", flags="--format edgelist", vertices="id,site,cost\n1,a,4\n2,b,5\n3,c,6\n"
    )
    assert instance.weights == (4, 5, 6)


def test_advice_on_numbers_that_may_be_the_ids(followed):
    (instance,) = followed("vertices\n1 2\n", vertices="site,cost\n2,5\n1,4\n")
    assert (instance.vertex_ids, instance.weights) == (("2", "1"), (5, 4))


def test_advice_on_a_misspelt_demand(followed):
    assert [i.demands for i in followed("id,demnd,vertices\nx,4,a\n")] == [(4,), (1,)]


def test_advice_on_the_weight_in_a_table_of_pairs(followed):
    found = followed("edge,vertex,weight\nx,a,2\nx,b,2\ny,c,3\n")
    assert [(i.weights, i.demands) for i in found] == [
        ((2, 2, 3), (1, 1)),
        ((1, 1, 1), (2, 3)),
        ((1, 1, 1), (1, 1)),
    ]


def test_advice_on_an_attribute(followed):
    assert [instance.weights for instance in followed(COSTS)] == [(4,), (1,)]


def test_advice_on_sheets(followed):
    sites = [["id", "cost"], ["a", 4], ["b", 5], ["c", 6]]
    found = followed(workbook({"May 1": PLAN, "June": PLAN[:2], "Sites": sites}), "a.xlsx")
    assert [(edges(i), i.weights) for i in found] == [(AB_BC, (4, 5, 6)), (AB_BC[:1], (4, 5, 6))]
    other = [["id", "cost"], ["a", 7], ["b", 8], ["c", 9]]
    found = followed(workbook({"Jobs": PLAN, "Old": sites, "New": other}), "a.xlsx")
    assert [instance.weights for instance in found] == [(4, 5, 6), (7, 8, 9)]
    (found,) = followed(workbook({"Jobs": PLAN, "Orte": [["Ort", "Miete"], *sites[1:]]}), "a.xlsx")
    assert found.weights == (1, 1, 1)


@pytest.mark.parametrize(
    ("content", "flags", "words", "cure"),
    [
        ('{"incidences": [{"edge": 0, "node": "é"}]}', "--format json", "--format hif", "--format hif"),
        ("vertices\né".encode("cp1252"), "", "--encoding cp1252", "--encoding cp1252"),
        ("demand;vertices\n1,000;é", "", "--decimal comma", "--decimal comma"),
        ("demand;vertices\n100e-2;é", "--max-exponent 1", "raise --max-exponent", "--max-exponent 2"),
        (workbook({"A": [["vertices"], ["é"]]}), "--format csv", "leave out --format", ""),
    ],
    ids=["hif", "encoding", "decimal", "limit", "no format"],
)
def test_advice_in_words(tmp_path, content, flags, words, cure):
    (tmp_path / "a").write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError, match=words):
        with_flags(tmp_path / "a", flags.split())
    instance = with_flags(tmp_path / "a", cure.split())
    assert (edges(instance), instance.demands) == ([["é"]], (1,))


def test_advice_to_give_a_table_of_vertices_beside_the_edges():
    table = "id,capacity\na,4\nb,5\nc,6\n"
    assert "give it as --vertices" in refusal(table)
    assert read(JOBS, vertices=table).capacities == (4, 5, 6)
