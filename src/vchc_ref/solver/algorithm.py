"""The paper's algorithm: an ascent by either engine, then the reassignment and the charge map."""

from contextlib import nullcontext
from dataclasses import replace
from importlib import import_module
from typing import cast

from vchc_ref.arithmetic_limit import work_limited_to
from vchc_ref.certificate import Certificate, Cover, Dual, Proof
from vchc_ref.errors import InputError
from vchc_ref.flows.routing import hall_set
from vchc_ref.formats import Source, read_instance
from vchc_ref.instance import Instance, loads
from vchc_ref.limits import DEFAULT_LIMITS, Limits
from vchc_ref.long_runs import collector_paused, stage
from vchc_ref.result import Result
from vchc_ref.solver.charges import charge_map, located_demand
from vchc_ref.solver.engine import Engine, Stuck
from vchc_ref.solver.reassignment import reassign

ENGINES = ("incremental", "literal")


def solve(
    instance: Source, k: int = 2, *, engine: str = "incremental", limits: Limits | None = None
) -> Result:
    """Cover the demand with at most k·m_v copies of each vertex, or prove that this cannot be done.

    For k ≥ 2 the cost is at most max(f, k(f − 1)/(k − 1)) times the optimum of the original instance.
    This is Theorem 1 of Kao, Tu and Lee (arXiv:1609.02640), corrected as in docs/errata.md.

    `instance` is an `Instance`, a mapping in the JSON format, or the path of a file. The "literal"
    engine follows the paper line by line, with a max-flow for every step; the "incremental" one gives
    the same steps and dual in about linear time. Bad input raises `InputError`, and so does a run whose
    numbers grow past `limits`.
    """
    if isinstance(k, bool) or not isinstance(k, int) or k < 1:
        raise InputError("k must be an integer of at least 1")
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    with collector_paused(), work_limited_to(limits.max_work) if limits else nullcontext():
        return Result(certificate_of(read_instance(instance, limits=limits or DEFAULT_LIMITS), k, engine))


def certificate_of(instance: Instance, k: int, engine_name: str = "incremental") -> Certificate:
    """Section 4 of the paper: run Dual-VCHC with k·m copies, then reassign."""
    engine = cast("Engine", import_module(f"vchc_ref.solver.{engine_name}"))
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
    return Certificate(instance, k, cover, None if cover.is_within_limits else hall_set(instance))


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
