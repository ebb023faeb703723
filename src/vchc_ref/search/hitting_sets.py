"""A cheapest hitting set, by branch and reduce. That is the whole problem where no capacity binds.

A set of edges is the bits of one integer, so a node of the search takes a few operations for each vertex.
A node first applies two rules as long as they change anything:

- The only vertex that is left in an edge is taken.
- A vertex is dropped if another, which costs no more, lies in all its edges.

It then solves each connected part alone, by taking or dropping a vertex of the highest degree. The same
parts come up again and again, so their answers are kept. No bound prunes the search: it has to be right
about programs whose bounds are wrong, and a few dozen vertices need none.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

MOST_VERTICES = 200  # The search recurses twice for each vertex, and Python allows 1,000 calls.

_Incidence = dict[int, int]
"""For each vertex that may still be taken, the set of its edges that are not hit yet."""


class _Choice(NamedTuple):
    cost: int
    vertices: tuple[int, ...]


def cheapest_hitting_set(
    weights: Sequence[int], edges: Sequence[Sequence[int]], spend: Callable[[int], None]
) -> set[int] | None:
    """None if an edge is empty. `spend` hears of the steps that are taken, and may raise to end them."""
    if not all(edges):
        return None
    incidence: _Incidence = {}
    for e, edge in enumerate(edges):
        for v in edge:
            incidence[v] = incidence.get(v, 0) | 1 << e
    return set(_Search(weights, edges, spend).cheapest(incidence).vertices)


class _Search:
    """At every node, each edge that is not hit yet still has a vertex."""

    def __init__(self, weights: Sequence[int], edges: Sequence[Sequence[int]], spend: Callable[[int], None]):
        self.weights, self.edges, self.spend = weights, edges, spend
        self.solved: dict[tuple[int, tuple[int, ...]], _Choice] = {}

    def cheapest(self, incidence: _Incidence) -> _Choice:
        taken: list[int] = []
        while True:
            self.spend(len(incidence))
            if forced := _alone_in_an_edge(incidence):
                taken += forced
                incidence = _after_taking(forced, incidence)
            elif not self._drop_dominated(incidence):
                break
        cost = sum(self.weights[v] for v in taken)
        for edges, part in _connected_parts(incidence):
            key = edges, tuple(part)
            if key not in self.solved:
                self.solved[key] = self._branch(part)
            cost += self.solved[key].cost
            taken += self.solved[key].vertices
        return _Choice(cost, tuple(taken))

    def _branch(self, incidence: _Incidence) -> _Choice:
        """Each edge has two vertices here, so any one vertex may be dropped."""
        v = max(incidence, key=lambda v: incidence[v].bit_count())
        rest = self.cheapest(_after_taking([v], incidence))
        with_v = _Choice(rest.cost + self.weights[v], (*rest.vertices, v))
        without_v = self.cheapest({u: edges for u, edges in incidence.items() if u != v})
        return min(with_v, without_v)

    def _drop_dominated(self, incidence: _Incidence) -> bool:
        """Whether any vertex was dropped. What dominates v lies in all its edges, so one is enough to try."""
        before = len(incidence)
        for v, edges in list(incidence.items()):
            for u in self.edges[edges.bit_length() - 1]:
                if u != v and not edges & ~incidence.get(u, 0) and self.weights[u] <= self.weights[v]:
                    del incidence[v]
                    break
        return len(incidence) < before


def _alone_in_an_edge(incidence: _Incidence) -> list[int]:
    seen = seen_twice = 0
    for edges in incidence.values():
        seen_twice |= seen & edges
        seen |= edges
    single = seen & ~seen_twice
    return [v for v, edges in incidence.items() if edges & single] if single else []


def _after_taking(vertices: Sequence[int], incidence: _Incidence) -> _Incidence:
    hit = 0
    for v in vertices:
        hit |= incidence[v]
    return {v: left for v, edges in incidence.items() if (left := edges & ~hit)}


def _connected_parts(incidence: _Incidence) -> Iterator[tuple[int, _Incidence]]:
    """Each part's edges, and its vertices in their old order."""
    while incidence:
        reached, before = next(iter(incidence.values())), 0
        while reached != before:
            before = reached
            for edges in incidence.values():
                if edges & reached:
                    reached |= edges
        yield reached, {v: edges for v, edges in incidence.items() if edges & reached}
        incidence = {v: edges for v, edges in incidence.items() if not edges & reached}
