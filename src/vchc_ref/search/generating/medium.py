"""Instances of 10 to 70 vertices and up to 300 edges: a structure, and numbers that suit it."""

from vchc_ref.core.rational import ceiling
from vchc_ref.search.cases import Scope
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.structures import Edges, structure

FEWEST_VERTICES = 10
USUAL_VERTICES, USUAL_EDGES = 70, 300  # The corpus goes that far too, so no program meets a new limit here.
MOST_VERTICES, MOST_EDGES = 200, 1000  # Whatever the options allow. Larger instances are the ladder's job.


def largest_size(scope: Scope) -> tuple[int, int]:
    """The most vertices and edges of a medium instance."""
    return (
        min(scope.max_vertices or USUAL_VERTICES, MOST_VERTICES),
        min(scope.max_edges or USUAL_EDGES, MOST_EDGES),
    )


def medium_instance(dice: Dice, scope: Scope, k: int) -> Builder:
    """An instance in whole numbers. The scope has to allow 2 vertices."""
    most_vertices, most_edges = largest_size(scope)
    # With capacities it is the least of two draws: faults of flows show early, and large proofs take long.
    draws = 1 if "no-capacities" in scope.only else 2
    count = min(dice.between(min(FEWEST_VERTICES, most_vertices), most_vertices) for _ in range(draws))
    return structured_instance(dice, scope, k, count, most_edges)


def structured_instance(dice: Dice, scope: Scope, k: int, count: int, most_edges: int) -> Builder:
    """The same with `count` vertices, at least 2."""
    return numbered(dice, scope, k, count, structure(dice, count, most_edges, rank_within(scope, count)))


def rank_within(scope: Scope, vertices: int) -> int:
    return 2 if "simple-graphs" in scope.only else scope.max_rank or vertices


def numbered(dice: Dice, scope: Scope, k: int, count: int, edges: Edges, *, is_hard: bool = False) -> Builder:
    """These edges on `count` vertices, with whole numbers.

    A hard one has uneven demands, and capacities that leave many choices and round badly.
    """
    builder = Builder(members=edges or [[0]])
    top = 1 if "unit-demands" in scope.only else dice.pick((100,) if is_hard else (1, 3, 10, 100))
    builder.demands = [dice.between(1, top) for _ in builder.members]
    builder.weights = [1] * count
    dice.pick((_mixed,) if is_hard else (*[_just_binding] * 3, _mixed, _unlimited))(dice, builder, k)
    _weigh(dice, builder)
    return builder


def _just_binding(dice: Dice, builder: Builder, k: int) -> None:
    """m copies, or k·m, hold a vertex's load in a random assignment with little or nothing to spare."""
    load = [0] * len(builder.weights)
    for edge, demand in zip(builder.members, builder.demands, strict=True):
        part = dice.pick((0, dice.between(0, int(demand))))
        load[dice.pick(edge)] += part
        load[dice.pick(edge)] += int(demand) - part
    factor, most_copies = dice.pick((1, k)), dice.pick((1, 2, 4))
    ample_in = dice.pick((4, 10, 1000))  # One vertex in so many has room for all, and ends a region's wait.
    for held, around in zip(load, builder.around(), strict=True):
        copies = dice.between(1, most_copies)
        builder.multiplicities.append(copies)
        builder.capacities.append(max(1, ceiling(around if dice.one_in(ample_in) else held, factor * copies)))


def _mixed(dice: Dice, builder: Builder, k: int) -> None:
    """One copy serves all, half or a small part of the demand around it, and the copies may not be enough."""
    for around in builder.around():
        share = dice.pick((1, 1, 2, 3, 6))
        builder.capacities.append(max(1, ceiling(around, share) - dice.between(0, 1)))
        builder.multiplicities.append(dice.between(1, share))


def _unlimited(dice: Dice, builder: Builder, k: int) -> None:
    builder.capacities = [max(1, around) for around in builder.around()]
    builder.multiplicities = [1] * len(builder.weights)


def _weigh(dice: Dice, builder: Builder) -> None:
    """Weights at random, or about in proportion to what one copy can serve, so that no choice is obvious."""
    if dice.one_in(3):
        served = map(min, builder.capacities, builder.around())
        spread = dice.pick((0, 1, 5))
        builder.weights = [max(1, 3 * most + dice.between(-spread, spread)) for most in served]
    else:
        top = dice.pick((1, 2, 5, 20, 1000))
        builder.weights = [dice.between(1, top) for _ in builder.weights]
