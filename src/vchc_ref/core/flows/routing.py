"""Serving demand within fixed limits on the loads: all of it, or else as much as a Hall set allows."""

from collections.abc import Iterator, Sequence

from vchc_ref.core.flows.residual import Residual
from vchc_ref.core.flows.units import Units
from vchc_ref.core.instance import Columns, Table
from vchc_ref.core.rational import Number
from vchc_ref.core.support.budgets import checkpoint, spend

_WORK_OF_AN_INCIDENCE = 0.7
_WORK_OF_A_NODE = 4
"""For `budgets`: starting a flow and reading it off, and each node that a search returns."""


class Routing:
    """An assignment under construction. Vertices give their room, and edges take it.

    It starts from as much of the given assignment as the demands and the limits allow, and takes no
    load away from a vertex after that.
    """

    def __init__(self, instance: Columns, limits: Sequence[Number], assignment: Table | None = None) -> None:
        spend(_WORK_OF_AN_INCIDENCE * sum(map(len, instance.members)))
        self._members = instance.members
        self.units = Units(instance.demands, instance.capacities, limits, *(assignment or ()))
        self.graph = Residual(self.units.count(limits), instance.members)
        self._unserved = list(self.units.count(instance.demands))
        if assignment is not None:
            self._adopt(assignment)

    def _adopt(self, assignment: Table) -> None:
        room, served, unserved = self.graph.stock, self.graph.feeders, self._unserved
        for e, row in enumerate(map(self.units.count, assignment)):
            for v, wanted in zip(self._members[e], row):  # noqa: B905
                if wanted > 0 and (amount := min(wanted, room[v], unserved[e])):
                    room[v] -= amount
                    unserved[e] -= amount
                    if served[v] is None:
                        served[v] = {}
                    served[v][self.graph.first_taker + e] = amount

    def complete(self) -> list[int] | None:
        """Serve the rest of the demand. If that cannot be done, return a Hall set."""
        first = self.graph.first_taker
        cut_off = next(self._dead_ends(), None)
        return None if cut_off is None else sorted(node - first for node in cut_off if node >= first)

    def serve_most(self) -> list[int]:
        """Serve as much as can be served. Return the vertices of the smallest minimum cut.

        A search that finds no room has passed only full vertices, and edges that have no others. No later
        path can leave that part either, so its vertices are taken out, and no second search fails on them.
        """
        graph, cut = self.graph, []
        for cut_off in self._dead_ends():
            full = [node for node in cut_off if node < graph.first_taker]
            graph.remove(full)
            cut += full
        return cut

    def _dead_ends(self) -> Iterator[list[int]]:
        """Serve edge after edge. For each that has to stay short, yield the nodes that its search passed."""
        graph, first = self.graph, self.graph.first_taker
        unserved = [left and graph.take_nearby(node, left) for node, left in enumerate(self._unserved, first)]
        self._unserved = unserved
        for e, left in enumerate(unserved):
            while left:
                checkpoint()
                path, cut_off = graph.search(first + e)
                spend(_WORK_OF_A_NODE * (len(path) + len(cut_off)))
                if cut_off:
                    yield cut_off
                    break
                left = unserved[e] = left - graph.augment(path, left)

    def unserved(self) -> list[Number]:
        """What each edge still lacks."""
        return self.units.restore([self._unserved])[0]

    def table(self) -> list[list[Number]]:
        served = [given or {} for given in self.graph.feeders[: self.graph.first_taker]]
        edges = enumerate(self._members, self.graph.first_taker)
        return self.units.restore([[served[v].get(node, 0) for v in members] for node, members in edges])
