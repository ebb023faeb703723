"""Where the distances of a matrix begin.

Among marks, a name such as 101 stands out. Among distances it does not, and a row or column of such names
that was taken for distances would be one more edge or vertex. So where the numbers leave it open, the
matrix is refused.
"""

import re
from collections.abc import Sequence
from itertools import takewhile

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag
from vchc_ref.formats.tables.cells.distances import UNKNOWN, is_distance
from vchc_ref.formats.tables.cells.names import is_row_count
from vchc_ref.formats.tables.cells.numbers import short_number
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.header import NAME_ROLES, NUMBER_ROLES, role_of

_WORD_FOR_ID = re.compile(
    r"(?:(?<![^\W_])(?i:id|name|code|number|nr|no|geoid|fips|zip)|(?<=[a-z])(?:I[dD]|Name|Code))\W*$"
)
_LARGEST_SPREAD = 10
"""A column whose numbers are more than so many times those of its neighbours holds something else."""


def is_header(first: GridRow, below: list[GridRow], choices: Choices) -> bool:
    """Whether the first row names the columns."""
    corner, *names = first.cells
    if role_of(corner) in NAME_ROLES or not all(map(is_distance, names or [corner])):
        return True
    lacks_corner = below and all(len(row.cells) == len(first.cells) + 1 for row in below)  # As R writes it.
    if lacks_corner or choices.find("id", [corner]):
        return True
    if not all(names) or len(set(names)) < len(names):
        return False
    if not corner:
        has_empty_diagonal = all(not row.cell(i) for i, row in enumerate(below, 1))
        return not (below and has_empty_diagonal and len(below) == len(names))
    if is_distance(corner):
        if is_row_count(first.cells):
            raise InputError(
                f"line {first.line}: the row may number the columns or hold distances; "
                "give the matrix a header with names, and a name to each row"
            )
        return False
    if all(is_distance(row.cells[0]) for row in below) and below:
        return True
    if all(map(str.isdigit, names)) and not _look_alike([corner, *(row.cells[0] for row in below)]):
        raise InputError(
            f"line {first.line}: the row {quoted(corner)} may name the columns or hold distances; "
            f"if it names them, say so ({column_flag('id', corner)}), and otherwise put a header above it"
        )
    return False


def _look_alike(names: Sequence[str]) -> bool:
    """Whether they differ only in a number or a last letter, as "site 1" and "site 2" or "A" and "B" do."""
    return len({re.sub(r"[0-9]+|(?<![^\W_])[^\W\d_]$", "0", name) for name in names}) == 1


def warning_of_odd_name(names: list[str], noun: str) -> list[str]:
    """Beside "S1", "S2" and "S3", a line called "calls" likely holds other numbers than distances."""
    for odd, others in ((names[0], names[1:]), (names[-1], names[:-1])):
        if len(others) > 1 and _look_alike(others) and not _look_alike([odd, others[0]]):
            return [
                f"Warning: took {quoted(odd)} as {noun} with distances, but its name is unlike the others."
            ]
    return []


def name_column_count(headings: list[str], body: list[GridRow], index_width: int, choices: Choices) -> int:
    """How many columns stand before the distances. The first `index_width` surely do."""
    chosen = [index for field in ("id", "edge", "vertex") for index in choices.find(field, headings)]
    numbers = [index for field in NUMBER_ROLES for index in choices.find(field, headings)]
    first_distances = choices.find("distance", headings)

    def holds_numbers(index: int) -> bool:
        return index in numbers or role_of(headings[index]) in NUMBER_ROLES

    def holds_words(index: int) -> bool:
        filled = [cell for row in body if (cell := row.cell(index)) not in UNKNOWN]
        return 2 * sum(map(is_distance, filled)) < len(filled)

    def holds_names(index: int) -> bool:
        if index < index_width or index in chosen:
            return True
        if holds_numbers(index) or index in first_distances:
            return False
        if index < max([*chosen, *first_distances], default=0) or role_of(headings[index]) in NAME_ROLES:
            return True
        is_index = index == 0 and (not headings[0] or (len(headings) > 2 and holds_words(1)))
        return is_index or holds_words(index)

    count = len(list(takewhile(holds_names, range(len(headings)))))
    if count == len(headings):
        return max(index_width, 1)  # Then the cells are no distances, as the reader will say.
    has_named_index = any(headings[:index_width])
    has_names = has_named_index or any(
        not is_row_count([row.cell(index) for row in body]) for index in range(count)
    )
    is_settled = has_names or chosen or first_distances or count >= len(headings) - 1 or holds_numbers(count)
    if is_settled or not _all_differ(body, count) or _look_alike(headings[count : count + 2]):
        return count
    heading, others = headings[count], headings[count + 1 :]
    stands_out = _has_other_numbers(body, count)
    if _WORD_FOR_ID.search(heading) or (stands_out and len(others) > 1 and _look_alike(others)):
        return count + 1
    if stands_out or all(map(_is_whole, (row.cell(count) for row in body))):
        raise InputError(
            f"the column {quoted(heading)} may hold the names of the rows ({column_flag('id', heading)}) "
            f"or the first distances ({column_flag('distance', heading)})"
        )
    return count


def _all_differ(body: list[GridRow], index: int) -> bool:
    """Whether the column has no gap and no repeat, as ids have none."""
    cells = {row.cell(index) for row in body}
    return len(cells) == len(body) and UNKNOWN.isdisjoint(cells)


def _is_whole(cell: str) -> bool:
    return cell.removesuffix(".0").isdigit()


def _has_other_numbers(body: list[GridRow], index: int) -> bool:
    """Whether the column is unlike those after it: it counts the rows, is alone whole, or is far larger."""
    own = [row.cell(index) for row in body]
    others = [cell for row in body for cell in row.cells[index + 1 :] if cell not in UNKNOWN]
    if len(own) > 2 and is_row_count(own):
        return True
    if len(own) > 1 and all(map(_is_whole, own)) and 2 * sum(map(_is_whole, others)) < len(others):
        return True
    smallest = min(short_number(cell.replace(",", ".")) or 0 for cell in own)
    return all(_LARGEST_SPREAD * (short_number(cell.replace(",", ".")) or 0) < smallest for cell in others)


def check_unnamed_rows(rows: list[GridRow]) -> None:
    """For a matrix with no header, whose first column may hold numbers that are names."""
    has_numbers_only = all(is_distance(row.cells[0]) and len(row.cells) > 1 for row in rows)
    if len(rows) > 1 and has_numbers_only and _all_differ(rows, 0) and _has_other_numbers(rows, 0):
        raise InputError(
            'the first column may name the rows or hold distances; add a header, with "id" above any names'
        )
