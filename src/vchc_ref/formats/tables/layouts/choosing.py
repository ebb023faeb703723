"""What a row of a table stands for, by the options and the headings."""

from collections.abc import Callable
from typing import NamedTuple

from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.tables import csv_instance
from vchc_ref.formats.tables.layouts import edge_rows, pairs, vertex_rows
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.tables.vertex_table import VertexTable


class Layout(NamedTuple):
    origin: str
    """What the notes call a table of this layout."""
    applies: Callable[[Table, Choices], bool]
    read: Callable[[Table, VertexTable | None, Choices], Draft]


_LAYOUTS = (
    Layout("the table", csv_instance.applies, csv_instance.read),
    Layout("the table", pairs.applies, pairs.read),
    Layout("the table", vertex_rows.applies, vertex_rows.read),
)
_EDGE_ROWS = Layout("the edge table", lambda table, choices: True, edge_rows.read)


def layout_of(table: Table, choices: Choices) -> Layout:
    """The first that applies. Else a row is an edge, and that layout refuses a table that may be more."""
    return next((layout for layout in _LAYOUTS if layout.applies(table, choices)), _EDGE_ROWS)
