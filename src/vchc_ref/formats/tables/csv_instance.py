"""A whole instance in one table, in rows that each have a kind, as `vchc convert --to csv` writes it."""

import csv
import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from vchc_ref.core.instance import Instance
from vchc_ref.core.support.display import typed
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.output import PIECES_PER_CHUNK
from vchc_ref.formats.tables.csv_cells import as_text, escaped
from vchc_ref.formats.tables.layouts.members import take_members
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS

_HEADER = ("kind", "id", *VERTEX_FIELDS, "demand", "vertices")
_FIELDS_BY_KIND = {"name": (), "description": (), "vertex": VERTEX_FIELDS, "edge": ("demand", "vertices")}


def applies(table: Table, choices: Choices) -> bool:
    return {"kind", "id", "vertices"} <= set(table.roles) and bool(table.having("capacity", "multiplicity"))


def read(table: Table, vertices: VertexTable | None, choices: Choices) -> Draft:
    """The table lists its own vertices. Its ids are taken literally, since a program wrote them."""
    notes: list[str] = []
    table = table.chosen(choices, (*VERTEX_FIELDS, "demand")).with_usual_words(VERTEX_FIELDS, notes)
    table.check_spelling(_HEADER)
    table.check_widths()
    columns = table.columns(_HEADER)
    if not {"kind", "id", "vertices"} <= columns.keys():
        raise InputError("--column cannot take a number from the kind, the id or the vertices")
    parts = _by_kind(table, columns)

    def ids(kind: str) -> dict[str, int]:
        return replace(parts[kind], literal_ids=True).take_ids(columns["id"], kind)

    numbers = parts["vertex"].take_numbers(table.columns(VERTEX_FIELDS), choices, notes)
    own_vertices = VertexTable("the vertex rows", ids("vertex"), numbers, [])
    draft = take_members(parts["edge"], [columns["vertices"]], own_vertices, choices.limits)
    if any(parts["edge"].cells(columns["id"])):
        draft.edge_ids = list(ids("edge"))
    draft.columns = numbers | parts["edge"].take_numbers(table.columns(["demand"]), choices, notes)
    for title in ("name", "description"):
        if len(parts[title].rows) > 1:
            raise InputError(f"line {parts[title].rows[1].line}: the {title} is given twice")
        setattr(draft, title, next(iter(ids(title)), None))
    draft.notes += notes
    return draft


def _by_kind(table: Table, columns: dict[str, int]) -> dict[str, Table]:
    parts = {kind: replace(table, rows=[]) for kind in _FIELDS_BY_KIND}
    for row, cell in zip(table.rows, table.take(columns["kind"]), strict=True):
        kind = cell.lower()
        if kind not in parts:
            raise InputError(
                f"line {row.line}: the kind must be one of {', '.join(parts)}, not {quoted(kind)}"
            )
        for role, index in columns.items():
            if row.cell(index) and role not in ("kind", "id", *_FIELDS_BY_KIND[kind]):
                raise InputError(f'line {row.line}: a row of the kind "{kind}" has no {role}')
        parts[kind].rows.append(row)
    return parts


def chunks(instance: Instance) -> Iterator[bytes]:
    """One table with the whole instance. Excel needs the byte-order mark for anything beyond ASCII."""
    titles = (instance.name or "", instance.description or "")
    if not all(map(str.isascii, chain(instance.vertex_ids, instance.edge_ids, titles))):
        yield "\ufeff".encode()
    rows = _rows(instance)
    while batch := list(islice(rows, PIECES_PER_CHUNK)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(batch)
        yield text.getvalue().encode()


def _rows(instance: Instance) -> Iterator[tuple[str, ...]]:
    """Numbers are decimals where they can be, since a spreadsheet takes 5/2 for a date."""
    yield _HEADER
    for kind, title in (("name", instance.name), ("description", instance.description)):
        if title is not None:
            yield kind, as_text(title), "", "", "", "", ""
    cells = [escaped(name) if ";" in name else as_text(name) for name in instance.vertex_ids]
    for cell, *numbers in zip(
        cells, instance.weights, instance.capacities, instance.multiplicities, strict=True
    ):
        yield "vertex", cell, *map(typed, numbers), "", ""
    for name, demand, edge in zip(instance.edge_ids, instance.demands, instance.members, strict=True):
        yield "edge", as_text(name), "", "", "", typed(demand), "; ".join([cells[v] for v in edge])
