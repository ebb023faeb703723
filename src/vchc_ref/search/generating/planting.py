"""Bending a medium instance until its optimum is known, so that a ratio gets its verdict without a search.

The vertices are cut into blocks that are small enough to solve exactly. The edges within the blocks alone
have an optimum: the sum of the blocks' optima. More edges cannot lower it. So if the blocks' cheapest covers
have room for every edge between blocks that is kept, then together they are a cheapest cover of the whole.

The optimum of a block is seldom that of its LP, and the edges between blocks hide the blocks. So a program
still has to search.
"""

from vchc_ref.core.instance import Instance, loads, sub_instance
from vchc_ref.core.rational import Number, ceiling, dot, simplest
from vchc_ref.core.support.groups import Groups
from vchc_ref.search.cases import PROFILES, Scope
from vchc_ref.search.enumeration import Optimum, TooLargeError, enumerated_optimum
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice

_GRAPH_BLOCK, _HYPERGRAPH_BLOCK, _CAPACITATED_BLOCK = 36, 24, 8
"""Vertices in a block, at which it is solved in about 10 ms."""
_STEPS = 30_000
"""Of enumeration, for about that time. A block that takes more loses edges."""


def with_known_optimum(dice: Dice, scope: Scope, builder: Builder) -> tuple[Instance, Optimum | None]:
    """An instance much like the builder's, within the scope, and its optimum; None if it has no cover."""
    builder.members = [dice.shuffled(edge) for edge in builder.members]
    blocks = _blocks(builder.within(scope))
    _pull_edges_into(blocks, dice, builder)
    instance = builder.within(scope)

    copies = [0] * len(instance.weights)
    rows: dict[int, list[Number]] = {}
    for block in blocks:
        edges, best = _solved(instance, block)
        if best is None:
            return instance, None
        for v, count in zip(block, best.copies, strict=True):
            copies[v] = count
        rows |= zip(edges, map(list, best.assignment), strict=True)
    _serve_from_spare_room(instance, copies, rows)

    vertices, edges = dice.shuffled(range(len(copies))), dice.shuffled(sorted(rows))
    planted = Builder.of(sub_instance(instance, vertices, edges)).instance()
    cost = simplest(dot(copies, instance.weights))
    return planted, Optimum(cost, tuple(copies[v] for v in vertices), [rows[e] for e in edges])


def _blocks(instance: Instance) -> list[list[int]]:
    """Each connected part is one block, or is cut into runs of about equal length."""
    if not PROFILES["no-capacities"](instance):
        most = _CAPACITATED_BLOCK
    else:
        most = _GRAPH_BLOCK if instance.f == 2 else _HYPERGRAPH_BLOCK
    parts = Groups(len(instance.weights))
    for edge in filter(None, instance.members):
        parts.join(edge)
    blocks = []
    for part in (sorted(parts.members(name)) for name in dict.fromkeys(parts.of)):
        runs = ceiling(len(part), most)
        blocks += [part[len(part) * run // runs : len(part) * (run + 1) // runs] for run in range(runs)]
    return blocks


def _pull_edges_into(blocks: list[list[int]], dice: Dice, builder: Builder) -> None:
    """Half of the edges between blocks move into one, or a random graph's blocks would be all but empty."""
    block_of = {v: block for block in blocks for v in block}
    for edge in builder.members:
        if dice.one_in(2):
            home = block_of[dice.pick(edge)]
            edge[:] = dict.fromkeys(v if v in home else dice.pick(home) for v in edge)


def _solved(instance: Instance, block: list[int]) -> tuple[list[int], Optimum | None]:
    """The edges within the block, or as many as can be solved quickly, and their optimum."""
    inside = set(block)
    edges = [e for e, edge in enumerate(instance.members) if inside.issuperset(edge)]
    while True:
        try:
            return edges, enumerated_optimum(sub_instance(instance, block, edges), max_steps=_STEPS)
        except TooLargeError:
            edges = [e for place, e in enumerate(edges) if place % 3]


def _serve_from_spare_room(instance: Instance, copies: list[int], rows: dict[int, list[Number]]) -> None:
    """Give a row to each other edge of which one vertex has room for the whole demand."""
    load = loads(instance, [rows.get(e, [0] * len(edge)) for e, edge in enumerate(instance.members)])
    room = [x * c - used for x, c, used in zip(copies, instance.capacities, load, strict=True)]
    for e, (edge, demand) in enumerate(zip(instance.members, instance.demands, strict=True)):
        server = max(edge, key=room.__getitem__)
        if e not in rows and room[server] >= demand:
            room[server] -= demand
            rows[e] = [demand if v == server else 0 for v in edge]
