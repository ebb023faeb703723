"""Rows that stand in a table and are no data: totals, remarks, and the header of a second table.

They are refused and not skipped, since each might be an edge after all, and only its owner knows.
"""

from itertools import islice, pairwise

from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.tables.cells.numbers import short_number
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import MEMBER_MEANINGS, is_total, may_be_total, meaning_of

_LABEL_COLUMNS = 3
"""The label of a total stands at the left, perhaps after an index."""
_SUMMED = ("demand", "weight", "capacity")


def check_all_rows_are_data(table: Proposal) -> None:
    if len(table.rows) < 2:
        return
    members = table.having(*MEMBER_MEANINGS)[:_LABEL_COLUMNS]
    gappy = [index for index in members if not all(table.cells(index))]
    with_gaps = [row for row in table.rows[:-1] if not all(map(row.cell, gappy))] if gappy else []
    is_named_total = is_total if table.choices.literal_ids else may_be_total
    for row in (*with_gaps, table.rows[-1]):  # Above the last row, only a missing vertex gives a total away.
        label = _label_of(table, row)
        if is_named_total(label) and _is_total(table, row, label):
            raise _total_or_remark(table, row, label)
    if _is_remark(table, last := table.rows[-1]) and not table.choices.literal_ids:
        raise _total_or_remark(table, last, last.cell(table.first))
    for above, row in pairwise(table.rows):
        if row.line > above.line + 1 and _is_header(row):
            raise DoubtError(
                f"line {row.line}: {quoted(' '.join(row.filled()))} looks like the header of another table; "
                "give each table its own file or sheet"
            )


def _label_of(table: Proposal, row: GridRow) -> str:
    """The row's id, or else its first word, which may follow an index."""
    for meaning, cell in islice(
        zip(table.meanings, row.cells, strict=False), table.first, table.first + _LABEL_COLUMNS
    ):
        if _has_letters(cell) or (cell and meaning in ("id", "edge", "name")):
            return cell
    return ""


def _total_or_remark(table: Proposal, row: GridRow, label: str) -> DoubtError:
    is_last = row is table.rows[-1]
    what = f"the last row, {quoted(label)}," if is_last else f"the row {quoted(label)}"
    cure = "state the table with --no-guess" if is_total(label) else "add --literal-ids"
    return DoubtError(
        f"line {row.line}: {what} looks like a total or a remark; remove it, or {cure} if it is data"
    )


def _is_total(table: Proposal, row: GridRow, label: str) -> bool:
    """The surer the word, the less else it takes. An edge may have no vertex, but a total never has one."""
    is_last = row is table.rows[-1]
    is_sure = is_total(label)
    adds_up = is_last and _adds_up(table)
    if is_sure and adds_up:
        return True
    if any(_has_letters(cell) for cell in row.cells if cell != label):
        return False
    members = [index for index in table.having(*MEMBER_MEANINGS) if row.cell(index) != label]
    has_no_vertex = bool(members) and not any(map(row.cell, members))
    counts_names = is_last and any(
        row.cell(index) and all(map(_has_letters, table.filled(index)[:-1])) for index in members
    )
    if not is_sure:
        is_subtotal = has_no_vertex and any(map(is_total, label.split()))
        return is_subtotal or (adds_up and (has_no_vertex or counts_names))
    has_numbers = bool(table.having(*_SUMMED)) and label == next(filter(None, row.cells[table.first :]))
    return has_no_vertex or counts_names or (is_last and has_numbers)


def _adds_up(table: Proposal) -> bool:
    """Whether the last row has numbers, and each is the sum of at least two above it."""
    columns = [table.filled(index) for index in table.having(*_SUMMED) if table.rows[-1].cell(index)]
    for cells in columns:
        numbers = [number for cell in cells if (number := short_number(cell)) is not None]
        if len(numbers) < max(len(cells), 3) or sum(numbers[:-1]) != numbers[-1]:
            return False
    return bool(columns)


def _is_remark(table: Proposal, row: GridRow) -> bool:
    """Several words in the first cell, and nothing beside them, which the rest of the table bears out."""
    if " " not in (first := row.cell(table.first)) or any(row.cells[table.first + 1 :]):
        return False
    is_set_off = row.line > table.rows[-2].line + 1
    if table.meanings[table.first] == "vertices":
        return is_set_off and ": " in first
    return bool(table.having(*_SUMMED)) or is_set_off or ": " in first


def _is_header(row: GridRow) -> bool:
    """Names such as "v1" and "node" may be data, so it takes the heading of a number."""
    meanings = [meaning_of(cell) for cell in row.filled()]
    is_worded = len(meanings) > 1 and all(map(_has_letters, row.filled()))
    return is_worded and any(meaning in (*_SUMMED, "multiplicity") for meaning in meanings[1:])


def _has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell))
