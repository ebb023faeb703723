import csv
import re
from pathlib import Path

import pytest

from tests.formats.reading import read, refusal
from vchc_ref import read_instance
from vchc_ref.formats.detection.rules import RULES

ORLIB = "12 3\n40 50 60\n" + "2\n1 3\n" * 12
HMETIS = "20 3 1\n" + "9 1 3\n" * 20


@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        ('{"vertices": [], "edges": []}', "a.csv", "JSON"),
        ('{"edges": [], "incidences": []}', "a.json", "HIF"),
        ("c id,demand,vertices\np edge 2 1\ne 1 2", "a", "DIMACS"),
        ("p hs 2 1\n1 2", "a.hgr", "PACE"),
        ("1 2\n1 2", "a.HGR.gz", "hMETIS"),
        (HMETIS, "a", "hMETIS"),
        (ORLIB, "a", "OR-Library"),
        ("Jobs\n\nid;demand;vertices\na;1;b", "a", "CSV"),
        ("u,v\nv1,v2", "a", "CSV"),
        ("v1,v2\na,b", "a", "CSV"),
        ("0 1\n1 2\n2 0", "a", "an edge list"),
        pytest.param("\n" * 100_001 + "0 1\n1 2\n2 0", "a", "an edge list", id="far down"),
        ("1,2,3\n4,5\n6,7,1", "a", "an edge list"),
        ("# Nodes: 3 Edges: 2\n1 2\n2 3", "a", "an edge list"),
    ],
)
def test_what_is_certain(text, name, kind):
    assert f" as {kind}" in read(text, name).notes[0]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2 3\n1 2\n2 3", "a"),
        ("3 2\n1 2\n2 3", "a"),
        ("2 3\n1 1 1\n2 1 2\n2 2 3", "a"),
        ("3\n1 2\n2 3", "a"),
        ("1 2 5\n2 3 7\n3 4 9", "a"),
        ("0,1\n1,2\n2,0", "a.csv"),
        ("v1,v2\nv2,v3", "a"),
        ("here,there\nfrom,to\nto,here", "a"),
        ("Dear reader, this is a letter.", "a"),
    ],
)
def test_what_is_not_asks_for_the_format(text, name):
    assert "--format" in refusal(text, name)


@pytest.mark.parametrize("text", [ORLIB, HMETIS, "30 40\n" + "1 2 40\n7 9\n" * 15])
def test_a_file_with_counts_that_is_cut_short_never_passes_for_an_edge_list(text):
    lines = text.splitlines()
    for length in range(1, len(lines)):
        assert "--format" in refusal("\n".join(lines[:length]))


def test_another_problem_is_named():
    assert '"p ds" marks another problem' in refusal("p ds 2 1\n1 2")


def test_a_damaged_mark_is_reported_by_its_own_reader():
    assert "expected the header" in refusal("p edge 3\ne 1 2")
    assert 'did you mean "incidences"?' in refusal('{"Incidenses": []}')


def test_the_smaller_benchmark_files_are_told_and_have_their_listed_sizes(shared):
    with open(shared / "data" / "MANIFEST.tsv", encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if row["edges"] != "-"]
    rows = [row for row in rows if int(row["edges"]) < 50_000 and "non-compliant" not in row["file"]]
    assert len(rows) > 25
    for row in rows:
        instance = read_instance(shared / "data" / row["file"])
        sizes = len(instance.vertex_ids), len(instance.members), max(map(len, instance.members), default=0)
        assert sizes == (int(row["vertices"]), int(row["edges"]), int(row["max edge size"])), row["file"]


def test_a_refusal_says_what_each_format_would_read():
    message = refusal("4 4 0\n2 4\n1 3\n2 4\n1 3")
    assert message.endswith(
        'it has 4 vertices and 4 edges as metis (--format metis), where edge "0" (demand 1) may be served by '
        '"1", "2"; or 4 vertices and 4 edges as hmetis (--format hmetis), where edge "0" (demand 1) may be '
        'served by "2", "4"'
    )


def test_the_manual_lists_the_rules_in_their_order():
    page = (Path(__file__).parents[3] / "docs" / "input.md").read_text(encoding="utf-8")
    table = page.partition("| Rule |")[2].partition("\n\n")[0]
    assert re.findall(r"(?m)^\| (.+?) \|", table) == [rule.name for rule in RULES]


def test_a_metis_file_with_a_wrong_count_is_not_taken_for_hmetis():
    text = "30 60 0\n" + "".join(f"{(v - 1) % 30 + 1} {(v + 1) % 30 + 1}\n" for v in range(30))
    assert refusal(text, "a.graph").endswith("declares 60 edges, but the file has 30")
    assert "cannot tell the format" in refusal(text)


def test_a_first_line_that_counts_a_long_list_of_pairs_is_its_header():
    instance = read("31 30\n" + "".join(f"{v} {v + 1}\n" for v in range(1, 31)))
    assert (len(instance.vertex_ids), len(instance.members)) == (31, 30)


@pytest.mark.parametrize(
    "text",
    [
        "30\n" + "1 2 3\n" * 30,
        "3 99\n" + "101 102 103\n" * 30,
        "2 70 80\n3 70 80 90\n" * 15,
        "".join(f"{v} {'90 91' if v % 2 else 92}\n" for v in range(30)),
    ],
    ids=["a count", "a wrong count", "lengths", "line numbers"],
)
def test_numbers_that_may_not_be_vertices_are_not_taken_for_them(text):
    assert "cannot tell the format" in refusal(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph G {\nnode [shape=box]\na -- b\n}", "Graphviz"),
        ("<?xml version='1.0'?>\n<network>\n<nodes>\n</nodes>\n</network>", "neither GraphML nor GEXF"),
        ("% bip unweighted\n1 1\n1 2\n20 30", "two-mode"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2", "UCINET"),
        ("nodes:\n- a\n- b", "cannot tell the format"),
        ("nodes\na\nb\nedges\na b", "cannot tell the format"),
        ("node1,node2\nnode3,node4", "cannot tell the format"),
    ],
)
def test_a_stray_word_makes_no_table_and_other_formats_are_named(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("text", "format", "other"),
    [
        ("4 3\n1 2 3\n1 2 4\n1 3 4", "edgelist", "--format steiner"),
        ("3 2\n1 2\n2 3", "edgelist", "--format counted-edgelist"),
        ("job,site\nj1,A\nj1,B", "edgelist", "--format csv --column edge=HEADING"),
        ("job site\nj1 A\nj1 B", "edgelist", "if it is a header"),
        ("a b 3\nb c 2", "edgelist", "--format weighted-edgelist"),
        ("0 1 2\n1\n2", "edgelist", "--format adjlist"),
        ("1 1 0\n0 1 1", "edgelist", "--format matrix"),
        ("3 2\n2\n1 3\n2", "adjlist", "--format metis"),
        ("3 3\n2 3\n1 3\n1 2", "hmetis", "--format metis"),
    ],
)
def test_a_named_format_warns_of_a_likely_other(text, format, other):
    (warning,) = [note for note in read(text, format=format).notes if note.startswith("Warning")]
    assert other in warning


@pytest.mark.parametrize("text", [ORLIB, HMETIS])
def test_a_named_format_is_refused_where_the_file_is_plainly_another(text):
    assert "its first line is a header" in refusal(text, format="edgelist")
