"""The checks `instance` and `k`: the certificate is about the problem that was asked."""

from collections.abc import Iterator, Sequence
from operator import index

from vchc_ref.checker.comparisons import EDGE, VERTEX, Comparison, Comparisons, PlainSides, once
from vchc_ref.checker.model import Instance, Number
from vchc_ref.checker.unserved import allowance_in


def same_k(ours: int, given: int) -> Comparisons:
    """The certificate's k is the given one, which has to be an integer."""
    yield once("k = the given k", ours, index(given))


def same_instance(ours: Instance, given: Instance) -> Comparisons:
    """The certificate's instance is the given one. Ids count, and their order does not.

    The reader lets no id stand twice. So if the counts agree and each of our ids is given, they match up.
    The allowance is the capacity of a vertex. It comes first only to give the plainer message.
    """
    yield once("the allowance for unserved demand = the given one", allowance_in(ours), allowance_in(given))
    yield once("the number of vertices = the given one", len(ours.vertex_ids), len(given.vertex_ids))
    yield once("the number of edges = the given one", len(ours.edge_ids), len(given.edge_ids))
    vertices = _counterparts(ours.vertex_ids, given.vertex_ids)
    edges = _counterparts(ours.edge_ids, given.edge_ids)
    yield _all_found(VERTEX, vertices, len(ours.vertex_ids))
    yield _all_found(EDGE, edges, len(ours.edge_ids))

    yield Comparison("the weight = the given one", VERTEX, _paired(ours.weights, given.weights, vertices))
    yield Comparison(
        "the capacity = the given one",
        VERTEX,
        _paired(ours.capacities, given.capacities, vertices),
    )
    yield Comparison(
        "the multiplicity = the given one",
        VERTEX,
        _paired(ours.multiplicities, given.multiplicities, vertices),
    )
    yield Comparison("the demand = the given one", EDGE, _paired(ours.demands, given.demands, edges))
    yield Comparison(
        "the number of vertices that differ from the given ones = 0",
        EDGE,
        ((len(_member_ids(ours, e) ^ _member_ids(given, other)), 0, e) for e, other in edges.items()),
    )


def _counterparts(ours: list[str], given: list[str]) -> dict[int, int]:
    """For each of our positions, the given position of the same id, if there is one."""
    positions = {name: position for position, name in enumerate(given)}
    return {position: positions[name] for position, name in enumerate(ours) if name in positions}


def _all_found(where: str, counterparts: dict[int, int], count: int) -> Comparison:
    return Comparison(
        "the count of its id in the given instance = 1",
        where,
        ((int(position in counterparts), 1, position) for position in range(count)),
    )


def _paired(
    ours: Sequence[Number], given: Sequence[Number], counterparts: dict[int, int]
) -> Iterator[PlainSides]:
    return ((ours[position], given[other], position) for position, other in counterparts.items())


def _member_ids(instance: Instance, edge: int) -> set[str]:
    return {instance.vertex_ids[v] for v in instance.members[edge]}
