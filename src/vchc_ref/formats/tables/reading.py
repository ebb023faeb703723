"""From a table's text or grid to a draft, with the account of its cells."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from vchc_ref.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.offers import Ambiguous
from vchc_ref.formats.source import check_decoded
from vchc_ref.formats.tables import vertex_table
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.grids.delimited import headed_grid, plain_grid
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.header import HEADER_HINT, has_header
from vchc_ref.formats.tables.layouts import matrix
from vchc_ref.formats.tables.layouts.alternatives import first_table, is_headed
from vchc_ref.formats.tables.layouts.choosing import layout_of
from vchc_ref.formats.tables.table import table_of
from vchc_ref.formats.tables.vertex_table import VertexTable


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
    refusal = InputError(f"no row is a header {HEADER_HINT}")
    for grid in _grids(text, choices):
        try:
            draft = read_grid(grid, vertices, choices)
        except InputError as error:
            refusal = error
            continue
        titles = (draft.name or "", draft.description or "")
        check_decoded(text, "".join(chain(draft.vertex_ids, draft.edge_ids or (), titles)))
        return draft
    raise refusal


def _grids(text: str, choices: Choices) -> Iterator[Grid]:
    """A matrix needs no header. But where its titles mislead about the delimiter, a header tells it."""
    if choices.format == "matrix":
        has_words = has_header(text, choices, is_table=True)
        try:
            yield plain_grid(text, or_spaces=True)
        except InputError:
            if not has_words:
                raise
        if not has_words:
            return
    if grid := headed_grid(text, choices):
        yield grid


def read_vertex_text(text: str, origin: str, choices: Choices) -> VertexTable:
    grid = headed_grid(text, choices)
    table = table_of(grid, choices) if grid else first_table(text)
    if table is None or not (grid or is_headed(table)):
        raise InputError(f"no row is a header {HEADER_HINT}")
    vertices = vertex_table.read(table, origin, choices)
    check_decoded(text, "".join(vertices.lines))
    return vertices
