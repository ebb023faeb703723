"""The connected regions of an instance. Each is a piece by itself, and their bounds add up."""

from collections import defaultdict
from collections.abc import Sequence

from vchc_ref.core.instance import Instance, Table, incident_demands, supplies
from vchc_ref.core.rational import Number, ceiling
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.core.support.groups import Groups
from vchc_ref.optimizing.piece import Piece


class Regions:
    """Pieces that together hold all that has to be decided, with a cover within k·m of each."""

    def __init__(
        self, instance: Instance, k: int, copies: Sequence[int], assignment: Table, *, apart: bool
    ) -> None:
        """From a cover. Unless they are to be kept `apart`, all regions make one piece."""
        self._instance = instance
        self._assignment = assignment
        self._supplies = supplies(instance, 1)
        asked = incident_demands(len(copies), instance.members, instance.demands)
        self._free = {
            v: ceiling(asked[v], instance.capacities[v])
            for v, weight in enumerate(instance.weights)
            if not weight and 0 < asked[v] <= self._supplies[v]
        }
        """The copies of the vertices that serve all their edges for nothing, and so take them away."""
        self.pieces: list[Piece] = []
        for vertices, edges in self._connected() if apart else self._together():
            checkpoint()
            piece = Piece(instance, vertices, edges, [copies[v] for v in vertices], k)
            if piece.crowded:
                piece.incumbent.start = [self._usable_entries(e) for e in edges]
            self.pieces.append(piece)

    def _edges_left(self) -> list[int]:
        instance, free = self._instance, self._free.keys()
        return [
            e
            for e, members in enumerate(instance.members)
            if instance.demands[e] and free.isdisjoint(members)
        ]

    def _together(self) -> list[tuple[list[int], list[int]]]:
        vertices = [v for v, supply in enumerate(self._supplies) if supply and v not in self._free]
        return [(vertices, edges)] if (edges := self._edges_left()) else []

    def _connected(self) -> list[tuple[list[int], list[int]]]:
        groups, is_usable = Groups(len(self._supplies)), self._supplies.__getitem__
        left, members = self._edges_left(), self._instance.members
        checkpoint()
        a_vertex_of = [groups.join(filter(is_usable, members[e])) for e in left]
        edges = defaultdict(list)
        for e, v in zip(left, a_vertex_of, strict=True):
            edges[groups.of[v]].append(e)
        return [(sorted(groups.members(name)), own) for name, own in edges.items()]

    def _usable_entries(self, e: int) -> list[Number]:
        entries = zip(self._instance.members[e], self._assignment[e], strict=True)
        return [amount for v, amount in entries if self._supplies[v]]

    def copies(self) -> list[int]:
        """Those of the whole instance."""
        copies = [self._free.get(v, 0) for v in range(len(self._supplies))]
        for piece in self.pieces:
            for v, count in zip(piece.vertices, piece.incumbent.copies, strict=True):
                copies[v] = count
        return copies
