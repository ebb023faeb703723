"""Where the entries of a matrix begin: below its headings, and after the columns that name its rows."""

from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.tables.cells.ids import is_row_count, look_of
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.guesser.marks import SAMPLE_ROWS, mark_test
from vchc_ref.formats.tables.guesser.matrix import distances
from vchc_ref.formats.tables.guesser.vocabulary import INDEX, NAME_MEANINGS, meaning_of, suggests
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.tables.stating import matrix_headings
from vchc_ref.formats.values import VERTEX_FIELDS, has_numbers

EntryTest = Callable[[str], bool]


class Frame(NamedTuple):
    header: GridRow | None
    headings: list[str]
    body: list[GridRow]
    """With the rows of the margin."""
    name_column: int | None
    columns: list[int]
    """Those that hold entries, or belong to the margin."""
    has_levels: bool = False
    """Whether further rows group the columns."""


def frame_of(grid: Grid, choices: Choices, notes: list[str]) -> Frame:
    has_distances = choices.within is not None
    is_in_memory = grid.index_width is not None  # Then its first row is the header, and the only one.
    comments = set(grid.comments())
    rows = (
        grid.rows
        if is_in_memory
        else _without_titles([r for p, r in enumerate(grid.rows) if p not in comments])
    )
    sample = (cell for row in rows[1 : SAMPLE_ROWS + 1] or rows for cell in row.cells[1:])
    is_entry = distances.is_distance if has_distances else mark_test(sample)
    levels = 0 if is_in_memory else _upper_levels(rows, is_entry)
    first, *below = rows[levels:]
    if not (is_in_memory or levels or _is_header(first, below, is_entry, choices)):
        return _bare_frame([first, *below], grid, is_entry, choices, notes)
    if not below:
        raise InputError("it holds no matrix")
    headings = matrix_headings(first.cells, (row.cells for row in below))
    for row in (row for row in below if any(row.cells[len(headings) :])):
        raise _wrong_width(row, len(headings))
    name_column, columns = _columns(headings, below, grid.index_width or 0, is_entry, choices, notes)
    if levels and columns and _names_the_index(below, columns[0], has_distances):
        del below[0]
    return Frame(first, headings, below, name_column, columns, bool(levels))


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


def _upper_levels(rows: list[GridRow], is_entry: EntryTest) -> int:
    """How many rows only group the columns, above the row that names them, as in a pivot table.

    Such a row cannot be the names, since it repeats a word or has fewer words than the next.
    """
    count = 0
    while count + 2 < len(rows):
        upper, lower, following = rows[count : count + 3]
        words, names = [*filter(None, upper.cells[1:])], [*filter(None, lower.cells[1:])]
        is_grouping = not all(map(is_entry, words)) and (
            len(set(words)) < len(words) or len(words) < len(names)
        )
        has_names = 2 * sum(map(is_entry, names)) < len(names) or not any(following.cells[1:])
        if not is_grouping or not has_names or len(set(names)) < len(names) or _is_field(lower.cells[0]):
            break
        count += 1
    return count


def _is_header(first: GridRow, below: list[GridRow], is_entry: EntryTest, choices: Choices) -> bool:
    """Columns may be called 0 and 1, or N and Y. Then the corner has to show that these are names."""
    corner, *names = first.cells
    is_named = choices.find("id", [corner]) or choices.on_trial().find_ignored(
        [cell for cell in names if cell]
    )
    if is_named or meaning_of(corner) in NAME_MEANINGS or not all(map(is_entry, names or [corner])):
        return True
    if choices.within is not None:
        return distances.are_names(first, below)
    if first.cells in (["", "0"], ["", "0", "1"]):
        return True
    if not below or not _could_be_names(names):
        return False
    if not corner:
        return not any(is_entry(row.cells[0]) for row in below)
    return names == ["0", "1"] and _stands_out(corner, [row.cells[0] for row in below])


def _could_be_names(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _stands_out(word: str, names: list[str]) -> bool:
    """Whether it has no digit, above names that all have one."""
    return not any(map(str.isdigit, word)) and all(any(map(str.isdigit, name)) for name in names)


def _names_the_index(body: list[GridRow], count: int, has_distances: bool) -> bool:
    """Below several levels of headings, pandas gives the index's name a row of its own.

    Where a blank means no, such a row could also be an edge that nothing serves, so it has to stand out.
    """
    first, *others = body
    if not others or any(first.cells[count:]):
        return False
    stands_out = _stands_out("".join(first.cells), ["".join(row.cells[:count]) for row in others])
    has_zeros = any(cell in ("0", "0.0", "False", "FALSE") for row in others for cell in row.cells[count:])
    return has_distances or stands_out or has_zeros or meaning_of(first.filled()[-1]) in NAME_MEANINGS


def _bare_frame(
    rows: list[GridRow], grid: Grid, is_entry: EntryTest, choices: Choices, notes: list[str]
) -> Frame:
    """With no header, only rows of one length show that nothing has slipped. In a sheet nothing can."""
    if choices.within is not None:
        distances.check_unnamed_rows(rows)
    is_text = grid.delimiter is not None
    width = len(rows[0].cells) if is_text else max(len(row.cells) for row in rows)
    for row in rows if is_text else ():
        if any(row.cells[width:]) or len(row.cells) < width:
            raise _wrong_width(row, width)
    has_names = not all(is_entry(row.cells[0]) for row in rows)
    if _could_be_names(rows[0].cells[1:]) and (has_names or not rows[0].cells[0]):
        notes.append(f"Warning: took line {rows[0].line} as data; if it names the columns, add --no-guess.")
    return Frame(None, [""] * width, rows, 0 if has_names else None, [*range(has_names, width)])


def _wrong_width(row: GridRow, width: int) -> InputError:
    return InputError(f"line {row.line}: expected {counted(width, 'cell')}, but found {len(row.cells):,}")


def _is_field(name: str) -> bool:
    return meaning_of(name) in NUMBER_FIELDS or any(suggests(name, field) for field in VERTEX_FIELDS)


def _columns(
    headings: list[str],
    body: list[GridRow],
    index_width: int,
    is_entry: EntryTest,
    choices: Choices,
    notes: list[str],
) -> tuple[int | None, list[int]]:
    """The column of the names, and those after the last that may be one. An ignored column is not seen."""
    ignored = set(choices.on_trial().find_ignored(headings))
    kept = [index for index in range(len(headings)) if index not in ignored]
    if not kept:
        raise InputError("it holds no matrix")
    if ignored:
        headings = [headings[index] for index in kept]
        body = [GridRow(row.line, [*map(row.cell, kept)]) for row in body]
        index_width = sum(index < index_width for index in kept)
    chosen = [index for field in ("id", "edge", "vertex") for index in choices.find(field, headings)]
    numbers = [index for field in NUMBER_FIELDS for index in choices.find(field, headings)]
    if choices.within is None:
        count = _leading_count(headings, body, index_width, chosen, numbers, is_entry)
    else:
        count = distances.leading_count(
            headings, body, index_width, chosen, numbers, choices.find("distance", headings)
        )
    if chosen and chosen[0] >= count:
        raise InputError(f"the names in {quoted(headings[chosen[0]])} must stand before the marks")
    name_column = chosen[0] if chosen else _name_column(headings, body, count)
    if name_column is None and choices.within is None and _could_be_names([row.cell(0) for row in body]):
        notes.append(
            f"Warning: took {quoted(headings[0])} for marks; if it names the rows, say so with --column id."
        )
    for index in range(max(index_width, 1), count):
        if index not in chosen and all(is_entry(row.cell(index)) for row in body):
            notes.append(
                f"Warning: took {quoted(headings[index])} for names or groups of the rows, though its cells "
                "would do as entries; if they are, state the table with --no-guess."
            )
    return None if name_column is None else kept[name_column], kept[count:]


def _leading_count(
    headings: list[str],
    body: list[GridRow],
    index_width: int,
    chosen: list[int],
    numbers: list[int],
    is_mark: EntryTest,
) -> int:
    """How many columns stand before the marks: an index, the names, and perhaps groups or descriptions."""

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
        has_heading = meaning_of(headings[index]) in NAME_MEANINGS or _is_index(headings[index], own)
        is_counting = is_row_count(own) and not all(map(is_mark, own))
        is_unlike_marks = has_heading or is_counting or 2 * sum(map(is_mark, own)) < len(own)
        return is_needed and is_unlike_marks and len(set(own)) == len(own)

    if not index_width and meaning_of(headings[0]) in NUMBER_FIELDS:
        return 0
    has_corner = index_width or not headings[0] or meaning_of(headings[0]) in NAME_MEANINGS or bool(chosen)
    is_before_words = len(headings) > 1 and _is_index(headings[0], cells(0)) and holds_words(1)
    if not (has_corner or is_before_words) and all(is_mark(row.cells[0]) for row in body):
        return 0
    count = 1 + len(list(takewhile(holds_names, range(1, len(headings)))))
    return 1 if count == len(headings) else count  # Then the cells are no marks, as the reader will say.


def _is_index(heading: str, cells: list[str]) -> bool:
    """Whether the column only numbers the rows. A row in the margin may go without a number."""
    return plain(heading) in INDEX and all(cell.isdigit() for cell in cells if cell)


def _name_column(headings: list[str], body: list[GridRow], count: int) -> int | None:
    """The first that tells the rows apart and is more than an index, or else the last."""
    for index in range(count):
        cells = [look_of(row.cell(index)) for row in body]
        if not _is_index(headings[index], cells) and _could_be_names(cells):
            return index
    return count - 1 if count else None
