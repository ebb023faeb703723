"""Dual-VCHC: raise the dual until every edge is served."""

import sympy

from vchc_ref.core.certificate import Dual, Step
from vchc_ref.core.engine import BEFORE_START, Run, Stuck
from vchc_ref.core.instance import Instance, edges_at, supplies
from vchc_ref.core.literal.self_containment import self_containment
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.long_runs import stage
from vchc_ref.core.support.meter import Meter

# SymPy prefers python-flint where that is installed, and its numbers do not mix with gmpy2's.
QQ = sympy.QQ if sympy.QQ.dtype is Rational else Rational


def ascend(instance: Instance, k: int) -> Run | Stuck:
    """The paper's procedure Primal-Dual, on the instance with m' = k·m."""
    w, c, d, members = instance.weights, instance.capacities, instance.demands, instance.members
    incident, supply = edges_at(instance), supplies(instance, k)
    usable = [v for v in range(len(w)) if supply[v] > 0]

    y, z, eta = [QQ(0)] * len(d), [QQ(0)] * len(w), [QQ(0)] * len(w)
    g = {(e, v): QQ(0) for e in range(len(d)) for v in members[e]}
    h: dict[tuple[int, int], Number] = {}

    open_edges = {e for e in range(len(d)) if d[e] > 0}  # E^φ
    open_demand = {v: sum(d[e] for e in incident[v]) for v in usable}  # d^φ
    slack = {v: QQ(0) + w[v] for v in usable if open_demand[v] > 0}  # w^φ; its keys are V^φ
    pending: set[int] = set()  # S

    time, meter = QQ(0), Meter()
    steps: list[Step] = []
    closed_in, light_in = [BEFORE_START] * len(d), [BEFORE_START] * len(w)
    with stage("raising the dual:", lambda: f"{len(open_edges):,} edges open"):
        while open_edges:
            if not slack:
                return Stuck(steps, sorted(open_edges))

            # The next vertex to saturate; of several, the one at the lowest position.
            rate = {v: min(c[v], open_demand[v]) for v in slack}
            rise, u = min((slack[v] / rate[v], v) for v in slack)

            # Raise y on the open edges, and with it z at heavy vertices, g at light ones, and η in S.
            time += rise
            meter.spend_on(time, len(incident[u]))
            for e in open_edges:
                y[e] += rise
            for v in usable:
                if open_demand[v] > c[v]:
                    z[v] += rise
                    light_in[v] = len(steps)
                else:
                    for e in open_edges.intersection(incident[v]):
                        g[e, v] += rise
            for v in pending:
                eta[v] += c[v] * rise
            for v in slack:
                slack[v] -= rate[v] * rise

            released, flow = self_containment(instance, supply, open_edges, pending | {u}, u)
            pending = (pending | {u}) - released
            h |= flow
            for e in {e for v in released for e in incident[v]} & open_edges:
                open_edges.remove(e)
                closed_in[e] = len(steps)
                for v in open_demand.keys() & members[e]:
                    open_demand[v] -= d[e]
            slack = {v: left for v, left in slack.items() if v != u and open_demand[v] > 0}
            steps.append(Step(u, time, sorted(released)))

    dual = Dual(y, z, eta, [[g[e, v] for v in edge] for e, edge in enumerate(members)])
    assignment = [[h.get((e, v), 0) for v in edge] for e, edge in enumerate(members)]
    return Run(steps, dual, assignment, closed_in, light_in)
