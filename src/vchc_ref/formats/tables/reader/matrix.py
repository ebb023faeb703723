"""The layout in which each cell is a pair: a matrix of yes and no, or of distances."""

from collections.abc import Callable, Sequence
from itertools import chain, compress

from vchc_ref.core.support.display import readable
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, add_arcs, from_incidences
from vchc_ref.formats.tables.cells.ids import look_of
from vchc_ref.formats.tables.cells.numbers import NumberCells, read_numbers
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.reader.table import Table
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import listed_lines

ROWS_ARE_EDGES = "Took each row as an edge and each column as a vertex; --rows vertices turns that round."


def read_matrix(table: Table, vertices: VertexTable | None) -> Draft:
    """Rows and columns without names are numbered from 1."""
    statement, columns = table.statement, table.statement.columns["entries"]
    if not table.body.rows or not columns:
        raise InputError("it holds no matrix")
    has_row_names, has_column_names = table.has("id"), bool(statement.header)
    row_ids, column_ids = _numbered(len(table.body.rows)), _numbered(len(columns))
    if has_row_names:
        row_ids = _ids(table.cells("id"), lambda i: f"line {table.body.lines[i]}")
    if has_column_names:
        column_ids = _ids(
            [statement.headings[j] for j in columns], lambda i: table.grid.column_name(columns[i])
        )
    cells = table.body.entries(columns, table.choices.limits)
    if table.choices.within is None:
        kind, arcs = "a 0/1 matrix", _marked(table, cells)
    else:
        kind, arcs = "a matrix of distances", _near(table, cells)
    if statement.rows_are == "neighbours":
        if len(row_ids) != len(column_ids) or (has_row_names and has_column_names and row_ids != column_ids):
            raise InputError("the matrix of a graph has the same vertices in its rows and its columns")
        draft = Draft(kind=kind, vertex_ids=row_ids if has_row_names else column_ids, members=[])
        add_arcs(draft, arcs, table.choices)
    else:
        draft = from_incidences(kind, row_ids, column_ids, arcs, statement.rows_are)
        if not (has_row_names if statement.rows_are == "edges" else has_column_names):
            draft.edge_ids = None
    _add_numbers(table, draft)
    if not table.choices.rows:
        table.notes.append(ROWS_ARE_EDGES)
    return draft


def _numbered(count: int) -> list[str]:
    return [f"{number}" for number in range(1, count + 1)]


def _ids(cells: Sequence[str], place_of: Callable[[int], str]) -> list[str]:
    ids: dict[str, str] = {}
    for i, cell in enumerate(cells):
        name = from_text(cell)
        if not cell or look_of(name) in ids:
            raise InputError(
                f"{place_of(i)}: {quoted(cell)} cannot name a row or column: it is empty or repeated"
            )
        ids[look_of(name)] = name
    return [*ids.values()]


def _marked(table: Table, cells: list[list[str]]) -> list[Arc]:
    statement = table.statement
    arcs: list[Arc] = []
    for u, marks in enumerate(cells):
        said = [*map(statement.answers.get, marks)]
        if None in said:
            v = said.index(None)
            column = table.grid.name_of(statement.columns["entries"][v], statement.headings)
            raise InputError(
                f"line {table.body.lines[u]}: a matrix holds only 0 and 1, not {quoted(marks[v])} as under "
                f"{column}; a row or column that holds names or numbers is named with --column, or left out "
                "with --ignore, and a matrix of distances is read with --within"
            )
        arcs += [(u, v, 1) for v in compress(range(len(marks)), said)]
    if any(cell and not said for cell, said in statement.answers.items()):
        lines = [line for line, marks in zip(table.body.lines, cells, strict=True) if "" in marks]
        if lines:
            table.notes.append(
                f"Warning: took the empty cells on {listed_lines(lines)} for no, not for the mark above."
            )
    return arcs


def _near(table: Table, cells: list[list[str]]) -> list[Arc]:
    width = len(cells[0])
    lines = [line for line in table.body.lines for _ in range(width)]
    are_near = table.are_within(NumberCells(lines, [*chain.from_iterable(cells)]))
    radius = readable(table.choices.take_within())
    table.notes.append(f"Counted the pairs within {radius}: {sum(are_near):,} of {len(are_near):,}.")
    return [(*divmod(place, width), 1) for place in compress(range(len(are_near)), are_near)]


def _add_numbers(table: Table, draft: Draft) -> None:
    lines = {
        field: NumberCells(table.body.lines, table.cells(field)) for field in filter(table.has, NUMBER_FIELDS)
    }
    for field, position in table.statement.field_rows.items():
        if field in lines:
            raise InputError(f"both a row and a column hold the {field}; keep one")
        row, columns = table.grid.rows[position], table.statement.columns["entries"]
        lines[field] = NumberCells([row.line] * len(columns), [*map(row.cell, columns)])
    for field, cells in lines.items():
        draft.columns |= read_numbers({field: cells}, table.grid.delimiter, table.choices, table.notes)
        table.warn_of_gaps(field, draft.columns[field], cells.lines)
