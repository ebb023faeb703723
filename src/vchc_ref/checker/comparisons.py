"""How a check states what it asks. The verdict takes the first failing case, and `explain` the tightest."""

import operator
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, repeat
from typing import Any, TypeAlias

from vchc_ref.checker.model import Number

Sides: TypeAlias = tuple[Any, ...]
"""The left side, the right side, and then a position for each pair of braces in `where`."""

VERTEX, EDGE, ENTRY = "vertex {vertex}", "edge {edge}", "vertex {vertex} of edge {edge}"
_RELATIONS = {"=": operator.eq, "<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}


class Columns:
    """Cases in columns, which can be tested at once. With `only`, just those count at which it is true."""

    def __init__(
        self,
        left: Sequence[Number],
        right: Sequence[Number],
        *places: Sequence[int],
        only: Sequence[bool] | None = None,
    ) -> None:
        if len(left) != len(right):
            raise ValueError("the sides differ in length")
        self.left, self.right, self.places, self.only = left, right, places, only

    def applies(self) -> Iterable[bool]:
        return repeat(True) if self.only is None else self.only

    def __iter__(self) -> Iterator[Sides]:
        return compress(zip(self.left, self.right, *self.places, strict=True), self.applies())


class Comparison:
    """A statement such as "load <= k*m*c", where it applies, and its cases, which can be read once.

    The relation that is tested is the one in the statement, so the words cannot drift from the test.
    """

    def __init__(self, statement: str, where: str, cases: Iterable[Sides]) -> None:
        self.left, self.relation, self.right = re.split(" (=|<=?|>=?) ", statement)
        self.where, self.sides, self._holds = where, cases, _RELATIONS[self.relation]

    def is_met(self, case: Sides) -> bool:
        return bool(self._holds(case[0], case[1]))

    def first_failure(self) -> Sides | None:
        holds, cases = self._holds, self.sides
        if isinstance(cases, Columns):
            if self.relation == "=" and cases.left == cases.right:
                return None  # Equal lists are quick to tell, as they mostly hold the same objects.
            if all(compress(map(holds, cases.left, cases.right), cases.applies())):
                return None
        return next((case for case in cases if not holds(case[0], case[1])), None)

    def slack(self, case: Sides) -> Number | None:
        """The room to spare, negative by as much as the relation is missed. None if a side is absent."""
        if case[0] is None or case[1] is None:
            return None
        room = case[1] - case[0]
        return -abs(room) if self.relation == "=" else room if "<" in self.relation else -room

    def tightest(self) -> Sides | None:
        """A failing case if there is one, with the least slack; of several, one that is not 0 against 0."""
        return min(
            self.sides, key=lambda case: (self.is_met(case), self.slack(case) or 0, not case[0]), default=None
        )

    def places(self, case: Sides) -> dict[str, int]:
        """The positions of a case, by their names in `where`."""
        return dict(zip(re.findall(r"\{(\w+)\}", self.where), case[2:], strict=True))


Comparisons: TypeAlias = Iterator[Comparison]


def once(statement: str, left: Number | None, right: Number | None) -> Comparison:
    """A statement about the certificate as a whole."""
    return Comparison(statement, "", [(left, right)])


def each(left: Sequence[Number], right: Sequence[Number] | int) -> Columns:
    """A case for each position. The right side may be a constant."""
    return Columns(left, [right] * len(left) if isinstance(right, int) else right, range(len(left)))
