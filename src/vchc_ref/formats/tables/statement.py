"""How to read a grid, as plain data. The options or the guesser make it, and the reader carries it out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from vchc_ref.formats.values import VERTEX_FIELDS

NUMBER_FIELDS = ("demand", *VERTEX_FIELDS)
INSTANCE_HEADER = ("kind", "id", *VERTEX_FIELDS, "demand", "vertices")
BY_REQUEST = "--ignore"
"""The reason for leaving out a line that the user named."""


class Layout(Enum):
    """What a row is. The comments give the roles that its columns may have."""

    EDGES = auto()  # id, demand, and "list" or "members"
    VERTICES = auto()  # id, the vertex's numbers, and "list" or "members", which name its edges
    PAIRS = auto()  # edge, vertex, covers, distance, and all numbers
    MATRIX = auto()  # id, "entries", and the numbers of what a row stands for
    INSTANCE = auto()  # kind, id, all numbers, and "list"
    VERTEX_TABLE = auto()  # id and the vertex's numbers


@dataclass(frozen=True, kw_only=True)
class Statement:
    """Rows and columns are given by their positions in the grid. A row that is not named here is data."""

    layout: Layout
    header: Sequence[int]
    """Its rows. A matrix may have none, and merged cells may make several."""
    headings: Sequence[str]
    columns: Mapping[str, Sequence[int]]
    """By role. Only "members" and "entries" have several, in the order in which they are read."""
    rows_left_out: Mapping[int, str] = field(default_factory=dict)
    """Each with its reason."""
    columns_left_out: Mapping[int, str] = field(default_factory=dict)
    """The same. Any other column without a role is left out too, for want of one."""
    runs_on: bool = False
    """Whether the cells past the last heading are further members."""

    rows_are: str = "edges"
    """What the rows of a matrix stand for: "edges", "vertices" or "neighbours"."""
    field_rows: Mapping[str, int] = field(default_factory=dict)
    """The rows of a matrix that hold a number for each column."""

    answers: Mapping[str, bool] = field(default_factory=dict)
    """What the cells mean that say yes or no."""
    blanks: frozenset[str] = frozenset()
    """The cells that stand for no member."""
    no_distance: frozenset[str] = frozenset()
    """Those that stand for an unknown distance."""
    member_aliases: Mapping[str, str] = field(default_factory=dict)
    """For each other spelling of a member's id, that id."""
    edge_aliases: Mapping[str, str] = field(default_factory=dict)
    """The same for the edges of pairs."""

    def column(self, role: str) -> int | None:
        return next(iter(self.columns.get(role, ())), None)

    def rows_without_data(self) -> frozenset[int]:
        return frozenset((*self.header, *self.rows_left_out, *self.field_rows.values()))
