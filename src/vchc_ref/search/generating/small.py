"""Instances of up to a dozen vertices. A shape gives one in small integers, and then it may be distorted."""

from collections.abc import Callable, Sequence

from vchc_ref.core.rational import ceiling
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.distortions import DISTORTIONS

Shape = Callable[[Dice, Scope, int], Builder]
"""Makes an instance for a given k."""

_USUAL_SIZE = 6  # Seven instances in eight stop here. Most faults show on fewer vertices, and sooner.


def small_case(dice: Dice, scope: Scope) -> Case:
    """An instance with the k that it was made for."""
    k = dice.pick(scope.ks)
    shapes: Sequence[Shape] = (_graph,) if "no-capacities" in scope.only else _SHAPES
    if "simple-graphs" in scope.only:
        shapes = (*shapes, _graph, _graph)
    builder = dice.pick(shapes)(dice, scope, k)
    for distort in dice.pick(DISTORTIONS):
        distort(dice, scope, builder)
    return Case(builder.within(scope), k)


def scattered(dice: Dice, scope: Scope, k: int) -> Builder:
    """Unrelated positive numbers. The fewer values they take, the more ties there are."""
    top = dice.pick((4, 9, 2, 1, 20))
    most = dice.pick((_USUAL_SIZE,) * 7 + (max(scope.vertices, scope.edges),))
    vertices = min(scope.vertices, dice.between(2, most))
    edges = dice.between(1, min(scope.edges, most))
    sizes = dice.pick(((2,), (2, 2, 1, 3), (3, 2), (2, 3, 4, scope.rank)))
    return Builder(
        weights=[dice.between(1, top) for _ in range(vertices)],
        capacities=[dice.between(1, top) for _ in range(vertices)],
        multiplicities=[dice.pick((1, 1, 2, 3)) for _ in range(vertices)],
        members=[dice.sample(range(vertices), min(scope.rank, dice.pick(sizes))) for _ in range(edges)],
        demands=[dice.between(1, top) for _ in range(edges)],
    )


def _graph(dice: Dice, scope: Scope, k: int) -> Builder:
    """For profiles that leave little but the edges to vary: more of them, and no two the same."""
    builder, top = Builder(), dice.pick((9, 4, 20, 99, 1))
    for _ in range(min(scope.vertices, dice.between(3, max(3, scope.vertices)))):
        builder.vertex(dice.between(1, top), dice.between(1, 4), dice.pick((1, 2)))
    sizes = (2,) if "simple-graphs" in scope.only else dice.pick(((2,), (3, 2), (2, 3, 1, 4, scope.rank)))
    for _ in range(min(scope.edges, dice.between(2, max(2, scope.edges)))):
        edge = dice.sample(range(len(builder.weights)), min(scope.rank, dice.pick(sizes)))
        if {*edge} not in map(set, builder.members):
            builder.edge(edge, dice.between(1, 3))
    return builder


def ample(dice: Dice, scope: Scope, k: int) -> Builder:
    """Some vertices have copies enough for all their edges: they are released heavy, and give demand away."""
    builder = scattered(dice, scope, k)
    for v in range(dice.between(0, 1), len(builder.weights)):
        incident = sum(builder.demands[e] for e in builder.edges_at(v))
        builder.multiplicities[v] = min(6, max(1, ceiling(incident, builder.capacities[v])))
    return builder


def tight(dice: Dice, scope: Scope, k: int) -> Builder:
    """The demand takes all that m, or k·m, copies can give."""
    builder, factor = scattered(dice, scope, k), dice.pick((1, k))
    builder.demands = [0] * len(builder.members)
    for v, capacity in enumerate(builder.capacities):
        if edges := builder.edges_at(v):
            supply = factor * builder.multiplicities[v] * capacity
            part = dice.between(0, supply)
            builder.demands[dice.pick(edges)] += part
            builder.demands[edges[-1]] += supply - part
    return builder


def _chain(dice: Dice, scope: Scope, k: int) -> Builder:
    """A path whose vertices cannot serve it until the last, which is dear and large, releases them."""
    length = dice.between(1, min(scope.vertices - 1, scope.edges))
    if length >= scope.vertices or scope.rank < 2:
        return scattered(dice, scope, k)
    capacity, slope = dice.between(1, 3), dice.pick((1, 0, -1))
    builder = Builder(
        weights=[*(1 + abs(slope) * (v if slope > 0 else length - v) for v in range(length)), 20 * length],
        capacities=[*[capacity] * length, 3 * k * capacity],
        multiplicities=[1] * (length + 1),
        members=[[v, v + 1] for v in range(length)],
        demands=[k * capacity] * length,
    )
    builder.demands[dice.between(0, length - 1)] += 1  # Only this edge keeps its part of the path pending.
    for _ in range(dice.between(0, min(2, scope.edges - length))):
        builder.members.append(dice.sample(range(length + 1), 2))
        builder.demands.append(1)
    if scope.rank > 2 and dice.between(0, 1):
        builder.members = [edge if length in edge else [*edge, length] for edge in builder.members]
        builder.capacities[length] = sum(builder.demands)
    return builder


_SHAPES = (scattered, ample, tight, ample, scattered, tight, ample, _chain)
"""A shape that stands twice is drawn twice as often."""
