"""Whether a table looks like a matrix, where nobody said that it is one."""

from collections.abc import Sequence

from vchc_ref.formats.choices import column_flag, matrix_readings
from vchc_ref.formats.tables.guesser.marks import SAMPLE_ROWS, mark_test
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import MEMBER_MEANINGS, PLACEHOLDERS
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.values import has_numbers

_DIGITS_AND_CROSSES = frozenset(("", "0", "1", "0.0", "1.0", "x", "X"))
_MOST_NAME_COLUMNS = 2
"""An index and the names, which do not count against the columns of marks."""


def is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Whether all rows, or most and long ones, hold only marks, and would name a vertex twice as edges."""
    sample = [[*filter(None, row)] for row in rows[:SAMPLE_ROWS]]
    is_mark = mark_test(cell for row in sample for cell in row)
    marked = [row for row in sample if all(map(is_mark, row))]
    repeating = [row for row in marked if len(set(row)) < len(row)]
    if repeating and len(marked) == len(sample):
        return True
    return 2 * sum(len(row) > 2 for row in repeating) > len(sample)


def has_mark_columns(table: Proposal) -> bool:
    """Whether columns of marks make up much of a table that has other columns and rows round them.

    Some column must tell the rows apart, or else they are pairs with several flags.
    """
    sample = table.rows[:SAMPLE_ROWS]
    is_mark = mark_test(cell for row in sample for cell in row.cells[1:])
    columns = {
        index: [row.cell(index) for row in sample]
        for index, meaning in enumerate(table.meanings[:SAMPLE_ROWS])
        if meaning not in (*NUMBER_FIELDS, "ignored") and index >= table.first
    }
    marked = [
        index
        for index, cells in columns.items()
        if index > table.first and 2 * sum(map(is_mark, filter(None, cells))) > sum(map(bool, cells))
    ]
    if len(marked) < 2 or 2 * len(marked) < len(columns) - _MOST_NAME_COLUMNS:
        return False
    leading = [cells for index, cells in columns.items() if index < marked[0]]
    return any(len(set(cells)) == len(cells) for cells in leading[1:] or leading)


def is_named_matrix(table: Proposal) -> bool:
    """Whether the cells after each row's name are marks, under headings that are names."""
    meanings = table.meanings[table.first + 1 : table.width]
    rows = [row.cells[table.first + 1 :] for row in table.rows[:SAMPLE_ROWS]]
    if len(meanings) < 2 or "other" not in meanings or not rows or table.settled - {"demand"}:
        return False
    if all(map(_DIGITS_AND_CROSSES.issuperset, rows)) and table.meanings[table.first] not in MEMBER_MEANINGS:
        return True
    if table.having(*MEMBER_MEANINGS):
        return False
    marks = [
        [cell for cell, meaning in zip(row, meanings, strict=False) if meaning != "demand"] for row in rows
    ]
    return is_matrix(marks) or has_mark_columns(table)


def holds_matrix(table: Proposal, has_vertex_numbers: bool) -> bool:
    """For a sheet. Beside a cost, a few columns of yes and no may only describe the vertices."""
    if is_matrix([row.cells[1:] for row in table.rows[:SAMPLE_ROWS]]):
        return True
    if has_vertex_numbers:
        return False
    if table.choices.within is None:
        return has_mark_columns(table)
    return sum(has_numbers(table.filled(index)) for index in range(1, table.body.width)) > 1


def check_members_are_no_marks(table: Proposal, columns: list[int], id_column: int | None) -> None:
    """Columns such as v1, v2, v3 may be those of a matrix. Two of 0 and 1 may also be a tiny graph."""
    if "vertices" in table.settled or not all(table.headings[index][-1:].isdigit() for index in columns):
        return
    rows = [[*map(row.cell, columns)] for row in table.rows[:SAMPLE_ROWS]]
    filled = [[cell for cell in cells if cell and cell not in PLACEHOLDERS] for cells in rows]
    is_repeating = 2 * sum(len(set(cells)) < len(cells) > 2 for cells in filled) > max(len(rows), 2)
    is_binary = bool(rows) and all(map(_DIGITS_AND_CROSSES.issuperset, rows))
    if is_repeating or is_matrix(rows) or (is_binary and (id_column is not None or len(columns) > 2)):
        flag = column_flag("vertices", table.headings[columns[0]])
        raise DoubtError(
            f"line {table.line}: the cells look like a 0/1 matrix; if they are vertices, name each column, "
            f"as in {flag}",
            matrix_readings("matrix"),
        )
