import csv

import pytest

from tests.formats.reading import read, refusal
from vchc_ref import read_instance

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
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3", "a"),
        ("0,1\n1,2\n2,0", "a.csv"),
        ("v1,v2\nv2,v3", "a"),
        ("here,there\nfrom,to\nto,fro", "a"),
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
