"""Excel workbooks: which sheet holds the edges, and which the vertices."""

import shlex
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, printable, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.headings import has_numbers, suggests
from vchc_ref.formats.source import naming, parsing
from vchc_ref.formats.tables import vertex_table
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.grids.ooxml import Package
from vchc_ref.formats.tables.grids.sheet import Sheet, seen_sheet
from vchc_ref.formats.tables.layouts.matrix_frame import has_mark_columns, is_matrix
from vchc_ref.formats.tables.layouts.pairs import PAIR_FIELDS
from vchc_ref.formats.tables.reading import read_grid
from vchc_ref.formats.tables.table import Table, table_of
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS, listed


@dataclass
class _Book:
    sheets: dict[str, Sheet]
    """Those that are wanted and not empty."""
    unwanted: list[str]

    @contextmanager
    def using(self, name: str) -> Iterator[Grid]:
        with _in_sheet(name):
            grid, fault = self.sheets[name]
            if fault:
                raise InputError(fault)
            yield replace(grid, notes=[f"Sheet {quoted(name)}: {note}" for note in grid.notes])

    def tables(self, choices: Choices) -> dict[str, Table]:
        """For a look at their headings."""
        tables = {}
        for name, sheet in self.sheets.items():
            with _in_sheet(name):
                tables[name] = table_of(sheet.grid, choices)
        return tables

    def notes(self, used: list[str]) -> list[str]:
        others = [*(name for name in self.sheets if name not in used), *self.unwanted]
        hint = " To read one, use --sheet NAME, and --column FIELD=HEADING for its columns."
        return [f"Ignored {counted(len(others), 'sheet')}: {listed(others)}.{hint}"] if others else []


def read(data: bytes, vertices: VertexTable | None, choices: Choices) -> Draft:
    book = _open(data, choices)
    tables = book.tables(choices)
    kinds = {name: _kind(table, choices) for name, table in tables.items()}
    edge_sheets = [name for name, kind in kinds.items() if kind == "edges"]
    vertex_sheets = [name for name, kind in kinds.items() if kind == "vertices"]
    unknown = [name for name, kind in kinds.items() if not kind]
    if not edge_sheets:
        edge_sheets = unknown or vertex_sheets[:1]
        vertex_sheets = [name for name in vertex_sheets if name not in edge_sheets]
    elif choices.sheets:
        vertex_sheets += unknown
    edge_sheet = _only(edge_sheets, "edges", vertex_sheets if len(vertex_sheets) == 1 else [])
    own = _vertices(book, _only(vertex_sheets, "vertices", [edge_sheet]), choices) if vertex_sheets else None
    with book.using(edge_sheet) as grid:
        draft = read_grid(grid, own or vertices, choices)
    draft.kind = f"a workbook (sheet {quoted(edge_sheet)})"
    if own:
        vertex_table.join(draft, own)
    else:
        _check_none_describes(
            {name: tables[name] for name in unknown if name != edge_sheet}, draft, edge_sheet
        )
    draft.notes += book.notes([edge_sheet, *vertex_sheets])
    return draft


def read_vertices(data: bytes, choices: Choices) -> VertexTable:
    book = _open(data, replace(choices, sheets=()))
    names = [name for name, table in book.tables(choices).items() if _kind(table, choices) == "vertices"]
    names = names or list(book.sheets)
    if len(names) != 1:
        raise InputError(f"expected one sheet of vertices, but found {listed(names) or 'none'}")
    table = _vertices(book, names[0], choices)
    return replace(table, notes=[*table.notes, *book.notes(names)])


def _open(data: bytes, choices: Choices) -> _Book:
    choices.followed.add("sheets")
    with parsing("xlsx"):
        package = Package(data, choices.limits)
        for name in choices.sheets:
            if name not in package.sheets:
                raise InputError(f"there is no sheet {quoted(name)}, only {listed(package.sheets)}")
        wanted = choices.sheets or [name for name, entry in package.sheets.items() if entry.is_visible]
        sheets = {}
        for name in wanted:
            with _in_sheet(name):
                sheet = seen_sheet(package, name)
            if sheet.grid.rows:
                sheets[name] = sheet
    return _Book(sheets, [name for name in package.sheets if name not in wanted])


def _vertices(book: _Book, name: str, choices: Choices) -> VertexTable:
    with book.using(name) as grid:
        return vertex_table.read(table_of(grid, choices), f"the sheet {quoted(name)}", choices)


def _kind(table: Table, choices: Choices) -> str | None:
    """Whether a sheet holds "edges" or "vertices", by its headings."""
    if choices.format == "matrix" and _holds_matrix(table, choices):
        return "edges"
    table = table.chosen(choices.on_trial(), [*PAIR_FIELDS, *VERTEX_FIELDS])
    starts_with_vertex = table.roles[0] in ("vertices", "vertex")
    if starts_with_vertex and table.having("capacity", "multiplicity") and not table.having("edge"):
        return "vertices"
    if table.having("vertices", "end", "demand") or (table.having("edge") and table.having("vertex")):
        return "edges"
    has_words = any(suggests(heading, field) for heading in table.headings for field in VERTEX_FIELDS)
    return "vertices" if has_words or table.having(*VERTEX_FIELDS) else None


def _holds_matrix(table: Table, choices: Choices) -> bool:
    """Beside a cost, a few columns of yes and no may only describe the vertices."""
    if is_matrix([row.cells[1:] for row in table.rows]):
        return True
    has_numbers_of_vertices = any(suggests(name, field) for name in table.headings for field in VERTEX_FIELDS)
    if choices.within is not None:
        return not has_numbers_of_vertices and sum(map(has_numbers, table.filled[1:])) > 1
    return not has_numbers_of_vertices and has_mark_columns(table.headings, table.rows)


def _only(names: list[str], noun: str, beside: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    if not names:
        raise InputError("it has no visible sheet with a value in it")
    ways = " or ".join(f"({_flags([name, *beside])})" for name in names[:4])
    raise InputError(f"{counted(len(names), 'sheet')} may hold the {noun}; choose {ways}")


def _flags(names: list[str]) -> str:
    return " ".join(f"--sheet {printable(shlex.quote(name))}" for name in names)


def _check_none_describes(tables: dict[str, Table], draft: Draft, edge_sheet: str) -> None:
    """A sheet with numbers for each vertex matters, in whatever language its headings are."""
    ids = set(draft.vertex_ids)
    for name, table in tables.items() if ids else ():
        leading = [0] if table.headings[0] else [0, 1]  # The ids may follow an index.
        if any(
            ids.issubset(cells) and any(map(has_numbers, table.filled[index + 1 :]))
            for index, cells in zip(leading, table.filled, strict=False)
        ):
            raise InputError(
                f"the sheet {quoted(name)} has numbers for each vertex; say which they are with "
                f"--column FIELD=HEADING, or go without ({_flags([edge_sheet])})"
            )


def _in_sheet(name: str) -> AbstractContextManager[None]:
    return naming(f"sheet {quoted(name)}")
