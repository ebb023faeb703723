"""The layouts in which a row is one edge or one vertex, and the doubts whether it is."""

from collections.abc import Collection

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Reading, column_flag, plain
from vchc_ref.formats.tables.cells.ids import is_row_count
from vchc_ref.formats.tables.csv_cells import from_texts
from vchc_ref.formats.tables.guesser.matrix.resemblance import check_members_are_no_marks
from vchc_ref.formats.tables.guesser.records.covers import check_ends_are_no_pairs, hint_at_distances
from vchc_ref.formats.tables.guesser.records.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.guesser.records.ids import check_are_ids
from vchc_ref.formats.tables.guesser.records.members import (
    are_spaced_names,
    holds_single_names,
    listing_statement,
)
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import THING_TO_CHOOSE, is_word, suggests
from vchc_ref.formats.tables.statement import INSTANCE_HEADER, NUMBER_FIELDS, Layout, Statement
from vchc_ref.formats.values import VERTEX_FIELDS, has_numbers

_VERTEX_OR_EDGE = (
    Reading("a row for each vertex", rows="vertices"),
    Reading("a row for each edge", rows="edges"),
)


def edges(table: Proposal, columns: list[int], known: Collection[str] | None) -> Statement:
    """`columns` give the vertices."""
    choices = table.choices
    id_column = None if choices.leaves_out("id") else table.column("id", "edge", "name")
    if choices.rows == "edges":
        choices.take_rows()
    if len(columns) > 1:
        check_members_are_no_marks(table, columns, id_column)
        check_ends_are_no_pairs(table, columns)
    else:
        _check_rows_are_no_vertices(table, known is not None)
        _check_rows_are_no_pairs(table, columns[0], id_column)
    if id_column is None and table.grid.index_width == 1:
        id_column = _free_index(table, columns)
    others = _id_role(table, id_column, "edge")
    if (demand := table.column("demand", "weight")) is None:
        table.check_spelling(["demand"])
    else:
        others["demand"] = [demand]
        _note_demand(table, demand, columns)
    check_all_rows_are_data(table)
    statement = listing_statement(table, Layout.EDGES, columns, others, known)
    if demand is not None or id_column is None or table.grid.numbers_rows(id_column):
        _check_no_remarks(table, [*columns, *others.get("demand", ())])
    if len(columns) == 2 or table.meanings[columns[0]] == "vertex":
        hint_at_distances(table)
    return statement


def vertices(table: Proposal, columns: list[int]) -> Statement:
    """`columns` give the edges."""
    table.choices.take_rows()
    id_column = None if table.choices.leaves_out("id") else table.column("id", "edge", "name")
    table.choose(VERTEX_FIELDS)
    table.take_usual_words(VERTEX_FIELDS)
    table.check_spelling(VERTEX_FIELDS)
    check_all_rows_are_data(table)
    if id_column is None and table.meanings[table.first] == "other":
        id_column = table.first
    elif id_column is None and (table.grid.index_width or not is_row_count(table.cells(0))):
        id_column = _free_index(table, columns)
    others = _id_role(table, id_column, "vertex") | table.columns(VERTEX_FIELDS)
    return listing_statement(table, Layout.VERTICES, columns, others, None)


def instance(table: Proposal) -> Statement:
    """A program wrote its ids, so they are taken literally."""
    table.choose(NUMBER_FIELDS)
    table.take_usual_words(VERTEX_FIELDS)
    table.check_spelling(INSTANCE_HEADER)
    columns = table.columns(INSTANCE_HEADER)
    if not {"kind", "id", "vertices"} <= columns.keys():
        raise InputError("--column cannot take a number from the kind, the id or the vertices")
    rows = zip(table.cells(*columns["kind"]), from_texts(table.cells(*columns["id"])), strict=True)
    known = dict.fromkeys(name for kind, name in rows if kind.lower() == "vertex")
    return listing_statement(table, Layout.INSTANCE, columns.pop("vertices"), columns, known)


def vertex_table(table: Proposal) -> Statement:
    if table.having("vertices") and table.having("demand", "id"):
        raise InputError("this table holds edges; give it as the instance, and the vertices as --vertices")
    table.choose(("vertex", "id", *VERTEX_FIELDS))
    table.take_usual_words(VERTEX_FIELDS)
    table.check_spelling(VERTEX_FIELDS)
    id_column = _id_of_vertex_table(table)
    check_all_rows_are_data(table)
    return table.statement(
        Layout.VERTEX_TABLE, _id_role(table, id_column, "vertex") | table.columns(VERTEX_FIELDS)
    )


def _id_role(table: Proposal, column: int | None, noun: str) -> dict[str, list[int]]:
    if column is None:
        return {}
    check_are_ids(table, column, f"the {noun} has no id")
    return {"id": [column]}


def _free_index(table: Proposal, columns: list[int]) -> int | None:
    """The first column, if it has no other use and tells the rows apart, as the index of a DataFrame does."""
    is_free = 0 not in columns and table.meanings[0] in ("", "other") and not table.choices.leaves_out("id")
    return 0 if is_free and table.all_differ(0) else None


def _id_of_vertex_table(table: Proposal) -> int:
    if (index := table.column("id", "vertex", "name", "vertices")) is not None:
        return index
    headed = (index for index, meaning in enumerate(table.meanings) if meaning not in ("", "ignored"))
    first = next(headed, 0)  # After pandas' index, if any.
    heading = table.headings[first]
    may_be = table.meanings[first] == "other" and table.all_differ(first)
    is_index = first < (table.grid.index_width or 0)
    if may_be and (
        is_index or plain(heading).endswith(("id", "name")) or not has_numbers(table.filled(first))
    ):
        table.notes.append(f"Took the column {quoted(heading)} as the id.")
        return first
    if not table.meanings[0] and all(table.cells(0)):
        # pandas and R give no heading to the names of rows. In a file, numbers there may only count the rows.
        has_rival = any(map(table.all_differ, table.having("other")))
        if not all(map(str.isdigit, table.cells(0))) or (table.grid.index_width and not has_rival):
            table.notes.append("Took the first column, which has no heading, as the id.")
            return 0
    advice = f"; if {quoted(heading)} is it, say so ({column_flag('id', heading)})" if may_be else ""
    if table.grid.index_width and not advice:
        advice = '; if the index holds the ids, name it with rename_axis("id")'
    raise DoubtError(f'line {table.line}: the vertex table needs a column "id"{advice}')


def _is_price(heading: str) -> bool:
    return plain(heading) != "weight" and (suggests(heading, "weight") or suggests(heading, "capacity"))


def _check_rows_are_no_vertices(table: Proposal, has_vertex_table: bool) -> None:
    """Refuse where a cost would be ignored, or be taken for the demand of a set or a site."""
    prices = [i for i in table.having("other", "weight", "capacity") if _is_price(table.headings[i])]
    if table.choices.rows or not prices:
        return
    unread = [] if has_vertex_table else [i for i in prices if table.meanings[i] != "weight"]
    ignored = [table.headings[index] for index in unread if has_numbers(table.filled(index))]
    if not table.having("demand") and (ignored or is_word(table.headings[table.first], THING_TO_CHOOSE)):
        cause = "a row with a cost may be a vertex that lists its edges"
        raise DoubtError(f"line {table.line}: {cause}", _VERTEX_OR_EDGE)
    if ignored and table.having("vertex"):
        flag = column_flag("vertex", table.headings[table.having("vertex")[0]])
        table.notes.append(f"Warning: ignored {quoted(ignored[0])}; if the rows are pairs, say so ({flag}).")


def _note_demand(table: Proposal, demand: int, columns: list[int]) -> None:
    """A set with its cost and its elements has the very shape of an edge with its demand and its vertices."""
    if table.meanings[demand] == "demand":
        return
    heading = table.headings[demand]
    has_unread_names = any(map(table.all_differ, table.having("other")))
    if len(columns) == 1 and not table.choices.rows and (_is_price(heading) or has_unread_names):
        table.notes.append(
            f"Warning: took the column {quoted(heading)} as the demand; if a row is a vertex with its cost "
            "and its edges, say so (--rows vertices), and otherwise confirm it (--rows edges)."
        )
    else:
        table.notes.append(f"Took the column {quoted(heading)} as the demand.")


def _check_rows_are_no_pairs(table: Proposal, column: int, id_column: int | None) -> None:
    """Where each row has one vertex, a column whose values come again may name the edges of pairs."""
    if "id" in table.settled or table.choices.leaves_out("id"):
        return
    if not holds_single_names(table, column) and not are_spaced_names(table.filled(column)):
        return
    if id_column is not None and table.repeats(id_column):
        owners, id_heading = [id_column], ""
    elif id_column is None or table.meanings[column] == "vertex":
        owners = [
            index for index in table.having("other") if table.repeats(index) or _has_groups(table, index)
        ]
        id_heading = "" if id_column is None else table.headings[id_column]
    else:
        return
    if not owners or any(map(table.filled, range(table.width, table.body.width))):
        return
    owner = table.headings[owners[0]]
    ends = ("edge", owner), ("vertex", table.headings[column])
    readings = [
        Reading("pairs", columns=ends),
        Reading("an edge for each row", columns=(("id", id_heading),)),
    ]
    raise DoubtError(
        f"line {table.line}: each row has one vertex, and a value of {quoted(owner)} is repeated", readings
    )


def _has_groups(table: Proposal, index: int) -> bool:
    """Whether it is the first column, with gaps below its values, as merged cells leave them."""
    return (
        index == table.first
        and 0 < len(table.filled(index)) < len(table.rows)
        and bool(table.cells(index)[0])
    )


def _check_no_remarks(table: Proposal, columns: list[int]) -> None:
    """An edge may have no vertex, but a row with nothing in any of these columns is a remark."""
    for row in () if all(table.cells(columns[0])) else table.rows:
        if not any(map(row.cell, columns)) and not any(row.cells[table.width :]):
            raise DoubtError(
                f"line {row.line}: the row {quoted(row.filled()[0])} has no vertex and no demand; remove it"
            )
