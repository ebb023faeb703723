"""Settling nodes in exact arithmetic alone: without HiGHS, or where doubles cannot tell."""

from vchc_ref.core.instance import incidences
from vchc_ref.core.rational import ceiling
from vchc_ref.optimizing.covers.incumbent import routing_for
from vchc_ref.optimizing.proof.multipliers import Multipliers
from vchc_ref.optimizing.proof.tree import NO_MULTIPLIERS, Node, Ranges, Tree

_MOST_VISITS = 400_000
"""In incidences, which is some tenths of a second. With no LP to guide it, a larger search rarely ends."""
_VISITS_OF_A_NODE = 50
"""What a node costs besides its incidences."""


class Enumeration:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._visits = 0

    def may_go_on(self) -> bool:
        return self._visits <= _MOST_VISITS

    def run(self) -> None:
        self._tree.grow(self.settle, self.may_go_on)

    def settle(self, node: Node, ranges: Ranges, hint: Multipliers | None = None) -> Node | None:
        """By a Hall set of the most copies, the cost of the least or the hint. Or else halve a range."""
        tree, incumbent = self._tree, self._tree.incumbent
        instance, (low, high) = incumbent.instance, ranges
        if hall_set := routing_for(instance, high, incumbent.start).complete():
            tree.close(node, self._overwhelming(hall_set, high))
            return None
        incumbent.offer(low)
        for multipliers in (NO_MULTIPLIERS, hint or tree.root.multipliers):
            if tree.closes(value := tree.value(multipliers, ranges)):
                tree.close(node, value.multipliers)
                return None
        tree.narrow(node, value, ranges)
        self._visits += incidences(instance) + _VISITS_OF_A_NODE
        widest = max(range(len(low)), key=lambda v: (instance.weights[v] + 1) * (high[v] - low[v]))
        fewer, _ = tree.split(node, widest, (low[widest] + high[widest]) // 2, ranges)
        return fewer

    def _overwhelming(self, hall_set: list[int], high: list[int]) -> Multipliers:
        """A price on a Hall set that makes its shortage cost more than the cheapest cover."""
        incumbent, inside = self._tree.incumbent, set(hall_set)
        instance = incumbent.instance
        vertices = {v for e in hall_set for v in instance.members[e]}
        supply = sum(high[v] * instance.capacities[v] for v in vertices)
        price = ceiling(incumbent.cost, sum(instance.demands[e] for e in hall_set) - supply)
        return Multipliers(1, (), [price if e in inside else 0 for e in range(len(instance.demands))])
