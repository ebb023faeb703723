"""A grid under a statement: its columns as ids, members, numbers, marks and distances."""

from collections.abc import Collection, Iterable, Sequence
from itertools import compress

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column
from vchc_ref.formats.tables.cells.body import body_of
from vchc_ref.formats.tables.cells.numbers import NumberCells, read_numbers
from vchc_ref.formats.tables.csv_cells import from_text, from_texts
from vchc_ref.formats.tables.grids.grid import Grid, Unnamed
from vchc_ref.formats.tables.statement import Statement
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import INFINITE, listed_lines, lookalikes, suggestion


class Table:
    def __init__(self, grid: Grid, statement: Statement, choices: Choices) -> None:
        self.grid, self.statement, self.choices = grid, statement, choices
        self.body = body_of(grid, statement.rows_without_data())
        self.notes: list[str] = []
        self.width = max((i + 1 for i, heading in enumerate(statement.headings) if heading), default=0)
        """The number of columns up to the last heading."""
        if statement.header and not statement.runs_on:
            self._check_widths()

    def _check_widths(self) -> None:
        """A value past the last heading means that the row has slipped, as an unquoted 2,5 makes it."""
        for line, cells in self.body.rows if self.body.width > self.width else ():
            for stray in filter(None, cells[self.width :]):
                advice = "add one"
                if self.grid.delimiter:
                    advice += f", or put quotes round a cell that holds {quoted(self.grid.delimiter)}"
                raise InputError(f"line {line}: {quoted(stray)} stands past the last heading; {advice}")

    def has(self, role: str) -> bool:
        return role in self.statement.columns

    def heading(self, role: str) -> str:
        return quoted(self.statement.headings[self.statement.columns[role][0]])

    def cells(self, role: str) -> list[str]:
        return self.body.cells(self.statement.columns[role][0])

    def names(self, role: str) -> list[str]:
        """The id in each cell of a column."""
        self._check_no_dates(self.statement.columns[role])
        return from_texts(self.cells(role))

    def _check_no_dates(self, columns: Iterable[int]) -> None:
        """A spreadsheet turns 1-2 into a date, and what was typed is lost."""
        for column in columns if self.grid.is_sheet else ():
            for line, cell in zip(self.body.lines, self.body.cells(column), strict=True):
                if isinstance(cell, Unnamed):
                    raise InputError(
                        f"line {line}: {quoted(cell)} is a date or an error, not an id; "
                        "format the column as text, and type it again"
                    )

    def ids(self, noun: str, among: Sequence[bool] | None = None) -> dict[str, int]:
        """The id of each row, or of each that is marked in `among`, with its line."""
        rows: Iterable[tuple[int, str, str]] = zip(
            self.body.lines, self.cells("id"), self.names("id"), strict=True
        )
        lines: dict[str, int] = {}
        for line, cell, name in rows if among is None else compress(rows, among):
            if not cell:
                raise InputError(f"line {line}: the {noun} has no id")
            if (first := lines.setdefault(name, line)) != line:
                raise InputError(f"line {line}: the {noun} id {quoted(name)} is repeated from line {first}")
        return lines

    def members(self, role: str, vertices: VertexTable | None) -> tuple[list[str], list[tuple[int, ...]]]:
        """The ids of all members, and the positions of those in each row. A vertex table has all ids."""
        statement, columns = self.statement, self.statement.columns[role]
        self._check_no_dates(columns)
        known, rest = vertices.lines if vertices else None, self.width if statement.runs_on else None
        rows, distinct, _ = self.body.members(columns, rest, role == "list", known, self.choices.limits)
        cells = [cell for cell in distinct if cell not in statement.blanks]
        names = [statement.member_aliases.get(name, name) for name in from_texts(cells)]
        ids = [*dict.fromkeys(names if known is None else known)]
        self.notes += lookalikes(ids, "vertex") if known is None else []
        position_of_id = {name: v for v, name in enumerate(ids)}
        position = {cell: position_of_id.get(name, -1) for cell, name in zip(cells, names, strict=True)}
        for cell in (cell for cell, v in position.items() if v < 0):
            assert vertices is not None
            line = next(line for line, own in zip(self.body.lines, rows, strict=True) if cell in own)
            name = from_text(cell)
            hint = vertices.other_ids([name]) or suggestion(name, ids)
            raise InputError(f"line {line}: the vertex {quoted(name)} is not in {vertices.origin}{hint}")
        if len(cells) < len(distinct):
            rows = [[cell for cell in own if cell in position] for own in rows]
        return ids, [tuple(map(position.__getitem__, own)) for own in rows]

    def numbers(self, fields: Collection[str]) -> dict[str, Column]:
        """The values of those fields that have a column, with None for an empty cell."""
        cells = {
            field: NumberCells(self.body.lines, self.cells(field)) for field in fields if self.has(field)
        }
        return read_numbers(cells, self.grid.delimiter, self.choices, self.notes)

    def warn_of_gaps(self, field: str, values: Column, lines: Sequence[int]) -> None:
        """For a column that is filled elsewhere. Saved as text, a merged range has only its first cell."""
        if 0 < values.count(None) < len(values):
            where = listed_lines(line for line, value in zip(lines, values, strict=True) if value is None)
            self.notes.append(
                f"Warning: the {field} is empty on {where}; took that for no value, not for the one above."
            )

    def are_within(self, distances: NumberCells) -> list[bool]:
        """For each cell, whether its distance is at most that of `--within`. An unknown one is not."""
        radius, unknown = self.choices.take_within(), self.statement.no_distance
        lines, cells = distances
        known = NumberCells(lines, ["" if cell in unknown or cell in INFINITE else cell for cell in cells])
        try:
            values = read_numbers({"distance": known}, self.grid.delimiter, self.choices, self.notes)
        except InputError as error:
            if "negative" in str(error):
                raise InputError(f'{error}; where there is no route, write "inf" or leave it empty') from None
            cure = (
                "; name a column of names with --column id=HEADING, and leave others out with --ignore NAME"
            )
            raise InputError(f"{error}{cure if self.has('entries') else ''}") from None
        if gaps := [line for line, cell in zip(lines, cells, strict=True) if cell in unknown]:
            self.notes.append(
                f"Warning: took {counted(len(gaps), 'pair')} with no distance as out of reach, "
                f"on {listed_lines(gaps)}."
            )
        return [not isinstance(value, str | None) and value <= radius for value in values["distance"]]
