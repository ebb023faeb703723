"""Self-Containment on a flow that lasts from step to step.

Between steps every pending vertex is full, and can be reached from unserved demand in the residual
graph. A new vertex u takes what it can along augmenting paths, which leaves the others full and so
makes its own load minimal. The released set is then whatever can no longer be reached.
docs/algorithm.md has the argument.
"""

from array import array
from collections.abc import Sequence

from vchc_ref.core.engine import BEFORE_START
from vchc_ref.core.flows.residual import Residual
from vchc_ref.core.incremental.trails import Trails
from vchc_ref.core.rational import Number


class PendingFlow:
    """The flow from the open edges into S. Edges give their demand, and vertices take it."""

    def __init__(
        self,
        members: Sequence[Sequence[int]],
        incident: Sequence[Sequence[int]],
        demands: Sequence[Number],
        supply: Sequence[Number],
    ) -> None:
        self._members, self._incident, self._demands, self._supply = members, incident, demands, supply
        self._graph = Residual(demands, incident)
        self._trails = Trails(self._graph)
        self._pending: set[int] = set()
        self.closed_in = array("i", [BEFORE_START]) * len(members)
        """For each edge, the step in which it closed."""

    def admit(self, u: int, open_demand: Number, step: int) -> tuple[list[int], list[int]]:
        """Self-Containment(S ∪ {u}, u): the vertices that it releases, and the edges that close."""
        if open_demand <= self._supply[u]:
            closed_in, pending = self.closed_in, self._pending
            edges = [e for e in self._incident[u] if closed_in[e] < 0]
            if not pending or all(map(pending.isdisjoint, map(self._members.__getitem__, edges))):
                # The common case needs no flow: u has room for all, and no pending neighbour.
                self._close(edges, step)
                return [u], edges
        self._pending.add(u)
        cut_off = self._fill(u)
        return self._release_from(cut_off, step) if cut_off else ([], [])

    def assignment(self, saturated: Sequence[int]) -> list[list[Number]]:
        """h, given the vertex of each step. Rows made in order lie in order in memory, for later passes."""
        first, rows = self._graph.first_taker, []
        for members, demand, step, served in zip(
            self._members, self._demands, self.closed_in, self._graph.feeders, strict=False
        ):
            if served:
                row = [served.get(first + v, 0) for v in members]
            else:
                row = [0] * len(members)
                if demand:
                    row[members.index(saturated[step])] = demand
            rows.append(row)
        return rows

    def _close(self, edges: list[int], step: int) -> None:
        closed_in = self.closed_in
        for e in edges:
            closed_in[e] = step
        self._graph.remove(edges)

    def _fill(self, u: int) -> list[int]:
        """Give u all it can take. If unserved demand then no longer reaches it, return the nodes that do."""
        graph, node = self._graph, self._graph.first_taker + u
        room = graph.take_nearby(node, self._supply[u])
        while room:
            path, cut_off = graph.search(node)
            if cut_off:
                return cut_off
            self._trails.disturb(path)
            room -= graph.augment(path, room)
        return self._trails.cut_off_with_new(node)

    def _release_from(self, cut_off: list[int], step: int) -> tuple[list[int], list[int]]:
        """Release these nodes and all else that is cut off.

        S had no self-contained part, so whatever else is cut off has a vertex on an edge that closes.
        """
        pending, first = self._pending, self._graph.first_taker
        released: list[int] = []
        closed: list[int] = []
        suspects: list[int] = []
        searched: set[int] = set()
        while cut_off:
            vertices = [node - first for node in cut_off if node >= first]
            edges = [node for node in cut_off if node < first]
            released += vertices
            closed += edges
            pending.difference_update(vertices)
            self._close(edges, step)
            for e in edges:
                suspects += pending.intersection(self._members[e])
            cut_off = []
            while suspects and not cut_off:
                v = suspects.pop()
                if v in pending and v not in searched:
                    searched.add(v)
                    cut_off = self._trails.cut_off_with(first + v)
        return sorted(released), closed
