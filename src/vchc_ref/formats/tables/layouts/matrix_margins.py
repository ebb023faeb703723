"""The rows and columns of a matrix that are neither edges nor vertices.

A sheet that was made for a solver has costs, demands, totals, a right-hand side and a decision beside its
marks. A right-hand side of ones is the dangerous one: as a vertex it would cover everything.

But to drop a real vertex or edge is as bad. So a line is set aside only if it cannot be one, by its cells,
by the signs beside it or by a word that is nobody's name. One that only may belong in the margin stays in
the matrix, with a warning.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vchc_ref.core.rational import is_short_count
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.headings import cure, has_numbers, is_sure_word, suggests, usual
from vchc_ref.formats.tables.cells.flags import answer
from vchc_ref.formats.tables.foreign_rows import LIKELY_TOTAL, LONGEST_LABEL, SURE_TOTAL
from vchc_ref.formats.tables.header import role_of

_RIGHT_HAND_SIDE = re.compile(
    r"rhs|righthandside|(?:min(?:imum)?|cover(?:age)?)?(?:required|requirements?|reqd?|needed)(?:cover(?:age)?)?|"
    r"atleast|must(?:be)?cover(?:ed)?|min(?:imum)?cover(?:age)?|bedarf|erforderlich|requis|requerido"
)
_LIKELY_RIGHT_HAND_SIDE = re.compile(r"min(?:imum)?|needs?|must|target|goal|limit|bound|constraints?|soll")
_LEFT_HAND_SIDE = re.compile(r"lhs|lefthandside|(?:is|times)?covered(?:by)?|coverage")
_DECISION = re.compile(r"decisions?(?:variables?)?|select(?:ed|ion)|chosen|solution|opened")
_REMARK = re.compile(r"notes?|comments?|remarks?|description")
_NO_PLACE = re.compile(
    r"min(?:imum)?|max(?:imum)?|avg|median|nearest|closest|(?:.+)?(?:distance|radius)|pop(?:ulation)?[0-9]*|"
    r"people|residents|inhabitants|households|customers|volume|quantity|qty|lat(?:itude)?|lon(?:g|gitude)?|lng"
)
"""Numbers that often stand beside distances, and look just like them."""
_RIGHT_HAND = "a right-hand side"
_AT_LEAST = frozenset((">=", "≥", "=>", ">", "≧"))
_SIGNS = _AT_LEAST | {"<=", "≤", "=<", "<", "=", "=="}


class Line(NamedTuple):
    """A row or a column of the matrix."""

    name: str
    cells: Sequence[str]


@dataclass
class Side:
    """All rows or all columns, and which of them are in the margin, by position."""

    lines: list[Line]
    fields: dict[str, int] = field(default_factory=dict)
    ignored: dict[int, str] = field(default_factory=dict)
    """With what each one is."""
    suspected: dict[int, str] = field(default_factory=dict)
    """Those that stay, with what else each one may be."""

    def warnings(self, noun: str) -> list[str]:
        return [
            f"Warning: took {quoted(self.lines[i].name)} as {noun}; if it is {self.suspected[i]}, remove it."
            for i in self.inner()
            if i in self.suspected
        ]

    def inner(self) -> list[int]:
        """Those that are edges or vertices, as far as is known."""
        taken = self.fields.values()
        return [i for i in range(len(self.lines)) if i not in self.ignored and i not in taken]

    def cells(self, position: int, across: "Side") -> list[str]:
        return [self.lines[position].cells[i] for i in across.inner()]


def find_fields(side: Side, fields: Sequence[str], choices: Choices) -> None:
    """A line that is named like a field holds that field's numbers."""
    names = [line.name for line in side.lines]
    for own in fields:
        named = [i for i, name in enumerate(names) if role_of(name) == own]
        chosen = choices.find(own, names)
        if chosen or choices.leaves_out(own):
            likely = [i for i in side.inner() if own != "demand" and _may_hold(side.lines[i], own)]
            if choices.within is not None:  # Among distances, "Price Hill" has numbers like any place.
                side.suspected |= dict.fromkeys(likely, f"a {own}")
                likely = [i for i in likely if is_sure_word(names[i], own)]
            side.ignored |= {i: "numbers" for i in (*named, *likely) if i not in chosen}
        elif named:
            chosen = named
        elif own != "demand":
            lines = {names[i]: side.lines[i].cells for i in side.inner() if _may_hold(side.lines[i], own)}
            name = usual(own, lines, "name")
            chosen = [] if name is None else [names.index(name)]
        if chosen:
            side.fields[own] = chosen[0]
            side.ignored.pop(chosen[0], None)


def _may_hold(line: Line, own: str) -> bool:
    """A job may be called "rent". Then its cells are marks, and not all of them are 1."""
    if not suggests(line.name, own):
        return False
    said = [answer(cell) for cell in line.cells if cell]
    is_all_ones = len(said) > 1 and all(said) and has_numbers(line.cells) and " " in line.name
    return None in said or is_all_ones or (is_sure_word(line.name, own) and has_numbers(line.cells))


def find_remarks(side: Side) -> None:
    for i in side.inner():
        name, cells = side.lines[i]
        if not name and not any(cells):
            side.ignored[i] = "a gap"
        elif _REMARK.fullmatch(plain(name)) and not any(map(answer, cells)):
            side.ignored[i] = "remarks"


def check_all_are_places(side: Side, choices: Choices) -> None:
    """Among distances, only its name can tell that a line holds other numbers."""
    for name in () if choices.literal_ids else (side.lines[i].name for i in side.inner()):
        word = plain(name)
        if (
            LIKELY_TOTAL.fullmatch(name[:LONGEST_LABEL])
            or _NO_PLACE.fullmatch(word)
            or _RIGHT_HAND_SIDE.fullmatch(word)
        ):
            raise InputError(
                f"{quoted(name)} may hold other numbers than distances; remove it, or name its field as in "
                f"{column_flag('demand', name)}, or take it as a place (--literal-ids)"
            )


def find_decisions(edges: Side, vertices: Side) -> None:
    """The solver's own 0/1 variables stand beside the edges, and look just like one.

    A job may be called "Selection" too. But it would have a constraint, if the others have.
    """
    constraints = [vertices.lines[i].cells for i, what in vertices.ignored.items() if what == _RIGHT_HAND]
    for i in edges.inner():
        name = edges.lines[i].name
        is_question = name.endswith("?") and plain(name) in ("open", "build", "use", "select", "choose")
        if is_question or _DECISION.fullmatch(plain(name)):
            lacks_constraint = any(not cells[i] for cells in constraints)
            is_sure = is_question or lacks_constraint or plain(name).startswith("decisionvariable")
            (edges.ignored if is_sure else edges.suspected)[i] = "a decision"


def find_constraint_sides(vertices: Side, edges: Side, choices: Choices) -> None:
    """Set aside the left-hand side, the sign and the right-hand side of "covered >= 1"."""
    inner, inner_edges = vertices.inner(), edges.inner()
    is_after_sign = False
    left_hand_sides = []
    for i in inner:
        name, cells = vertices.lines[i]
        distinct = {cells[e] for e in inner_edges} - {""}
        if distinct and distinct <= _SIGNS:
            if not distinct <= _AT_LEAST:
                sign = quoted(min(distinct - _AT_LEAST))
                raise InputError(f'a constraint with {sign} is not one of covering, which has ">="')
            vertices.ignored[i], is_after_sign = "a sign", True
        elif _LEFT_HAND_SIDE.fullmatch(plain(name)):
            left_hand_sides.append(i)
        elif is_after_sign or _is_named_right_hand_side(name):
            vertices.ignored[i] = _RIGHT_HAND
        elif i == inner[-1]:
            _check_last_vertex(vertices, edges, i, choices)
    for i in left_hand_sides:
        is_sure = _RIGHT_HAND in vertices.ignored.values() or _has_counts(vertices.cells(i, edges))
        (vertices.ignored if is_sure else vertices.suspected)[i] = "a left-hand side"


def cure_for_right_hand_side(vertices: Side, name: str) -> str:
    """What to do about a vertex that is one. It can be the demand only if no other line is."""
    return "remove it" if "demand" in vertices.fields else f"say so ({column_flag('demand', name)})"


def _is_named_right_hand_side(name: str) -> bool:
    words = [plain(name), *map(plain, name.split()[:5])]
    return any(map(_RIGHT_HAND_SIDE.fullmatch, words)) or name.startswith((">=", "≥"))


def _has_counts(cells: Sequence[str]) -> bool:
    return any(answer(cell) is None for cell in cells)


def _check_last_vertex(vertices: Side, edges: Side, position: int, choices: Choices) -> None:
    """With numbers and no zero, it may be a right-hand side. All ones may also be a vertex called "Min"."""
    name, cells = vertices.lines[position].name, vertices.cells(position, edges)
    if min(position, len(cells)) < 2 or name.isdigit() or LIKELY_TOTAL.fullmatch(name[:LONGEST_LABEL]):
        return
    if not all(cell.replace(".", "", 1).isdigit() and answer(cell) is not False for cell in cells):
        return
    others = {cell for i in vertices.inner() if i != position for cell in vertices.cells(i, edges)}
    is_alone_in_digits = any(map(answer, others)) and not _is_in_digits(others)
    if _has_counts(cells):
        is_lone_b = name == "b" and all(len(line.name) > 1 for line in vertices.lines[:position])
        if is_alone_in_digits or is_lone_b or _LIKELY_RIGHT_HAND_SIDE.fullmatch(plain(name)):
            vertices.ignored[position] = _RIGHT_HAND
    elif is_alone_in_digits and not choices.literal_ids:
        cure = cure_for_right_hand_side(vertices, name)
        raise InputError(
            f"{quoted(name)} is all ones, where the other marks are no digits; if it is a right-hand side, "
            f"{cure}, or else take it as a vertex that may serve every edge (--literal-ids)"
        )


def _is_in_digits(cells: Iterable[str]) -> bool:
    return any(cell[:1].isdigit() for cell in cells)


def odd_one_out(vertices: Side, edges: Side) -> str | None:
    """The name of the one vertex that is marked in words among digits, or in digits among words."""
    by_style: dict[bool, list[str]] = {True: [], False: []}
    inner_edges = edges.inner()
    for name, cells in (vertices.lines[i] for i in vertices.inner()):
        if any(map(answer, distinct := {cells[e] for e in inner_edges})):
            by_style[_is_in_digits(distinct)].append(name)
    few, many = sorted(by_style.values(), key=len)
    return few[0] if len(few) == 1 < len(many) else None


def check_right_hand_sides(vertices: Side, edges: Side, choices: Choices) -> None:
    """Ones say only that each edge has to be covered. A 2 may ask for two vertices, which no demand does."""
    if "demand" in vertices.fields or choices.leaves_out("demand"):
        return
    for name, cells in (vertices.lines[i] for i, what in vertices.ignored.items() if what == _RIGHT_HAND):
        advice = cure("demand", [name]) if name else f"name it, or go without ({column_flag('demand')})"
        for e in edges.inner():
            if not answer(cells[e]):
                raise InputError(
                    f"{quoted(name)} looks like a right-hand side, but for {quoted(edges.lines[e].name)} it "
                    f"is {quoted(cells[e])} and not 1; it can only be a demand, which one vertex may serve "
                    f"alone; {advice}"
                )


def find_totals(side: Side, across: Side) -> None:
    """A total is told by its name, or by adding up. Marks alone may add up by chance, so they need both.

    A line that has only a number for its name is none.
    """
    inner = side.inner()
    across_names = {line.name for line in across.lines}
    for i in inner:
        name, is_last = side.lines[i].name, i == inner[-1]
        is_sure, is_likely = (
            SURE_TOTAL.fullmatch(name[:LONGEST_LABEL]),
            LIKELY_TOTAL.fullmatch(name[:LONGEST_LABEL]),
        )
        if not (is_last or is_likely) or name.isdigit():
            continue
        cells = side.cells(i, across)
        has_counts = any(cell.isdigit() and answer(cell) is None for cell in map(_without_point, cells))
        may_be_vertex = plain(name) == "all" and name not in across_names  # pandas' margins come in twos.
        is_written_as_sum = (
            is_last
            and min(len(inner) - 1, len(cells)) > 1
            and all(_without_point(cell).isdigit() for cell in cells)
        )
        has_sign_of_total = has_counts or is_sure or (is_likely and is_written_as_sum and not may_be_vertex)
        if (is_likely and has_counts) or (has_sign_of_total and _adds_up(side, i, across)):
            may_be_chance = not (has_counts or is_sure or name in across_names)
            (side.suspected if may_be_chance else side.ignored)[i] = "a total"
        elif is_sure and is_last:
            raise InputError(f"{quoted(name)} looks like a total; remove it, or move it up if it is data")


def _adds_up(side: Side, total: int, across: Side) -> bool:
    others = [side.lines[i].cells for i in side.inner() if i != total]
    for j in across.inner():
        stated = side.lines[total].cells[j]
        if stated and _count_in(stated) != sum(_count_in(cells[j]) for cells in others):
            return False
    return bool(others)


def _count_in(cell: str) -> int:
    digits = _without_point(cell)
    return int(digits) if is_short_count(digits) else bool(answer(cell))


def _without_point(cell: str) -> str:
    return cell.removesuffix(".0")
