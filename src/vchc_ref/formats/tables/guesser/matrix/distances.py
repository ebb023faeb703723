"""What is special about a matrix of distances: names and other numbers look just like its entries.

Among marks, a name such as 101 stands out. Among distances it does not, and a row or column of such names
that was taken for distances would be one more edge or vertex. So where the numbers leave it open, the
matrix is refused.
"""

import re
from collections.abc import Sequence
from itertools import chain, combinations, takewhile

from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.choices import Choices, Reading, column_flag
from vchc_ref.formats.tables.cells.ids import is_row_count
from vchc_ref.formats.tables.cells.numbers import short_number
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.guesser.matrix.margins import Side, ignoring
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import (
    ENDS_LIKE_ID,
    NAME_MEANINGS,
    NO_DISTANCE,
    NO_PLACE,
    RIGHT_HAND_SIDE,
    is_word,
    may_be_total,
    meaning_of,
)
from vchc_ref.formats.tables.statement import NUMBER_FIELDS
from vchc_ref.formats.values import INFINITE, listed

_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,/'’\s]*+(?:[eE][-+]?[0-9]++)?")
_NUMBERED = Reading("numbered columns, and rows without names", columns=(("id", ""),), guess=False)
_LARGEST_SPREAD = 10
"""A column whose numbers are more than so many times those of its neighbours holds something else."""
_MOST_STRANGERS = 6
"""Coordinates and the like take a few lines. More lines that the other side lacks are further places."""


def is_distance(cell: str) -> bool:
    """Whether the cell could stand among distances."""
    return cell in NO_DISTANCE or cell in INFINITE or bool(_NUMBER.fullmatch(cell))


def are_names(first: GridRow, below: list[GridRow]) -> bool:
    """Whether a first row of numbers names the columns."""
    corner, *names = first.cells
    if below and all(len(row.cells) == len(first.cells) + 1 for row in below):  # R leaves out the corner.
        return True
    if not all(names) or len(set(names)) < len(names):
        return False
    if not corner:
        has_empty_diagonal = all(not row.cell(i) for i, row in enumerate(below, 1))
        return not (below and has_empty_diagonal and len(below) == len(names))
    if is_distance(corner):
        if is_row_count(first.cells):
            if len(below) == len(first.cells) and all(
                row.cell(i) in NO_DISTANCE for i, row in enumerate(below)
            ):
                raise DoubtError(
                    f"line {first.line} numbers the columns, but no place has a distance to itself; write 0 "
                    f"where one may serve itself, and add {_NUMBERED.flags()}"
                )
            raise DoubtError(
                f"line {first.line}: the row may number the columns or hold distances, which need a header "
                "above them",
                [_NUMBERED],
            )
        return False
    if all(is_distance(row.cells[0]) for row in below) and below:
        return True
    if all(map(str.isdigit, names)) and not _look_alike([corner, *(row.cells[0] for row in below)]):
        raise DoubtError(
            f"line {first.line}: the row {quoted(corner)} may name the columns or hold distances; "
            f"if it names them, say so ({column_flag('id', corner)}), and otherwise put a header above it"
        )
    return False


def _look_alike(names: Sequence[str]) -> bool:
    """Whether they differ only in a number or a last letter, as "site 1" and "site 2" or "A" and "B" do."""
    return len({re.sub(r"[0-9]+|(?<![^\W_])[^\W\d_]$", "0", name) for name in names}) == 1


def leading_count(
    headings: list[str],
    body: list[GridRow],
    index_width: int,
    chosen: list[int],
    numbers: list[int],
    first: list[int],
) -> int:
    """How many columns stand before the distances. The first `index_width` surely do.

    The user has `chosen` columns for the names and for `numbers`, and may have named the `first` distances.
    """

    def holds_numbers(index: int) -> bool:
        return index in numbers or meaning_of(headings[index]) in NUMBER_FIELDS

    def holds_words(index: int) -> bool:
        filled = [cell for row in body if (cell := row.cell(index)) not in NO_DISTANCE]
        return 2 * sum(map(is_distance, filled)) < len(filled)

    def holds_names(index: int) -> bool:
        if index < index_width or index in chosen:
            return True
        if holds_numbers(index) or index in first:
            return False
        if index < max([*chosen, *first], default=0) or meaning_of(headings[index]) in NAME_MEANINGS:
            return True
        is_index = index == 0 and (not headings[0] or (len(headings) > 2 and holds_words(1)))
        return is_index or holds_words(index)

    count = len(list(takewhile(holds_names, range(len(headings)))))
    if count == len(headings):
        return max(index_width, 1)  # Then the cells are no distances, as the reader will say.
    leading = ([row.cell(index) for row in body] for index in range(count))
    has_names = any(headings[:index_width]) or not all(map(is_row_count, leading))
    is_settled = has_names or chosen or first or count >= len(headings) - 1 or holds_numbers(count)
    if is_settled or not _all_differ(body, count) or _look_alike(headings[count : count + 2]):
        return count
    heading, others = headings[count], headings[count + 1 :]
    stands_out = _has_other_numbers(body, count)
    if ENDS_LIKE_ID.search(heading) or (stands_out and len(others) > 1 and _look_alike(others)):
        return count + 1
    if stands_out or all(_is_whole(row.cell(count)) for row in body):
        raise DoubtError(
            f"the column {quoted(heading)} may hold the names of the rows ({column_flag('id', heading)}) "
            f"or the first distances ({column_flag('distance', heading)})"
        )
    return count


def _all_differ(body: list[GridRow], index: int) -> bool:
    """Whether the column has no gap and no repeat, as ids have none."""
    cells = {row.cell(index) for row in body}
    return len(cells) == len(body) and NO_DISTANCE.isdisjoint(cells)


def _is_whole(cell: str) -> bool:
    return cell.removesuffix(".0").isdigit()


def _has_other_numbers(body: list[GridRow], index: int) -> bool:
    """Whether the column is unlike those after it: it counts the rows, is alone whole, or is far larger."""
    own = [row.cell(index) for row in body]
    others = [cell for row in body for cell in row.cells[index + 1 :] if cell not in NO_DISTANCE]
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
        raise DoubtError(
            'the first column may name the rows or hold distances; add a header, with "id" above any names'
        )


def check_all_are_places(rows: Side, columns: Side, choices: Choices) -> None:
    """Among distances, only its name can tell that a line holds other numbers. Those stand at the ends."""
    odd: dict[str, None] = {}
    for side in () if choices.literal_ids else (rows, columns):
        inner = side.inner()
        for place, (i, name) in enumerate(zip(inner, side.names(), strict=True)):
            if not (may_be_total(name) or is_word(name, NO_PLACE) or is_word(name, RIGHT_HAND_SIDE)):
                continue
            if _MOST_STRANGERS <= place < len(inner) - _MOST_STRANGERS:
                side.suspected[i] = "no place"
            else:
                odd[name] = None
    if odd:
        raise DoubtError(
            f"{listed(odd)} may hold other numbers than distances; leave that out {ignoring(odd)}, or name "
            f"its field as in {column_flag('demand', next(iter(odd)))}; for a place of that name, add "
            "--literal-ids"
        )


def warnings_of_strangers(side: Side, across: Side, noun: str) -> list[str]:
    """A line whose name is unlike the others, or is no place of the other side, may hold other numbers."""
    names, places = side.names(), set(across.names())
    strangers = [name for name in names if name not in places and not name.isdigit()]
    if 0 < len(strangers) <= _MOST_STRANGERS and 2 * len(places.intersection(names)) > max(len(places), 2):
        why = "the other side has no such place"
    else:
        ends = [(names[0], names[1:]), (names[-1], names[:-1])] if len(names) > 2 else []
        strangers = [odd for odd, others in ends if _look_alike(others) and not _look_alike([odd, others[0]])]
        why = "its name is unlike the others"
    if not strangers:
        return []
    return [
        f"Warning: took {listed(strangers)} as {noun} with distances, but {why}; "
        f"if those are other numbers, leave them out {ignoring(strangers)}."
    ]


def check_is_whole(rows: Side, columns: Side) -> None:
    """A road atlas leaves out the distance from a place to itself, and often the mirrored half.

    Read as out of reach, those gaps would keep places from serving themselves and each other.
    """
    column_of = dict(zip(columns.names(), columns.inner(), strict=True))
    places = [rows.lines[i] for i in rows.inner() if rows.lines[i].name in column_of]
    if len(places) < 2:
        return
    patterns = (zip(places, places, strict=True), combinations(places, 2), combinations(places[::-1], 2))
    for pairs in patterns if len(places) > 2 else patterns[:1]:
        first = next(pairs)
        if all(row.cells[column_of[to.name]] in NO_DISTANCE for row, to in chain([first], pairs)):
            raise DoubtError(
                f"there is no distance from {quoted(first[0].name)} to {quoted(first[1].name)}; fill in the "
                'whole matrix, with 0 where a place may serve itself, and "inf" where there is no route'
            )
