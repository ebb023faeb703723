"""A header with its rows, and the role of each column."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from functools import cached_property

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.draft import Column
from vchc_ref.formats.headings import cure, usual
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.cells.names import check_are_ids, check_stored_as_id
from vchc_ref.formats.tables.cells.numbers import NumberCells, gaps, read_numbers, warning_of_gaps
from vchc_ref.formats.tables.csv_cells import from_texts
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.header import DELIMITERS, MEMBER_ROLES, header_position, known_roles, role_of
from vchc_ref.formats.values import VERTEX_FIELDS, nearest

_DISPLACED = {"vertices": MEMBER_ROLES, "vertex": MEMBER_ROLES, "demand": ("demand", "weight")}
"""The roles that give way where the user names a field's column, if they are more than that field."""
_MISSPELLING_LIKENESS = 0.75
"""One wrong letter in "demand" or "weight" reaches this, and "remark" or "width" do not."""


@dataclass(frozen=True)
class Table:
    """`cells` and `filled` only look at a column. What goes into the instance comes from a `take` method."""

    account: Account
    line: int
    headings: list[str]
    roles: list[str]
    """What each column holds: at first what `role_of` says of its heading."""
    rows: list[GridRow]
    settled: frozenset[str] = frozenset()
    """The fields whose column the user chose."""
    literal_ids: bool = False
    """Whether even a dash is an id."""
    _filled_by_rows: dict[int, list[list[str]]] = dataclass_field(default_factory=dict)
    _cells_by_rows: dict[tuple[int, int], list[str]] = dataclass_field(default_factory=dict)
    """Both are shared by the tables that differ from this one only in their roles."""

    @property
    def grid(self) -> Grid:
        return self.account.grid

    @cached_property
    def width(self) -> int:
        """The number of columns up to the last heading."""
        return max(index for index, heading in enumerate(self.headings) if heading) + 1

    def cells(self, index: int) -> list[str]:
        """A cell for each row. The list is shared, so it is not to be changed."""
        key = id(self.rows), index
        if key not in self._cells_by_rows:
            self._cells_by_rows[key] = [cells[index] if index < len(cells) else "" for _, cells in self.rows]
        return self._cells_by_rows[key]

    @property
    def filled(self) -> list[list[str]]:
        """Each column's cells that are not empty. Short rows under a wide header cost nothing here."""
        if id(self.rows) not in self._filled_by_rows:
            lengths = {len(row.cells) for row in self.rows}
            common, width = min(lengths, default=0), max(len(self.headings), *lengths, 0)
            columns = [[*filter(None, self.cells(index))] for index in range(common)]
            columns += [[] for _ in range(common, width)]
            for row in self.rows if len(lengths) > 1 else ():
                for index in range(common, len(row.cells)):
                    if row.cells[index]:
                        columns[index].append(row.cells[index])
            self._filled_by_rows[id(self.rows)] = columns
        return self._filled_by_rows[id(self.rows)]

    def take(self, index: int) -> list[str]:
        self.account.take(self.rows, [index])
        return self.cells(index)

    def take_names(self, index: int) -> list[str]:
        cells = self.take(index)
        if self.grid.is_sheet:
            for row, cell in zip(self.rows, cells, strict=True):
                check_stored_as_id(cell, row.line)
        return cells

    def take_ids(self, index: int, noun: str) -> dict[str, int]:
        """Each row's id, with its line."""
        cells = self.take_names(index)
        check_are_ids(cells, self.rows, f"the {noun} has no id", self.literal_ids)
        names = from_texts(cells)
        lines = dict(zip(names, (row.line for row in self.rows), strict=True))
        first_lines: dict[str, int] = {}
        for row, name in zip(self.rows, names, strict=True) if len(lines) < len(names) else ():
            if (first := first_lines.setdefault(name, row.line)) != row.line:
                raise InputError(
                    f"line {row.line}: the {noun} id {quoted(name)} is repeated from line {first}"
                )
        return lines

    def take_numbers(
        self, fields: Mapping[str, int], choices: Choices, notes: list[str], *, expect_gaps: bool = False
    ) -> dict[str, Column]:
        """Each field's values from its column, and None for an empty cell."""
        lines = [row.line for row in self.rows]
        columns = {field: NumberCells(lines, self.take(index)) for field, index in fields.items()}
        values = read_numbers(columns, self.grid.delimiter, choices, notes)
        for field in () if expect_gaps else values:
            notes += warning_of_gaps(field, gaps(values[field], lines))
        return values

    def column(self, *roles: str) -> int | None:
        """The column of the first of these roles that the header has."""
        for role in roles:
            found = self.having(role)
            if len(found) > 1:
                twins = " and ".join(quoted(self.headings[index]) for index in found[:2])
                raise InputError(
                    f"line {self.line}: the columns {twins} mean the same; keep one, or use --column"
                )
            if found:
                return found[0]
        return None

    def columns(self, roles: Iterable[str]) -> dict[str, int]:
        return {role: index for role in roles if (index := self.column(role)) is not None}

    def having(self, *roles: str) -> list[int]:
        """All columns with one of these roles."""
        return [index for index, role in enumerate(self.roles) if role in roles]

    def with_role(self, index: int, role: str) -> "Table":
        return replace(self, roles=[*self.roles[:index], role, *self.roles[index + 1 :]])

    def chosen(self, choices: Choices, fields: Iterable[str]) -> "Table":
        """The table in which the columns that the user named have these roles."""
        found = {field: choices.find(field, self.headings) for field in fields}
        settled = {field for field in found if found[field] or (field != "id" and choices.leaves_out(field))}
        displaced = {role for field in settled for role in _DISPLACED.get(field, (field,))}
        roles = ["other" if role in displaced else role for role in self.roles]
        for field, columns in found.items():
            for index in columns:
                roles[index] = "end" if field == "vertices" and len(columns) > 1 else field
        return replace(self, roles=roles, settled=self.settled | settled)

    def with_usual_words(self, fields: Iterable[str], notes: list[str]) -> "Table":
        """The table in which a column such as "price" has its role, if no other has that one."""
        table = self
        for field in self._missing(fields):
            others = {self.headings[index]: index for index in table.having("other")}
            if heading := usual(
                field, {name: self.filled[index] for name, index in others.items()}, "column"
            ):
                table = table.with_role(others[heading], field)
                notes.append(f"Took the column {quoted(heading)} as the {field}.")
        return table

    def _missing(self, roles: Iterable[str]) -> list[str]:
        return [role for role in roles if role not in (*self.roles, *self.settled)]

    def check_spelling(self, roles: Iterable[str]) -> None:
        """A misspelt heading must not pass for a column of remarks: "capcity", "cap" or "max capacity"."""
        missing = self._missing(roles)
        for index in self.having("other"):
            word = plain(self.headings[index])
            related = (role for role in missing if role in word or (word and role.startswith(word)))
            if meant := nearest(word, missing, _MISSPELLING_LIKENESS) or next(related, None):
                raise self._misspelt(self.headings[index], meant)

    def check_numbered_spelling(self) -> None:
        """The same for a heading such as "vertx 3"."""
        for index in self.having("other") if "vertices" not in self.settled else ():
            if numbered := re.fullmatch(r"([a-z]++)([0-9]+)", plain(self.headings[index])):
                stem, number = numbered.groups()
                if meant := nearest(stem, ("vertex", "member", "endpoint"), _MISSPELLING_LIKENESS):
                    raise self._misspelt(self.headings[index], f"{meant} {number}")

    def _misspelt(self, heading: str, meant: str) -> InputError:
        advice = f" Then {cure(meant, [heading])}" if meant in (*VERTEX_FIELDS, "demand") else ""
        return InputError(
            f'line {self.line}: unknown column {quoted(heading)}; did you mean "{meant}"?{advice}'
        )

    def check_widths(self) -> None:
        """A value past the last heading means that the row has slipped, as an unquoted 2,5 makes it."""
        for row in self.rows:
            if len(row.cells) > self.width and any(row.cells[self.width :]):
                stray = next(filter(None, row.cells[self.width :]))
                advice = "add one"
                if self.grid.delimiter:
                    advice += f", or put quotes round a cell that holds {quoted(self.grid.delimiter)}"
                raise InputError(f"line {row.line}: {quoted(stray)} stands past the last heading; {advice}")


def table_of(grid: Grid, choices: Choices) -> Table:
    """The table under the grid's header, less its comments and repeated headers, with a new account."""
    start = header_position(grid.rows, choices) if grid.header is None else grid.header
    first = grid.rows[start]
    if not any(first.cells[1:]) and any(len(known_roles(first.cells[0], mark)) > 1 for mark in DELIMITERS):
        raise InputError(
            f"line {first.line}: the whole header stands in one cell; give each heading its own column"
        )
    last_line = max((bottom for top, bottom in grid.merged_lines if top == first.line), default=first.line)
    end = start + 1
    while end < len(grid.rows) and grid.rows[end].line <= last_line:
        end += 1
    headings = _headings(grid.rows[start:end])
    rows = [row for row in grid.without_comments(end) if row.cells != headings]
    account = Account(grid)
    account.take_header(grid.rows[start:end], headings)
    return Table(
        account, first.line, headings, [*map(role_of, headings)], rows, literal_ids=choices.literal_ids
    )


def _headings(header: list[GridRow]) -> list[str]:
    """Merged cells may make a header several rows tall. The lowest known word counts, or else the lowest."""
    headings: list[str] = []
    for row in header:
        headings += [""] * (len(row.cells) - len(headings))
        for index, cell in enumerate(row.cells):
            if cell and (role_of(cell) != "other" or role_of(headings[index]) in ("", "other")):
                headings[index] = cell
    return headings
