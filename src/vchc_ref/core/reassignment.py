"""From h to h*: move demand from vertices that need several copies to those with room in their one."""

from collections.abc import Sequence

from vchc_ref.core.engine import Run
from vchc_ref.core.instance import Instance, Table
from vchc_ref.core.rational import Number


def reassign(
    instance: Instance, run: Run, load: Sequence[Number], located: Table
) -> tuple[Table, list[Number]]:
    """h* and its loads D*.

    On each edge, while a vertex u outside V_S serves it with D*(u) > c_u and a vertex v has
    h*(e, v) < ℓ_v(e), move as much from u to v as both allow. Only vertices that saturated have an ℓ
    (erratum 4). No vertex starts to give or to take later on, so one pass leaves no move.
    """
    capacities = instance.capacities
    assignment, final_load = list(run.assignment), list(load)
    givers = {u for u, c in enumerate(capacities) if load[u] > c} - run.pending
    for e, members in enumerate(instance.members):
        if givers.isdisjoint(members):
            continue
        row, wanted = list(assignment[e]), located[e]
        takers = [slot for slot in reversed(range(len(row))) if row[slot] < wanted[slot]]
        for source, u in enumerate(members):
            while takers and row[source] and u in givers:
                target = takers[-1]
                moved = min(row[source], wanted[target] - row[target])
                row[source] -= moved
                row[target] += moved
                final_load[u] -= moved
                final_load[members[target]] += moved
                assignment[e] = row
                if row[target] == wanted[target]:
                    takers.pop()
                if final_load[u] <= capacities[u]:
                    givers.remove(u)
    return assignment, final_load
