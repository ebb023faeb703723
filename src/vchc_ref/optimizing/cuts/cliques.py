"""Clique cuts. On a plain graph the edges' rows allow x = ½ everywhere, and cliques are what forbids it."""

from collections.abc import Iterator, Sequence

from vchc_ref.core.support.budgets import checkpoint, spend
from vchc_ref.optimizing.cuts.rows import LEAST_VIOLATION, Clique, Row
from vchc_ref.optimizing.lp.doubles import TOLERANCE

Graph = Sequence[set[int]]
"""The neighbours of each vertex."""

_WORK_OF_A_CLIQUE = 4
_WORK_OF_A_CANDIDATE = 0.5


def clique_row(vertices: Sequence[int]) -> Row:
    return Row(Clique(), vertices, len(vertices) - 1)


def covering_cliques(graph: Graph) -> Iterator[list[int]]:
    """Maximal cliques that hold every edge: first a large one for each vertex, then what is left."""
    uncovered = [set(neighbours) for neighbours in graph]
    order = sorted(range(len(graph)), key=lambda v: len(graph[v]))

    def covering(start: list[int]) -> list[int]:
        checkpoint(_WORK_OF_A_CLIQUE)
        clique = _maximal(start, graph, uncovered[start[0]])
        for v in clique:
            uncovered[v].difference_update(clique)
        return clique

    for v in order:
        if graph[v] and len(uncovered[v]) == len(graph[v]):
            yield covering([v])
    for v in order:
        while uncovered[v]:
            yield covering([v, uncovered[v].pop()])


def clique_cuts(graph: Graph, x: Sequence[float]) -> Iterator[Row]:
    """Cliques that miss more than one copy, grown greedily from each vertex that misses part of one."""
    missing = {v for v, count in enumerate(x) if count < 1 - TOLERANCE}
    seen = set()

    def is_violated(clique: list[int]) -> bool:
        return sum(1 - x[v] for v in clique) > 1 + LEAST_VIOLATION

    for v in sorted(missing):
        if x[v] > TOLERANCE and (candidates := graph[v] & missing):
            checkpoint(_WORK_OF_A_CLIQUE + _WORK_OF_A_CANDIDATE * len(graph[v]))
            clique = [v]
            while candidates:
                clique.append(min(candidates, key=x.__getitem__))
                candidates &= graph[clique[-1]]
            if is_violated(clique) and (key := frozenset(clique)) not in seen:
                seen.add(key)
                if is_violated(clique := _maximal(clique, graph, missing)):
                    yield clique_row(clique)


def _maximal(clique: list[int], graph: Graph, wanted: set[int]) -> list[int]:
    """Extend the clique. Each step takes the vertex that keeps most candidates, a wanted one if it can."""
    candidates = set.intersection(*map(graph.__getitem__, clique))
    while candidates:
        spend(_WORK_OF_A_CANDIDATE * len(candidates))
        choices = candidates & wanted or candidates
        if len(choices) == 1 or len(candidates) == 2:
            clique.append(min(choices))
        else:
            clique.append(max(choices, key=lambda v: len(graph[v] & candidates)))
        candidates &= graph[clique[-1]]
    return clique
