"""Who pays for whom: the maps ℓ of Lemma 6, and the charge map of Lemma 9."""

from collections.abc import Sequence

from vchc_ref.core.engine import BEFORE_START, Run
from vchc_ref.core.instance import Instance, Table
from vchc_ref.core.rational import Number


def located_demand(instance: Instance, run: Run, load: Sequence[Number]) -> Table:
    """ℓ_v(e) for each saturated vertex outside V_S with D(v) ≤ c_v, and 0 elsewhere.

    Lemma 6 takes all of the edges that stayed open when v turned light (K_v), and pads to c_v units
    from those that closed in that step (H_v), which have y = z_v. A vertex that was heavy when it
    saturated turns light in its own step: K_v is empty, and the padding starts from h (erratum 3).
    """
    capacities, light_in = instance.capacities, run.light_in
    has_map = [False] * len(capacities)
    for u, _, released in run.steps:
        has_map[u] = bool(released) and load[u] <= capacities[u]

    room = list(capacities)
    table, padding = [], []
    for members, demand, served, closed_in in zip(
        instance.members, instance.demands, run.assignment, run.closed_in, strict=True
    ):
        row: list[Number] = [0] * len(members)
        for slot, v in enumerate(members):
            if not has_map[v]:
                continue
            if closed_in > light_in[v]:
                row[slot] = demand
                room[v] -= demand
            elif closed_in == light_in[v] != BEFORE_START:
                row[slot] = served[slot]
                room[v] -= served[slot]
                padding.append((row, slot, v, demand))
        table.append(row)
    for row, slot, v, demand in padding:
        extra = min(room[v], demand - row[slot])
        row[slot] += extra
        room[v] -= extra
    return table


def charge_map(
    instance: Instance,
    run: Run,
    load: Sequence[Number],
    final_assignment: Table,
    final_load: Sequence[Number],
    located: Table,
) -> Table:
    """How many units of each edge a vertex charges, at y_e each.

    A vertex of V_S charges h (Lemma 5). The others follow the three cases of Lemma 9: (1) 2·h* if
    D*(v) > c_v, (2) h if only D(v) > c_v, and (3) ℓ_v otherwise.
    """
    capacities = instance.capacities
    twice = {v for v, c in enumerate(capacities) if final_load[v] > c} - run.pending
    not_by_map = {v for v, c in enumerate(capacities) if load[v] > c} | run.pending
    table = list(located)
    for e, members in enumerate(instance.members):
        if not not_by_map.isdisjoint(members):
            row = table[e] = list(located[e])
            for slot, v in enumerate(members):
                if v in not_by_map:
                    row[slot] = 2 * final_assignment[e][slot] if v in twice else run.assignment[e][slot]
    return table
