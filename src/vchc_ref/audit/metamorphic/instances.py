"""Instances that take a search. They have a cover, but nothing is known of their optimum."""

from dataclasses import replace
from typing import NamedTuple

from vchc_ref.core.instance import Instance
from vchc_ref.search.cases import Scope
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.distortions import unrelated_denominators
from vchc_ref.search.generating.medium import numbered, rank_within
from vchc_ref.search.generating.related import close_weights
from vchc_ref.search.generating.structures import Edges, structure

_SPARSE, _DENSE = (
    2,
    4,
)  # Edges for each vertex. Reduction rules do much at the first, and little at the second.
_SMALLEST_PART = 6  # Vertices. A smaller part needs no search.


class Kind(NamedTuple):
    """Instances of one kind and size are about equally hard. Between kinds, times differ a thousandfold."""

    rank: int
    edges_per_vertex: int


def kinds_within(scope: Scope) -> list[Kind]:
    most = rank_within(scope, vertices=5)
    return [
        *dict.fromkeys(Kind(min(rank, most), density) for rank in (2, 3, 5) for density in (_SPARSE, _DENSE))
    ]


def hard_instance(
    dice: Dice, scope: Scope, kind: Kind, vertices: int, most_edges: int, *, is_hardest: bool = False
) -> Instance:
    """The hardest of a kind are in one piece, and all their vertices weigh about the same."""
    count = kind.edges_per_vertex * vertices
    if kind.edges_per_vertex == _DENSE and not is_hardest and dice.one_in(2):
        edges = structure(dice, vertices, most_edges, kind.rank)
    else:
        shape = _uniform if is_hardest else dice.pick((_uniform, _joined_parts))
        edges = shape(dice, vertices, min(dice.between(3 * count // 4, count), most_edges), kind.rank)
    builder = numbered(dice, scope, 1, vertices, edges[:most_edges], is_hard=is_hardest)
    if is_hardest or dice.one_in(4):
        close_weights(dice, scope, builder)
    elif dice.one_in(6):
        unrelated_denominators(dice, scope, builder)
    return builder.shuffled(dice).within(replace(scope, only=(*scope.only, "feasible")))


def _uniform(dice: Dice, vertices: int, count: int, rank: int) -> Edges:
    """Edges anywhere. Reduction rules get little hold on them, and bounds are weak."""
    smallest = dice.pick((min(2, rank), max(min(3, rank), rank - 1)))
    return [dice.sample(range(vertices), dice.between(smallest, rank)) for _ in range(count)]


def _joined_parts(dice: Dice, vertices: int, count: int, rank: int) -> Edges:
    """Hard parts that a few edges join, so that the instance falls apart only in the middle of a search."""
    pieces = max(1, min(dice.between(2, 4), vertices // _SMALLEST_PART))
    parts = [range(vertices * place // pieces, vertices * (place + 1) // pieces) for place in range(pieces)]
    edges: Edges = []
    for place, part in enumerate(parts[1:], 1):
        hinge = dice.pick(dice.pick(parts[:place]))
        for _ in range(dice.between(1, 3)):
            end = hinge if dice.one_in(2) else dice.pick(dice.pick(parts[:place]))
            edges.append([end, dice.pick(part)][:rank])
    share = max(0, count - len(edges)) // pieces
    for part in parts:
        edges += [[part[v] for v in edge] for edge in _uniform(dice, len(part), share, rank)]
    return edges
