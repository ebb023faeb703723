"""In every layout, a table is never read as another instance, and no cell is lost in silence."""

import csv
import io
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.reading import advice, notes, read, workbook
from tests.formats.tables.samples import LAYOUTS, WRITERS, problem_of, rows_of, written
from vchc_ref import InputError
from vchc_ref.formats.tables.cells.flags import answer

SEEDS = st.integers(0, 10**6)


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=settings().max_examples // 25)
@given(seed=SEEDS)
def test_it_is_the_same_instance_or_a_refusal_that_is_called_for(layout, writer, seed):
    sample, name, content = written(layout, writer, seed)
    try:
        instance, message = read(content, name, **sample.options), ""
    except InputError as error:
        message = str(error)
    if message and layout == "columns":  # Only its owner knows whether NA is a name.
        assert "NA" in sample.frame.to_numpy() or writer == "R", message
        return
    if "may be one name or a list of two" in message:  # No cell holds a separator that would tell.
        return
    if message:
        assert "it lists every pair" in message
        heading = advice(message)[0][1].removeprefix("covers=")
        instance = read(content, name, columns=sample.options.get("columns", {}) | {"covers": heading})
    assert problem_of(instance) == sample.problem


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
@settings(max_examples=settings().max_examples // 15)
@given(seed=SEEDS, is_workbook=st.booleans())
def test_a_changed_cell_changes_the_instance_or_was_named_in_the_notes(layout, seed, is_workbook):
    rng = random.Random(seed)
    sample = LAYOUTS[layout](rng)
    header, *body = rows_of(sample.frame)
    rows = [["Plan"], [None, *header], *([number, *row] for number, row in enumerate(body)), ["# checked"]]

    def read_rows(rows):
        return read(workbook({"A": rows}) if is_workbook else _as_text(rows), "a.csv", **sample.options)

    try:
        instance = read_rows(rows)
    except InputError:
        return
    said = notes(instance).partition("\n")[2]  # The example in the first note accounts for nothing.
    filled = [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell is not None]
    for i, j in rng.sample(filled, 6 if is_workbook else len(filled)):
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
