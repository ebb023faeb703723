"""Where the marks of a matrix begin: below titles and headings, and after the columns that name its rows."""

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.headings import has_numbers, suggests
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.cells.distances import is_distance
from vchc_ref.formats.tables.cells.flags import mark_test
from vchc_ref.formats.tables.cells.names import is_row_count, look_of
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.header import NAME_ROLES, NUMBER_ROLES, role_of
from vchc_ref.formats.tables.layouts import distance_frame
from vchc_ref.formats.values import VERTEX_FIELDS

SAMPLE_ROWS = 200
"""So many rows tell what kind of cells a table has."""
_MOST_NAME_COLUMNS = 2
"""An index and the names, which do not count against the columns of marks."""
_INDEX_WORDS = ("", "index", "unnamed0", "no", "nr", "row")

MarkTest = Callable[[str], bool]


class Frame(NamedTuple):
    headings: list[str] | None
    """A cell for each column of the grid, if the matrix has a header."""
    body: list[GridRow]
    name_column: int | None
    columns: range
    """Those that hold marks, or the numbers in the margin."""


def is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    """Whether all rows, or most and long ones, hold only marks, and would name a vertex twice as edges."""
    sample = [[*filter(None, row)] for row in rows[:SAMPLE_ROWS]]
    is_mark = mark_test(cell for row in sample for cell in row)
    marked = [row for row in sample if all(map(is_mark, row))]
    repeating = [row for row in marked if len(set(row)) < len(row)]
    if repeating and len(marked) == len(sample):
        return True
    return 2 * sum(len(row) > 2 for row in repeating) > len(sample)


def has_mark_columns(headings: Sequence[str], rows: Sequence[GridRow]) -> bool:
    """Whether columns of marks make up much of a table that has other columns and rows round them.

    Some column must tell the rows apart, or else they are pairs with several flags.
    """
    sample = rows[:SAMPLE_ROWS]
    is_mark = mark_test(cell for row in sample for cell in row.cells[1:])
    columns = {
        index: [row.cell(index) for row in sample]
        for index, heading in enumerate(headings[:SAMPLE_ROWS])
        if role_of(heading) not in NUMBER_ROLES
    }
    marked = [
        index
        for index, cells in columns.items()
        if index and any(cells) and 2 * sum(map(is_mark, filter(None, cells))) > sum(map(bool, cells))
    ]
    if len(marked) < 2 or 2 * len(marked) < len(columns) - _MOST_NAME_COLUMNS:
        return False
    leading = [cells for index, cells in columns.items() if index < marked[0]]
    return any(len(set(cells)) == len(cells) for cells in leading[1:] or leading)


def frame_of(account: Account, choices: Choices) -> Frame:
    grid, has_distances = account.grid, choices.within is not None
    is_in_memory = grid.index_width is not None  # Then its first row is the header, and the only one.
    rows = grid.rows if is_in_memory else _without_titles(grid.without_comments())
    sample = (cell for row in rows[1 : SAMPLE_ROWS + 1] or rows for cell in row.cells[1:])
    is_mark = is_distance if has_distances else mark_test(sample)
    levels = 0 if is_in_memory else _upper_levels(rows, is_mark)
    first, *below = rows[levels:]
    if has_distances:
        has_header = is_in_memory or levels or distance_frame.is_header(first, below, choices)
    else:
        has_header = is_in_memory or levels or _is_header(first, below, is_mark)
    if not has_header:
        if has_distances:
            distance_frame.check_unnamed_rows([first, *below])
        return _bare_frame([first, *below], account, is_mark)
    if not below:
        raise InputError("it holds no matrix")
    headings = _headings(first, below)
    if has_distances:
        count = distance_frame.name_column_count(headings, below, grid.index_width or 0, choices)
    else:
        count = _name_column_count(headings, below, grid.index_width or 0, is_mark, choices)
    if levels and _names_the_index(below, count, has_distances):
        account.explain_row(below.pop(0), "headings")
    account.take_header([first], headings)
    return Frame(headings, below, _name_column(headings, below, count, choices), range(count, len(headings)))


def _headings(header: GridRow, body: list[GridRow]) -> list[str]:
    headings = list(header.cells)
    if all(len(row.cells) == len(headings) + 1 and row.cells[-1] for row in body):
        headings.insert(0, "")  # R leaves out the corner.
    while not headings[-1]:
        headings.pop()
    for row in body:
        if any(row.cells[len(headings) :]):
            raise _wrong_width(row, len(headings))
    return headings


def _is_header(first: GridRow, below: list[GridRow], is_mark: MarkTest) -> bool:
    """Columns may be called 0 and 1, or N and Y. Then the corner has to show that these are names."""
    corner, *names = first.cells
    if role_of(corner) in NAME_ROLES or not all(map(is_mark, names or [corner])):
        return True
    if first.cells in (["", "0"], ["", "0", "1"]):
        return True
    if not below or not all(names) or len(set(names)) < len(names):
        return False
    if not corner:
        return not any(is_mark(row.cells[0]) for row in below)
    return names == ["0", "1"] and _stands_out(corner, [row.cells[0] for row in below])


def _stands_out(word: str, names: list[str]) -> bool:
    """Whether it has no digit, above names that all have one."""
    return not any(map(str.isdigit, word)) and all(any(map(str.isdigit, name)) for name in names)


def _without_titles(rows: list[GridRow]) -> list[GridRow]:
    """Above the matrix may stand rows of one word, and its size."""
    width = max((len(row.cells) for row in rows), default=0)
    is_mark = mark_test(())
    for start, row in enumerate(rows):
        is_size = width > 2 and sorted(row.cells) == sorted([f"{len(rows) - start - 1}", f"{width}"])
        is_title = width > 1 and len(row.filled()) == 1 and not is_mark(row.cells[0])
        if not is_size and not is_title:
            return rows[start:]
    raise InputError("it holds no matrix")


def _upper_levels(rows: list[GridRow], is_mark: MarkTest) -> int:
    """How many rows only group the columns, above the row that names them, as in a pivot table.

    Such a row cannot be the names, since it repeats a word or has fewer words than the next.
    """
    count = 0
    while count + 2 < len(rows):
        upper, lower, following = rows[count : count + 3]
        words, names = [*filter(None, upper.cells[1:])], [*filter(None, lower.cells[1:])]
        is_grouping = not all(map(is_mark, words)) and (
            len(set(words)) < len(words) or len(words) < len(names)
        )
        has_names = 2 * sum(map(is_mark, names)) < len(names) or not any(following.cells[1:])
        if not is_grouping or not has_names or len(set(names)) < len(names) or _is_field(lower.cells[0]):
            break
        count += 1
    return count


def _names_the_index(body: list[GridRow], count: int, has_distances: bool) -> bool:
    """Below several levels of headings, pandas gives the index's name a row of its own.

    Where a blank means no, such a row could also be an edge that nothing serves, so it has to stand out.
    """
    first, *others = body
    if not others or any(first.cells[count:]):
        return False
    stands_out = _stands_out("".join(first.cells), ["".join(row.cells[:count]) for row in others])
    has_zeros = any(cell in ("0", "0.0", "False", "FALSE") for row in others for cell in row.cells[count:])
    return has_distances or stands_out or has_zeros or role_of(first.filled()[-1]) in NAME_ROLES


def _bare_frame(rows: list[GridRow], account: Account, is_mark: MarkTest) -> Frame:
    """With no header, only rows of one length show that nothing has slipped. In a sheet nothing can."""
    is_text = account.grid.delimiter is not None
    width = len(rows[0].cells) if is_text else max(len(row.cells) for row in rows)
    for row in rows if is_text else ():
        if any(row.cells[width:]) or len(row.cells) < width:
            raise _wrong_width(row, width)
    has_names = not all(is_mark(row.cells[0]) for row in rows)
    return Frame(None, rows, 0 if has_names else None, range(has_names, width))


def _wrong_width(row: GridRow, width: int) -> InputError:
    return InputError(f"line {row.line}: expected {counted(width, 'cell')}, but found {len(row.cells):,}")


def _is_field(name: str) -> bool:
    return role_of(name) in NUMBER_ROLES or any(suggests(name, field) for field in VERTEX_FIELDS)


def _name_column_count(
    headings: list[str], body: list[GridRow], index_width: int, is_mark: MarkTest, choices: Choices
) -> int:
    """How many columns stand before the marks: an index, the names, and perhaps groups or descriptions."""
    chosen = [index for field in ("id", "edge", "vertex") for index in choices.find(field, headings)]
    numbers = [index for field in NUMBER_ROLES for index in choices.find(field, headings)]

    def cells(index: int) -> list[str]:
        return [row.cell(index) for row in body[:SAMPLE_ROWS]]

    def holds_words(index: int) -> bool:
        filled = [*filter(None, cells(index))]
        words = [cell for cell in filled if not is_mark(cell) and not has_numbers([cell])]
        is_distinct = len(set(filled)) == len(filled)
        needed = (len(filled) + 1) // 2 if is_distinct else len(filled)
        return len(words) >= max(needed, 1) and any(map(str.isalnum, "".join(words)))

    def holds_names(index: int) -> bool:
        """Numbers are names only where the column before cannot be: it is an index, or has repeats."""
        if index < index_width:
            return True
        if index in numbers or (index not in chosen and _is_field(headings[index])):
            return False
        if index <= max(chosen, default=-1) or holds_words(index):
            return True
        if headings[index].isdigit():  # Then the columns are numbered, and this is one of them.
            return False
        own, before = cells(index), cells(index - 1)
        is_needed = _is_index(headings[index - 1], before) or len(set(before)) < len(before)
        has_heading = role_of(headings[index]) in NAME_ROLES or _is_index(headings[index], own)
        is_counting = is_row_count(own) and not all(map(is_mark, own))
        is_unlike_marks = has_heading or is_counting or 2 * sum(map(is_mark, own)) < len(own)
        return is_needed and is_unlike_marks and len(set(own)) == len(own)

    if not index_width and role_of(headings[0]) in NUMBER_ROLES:
        return 0
    has_corner = index_width or not headings[0] or role_of(headings[0]) in NAME_ROLES or bool(chosen)
    is_before_words = len(headings) > 1 and _is_index(headings[0], cells(0)) and holds_words(1)
    if not (has_corner or is_before_words) and all(is_mark(row.cells[0]) for row in body):
        return 0
    count = 1 + len(list(takewhile(holds_names, range(1, len(headings)))))
    return 1 if count == len(headings) else count  # Then the cells are no marks, as the reader will say.


def _is_index(heading: str, cells: list[str]) -> bool:
    """Whether the column only numbers the rows. A row in the margin may go without a number."""
    return plain(heading) in _INDEX_WORDS and all(cell.isdigit() for cell in cells if cell)


def _name_column(headings: list[str], body: list[GridRow], count: int, choices: Choices) -> int | None:
    """The one that the user chose, or else the first that tells the rows apart and is more than an index."""
    for field in ("id", "edge", "vertex"):
        for index in choices.find(field, headings):
            if index >= count:
                raise InputError(f"the names in {quoted(headings[index])} must stand before the marks")
            return index
    columns = {index: [look_of(row.cell(index)) for row in body] for index in range(count)}
    worded = [index for index, cells in columns.items() if not _is_index(headings[index], cells)]
    for index in worded:
        if all(columns[index]) and len(set(columns[index])) == len(body):
            return index
    return count - 1 if count else None
