"""How a check states what it asks.

A check is a generator of comparisons, and holds if each of them is met at every position. For example,

    Comparison("the load <= k*m*c", VERTEX, ((load[v], room[v], v) for v in vertices))

has a statement, the words for a position, and for each position the triple (left side, right side,
position). A check decides nothing itself: only `first_failure` tests the sides for the verdict. So
`vchc explain` and `vchc fuzz` can read the very same comparisons, to show how narrowly they are met.
"""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple, TypeAlias

from vchc_ref.checker.model import Number

VERTEX = "vertex {vertex}"
EDGE = "edge {edge}"
ENTRY = "vertex {vertex} of edge {edge}"


def _equal(left: object, right: object) -> bool:
    """`left == right`. Long fractions are slow to compare, and equal ones are mostly the same object."""
    return left is right or left == right


_RELATIONS = {"=": _equal, "<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}
_RELATION = re.compile(" (=|<=|<|>=|>) ")
_NAME_IN_BRACES = re.compile(r"\{(\w+)\}")

Position: TypeAlias = int | tuple[int, ...]
"""One index for each pair of braces in a comparison's `where`, in that order. A lone index stands bare."""


class Sides(NamedTuple):
    """Both sides of a comparison at one position. Only a side of "=" may be absent, and is then None."""

    left: Number | None
    right: Number | None
    position: Position


PlainSides: TypeAlias = tuple[Any, Any, Position]
"""The fields of `Sides` in a plain tuple, which is much cheaper to make. A check yields millions of them."""


class Comparison:
    """A statement such as "the load <= k*m*c", where it applies, and its sides, which can be read once.

    The relation that is tested is the one in the statement, so the words cannot drift from the test.
    `left` and `right` are the statement's words for the two sides.
    """

    def __init__(self, statement: str, where: str, sides: Iterable[PlainSides]) -> None:
        self.left, self.relation, self.right = _RELATION.split(statement)
        self.where = where
        self.sides = sides
        self._holds: Callable[[Any, Any], bool] = _RELATIONS[self.relation]

    def first_failure(self) -> Sides | None:
        """The first sides that miss the relation, or None if there are none. Every verdict rests on this."""
        holds = self._holds
        for left, right, position in self.sides:
            if not holds(left, right):
                return Sides(left, right, position)
        return None

    # No verdict rests on the rest of this class, which serves messages and explanations.

    def places(self, sides: Sides) -> dict[str, int]:
        """The indices of the position, by their names in `where`."""
        names = _NAME_IN_BRACES.findall(self.where)
        indices = sides.position if isinstance(sides.position, tuple) else [sides.position]
        return dict(zip(names, indices, strict=True))

    def is_met(self, sides: Sides) -> bool:
        return self._holds(sides.left, sides.right)

    def slack(self, sides: Sides) -> Number | None:
        """The room to spare, negative by as much as the relation is missed. None if a side is absent."""
        return self._slack(sides.left, sides.right)

    def tightest(self) -> Sides | None:
        """The sides with the least slack, failing ones first. Of several, ones that are not 0 against 0."""
        found = min(self.sides, key=self._looseness, default=None)
        return None if found is None else Sides(*found)

    def _looseness(self, sides: PlainSides) -> tuple[bool, Number, bool]:
        left, right, _ = sides
        return self._holds(left, right), self._slack(left, right) or 0, not left

    def _slack(self, left: Number | None, right: Number | None) -> Number | None:
        if left is None or right is None:
            return None
        if self.relation == "=":
            return -abs(left - right)
        if self.relation in ("<", "<="):
            return right - left
        return left - right


Comparisons: TypeAlias = Iterator[Comparison]


def once(statement: str, left: Number | None, right: Number | None) -> Comparison:
    """A statement about the certificate as a whole."""
    return Comparison(statement, "", [(left, right, ())])


def each(left: Sequence[Number], right: Sequence[Number] | int) -> Iterator[PlainSides]:
    """The sides from two lists by vertex, or by edge. The right side may be a constant."""
    rights = repeat(right, len(left)) if isinstance(right, int) else right
    return zip(left, rights, range(len(left)), strict=True)
