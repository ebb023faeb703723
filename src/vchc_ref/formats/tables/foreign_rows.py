"""Rows that stand in a table and are no data: totals, remarks, and the header of a second table.

They are refused and not skipped, since each might be an edge after all, and only its owner knows.
"""

import re
from itertools import pairwise

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.tables.cells.numbers import short_number
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.header import MEMBER_ROLES, role_of
from vchc_ref.formats.tables.table import Table

_TOTAL = (
    r"(?:grand[ -]?|sub[ -]?|sous-)?(?:totals?|totaal|totale|totalt|totaux|sum)|total g[eé]n[eé]ral|"
    r"(?:gesamt|zwischen)?(?:summe|ergebnis)|(?:ins)?gesamt|razem|celkem|toplam|"
    r"yhteensä|összesen|ukupno|i alt|итого|всего|[合总總総小][计計]|합계"
)
SURE_TOTAL = re.compile(rf"(?i)(?:{_TOTAL})\W*")
LIKELY_TOTAL = re.compile(
    rf"(?i)(?:{_TOTAL})\b.*|.*\s(?:{_TOTAL})\W*|"
    r"(?:all|overall|result|somme|somma|summa|suma|soma|count|average|mean|Σ)\W*"
)
"""These words may also be names, so the row has to bear them out."""
_LABEL_COLUMNS = 3
"""The label of a total stands at the left, perhaps after an index."""
LONGEST_LABEL = 100
"""A total is known by how its label starts, so the pattern need not run over a huge cell."""
_NUMBER_ROLES = ("demand", "weight", "capacity")


def check_all_rows_are_data(table: Table) -> None:
    if len(table.rows) < 2:
        return
    members = table.having(*MEMBER_ROLES)[:_LABEL_COLUMNS]
    gappy = [index for index in members if not all(table.cells(index))]
    with_gaps = [row for row in table.rows[:-1] if not all(map(row.cell, gappy))] if gappy else []
    total = SURE_TOTAL if table.literal_ids else LIKELY_TOTAL
    for row in (*with_gaps, table.rows[-1]):  # Above the last row, only a missing vertex gives a total away.
        label = _label_of(table, row)
        if total.fullmatch(label[:LONGEST_LABEL]) and _is_total(table, row, label):
            raise _total_or_remark(table, row, label)
    if _is_remark(table, last := table.rows[-1]) and not table.literal_ids:
        raise _total_or_remark(table, last, last.cells[0])
    for above, row in pairwise(table.rows):
        if row.line > above.line + 1 and _is_header(row):
            raise InputError(
                f"line {row.line}: {quoted(' '.join(row.filled()))} looks like the header of another table; "
                "give each table its own file or sheet"
            )


def _label_of(table: Table, row: GridRow) -> str:
    """The row's id, or else its first word, which may follow an index."""
    for role, cell in zip(table.roles, row.cells[:_LABEL_COLUMNS], strict=False):
        if _has_letters(cell) or (cell and role in ("id", "edge", "name")):
            return cell
    return ""


def _total_or_remark(table: Table, row: GridRow, label: str) -> InputError:
    is_last = row is table.rows[-1]
    what = f"the last row, {quoted(label)}," if is_last else f"the row {quoted(label)}"
    cure = "move it up" if is_last else "rename it"
    if not SURE_TOTAL.fullmatch(label):
        cure = "add --literal-ids"
    return InputError(
        f"line {row.line}: {what} looks like a total or a remark; remove it, or {cure} if it is data"
    )


def _is_total(table: Table, row: GridRow, label: str) -> bool:
    """The surer the word, the less else it takes. An edge may have no vertex, but a total never has one."""
    is_last = row is table.rows[-1]
    is_sure = bool(SURE_TOTAL.fullmatch(label))
    adds_up = is_last and _adds_up(table)
    if is_sure and adds_up:
        return True
    if any(_has_letters(cell) for cell in row.cells if cell != label):
        return False
    members = [index for index in table.having(*MEMBER_ROLES) if row.cell(index) != label]
    has_no_vertex = bool(members) and not any(map(row.cell, members))
    counts_names = is_last and any(
        row.cell(index) and all(map(_has_letters, table.filled[index][:-1])) for index in members
    )
    if not is_sure:
        is_subtotal = has_no_vertex and any(map(SURE_TOTAL.fullmatch, label.split()))
        return is_subtotal or (adds_up and (has_no_vertex or counts_names))
    has_numbers = bool(table.having(*_NUMBER_ROLES)) and label == row.filled()[0]
    return has_no_vertex or counts_names or (is_last and has_numbers)


def _adds_up(table: Table) -> bool:
    """Whether the last row has numbers, and each is the sum of at least two above it."""
    columns = [table.filled[index] for index in table.having(*_NUMBER_ROLES) if table.rows[-1].cell(index)]
    for cells in columns:
        numbers = [number for cell in cells if (number := short_number(cell)) is not None]
        if len(numbers) < max(len(cells), 3) or sum(numbers[:-1]) != numbers[-1]:
            return False
    return bool(columns)


def _is_remark(table: Table, row: GridRow) -> bool:
    """Several words in the first cell, and nothing beside them, which the rest of the table bears out."""
    if " " not in row.cells[0] or any(row.cells[1:]):
        return False
    is_set_off = row.line > table.rows[-2].line + 1
    if table.roles[0] == "vertices":
        return is_set_off and ": " in row.cells[0]
    return bool(table.having(*_NUMBER_ROLES)) or is_set_off or ": " in row.cells[0]


def _is_header(row: GridRow) -> bool:
    """Names such as "v1" and "node" may be data, so it takes the heading of a number."""
    roles = [role_of(cell) for cell in row.filled()]
    is_worded = len(roles) > 1 and all(map(_has_letters, row.filled()))
    return is_worded and any(role in (*_NUMBER_ROLES, "multiplicity") for role in roles[1:])


def _has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell))
