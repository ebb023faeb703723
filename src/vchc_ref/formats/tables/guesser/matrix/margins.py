"""The rows and columns of a matrix that may be neither edges nor vertices.

A sheet that was made for a solver has costs, demands, totals, a right-hand side and a decision beside its
marks. A right-hand side of ones is the dangerous one: as a vertex it would cover everything. But to drop a
real vertex or edge is as bad. So this file only proposes, and `layout.py` then asks of each line in the
margin whether anything but its name speaks for that.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vchc_ref.core.rational import is_short_count
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, Reading, plain
from vchc_ref.formats.headings import usual
from vchc_ref.formats.tables.guesser import vocabulary as words
from vchc_ref.formats.tables.guesser.marks import answer
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import is_sure_word, is_word, meaning_of, suggests
from vchc_ref.formats.values import has_numbers

RIGHT_HAND, TOTAL, REMARKS = "a right-hand side", "a total", "remarks"
_WORDS_SEARCHED = 5
"""The first words of a heading such as "Required number of sites"."""


class Line(NamedTuple):
    """A row or a column of the matrix."""

    name: str
    cells: Sequence[str]


@dataclass
class Side:
    """All rows or all columns, and which of them are in the margin, by position."""

    lines: list[Line]
    fields: dict[str, int] = field(default_factory=dict)
    left_out: dict[int, str] = field(default_factory=dict)
    """With what each one is."""
    stated: set[int] = field(default_factory=set)
    """Those that the user named."""
    suspected: dict[int, str] = field(default_factory=dict)
    """Those that stay, with what else each one may be."""

    def margin(self) -> dict[int, str]:
        return self.left_out | {i: f"the {own}" for own, i in self.fields.items()}

    def inner(self) -> list[int]:
        """Those that are edges or vertices, as far as is known."""
        margin = self.margin()
        return [i for i in range(len(self.lines)) if i not in margin]

    def names(self) -> list[str]:
        return [self.lines[i].name for i in self.inner()]

    def cells(self, position: int, across: "Side") -> list[str]:
        return [*map(self.lines[position].cells.__getitem__, across.inner())]


def ignoring(names: Iterable[str]) -> str:
    return f"({Reading('', ignore=tuple(names)).flags()})"


def is_in_digits(cells: Iterable[str]) -> bool:
    return any(cell[:1].isdigit() for cell in cells)


def find_fields(side: Side, fields: Sequence[str], choices: Choices) -> None:
    """A line that the user named holds that field's numbers, or else one that is named like the field."""
    names = [line.name for line in side.lines]
    for own in fields:
        for i in choices.find(own, names)[:1]:
            side.fields[own] = i
            side.stated.add(i)
    for own in fields:
        inner = side.inner()
        named = [i for i in inner if meaning_of(names[i]) == own]
        likely = [i for i in inner if own != "demand" and _may_hold(side.lines[i], own)]
        if own in side.fields or choices.leaves_out(own):
            if choices.within is not None:  # Among distances, "Price Hill" has numbers like any place.
                side.suspected |= dict.fromkeys(likely, f"a {own}")
                likely = [i for i in likely if is_sure_word(names[i], own)]
            side.left_out |= dict.fromkeys([*named, *likely], "numbers")
        elif named:
            side.fields[own] = named[0]
        elif likely:
            try:
                name = usual(own, {names[i]: side.lines[i].cells for i in likely}, "name")
            except DoubtError as error:
                raise DoubtError(
                    f"{error}; if it is an edge or a vertex, state the table with --no-guess"
                ) from None
            side.fields |= {own: names.index(name)} if name else {}


def _may_hold(line: Line, own: str) -> bool:
    """A job may be called "rent". Then its cells are marks, and not all of them are 1."""
    if not suggests(line.name, own):
        return False
    said = [answer(cell) for cell in line.cells if cell]
    is_all_ones = len(said) > 1 and all(said) and has_numbers(line.cells) and " " in line.name
    return None in said or is_all_ones or (is_sure_word(line.name, own) and has_numbers(line.cells))


def find_remarks(side: Side) -> None:
    """A column that says no in every row holds no remarks, whatever its name."""
    for i in side.inner():
        name, cells = side.lines[i]
        if not name and not any(cells):
            side.left_out[i] = "a gap"
            side.stated.add(i)
        elif is_word(name, words.REMARK) and not any(map(answer, cells)):
            says_no = all(cell not in words.NO_MARK and answer(cell) is False for cell in cells)
            (side.suspected if says_no else side.left_out)[i] = REMARKS


def find_decisions(edges: Side, vertices: Side) -> None:
    """The solver's own 0/1 variables stand beside the edges, and look just like one.

    A job may be called "Selection" too. But it would have a constraint, if the others have.
    """
    constraints = [vertices.lines[i].cells for i, what in vertices.left_out.items() if what == RIGHT_HAND]
    for i in edges.inner():
        name = edges.lines[i].name
        is_question = name.endswith("?") and is_word(name, words.DECISION_AS_QUESTION)
        if is_question or is_word(name, words.DECISION):
            lacks_constraint = any(not cells[i] for cells in constraints)
            is_likely = is_question or lacks_constraint or is_word(name, words.DECISION_VARIABLE)
            (edges.left_out if is_likely else edges.suspected)[i] = "a decision"


def find_constraint_sides(vertices: Side, edges: Side, choices: Choices) -> None:
    """Set aside the left-hand side, the sign and the right-hand side of "covered >= 1"."""
    inner, inner_edges = vertices.inner(), edges.inner()
    is_after_sign = False
    left_hand_sides = []
    for i in inner:
        name, cells = vertices.lines[i]
        first = next(filter(None, map(cells.__getitem__, inner_edges)), None)
        distinct = {cells[e] for e in inner_edges} - {""} if first in words.SIGNS else set()
        if distinct and distinct <= words.SIGNS:
            for sign in sorted(distinct - words.AT_LEAST):
                raise InputError(f'a constraint with {quoted(sign)} is not one of covering, which has ">="')
            vertices.left_out[i], is_after_sign = "a sign", True
        elif is_word(name, words.LEFT_HAND_SIDE):
            left_hand_sides.append(i)
        elif is_after_sign:
            vertices.left_out[i] = RIGHT_HAND
            vertices.stated.add(i)  # The sign says so as well as the user could.
        elif _is_named_right_hand_side(name) or (
            i == inner[-1] and _is_last_right_hand_side(vertices, edges, choices)
        ):
            vertices.left_out[i] = RIGHT_HAND
    for i in left_hand_sides:
        is_likely = RIGHT_HAND in vertices.left_out.values() or _has_counts(vertices.cells(i, edges))
        (vertices.left_out if is_likely else vertices.suspected)[i] = "a left-hand side"


def _is_named_right_hand_side(name: str) -> bool:
    parts = [name, *name.split()[:_WORDS_SEARCHED]]
    return any(is_word(part, words.RIGHT_HAND_SIDE) for part in parts) or name.startswith((">=", "≥"))


def _has_counts(cells: Sequence[str]) -> bool:
    return any(answer(cell) is None for cell in cells)


def _is_last_right_hand_side(vertices: Side, edges: Side, choices: Choices) -> bool:
    """With numbers and no zero, the last vertex may be one. All ones may also be a vertex called "Min"."""
    *before, last = vertices.inner()
    name, cells = vertices.lines[last].name, vertices.cells(last, edges)
    if min(last, len(cells)) < 2 or name.isdigit() or words.may_be_total(name):
        return False
    if not all(cell.replace(".", "", 1).isdigit() and answer(cell) is not False for cell in cells):
        return False
    inner_edges = edges.inner()
    others = {vertices.lines[i].cells[e] for i in before for e in inner_edges}
    is_alone_in_digits = any(map(answer, others)) and not is_in_digits(others)
    if _has_counts(cells):
        is_lone_b = name == "b" and all(len(line.name) > 1 for line in vertices.lines[:last])
        return is_alone_in_digits or is_lone_b or is_word(name, words.LIKELY_RIGHT_HAND_SIDE)
    if is_alone_in_digits and not choices.literal_ids:
        raise DoubtError(
            f"{quoted(name)} is all ones, where the other marks are no digits; if it is a right-hand side, "
            f"leave it out {ignoring([name])}, or else take it as a vertex that may serve every edge "
            "(--literal-ids)"
        )
    return False


def find_totals(side: Side, across: Side) -> None:
    """A total is told by its name, or by adding up. Marks alone may add up by chance, so they need both.

    A line that has only a number for its name is none.
    """
    inner = side.inner()
    across_names = {line.name for line in across.lines}
    for i in inner:
        name, is_last = side.lines[i].name, i == inner[-1]
        is_sure, is_likely = words.is_total(name), words.may_be_total(name)
        if not (is_last or is_likely) or name.isdigit():
            continue
        cells = [cell.removesuffix(".0") for cell in side.cells(i, across)]
        has_counts = any(cell.isdigit() and answer(cell) is None for cell in cells)
        may_be_vertex = plain(name) == words.PANDAS_TOTAL and name not in across_names  # Those come in twos.
        is_written_as_sum = is_last and min(len(inner) - 1, len(cells)) > 1 and all(map(str.isdigit, cells))
        has_gaps = has_counts or not any(cells)
        has_sign_of_total = has_counts or is_sure or (is_likely and is_written_as_sum and not may_be_vertex)
        if (is_likely and has_counts) or (has_sign_of_total and _adds_up(side, i, across, has_gaps)):
            may_be_chance = not (has_counts or is_sure or name in across_names)
            (side.suspected if may_be_chance else side.left_out)[i] = TOTAL
        elif is_sure:
            side.suspected[i] = TOTAL


def _adds_up(side: Side, total: int, across: Side, may_have_gaps: bool) -> bool:
    """A line of counts, or an empty one, may have gaps. Among marks, an empty cell is a 0."""
    others = [side.lines[i].cells for i in side.inner() if i != total]
    stated = side.lines[total].cells
    places = [j for j in across.inner() if stated[j] or not may_have_gaps]
    return bool(others) and all(
        _count_in(stated[j]) == sum(_count_in(cells[j]) for cells in others) for j in places
    )


def _count_in(cell: str) -> int:
    digits = cell.removesuffix(".0")
    return int(digits) if is_short_count(digits) else bool(answer(cell))
