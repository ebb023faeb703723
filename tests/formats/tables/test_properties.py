"""In every layout, a table is never read as another instance, and no cell is lost in silence."""

import csv
import io
import re
from functools import partial

import pytest
from hypothesis import strategies as st

from tests.formats.reading import advice, holds_often_enough, notes, read, selections, workbook
from tests.formats.tables.samples import LAYOUTS, WRITERS, problem_of, rows_of, samples, written
from vchc_ref import InputError
from vchc_ref.formats.tables.guesser.marks import answer


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_is_the_same_instance_or_a_refusal_that_is_called_for(layout, writer):
    holds_often_enough(
        partial(_check_written, layout, writer),
        written(layout, writer),
        lambda counts: 3 * counts["read"] >= counts.total(),
        share=25,
    )


def _check_written(layout, writer, case):
    sample, name, content = case
    try:
        instance, message = read(content, name, **sample.options), ""
    except InputError as error:
        message = str(error)
    if message and layout == "columns":  # Only its owner knows whether NA is a name.
        assert "NA" in sample.frame.to_numpy() or writer == "R", message
        return "refused"
    if "may be one name or a list of two" in message:  # No cell holds a separator that would tell.
        return "refused"
    if "or a right-hand side" in message:  # A line of ones under such a name. The releases disagree on it.
        margin = message.partition('" may be an edge')[0].rpartition('"')[2]
        assert f"--ignore {margin}" in message
        instance = read(content, name, **sample.options, ignore=[margin])
    elif message:
        assert "it lists every pair" in message
        heading = advice(message)[0][1].removeprefix("covers=")
        instance = read(content, name, columns=sample.options.get("columns", {}) | {"covers": heading})
    assert problem_of(instance) == sample.problem
    return "read"


def _changed(cell, is_heading):
    """Another value of the same kind, which means something else."""
    if not is_heading and (said := answer(f"{cell}")) is not None:
        return int(not said)
    return cell + 1000 if type(cell) in (int, float) else f"new{cell}".replace("(", "")


def _lines_named(text):
    lines = set()
    for runs in re.findall(r"lines? ([0-9][-0-9, ]*)", text):
        for first, last in re.findall(r"([0-9]+)(?:-([0-9]+))?", runs):
            lines.update(range(int(first), int(last or first) + 1))
    return lines


def _as_text(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_changed_cell_changes_the_instance_or_was_named_in_the_notes(layout):
    holds_often_enough(
        _check_each_cell,
        st.tuples(samples(layout), st.booleans(), st.data()),
        lambda counts: 3 * counts["read"] >= counts.total(),
        share=15,
    )


def _check_each_cell(case):
    sample, is_workbook, data = case
    header, *body = rows_of(sample.frame)
    rows = [["Plan"], [None, *header], *([number, *row] for number, row in enumerate(body)), ["# checked"]]

    def read_rows(rows):
        return read(workbook({"A": rows}) if is_workbook else _as_text(rows), "a.csv", **sample.options)

    try:
        instance = read_rows(rows)
    except InputError:
        return "refused"
    said = notes(instance).partition("\n")[2]  # The example in the first note accounts for nothing.
    filled = [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell is not None]
    for i, j in data.draw(selections(filled, 6)) if is_workbook else filled:
        column = f'"{rows[1][j]}"' if j else f"column {'A' if is_workbook else 1}"
        if i + 1 in _lines_named(said) or (column in said and i > 0):
            continue
        edited = [row.copy() for row in rows]
        edited[i][j] = _changed(rows[i][j], is_heading=i == 1)
        try:
            other = read_rows(edited)
        except InputError:
            continue
        is_named_now = i == 1 and f'"{edited[i][j]}"' in notes(other)
        assert other != instance or is_named_now, (rows, i, j, said)
    return "read"
