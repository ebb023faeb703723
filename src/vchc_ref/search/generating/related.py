"""Small instances whose numbers are related to each other, as random numbers almost never are.

A comparison in a program is only tested where its sides are equal, or a hair apart. So a shape or a
relation first makes two things equal, in small integers, and a hair may then part them.

A hair needs no large numbers. (n + 1)/n and (n + 2)/(n + 1) differ by about 1/n², so n = 10^4 gives 10^-8.
"""

from collections.abc import Iterator
from math import isqrt, lcm

from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.instance import edges_at, incident_demands
from vchc_ref.core.rational import Number, Rational, ceiling
from vchc_ref.search.cases import Scope
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice

# The n of a hair of 1/n². They pass each usual epsilon, from 10^-3 to that of doubles and of long doubles.
_HAIR_ROOTS = (40, 400, 1300, 4000, 10_000, 40_000, 2 * 10**6, 10**8, 2**32 + 1, 10**12)
_SAFETY = 10  # A hair is at least so many times the tolerance, or a right program could not tell.


def _hair_root(dice: Dice, scope: Scope, largest: Number) -> int:
    """An n for which `largest`·(n + 2) is allowed. The finest hair is drawn most often."""
    most = _HAIR_ROOTS[-1]
    if scope.max_value:
        most = min(most, int(scope.max_value // max(1, largest)) - 2)
    if scope.tolerance:
        most = min(most, isqrt(_finest(scope.tolerance)))
    return max(1, min(most, dice.pick(_HAIR_ROOTS)))


def _units_a_hair_apart(dice: Dice, scope: Scope, largest: Number) -> tuple[Number, Number]:
    """Two factors, each of which leaves `largest` allowed."""
    if not scope.integers_only and not dice.one_in(3):
        n = _hair_root(dice, scope, largest)
        return Rational(n + 1, n), Rational(n + 2, n + 1)
    # These are only 1/n apart. But the fractions are small, which defeats an absolute epsilon.
    is_whole = scope.integers_only or dice.one_in(2)
    n = dice.pick(_HAIR_ROOTS) ** 2
    if scope.max_value:
        n = min(n, int(scope.max_value // (max(1, largest) if is_whole else 1)) - 1)
    if scope.tolerance:
        n = min(n, _finest(scope.tolerance))
    n = max(1, n)
    return (n, n + 1) if is_whole else (Rational(1, n), Rational(1, n + 1))


def _finest(tolerance: Number) -> int:
    """The inverse of the finest hair."""
    return int(1 / Rational(_SAFETY * tolerance))


# Shapes.


def close_times(dice: Dice, scope: Scope, k: int) -> Builder:
    """Each vertex weighs 1 more than its capacity of about n, so all saturate within about 1/n²."""
    builder, multiple = Builder(), dice.between(1, 3)
    n = _hair_root(dice, scope, 4)
    for _ in range(dice.between(2, min(4, scope.vertices))):
        capacity = max(1, n - dice.between(0, 3))
        builder.vertex(multiple * capacity + 1, capacity, dice.between(1, 3))
    for _ in range(dice.between(1, 3)):
        members = dice.sample(range(len(builder.weights)), min(scope.rank, dice.between(2, 3)))
        builder.edge(members, max(1, dice.between(1, 4) * n - dice.between(0, 3)))
    return builder


def staged_releases(dice: Dice, scope: Scope, k: int) -> Builder:
    """Cheap vertices of several copies become pending. Dear ones release them, in groups and at other times.

    A group is a path or a tree that asks for a little more than it holds, and has an edge to its dear vertex.
    An edge to an earlier group makes that wait for this one.
    """
    builder = Builder()
    for _ in range(dice.pick((1, 1, 2, 3))):
        earlier = len(builder.weights)
        for _ in range(dice.pick((1, 1, 2, 3, 5))):
            v = builder.vertex(dice.between(0, 6), dice.between(1, 3), dice.between(1, 4))
            supply = k * builder.multiplicities[v] * builder.capacities[v]
            builder.edge({v, dice.pick((v - 1, dice.between(earlier, v))) if v > earlier else v}, supply)
        last = len(builder.weights) - 1
        excess = dice.between(1, 3)
        dear = builder.vertex(dice.between(1, 40), dice.between(1, 2 * excess), excess)
        builder.edge([dice.pick((last, earlier)), dear], excess)
        if earlier and dice.one_in(2):
            builder.edge([dice.between(0, earlier - 1), dice.between(earlier, dear)], 1)
    return builder


def nearly_tight_ratio(dice: Dice, scope: Scope, k: int) -> Builder:
    """A right answer costs nearly ρ times its bound, so that a wrong reassignment costs more.

    Every vertex weighs about what one copy can serve, so all are nearly paid for at time 1. The early ones
    then serve the large edges, often with a copy that they barely need. The late ones are bought for an edge
    of demand 1, and should take that demand off them.
    """
    builder, unit = Builder(), dice.pick((30, 100, 1000))
    early = [builder.vertex(0, 0) for _ in range(dice.pick((1, 1, 2, 3)))]
    late = [builder.vertex(0, 0) for _ in range(dice.pick((1, 1, 2, 3)))]
    takers = dice.pick((1, 1, 1, 2, 3))
    for e in range(max(len(early), len(late)) + dice.pick((0, 0, 1, 2))):
        others = {late[e % len(late)], *dice.sample(late, takers - 1)}
        builder.edge([early[e % len(early)], *sorted(others)], unit * dice.pick((1, 1, 1, 2, 3)))
    for v in late + [v for v in early if dice.one_in(4)]:
        builder.edge([v], 1)
    for v, around in enumerate(builder.around()):
        one_edge = builder.demands[builder.edges_at(v)[0]]
        if v in early:
            capacity = dice.pick(
                (around - 1, around - 1, around - 2, around, (around - 1) // 2, one_edge - 1)
            )
        else:
            capacity = dice.pick((around, around, around, around - 1, around - 2, one_edge, around // 2))
        builder.capacities[v] = capacity
        builder.multiplicities[v] = ceiling(around, dice.pick((1, 1, k)) * capacity)
        builder.weights[v] = capacity + (dice.between(1, 3) if v in late else -dice.between(0, 2))
    if dice.one_in(4):  # A free vertex that becomes pending, as in the family that is tight for k ≤ f.
        v, edge = builder.vertex(0, 0), dice.between(0, len(early) - 1)
        builder.members[edge].append(v)
        builder.capacities[v] = max(1, (builder.demands[edge] - 1) // k)
    return builder


def levelled_at_random(dice: Dice, scope: Scope, k: int) -> Builder:
    """The same weights on any few edges, with no roles: whatever the shape above does not foresee.

    Each amount is tiny or within a few of one or two units, and often all vertices saturate at one time.
    """
    builder, unit, spread = Builder(), dice.pick((6, 12, 40)), dice.pick((0, 0, 1, 2))
    count = dice.pick((2, 2, 3, 3, 4))
    for _ in range(dice.between(1, count)):
        members = dice.sample(range(count), dice.pick((2, 2, 2, 2, 3)))
        builder.edge(members, dice.pick((1, 1, 2)) * unit + dice.between(0, 2))
    for _ in range(dice.between(1, count)):
        builder.edge(dice.sample(range(count), dice.pick((1, 1, 2))), dice.pick((1, 1, 2)))
    for around in incident_demands(count, builder.members, builder.demands):
        capacity = max(1, dice.pick((unit, around, around)) - dice.between(0, 2))
        builder.vertex(capacity + dice.between(0, spread), capacity, dice.pick((1, 2, 3)))
    return builder


def near_ties(dice: Dice, scope: Scope) -> Builder:
    """Many covers cost almost the same, and that is much. A MIP solver's default gap then hides the cheapest.

    A few vertices of about one weight and one capacity share the demand, so covers differ mostly in what they
    lose to rounding. Most instances also need 1,000 copies of one more vertex, which puts a tenth of a copy
    within that gap. Each vertex may have copies for all its edges, so k does not matter.
    """
    builder, unit = Builder(), dice.between(10, 30)
    has_ballast = min(scope.vertices, scope.edges) > 2 and not dice.one_in(8)
    count, most_copies = dice.pick(((3, 30), (4, 3), (4, 6), (4, 6)))  # More take long to enumerate.
    count = min(count, scope.vertices - has_ballast)
    for _ in range(min(count, scope.edges - has_ballast)):
        members = dice.sample(range(count), min(scope.rank, dice.between(2, 4)))
        builder.edge(members, dice.between(unit * most_copies // 3, unit * most_copies))
    for around in incident_demands(count, builder.members, builder.demands):
        capacity = unit + dice.between(0, unit // 3)
        builder.vertex(1, capacity, max(1, ceiling(around, capacity)))
    if has_ballast:
        ballast = builder.vertex(1, 1, 1000)
        builder.edge([ballast], 1000)
        if len(builder.members[0]) < (scope.max_rank or count + 1):  # Or a program might solve it apart.
            builder.members[0].append(ballast)
    close_weights(dice, scope, builder)
    return builder


# Relations. Each makes two things equal.


def fill_whole_copies(dice: Dice, builder: Builder, k: int) -> None:
    """Some edges of a vertex ask for just what one, m or k·m of its copies hold."""
    v = dice.pick(dice.pick(builder.members))
    first, *others = dice.sample(builder.edges_at(v), dice.pick((1, 2, len(builder.members))))
    m = builder.multiplicities[v]
    held = builder.capacities[v] * dice.pick((1, m, k * m, k * m, dice.between(1, k * m)))
    if (left := held - sum(builder.demands[e] for e in others)) > 0:
        builder.demands[first] = left


def tie_with_a_step(dice: Dice, builder: Builder, k: int) -> None:
    """A vertex gets the weight that it has paid when another saturates, which may be late in the run."""
    instance = builder.instance()
    cover = certificate_of(instance, k).cover
    if not (cover and cover.proof and cover.proof.saturation_order):
        return
    u, time, _ = dice.pick(cover.proof.saturation_order)
    y, incident = cover.dual.y, edges_at(instance)
    rivals = {v for e in incident[u] if y[e] >= time for v in instance.members[e]} - {u}
    for v in dice.sample(sorted(rivals), 1):
        prices = [(min(time, y[e]), instance.demands[e]) for e in incident[v]]
        builder.weights[v] = sum(_dearest_units(prices, instance.capacities[v]))
        whole = lcm(*(int(weight.denominator) for weight in builder.weights))
        builder.weights = [int(whole * weight) for weight in builder.weights]


def _dearest_units(prices: list[tuple[Number, Number]], room: Number) -> Iterator[Number]:
    """What one copy earns on each edge, given as (price, demand), if it takes the dearest units."""
    for price, demand in sorted(prices, reverse=True):
        yield price * min(room, demand)
        room -= min(room, demand)


# Distortions. All but the hairs keep what is equal so.


def hair_in_amounts(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Demands and capacities get units a hair apart. Whatever was just full is now a hair over or under."""
    units = _units_a_hair_apart(dice, scope, max(*builder.capacities, *builder.demands))
    for_demands, for_capacities = dice.shuffled(units)
    builder.demands = [for_demands * demand for demand in builder.demands]
    builder.capacities = [for_capacities * capacity for capacity in builder.capacities]


def hair_in_weights(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Each weight gets one of two units a hair apart. Times that were tied are now a hair apart."""
    units = _units_a_hair_apart(dice, scope, max(builder.weights))
    builder.weights = [dice.pick(units) * weight for weight in builder.weights]


def close_weights(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Large weights that differ by little, so that covers of as many copies are nearly tied."""
    top = dice.pick((1000, 10**4, 10**6))
    top = min(top, scope.max_value or top)
    spread = min(top - 1, dice.pick((3, 10, 30)))
    builder.weights = [top - dice.between(0, spread) for _ in builder.weights]


def many_copies(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Demands and multiplicities grow together, so that one copy more is a small part of a load."""
    most = (scope.max_value or 2**70) // max(1, *builder.demands, *builder.multiplicities)
    factor = max(1, min(int(most), dice.pick((10, 1000, 2**17, 2**33, 2**70))))
    builder.demands = [factor * demand for demand in builder.demands]
    builder.multiplicities = [factor * copies for copies in builder.multiplicities]


def far_apart_units(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Weights and amounts each become as large or as small as is allowed, against an absolute epsilon."""
    top = scope.max_value or 10**15
    for columns in ([builder.weights], [builder.capacities, builder.demands]):
        large = max(1, top // max(1, *map(max, columns)))
        small = 1 if scope.integers_only else Rational(1, dice.pick((top, isqrt(top))))
        factor = dice.pick((large, small))
        for column in columns:
            column[:] = [factor * value for value in column]


def mixed_magnitudes(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Some numbers are thousands of times the others. They stay whole, so that doubles still add exactly."""
    for column in (builder.weights, builder.capacities, builder.demands):
        for place in dice.sample(range(len(column)), dice.between(0, len(column))):
            if scope.allows(larger := column[place] * 10 ** dice.between(1, 5)):
                column[place] = larger
