"""Instances that take a search. They have a cover, but nothing is known of their optimum."""

from dataclasses import replace

from vchc_ref.core.instance import Instance
from vchc_ref.search.cases import Scope
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.medium import numbered, rank_within
from vchc_ref.search.generating.related import close_weights
from vchc_ref.search.generating.structures import Edges, structure

_SMALLEST_PART = 6  # Vertices. A smaller part needs no search.


def hard_instance(dice: Dice, scope: Scope, vertices: int, most_edges: int) -> Instance:
    """It has at least 2 vertices, and whole numbers."""
    edges = dice.pick(_SHAPES)(dice, vertices, most_edges, rank_within(scope, vertices))
    builder = numbered(dice, scope, 1, vertices, edges[:most_edges])
    if dice.one_in(4):
        close_weights(dice, scope, builder)
    return builder.shuffled(dice).within(replace(scope, only=(*scope.only, "feasible")))


def _uniform(dice: Dice, vertices: int, most_edges: int, rank: int) -> Edges:
    """Edges of about one size, anywhere. No reduction rule gets a hold on them, and bounds are weak."""
    largest = min(rank, dice.pick((2, 3, 3, 4, 5)))
    smallest = dice.pick((min(2, largest), largest))
    count = min(most_edges, vertices * dice.between(3, 9) // 2)
    return [dice.sample(range(vertices), dice.between(smallest, largest)) for _ in range(count)]


def _joined_parts(dice: Dice, vertices: int, most_edges: int, rank: int) -> Edges:
    """Hard parts that a few edges join, so that the instance falls apart only in the middle of a search."""
    count = max(1, min(dice.between(2, 4), vertices // _SMALLEST_PART))
    parts = [range(vertices * place // count, vertices * (place + 1) // count) for place in range(count)]
    edges: Edges = []
    for place, part in enumerate(parts[1:], 1):
        hinge = dice.pick(dice.pick(parts[:place]))
        for _ in range(dice.between(1, 3)):
            end = hinge if dice.one_in(2) else dice.pick(dice.pick(parts[:place]))
            edges.append([end, dice.pick(part)][:rank])
    share = max(0, most_edges - len(edges)) // count
    for part in parts:
        edges += [[part[v] for v in edge] for edge in _uniform(dice, len(part), share, rank)]
    return edges


_SHAPES = (_uniform, _joined_parts, structure)
