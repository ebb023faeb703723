"""Every filled cell of a grid went into the instance, or it is reported.

A layout never says what it ignored, for then whatever it overlooked would be lost without a word. It says
what it took, and the report is made here from the grid itself, in the same way for all layouts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.headings import has_numbers, hint_at_numbers, is_measure
from vchc_ref.formats.tables.cells.flags import count_of_no
from vchc_ref.formats.tables.cells.names import is_row_count
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.values import listed, listed_lines

_MOST_NAMED = 12
"""Further columns or cells are given only by their places, so that a note stays readable."""


@dataclass
class _Block:
    rows: Sequence[GridRow]
    columns: set[int] = field(default_factory=set)


def _untaken(block: _Block) -> dict[int, list[GridRow]]:
    """For each column, the rows that have a filled cell there that was not taken.

    Only the rows that reach a column are searched, so that one very long row costs no more than its cells.
    """
    found, rows, index = {}, block.rows, 0
    while rows:
        if index not in block.columns:
            rows = [row for row in rows if len(row.cells) > index]
            if filled := [row for row in rows if row.cells[index]]:
                found[index] = filled
        index += 1
    return found


class Account:
    """The cells of a grid that one reading has taken."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.headings: Sequence[str] = ()
        self.may_have_distances = False
        """Whether the rows are or may be pairs, and `--within` was not given."""
        self._header: Sequence[GridRow] = ()
        self._blocks: dict[int, _Block] = {}
        self._row_reasons: dict[int, str] = {}
        self._column_reasons: dict[int, str] = {}

    def take_header(self, rows: Sequence[GridRow], headings: Sequence[str]) -> None:
        self._header, self.headings = rows, headings

    def take(self, rows: Sequence[GridRow], columns: Iterable[int]) -> None:
        """These cells went into the instance."""
        self._blocks.setdefault(id(rows), _Block(rows)).columns.update(columns)

    def explain_row(self, row: GridRow, noun: str) -> None:
        """What to call a row that is not taken, if it is no title or comment."""
        self._row_reasons[id(row)] = noun

    def explain_column(self, index: int, noun: str) -> None:
        self._column_reasons[index] = noun

    def report(self, origin: str) -> list[str]:
        """Notes on all that was not taken: whole rows, whole columns, and the cells where neither holds."""
        taken_anywhere = set[int]().union(*(block.columns for block in self._blocks.values()))
        header = set(map(id, self._header))
        used = header.union(*(map(id, block.rows) for block in self._blocks.values()))
        rows = [row for row in self.grid.rows if id(row) not in used]
        cells: list[tuple[GridRow, int]] = []
        columns: dict[int, list[str]] = {
            index: []
            for index, heading in enumerate(self.headings)
            if heading and index not in taken_anywhere
        }
        for block in self._disjoint_blocks():
            for index, own in _untaken(block).items():
                if index in taken_anywhere:
                    cells += [(row, index) for row in own]
                else:
                    columns.setdefault(index, []).extend([row.cells[index] for row in own])
        cells.sort(key=lambda place: (place[0].line, place[1]))
        for index in range(self.grid.index_width or 0):  # Nobody typed the numbers of a DataFrame's rows.
            if not self.headings[index] and all(map(str.isdigit, columns.get(index, ()))):
                columns.pop(index, None)
        body_length = len(self.grid.rows) - len(rows) - len(header)
        return [
            *self._on_columns(dict(sorted(columns.items())), origin, body_length),
            *self._on_rows(rows, origin),
            *self._on_cells(cells, origin),
        ]

    def _disjoint_blocks(self) -> list[_Block]:
        """The rows of which something was taken, in order, each in one block with all its taken columns."""
        if len(self._blocks) == 1:
            return list(self._blocks.values())
        taken: dict[int, set[int]] = {}
        for block in self._blocks.values():
            for key in map(id, block.rows):
                taken[key] = taken[key] | block.columns if key in taken else block.columns
        rows = (row for row in self.grid.rows if id(row) in taken)
        return [_Block([*run], columns) for columns, run in groupby(rows, lambda row: taken[id(row)])]

    def name_of(self, index: int) -> str:
        """A column's heading, or else its place."""
        heading = self.headings[index] if index < len(self.headings) else ""
        return quoted(heading) if heading else self.grid.column_name(index)

    def _on_columns(self, columns: dict[int, list[str]], origin: str, body_length: int) -> list[str]:
        if not columns:
            return []
        leading = [index for place, index in enumerate(columns) if place == index]
        reasons = {index: "row numbers" for index in leading if is_row_count(columns[index])}
        reasons |= self._column_reasons
        indices = list(columns)
        names = [
            self.name_of(index) + (f" ({reason})" if (reason := reasons.get(index)) else "")
            for index in indices[:_MOST_NAMED]
        ]
        if rest := indices[_MOST_NAMED:]:
            first, last = self.grid.column_name(rest[0]), self.grid.column_name(rest[-1])
            names.append(f"and {len(rest):,} more from {first} to {last}")
        unexplained = [
            (self.headings[index], cells)
            for index, cells in columns.items()
            if index < len(self.headings) and self.headings[index] and index not in reasons
        ]
        hint = self._hint_at_distances(unexplained) or hint_at_numbers(unexplained)
        notes = [f"Ignored {counted(len(columns), 'column')} of {origin}: {', '.join(names)}.{hint}"]
        for heading, cells in unexplained[:_MOST_NAMED]:
            if count := count_of_no(cells, body_length):
                notes.append(
                    f"Warning: the ignored column {quoted(heading)} says no in {counted(count, 'row')}, "
                    "but every row counts."
                )
        return notes

    def _hint_at_distances(self, columns: list[tuple[str, list[str]]]) -> str:
        for heading, cells in columns if self.may_have_distances else ():
            if is_measure(heading) and has_numbers(cells):
                return f" To count only the pairs up to some {quoted(heading)}, use --within R."
        return ""

    def _on_rows(self, rows: list[GridRow], origin: str) -> list[str]:
        by_reason: dict[str | None, list[GridRow]] = {}
        for row in rows:
            by_reason.setdefault(self._row_reasons.get(id(row)), []).append(row)
        notes = []
        for reason, group in by_reason.items():
            what = counted(len(group), "row" if reason else "title or comment line")
            lines, texts = listed_lines(row.line for row in group), listed(row.filled()[0] for row in group)
            notes.append(
                f"Ignored {what} of {origin}, on {lines}: {texts}{f' ({reason})' if reason else ''}."
            )
        return notes

    def _on_cells(self, cells: list[tuple[GridRow, int]], origin: str) -> list[str]:
        if not cells:
            return []
        places = [
            f"{quoted(row.cells[index])} under {self.name_of(index)} on line {row.line}"
            for row, index in cells[:_MOST_NAMED]
        ]
        if rest := cells[_MOST_NAMED:]:
            places.append(f"and {len(rest):,} more on {listed_lines(row.line for row, _ in rest)}")
        return [f"Ignored {counted(len(cells), 'cell')} of {origin}: {', '.join(places)}."]
