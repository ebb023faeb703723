"""A table with a row for each edge: `id,demand,vertices`, or `source,target`."""

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.tables.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.layouts.alternatives import check_rows_are_edges, is_named_matrix
from vchc_ref.formats.tables.layouts.members import EDGE_FIELDS, member_columns, take_members
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable


def read(table: Table, vertices: VertexTable | None, choices: Choices) -> Draft:
    table = table.chosen(choices, EDGE_FIELDS)
    columns = [] if is_named_matrix(table) else member_columns(table)
    id_column = None if choices.leaves_out("id") else table.column("id", "edge", "name")
    if columns and choices.rows == "edges":
        choices.take_rows()
    check_rows_are_edges(table, columns, id_column, vertices is not None, choices)
    demand_column = table.column("demand", "weight")
    if demand_column is None:
        table.check_spelling(["demand"])
    check_all_rows_are_data(table)
    draft = take_members(table, columns, vertices, choices.limits)
    table.account.may_have_distances = max(map(len, draft.members), default=0) <= len(columns) <= 2
    if id_column is None and not choices.leaves_out("id") and _has_index_of_names(table, columns):
        id_column = 0
    if id_column is not None:
        draft.edge_ids = list(table.take_ids(id_column, "edge"))
    if demand_column is not None:
        _check_no_remarks(table, draft, [*columns, demand_column])
        draft.columns = table.take_numbers({"demand": demand_column}, choices, draft.notes)
        if table.roles[demand_column] != "demand":
            draft.notes.append(f"Took the column {quoted(table.headings[demand_column])} as the demand.")
    elif id_column is None:
        _check_no_remarks(table, draft, columns)
    return draft


def _has_index_of_names(table: Table, columns: list[int]) -> bool:
    """Whether it is a DataFrame whose index has no other use, and tells the rows apart."""
    if table.grid.index_width != 1 or 0 in columns or table.roles[0] not in ("", "other"):
        return False
    return len(set(table.filled[0])) == len(table.rows)


def _check_no_remarks(table: Table, draft: Draft, columns: list[int]) -> None:
    """An edge may have no vertex, but a row with nothing in any of these columns is a remark."""
    for row, edge in zip(table.rows, draft.members, strict=True):
        if not edge and not any(map(row.cell, columns)):
            raise InputError(
                f"line {row.line}: the row {quoted(row.filled()[0])} has no vertex and no demand; remove it"
            )
