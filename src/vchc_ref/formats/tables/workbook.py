"""Excel workbooks: which sheet holds the edges, and which the vertices."""

import shlex
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, printable, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.source import naming, parsing
from vchc_ref.formats.tables import stating, vertex_table
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.grids.ooxml import Package
from vchc_ref.formats.tables.grids.sheet import Sheet, seen_sheet
from vchc_ref.formats.tables.guesser.guessing import has_numbers_for, kind_of_sheet
from vchc_ref.formats.tables.reading import read_grid, read_vertex_grid
from vchc_ref.formats.tables.refusal import sheets_in_short
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import listed

_MOST_OFFERED = 4
"""Sheets that a message spells out, so that it stays short."""


@dataclass
class _Book:
    sheets: dict[str, Sheet]
    """Those that are wanted and not empty."""
    unwanted: list[str]
    chosen: list[str]
    """Those that `--sheet` names. Its other names may be for another workbook."""

    @contextmanager
    def using(self, name: str) -> Iterator[Grid]:
        with _in_sheet(name):
            grid, fault = self.sheets[name]
            if fault:
                raise InputError(fault)
            yield replace(grid, notes=[f"Sheet {quoted(name)}: {note}" for note in grid.notes])

    def kinds(self, choices: Choices) -> dict[str, str | None]:
        """Whether each sheet holds "edges" or "vertices", as far as its headings tell."""
        kinds = {}
        for name, sheet in self.sheets.items():
            with _in_sheet(name):
                kinds[name] = (kind_of_sheet if choices.guess else stating.kind_of_sheet)(sheet.grid, choices)
        return kinds

    def notes(self, used: list[str]) -> list[str]:
        others = [*(name for name in self.sheets if name not in used), *self.unwanted]
        hint = " To read one, use --sheet NAME, and --column FIELD=HEADING for its columns."
        return [f"Ignored {counted(len(others), 'sheet')}: {listed(others)}.{hint}"] if others else []


def read(data: bytes, vertices: VertexTable | None, choices: Choices) -> Draft:
    book = _open(data, choices, is_beside_edges=False)
    kinds = book.kinds(choices)
    edge_sheets = [name for name, kind in kinds.items() if kind == "edges"]
    vertex_sheets = [name for name, kind in kinds.items() if kind == "vertices"]
    unknown = [name for name, kind in kinds.items() if not kind]
    if not edge_sheets:
        edge_sheets = unknown or vertex_sheets[:1]
        vertex_sheets = [name for name in vertex_sheets if name not in edge_sheets]
    elif book.chosen:
        vertex_sheets += unknown
    rivals = {name: book.sheets[name].grid for name in edge_sheets[:_MOST_OFFERED]}
    beside = vertex_sheets if len(vertex_sheets) == 1 else []
    edge_sheet = _only(edge_sheets, "edges", beside, sheets_in_short(rivals, choices))
    own = _vertices(book, _only(vertex_sheets, "vertices", [edge_sheet]), choices) if vertex_sheets else None
    choices.followed.update(("sheet", name) for name in book.chosen)
    with book.using(edge_sheet) as grid:
        draft = read_grid(grid, own or vertices, choices)
    draft.kind = f"a workbook (sheet {quoted(edge_sheet)})"
    if own:
        vertex_table.join(draft, own, is_literal=not choices.guess)
    elif choices.guess:
        others = {name: book.sheets[name].grid for name in unknown if name != edge_sheet}
        _check_none_describes(others, draft, edge_sheet, choices)
    draft.notes += book.notes([edge_sheet, *vertex_sheets])
    return draft


def read_vertices(data: bytes, choices: Choices) -> VertexTable:
    """A name of `--sheet` may be meant for the instance's workbook, and stand in this one too.

    So it gives way to a sheet that is known to hold vertices.
    """
    book = _open(data, choices, is_beside_edges=True)
    known = [name for name, kind in book.kinds(choices).items() if kind == "vertices"]
    chosen = [name for name in book.sheets if name in book.chosen]
    name = _only(
        [name for name in chosen if name in known] or known or chosen or [*book.sheets], "vertices", []
    )
    choices.followed.add(("sheet", name))
    table = _vertices(book, name, choices)
    return replace(table, notes=[*table.notes, *book.notes([name])])


def _open(data: bytes, choices: Choices, is_beside_edges: bool) -> _Book:
    choices.followed.add("sheets")
    with parsing("xlsx"):
        package = Package(data, choices.limits)
        chosen = [name for name in choices.sheets if name in package.sheets]
        for name in () if is_beside_edges else choices.sheets:
            if name not in chosen and ("sheet", name) not in choices.followed:
                raise InputError(f"there is no sheet {quoted(name)}, only {listed(package.sheets)}")
        usual = [name for name, entry in package.sheets.items() if entry.is_visible or name in chosen]
        wanted = chosen if chosen and not is_beside_edges else usual
        sheets = {}
        for name in wanted:
            with _in_sheet(name):
                sheet = seen_sheet(package, name)
            if sheet.grid.rows:
                sheets[name] = sheet
    return _Book(sheets, [name for name in package.sheets if name not in wanted], chosen)


def _vertices(book: _Book, name: str, choices: Choices) -> VertexTable:
    with book.using(name) as grid:
        return read_vertex_grid(grid, f"the sheet {quoted(name)}", choices)


def _only(names: list[str], noun: str, beside: list[str], more: str = "") -> str:
    if len(names) == 1:
        return names[0]
    if not names:
        raise InputError("it has no visible sheet with a value in it")
    ways = " or ".join(f"({_flags([name, *beside])})" for name in names[:_MOST_OFFERED])
    raise InputError(f"{counted(len(names), 'sheet')} may hold the {noun}; choose {ways}{more}")


def _flags(names: list[str]) -> str:
    return " ".join(f"--sheet {printable(shlex.quote(name))}" for name in names)


def _check_none_describes(grids: dict[str, Grid], draft: Draft, edge_sheet: str, choices: Choices) -> None:
    for name, grid in grids.items():
        if has_numbers_for(draft.vertex_ids, grid, choices):
            raise InputError(
                f"the sheet {quoted(name)} has numbers for each vertex; say which they are with "
                f"--column FIELD=HEADING, or go without ({_flags([edge_sheet])})"
            )


def _in_sheet(name: str) -> AbstractContextManager[None]:
    return naming(f"sheet {quoted(name)}")
