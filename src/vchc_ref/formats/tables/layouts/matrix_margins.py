"""The rows and columns of a matrix that are neither edges nor vertices.

A sheet that was made for a solver has costs, demands, totals, a right-hand side and a decision beside its
marks. A right-hand side of ones is the dangerous one: as a vertex it would cover everything.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vchc_ref.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.headings import cure, has_numbers, is_sure_word, suggests, usual
from vchc_ref.formats.tables.cells.flags import answer
from vchc_ref.formats.tables.foreign_rows import LIKELY_TOTAL, SURE_TOTAL
from vchc_ref.formats.tables.header import role_of

_RIGHT_HAND_SIDE = re.compile(
    r"rhs|righthandside|(?:min(?:imum)?|cover(?:age)?)?(?:required|requirements?|reqd?|needed)(?:cover(?:age)?)?|"
    r"atleast|must(?:be)?cover(?:ed)?|min(?:imum)?cover(?:age)?|bedarf|erforderlich|requis|requerido"
)
_LIKELY_RIGHT_HAND_SIDE = re.compile(r"min(?:imum)?|needs?|must|target|goal|limit|bound|constraints?|soll")
_LEFT_HAND_SIDE = re.compile(r"lhs|lefthandside|(?:is|times)?covered(?:by)?|coverage")
_DECISION = re.compile(r"decisions?(?:variables?)?|select(?:ed|ion)|chosen|solution|opened")
_REMARK = re.compile(r"notes?|comments?|remarks?|description")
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


def find_decisions(edges: Side) -> None:
    """The solver's own 0/1 variables stand beside the edges, and look just like one."""
    for i in edges.inner():
        name = edges.lines[i].name
        is_question = name.endswith("?") and plain(name) in ("open", "build", "use", "select", "choose")
        if is_question or _DECISION.fullmatch(plain(name)):
            edges.ignored[i] = "a decision"


def find_constraint_sides(vertices: Side, edges: Side) -> None:
    """Set aside the left-hand side, the sign and the right-hand side of "covered >= 1"."""
    inner = vertices.inner()
    is_after_sign = False
    for i in inner:
        name, cells = vertices.lines[i].name, vertices.cells(i, edges)
        signs = set(cells) - {""}
        if signs and signs <= _SIGNS:
            if not signs <= _AT_LEAST:
                sign = quoted(min(signs - _AT_LEAST))
                raise InputError(f'a constraint with {sign} is not one of covering, which has ">="')
            vertices.ignored[i], is_after_sign = "a sign", True
        elif _LEFT_HAND_SIDE.fullmatch(plain(name)):
            vertices.ignored[i] = "a left-hand side"
        elif is_after_sign or _is_right_hand_side(vertices, edges, i, is_last=i == inner[-1]):
            vertices.ignored[i] = _RIGHT_HAND


def _is_right_hand_side(vertices: Side, edges: Side, position: int, is_last: bool) -> bool:
    """By a sure word. Or it is the last, has no zero, and stands out by its name or by being in digits."""
    name, cells = vertices.lines[position].name, vertices.cells(position, edges)
    words = [plain(name), *map(plain, name.split()[:5])]
    if any(map(_RIGHT_HAND_SIDE.fullmatch, words)) or name.startswith((">=", "≥")):
        return True
    if not is_last or min(position, len(cells)) < 2 or LIKELY_TOTAL.fullmatch(name[:100]):
        return False
    if not all(cell.replace(".", "", 1).isdigit() and answer(cell) is not False for cell in cells):
        return False
    is_lone_b = name == "b" and all(len(line.name) > 1 for line in vertices.lines[:position])
    if is_lone_b or _LIKELY_RIGHT_HAND_SIDE.fullmatch(plain(name)):
        return True
    others = [cell for i in vertices.inner() if i != position for cell in vertices.cells(i, edges)]
    return any(map(answer, others)) and not _is_in_digits(others)


def _is_in_digits(cells: Sequence[str]) -> bool:
    return any(cell[:1].isdigit() for cell in cells)


def odd_one_out(vertices: Side, edges: Side) -> str | None:
    """The name of the one vertex that is marked in words among digits, or in digits among words."""
    by_style: dict[bool, list[str]] = {True: [], False: []}
    for i in vertices.inner():
        if any(map(answer, cells := vertices.cells(i, edges))):
            by_style[_is_in_digits(cells)].append(vertices.lines[i].name)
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
    """A total is told by its name, or by adding up. Marks alone may add up by chance, so they need both."""
    inner = side.inner()
    across_names = {line.name for line in across.lines}
    for i in inner:
        name, is_last = side.lines[i].name, i == inner[-1]
        is_sure, is_likely = SURE_TOTAL.fullmatch(name[:100]), LIKELY_TOTAL.fullmatch(name[:100])
        if not (is_last or is_likely):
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
            side.ignored[i] = "a total"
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
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 19 else bool(answer(cell))


def _without_point(cell: str) -> str:
    return cell.removesuffix(".0")
