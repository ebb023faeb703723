"""The cheaper cover that refutes an answer. Wherever it comes from, the checker has to confirm it first."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from vchc_ref.checker import verify
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import Instance, copies, loads
from vchc_ref.core.rational import Number, dot, simplest, to_json

Copies = Sequence[int]
"""How many of each vertex are bought, by position."""


class Witness(NamedTuple):
    """A cover within the original multiplicities. `copies` has the ids of the vertices that it buys."""

    cost: Number
    copies: Mapping[str, int]
    certificate: dict[str, Any]
    """For k = 1 and level bound. It claims no more than the cover and its cost."""


def by_position(instance: Instance, bought: Mapping[str, int]) -> Copies:
    return [bought.get(name, 0) for name in instance.vertex_ids]


def witness_within(instance: Instance, offered: Copies) -> Witness | None:
    """A cover that needs no more than these copies, nor than the multiplicities, if there is one."""
    rows = zip(offered, instance.multiplicities, instance.capacities, strict=True)
    routing = Routing(instance, [min(count, limit) * capacity for count, limit, capacity in rows])
    if routing.complete() is not None:
        return None
    assignment = routing.table()
    needed = copies(instance, loads(instance, assignment))
    cost, zeros = simplest(dot(needed, instance.weights)), [0] * len(needed)
    certificate = {
        "format": "vchc-certificate",
        "version": 1,
        "instance": instance.to_dict(),
        "k": 1,
        "status": "cover",
        "claims": {"cost": to_json(cost), "lower_bound": 0, "ratio": None},
        "assignment": [[*map(to_json, row)] for row in assignment],
        "dual": {"y": [0] * len(assignment), "z": zeros, "eta": zeros},
    }
    if not (report := verify(certificate, level="bound")).verified:
        raise RuntimeError(f"the checker rejects the cover that was to refute an answer: {report}")
    bought = {name: count for name, count in zip(instance.vertex_ids, needed, strict=True) if count}
    return Witness(cost, bought, certificate)
