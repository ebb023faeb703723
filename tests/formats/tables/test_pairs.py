"""Which rows of a table of pairs count, and the rows that have lost their meaning."""

import pytest

from tests.formats.reading import advice, edges, notes, read, refusal

EVERY_PAIR = "edge,vertex,{}\nx,a,{yes}\nx,b,{no}\ny,a,{no}\ny,b,{yes}\n"


@pytest.mark.parametrize("heading", ["covers", "is_covered", "Can serve?", "withinRange", "erreichbar"])
@pytest.mark.parametrize(
    ("yes", "no"), [("1", "0"), ("x", ""), ("TRUE", "FALSE"), ("Ja", "Nein"), ("✓", "x")]
)
def test_a_usual_word_decides(heading, yes, no):
    instance = read(EVERY_PAIR.format(heading, yes=yes, no=no))
    assert edges(instance) == [["a"], ["b"]]
    assert f'"{heading}" says yes: left out 2 pairs, on lines 3-4' in notes(instance)


def test_an_edge_and_a_vertex_stay_when_none_of_their_pairs_counts():
    instance = read("edge,vertex,covers\nx,a,1\ny,b,0")
    assert (instance.vertex_ids, edges(instance)) == (("a", "b"), [["a"], []])


def test_another_word_is_refused_where_every_pair_is_listed():
    text = EVERY_PAIR.format("ok", yes="Y", no="N")
    assert advice(refusal(text)) == [["--column", "covers=ok"], ["--column", "covers="]]
    assert edges(read(text, columns={"covers": "ok"})) == [["a"], ["b"]]
    assert edges(read(text, columns={"covers": None})) == [["a", "b"]] * 2


def test_another_word_is_warned_of_where_only_some_are():
    instance = read("edge,vertex,paved\nx,a,yes\nx,b,no\ny,a,no")
    assert edges(instance) == [["a", "b"], ["a"]]
    assert 'the ignored column "paved" says no in 2 rows' in notes(instance)


def test_distances_for_every_pair_are_warned_of():
    assert "every vertex may serve every edge" in notes(read(EVERY_PAIR.format("km", yes="2.5", no="9")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (EVERY_PAIR.format("state", yes="near", no="far"), '"state" may say which of them count'),
        (EVERY_PAIR.format("weight", yes="1", no="0"), "(--column covers=weight)"),
        ("from,to,covered\na,x,1\na,y,0\nb,y,1", "--column edge=to --column vertex=from"),
        ("edge,vertex,covers,eligible\nx,a,1,0\nx,b,0,1", "several columns may say"),
        ("edge,vertex,covers\nx,a,1\nx,b,0\ny,a,maybe", 'line 4: the column "covers" says whether'),
        ("edge,vertex,covers\nx,a,OK\nx,b,NOK\ny,a,OK", '"OK" is neither yes nor no'),
        ("edge,vertex,covers\nx,a,1\nx,b,0\ny,a,", '"" is neither yes nor no'),
        ("edge,vertex,covers\nx,a,1\nx,a,0", 'line 3: "covers" says otherwise'),
        ("edge,vertex,covers\nx,a,✓\nx,b,✗\ny,a,", "may mean yes or no"),
        ("edge,vertex\nx,a\nx,b\ny,", 'line 4: the row of the edge "y" names no vertex'),
        ("vertex,edge,demand\na,x,1\nb,x,1\n,y,2", 'line 4: the row of the edge "y" names no vertex'),
        ("edge,vertex\nx,a\nx,b\n#N/A,c", 'line 4: the row names no edge, only "#N/A"'),
        ("edge,vertex,cost\nx,a,1\nx,b,2\ny,-,3", "line 4: the row has a weight, but names no vertex"),
        ("job,vertex\nx,a\n,b\ny,b", 'a value of "job" is repeated'),
        ("source,target\na,b\n,c", 'line 3: the edge has no "source"'),
        ("source,target\na,b\nc,", 'line 3: the edge has no "target"'),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(text)


def test_the_option_is_refused_where_the_rows_are_no_pairs():
    assert "does not apply" in refusal("id,vertices,ok\nx,a; b,1\ny,b,0", columns={"covers": "ok"})


def test_rows_that_do_without_a_vertex():
    instance = read("edge,vertex,demand\nx,,5\nx,a,\ny,-,")
    assert (edges(instance), instance.demands) == ([["a"], []], (5, 1))


def test_costs_show_pairs_where_no_edge_comes_again():
    assert read("edge,vertex,demand,cost\nx,a,2,7\ny,b,3,8").weights == (7, 8)


def test_a_list_in_a_pair_is_refused():
    assert 'line 3: "a; b" looks like a list' in refusal(
        "job,site\nx,a\ny,a; b", columns={"edge": "job", "vertex": "site"}
    )


@pytest.mark.parametrize(
    ("text", "format"),
    [("{}", "edgelist"), ("{}", "adjlist"), ("{} 1", "weighted-edgelist"), ("vertices\n{}", "csv")],
)
def test_a_no_break_space_splits_no_name_where_plain_spaces_split_the_line(text, format):
    assert edges(read(text.format("Boston New\xa0York"), format=format)) == [["Boston", "New\xa0York"]]


def test_a_no_break_space_makes_no_second_id():
    instance = read("edge,vertex\njob 1,New York\njob\xa01,b\njob 2,New\xa0York")
    assert (instance.edge_ids, edges(instance)) == (("job 1", "job 2"), [["New York", "b"], ["New York"]])
    assert read("vertices\nNew\xa0York", vertices="id,cost\nNew York,4").weights == (4,)
    assert read("a b,c\n", format="edgelist", vertices="id,cost\na\xa0b,4\nc,5").weights == (4, 5)
