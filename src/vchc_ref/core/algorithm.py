"""The paper's algorithm: an ascent by either engine, then the reassignment and the charge map."""

from dataclasses import replace
from importlib import import_module
from typing import cast

from vchc_ref.core.certificate import Certificate, Cover, Dual, Proof
from vchc_ref.core.charges import charge_map, located_demand
from vchc_ref.core.engine import Engine, Stuck
from vchc_ref.core.flows.shortfall import OriginalFlow
from vchc_ref.core.instance import Instance, loads
from vchc_ref.core.reassignment import reassign
from vchc_ref.core.support.long_runs import stage

ENGINES = ("incremental", "literal")


def certificate_of(instance: Instance, k: int, engine_name: str = "incremental") -> Certificate:
    """Section 4 of the paper: run Dual-VCHC with k·m copies, then reassign."""
    engine = cast("Engine", import_module(f"vchc_ref.core.{engine_name}"))
    run = engine.ascend(instance, k)
    if isinstance(run, Stuck):
        return Certificate(instance, k, None, run.hall_set)
    with stage("reassigning demand"):
        load = loads(instance, run.assignment)
        located = located_demand(instance, run, load)
        assignment, final_load = reassign(instance, run, load, located)
        charges = charge_map(instance, run, load, assignment, final_load, located)
        dual = _extended_to_unusable(instance, run.dual)
        cover = Cover(instance, assignment, dual, Proof(run.assignment, run.steps, charges))
    if cover.is_within_limits:
        return Certificate(instance, k, cover)
    flow = OriginalFlow(instance)
    return Certificate(instance, k, cover, flow.hall_set(), original_flow=flow)


def _extended_to_unusable(instance: Instance, dual: Dual) -> Dual:
    """Meet the dual constraints of the vertices with m·c = 0, at no cost to the bound (erratum 5)."""
    unusable = {v for v, c in enumerate(instance.capacities) if not c or not instance.multiplicities[v]}
    if not unusable:
        return dual
    z, eta = list(dual.z), list(dual.eta)
    for members, y in zip(instance.members, dual.y, strict=True):
        for v in unusable.intersection(members):
            z[v] = max(z[v], y)
    for v in unusable:
        eta[v] = max(0, instance.capacities[v] * z[v] - instance.weights[v])
    return replace(dual, z=z, eta=eta)
