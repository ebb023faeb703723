"""Placeholders, rows that are no data, what R writes, and the report on what was not read."""

import pytest

from tests.formats.reading import edges, notes, read, refusal

JOBS = read("id,vertices\nx,a b\ny,b")


@pytest.mark.parametrize("nothing", ["-", "–", "n/a", "NaN", "<NA>"])
def test_a_placeholder_is_no_vertex(nothing):
    instance = read(f"id,v1,v2\nx,a,b\ny,b,{nothing}")
    assert instance == JOBS
    assert f'Warning: took "{nothing}" for no vertex, on line 3' in notes(instance)
    assert edges(read(f"id,vertices\nx,a; b\ny,{nothing}")) == [["a", "b"], []]


def test_a_word_that_may_be_a_name_is_settled_by_its_company_or_by_the_vertex_table():
    assert edges(read("source,target\nEU,NA\nAS,NA")) == [["EU", "NA"], ["AS", "NA"]]
    assert edges(read("id,vertices\nx,None; b")) == [["None", "b"]]
    assert edges(read("id,v1,v2\nx,a,None", vertices="id\na\nNone")) == [["a", "None"]]
    assert edges(read("id,v1,v2\nx,a,None", vertices="id\na")) == [["a"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,v1,v2,v3\nx,1,2,0\ny,3,0,0\nz,1,2,3", 'line 2: "0" may be a vertex or stand for none'),
        ("id,vertices\nx,a\n#REF!,b", 'line 3: the edge has no id, only "#REF!"'),
        ("id,vertices\nx,a; b\n-,b; c\n-,c; a", 'line 4: the edge id "-" is repeated'),
        ("id,vertices\nx,a\ny,#REF!", 'line 3: "#REF!" is no id'),
        ("id,vertices\nx,site 1\ny,site 2", '"site 1" may be one name or a list of two'),
        ("id,vertices\nx,1:3\ny,2", '"1:3" may be one vertex or part of a list'),
        ("id,vertices\nx,a\ny,b,,see below", "past the last heading"),
        ("id,demand,vertices\nx,1,a\ny,2,b\nGesamtergebnis,3,2", "looks like a total"),
        (
            "id,demand,vertices\nx,1,a\nNorth total,1,\ny,2,b",
            'line 3: the row "North total" looks like a total',
        ),
        ("id,demand,vertices\nx,1,a\ny,2,b\nTotal,3,ab", "looks like a total"),
        ("edge,vertex\nx,a\nx,b\nTotal,2", "looks like a total"),
        ("vertices\na; b\nb\n\nSource: our survey", "or a remark"),
        (
            "edge,vertex\nx,a\nx,b\n\nsite,cost\na,3",
            'line 5: "site cost" looks like the header of another table',
        ),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(text)


def test_a_word_for_nothing_beside_the_vertices_of_several_edges_is_an_id():
    instance = read("edge,vertex\nx,EMEA\nx,NA\ny,APAC\ny,NA")
    assert edges(instance) == [["EMEA", "NA"], ["APAC", "NA"]]
    assert 'Warning: took "NA" as a vertex' in notes(instance)


@pytest.mark.parametrize("cells", [("New York", "San Jose"), ("r 1", "r 2")])
def test_names_that_may_have_been_split_at_their_spaces_are_warned_of(cells):
    assert "Warning: split the lists at spaces" in notes(read("id,vertices\nx,{}\ny,{}".format(*cells)))


def test_a_semicolon_ends_a_name_with_a_space():
    assert edges(read("id,vertices\nx,site 1;\ny,site 2")) == [["site 1"], ["site 2"]]


def test_a_name_that_is_also_a_word_for_a_total_stays():
    assert read("id,demand,vertices\nx,1,a\ny,2,b\nAll,4,a\nSomme,3,Total").edge_ids[2:] == ("All", "Somme")


@pytest.mark.parametrize(
    "text",
    [
        '"edge" "vertex"\n"1" "x" "a"\n"2" "x" "b"\n"3" "y" "b"',
        '"edge","vertex"\n"1","x","a"\n"2","x","b"\n"3","y","b"',
        "edge vertex\n1 x a\n2 x b\n3 y b",
        "edge vertex\nx a\nx b\ny b",
        "edge\tvertex\n1\tx\ta\n2\tx\tb\n3\ty\tb",
        "edge,vertex\n1,x,a\n2,x,b\n3,y,b",
        '"id" "vertices"\n"1" "x" "c(\\"a\\", \\"b\\")"\n"2" "y" "b"',
    ],
)
def test_the_tables_of_r(text):
    assert read(text) == JOBS


def test_the_lists_and_row_names_of_r():
    text = 'id,vertices\nx,"c(1, 3)"\ny,1:3\nz,2\nw,integer(0)'
    assert edges(read(text)) == [["1", "3"], ["1", "2", "3"], ["2"], []]
    for table in ('"cost" "capacity"\n"a" 4 9\n"b" 5 9', ",cost\na,4\nb,5"):
        assert read("vertices\na b", vertices=table).weights == (4, 5)


def test_rows_that_slipped_are_not_taken_for_those_of_r():
    assert "past the last heading" in refusal("id,vertices,demand\n1,a,2,5\n2,b,3,5")
    assert edges(read("id,vertices\n1,a,b\n2,b,c")) == [["a", "b"], ["b", "c"]]


def test_the_report_names_every_row_and_column_that_was_not_read():
    extra = ",".join(f"c{number}x" for number in range(15))
    said = notes(read(f"Jobs\n,id,vertices,{extra}\n0,x,a\n# late\n1,y,b"))
    assert 'column 1 (row numbers), "c0x"' in said
    assert '"c10x", and 4 more from column 15 to column 18' in said
    assert 'on lines 1, 4: "Jobs", "# late"' in said


@pytest.mark.parametrize(
    ("text", "options", "last_edge"),
    [
        ("id,cost,members\nAldi,3,r1\nTotal Wine,1,", {"rows": "vertices"}, ["Aldi"]),
        ("id,v1,v2,v3\nx,1,2,3\ny,1,2,-1", {}, ["1", "2", "-1"]),
        ("id,vertices\nx,a\ny,#REF!", {}, ["#REF!"]),
    ],
)
def test_an_option_keeps_ids_that_look_like_nothing(text, options, last_edge):
    assert "--literal-ids" in refusal(text, **options)
    assert edges(read(text, literal_ids=True, **options))[-1] == last_edge


@pytest.mark.parametrize(
    ("text", "options", "word"),
    [
        ("id,vertices\nx,a\n-,b", {}, "-"),
        ("id,vertices\nx,a\nditto,b", {}, "ditto"),
        ("id,members\na,r1\nn/a,r2", {"rows": "vertices"}, "n/a"),
        ("id,vertices\nx,a\ny,-", {"vertices": "id,cost\na,1\n-,2"}, "-"),
        ("edge,vertex\nx,a\nx,b\n-,c", {}, "-"),
        ("id,vertices\nx,a\ny,ditto", {}, "ditto"),
        ("id,vertices\nx,a; b\ny,none", {}, "none"),
        ("id,v1,v2,v3\nx,a,NA,\ny,b,c,a", {}, "NA"),
        ("source,target\na,b\nc,None", {}, "None"),
        ("id,v1,v2,v3\nx,1,2,3\ny,-1,,", {}, "-1"),
        ("id,members\na,r1\nb,NA", {"rows": "vertices"}, "NA"),
        ("edge,vertex\nx,a\nx,NA", {}, "NA"),
        ("edge,vertex\nx,a\nx,-", {}, "-"),
        ("source,target\na,b\nc,n/a", {}, "n/a"),
        ("zone,A,B\nr1,1,0\n-,0,1", {"format": "matrix"}, "-"),
        ("zone,A,n/a\nr1,1,0\nr2,0,1", {"format": "matrix"}, "n/a"),
    ],
)
def test_a_word_that_may_be_an_id_is_one_with_a_warning(text, options, word):
    instance, confirmed = read(text, **options), read(text, literal_ids=True, **options)
    assert instance == confirmed
    assert word in (*instance.vertex_ids, *instance.edge_ids)
    assert any(
        note.startswith(f'Warning: took "{word}" as') and "(--literal-ids)" in note for note in instance.notes
    )
    assert "Warning" not in notes(confirmed)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,vertices\nx,a\ny,ditto", '"ditto" is no id'),
        ("edge,vertex\nx,a\nx,-", "names no vertex"),
        ("source,target\na,n/a", 'has no "target"'),
    ],
)
def test_such_a_word_is_no_id_if_the_vertex_table_lacks_it(text, cause):
    assert cause in refusal(text, vertices="id\na")


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("id,demand,vertices\nx,2,a\ny,,b", {}, "the demand is empty on line 3"),
        ("id,demand,vertices\nx,2,a\ny,3,", {}, "the list is empty on line 3"),
        ("id,v1,v2\nx,a,b\ny,c,\nz,a,-", {}, '"v2" is empty on line 3'),
        ("edge,vertex,cost\nx,a,2\nx,b,\ny,a,", {}, "the weight is empty on line 3;"),
        ("id,price,members\na,2,x\nb,3,y\nJumla,,2", {"rows": "vertices"}, "the weight is empty on line 4"),
        ("zone,A,B\nr1,1,0\nr2,,1", {"format": "matrix"}, "took the empty cells on line 3 for no"),
        ("area,zone,A,B\nup,r1,x,\n,r2,,x", {"format": "matrix"}, "took the empty cells on lines 2-3 for no"),
        ("zone,A,demand\nr1,1,4\nr2,1,", {"format": "matrix"}, "the demand is empty on line 3"),
    ],
)
def test_a_gap_that_a_merged_cell_or_a_total_may_have_left_is_warned_of(text, options, warning):
    assert f"Warning: {warning}" in notes(read(text, **options))
