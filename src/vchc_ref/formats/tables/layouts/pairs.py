"""A table with a row for each pair of an edge and one of its vertices."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.offers import Ambiguous, Reading
from vchc_ref.formats.tables.cells.flags import count_of_no
from vchc_ref.formats.tables.cells.lists import are_single_names
from vchc_ref.formats.tables.cells.names import Names, check_are_ids, look_of, same_looks, vertex_names
from vchc_ref.formats.tables.cells.numbers import warning_of_gaps
from vchc_ref.formats.tables.csv_cells import from_texts
from vchc_ref.formats.tables.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.header import MEMBER_ROLES
from vchc_ref.formats.tables.layouts.covers import counting_rows, usual_columns
from vchc_ref.formats.tables.layouts.members import EDGE_FIELDS
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable, draft_of
from vchc_ref.formats.values import VERTEX_FIELDS, lookalikes

PAIR_FIELDS = (*EDGE_FIELDS, "covers", "distance")
_EARLY_ROWS = 1000
"""Most tables of pairs repeat an edge within so many rows, which spares a look at the rest."""
_HYPERNETX_HEADING = "misc_properties"


class Ends(NamedTuple):
    """The two columns that name a pair."""

    edge: int
    vertex: int


def applies(table: Table, choices: Choices) -> bool:
    return _ends(table.chosen(choices.on_trial(), PAIR_FIELDS), choices) is not None


def _ends(table: Table, choices: Choices) -> Ends | None:
    """The rows are pairs if the user says so, or if each has one vertex and an edge comes again.

    Only pairs have distances, so `--within` says so too.
    """
    plural = [index for index, heading in enumerate(table.headings) if plain(heading) == "edges"]
    if {"edge", "vertex"} & table.settled:
        edge = plural[0] if plural and not table.having("edge") else table.column("edge", "id", "name")
        vertex = table.column("vertex", "vertices")
        if edge is None or vertex is None:
            missing = "edge" if edge is None else "vertex"
            raise InputError(f"a table of pairs needs its {missing} too: {column_flag(missing, 'HEADING')}")
        return Ends(edge, vertex)
    members = table.having(*MEMBER_ROLES)
    if {"id", "vertices"} & table.settled or len(members) != 1 or table.having("end"):
        return None
    vertex = members[0]
    is_singular = table.roles[vertex] == "vertex"
    edge_columns = plural if is_singular or plain(table.headings[vertex]) == "nodes" else []
    edge_columns += table.columns(["edge", "id"] if is_singular else ["edge"]).values()
    for edge in edge_columns:
        if _HYPERNETX_HEADING in table.headings or (
            choices.within is not None and has_no_lists(table, vertex)
        ):
            return Ends(edge, vertex)
        if (repeats(table, edge) or _has_columns_of_pairs(table, is_singular)) and has_no_lists(
            table, vertex
        ):
            return Ends(edge, vertex)
    return None


def _has_columns_of_pairs(table: Table, is_singular: bool) -> bool:
    """Where each edge happens to have one vertex, only columns that no edge has can tell."""
    has_both_numbers = table.having("edge") and table.having("demand") and table.having(*VERTEX_FIELDS)
    return bool(table.having("covers") or (is_singular and (has_both_numbers or usual_columns(table))))


def repeats(table: Table, index: int) -> bool:
    """Whether every row has a value in the column, and one comes again."""
    cells = table.cells(index)
    if not all(cells):
        return False
    is_early_repeat = len(set(cells[:_EARLY_ROWS])) < len(cells[:_EARLY_ROWS])
    return is_early_repeat or len(set(map(look_of, cells))) < len(cells)


def has_no_lists(table: Table, index: int) -> bool:
    return are_single_names(table.cells(index), is_singular=table.roles[index] == "vertex")


def read(table: Table, vertices: VertexTable | None, choices: Choices) -> Draft:
    """An edge or a vertex exists once a row names it, even if none of its pairs counts."""
    notes: list[str] = []
    table = table.chosen(choices, PAIR_FIELDS)
    ends = _ends(table, choices)
    assert ends is not None
    check_all_rows_are_data(table)
    table.account.may_have_distances = choices.within is None
    table = table.with_role(ends.edge, "edge").chosen(choices, VERTEX_FIELDS)
    table = _without_weights_of_pairs(table).with_usual_words(VERTEX_FIELDS, notes)
    table.check_spelling(["demand"])
    table.check_widths()

    edge_names = _take_edge_names(table, ends.edge, notes)
    cells = [[cell] if cell else [] for cell in table.take_names(ends.vertex)]
    names = vertex_names(
        cells, table.rows, vertices.lines if vertices else None, notes, literally=table.literal_ids
    )
    _check_half_pairs(table, ends, edge_names, names)
    if vertices is None:
        _check_no_lists(table, names)
    draft = draft_of(table, names, vertices, notes)
    vertex_of_row = [vertex[0] if vertex else None for vertex in draft.members]
    edges = {name: e for e, name in enumerate(dict.fromkeys(edge_names))}
    edge_of_row = [edges[name] for name in edge_names]

    pairs = [(edge, own[0]) if own else None for edge, own in zip(edge_names, names, strict=True)]
    members: list[list[int]] = [[] for _ in edges]
    for e, v, counts in zip(
        edge_of_row, vertex_of_row, counting_rows(table, pairs, choices, notes), strict=True
    ):
        if counts and v is not None:
            members[e].append(v)
    draft.kind, draft.edge_ids, draft.members = (
        f"{table.grid.kind} of pairs",
        [*edges],
        [*map(tuple, members)],
    )

    numbers = table.take_numbers(table.columns([*VERTEX_FIELDS, "demand"]), choices, notes, expect_gaps=True)
    for field, values in numbers.items():
        owners, ids = (
            (edge_of_row, draft.edge_ids) if field == "demand" else (vertex_of_row, draft.vertex_ids)
        )
        column = draft.columns[field] = _agreed(table, field, values, owners, ids)
        if 0 < column.count(None) < len(column):
            rows = zip(table.rows, owners, strict=True)
            notes += warning_of_gaps(
                field, [row.line for row, i in rows if i is not None and column[i] is None]
            )
    notes += lookalikes(edges, "edge")
    return draft


def _take_edge_names(table: Table, column: int, notes: list[str]) -> list[str]:
    cells = table.take_names(column)
    check_are_ids(cells, table.rows, "the row names no edge", table.literal_ids)
    names = from_texts(cells)
    twins = {} if "".join(names).isascii() else same_looks(dict.fromkeys(names), (), notes)
    return [twins.get(name, name) for name in names] if twins else names


def _check_half_pairs(table: Table, ends: Ends, edge_names: list[str], names: Names) -> None:
    """A blank often means "as above", as a merged cell leaves it. Two kinds of row do without a vertex.

    One gives an edge that nothing can serve, with a placeholder or a demand to show that this is meant. The
    other gives just the demand of an edge whose pairs give none.
    """
    if all(names):
        return
    demand = table.column("demand")
    demands = [""] * len(names) if demand is None else table.cells(demand)
    served = {edge for edge, own in zip(edge_names, names, strict=True) if own}
    with_demand = {edge for edge, own, cell in zip(edge_names, names, demands, strict=True) if own and cell}
    for row, edge, own, demand_cell in zip(table.rows, edge_names, names, demands, strict=True):
        is_unserved = edge not in served and bool(row.cell(ends.vertex))
        gives_demand = bool(demand_cell) and edge not in with_demand and ends.edge < ends.vertex
        if not (own or is_unserved or gives_demand):
            raise InputError(
                f"line {row.line}: the row of the edge {quoted(edge)} names no vertex; fill in every row, "
                'or write "-" in the one row of an edge that nothing can serve'
            )


def _check_no_lists(table: Table, names: Names) -> None:
    """A cell such as "a; b" beside the vertex "a" is two pairs in one row."""
    distinct = dict.fromkeys(chain.from_iterable(names))
    for name in filter(re.compile("[;|]").search, distinct):
        if any(piece.strip() in distinct for piece in re.split("[;|]", name)):
            line = table.rows[names.index([name])].line
            raise InputError(f"line {line}: {quoted(name)} looks like a list; give each pair its own row")


def _without_weights_of_pairs(table: Table) -> Table:
    """Here "weight" may belong to the vertex, the edge or the pair, so it is read only on request.

    To HyperNetX it is the pair's.
    """
    index = table.column("weight")
    if index is None or "weight" in table.settled or plain(table.headings[index]) == "cost":
        return table
    heading, cells = table.headings[index], table.filled[index]
    if _HYPERNETX_HEADING in table.headings or all(map(re.compile("1([.,]0*)?").fullmatch, cells)):
        return table.with_role(index, "unused")
    meanings = {"the vertex's weight": "weight", "the edge's demand": "demand"}
    if count_of_no(cells, len(table.rows)):
        meanings = {"whether the pair counts": "covers"} | meanings
    readings = [
        Reading(f"pairs with {what}", columns=((field, heading),)) for what, field in meanings.items()
    ]
    raise Ambiguous(
        f"the column {quoted(heading)} may weigh the vertex, the edge or the pair",
        [*readings, Reading("pairs without it", columns=(("weight", ""),))],
        f"name its field with --column, or go without ({column_flag('weight')})",
    )


def _agreed(table: Table, field: str, values: Column, owners: Sequence[int | None], ids: list[str]) -> Column:
    """A number of an edge or a vertex may be repeated in each of its rows, or stand in only one."""
    column: Column = [None] * len(ids)
    for row, value, owner in zip(table.rows, values, owners, strict=True):
        if value is None:
            continue
        if owner is None:
            raise InputError(f"line {row.line}: the row has a {field}, but names no vertex")
        if column[owner] not in (None, value):
            raise InputError(
                f"line {row.line}: {quoted(ids[owner])} has another {field} further up; if the column "
                f"belongs to the pairs, go without it ({column_flag(field)})"
            )
        column[owner] = value
    return column
