"""Writes a recorded run for Replay.v, with the hints that a record leaves out.

A record has the last flow of each release, and the shares after the last move. The relation also has the
flows of Self-Containment's earlier calls, and the order of the moves. They are searched for here, and Coq
trusts none of it. A false record gets the best hints that can be found, so that it is Coq that refuses it.
"""

from dataclasses import dataclass

from vchc_ref.core.certificate import Cover, Step, g_table
from vchc_ref.core.instance import Instance, loads, supplies
from vchc_ref.core.literal.self_containment import max_flow
from vchc_ref.formats.exports.coq import number


@dataclass(frozen=True)
class Record:
    """A run that ended with a cover, or got stuck with the edges of `hall_set` open."""

    instance: Instance
    k: int
    steps: list[Step]
    cover: Cover | None
    hall_set: list[int] | None = None


def shares(instance, table):
    """The entries of a table that are not 0, by (edge, vertex)."""
    return {
        (e, v): share
        for e, (members, row) in enumerate(zip(instance.members, table, strict=True))
        for v, share in zip(members, row, strict=True)
        if share
    }


def short_edges(instance, edges, flow):
    return {e for e in edges if sum(flow.get((e, v), 0) for v in instance.members[e]) < instance.demands[e]}


def least_cut(instance, edges, flow):
    """The vertices that unserved demand reaches in the residual graph."""
    reached, vertices = short_edges(instance, edges, flow), set()
    while more := {v for e in reached for v in instance.members[e]} - vertices:
        vertices |= more
        reached = {e for e, v in flow if v in more}
    return vertices


@dataclass(frozen=True)
class Call:
    flow: dict
    cut: set
    cut_without_u: set


def calls_by_step(record):
    """For each step, the calls of Self-Containment. The one on the released set has the recorded flow."""
    instance, supply = record.instance, supplies(record.instance, record.k)
    recorded = record.cover and shares(instance, record.cover.proof.initial_assignment)
    open_edges, pending = [e for e, demand in enumerate(instance.demands) if demand], set()
    for u, _, released in record.steps:
        calls, vertices = [], pending | {u}
        while vertices:
            edges = [e for e in open_edges if not vertices.isdisjoint(instance.members[e])]
            if record.cover and vertices == set(released):
                flow = {(e, v): q for (e, v), q in recorded.items() if e in edges and v in vertices}
            else:
                flow = max_flow(instance, supply, edges, vertices, u)
            others = {(e, v): q for (e, v), q in flow.items() if v != u}
            cuts = (least_cut(instance, edges, some) & vertices for some in (flow, others))
            calls.append(Call(flow, *cuts))
            unserved = vertices & {v for e in short_edges(instance, edges, flow) for v in instance.members[e]}
            if not unserved:
                break
            vertices -= unserved
        yield calls
        pending = (pending | {u}).difference(released)
        open_edges = [e for e in open_edges if set(released).isdisjoint(instance.members[e])]


def moves(record):
    """Moves (edge, giver, taker) from h to h*, in an order in which each giver is still overloaded."""
    if not record.cover:
        return []
    instance, proof = record.instance, record.cover.proof
    final, ell = shares(instance, record.cover.assignment), shares(instance, proof.charges)

    def search(h, load):
        if all(h.get(key, 0) == final.get(key, 0) for key in h | final):
            return []
        for (e, u), share in h.items():
            for v in instance.members[e]:
                has = h.get((e, v), 0)
                amount = min(share, ell.get((e, v), 0) - has)
                on_the_way = 0 < amount <= min(share - final.get((e, u), 0), final.get((e, v), 0) - has)
                if on_the_way and load[u] > instance.capacities[u]:
                    moved = h | {(e, u): share - amount, (e, v): has + amount}
                    rest = search(moved, load | {u: load[u] - amount, v: load[v] + amount})
                    if rest is not None:
                        return [(e, u, v), *rest]
        return None

    first = proof.initial_assignment
    return search(shares(instance, first), dict(enumerate(loads(instance, first)))) or []


def listed(items):
    return f"[{'; '.join(items)}]"


def positions(items):
    return f"{listed(map(str, sorted(items)))}%N"


def table(instance, entries):
    rows = (
        listed(f"At {v} {number(entries[e, v])}" for v in members if (e, v) in entries)
        for e, members in enumerate(instance.members)
    )
    return f"(table {listed(rows)})"


def ending(record):
    instance, cover = record.instance, record.cover
    if not cover:
        return f"Stuck {positions(record.hall_set)}"
    tables = (
        cover.proof.initial_assignment,
        g_table(instance, cover.dual),
        cover.proof.charges,
        cover.assignment,
    )
    first, g, ell, final = (table(instance, shares(instance, rows)) for rows in tables)
    y, z, eta = (
        f"lookup 0 {listed(map(number, column))}" for column in (cover.dual.y, cover.dual.z, cover.dual.eta)
    )
    return f"Finished {first} {{| y := {y}; z := {z}; g := {g}; eta := {eta} |}} {ell} {final}"


def definitions(record):
    """The record as `problem`, `k`, `steps` and `ending`, and the hints as `calls` and `moves`."""
    instance = record.instance
    columns = zip(instance.weights, instance.capacities, instance.multiplicities, strict=True)
    vertices = listed(f"Vertex {number(w)} {number(c)} {number(m)}" for w, c, m in columns)
    ends = zip(instance.members, instance.demands, strict=True)
    edges = listed(f"Edge {listed(map(str, members))}%N {number(demand)}" for members, demand in ends)
    steps = (f"Saturates {u} {number(time)} {positions(released)}" for u, time, released in record.steps)
    calls = (
        listed(
            f"Call {table(instance, c.flow)} {positions(c.cut)} {positions(c.cut_without_u)}" for c in step
        )
        for step in calls_by_step(record)
    )
    bodies = {
        "problem": f"instance_of {vertices} {edges}",
        "k : N": str(record.k),
        "steps : list recorded_step": listed(steps),
        "ending": ending(record),
        "calls : list (list call)": listed(calls),
        "moves : list move": listed(f"Moves {e} {u} {v}" for e, u, v in moves(record)),
    }
    return "".join(f"Definition {name} := {body}.\n" for name, body in bodies.items())
