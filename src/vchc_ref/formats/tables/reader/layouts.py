"""From a grid and a statement to a draft or a vertex table."""

from dataclasses import replace

from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.reader import matrix, pairs, report, rows
from vchc_ref.formats.tables.reader.table import Table
from vchc_ref.formats.tables.statement import Layout, Statement
from vchc_ref.formats.tables.vertex_table import VertexTable

_READERS = {
    Layout.EDGES: (rows.read_edges, "the edge table"),
    Layout.VERTICES: (rows.read_vertices, "the table"),
    Layout.INSTANCE: (rows.read_instance, "the table"),
    Layout.PAIRS: (pairs.read_pairs, "the table"),
    Layout.MATRIX: (matrix.read_matrix, "the matrix"),
}
"""Each with what the notes call a table of its layout."""


def read(grid: Grid, statement: Statement, vertices: VertexTable | None, choices: Choices) -> Draft:
    """With a vertex table, a table of edges or pairs may name no other vertex."""
    table, (read_layout, origin) = Table(grid, statement, choices), _READERS[statement.layout]
    draft = read_layout(table, vertices)
    draft.notes += [*table.notes, *grid.notes, *report.left_out(table, origin)]
    return draft


def read_vertex_table(grid: Grid, statement: Statement, origin: str, choices: Choices) -> VertexTable:
    table = Table(grid, statement, choices)
    vertices = rows.read_vertex_table(table, origin)
    return replace(vertices, notes=[*table.notes, *grid.notes, *report.left_out(table, origin)])
