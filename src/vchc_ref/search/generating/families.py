"""Families of instances of any size. Each takes some count of a run to about its number of edges.

A family has at most n edges and whole numbers. Where it can, it makes the count decide the answer, so that a
program that loses count gives a wrong cover or a wrong dual, and not just another valid one.
"""

from collections.abc import Callable
from math import isqrt
from random import Random
from typing import NamedTuple

from vchc_ref.core.rational import ceiling
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.builder import Builder

_USUAL_TOP = 10**6  # Products of two such numbers are still exact in doubles.


class _Parameters(NamedTuple):
    """What a family is built from. `top` is its largest number, and `rank` its largest edge."""

    n: int
    k: int
    top: int
    rank: int
    scope: Scope
    random: Random

    def up_to(self, most: int) -> int:
        return self.random.randint(1, max(1, most))


def _pairs(given: _Parameters) -> Builder:
    """Disjoint edges: n steps, n chosen vertices, and a heap of 2n keys that lie close together.

    Its numbers and its copies are as large as is allowed, so the cost is about n·top².
    """
    builder, top = Builder(), given.scope.max_value or 2**40
    for e in range(given.n):
        weight, capacity = top - given.up_to(top // 2) + 1, given.up_to(2)
        other = max(1, weight - given.up_to(3)) if e % 4 else given.up_to(top)
        ends = [builder.vertex(w, capacity, top) for w in given.random.sample((weight, other), 2)]
        builder.edge(ends, top - given.up_to(top // 2) + 1)
    return builder


def _planted(given: _Parameters, sizes: tuple[int, ...], spare: Callable[[], int]) -> Builder:
    """Random edges. A vertex's copies hold `spare()` times its load in a random assignment."""
    builder, random = Builder(), given.random
    count = min(max(8, given.n // 4), given.scope.max_vertices or given.n + 8)
    load = [0] * count
    for _ in range(given.n):
        members = random.sample(range(count), min(count, given.rank, random.choice(sizes)))
        builder.edge(members, 1 if "unit-demands" in given.scope.only else given.up_to(min(given.top, 10)))
        load[members[-1]] += builder.demands[-1]
    for q in load:
        copies = given.up_to(3)
        builder.vertex(given.up_to(min(given.top, 1000)), max(1, ceiling(q * spare(), copies)), copies)
    return builder


def _loose(given: _Parameters) -> Builder:
    """Room to spare: keys go stale all the time, vertices turn light, and denominators grow."""
    return _planted(given, (2, 3, 2, 1, 4), lambda: given.up_to(8))


def _tight(given: _Parameters) -> Builder:
    """No room to spare: pending regions grow, merge and are released."""
    return _planted(given, (3, 2, 4), lambda: 1)


def _dense(given: _Parameters) -> Builder:
    """A complete bipartite graph: far more edges and key updates than vertices."""
    builder, side = Builder(), isqrt(given.n)
    for v in range(2 * side):
        builder.vertex(given.up_to(min(given.top, 1000)), side if v % 16 == 0 else side // 8 + 1, 8)
    for u in range(side):
        for v in range(side, 2 * side):
            builder.edge((u, v), 1)
    return builder


def _relay(given: _Parameters) -> Builder:
    """One edge through n vertices closes first. All their keys go stale, and each later takes some of it."""
    builder, top = Builder(), given.top
    dear, giver, room = builder.vertex(top, 1), 0, 0
    while (count := min(max(1, given.rank - 1), given.n - len(builder.members) - 1)) > 0:
        if room < (demand := min(count + 1, top)):
            giver, room = builder.vertex(1, 1, top), top
        room -= demand
        takers = [builder.vertex(top - given.up_to(top // 2) + 1, 2) for _ in range(count)]
        builder.edge([*takers, giver], demand)
        for v in takers:
            builder.edge((dear, v), 1)
    builder.members, builder.demands = builder.members[::-1], builder.demands[::-1]
    return builder


def _fan(given: _Parameters) -> Builder:
    """n leaves saturate, and each delays the centre. Without n moves to it, the cost breaks the ratio."""
    builder, demand = Builder(), min(10, max(2, given.top // 25))
    while (count := min(max(1, (given.top - 2) // demand), given.n - len(builder.members) - 1)) > 0:
        leaves = [builder.vertex(demand - 1, demand - 1, 2) for _ in range(count)]
        centre = builder.vertex(demand * count + 2, demand * count + 1)
        for v in leaves:
            builder.edge((v, centre), demand)
        builder.edge((centre, builder.vertex(given.top, 1)), 1)
    return builder


def _path(given: _Parameters, weights: list[int], last_end: int) -> Builder:
    """A path whose inner vertices serve all but one edge. Each end has room for half of that edge.

    Wherever a flow leaves the rest, the augmenting paths from the two ends span the whole path together.
    """
    builder, k, only = Builder(), given.k, given.scope.only
    inner = 1 if "unit-demands" in only else 2
    vertices = [builder.vertex(given.top, 1), *(builder.vertex(w, inner) for w in weights)]
    vertices.append(builder.vertex(given.top, last_end))
    spare = (
        [builder.vertex(given.top, 1, given.top)] if "feasible" in only and k > 1 and given.rank > 2 else []
    )
    for e in range(given.n):
        builder.edge([vertices[e], vertices[e + 1], *spare], inner * k)
    return builder


def _chain(given: _Parameters) -> Builder:
    """It saturates from left to right: n pending vertices, an augmenting path and a release of them all."""
    return _path(given, [1 + v * min(given.top - 1, given.n) // given.n for v in range(given.n - 1)], 1)


def _short(given: _Parameters) -> Builder:
    """A path that saturates in random order and lacks one end: the only Hall set has all n edges."""
    return _path(given, [given.up_to(given.top) for _ in range(given.n - 1)], 0)


def _star(given: _Parameters) -> Builder:
    """The centre saturates first. Its demand is a power of two and one, so a sum that wraps looks tiny."""
    builder, top = Builder(), given.scope.max_value or 2**40
    whole = 2 ** (min(given.n, top) * top - 1).bit_length() // 2 + 1
    count, centre = min(given.n, whole), builder.vertex(top, top, top)
    for e in range(count):
        builder.edge((builder.vertex(1 + given.up_to(top // 2), 1, top), centre), (whole + e) // count)
    return builder


def _stale(given: _Parameters) -> Builder:
    """The last vertex saturates first, and leaves n stale keys on top. To take one breaks the ratio."""
    builder, top, left = Builder(), given.top, given.n
    while (count := min(max(1, given.rank - 1), left)) and len(builder.members) + 2 <= given.n:
        dear = [builder.vertex(top - given.up_to(top // 8) + 1, top) for _ in range(count)]
        builder.edge([*dear, builder.vertex(2, 1)], 1)
        builder.edge([*dear, builder.vertex(1, top)], max(1, top - 1))
        left -= count
    return builder


def _decoy(given: _Parameters) -> Builder:
    """One vertex is delayed n times, and never saturates. To take any of its old keys breaks the ratio."""
    builder, top = Builder(), given.top
    while (count := min(max(1, top // 8), given.n - len(builder.members) - 1)) > 0:
        decoy, demand = builder.vertex(top, top), max(1, (top - 1) // count)
        for _ in range(count):
            builder.edge((decoy, builder.vertex(1, demand)), demand)
        builder.edge((decoy, builder.vertex(top // 4 + 1, 1)), 1)
    return builder


def _pending_leaves(given: _Parameters, group: Callable[[], int]) -> Builder:
    """All leaves become pending. Then each centre releases its group."""
    builder, top = Builder(), given.top
    capacity, most = max(2, top // (given.k + 1)), max(1, top // (2 * given.k + 2))
    while (count := min(group(), most, given.n - len(builder.members))) > 0:
        centre = builder.vertex(top - given.up_to(top // 4) + 1, capacity - 1, top)
        for _ in range(count):
            leaf = builder.vertex(given.up_to(top // 2), capacity)
            builder.edge((centre, leaf), given.k * capacity + given.up_to(capacity))
    return builder


def _flood(given: _Parameters) -> Builder:
    """n pending vertices, and one step with n augmentations that releases them."""
    return _pending_leaves(given, lambda: given.n)


def _drain(given: _Parameters) -> Builder:
    """n pending vertices, which leave a few at a time and in another order."""
    return _pending_leaves(given, lambda: given.up_to(12))


def _crowd(given: _Parameters) -> Builder:
    """One edge that its n vertices fill at one time. The last must search them all for one that gives way."""
    builder, k = Builder(), given.k
    while count := min(max(1, min(given.rank, given.top // k)), given.n - len(builder.weights)):
        busy = 2 if count > 3 else 0
        vertices = [builder.vertex(2 if v < count - busy else 1, 1) for v in range(count)]
        edges = [(vertices, (count - busy) * k)]
        if busy:  # Whichever edge a program tries first, one of the two begins with the wrong one.
            edges = [(vertices[-1:], k), *edges, (vertices[-2:-1], k)]
        for members, demand in edges:
            builder.edge(members, demand)
    return builder


class Family(NamedTuple):
    build: Callable[[_Parameters], Builder]
    not_with: tuple[str, ...] = ()
    """The profiles under which it would show nothing of its own."""
    is_tight: bool = False
    """It needs all k·m copies, so with k = 1 the original instance is just feasible."""


_NOTHING_PENDS = ("no-capacities", "unit-demands")
FAMILIES = {
    "pairs": Family(_pairs),
    "loose": Family(_loose),
    "tight": Family(_tight, ("no-capacities",)),
    "dense": Family(_dense),
    "star": Family(_star),
    "stale": Family(_stale),
    "decoy": Family(_decoy),
    "relay": Family(_relay),
    "fan": Family(_fan, ("no-capacities",)),
    "chain": Family(_chain, is_tight=True),
    "short": Family(_short, ("no-capacities", "feasible"), is_tight=True),
    "flood": Family(_flood, _NOTHING_PENDS),
    "drain": Family(_drain, _NOTHING_PENDS),
    "crowd": Family(_crowd, ("simple-graphs",), is_tight=True),
}


def member(name: str, edges: int, scope: Scope, seed: str) -> Case | None:
    """The family's instance with at most this many edges, or None if the scope has no room for one."""
    family, n = FAMILIES[name], min(edges, scope.max_edges or edges)
    if not set(family.not_with).isdisjoint(scope.only):
        return None
    k = Random(seed).choice(scope.ks) if name == "loose" else scope.ks[0]
    if name == "tight" or (family.is_tight and {"feasible", "unit-demands"} & {*scope.only}):
        k = min(scope.ks)
    top = min(scope.max_value or _USUAL_TOP, max(_USUAL_TOP, 10 * edges))
    while n > 0:
        rank = 2 if "simple-graphs" in scope.only else scope.max_rank or n + 1
        builder = family.build(_Parameters(n, k, top, rank, scope, Random(f"{seed}/{name}")))
        if len(builder.weights) <= (most := scope.max_vertices or len(builder.weights)):
            builder.members = [members[:rank] for members in builder.members]
            case = Case(builder.within(scope), k)
            return case if builder.members else None
        n = min(n - 1, n * most // len(builder.weights))
    return None
