import csv
import io
import re
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.reading import edges, instances, notes, read, refusal
from vchc_ref import read_instance
from vchc_ref.formats.tables import csv_instance
from vchc_ref.formats.tables.csv_cells import as_text, from_text

CLEAN = "id,demand,vertices\nx,2.5,a b\ny,1200,b c a\n"
TABLE = "id,weight,capacity,multiplicity\na,3,4,2\nb,0.5,Unlimited,\nc,7,500,unlimited\n"


def test_an_edge_table_with_its_vertex_table():
    instance = read(CLEAN, vertices=TABLE)
    assert (instance.edge_ids, edges(instance)) == (("x", "y"), [["a", "b"], ["b", "c", "a"]])
    assert (instance.demands, instance.weights) == ((mpq(5, 2), 1200), (3, mpq(1, 2), 7))
    assert (instance.capacities, instance.multiplicities) == ((4, mpq(2405, 2), 500), (2, 1, 3))


@pytest.mark.parametrize(
    "text",
    [
        'id,demand,vertices\nx,5/2,"a, b"\ny,1.2E+03,"b,c,a"',
        "id,demand,vertices\nx,2.5,a|b\ny,1200,b | c | a",
        'id,demand,vertices\nx,2.5,"a\nb"\ny,"1,200","b\nc\na"',
        "id,demand,vertices\nx,2.5,a,b\ny,1200,b,c,a",
        "id,demand,vertices,,\nx,2.5,a,b,\ny,1200,b,c,a",
        "id,vertex 1,Vertex_2,node3,demand\nx,a,,b,2.5\ny,b,c,a,1200",
        "v10,demand,v2,id,v1\n,2.5,b,x,a\na,1200,c,y,b",
        "id,vertex,vertex,vertex,demand\nx,a,b,,2.5\ny,b,c,a,1200",
        "id;demand;vertices\nx;2,5;a,b\ny;1.200;b,c,a",
        'sep=;\nid;demand;vertices\nx;2,50;"a;b"\ny;1\xa0200,00;"b;c;a"',
        "id\tdemand\tvertices\nx\t2,5\ta b\ny\t1200\tb c a",
        'Jobs,,\n,,\n ID , Demand (GB) , "Vertices" \n\nx , 2.5 , a b\n,,\n# remark, "\ny,1200,b c a,,\n',
        "Name,Cost\nid,demand,vertices\nx,2.5,a b\nid,demand,vertices\ny,1200,b c a",
        ",Edge ID,note,Weight,members\n0,x,,2.5,a b\n1,y,late,1200,b c a",
        '"id","demand","vertices"\n"x","2.5","a b"\n"y","1\'200","b c a"',
    ],
)
def test_saved_variants_give_the_same_instance(text):
    assert read(text) == read(CLEAN)
    assert read(text, vertices=TABLE) == read(CLEAN, vertices=TABLE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,demnd,vertices\nx,1,a", 'unknown column "demnd"; did you mean "demand"?'),
        ("id,demand,vertcies\nx,1,a", 'did you mean "vertices"?'),
        ("source,traget,demand\na,b,1", 'did you mean "target"?'),
        ("target,demand\nb,1", "lacks its other end"),
        ("vertex 1,vertex 2,vertx 3\na,b,c", 'unknown column "vertx 3"'),
        ("id,demand,first,second\nx,1,a,b", "no column holds the vertices"),
        ("id,demand,Demand,vertices\nx,1,2,a", "mean the same"),
        ("id,demand,vertices\nx,1,a c\nx,1,b c", 'line 3: the edge id "x" is repeated from line 2'),
        ("id,demand,vertices\n,1,a", "line 2: the edge has no id"),
        ('id,demand,vertices\nx,1,"a\nb"\ny,n/a,b', 'line 4: demand: "n/a" is not a number'),
        ("id,demand,vertices\nx,-1,a", "must not be negative"),
        ("id,vertices,demand\nx,a b,2,5", '"5" stands past the last heading'),
        ("id,demand,vertices\nx,1,a;b\ny,1,b c", 'line 3: "b c" may be one vertex or part of a list'),
        ("id,demand,vertices\nx,1,\"['a', 'b'\"", "part of a list"),
        ('id,demand,vertices\nx,1,"a b\ny,1,b', "line 2: the quotes of cell 3 do not close"),
        ("id,demand,vertices\nx,1,a\nTotal,1,", "looks like a total"),
        ("source,target,demand\na,b,1\nTotal,,1", "looks like a total"),
        ("source,target,demand\na,b,1\nSaved in May", "looks like a total or a remark"),
        ("id,demand,vertices\nsection\nx,1,a", "has no vertex and no demand"),
        ("id;demand;vertices\nx;1,200;a", "--decimal"),
        ("id;demand;vertices\nx;1.200;a", "--decimal"),
        ('id,demand,vertices\nx,"1,200",a', "--decimal"),
        ("id;demand;vertices\nx;1,5;a\ny;1.5;a", "write all numbers one way"),
        (TABLE, "give it as --vertices"),
        ("kind,id,capacity,vertices\nnode,a,1,", "the kind must be one of"),
        ("kind,id,capacity,vertices\nedge,a,1,", 'a row of the kind "edge" has no capacity'),
        ("id,demand,vertices\nx,1,a b\ny,2,5,c d", "may be one vertex or part of a list"),
        ('"id,demand,vertices"\n"x,1,a"', "the whole header stands in one cell"),
        ("x,1,a", "no row is a header"),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(text, format="csv")


def test_the_order_of_source_and_target_does_not_matter():
    assert read("target,source\nb,a") == read("source,target\na,b")


def test_the_decimal_mark_can_be_named():
    text = "id;demand;vertices\nx;1,200;a"
    assert read(text, decimal="comma").demands == (mpq(6, 5),)
    assert read(text, decimal="point").demands == (1200,)
    assert "with a decimal point" in refusal("demand;vertices\n2,5;a", decimal="point")
    assert read("id,demand,vertices\nx,1.200,a").demands == (mpq(6, 5),)


def test_what_is_ignored_or_assumed_is_reported():
    said = notes(read("Jobs\nid,owner,demand,vertices\nx,me,,New York; b\ny,,2,B\nz,,1,"))
    for part in (
        '1 column of the edge table: "owner"',
        "(titles or comments)",
        "demand 1 for 1 of 3",
        "No vertex is in",
    ):
        assert part in said
    assert '"New York" as one vertex' in said
    assert '"b" and "B", which look alike' in said
    assert '"3" and "3.0", which look alike' in notes(read("source,target\n3,2.5\n1,3.0"))


def test_ids_of_the_vertex_table_are_not_split_and_accents_agree():
    table = 'id\n"Smith, J"\nNew York\nZu\u0308rich'
    instance = read('vertices\n"Smith, J"\nNew York\nZürich', format="csv", vertices=table)
    assert edges(instance) == [["Smith, J"], ["New York"], ["Zürich"]]


def test_a_cell_may_be_longer_than_the_csv_module_allows():
    names = [*map(str, range(40_000))]
    assert edges(read(f'id,vertices\nx,"{",".join(names)}"')) == [names]


def test_a_vertex_table_joins_another_format():
    instance = read(
        "p edge 3 1\nn 1 5\nn 2 6\ne 1 2", vertices="Vertex;Cost;Capacity\n2;1,5;\n1;;4", capacity=9
    )
    assert (instance.weights, instance.capacities) == ((5, mpq(3, 2), 1), (4, 9, 9))
    assert "replaced 1 value" in notes(instance)
    assert 'no row for 1 vertex of the instance: "3"' in notes(instance)


def test_a_vertex_table_adds_to_an_edge_list():
    instance = read("a b", format="edgelist", vertices="id,weight\nc,3\na,2")
    assert (instance.vertex_ids, instance.weights) == (("a", "b", "c"), (2, 1, 3))


@pytest.mark.parametrize(
    ("text", "table", "cause"),
    [
        (CLEAN, "id\na\nb\nC", 'line 3: the vertex "c" is not in'),
        ("p td 2 0", "id,weight\n3,1", 'line 2: the instance has no vertex "3"'),
        (CLEAN, "id,capcity\na,1", 'did you mean "capacity"?'),
        (CLEAN, "id,w\na,1", 'did you mean "weight"?'),
        (CLEAN, "id,max capacity\na,1", '"max capacity" may hold the capacity'),
        (CLEAN, "id,weight\na,1\na,2", "is repeated"),
        (CLEAN, "id,weight\na,2,5", "past the last heading"),
        (CLEAN, "id,multiplicity\na,2.5", "whole number"),
        (CLEAN, "weight,capacity\n1,1", 'needs a column "id"'),
        (CLEAN, TABLE + "Total,10.5,504,2", "looks like a total"),
        (CLEAN, CLEAN, "this table holds edges"),
    ],
)
def test_refusals_of_a_vertex_table(text, table, cause):
    assert cause in refusal(text, vertices=table)


@given(instances())
def test_written_tables_read_back_whole_and_hold_no_formula(instance):
    data = b"".join(csv_instance.chunks(instance))
    assert read(data) == instance
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert {len(row) for row in rows} == {7}
    assert not any(re.search(r'(^|;)[\s"]*[-=+@]', cell) for row in rows for cell in row)


@given(st.text() | st.text("'\"=-; a\\"))
def test_a_cell_gives_its_id_back(name):
    assert from_text(as_text(name).strip()) == name


def test_only_awkward_ids_are_changed():
    assert [*map(as_text, ["a b", "12", "'s-Gravenhage", "=A1", " a"])] == [
        *("a b", "12", "'s-Gravenhage"),
        *("'=A1", '\'" a"'),
    ]


def test_the_example_of_the_manual():
    folder = Path(__file__).parents[3] / "docs" / "examples"
    instance = read_instance(folder / "jobs.csv", vertices=folder / "sites.csv")
    assert instance.vertex_ids == ("Dublin", "Frankfurt", "Warsaw", "Zürich")
    assert (sum(instance.demands), instance.weights[2]) == (29, mpq(371, 2))
