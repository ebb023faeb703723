"""From a table's text or grid to a draft, with the account of its cells."""

from functools import partial
from itertools import chain

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.offers import Ambiguous
from vchc_ref.formats.source import check_decoded
from vchc_ref.formats.tables import vertex_table
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.grids.delimited import headed_grid, plain_grid
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.header import HEADER_HINT, has_header, role_of
from vchc_ref.formats.tables.layouts import matrix
from vchc_ref.formats.tables.layouts.alternatives import first_table, is_headed
from vchc_ref.formats.tables.layouts.choosing import layout_of
from vchc_ref.formats.tables.table import table_of
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS


def read_grid(grid: Grid, vertices: VertexTable | None, choices: Choices) -> Draft:
    """The instance in a grid. With a vertex table, a table of edges or pairs may name no other vertex."""
    try:
        return _accounted(grid, vertices, choices)
    except Ambiguous as refusal:
        raise refusal.with_offers(partial(_accounted, grid, vertices), choices) from None


def _accounted(grid: Grid, vertices: VertexTable | None, choices: Choices) -> Draft:
    """The one way from any layout to a draft, so that none can leave a cell unreported."""
    if choices.format == "matrix":
        account, origin = Account(grid), "the matrix"
        draft = matrix.read(account, choices)
    else:
        table = table_of(grid, choices)
        account, layout = table.account, layout_of(table, choices)
        draft, origin = layout.read(table, vertices, choices), layout.origin
    draft.notes += [*grid.notes, *account.report(origin)]
    return draft


def read_text(text: str, vertices: VertexTable | None, choices: Choices) -> Draft:
    """For the formats "csv" and "matrix"."""
    if choices.format == "matrix":
        draft = _read_matrix_text(text, choices)
    elif grid := headed_grid(text, choices):
        draft = read_grid(grid, vertices, choices)
    else:
        raise InputError(f"no row is a header {HEADER_HINT}")
    titles = (draft.name or "", draft.description or "")
    check_decoded(text, "".join(chain(draft.vertex_ids, draft.edge_ids or (), titles)))
    return draft


def _read_matrix_text(text: str, choices: Choices) -> Draft:
    """A matrix needs no header. But below wide titles, a known word in its corner shows where it begins."""
    try:
        return read_grid(plain_grid(text, or_spaces=True), None, choices)
    except InputError:
        grid = headed_grid(text, choices) if has_header(text, choices, is_table=True) else None
        if grid is None or role_of(grid.rows[grid.header or 0].cells[0]) in VERTEX_FIELDS:
            raise
        return read_grid(grid, None, choices)


def read_vertex_text(text: str, origin: str, choices: Choices) -> VertexTable:
    grid = headed_grid(text, choices)
    table = table_of(grid, choices) if grid else first_table(text)
    if table is None or not (grid or is_headed(table)):
        raise InputError(f"no row is a header {HEADER_HINT}")
    vertices = vertex_table.read(table, origin, choices)
    check_decoded(text, "".join(vertices.lines))
    return vertices
