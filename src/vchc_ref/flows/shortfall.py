"""How much demand can be served within limits on the loads, and what stands in the way of the rest."""

from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.flows.residual import Residual
from vchc_ref.instance import Columns, Table
from vchc_ref.long_runs import checkpoint, collector_paused, stage
from vchc_ref.rational import Number, simplest, total


class Shortfall(NamedTuple):
    """Why an instance has no cover within its multiplicities. Edges and vertices are given by position."""

    amount: Number
    """The least demand that has to stay unserved."""
    out_of_reach: Sequence[int] = ()
    """The edges with demand of which no vertex can serve any."""
    full: Sequence[int] = ()
    """The vertices at which more capacity would lower the amount, leaving out those that have none."""


class MaximumFlow:
    """An assignment that serves as much as it can, and takes no load away from the one that it starts from.

    A search from an edge that finds no room has passed only full vertices, and edges that have no others.
    No later path can leave that part either, so its vertices are taken out of the graph, and each is passed
    by at most one failed search. Together they are the vertices of the smallest minimum cut.
    """

    def __init__(
        self,
        members: Sequence[Sequence[int]],
        demands: Sequence[Number],
        limits: Sequence[Number],
        start: Table = (),
    ) -> None:
        self._members = members
        self._graph = Residual(limits, members)
        self.unserved = list(demands)
        self.cut: list[int] = []
        self._adopt(start)
        first = self._graph.first_taker
        self.unserved = [
            left and self._graph.take_nearby(node, left) for node, left in enumerate(self.unserved, first)
        ]
        for e in range(len(members)):
            self._serve(e)

    def _adopt(self, start: Table) -> None:
        for e, row in enumerate(start):
            for v, given in zip(self._members[e], row, strict=True):
                if amount := min(given, self.unserved[e]):  # A cover may give an edge more than it needs.
                    self.unserved[e] -= self._graph.augment([self._graph.first_taker + e, v], amount)

    def _serve(self, e: int) -> None:
        graph = self._graph
        while self.unserved[e]:
            checkpoint()
            path, passed = graph.search(graph.first_taker + e)
            if passed:
                full = [node for node in passed if node < graph.first_taker]
                graph.remove(full)
                self.cut += full
                return
            self.unserved[e] -= graph.augment(path, self.unserved[e])

    def table(self) -> list[list[Number]]:
        first = self._graph.first_taker
        served = [given or {} for given in self._graph.feeders[:first]]
        edges = enumerate(self._members, first)
        return [[simplest(served[v].get(node, 0)) for v in members] for node, members in edges]


def find_shortfall(instance: Columns, without: int | None = None) -> Shortfall:
    """The shortfall within the original multiplicities, if the vertex `without` serves nothing."""
    supplies = [m * c for m, c in zip(instance.multiplicities, instance.capacities, strict=True)]
    if without is not None:
        supplies[without] = 0
    with collector_paused(), stage("finding how much can be served"):
        flow = MaximumFlow(instance.members, instance.demands, supplies)
    short = [e for e, left in enumerate(flow.unserved) if left]
    return Shortfall(
        amount=simplest(total(flow.unserved[e] for e in short)),
        out_of_reach=[e for e in short if not any(supplies[v] for v in instance.members[e])],
        full=sorted(v for v in flow.cut if supplies[v]),
    )
