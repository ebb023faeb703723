"""Graphs and hypergraphs of a few dozen vertices, of the kinds on which solvers' rules come into play.

Reduction rules fire on low degrees, twins and dominated vertices. Bounds and branching work only on what
the rules leave: near-regular graphs and dense clusters. Components need loose joints.

Two things make a fault that fires also show. A graph in several parts gives it several chances, and one
wrong part spoils the whole. And a solver that starts from a greedy cover returns that cover if its search
finds no better one. On graphs of this size the greedy cover is mostly optimal, which hides any fault of the
search. So one part is often a trap for greedy rules.
"""

from collections.abc import Callable
from itertools import combinations

from vchc_ref.search.generating.dice import Dice

Edges = list[list[int]]
"""The vertices of each edge. The vertices of a cluster or a region have positions near each other."""

_MOST_RANK = 6  # Larger edges make a cover tiny. Only the neighbourhoods of a dominating set go past it.
_SMALLEST_PART, _LARGEST_PART = 8, 22  # Of a graph in parts. Reduction rules alone solve smaller ones.

GREEDY_TRAP = {
    0: (3, 5, 7, 9),
    1: (3, 7, 8, 9),
    2: (3, 4, 8, 9),
    3: (4, 5, 8),
    4: (5, 6, 9),
    5: (6, 9),
    6: (7, 8),
}
"""The later neighbours of each vertex, in a graph that a random search found. However ties are broken, it is
wrong to take a vertex of the highest degree again and again, and wrong to leave out one of the lowest. No
degree is below 3 and no vertex dominates another, so the simplest reductions leave it whole.
"""
TRAP_VERTICES = 10


def structure(dice: Dice, vertices: int, most_edges: int, rank: int) -> Edges:
    """Edges on the vertices 0 to `vertices` − 1, of which there are at least 2. None is empty."""
    edges: Edges = []
    start = 0
    trap = [[u, v] for u, later in GREEDY_TRAP.items() for v in later]
    has_room = vertices >= TRAP_VERTICES + _SMALLEST_PART and most_edges >= 2 * len(trap) and rank > 1
    if has_room and not dice.one_in(4):
        edges, start = trap, TRAP_VERTICES
    is_in_parts = dice.one_in(2)
    while (left := vertices - start) > 0:
        size = left
        if is_in_parts and left >= 2 * _SMALLEST_PART:
            size = dice.between(_SMALLEST_PART, min(_LARGEST_PART, left - _SMALLEST_PART))
        part, share = _part(dice, size, rank), (most_edges - len(edges)) * size // left
        edges += [[start + v for v in edge] for edge in dice.sample(part, share)]
        start += size
    return edges


def _part(dice: Dice, vertices: int, rank: int) -> Edges:
    """A graph of one kind, perhaps with some special vertices added, and perhaps widened to a hypergraph."""
    added = dice.pick((0, 0, vertices // 8, vertices // 4))
    neighbours: list[set[int]] = [set() for _ in range(vertices - added)]
    for u, v in dice.pick(_GRAPHS)(dice, vertices - added):
        _join(neighbours, u, v)
    ways = dice.sample(_ADDITIONS, dice.between(1, 2))
    for _ in range(added):
        neighbours.append(set())
        dice.pick(ways)(dice, neighbours)
    edges = [[u, v] for v, others in enumerate(neighbours) for u in sorted(others) if u < v]
    if rank <= 2 or dice.one_in(3):
        return [edge[:rank] for edge in edges]
    if dice.one_in(4):  # A hitting set of these is a dominating set.
        return [[v, *dice.sample(sorted(others), rank - 1)] for v, others in enumerate(neighbours)]
    return _widened(dice, edges, neighbours, min(rank, dice.between(3, _MOST_RANK)))


def _join(neighbours: list[set[int]], u: int, v: int) -> None:
    if u != v:
        neighbours[u].add(v)
        neighbours[v].add(u)


def _widened(dice: Dice, edges: Edges, neighbours: list[set[int]], rank: int) -> Edges:
    """Edges take in neighbours of their ends, so that they overlap, contain each other or repeat."""
    least, widened = dice.pick((2, 2, rank)), []
    for u, v in edges:
        nearby = sorted((neighbours[u] | neighbours[v]) - {u, v})
        size = 1 if dice.one_in(50) else dice.between(least, rank)
        widened.append([u, v, *dice.sample(nearby, size - 2)][:size])
    return widened


def _random(dice: Dice, count: int) -> Edges:
    """From just connected to half full. Reduction rules stop solving a graph at a mean degree of about 4."""
    degree = dice.pick((2, 3, 4, 5, 6, 7, 8, 10, count // 2))
    return [[dice.between(0, count - 1), dice.between(0, count - 1)] for _ in range(count * degree // 2)]


def _near_regular(dice: Dice, count: int) -> Edges:
    """The configuration model: each vertex has so many ends, and the ends are paired at random."""
    degree, spread = dice.pick((3, 3, 4, 4, 5, 6)), dice.between(0, 1)
    ends = dice.shuffled([v for v in range(count) for _ in range(degree + dice.between(0, spread))])
    return [ends[place : place + 2] for place in range(0, len(ends) - 1, 2)]


def _clusters(dice: Dice, count: int) -> Edges:
    """Clusters that are apart, or joined by a few edges, or only through one vertex."""
    edges: Edges = []
    start, size = 0, dice.between(4, max(4, min(count // 2, 16)))
    inner = dice.pick((_dense, _dense, _near_regular, _circulant))
    while start < count:
        members = min(count - start, size + dice.between(0, 2))
        edges += [[start + u, start + v] for u, v in inner(dice, members)]
        start += members
    hub = dice.pick((None, count - 1))
    for _ in range(dice.pick((0, 1, 2, 4)) * count // size):
        edges.append([hub or dice.between(0, count - 1), dice.between(0, count - 1)])
    return edges


def _dense(dice: Dice, count: int) -> Edges:
    """Most pairs are joined, so that neighbourhoods are nearly cliques and nearly contain each other."""
    tenths = dice.between(4, 9)
    return [[u, v] for u, v in combinations(range(count), 2) if dice.between(1, 10) <= tenths]


def _circulant(dice: Dice, count: int) -> Edges:
    """A cycle with chords of fixed lengths. All vertices look alike, so every choice is a tie."""
    lengths = [1, *dice.sample(range(2, count // 2 + 1), dice.between(0, 2))]
    return [[v, (v + length) % count] for v in range(count) for length in lengths]


def _geometric(dice: Dice, count: int) -> Edges:
    """Points in a square, of which the nearest pairs are joined. It is full of cliques and domination."""
    points = sorted((dice.between(0, 999), dice.between(0, 999)) for _ in range(count))

    def distance(pair: tuple[int, int]) -> int:
        (x, y), (other_x, other_y) = points[pair[0]], points[pair[1]]
        return (x - other_x) ** 2 + (y - other_y) ** 2

    pairs = sorted(combinations(range(count), 2), key=distance)
    return [list(pair) for pair in pairs[: count * dice.between(3, 9) // 2]]


def _near_bipartite(dice: Dice, count: int) -> Edges:
    """Sides of unequal size, and a few edges within them: matchings, crowns and the LP almost solve it."""
    left = max(1, count * dice.between(3, 5) // 10)
    degree = dice.between(2, 4)
    edges = [[u, v] for v in range(left, count) for u in dice.sample(range(left), degree)]
    return edges + [dice.sample(range(count), 2) for _ in range(dice.between(0, count // 2))]


def _preferential(dice: Dice, count: int) -> Edges:
    """Each new vertex joins ends of earlier edges, which makes a few hubs."""
    edges, degree = [[0, 1]], dice.between(2, 5)
    for v in range(2, count):
        edges += [[dice.pick(dice.pick(edges)), v] for _ in range(degree)]
    return edges


_GRAPHS: tuple[Callable[[Dice, int], Edges], ...] = (
    *[_random] * 4,
    *[_near_regular] * 3,
    *[_clusters] * 4,
    _dense,
    _circulant,
    _geometric,
    _near_bipartite,
    _preferential,
)


# Each of these ties the last vertex, which is new, to the graph.


def _twin(dice: Dice, neighbours: list[set[int]]) -> None:
    """It has the neighbours of another vertex, mostly of a low degree, and may be its neighbour too."""
    new = len(neighbours) - 1
    model = min(dice.sample(range(new), 3), key=lambda v: len(neighbours[v]))
    for v in [*neighbours[model], *([model] if dice.one_in(3) else [])]:
        _join(neighbours, v, new)


def _dominated(dice: Dice, neighbours: list[set[int]]) -> None:
    """It has some neighbours of another vertex. Mostly one thing is amiss, and a careless rule fires."""
    new = len(neighbours) - 1
    model = dice.between(0, new - 1)
    others = dice.sample(sorted(neighbours[model]), dice.between(1, 4))
    if not dice.one_in(3):
        others.append(model)
    if dice.one_in(2):
        others.append(dice.between(0, new - 1))
    for v in others:
        _join(neighbours, v, new)


def _subdividing(dice: Dice, neighbours: list[set[int]]) -> None:
    """It splits an edge, and so has degree 2."""
    new = len(neighbours) - 1
    u = dice.between(0, new - 1)
    for v in dice.sample(sorted(neighbours[u]), 1):
        neighbours[u].remove(v)
        neighbours[v].remove(u)
        _join(neighbours, u, new)
        _join(neighbours, v, new)


def _low_degree(dice: Dice, neighbours: list[set[int]]) -> None:
    new = len(neighbours) - 1
    for v in dice.sample(range(new), dice.between(0, 3)):
        _join(neighbours, v, new)


_ADDITIONS = (_twin, _twin, _dominated, _subdividing, _low_degree)
