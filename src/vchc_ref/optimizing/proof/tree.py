"""The tree of branch and bound, with the reason for each node. Only an exact value closes one.

This file keeps the books. `branch_and_cut.py` and `enumeration.py` decide what to do at a node.

A node's ranges here may be wider than the checker's, which narrows with the final cutoff. That does no
harm, since narrower ranges only raise a node's value.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import gt
from typing import NamedTuple

from vchc_ref.core.rational import Number, Rational, ceiling
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.proof.multipliers import Multipliers, Value, value_of

NO_MULTIPLIERS = Multipliers(1)
_PLUNGE = Rational(1, 5)
"""A plunge goes on while its node lies within this share of the gap above the weakest one."""
_MANY_COPIES = 100
"""With fewer, the grid of the multipliers is fine enough for the errors not to matter."""
_ERRORS_IN_A_WEIGHT = 1000
"""A reduced cost that is negative by less than one such part of the weight is a rounding error."""
_WORK_OF_A_NODE = 150
"""Apart from its LP and its value."""


class Range(NamedTuple):
    vertex: int
    low: int
    high: int


class Ranges(NamedTuple):
    """The least and the most copies of each vertex."""

    low: list[int]
    high: list[int]

    def restrict(self, changes: Sequence[Range]) -> None:
        low, high = self
        for v, least, most in changes:
            low[v], high[v] = max(low[v], least), min(high[v], most)


class Origin(NamedTuple):
    """The parent's value in the LP, and how far the branch moves its vertex from the parent's solution."""

    value: float
    move: float


@dataclass(eq=False, slots=True)
class Node:
    parent: "Node | None"
    branch: Range = Range(0, 0, 0)  # noqa: RUF009
    """The range that its parent's branch gave it."""
    inherited: int = 0
    """The most that an ancestor proves."""
    origin: Origin | None = None
    own: int = 0
    """What its multipliers prove."""
    multipliers: Multipliers = NO_MULTIPLIERS
    narrowed: Sequence[Range] = ()
    children: Sequence["Node"] = ()
    is_open: bool = True

    @property
    def bound(self) -> int:
        return max(self.inherited, self.own)


class _Waiting(NamedTuple):
    """The weakest node comes first: by its exact bound, then by the LP's, and then the newest."""

    bound: int
    estimate: float
    age: int
    node: Node


Settle = Callable[[Node, Ranges], Node | None]
"""Closes a node whose ranges are not empty, or splits it and returns the child to go on with."""


class Tree:
    """The proof that no cover of the instance, whose weights are whole, is cheaper than `bound`."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self._instance = incumbent.instance
        self._ages = count(0, -1)
        self._least = 0
        self._most: float = inf
        """The bound that the proof has been cut back to."""
        self._plant(Value(NO_MULTIPLIERS, 0, list(self._instance.weights)))

    def _plant(self, value: Value) -> None:
        self.root = Node(None, own=max(value.bound, 0), multipliers=value.multipliers)
        self.root_value = value
        self._root_ranges: tuple[Number, Ranges] | None = None
        self._waiting = [_Waiting(self.root.bound, 0.0, next(self._ages), self.root)]

    @property
    def bound(self) -> int:
        return int(min(max(self._least, self.root.bound), self.incumbent.cost, self._most))

    @property
    def weakest_estimate(self) -> float:
        """The LP's value above the weakest open node, or 0 if there is none."""
        return self._waiting[0].estimate if self._waiting else 0.0

    def offer(self, multipliers: Multipliers) -> Value:
        """Use these at the root if they prove more. The nodes that rest on the old root go with it."""
        value, old = self.value(multipliers, self._widest_ranges()), self.root_value
        is_better = value.least * old.multipliers.scale > old.least * value.multipliers.scale
        if is_better and (not self.root.children or value.bound > self.bound):
            self._plant(value)
        return value

    def value(self, multipliers: Multipliers, ranges: Ranges) -> Value:
        """A rounding error in r counts as often as a vertex may have copies. A larger scale removes it."""
        instance, scale = self._instance, multipliers.scale
        incident = self.incumbent.incident if multipliers.y else []
        value = value_of(multipliers, instance, incident, *ranges)
        if max(ranges.high) <= _MANY_COPIES:
            return value
        errors = [
            ceiling(-reduced, weight)
            for reduced, weight, high in zip(value.reduced, instance.weights, ranges.high, strict=True)
            if high > _MANY_COPIES and -scale * weight < _ERRORS_IN_A_WEIGHT * reduced < 0
        ]
        if not errors:
            return value
        other = value_of(multipliers._replace(scale=scale + max(errors)), instance, incident, *ranges)
        return other if other.least * scale > value.least * other.multipliers.scale else value

    def closes(self, value: Value) -> bool:
        return bool(value.bound >= self.incumbent.cost)

    def grow(self, settle: Settle, may_go_on: Callable[[], bool]) -> None:
        """Work on the weakest node, and plunge from it while that looks good, until none is open."""
        node = None
        while may_go_on():
            while self._waiting and not self._waiting[0].node.is_open:
                heappop(self._waiting)
            cost = self.incumbent.cost
            self._least = self._waiting[0].bound if self._waiting else int(cost)
            if self.bound >= cost:
                return
            checkpoint(_WORK_OF_A_NODE)
            if node is None or node.bound - self._least > _PLUNGE * (cost - self._least):
                node = self._waiting[0].node
            ranges = self._ranges(node)
            if any(map(gt, ranges.low, ranges.high)):
                self.close(node, NO_MULTIPLIERS)
                node = None
            else:
                node = settle(node, ranges)

    def _widest_ranges(self) -> Ranges:
        return Ranges([0] * len(self._instance.weights), list(self._instance.multiplicities))

    def root_ranges(self) -> Ranges:
        """Where every cheaper cover lies, by the root's reduced costs. They narrow as the cover improves."""
        cost = self.incumbent.cost
        if not self._root_ranges or self._root_ranges[0] != cost:
            ranges = self._widest_ranges()
            self.root.narrowed = self._reduced_cost_fixing(self.root_value, ranges)
            ranges.restrict(self.root.narrowed)
            self._root_ranges = cost, ranges
        return self._root_ranges[1]

    def _ranges(self, node: Node) -> Ranges:
        at_root = self.root_ranges()
        ranges, changes = Ranges(list(at_root.low), list(at_root.high)), []
        while node.parent:
            changes.append(node.branch)
            if (node := node.parent).parent:
                changes += node.narrowed
        ranges.restrict(changes)
        return ranges

    def _reduced_cost_fixing(self, value: Value, ranges: Ranges) -> list[Range]:
        """Each step from a vertex's cheaper end adds |r| to L, so a cheaper cover can take only so many."""
        room = (self.incumbent.cost - 1) * value.multipliers.scale - value.least
        return [
            Range(v, low, low + int(room // r)) if r > 0 else Range(v, high - int(room // -r), high)
            for v, (r, low, high) in enumerate(zip(value.reduced, *ranges, strict=True))
            if low < high and r and abs(r) * (high - low) > room
        ]

    def narrow(self, node: Node, value: Value, ranges: Ranges, spared: Collection[int] = ()) -> None:
        """Give the node these multipliers, and narrow its ranges. The root keeps those it was offered."""
        if node is not self.root:
            narrowed = [
                each for each in self._reduced_cost_fixing(value, ranges) if each.vertex not in spared
            ]
            node.own, node.multipliers, node.narrowed = value.bound, value.multipliers, narrowed
            ranges.restrict(narrowed)

    def close(self, node: Node, multipliers: Multipliers) -> None:
        """The multipliers must rule out a cheaper cover in the node's ranges, unless those are empty."""
        if node is self.root:  # Its ranges are narrowed already, so the multipliers go one level down.
            ranges = self.root_ranges()
            node, beyond = self.split(node, 0, ranges.high[0], ranges)
            self.close(beyond, NO_MULTIPLIERS)
        node.own, node.multipliers, node.is_open = int(self.incumbent.cost), multipliers, False

    def split(self, node: Node, v: int, t: int, ranges: Ranges, estimate: float = 0.0) -> list[Node]:
        """The children with x_v ≤ t and with x_v ≥ t + 1."""
        branches = Range(v, ranges.low[v], t), Range(v, t + 1, ranges.high[v])
        children = [Node(node, branch, node.bound) for branch in branches]
        for child in children:
            heappush(self._waiting, _Waiting(node.bound, estimate, next(self._ages), child))
        node.children, node.is_open = children, False
        return children

    def proof(self) -> tuple[int, list[Node]]:
        """The bound, and in preorder the nodes that it needs. It holds wherever the search was broken off."""
        least = min(node.bound for node in self._preorder(inf) if not node.children)
        bound = int(min(least, self.incumbent.cost, self._most))
        return bound, [*self._preorder(bound)]

    def halve(self) -> bool:
        """Lower the bound until its proof has at most half as many branches. False if it has none."""
        bound, nodes = self.proof()
        branches = sorted(node.bound for node in nodes if node.own < bound)
        if branches:
            self._most = branches[len(branches) // 2]
        return bool(branches)

    def _preorder(self, bound: float) -> Iterator[Node]:
        stack = [self.root]
        while stack:
            yield (node := stack.pop())
            if node.own < bound:
                stack += reversed(node.children)
