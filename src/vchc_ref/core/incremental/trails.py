"""Remembered paths to pending vertices, so that a long chain is not walked again at every step."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from vchc_ref.core.flows.residual import Residual

_MOST_SERVERS = 4
"""How many servers of one edge are asked for their trail."""


@dataclass(slots=True)
class _Trail:
    """Its vertices are reached from its root, an edge, along paths through its own vertices alone."""

    root: int | None
    merged_into: "_Trail | None" = None


class Trails:
    """A union-find forest of trails. One proves something while its root has unserved demand.

    An arc leaves the residual graph only when flow is rerouted through one of its vertices, and that
    breaks the vertex's trail. Vertices and edges are named by their nodes.
    """

    def __init__(self, graph: Residual) -> None:
        self._graph = graph
        self._trail_of: dict[int, _Trail] = {}
        self._rooted_at: dict[int, _Trail] = {}

    def cut_off_with(self, vertex: int, neighbours: Iterable[int] = ()) -> list[int]:
        """Nothing if unserved demand reaches the vertex, and otherwise all the nodes that reach it.

        The neighbours serve edges of the vertex, so a trail to one of them will do.
        """
        for witness in chain((vertex,), neighbours):
            if trail := self._live(witness):
                self._record([vertex], trail)
                return []
        path, cut_off = self._graph.search(vertex, self._live)
        if path:
            end = path[-1]
            self._record(path[::2], self._live(end) or self._rooted_at.setdefault(end, _Trail(end)))
        return cut_off

    def cut_off_with_new(self, u: int) -> list[int]:
        """The same for a vertex just filled. The trails of the edges that it serves join its own."""
        feeders, rooted_at = self._graph.feeders, self._rooted_at
        edges = [e for e in feeders[u] if feeders[e] and self._graph.holds(e)]
        servers = (islice(reversed(feeders[e]), _MOST_SERVERS) for e in edges)
        if cut_off := self.cut_off_with(u, chain.from_iterable(servers)):
            return cut_off
        trail = self._find(u)
        for e in edges:
            if rooted_at.get(e, trail) is not trail and u in feeders[e]:
                rooted_at.pop(e).merged_into = trail
        return []

    def _record(self, vertices: Sequence[int], trail: _Trail) -> None:
        for vertex in vertices:
            if (old := self._find(vertex)) is not trail:
                self._break(old)
                self._trail_of[vertex] = trail

    def disturb(self, path: Sequence[int]) -> None:
        """Flow is rerouted along this path."""
        for vertex in path[::2]:
            self._break(self._find(vertex))

    def _break(self, trail: _Trail | None) -> None:
        if trail and trail.root is not None:
            del self._rooted_at[trail.root]
            trail.root = None

    def _live(self, vertex: int) -> _Trail | None:
        trail = self._find(vertex)
        return trail if trail and trail.root is not None and self._graph.stock[trail.root] else None

    def _find(self, vertex: int) -> _Trail | None:
        trail = self._trail_of.get(vertex)
        while trail and (parent := trail.merged_into):
            trail.merged_into = parent.merged_into or parent  # Path halving.
            trail = trail.merged_into
        return trail
