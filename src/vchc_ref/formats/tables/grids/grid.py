"""The cells of a table as a person sees them, whatever file they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vchc_ref.core.support.errors import quoted

SHOWN_DIGITS = 15
"""Excel keeps a double, and shows at most so many of its digits."""


class Numeric(str):
    """A cell that is stored as a number, so that its decimal mark is not in doubt."""


class Rounded(Numeric):
    """A number that is stored with more digits than a spreadsheet shows.

    As an amount it is what is `shown`. A whole number keeps all its digits as the text of the cell, since
    rounding could make one id of two.
    """

    stored: str
    shown: str


class Padded(Numeric):
    """A whole number that a format shows as an id, such as 02134. As an amount it is its `number`."""

    number: str


class Unnamed(str):
    """A cell that is stored as a date or an error, which is no id."""


class GridRow(NamedTuple):
    line: int
    """The number by which a person finds it: that of the line in a text, or of the row in a sheet."""
    cells: list[str]
    """Trimmed. Empty ones at the end may be missing."""

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def is_comment(self) -> bool:
        """An id such as #12 starts no comment, as long as more follows it."""
        first = self.cells[0]
        return first.startswith("# ") or (first.startswith(("#", "```")) and not any(self.cells[1:]))


@dataclass(frozen=True, kw_only=True)
class Grid:
    rows: list[GridRow]
    """Those with a filled cell."""
    kind: str
    """The format, for a person."""
    delimiter: str | None = None
    """What split the cells of a text."""
    header: int | None = None
    """The position of the header among the rows, if the source has already found it."""
    index_width: int | None = None
    """For a DataFrame or an array, how many of the first columns are its index. Such a grid has no titles."""
    merged_lines: Sequence[tuple[int, int]] = ()
    """The first and the last line of each cell that spans several."""
    letters: Sequence[str] = ()
    """What a spreadsheet calls each column."""
    notes: Sequence[str] = ()
    """Where the cells differ from what the file stores, or from what is on the screen."""
    views: dict[frozenset[int], Any] = field(default_factory=dict, init=False, compare=False)
    """For `cells/body.py`, which keeps here what it has worked out."""

    @property
    def is_sheet(self) -> bool:
        """Whether a spreadsheet program may have turned what was typed into a date or a number."""
        return self.delimiter is None and self.index_width is None

    def comments(self, start: int = 0) -> list[int]:
        """The positions of such rows, from this one on. Only a file has comments."""
        rows = enumerate(self.rows[start:] if self.index_width is None else (), start)
        return [
            position for position, row in rows if row.cells[0].startswith(("#", "`")) and row.is_comment()
        ]

    def numbers_rows(self, index: int) -> bool:
        """Whether the column is an index of whole numbers that has no name, and so was typed by nobody."""
        if index >= (self.index_width or 0) or self.rows[0].cells[index]:
            return False
        return all(row.cells[index].isdigit() for row in self.rows[1:])

    def name_of(self, index: int, headings: Sequence[str]) -> str:
        """A column's heading, or else its place."""
        return quoted(headings[index]) if any(headings[index : index + 1]) else self.column_name(index)

    def column_name(self, index: int) -> str:
        return f"column {self.letters[index] if index < len(self.letters) else index + 1}"
