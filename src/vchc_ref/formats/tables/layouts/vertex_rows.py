"""Set cover as it is often written down: a row for each vertex, with its cost and a list of its edges."""

from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.tables.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.layouts.alternatives import is_named_matrix
from vchc_ref.formats.tables.layouts.members import EDGE_FIELDS, member_columns, take_members
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS


def applies(table: Table, choices: Choices) -> bool:
    if choices.rows != "vertices":
        return False
    table = table.chosen(choices, EDGE_FIELDS)
    return not is_named_matrix(table) and bool(member_columns(table))


def read(table: Table, vertices: VertexTable | None, choices: Choices) -> Draft:
    """The rows are read as if they were edges, and the result is turned round."""
    choices.take_rows()
    notes: list[str] = []
    table = table.chosen(choices, EDGE_FIELDS)
    columns = member_columns(table)
    id_column = None if choices.leaves_out("id") else table.column("id", "edge", "name")
    table = table.chosen(choices, VERTEX_FIELDS).with_usual_words(VERTEX_FIELDS, notes)
    table.check_spelling(VERTEX_FIELDS)
    check_all_rows_are_data(table)
    if id_column is None and table.roles[0] == "other":
        id_column = 0
    turned = take_members(table, columns, None, choices.limits)
    members: list[list[int]] = [[] for _ in turned.vertex_ids]
    for v, edges in enumerate(turned.members):
        for e in edges:
            members[e].append(v)
    positions = [f"{v}" for v in range(len(table.rows))]
    return Draft(
        kind=f"{table.grid.kind} with a row for each vertex",
        vertex_ids=positions if id_column is None else list(table.take_ids(id_column, "vertex")),
        edge_ids=turned.vertex_ids,
        members=[*map(tuple, members)],
        columns=table.take_numbers(table.columns(VERTEX_FIELDS), choices, notes),
        notes=notes + turned.notes,
    )
