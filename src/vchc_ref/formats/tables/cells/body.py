"""The rows of a grid that hold data, seen by their columns.

The guesser and the reader look at the same columns, so each is cut out and split only once. The lists that
come from here are shared, and are not to be changed.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.tables.cells.ids import Names
from vchc_ref.formats.tables.cells.lists import printed_lists, typed_lists
from vchc_ref.formats.tables.grids.grid import Grid, GridRow


class Members(NamedTuple):
    rows: Names
    distinct: Collection[str]
    """In the order in which they first stand."""
    is_printed: bool = False
    """Whether a program printed them as lists."""


class Body:
    def __init__(self, rows: list[GridRow]) -> None:
        self.rows = rows
        self._cells: dict[int, list[str]] = {}
        self._members: dict[object, Members] = {}

    @cached_property
    def lines(self) -> list[int]:
        return [row.line for row in self.rows]

    @cached_property
    def _lengths(self) -> set[int]:
        return {len(row.cells) for row in self.rows}

    @property
    def width(self) -> int:
        return max(self._lengths, default=0)

    def cells(self, index: int) -> list[str]:
        """A cell for each row."""
        if index not in self._cells:
            self._cells[index] = [cells[index] if index < len(cells) else "" for _, cells in self.rows]
        return self._cells[index]

    def filled(self, index: int) -> list[str]:
        """A column's cells that are not empty."""
        return self._filled[index] if index < len(self._filled) else []

    @cached_property
    def _filled(self) -> list[list[str]]:
        """Short rows beside one very long row cost no more than their cells."""
        common = min(self._lengths, default=0)
        columns = [[*filter(None, self.cells(index))] for index in range(common)]
        columns += [[] for _ in range(common, self.width)]
        for row in self.rows if common < self.width else ():
            for index in range(common, len(row.cells)):
                if row.cells[index]:
                    columns[index].append(row.cells[index])
        return columns

    def entries(self, columns: Sequence[int], limits: Limits) -> list[list[str]]:
        """For each row of a matrix, its cells in these columns, which rise."""
        start, stop = columns[0], columns[-1] + 1
        if sum(max(0, stop - len(row.cells)) for row in self.rows) > limits.max_count:
            raise InputError(
                f"its short rows leave out more than {limits.max_count:,} cells; raise --max-count"
            )
        spans = (cells[start:stop] + [""] * (stop - max(len(cells), start)) for _, cells in self.rows)
        if len(columns) == stop - start:
            return [*spans]
        return [[span[column - start] for column in columns] for span in spans]

    def members(
        self,
        columns: Sequence[int],
        rest: int | None,
        is_list: bool,
        known: Collection[str] | None,
        limits: Limits,
    ) -> Members:
        """The names in these columns, and in all from `rest` on. A list that does not run on is split.

        `known` are the ids of a vertex table, which are never split.
        """
        key = tuple(columns), rest, is_list, None if known is None else tuple(known)
        if key not in self._members:
            by_row: Iterable[Sequence[str]] = zip(*map(self.cells, columns), strict=True)
            if rest is not None:
                by_row = ((*own, *row.cells[rest:]) for own, row in zip(by_row, self.rows, strict=True))
            rows, printed = [[*filter(None, own)] for own in by_row], None
            if is_list and all(len(row) < 2 for row in rows):
                cells = [row[0] if row else "" for row in rows]
                printed = printed_lists(cells, known, limits)
                rows = printed or typed_lists(cells, known)
            self._members[key] = Members(rows, dict.fromkeys(chain.from_iterable(rows)), bool(printed))
        return self._members[key]


def body_of(grid: Grid, skipped: frozenset[int]) -> Body:
    """All rows but those at these positions."""
    if skipped not in grid.views:
        grid.views[skipped] = Body([row for position, row in enumerate(grid.rows) if position not in skipped])
    body: Body = grid.views[skipped]
    return body
