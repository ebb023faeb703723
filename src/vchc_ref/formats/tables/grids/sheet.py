"""From what a sheet stores to what its owner sees."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

from openpyxl.utils.cell import get_column_letter

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.grids.ooxml import Area, Package, StoredSheet
from vchc_ref.formats.values import listed_lines

_RECALCULATE = (
    "open the workbook in a spreadsheet program, recalculate it all (Ctrl+Shift+F9 in LibreOffice, where "
    "merely saving keeps the zeros), and save it"
)


class Sheet(NamedTuple):
    grid: Grid
    fault: str | None
    """Why its values cannot be trusted. That matters only if the sheet is used."""


def seen_sheet(package: Package, name: str) -> Sheet:
    stored, notes = package.sheet(name), list[str]()
    _drop_totals(stored, notes, package.limits)
    fault = _check_formulas(stored, package.wants_recalculation, notes)
    is_kept = _columns_to_keep(stored, package.limits)
    notes += _hidden_notes(stored, is_kept)
    _spread_merges(stored, len(is_kept), package.limits)
    rows = stored.rows
    if not all(is_kept):
        rows = [GridRow(row.line, [*compress(row.cells, is_kept)]) for row in rows]
    grid = Grid(
        rows=rows,
        kind="a sheet",
        merged_lines=[(merge.top, merge.bottom) for merge in stored.merges if merge.bottom > merge.top],
        letters=[get_column_letter(column + 1) for column, kept in enumerate(is_kept) if kept],
        notes=notes,
    )
    return Sheet(grid, fault)


def _rows_in(stored: StoredSheet, top: int, bottom: int) -> list[GridRow]:
    line = attrgetter("line")
    return stored.rows[bisect_left(stored.rows, top, key=line) : bisect_right(stored.rows, bottom, key=line)]


def _drop_totals(stored: StoredSheet, notes: list[str], limits: Limits) -> None:
    for area in stored.totals:
        stored.grow(len(stored.doubtful_formulas), limits)
        for row in _rows_in(stored, area.top, area.bottom):
            stored.grow(len(row.cells), limits)
            for column in range(area.left, min(area.right + 1, len(row.cells))):
                row.cells[column] = ""
        stored.doubtful_formulas = [
            formula
            for formula in stored.doubtful_formulas
            if not (area.top <= formula.line <= area.bottom and area.left <= formula.column <= area.right)
        ]
    if stored.totals:
        stored.rows = [row for row in stored.rows if any(row.cells)]
        lines = listed_lines(sorted(area.bottom for area in stored.totals))
        notes.append(f"Left out {lines}, which the workbook declares to be a row of totals.")


def _check_formulas(stored: StoredSheet, wants_recalculation: bool, notes: list[str]) -> str | None:
    """A program that calculates nothing saves no value, or else 0 and a request to calculate on opening.

    If every formula has that 0, none was calculated. If only some have it, they may truly be 0.
    """
    unsaved = [formula for formula in stored.doubtful_formulas if formula.saved is None]
    zeros = stored.doubtful_formulas if wants_recalculation else []
    if unsaved or (zeros and len(zeros) == stored.formula_count):
        return f"the formula in {(unsaved or zeros)[0].place()} was never calculated; {_RECALCULATE}"
    if zeros:
        notes.append(
            f"Warning: took the saved 0 of {counted(len(zeros), 'formula')}, first in {zeros[0].place()}, "
            f"but the workbook asks to be recalculated; {_RECALCULATE}."
        )
    return None


def _columns_to_keep(stored: StoredSheet, limits: Limits) -> list[bool]:
    """A column with no cell of its own is none to a person if it is the margin, or widens its neighbour."""
    width = max((len(row.cells) for row in stored.rows), default=0)
    has_own, is_spanned = [False] * width, [False] * width
    for row in stored.rows:
        for column in compress(range(width), row.cells):
            has_own[column] = True
    for merge, row in _filled_merges(stored):
        stored.grow(min(merge.right, width) - merge.left, limits)
        for column in (
            range(merge.left + 1, min(merge.right + 1, width)) if not _is_banner(merge, row) else ()
        ):
            is_spanned[column] = True
    margin = has_own.index(True) if width else 0
    return [own or (column > margin and not is_spanned[column]) for column, own in enumerate(has_own)]


def _filled_merges(stored: StoredSheet) -> Iterator[tuple[Area, GridRow]]:
    """Each merged range that has a value, with the row that stores it."""
    for merge in stored.merges:
        for row in _rows_in(stored, merge.top, merge.top):
            if row.cell(merge.left):
                yield merge, row


def _is_banner(merge: Area, row: GridRow) -> bool:
    """Whether the range is all that its row holds, as a title or a remark is."""
    return len(row.cells) <= merge.right + 1 and not any(row.cells[: merge.left])


def _spread_merges(stored: StoredSheet, width: int, limits: Limits) -> None:
    """A merged range has its value in every cell, but a banner stays one cell.

    A row with no cell of its own is not among the rows, so a record that is two rows tall counts once.
    """
    spreads = [(merge, row.cell(merge.left), _is_banner(merge, row)) for merge, row in _filled_merges(stored)]
    for merge, value, is_banner in spreads:
        end = merge.left + 1 if is_banner else min(merge.right + 1, width)
        for row in _rows_in(stored, merge.top, merge.bottom):
            stored.grow(end - min(merge.left, len(row.cells)), limits)
            row.cells.extend([""] * (end - len(row.cells)))
            row.cells[merge.left : end] = [value] * (end - merge.left)


def _hidden_notes(stored: StoredSheet, is_kept: list[bool]) -> list[str]:
    """Hidden cells are data like any other: a filter is only a view. But their owner may have forgotten."""
    notes = []
    if lines := [line for line in stored.hidden_lines if _rows_in(stored, line, line)]:
        notes.append(
            f"Read {counted(len(lines), 'hidden row')} too, which a filter may hide: {listed_lines(lines)}."
        )
    if count := sum(sum(is_kept[span.start : span.stop]) for span in stored.hidden_columns[: len(is_kept)]):
        notes.append(f"Read {counted(count, 'hidden column')} like any other.")
    return notes
