"""The check `instance`: the certificate is about the problem that was asked."""

from collections.abc import Iterator, Sequence

from vchc_ref.checker.comparisons import EDGE, VERTEX, Comparison, Comparisons, Sides, each, once
from vchc_ref.checker.model import Instance, Number


def same_instance(ours: Instance, given: Instance) -> Comparisons:
    """The certificate's instance is the given one. Ids count, and their order does not."""
    yield once("the number of vertices = the given one", len(ours.vertex_ids), len(given.vertex_ids))
    yield once("the number of edges = the given one", len(ours.edge_ids), len(given.edge_ids))
    vertices, edges = (
        _counterparts(ours.vertex_ids, given.vertex_ids),
        _counterparts(ours.edge_ids, given.edge_ids),
    )
    for where, found, ids in ((VERTEX, vertices, ours.vertex_ids), (EDGE, edges, ours.edge_ids)):
        counts = [int(position in found) for position in range(len(ids))]
        yield Comparison("the count of its id in the given instance = 1", where, each(counts, 1))
    for statement, where, cases in (
        ("the weight = the given one", VERTEX, _paired(ours.weights, given.weights, vertices)),
        ("the capacity = the given one", VERTEX, _paired(ours.capacities, given.capacities, vertices)),
        (
            "the multiplicity = the given one",
            VERTEX,
            _paired(ours.multiplicities, given.multiplicities, vertices),
        ),
        ("the demand = the given one", EDGE, _paired(ours.demands, given.demands, edges)),
    ):
        yield Comparison(statement, where, cases)
    differences = ((len(_names(ours, e) ^ _names(given, other)), 0, e) for e, other in edges.items())
    yield Comparison("the number of vertices that differ from the given ones = 0", EDGE, differences)


def _counterparts(ours: list[str], theirs: list[str]) -> dict[int, int]:
    """For each of our positions, their position of the same id, if there is one."""
    positions = {name: position for position, name in enumerate(theirs)}
    return {position: positions[name] for position, name in enumerate(ours) if name in positions}


def _paired(
    ours: Sequence[Number], theirs: Sequence[Number], counterparts: dict[int, int]
) -> Iterator[Sides]:
    return ((ours[position], theirs[other], position) for position, other in counterparts.items())


def _names(instance: Instance, edge: int) -> set[str]:
    return {instance.vertex_ids[vertex] for vertex in instance.members[edge]}
