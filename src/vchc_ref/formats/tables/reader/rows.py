"""The layouts in which a row is one edge or one vertex."""

from collections.abc import Sequence
from itertools import compress

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.tables.reader.table import Table
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS, listed_lines

_ROLES_BY_KIND = {"name": (), "description": (), "vertex": VERTEX_FIELDS, "edge": ("demand", "list")}


def read_edges(table: Table, vertices: VertexTable | None) -> Draft:
    """`id,demand,vertices`, or `source,target`."""
    vertex_ids, members = _members(table, vertices)
    return Draft(
        kind=table.grid.kind,
        vertex_ids=vertex_ids,
        edge_ids=[*table.ids("edge")] if table.has("id") else None,
        members=members,
        columns=_numbers(table, ["demand"]),
    )


def read_vertices(table: Table, vertices: VertexTable | None) -> Draft:
    """Set cover as it is often written down: each vertex with its cost and a list of its edges."""
    edge_ids, edges_of_vertex = _members(table, None)
    members: list[list[int]] = [[] for _ in edge_ids]
    for v, edges in enumerate(edges_of_vertex):
        for e in edges:
            members[e].append(v)
    return Draft(
        kind=f"{table.grid.kind} with a row for each vertex",
        vertex_ids=[*(table.ids("vertex") if table.has("id") else map(str, range(len(edges_of_vertex))))],
        edge_ids=edge_ids,
        members=[*map(tuple, members)],
        columns=_numbers(table, VERTEX_FIELDS),
    )


def read_vertex_table(table: Table, origin: str) -> VertexTable:
    headings, columns = table.statement.headings, table.statement.columns
    used = {role: index for role, (index,) in columns.items()}
    unused = [index for index in range(table.width) if index not in used.values()]
    return VertexTable(
        origin,
        table.ids("vertex"),
        _numbers(table, VERTEX_FIELDS),
        table.notes,
        headings={role: headings[index] for role, index in used.items()},
        unused=[(headings[index], table.body.filled(index)) for index in unused],
    )


def read_instance(table: Table, vertices: VertexTable | None) -> Draft:
    """Rows that each have a kind, as `vchc convert --to csv` writes them. They list their own vertices."""
    kinds = _kinds(table)
    rows_of = {kind: [own == kind for own in kinds] for kind in _ROLES_BY_KIND}
    own_vertices = VertexTable("the vertex rows", table.ids("vertex", rows_of["vertex"]), {}, [])
    vertex_ids, members = _members(table, own_vertices, rows_of["edge"])
    draft = Draft(kind=table.grid.kind, vertex_ids=vertex_ids, members=members)
    if any(compress(table.cells("id"), rows_of["edge"])):
        draft.edge_ids = [*table.ids("edge", rows_of["edge"])]
    for field, values in table.numbers(NUMBER_FIELDS).items():
        among = rows_of["edge" if field == "demand" else "vertex"]
        draft.columns[field] = [*compress(values, among)]
        table.warn_of_gaps(field, draft.columns[field], [*compress(table.body.lines, among)])
    for title in ("name", "description"):
        for line in [*compress(table.body.lines, rows_of[title])][1:]:
            raise InputError(f"line {line}: the {title} is given twice")
        if any(rows_of[title]):
            setattr(draft, title, *table.ids(title, rows_of[title]))
    return draft


def _kinds(table: Table) -> list[str]:
    kinds = [cell.lower() for cell in table.cells("kind")]
    for line, kind in zip(table.body.lines, kinds, strict=True):
        if kind not in _ROLES_BY_KIND:
            raise InputError(
                f"line {line}: the kind must be one of {', '.join(_ROLES_BY_KIND)}, not {quoted(kind)}"
            )
    for role in filter(table.has, (*NUMBER_FIELDS, "list")):
        for line, kind, cell in zip(table.body.lines, kinds, table.cells(role), strict=True):
            if cell and role not in _ROLES_BY_KIND[kind]:
                raise InputError(f'line {line}: a row of the kind "{kind}" has no {role}')
    return kinds


def _members(
    table: Table, vertices: VertexTable | None, among: Sequence[bool] | None = None
) -> tuple[list[str], list[tuple[int, ...]]]:
    role = "list" if table.has("list") else "members"
    ids, members = table.members(role, vertices)
    rows, columns = table.body.rows, table.statement.columns[role]
    if among is not None:
        members, rows = [*compress(members, among)], [*compress(rows, among)]
    if empty := [
        row.line
        for row, own in zip(rows, members, strict=True)
        if not own and not any(map(row.cell, columns))
    ]:
        where = listed_lines(empty)
        table.notes.append(
            f"Warning: the list is empty on {where}; took that for none, not for the one above."
        )
    return ids, members


def _numbers(table: Table, fields: Sequence[str]) -> dict[str, Column]:
    columns = table.numbers(fields)
    for field, values in columns.items():
        table.warn_of_gaps(field, values, table.body.lines)
    return columns
