"""The layout in which a row is a pair of an edge and a vertex."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.choices import Reading, column_flag, plain
from vchc_ref.formats.tables.cells.body import Members
from vchc_ref.formats.tables.cells.ids import same_looks
from vchc_ref.formats.tables.csv_cells import from_texts
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.guesser.marks import count_of_no
from vchc_ref.formats.tables.guesser.records.covers import deciding_columns, hint_at_distances, usual_columns
from vchc_ref.formats.tables.guesser.records.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.guesser.records.ids import (
    check_are_ids,
    check_no_fractions,
    literal_advice,
    padded_aliases,
    spellings,
)
from vchc_ref.formats.tables.guesser.records.members import holds_single_names
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import HYPERNETX_HEADING, MEMBER_MEANINGS, PLACEHOLDERS
from vchc_ref.formats.tables.statement import NUMBER_FIELDS, Layout, Statement
from vchc_ref.formats.values import VERTEX_FIELDS

PAIR_FIELDS = ("id", "demand", "vertices", "edge", "vertex", "covers", "distance")


def ends_of(table: Proposal) -> tuple[int, int] | None:
    """The columns of the edge and the vertex, if the rows are pairs.

    They are if the user says so, or if each has one vertex and an edge comes again. Only pairs have
    distances, so `--within` says so too.
    """
    plural = [index for index in table.having("other") if plain(table.headings[index]) == "edges"]
    if {"edge", "vertex"} & table.settled:
        edge = plural[0] if plural and not table.having("edge") else table.column("edge", "id", "name")
        vertex = table.column("vertex", "vertices")
        if edge is None or vertex is None:
            missing = "edge" if edge is None else "vertex"
            raise DoubtError(f"a table of pairs needs its {missing} too: {column_flag(missing, 'HEADING')}")
        return edge, vertex
    members = table.having(*MEMBER_MEANINGS)
    if {"id", "vertices"} & table.settled or len(members) != 1 or table.having("end"):
        return None
    vertex = members[0]
    is_singular = table.meanings[vertex] == "vertex"
    candidates = plural if is_singular or plain(table.headings[vertex]) == "nodes" else []
    candidates += [own[0] for own in table.columns(["edge", "id"] if is_singular else ["edge"]).values()]
    # Where each edge happens to have one vertex, only columns that no edge has can tell.
    has_both_numbers = table.having("edge") and table.having("demand") and table.having(*VERTEX_FIELDS)
    is_told = table.having("covers") or (is_singular and (has_both_numbers or usual_columns(table)))
    for edge in candidates:
        may_be = table.choices.within is not None or is_told or table.repeats(edge)
        if HYPERNETX_HEADING in table.headings or (may_be and holds_single_names(table, vertex)):
            return edge, vertex
    return None


def pairs(table: Proposal, edge: int, vertex: int, known: Collection[str] | None) -> Statement:
    table.choose(PAIR_FIELDS)
    check_all_rows_are_data(table)
    table.meanings[edge] = "edge"
    table.choose(VERTEX_FIELDS)
    _set_aside_weights_of_pairs(table)
    table.take_usual_words(VERTEX_FIELDS)
    table.check_spelling(["demand"])
    check_are_ids(table, edge, "the row names no edge")
    check_no_fractions(table, [vertex])

    members = table.body.members([vertex], None, False, known, table.choices.limits)
    columns = {"edge": [edge], "vertex": [vertex], **table.columns(NUMBER_FIELDS)}
    needed = _needed_placeholders(table, edge, vertex, members)
    blanks, aliases = spellings(table, [vertex], members, known, table.cells(edge), needed)
    vertices = ["" if cell in blanks else cell for cell in table.cells(vertex)]
    _check_half_pairs(table, edge, vertex, vertices)
    if known is None:
        _check_no_lists(table, members)
    columns |= deciding_columns(table, table.cells(edge), vertices)
    hint_at_distances(table)
    edge_aliases = padded_aliases(table, [edge], None)
    if not "".join(table.cells(edge)).isascii():
        edge_aliases |= same_looks(dict.fromkeys(from_texts(table.cells(edge))), (), table.notes)
    return replace(
        table.statement(Layout.PAIRS, columns),
        blanks=blanks,
        member_aliases=aliases,
        edge_aliases=edge_aliases,
    )


def _needed_placeholders(table: Proposal, edge: int, vertex: int, members: Members) -> frozenset[str]:
    """Those that would leave half a pair, if they stood for no vertex."""
    if PLACEHOLDERS.isdisjoint(members.distinct):
        return frozenset()
    vertices = ["" if cell in PLACEHOLDERS else cell for cell in table.cells(vertex)]
    return PLACEHOLDERS & {row.cell(vertex) for row in _half_pairs(table, edge, vertex, vertices)}


def _check_half_pairs(table: Proposal, edge: int, vertex: int, vertices: list[str]) -> None:
    for row in _half_pairs(table, edge, vertex, vertices):
        raise DoubtError(
            f"line {row.line}: the row of the edge {quoted(row.cell(edge))} names no vertex; fill in every "
            'row, or write "-" in the one row of an edge that nothing can serve'
            f"{literal_advice(row.cell(vertex))}"
        )


def _half_pairs(
    table: Proposal, edge_column: int, vertex_column: int, vertices: list[str]
) -> Iterator[GridRow]:
    """A blank often means "as above", as a merged cell leaves it. Two kinds of row do without a vertex.

    One gives an edge that nothing can serve, with a placeholder or a demand to show that this is meant. The
    other gives just the demand of an edge whose pairs give none.
    """
    if all(vertices):
        return
    demand = table.column("demand")
    demands = [""] * len(vertices) if demand is None else table.cells(demand)
    rows = [*zip(table.rows, table.cells(edge_column), vertices, demands, strict=True)]
    served = {edge for _, edge, vertex, _ in rows if vertex}
    with_demand = {edge for _, edge, vertex, cell in rows if vertex and cell}
    for row, edge, vertex, cell in rows:
        is_unserved = edge not in served and bool(row.cell(vertex_column))
        gives_demand = bool(cell) and edge not in with_demand and edge_column < vertex_column
        if edge and not (vertex or is_unserved or gives_demand):
            yield row


def _check_no_lists(table: Proposal, members: Members) -> None:
    """A cell such as "a; b" beside the vertex "a" is two pairs in one row."""
    for name in filter(re.compile("[;|]").search, members.distinct):
        if any(piece.strip() in members.distinct for piece in re.split("[;|]", name)):
            line = table.body.lines[members.rows.index([name])]
            raise DoubtError(f"line {line}: {quoted(name)} looks like a list; give each pair its own row")


def _set_aside_weights_of_pairs(table: Proposal) -> None:
    """Here "weight" may belong to the vertex, the edge or the pair, so it is read only on request.

    To HyperNetX it is the pair's.
    """
    index = table.column("weight")
    if index is None or "weight" in table.settled or plain(table.headings[index]) == "cost":
        return
    heading, cells = table.headings[index], table.filled(index)
    if HYPERNETX_HEADING in table.headings or all(map(re.compile("1([.,]0*)?").fullmatch, cells)):
        table.meanings[index] = "unused"
        return
    meanings = {"the vertex's weight": "weight", "the edge's demand": "demand"}
    if count_of_no(cells, len(table.rows)):
        meanings = {"whether the pair counts": "covers"} | meanings
    readings = [
        Reading(f"pairs with {what}", columns=((field, heading),)) for what, field in meanings.items()
    ]
    raise DoubtError(
        f"the column {quoted(heading)} may weigh the vertex, the edge or the pair",
        [*readings, Reading("pairs without it", columns=(("weight", ""),))],
    )
