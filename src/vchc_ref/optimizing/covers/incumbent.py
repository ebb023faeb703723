"""The cheapest cover so far. Whatever proposes a cheaper one, only an exact assignment makes it count."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import Instance, Table, crowded, edges_at, loads
from vchc_ref.core.rational import Number, dot
from vchc_ref.core.support.budgets import spend

_WORK_OF_AN_EDGE = 1


def routing_for(instance: Instance, copies: Sequence[int], start: Table | None) -> Routing:
    return Routing(instance, [x * c for x, c in zip(copies, instance.capacities, strict=True)], start)


class Flow(NamedTuple):
    """An assignment that fits the copies, and its loads."""

    copies: list[int]
    assignment: list[Sequence[Number]]
    loads: list[Number]


class Incumbent:
    """`copies` is a cover within k·m at every moment, also after Ctrl-C. It is replaced, never changed."""

    def __init__(self, instance: Instance, k: int, copies: Sequence[int], start: Table | None = None) -> None:
        """The copies must be a cover."""
        self.instance = instance
        self.k = k
        self.copies = list(copies)
        self.cost = dot(copies, instance.weights)
        self.start = start
        """An assignment that fits the copies more or less. A flow that starts from it has little to do."""
        self._flow: Flow | None = None

    @cached_property
    def crowded(self) -> list[int]:
        return crowded(self.instance)

    @cached_property
    def incident(self) -> list[list[int]]:
        return edges_at(self.instance)

    @cached_property
    def random(self) -> Random:
        """For all searches from this cover, so that none repeats an earlier one."""
        return Random(0)

    def flow(self) -> Flow:
        if not self._flow or self._flow.copies is not self.copies:
            assignment = self._assignment_for(self.copies)
            if assignment is None:
                raise AssertionError("the copies are no cover")
            self.start = assignment
            self._flow = Flow(self.copies, assignment, loads(self.instance, assignment))
        return self._flow

    def offer(self, copies: Sequence[int]) -> None:
        """Take the copies if they are cheaper, and a cover."""
        if dot(copies, self.instance.weights) < self.cost:
            assignment = self._assignment_for(copies)
            if assignment is not None:
                self.accept(copies, lambda: assignment)

    def accept(
        self, copies: Sequence[int], start: Callable[[], Table] | None, *, or_equal: bool = False
    ) -> None:
        """Take copies that are known to be a cover, if they are cheaper."""
        cost = dot(copies, self.instance.weights)
        if cost < self.cost or (or_equal and cost == self.cost):
            self.copies, self.cost = list(copies), cost
            if start and self.crowded:
                self.start = start()

    def follow(self, other: "Incumbent") -> None:
        """Take the cover of another incumbent of the same instance, if it is cheaper."""
        if other.cost < self.cost:
            self.copies, self.cost, self.start = other.copies, other.cost, None

    def change(self, counts: Mapping[int, int], rows: Mapping[int, Sequence[Number]]) -> None:
        """Set the copies of some vertices and the rows of some edges. The result must be a cover."""
        _, assignment, load = self.flow()
        copies, cost = list(self.copies), self.cost
        self._flow = None  # Ctrl-C may leave it half changed.
        for v, count in counts.items():
            cost += (count - copies[v]) * self.instance.weights[v]
            copies[v] = count
        for e, row in rows.items():
            for v, old, new in zip(self.instance.members[e], assignment[e], row, strict=True):
                load[v] += new - old
            assignment[e] = row
        self.copies, self.cost, self._flow = copies, cost, Flow(copies, assignment, load)

    def _assignment_for(self, copies: Sequence[int]) -> list[Sequence[Number]] | None:
        """None if the copies are no cover. Only capacities that bind call for a flow."""
        instance = self.instance
        if self.crowded:
            routing = routing_for(instance, copies, self.start)
            return [*routing.table()] if routing.complete() is None else None
        spend(_WORK_OF_AN_EDGE * len(instance.members))
        serves = [bool(x and c) for x, c in zip(copies, instance.capacities, strict=True)]
        table: list[Sequence[Number]] = []
        for members, demand in zip(instance.members, instance.demands, strict=True):
            table.append(row := [0] * len(members))
            for slot, v in enumerate(members):
                if serves[v]:
                    row[slot] = demand
                    break
            else:
                if demand:
                    return None
        return table
