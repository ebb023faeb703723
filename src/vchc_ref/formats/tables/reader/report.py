"""Every filled cell of a grid goes into the instance, or is reported here, in one way for all layouts."""

from itertools import chain

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.tables.cells.ids import is_row_count
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.reader.table import Table
from vchc_ref.formats.values import hint_at_numbers, listed, listed_lines

MOST_NAMED = 12
"""Further columns or cells are given only by their places, so that a note stays readable."""


def left_out(table: Table, origin: str) -> list[str]:
    return [*_columns(table, origin), *_rows(table, origin), *_corners(table, origin)]


def _columns(table: Table, origin: str) -> list[str]:
    grid, headings, filled = table.grid, table.statement.headings, table.body.filled
    used = set(chain.from_iterable(table.statement.columns.values()))
    unused = [index for index in range(table.width) if index not in used]
    indices = [
        index for index in unused if headings[index] or (filled(index) and not grid.numbers_rows(index))
    ]
    if not indices:
        return []
    leading = [index for place, index in enumerate(indices) if place == index]
    reasons = {index: "row numbers" for index in leading if is_row_count(filled(index))}
    reasons |= table.statement.columns_left_out
    names = [
        grid.name_of(index, headings) + (f" ({reasons[index]})" if index in reasons else "")
        for index in indices[:MOST_NAMED]
    ]
    if rest := indices[MOST_NAMED:]:
        names.append(
            f"and {len(rest):,} more from {grid.column_name(rest[0])} to {grid.column_name(rest[-1])}"
        )
    hint = hint_at_numbers((headings[index], filled(index)) for index in indices if index not in reasons)
    return [f"Ignored {counted(len(indices), 'column')} of {origin}: {', '.join(names)}.{hint}"]


def _rows(table: Table, origin: str) -> list[str]:
    by_reason: dict[str, list[GridRow]] = {}
    for position, reason in sorted(table.statement.rows_left_out.items()):
        by_reason.setdefault(reason, []).append(table.grid.rows[position])
    return [
        f"Ignored {counted(len(rows), 'row')} of {origin}, on {listed_lines(row.line for row in rows)}: "
        f"{listed(row.filled()[0] for row in rows)} ({reason})."
        for reason, rows in by_reason.items()
    ]


def _corners(table: Table, origin: str) -> list[str]:
    """Where a matrix's row of numbers crosses anything but its entries and its names."""
    statement = table.statement
    used = {*statement.columns.get("entries", ()), statement.column("id")}
    places = [
        f"{quoted(cell)} under {table.grid.name_of(index, statement.headings)} on line {line}"
        for line, cells in (table.grid.rows[position] for position in sorted(statement.field_rows.values()))
        for index, cell in enumerate(cells)
        if cell and index not in used
    ]
    more = f", and {len(places) - MOST_NAMED:,} more" if places[MOST_NAMED:] else ""
    named = ", ".join(places[:MOST_NAMED]) + more
    return [f"Ignored {counted(len(places), 'cell')} of {origin}: {named}."] if places else []
