"""Copies of vertices with an assignment that fits them, changed one copy at a time."""

from collections.abc import Collection, Sequence

from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import Instance, edges_at, incidences
from vchc_ref.core.rational import Number
from vchc_ref.core.support.budgets import checkpoint, spend

Move = tuple[int, int, int, Number]
"""This much of an edge goes from one vertex to another: (edge's node, from, to, amount)."""

_WORK_OF_AN_INCIDENCE = 0.3
_WORK_OF_A_SEARCH = 5
_WORK_OF_AN_EDGE = 0.45
_WORK_OF_A_MOVE = 2.5
"""A move is mostly undone again, which this includes."""


class Selection:
    """A cover at every moment. Demand is only ever moved to where there is room."""

    def __init__(self, instance: Instance, copies: Sequence[int], routing: Routing) -> None:
        """`routing` serves all demand within these copies, and is kept up to date."""
        spend(_WORK_OF_AN_INCIDENCE * incidences(instance))
        self.copies = [0] * len(copies)
        self.kept = list(copies)
        """The copies at the last `keep`. They are a cover even where Ctrl-C has broken off a move."""
        self.incident = edges_at(instance)
        self._capacities = routing.units.count(instance.capacities)
        self._room = routing.graph.stock
        # For a vertex, {edge's node: amount}; for an edge's node, its vertices.
        self._graph = routing.graph.feeders
        self._graph[: len(copies)] = [served or {} for served in self._graph[: len(copies)]]
        self._moves: list[Move] = []
        self._changes: list[tuple[int, int]] = []

        self.reach = 0
        """How many edges one search for room may look at."""
        self.cut_short = False
        """Whether a search has given up at that limit."""
        self._full: Collection[int] = ()
        """The vertices that the last search for room has passed."""
        self._demands = routing.units.count(instance.demands)
        self.sole_edges = [0] * len(copies)
        """For each vertex, the number of edges on which no other vertex is chosen."""
        self._chosen_on = [0] * len(instance.members)
        self._sum_on = [0] * len(instance.members)  # Of their positions: with one chosen, that vertex.
        for v, count in enumerate(copies):
            if count:
                self._enter(v)
                self.copies[v] = count

    def load(self, v: int) -> Number:
        return self.copies[v] * self._capacities[v] - self._room[v]

    def relieved_by(self, u: int) -> dict[int, int]:
        """How many of each vertex's sole edges would get a second choice from a copy of u."""
        relieved: dict[int, int] = {}
        if not self.copies[u]:
            chosen_on, sum_on = self._chosen_on, self._sum_on
            for e in self.incident[u]:
                if chosen_on[e] == 1:
                    relieved[sum_on[e]] = relieved.get(sum_on[e], 0) + 1
        return relieved

    def add(self, v: int) -> None:
        self._change(v, 1)
        self._changes.append((v, 1))

    def drop(self, v: int, least: int = 0) -> int:
        """Give up copies of v, down to the least, if the others can take over their load. Return how many."""
        capacity, room, copies = self._capacities[v], self._room, self.copies
        spare = copies[v] - max(least, bool(self.sole_edges[v]))
        dropped = 0
        while dropped < spare:  # The aim doubles, since a vertex may have very many copies.
            aim = min(spare - dropped, dropped + 1)
            while room[v] < aim * capacity and self._drain(v, aim * capacity):
                pass
            if count := min(int(room[v] // capacity), spare - dropped):
                self._change(v, -count)
                self._changes.append((v, -count))
                dropped += count
            if count < aim:
                break
        return dropped

    def hall_row(self, stuck: int, vertices: Sequence[int]) -> tuple[list[Number], Number]:
        """After a failed drop: what a copy of each vertex gives where room is lacking, and the room there."""
        graph, first, demands = self._graph, len(self.copies), self._demands
        served = set().union(*map(graph.__getitem__, self._full))
        gives = [
            self._capacities[v]
            if v == stuck or v in self._full
            else min(self._capacities[v], sum([demands[e] for e in self.incident[v] if first + e in served]))
            for v in vertices
        ]
        return gives, self._room[stuck]

    def keep(self) -> None:
        """Make the changes so far final."""
        for v, count in self._changes:
            self.kept[v] += count
        self._moves.clear()
        self._changes.clear()

    def undo(self) -> None:
        """Go back to the last `keep`."""
        for e, source, target, amount in reversed(self._moves):
            self._move(e, target, source, amount)
        for v, count in reversed(self._changes):
            self._change(v, -count)
        self._moves.clear()
        self._changes.clear()

    def _drain(self, v: int, aim: Number) -> bool:
        """One breadth-first search for room, which moves load off v wherever it finds some. True if any."""
        checkpoint(_WORK_OF_A_SEARCH)
        graph, room, copies = self._graph, self._room, self.copies
        came: dict[int, tuple[int, int]] = {v: (-1, v)}
        self._full = came
        queue, before, reach = [v], room[v], self.reach + len(graph[v])
        for a in queue:
            if (reach := reach - len(graph[a])) < 0:
                self.cut_short = True
                break
            spend(_WORK_OF_AN_EDGE * len(graph[a]))
            for e in tuple(graph[a]):
                for b in graph[e]:
                    if not copies[b] or b in came:
                        continue
                    if room[b]:
                        self._push(came, e, a, b, aim - room[v])
                        if room[v] >= aim:
                            return True
                    if e not in graph[a]:
                        break
                    if not room[b]:
                        came[b] = (e, a)
                        queue.append(b)
        return bool(room[v] > before)

    def _push(self, came: dict[int, tuple[int, int]], e: int, a: int, b: int, wanted: Number) -> None:
        """Move what can be moved along the search tree to a, and from there through edge e to b."""
        amount, hops = min(wanted, self._room[b]), []
        while e >= 0:
            if not (amount := min(amount, self._graph[a].get(e, 0))):
                return
            hops.append((e, a, b))
            b, (e, a) = a, came[a]
        spend(_WORK_OF_A_MOVE * len(hops))
        for hop in hops:
            self._move(*hop, amount)
            self._moves.append((*hop, amount))

    def _move(self, e: int, source: int, target: int, amount: Number) -> None:
        given, taken = self._graph[source], self._graph[target]
        if left := given[e] - amount:
            given[e] = left
        else:
            del given[e]
        taken[e] = taken.get(e, 0) + amount
        self._room[source] += amount
        self._room[target] -= amount

    def _change(self, v: int, count: int) -> None:
        if not self.copies[v]:
            self._enter(v)
        self.copies[v] += count
        self._room[v] += count * self._capacities[v]
        if not self.copies[v]:
            self._leave(v)

    def _enter(self, v: int) -> None:
        chosen_on, sum_on, sole_edges = self._chosen_on, self._sum_on, self.sole_edges
        for e in self.incident[v]:
            if not (others := chosen_on[e]):
                sole_edges[v] += 1
            elif others == 1:
                sole_edges[sum_on[e]] -= 1
            chosen_on[e] = others + 1
            sum_on[e] += v

    def _leave(self, v: int) -> None:
        chosen_on, sum_on, sole_edges = self._chosen_on, self._sum_on, self.sole_edges
        for e in self.incident[v]:
            chosen_on[e] -= 1
            sum_on[e] -= v
            if chosen_on[e] == 1:
                sole_edges[sum_on[e]] += 1
        sole_edges[v] = 0
