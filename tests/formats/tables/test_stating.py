"""A table can always be stated, whatever its ids are, and no guess misreads it in silence."""

import csv
import io
import re
from functools import partial
from typing import NamedTuple

import pandas as pd
import pytest
from hypothesis import strategies as st

from tests.formats.reading import edges, holds_often_enough, notes, read, refusal, selections, workbook
from tests.formats.tables.samples import Problem, problem_of
from vchc_ref import InputError, read_instance
from vchc_ref.formats.choices import FIELDS, Choices
from vchc_ref.formats.tables.guesser import vocabulary
from vchc_ref.formats.tables.guesser.dialect import plain_grid
from vchc_ref.formats.tables.guesser.guessing import guess
from vchc_ref.formats.tables.guesser.verdict import Verdict
from vchc_ref.formats.tables.reader import layouts
from vchc_ref.formats.tables.statement import Layout, Statement


def _words_in(value):
    """Those of a list of the vocabulary, or the plain ones of a pattern."""
    if isinstance(value, dict):
        return _words_in([*value, *value.values()])
    if isinstance(value, list | tuple | frozenset):
        return {word for item in value for word in _words_in(item)}
    if isinstance(value, re.Pattern) or (isinstance(value, str) and re.search("[ |]", value)):
        return set(re.findall(r"[^\W\d_]{2,}", getattr(value, "pattern", value)))
    return {value} - {""} if isinstance(value, str) else set()


WORDS = sorted(_words_in([value for name, value in vars(vocabulary).items() if name.isupper()]))
TRICKY = [
    *FIELDS,
    "Price",
    "Total",
    "sum",
    "Required",
    "Notes",
    "Open?",
    "Total Wine",
    "fixed cost",
    "NA",
    "-",
    "x",
    "1",
    "v1",
    "inf",
]
IDS = (
    st.sampled_from(["Ash", "Elm", "r1", "r2", "7"])
    | st.integers(1, 99).map("place {}".format)
    | st.sampled_from(TRICKY)
    | st.sampled_from(WORDS)
    | st.sampled_from(WORDS).map(str.title)
)


class Case(NamedTuple):
    problem: Problem
    rows: list
    options: dict
    """Those that are needed even with a guess."""
    roles: dict


@st.composite
def problems(draw, is_weighted, has_demands):
    """Every vertex is in an edge, since most layouts know no other."""
    vertices, names = (draw(st.lists(IDS, min_size=2, max_size=4, unique=True)) for _ in range(2))
    members = [set(draw(selections(vertices, draw(st.integers(1, 2))))) for _ in names]
    weights = {
        v: draw(st.integers(0, 9)) if is_weighted else 1 for v in vertices if any(v in own for own in members)
    }
    demands = [draw(st.integers(1, 9)) if has_demands else 1 for _ in names]
    return Problem(weights, dict(zip(names, zip(members, demands, strict=True), strict=True)))


def _list(names):
    return "".join(f"{name};" for name in sorted(names))


def _lists(draw):
    problem = draw(problems(False, True))
    rows = [[e, d, _list(own)] for e, (own, d) in problem.edges.items()]
    return Case(problem, [["id", "demand", "vertices"], *rows], {}, {})


def _columns(draw):
    problem = draw(problems(False, True))
    rows = [[e, d, *sorted(own)] for e, (own, d) in problem.edges.items()]
    roles = {"id": "name", "vertices": ["vertex 1", "vertex 2"]}
    return Case(problem, [["name", "demand", "vertex 1", "vertex 2"], *rows], {}, roles)


def _vertex_rows(draw):
    problem = draw(problems(True, False))
    rows = [
        [v, w, _list(e for e, (own, _) in problem.edges.items() if v in own)]
        for v, w in problem.weights.items()
    ]
    roles = {"id": "set", "weight": "cost", "vertices": "members"}
    return Case(problem, [["set", "cost", "members"], *rows], {"rows": "vertices"}, roles)


def _pairs(draw, heading=None, cells=None, **options):
    problem = draw(problems(True, True))
    rows = [
        [e, v, d, w, *([cells[v in own]] if heading else [])]
        for e, (own, d) in problem.edges.items()
        for v, w in problem.weights.items()
        if heading or v in own
    ]
    return Case(problem, [["edge", "vertex", "demand", "cost", heading], *rows], options, {"weight": "cost"})


def _matrix(draw, cells=((0, 1), (None, "x"), ("N", "Y")), **options):
    problem, entries = draw(problems(draw(st.booleans()), draw(st.booleans()))), draw(st.sampled_from(cells))
    rows = [[draw(st.sampled_from(["zone", "id", None])), *problem.weights]]
    rows += [[e, *(entries[v in own] for v in problem.weights)] for e, (own, _) in problem.edges.items()]
    roles = {}
    if (demands := [d for _, d in problem.edges.values()]) != [1] * len(demands):
        roles["demand"] = "Demand (t)"
        rows = [[*row, d] for row, d in zip(rows, [roles["demand"], *demands], strict=True)]
    if set(problem.weights.values()) != {1}:
        roles["weight"] = "Cost ($)"
        rows.append([roles["weight"], *problem.weights.values(), *[None] * ("demand" in roles)])
    if (rows_are := draw(st.sampled_from(["edges", "vertices"]))) == "vertices":
        rows = [*map(list, zip(*rows, strict=True))]
    return Case(problem, rows, {"format": "matrix", "rows": rows_are, **options}, roles)


def _instance(draw):
    problem = draw(problems(True, True))
    rows = [["vertex", v, w, 99, None, None] for v, w in problem.weights.items()]
    rows += [["edge", e, None, None, d, _list(own)] for e, (own, d) in problem.edges.items()]
    return Case(problem, [["kind", "id", "weight", "capacity", "demand", "vertices"], *rows], {}, {})


def _with_vertex_table(draw):
    problem = draw(problems(True, False))
    rows = [[e, v] for e, (own, _) in problem.edges.items() for v in sorted(own)]
    table = _text([["site", "price"], *problem.weights.items()], ",")
    return Case(problem, [["edge", "vertex"], *rows], {"vertices": table}, {"id": "site", "weight": "price"})


LAYOUTS = {
    "lists": _lists,
    "columns": _columns,
    "vertex rows": _vertex_rows,
    "pairs": _pairs,
    "flagged pairs": partial(_pairs, heading="covers", cells=("no", "yes")),
    "pairs with distances": partial(_pairs, heading="distance", cells=(7.5, 2), within=5),
    "matrix": _matrix,
    "matrix of distances": partial(_matrix, cells=[(7.5, 2)], within=5),
    "instance": _instance,
    "vertex table": _with_vertex_table,
}


def _text(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


@st.composite
def cases(draw, layout):
    return LAYOUTS[layout](draw), draw(st.sampled_from(",;\t"))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_stated_it_is_the_same_instance_and_guessed_it_is_that_or_a_warning_or_a_refusal(layout):
    holds_often_enough(
        _check, cases(layout), lambda counts: 6 * counts["the same"] >= counts.total(), share=6
    )


def _check(drawn):
    case, delimiter = drawn
    text = _text(case.rows, delimiter)
    assert problem_of(read(text, "a.csv", guess=False, columns=case.roles, **case.options)) == case.problem
    try:
        instance = read(text, "a.csv", **case.options)
    except InputError:
        return "refused"
    if problem_of(instance) == case.problem:
        return "the same"
    assert "Warning" in notes(instance), text
    return "warned"


def test_the_ids_come_from_every_list():
    assert {
        "rhs",
        "totaal",
        "price",
        "ditto",
        "N/A",
        "oui",
        "✓",
        "residents",
        "eligible",
        "src",
        "km",
    } <= set(WORDS)


def test_with_no_guess_only_a_fields_own_name_has_a_role():
    instance = read("name,cost,Demand (GB),vertices\n# 1,4,2,NA; -\nTotal,5,3,3.0; 3", guess=False)
    assert (instance.edge_ids, edges(instance), instance.demands) == (
        ("0", "1"),
        [["NA", "-"], ["3.0", "3"]],
        (2, 3),
    )
    assert 'Ignored 2 columns of the edge table: "name", "cost"' in notes(instance)
    assert read("vertices\na", vertices="id,cost\na,4", guess=False).weights == (1,)
    assert "no column holds the vertices" in refusal("Plan\nid,vertices\nx,a", "a.csv", guess=False)


def test_with_no_guess_every_line_of_a_matrix_is_an_edge_or_a_vertex():
    text, options = "zone,A,demand\ncost,1,1\nr,0,1", {"format": "matrix", "guess": False}
    assert edges(read(text, **options)) == [["A", "demand"], ["demand"]]
    assert edges(read(text, columns={"demand": "demand"}, ignore="cost", **options)) == [[]]
    assert "several rows" in refusal(f"{text}\ncost,2,2", columns={"weight": "cost"}, **options)
    assert "past the last heading" in refusal(f"My plan\n{text}", **options)
    assert read(text.replace(",", " "), **options) == read(text, **options)
    turned = read("x,y\n1,0\n1,1", columns={"id": None}, rows="vertices", **options)
    assert (turned.edge_ids, edges(turned)) == (("x", "y"), [["1", "2"], ["2"]])


@pytest.mark.parametrize("is_guessed", [True, False])
def test_an_ignored_line_is_left_out_and_reported(is_guessed):
    matrix = read(
        "Nr,zone,A,rank,B\n9,r1,1,7,0\n8,old,2,2,2",
        format="matrix",
        ignore=["nr", "rank", "old"],
        guess=is_guessed,
    )
    assert (matrix.vertex_ids, matrix.edge_ids) == (("A", "B"), ("r1",))
    assert '"rank" (--ignore)' in notes(matrix)
    assert 'on line 3: "8" (--ignore)' in notes(matrix)
    table = read(
        "id,demand,vertices\nx,2,a", vertices="id,weight\na,4", ignore=["demand", "weight"], guess=is_guessed
    )
    assert (table.demands, table.weights) == ((1,), (1,))


@pytest.mark.parametrize("content", ["id,vertices\nx,a", "1 2\n2 3\n3 4", '{"vertices": [], "edges": []}'])
def test_a_name_to_ignore_has_to_be_there(content):
    assert "--ignore x does not apply" in refusal(content, ignore="x")
    assert "--ignore needs a name" in refusal(content, ignore=[3])


def test_a_column_cannot_be_both_named_and_ignored():
    assert "reads what --ignore n leaves out" in refusal(
        "n,vertices\n2,a", columns={"demand": "n"}, ignore="n"
    )


def test_workbooks_and_frames_can_be_stated():
    book = workbook(
        {"S": [["id", "weight"], ["NA", 4], [1.5, 5]], "E": [["edge", "vertex"], ["Total", "NA"], ["x", 1.5]]}
    )
    instance = read(book, guess=False)
    assert (edges(instance), instance.weights) == ([["NA"], ["1.5"]], (4, 5))
    frame = pd.DataFrame({"Required": [1, 0], "B": [1, 1]}, index=["Price", "sum"])
    assert edges(read_instance(frame, format="matrix", guess=False)) == [["Required", "B"], ["B"]]


def test_a_refusal_shows_each_column_with_a_sample_and_its_number_of_values():
    lines = refusal("job,site\nj1,A\nj1,B\nj2,A", "a.csv").splitlines()
    assert lines[1:4] == [
        "  Line 1 has these headings, above 3 rows:",
        '    "job"   2 different values: "j1", "j2"',
        '    "site"  2 different values: "A", "B"',
    ]


@pytest.mark.parametrize(
    ("text", "verdict", "has_statement"),
    [
        ("id,demand,vertices\nx,2,a; b", Verdict.SURE, True),
        ("clinic,cost,members\nx,2,a; b", Verdict.UNSURE, True),
        ("site,cost,members\nx,2,a; b", Verdict.UNSURE, False),
        ("job,site\nx,a", Verdict.NONE, False),
    ],
)
def test_the_verdicts(text, verdict, has_statement):
    found = guess(plain_grid(text), None, Choices())
    assert (found.verdict, found.statement is not None) == (verdict, has_statement)


def test_the_reader_follows_the_statement_and_not_the_words():
    grid = plain_grid("demand,id\nTotal,n/a\nx,a\ny,b")
    columns = {"id": [0], "list": [1]}
    statement = Statement(
        layout=Layout.EDGES,
        header=[0],
        headings=grid.rows[0].cells,
        columns=columns,
        rows_left_out={2: "a test"},
    )
    draft = layouts.read(grid, statement, None, Choices())
    assert (draft.edge_ids, draft.vertex_ids) == (["Total", "y"], ["n/a", "b"])
    assert draft.notes == ['Ignored 1 row of the edge table, on line 3: "x" (a test).']
