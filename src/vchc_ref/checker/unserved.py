"""Instances in which some demand may stay unserved.

Such an instance is an ordinary one with a *free vertex*, which has the id "vchc:unserved", weight 0 and
multiplicity 1, and is in every edge. Its capacity is the *allowance*. No check has to know of it, but the
verdict does: what that vertex takes is not served. Its place in the lists, and any description, do not count.
"""

from collections.abc import Sequence
from typing import Protocol

from vchc_ref.checker.model import Instance, Malformed, Number, Table
from vchc_ref.checker.sums import total

FREE_VERTEX_ID = "vchc:unserved"


class Columns(Protocol):
    """As much of an instance as it takes to know the free vertex."""

    @property
    def vertex_ids(self) -> Sequence[str]: ...
    @property
    def weights(self) -> Sequence[Number]: ...
    @property
    def multiplicities(self) -> Sequence[int]: ...
    @property
    def members(self) -> Sequence[Sequence[int]]: ...


def free_vertex(instance: Columns) -> int | None:
    """Its position, if the instance has one."""
    if FREE_VERTEX_ID not in instance.vertex_ids:
        return None
    free = instance.vertex_ids.index(FREE_VERTEX_ID)
    has_its_numbers = instance.weights[free] == 0 and instance.multiplicities[free] == 1
    return free if has_its_numbers and all(free in edge for edge in instance.members) else None


def allowance_in(instance: Instance) -> Number | None:
    """The demand that may stay unserved. None without a free vertex."""
    free = free_vertex(instance)
    return None if free is None else instance.capacities[free]


def unserved_by_edge(instance: Instance, assignment: Table, free: int) -> list[Number]:
    """What each edge lacks once the other vertices have served it."""
    rows = zip(instance.members, instance.demands, assignment, strict=True)
    return [
        max(0, demand - total([share for v, share in zip(members, row, strict=True) if v != free]))
        for members, demand, row in rows
    ]


def with_allowance(instance: Instance, allowance: Number) -> Instance:
    """The instance with a free vertex of this capacity. One that it has already gets the new capacity."""
    free = free_vertex(instance)
    if free is not None:
        capacities = list(instance.capacities)
        capacities[free] = allowance
        return instance._replace(capacities=capacities)
    if FREE_VERTEX_ID in instance.vertex_ids:
        raise Malformed(f'--unserved needs the id "{FREE_VERTEX_ID}" for itself; rename that vertex')
    return instance._replace(
        vertex_ids=[*instance.vertex_ids, FREE_VERTEX_ID],
        weights=[*instance.weights, 0],
        capacities=[*instance.capacities, allowance],
        multiplicities=[*instance.multiplicities, 1],
        members=[[*edge, len(instance.vertex_ids)] for edge in instance.members],
    )
