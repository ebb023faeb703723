"""The columns that list the members of each row: one in each cell, or a list in one cell."""

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.choices import plain
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.tables.cells.lists import check_no_list_is_left, printed_lists, typed_lists
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS, Names, respelt, vertex_names
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.header import MEMBER_ROLES
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable, draft_of
from vchc_ref.formats.values import listed_lines

EDGE_FIELDS = ("id", "demand", "vertices", "edge", "vertex")
"""Those that `--column` may name in a table with a row for each edge."""
_FIRST_ENDS = ("source", "from", "src", "u")
_SECOND_ENDS = ("target", "to", "dst", "v")


def member_columns(table: Table) -> list[int]:
    """The columns with a vertex's heading, and those without any heading that follow one."""
    found: list[int] = []
    for index, role in enumerate(table.roles[: table.width]):
        if role in MEMBER_ROLES or (not role and found[-1:] == [index - 1]):
            found.append(index)
    if len(found) == 1 and table.having("capacity") and not table.having("demand", "vertices"):
        raise InputError("this table holds vertices; give it as --vertices, beside a table of edges")
    if not found:
        table.check_spelling(["vertices"])
        return []
    table.check_numbered_spelling()
    first_heading = table.headings[found[0]]
    if len(found) == 1 and table.roles[found[0]] == "end" and first_heading.isalpha():
        table.check_spelling(["source", "target"])
        raise InputError(f"line {table.line}: {quoted(first_heading)} lacks its other end's column")
    if all(table.roles[index] == "end" for index in found):
        found.sort(key=lambda index: _natural_place(plain(table.headings[index])))
    return found


def _natural_place(word: str) -> tuple[bool, int]:
    """`source` comes before `target` and `vertex 2` before `vertex 10`, wherever the columns stand."""
    return word in _SECOND_ENDS, int("".join(filter("0123456789".__contains__, word)) or 0)


def take_members(table: Table, columns: list[int], vertices: VertexTable | None, limits: Limits) -> Draft:
    """An edge for each row. A lone column holds lists, and otherwise each cell is one vertex."""
    notes: list[str] = []
    known = vertices.lines if vertices else None
    run_on = _take_run_on_cells(table, columns, notes)
    by_row = zip(*map(table.take_names, columns), strict=True)
    cells = [
        [*filter(None, (*own, *row.cells[table.width :]))]
        for own, row in zip(by_row, table.rows, strict=True)
    ]
    if not all(cells):
        lines = listed_lines(row.line for row, own in zip(table.rows, cells, strict=True) if not own)
        notes.append(f"Warning: the list is empty on {lines}; took that for none, not for the one above.")
    is_named_end = table.roles[columns[0]] == "end"
    if len(columns) == 1 and not is_named_end and all(len(row) < 2 for row in cells):
        whole_cells = ["".join(row) for row in cells]
        if lists := printed_lists(whole_cells, known, limits):
            return draft_of(table, respelt(lists, known, notes), vertices, notes)
        cells = typed_lists(whole_cells, known)
    may_hold_lists = not is_named_end and (len(columns) == 1 or bool(table.having("vertices")))
    if may_hold_lists and known is None:
        check_no_list_is_left(cells, table.rows, bool(run_on), notes)
    names = vertex_names(
        cells, table.rows, known, notes, literally=table.literal_ids, may_pad=len(columns) > 2
    )
    if is_named_end:
        _check_ends(table, columns, names, notes)
    return draft_of(table, names, vertices, notes)


def _take_run_on_cells(table: Table, columns: list[int], notes: list[str]) -> list[GridRow]:
    """A list in the last column may go on past the last heading, but not across an empty column."""
    longer = [row for row in table.rows if len(row.cells) > table.width and any(row.cells[table.width :])]
    if not longer:
        return []
    ends_in_list = max(columns) == table.width - 1 and (
        len(columns) == 1 or table.roles[max(columns)] != "end"
    )
    if not ends_in_list or not all(table.filled[table.width : max(len(_trimmed(row)) for row in longer)]):
        table.check_widths()
    table.account.take(table.rows, range(table.width, len(table.filled)))
    notes.append(f"Took the cells past the last heading as vertices, first on line {longer[0].line}.")
    return longer


def _trimmed(row: GridRow) -> list[str]:
    return row.cells[: max(index for index, cell in enumerate(row.cells) if cell) + 1]


def _check_ends(table: Table, columns: list[int], names: Names, notes: list[str]) -> None:
    """A merged cell that is saved as text leaves blanks that mean "as above", and half an edge behind."""
    first, last = table.headings[columns[0]], table.headings[columns[-1]]
    if len(columns) == 2 and plain(first) in _FIRST_ENDS and plain(last) in _SECOND_ENDS:
        for row, ends in zip(table.rows, names, strict=True):
            if len(ends) < 2:
                lacking = first if row.cell(columns[0]) in ("", *PLACEHOLDERS) else last
                raise InputError(
                    f"line {row.line}: the edge has no {quoted(lacking)}; "
                    "fill in every row, and name a vertex twice for a loop"
                )
        return
    if all(all(table.cells(column)) for column in columns):
        return
    has_placeholders = any(not PLACEHOLDERS.isdisjoint(table.filled[column]) for column in columns)
    for column in columns if has_placeholders else columns[:1]:  # Else a blank just ends a short row.
        if lines := [
            row.line for row, own in zip(table.rows, names, strict=True) if own and not row.cell(column)
        ]:
            notes.append(
                f"Warning: {table.account.name_of(column)} is empty on {listed_lines(lines)}; "
                "took that for no vertex, not for the one above."
            )
            return
