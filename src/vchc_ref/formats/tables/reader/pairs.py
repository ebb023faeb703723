"""The layout in which a row is a pair of an edge and a vertex."""

from collections.abc import Sequence

from vchc_ref.core.support.display import counted, readable
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import column_flag
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.tables.cells.numbers import NumberCells
from vchc_ref.formats.tables.reader.table import Table
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import listed_lines, lookalikes

Pairs = Sequence[tuple[str, str | None]]
"""The ids of each row's edge and vertex. A row may have no vertex."""


def read_pairs(table: Table, vertices: VertexTable | None) -> Draft:
    """An edge or a vertex exists once a row names it, even if none of its pairs counts."""
    if "" in table.cells("edge"):
        raise InputError(f"line {table.body.lines[table.cells('edge').index('')]}: the row names no edge")
    edge_names = [table.statement.edge_aliases.get(name, name) for name in table.names("edge")]
    edges = {name: e for e, name in enumerate(dict.fromkeys(edge_names))}
    edge_of_row = [edges[name] for name in edge_names]
    vertex_ids, in_row = table.members("vertex", vertices)
    vertex_of_row = [own[0] if own else None for own in in_row]
    _warn_of_half_pairs(table)

    pairs = [
        (e, None if v is None else vertex_ids[v]) for e, v in zip(edge_names, vertex_of_row, strict=True)
    ]
    are_near = _near_rows(table, pairs) if table.has("distance") else [True] * len(pairs)
    are_marked = _marked_rows(table, pairs) if table.has("covers") else [True] * len(pairs)
    members: list[list[int]] = [[] for _ in edges]
    for e, v, is_near, is_marked in zip(edge_of_row, vertex_of_row, are_near, are_marked, strict=True):
        if is_near and is_marked and v is not None:
            members[e].append(v)

    kind, edge_ids = f"{table.grid.kind} of pairs", [*edges]
    draft = Draft(kind=kind, vertex_ids=vertex_ids, edge_ids=edge_ids, members=[*map(tuple, members)])
    for field, values in table.numbers(NUMBER_FIELDS).items():
        owners, ids = (edge_of_row, edge_ids) if field == "demand" else (vertex_of_row, vertex_ids)
        draft.columns[field] = _agreed(table, field, values, owners, ids)
    table.notes += lookalikes(edges, "edge")
    return draft


def _warn_of_half_pairs(table: Table) -> None:
    cells = table.cells("vertex")
    demands = table.cells("demand") if table.has("demand") else cells
    rows = zip(table.body.lines, cells, demands, strict=True) if "" in cells else ()
    if lines := [line for line, vertex, demand in rows if not vertex and not demand]:
        where = listed_lines(lines)
        table.notes.append(
            f"Warning: the vertex is empty on {where}; took that for none, not for the one above."
        )


def _near_rows(table: Table, pairs: Pairs) -> list[bool]:
    """A pair that stands in several rows, as one for each route, counts if any of them is near enough."""
    rows = zip(table.cells("distance"), pairs, strict=True)
    cells = [cell or "inf" if vertex is None else cell for cell, (_, vertex) in rows]
    are_near = table.are_within(NumberCells(table.body.lines, cells))
    table.notes.append(
        f"Counted the pairs whose {table.heading('distance')} is at most "
        f"{readable(table.choices.take_within())}: {sum(are_near):,} of "
        f"{sum(vertex is not None for _, vertex in pairs):,}."
    )
    _warn_of_missing_pairs(table, pairs)
    return are_near


def _warn_of_missing_pairs(table: Table, pairs: Pairs) -> None:
    """A table of roads has no row from a place to itself, and often only one for both directions."""
    edges, vertices = {edge for edge, _ in pairs}, {vertex for _, vertex in pairs}
    places = edges & vertices
    if 2 * len(places) < min(len(edges), len(vertices)) or not places:
        return
    between = {(edge, vertex) for edge, vertex in pairs if edge in places and vertex in places}
    roads = {pair for pair in between if pair[0] != pair[1]}
    if len(roads) == len(between):
        lack = "no row pairs a place with itself, so none serves itself; add such rows, with the distance 0"
    elif roads and roads.isdisjoint((vertex, edge) for edge, vertex in roads):
        lack = "each two are paired in one direction only, so only that one counts; add the rows of the other"
    else:
        return
    table.notes.append(f"Warning: the same places stand on both sides, but {lack}.")


def _marked_rows(table: Table, pairs: Pairs) -> list[bool]:
    heading, answers = table.heading("covers"), table.statement.answers
    verdicts: dict[tuple[str, str], bool] = {}
    are_marked = []
    for line, cell, (edge, vertex) in zip(table.body.lines, table.cells("covers"), pairs, strict=True):
        if vertex is not None and cell not in answers:
            raise InputError(
                f"line {line}: the column {heading} says whether a pair counts, but {quoted(cell)} is "
                f"neither yes nor no; write 1 or 0, or count every row ({column_flag('covers')})"
            )
        if vertex is not None and verdicts.setdefault((edge, vertex), answers[cell]) != answers[cell]:
            raise InputError(
                f"line {line}: {heading} says otherwise further up of whether {quoted(vertex)} may serve "
                f"{quoted(edge)}"
            )
        are_marked.append(vertex is None or answers[cell])
    lines = [line for line, is_marked in zip(table.body.lines, are_marked, strict=True) if not is_marked]
    left_out = f"left out {counted(len(lines), 'pair')}, on {listed_lines(lines)}" if lines else "all do"
    table.notes.append(f"Counted the pairs where the column {heading} says yes: {left_out}.")
    return are_marked


def _agreed(table: Table, field: str, values: Column, owners: Sequence[int | None], ids: list[str]) -> Column:
    """A number of an edge or a vertex may be repeated in each of its rows, or stand in only one."""
    column: Column = [None] * len(ids)
    for line, value, owner in zip(table.body.lines, values, owners, strict=True):
        if value is None:
            continue
        if owner is None:
            raise InputError(f"line {line}: the row has a {field}, but names no vertex")
        if column[owner] not in (None, value):
            raise InputError(
                f"line {line}: {quoted(ids[owner])} has another {field} further up; if the column "
                f"belongs to the pairs, go without it ({column_flag(field)})"
            )
        column[owner] = value
    if None in column:
        rows = [
            (line, column[owner])
            for line, owner in zip(table.body.lines, owners, strict=True)
            if owner is not None
        ]
        table.warn_of_gaps(field, [value for _, value in rows], [line for line, _ in rows])
    return column
