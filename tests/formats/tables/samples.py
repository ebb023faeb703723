"""Random instances in each layout of a table, as pandas, openpyxl and XlsxWriter write them."""

import io
from dataclasses import dataclass, field

import openpyxl
import pandas as pd
import xlsxwriter
from gmpy2 import mpq
from hypothesis import strategies as st

from tests.formats.reading import selections

_YES_AND_NO = [
    *((1, 0), (1.0, 0.0), (True, False), ("Y", "N"), ("yes", "no"), ("x", None), ("x", "-"), ("✓", "✗")),
    *(("ja", "nein"), ("Oui", "Non"), ("sí", "no"), ("WAHR", "FALSCH"), ("T", "F"), ("是", "否"), (1, None)),
]
_NAMES = {
    "vertex": ["{letter}", "S{number}", "{number}", "site {letter}", "{number}0{number}", "Ö{letter}"],
    "edge": ["r{number}", "job {number}", "{number}", "{letter}{letter}x", "10{number}"],
}


@dataclass
class Problem:
    weights: dict
    """By the vertex's name."""
    edges: dict
    """By the edge's name: the set of its vertices, and its demand."""


def problem_of(instance):
    ids = instance.vertex_ids
    edges = zip(instance.edge_ids, instance.members, instance.demands, strict=True)
    return Problem(
        dict(zip(ids, instance.weights, strict=True)),
        {name: ({ids[v] for v in edge}, demand) for name, edge, demand in edges},
    )


@dataclass
class Sample:
    problem: Problem
    frame: pd.DataFrame
    index_count: int = 0
    """How many of the first columns pandas may take as its index."""
    options: dict = field(default_factory=dict)


def _names(draw, kind, count):
    pattern = draw(st.sampled_from(_NAMES[kind]))
    return [pattern.format(letter="ABCDEFGH"[i], number=i + 1) for i in range(count)]


def _drawn(draw, sizes=(1, 3), weighted=False):
    """Every vertex is in an edge, since most layouts know no other."""
    vertices = _names(draw, "vertex", draw(st.integers(3, 6)))
    edges = {
        name: (
            set(draw(selections(vertices, draw(st.integers(*sizes))))),
            mpq(draw(st.integers(1, 400)), draw(st.sampled_from([1, 10]))),
        )
        for name in _names(draw, "edge", draw(st.integers(3, 7)))
    }
    used = set().union(*(members for members, _ in edges.values()))
    return Problem(
        {name: draw(st.integers(1, 50)) if weighted else 1 for name in vertices if name in used}, edges
    )


def _without_demands(problem):
    problem.edges = {name: (members, 1) for name, (members, _) in problem.edges.items()}


def _cell(name):
    return int(name) if name.isdigit() else name


def _with_extras(draw, frame):
    if draw(st.booleans()):
        frame["owner"] = [draw(st.sampled_from(["Ann", "Bob"])) for _ in range(len(frame))]
    return frame


def _lists(draw):
    problem = _drawn(draw)
    spell = draw(st.sampled_from(["; ".join, "|".join, lambda names: [*map(_cell, names)], _as_in_r]))
    rows = [(_cell(e), float(d), f"{spell(sorted(own))}") for e, (own, d) in problem.edges.items()]
    return Sample(problem, _with_extras(draw, pd.DataFrame(rows, columns=["id", "demand", "vertices"])), 1)


def _as_in_r(names):
    return names[0] if len(names) == 1 else "c(" + ", ".join(f'"{name}"' for name in names) + ")"


def _columns(draw):
    problem, filler = _drawn(draw), draw(st.sampled_from([None, None, "-", "n/a", "NA"]))
    rows = [
        [_cell(e), float(d), *map(_cell, sorted(own)), *[filler] * (3 - len(own))]
        for e, (own, d) in problem.edges.items()
    ]
    frame = pd.DataFrame(rows, columns=["id", "demand", "vertex 1", "vertex 2", "vertex 3"])
    return Sample(problem, frame, 3)


def _ends(draw):
    problem = _drawn(draw, sizes=(2, 2))
    rows = sorted((*sorted(own), e, float(d)) for e, (own, d) in problem.edges.items())
    rows = [(_cell(u), _cell(v), _cell(e), d) for u, v, e, d in rows]
    return Sample(problem, pd.DataFrame(rows, columns=["source", "target", "id", "demand"]), 2)


def _pairs(draw, flagged=False):
    problem, (yes, no) = _drawn(draw, weighted=True), draw(st.sampled_from(_YES_AND_NO))
    rows = [
        (_cell(e), _cell(v), float(d), w, draw(st.integers(1, 99)) / 10, yes if v in own else no)
        for e, (own, d) in problem.edges.items()
        for v, w in problem.weights.items()
        if flagged or v in own
    ]
    heading = draw(st.sampled_from(["covers", "is_covered", "Eligible?", "in range", "ok", "value"]))
    frame = pd.DataFrame(rows, columns=["edge", "vertex", "demand", "cost", "km", heading])
    frame = frame if flagged else frame.drop(columns=heading)
    if draw(st.booleans()):
        frame = frame[["vertex", "edge", *frame.columns[2:]]].sort_values("vertex", kind="stable")
    if draw(st.booleans()):
        return Sample(problem, frame, 2)
    frame = frame.rename(columns={"edge": "region", "vertex": "site"})
    return Sample(problem, frame, 2, {"columns": {"edge": "region", "vertex": "site"}})


def _matrix(draw):
    problem, (yes, no) = _drawn(draw, weighted=draw(st.booleans())), draw(st.sampled_from(_YES_AND_NO))
    marks = {v: [v in own for own, _ in problem.edges.values()] for v in problem.weights}
    frame = pd.DataFrame(
        {_cell(v): [yes if mark else no for mark in own] for v, own in marks.items()},
        index=[*map(_cell, problem.edges)],
        dtype=object,
    )
    margin = draw(st.sampled_from([None, "demand", "demand", "Required", "RHS", "Total"]))
    if margin == "demand":
        frame.insert(
            draw(st.sampled_from([0, len(marks)])), margin, [float(d) for _, d in problem.edges.values()]
        )
    else:
        _without_demands(problem)
    if margin == "Total":
        frame[margin] = [len(own) for own, _ in problem.edges.values()]
        frame.loc[margin] = [*map(sum, marks.values()), sum(frame[margin])]
    elif margin in ("Required", "RHS"):
        frame[margin] = 1
    if set(problem.weights.values()) != {1}:
        frame.loc["cost"] = [problem.weights.get(f"{name}") for name in frame.columns]
    rows = draw(st.sampled_from(["edges", "vertices"]))
    frame = (
        (frame if rows == "edges" else frame.T)
        .rename_axis(draw(st.sampled_from(["name", "zone"])))
        .reset_index()
    )
    options = {"format": "matrix", "rows": rows}
    if draw(st.booleans()):
        frame.insert(0, "area", ["north" if i < 2 else "south" for i in range(len(frame))])
        return Sample(problem, frame, 2, options)
    return Sample(problem, frame, 1, options)


def _vertex_rows(draw):
    problem = _drawn(draw, sizes=(2, 3), weighted=True)
    _without_demands(problem)
    rows = [
        (_cell(v), w, "; ".join(e for e, (own, _) in problem.edges.items() if v in own))
        for v, w in problem.weights.items()
    ]
    frame = pd.DataFrame(rows, columns=["id", "price", "members"])
    return Sample(problem, _with_extras(draw, frame), 1, {"rows": "vertices"})


LAYOUTS = {
    "lists": _lists,
    "columns": _columns,
    "ends": _ends,
    "pairs": _pairs,
    "flagged pairs": lambda draw: _pairs(draw, flagged=True),
    "matrix": _matrix,
    "vertex rows": _vertex_rows,
}


def rows_of(frame):
    """The header and the rows, with None for an empty cell."""
    return [[*frame.columns], *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]


def _indexed(draw, sample):
    """The frame with its own columns as the index, with pandas' numbers, or with none."""
    way = draw(st.sampled_from(["own", "own", "numbers", "none"]))
    if way == "own":
        return sample.frame.set_index([*sample.frame.columns[: sample.index_count]]), True
    return sample.frame, way == "numbers"


def _pandas_text(draw, sample):
    frame, index = _indexed(draw, sample)
    return "a.csv", frame.to_csv(
        index=index, sep=draw(st.sampled_from(",;\t")), quoting=draw(st.sampled_from([0, 2]))
    ).encode()


def _pandas_workbook(draw, sample):
    (frame, index), stream, engine = (
        _indexed(draw, sample),
        io.BytesIO(),
        draw(st.sampled_from(["openpyxl", "xlsxwriter"])),
    )
    frame.to_excel(
        stream,
        index=index,
        engine=engine,
        startrow=draw(st.sampled_from(range(3))),
        startcol=draw(st.sampled_from(range(2))),
    )
    return "a.xlsx", stream.getvalue()


def _merged_by_openpyxl(draw, sample):
    """Under a merged title, with equal neighbours in a column merged."""
    book, rows, stream = openpyxl.Workbook(), rows_of(sample.frame), io.BytesIO()
    sheet = book.active
    for row in [["Plan for May"], *rows]:
        sheet.append(row)
    sheet.merge_cells(start_row=1, end_row=1, start_column=1, end_column=len(rows[0]))
    for column in range(len(rows[0])):
        for top in range(1, len(rows) - 1, 2):
            if rows[top][column] == rows[top + 1][column] and draw(st.booleans()):
                sheet.merge_cells(
                    start_row=top + 2, end_row=top + 3, start_column=column + 1, end_column=column + 1
                )
    book.save(stream)
    return "a.xlsx", stream.getvalue()


def _table_by_xlsxwriter(draw, sample):
    """As a table with a totals row, hidden rows, and formulas that are off in the last bit."""
    (header, *rows), stream = rows_of(sample.frame), io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        columns = [{"header": f"{heading}"} for heading in header]
        columns[0]["total_string"], columns[-1]["total_function"] = "Jumla", "count"
        sheet.add_table(0, 0, len(rows) + 1, len(header) - 1, {"columns": columns, "total_row": True})
        for line, row in enumerate(rows, 1):
            sheet.set_row(line, options={"hidden": draw(st.booleans())})
            for column, value in enumerate(row):
                if type(value) is float and value > 0:
                    sheet.write_formula(line, column, f"={value}/1.1*1.1", None, value * (1 + 2**-52))
                elif value is not None:
                    sheet.write(line, column, value)
    return "a.xlsx", stream.getvalue()


def _as_r_writes(draw, sample):
    """write.table, which leaves out the heading of its row names, and write.csv, which has an empty one."""
    delimiter, corner, quote = draw(st.sampled_from([(" ", [], '\\"'), ("\t", [], '""'), (",", [""], '""')]))

    def spelt(value):
        if isinstance(value, str):
            return '"' + value.replace('"', quote) + '"'
        return "NA" if value is None else f"{value}".upper().removesuffix(".0")

    header, *rows = rows_of(sample.frame)
    lines = [[*corner, *map(str, header)], *([f"{number}", *row] for number, row in enumerate(rows, 1))]
    return "a.txt", "".join(delimiter.join(map(spelt, line)) + "\n" for line in lines).encode()


WRITERS = {
    "pandas text": _pandas_text,
    "pandas workbook": _pandas_workbook,
    "openpyxl": _merged_by_openpyxl,
    "XlsxWriter": _table_by_xlsxwriter,
    "R": _as_r_writes,
}


@st.composite
def samples(draw, layout):
    return LAYOUTS[layout](draw)


@st.composite
def written(draw, layout, writer):
    """A sample, with the name and the bytes of its file."""
    sample = draw(samples(layout))
    return sample, *WRITERS[writer](draw, sample)
