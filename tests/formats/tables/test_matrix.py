"""Matrices with more than marks: indexes, levels of headings, totals, and the sides of a constraint."""

import io

import pandas as pd
import pytest

from tests.formats.reading import advice, edges, filled_in, notes, read, refusal, with_flags, workbook

PLAIN = read("zone,A,B\nr1,1,0\nr2,1,1", format="matrix")
PAIRS = pd.DataFrame({"zone": ["r1", "r2", "r2"], "site": ["A", "A", "B"], "ok": 1})


@pytest.mark.parametrize(
    ("text", "reported"),
    [
        ("zone,A,B,Required\nr1,x,,1\nr2,x,x,1", '"Required" (a right-hand side)'),
        ("zone,A,B,Required\nr1,1,0,1\nr2,1,1,1\ncost,1,1,", '"Required" (a right-hand side)'),
        ("zone,A,B,Required\nr1,Y,N,Y\nr2,Y,Y,Y", 'took "Required" as a right-hand side by its name alone'),
        ("zone,A,B,Covered,,Goal\nr1,1,0,1,>=,1\nr2,1,1,2,>=,1\nOpen?,1,0", '"Open?" (a decision)'),
        ("zone,A,B,Yht\nr1,1,0,1\nr2,1,1,2\nYht,2,1,3", 'on line 4: "Yht" (a total)'),
        ("zone,A,B,RHS\nr1,1,0,1.0E+0\nr2,1,1,1\nTotal,2,1,2", '"Total" (a total)'),
        ("zone,A,B\nr1,1,0\nr2,1,1\nTotal,,", '"Total" (a total)'),
        ("zone,A,B\nr1,1E+00,0E+00\nr2,1E+00,1E+00", ""),
        ("zone,A,B,Count\nr1,Y,N,1\nr2,Y,Y,2", '"Count" (a total)'),
        ("zone,A,B,notes\nr1,1,0,hilly\nr2,1,1,", '"notes" (remarks)'),
        ("Nr,area,zone,A,B\n1,north,r1,1,0\n2,north,r2,1,1", '"Nr" (row numbers), "area"'),
        ("zone,A,B,demand\nr1,1,0,1\nr2,1,1,1\ncost,1,1,99", '"99" under "demand" on line 4'),
        ('"A" "B"\n"r1" TRUE NA\n"r2" TRUE TRUE', ""),
    ],
)
def test_what_stands_round_the_marks_is_no_part_of_them(text, reported):
    instance = read(text, format="matrix")
    assert instance == PLAIN
    assert reported in notes(instance)


@pytest.mark.parametrize(
    "frame",
    [
        pd.crosstab(PAIRS.zone, PAIRS.site, margins=True),
        PAIRS.pivot_table(index="zone", columns="site", values=["ok"], fill_value=0),
        PAIRS.pivot(index="zone", columns="site"),
        (pd.crosstab(PAIRS.zone, PAIRS.site) > 0).reset_index(),
    ],
    ids=["margins", "levels", "levels with gaps", "index"],
)
def test_the_pivot_tables_of_pandas(frame):
    stream = io.BytesIO()
    frame.to_excel(stream)
    assert read(frame.to_csv(), format="matrix") == PLAIN
    assert read(stream.getvalue(), format="matrix") == PLAIN


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("zone,N,S\nx,Y,N\ny,N,Y", ["N", "S"]),
        (",N,Y\nr1,Y,N\nr2,N,Y", ["N", "Y"]),
        ("zone,y,n\nr1,1,0\nr2,0,1", ["y", "n"]),
        ("zone,0,1\nr1,1,0\nr2,0,1", ["0", "1"]),
        ('"My plan"\n"a","b"\n"x",""\n"","x"', ["a", "b"]),
        ("zone,Aldi,Total Wine\nr1,1,0\nr2,0,1", ["Aldi", "Total Wine"]),
        ("zone,a,b\nr1,1,0\nrent,0,1", ["a", "b"]),
        ("zone,Ann,Min\nr1,1,0\nr2,0,1", ["Ann", "Min"]),
    ],
)
def test_names_that_look_like_marks_or_margins(text, names):
    assert edges(read(text, format="matrix")) == [[name] for name in names]


def test_a_right_hand_side_that_is_not_always_one_has_to_be_settled():
    text = "zone,A,B,Required\nr1,1,0,1\nr2,1,1,2"
    assert advice(refusal(text, format="matrix")) == [
        ["--column", "demand=Required"],
        ["--column", "demand="],
    ]
    assert read(text, format="matrix", columns={"demand": "Required"}).demands == (1, 2)
    assert read(text, format="matrix", columns={"demand": None}) == PLAIN


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("zone,A,B,Required\nr1,1,0,1\nr2,1,1,1", "Required"),
        ("zone,min. required,A,B\nr1,1,1,0\nr2,1,1,1", "min. required"),
        ("zone,A,B,demand\nr1,1,0,1\nr2,1,1,1\nPrice,1,1,1", "Price"),
        ("zone,A,B\nr1,1,0\nOpen?,0,1\nr2,1,1", "Open?"),
    ],
)
def test_a_margin_that_rests_on_its_name_alone_is_refused_with_both_readings(text, name, tmp_path):
    (tmp_path / "a.csv").write_text(text)
    offers = sorted(advice(refusal(text, format="matrix")), key=lambda flags: "--no-guess" in flags)
    as_margin, as_line = (with_flags(tmp_path / "a.csv", ["--format", "matrix", *flags]) for flags in offers)
    assert as_margin == PLAIN
    assert {*as_line.vertex_ids, *as_line.edge_ids} == {"A", "B", "r1", "r2", name}


def test_the_offer_of_no_guess_names_the_columns_of_the_vertex_table():
    text, table = "zone,A,RHS\nr1,1,1\nr2,0,1", "site,price\nA,4\nRHS,5"
    _, flags = advice(refusal(text, format="matrix", vertices=table))
    assert flags == ["--no-guess", "--column", "id=site", "--column", "weight=price"]


def test_a_last_vertex_that_serves_every_edge_is_warned_of():
    assert 'the last vertex, "Vaatimus"' in notes(read("zone,A,Vaatimus\nr1,1,1\nr2,0,1", format="matrix"))


@pytest.mark.parametrize("name", ["Min", "Target", "b", "Limit"])
def test_ones_under_a_word_that_may_be_a_name_stay_a_vertex(name):
    text = f"zone,Ann,Bob,{name}\nr1,1,0,1\nr2,1,1,1"
    instance = read(text, format="matrix")
    assert edges(instance) == [["Ann", name], ["Ann", "Bob", name]]
    assert f'Warning: the last vertex, "{name}"' in notes(instance)
    assert advice(notes(instance)) == [["--ignore", name]]
    assert edges(read(text, format="matrix", ignore=name)) == [["Ann"], ["Ann", "Bob"]]
    assert edges(read(text, format="matrix", columns={"demand": name})) == [["Ann"], ["Ann", "Bob"]]
    assert "looks like a right-hand side" in refusal(text.replace("0,1", "0,3"), format="matrix")


def test_marks_that_could_be_no_right_hand_side_are_a_vertex_with_a_warning():
    text = "zone,A,Required\nr1,1,0\nr2,0,1"
    instance = read(text, format="matrix")
    assert instance == read(text, format="matrix", guess=False)
    assert 'Warning: took "Required" as a vertex; if it is a right-hand side' in notes(instance)
    assert advice(notes(instance)) == [["--ignore", "Required"]]


def test_ones_among_other_marks_have_to_be_settled():
    text = "zone,A,B,Vaatimus\nr1,Y,N,1\nr2,Y,Y,1"
    assert advice(refusal(text, format="matrix")) == [["--ignore", "Vaatimus"], ["--literal-ids"]]
    assert read(text, format="matrix", ignore="Vaatimus") == PLAIN
    assert read(text, format="matrix", columns={"demand": "Vaatimus"}) == PLAIN
    assert read(text, format="matrix", literal_ids=True).vertex_ids == ("A", "B", "Vaatimus")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("job,A,B\nIntake,1,0\nSelection,0,1", '"Selection" as an edge; if it is a decision'),
        ("zone,A,B,Total\nr1,1,0,0\nr2,1,1,1", '"Total" as a vertex; if it is a total'),
        ("job,Coverage,B\nr1,1,0\nr2,0,1", '"Coverage" as a vertex; if it is a left-hand side'),
        ("job,A,B,Total Wine\nr1,1,0,1\nr2,0,1,1", '"Total Wine" as a vertex; if it is a total'),
    ],
)
def test_a_line_of_marks_that_only_may_be_in_the_margin_stays(text, warning):
    instance = read(text, format="matrix")
    assert (len(instance.edge_ids), len(instance.vertex_ids)) == (2, text.count(",") // 3)
    assert f"Warning: took {warning}" in notes(instance)


def test_a_vertex_with_marks_of_another_kind_is_warned_of():
    assert 'took "urban" as a vertex' in notes(read("zone,urban,A,B\nr1,yes,1,0\nr2,no,0,1", format="matrix"))


def test_a_sheet_of_vertices_with_flags_is_no_second_matrix():
    sites = [["id", "cost", "open", "urban"], ["A", 3, 1, 0], ["B", 4, 1, 1]]
    book = workbook({"M": [["zone", "A", "B"], ["r1", 1, 0], ["r2", 1, 1]], "S": sites})
    assert read(book, format="matrix").weights == (3, 4)


def test_the_names_and_the_numbers_can_be_chosen():
    text = "code,zone,A,B\nc1,r1,1,0\nc2,r2,1,1\nunit cost,unit cost,4,5"
    assert read(text, format="matrix", columns={"id": "zone", "weight": None}) == PLAIN
    assert read(text, format="matrix", columns={"weight": "unit cost"}).weights == (4, 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("zone,A,B,,rhs\nr1,1,0,<=,1", "is not one of covering"),
        ("zone,A,B\nr1,1,0\nSource: our survey", "has no marks"),
        ("zone,A,B\nr1,1,0\nr1,0,1", 'line 3: "r1" cannot name'),
        ("zone,A,B\nr1,1,#N/A", 'not "#N/A"'),
        ("site,cost,r1\nA,4,1", "--rows turns the matrix round"),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(text, format="matrix")


@pytest.mark.parametrize(
    "text",
    [
        "zone,A,B\nr1,Y,N\nr2,N,Y",
        ",zone,A,B,C\n0,r1,1,0,0\n1,r2,0,1,1",
        "zone,A,B,All\nr1,1,1,2\nr2,0,1,1\nAll,1,2,3",
    ],
)
def test_only_readings_as_a_matrix_are_offered(text):
    assert {tuple(flags[:2]) for flags in advice(refusal(text, "a.csv"))} == {("--format", "matrix")}


@pytest.mark.parametrize("corner", ["zone", "id", ""])
@pytest.mark.parametrize("cells", ["3.2,4.5,1.1\nr2,2.2,0.5,7", "12,40,7\nr2,5,33,21", "1,3,2\nr2,2,1,4"])
def test_distances_are_not_offered_as_ids(corner, cells):
    message = refusal(f"{corner},A,B,C\nr1,{cells}", "a.csv")
    assert "--within" in filled_in(message, "a line of a matrix of distances")
    assert not advice(message)
