"""Dual-VCHC, driven by events: the dual is never raised, but read off the clock at the end."""

from array import array

from vchc_ref.core.certificate import Dual, Step
from vchc_ref.core.engine import BEFORE_START, Run, Stuck
from vchc_ref.core.flows.units import Units
from vchc_ref.core.incremental.clock import Clock
from vchc_ref.core.incremental.self_containment import PendingFlow
from vchc_ref.core.instance import Instance, edges_at
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.core.support.long_runs import stage

_WORK_OF_AN_EDGE = 4
"""For `budgets`: what a step takes for each edge of its vertex."""


def ascend(instance: Instance, k: int) -> Run | Stuck:
    """The steps and the dual of the literal engine, in about linear time."""
    members, units = instance.members, Units(instance.demands, instance.capacities)
    demands, capacities = units.count(instance.demands), units.count(instance.capacities)
    supply = [k * m * c for m, c in zip(instance.multiplicities, capacities, strict=True)]
    incident = [
        array("i", edges if most else ()) for edges, most in zip(edges_at(instance), supply, strict=True)
    ]
    flow = PendingFlow(members, incident, demands, supply)
    closed_in = flow.closed_in
    clock = Clock(units.count_weights(instance.weights), capacities, demands, members, incident, closed_in)

    steps: list[Step] = []
    with stage("raising the dual:", lambda: f"{len(steps):,} vertices saturated"):
        for u, open_demand in clock:
            checkpoint(_WORK_OF_AN_EDGE * len(incident[u]))
            released, closed = flow.admit(u, open_demand, len(steps))
            clock.release(released, closed)
            steps.append(Step(u, clock.times[-1], released))

    if still_open := [e for e, step in enumerate(closed_in) if step == BEFORE_START and demands[e]]:
        return Stuck(steps, still_open)

    time_of = [*clock.times, Rational(0)].__getitem__  # BEFORE_START is the last index.
    y, z = [*map(time_of, closed_in)], [*map(time_of, clock.light_in)]
    eta: list[Number] = [0] * len(z)
    for u in (step.vertex for step in steps if not step.released):
        eta[u] = instance.capacities[u] * z[u] - instance.weights[u]
    assignment = units.restore(flow.assignment(array("i", [step.vertex for step in steps])))
    return Run(steps, Dual(y, z, eta), assignment, closed_in, clock.light_in)
