"""Self-Containment: the largest set of vertices that can serve all the open demand around it."""

from collections.abc import Sequence, Set

import networkx as nx
from gmpy2 import lcm
from networkx.algorithms.flow import edmonds_karp

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, simplest

Flow = dict[tuple[int, int], Number]
"""h̃(e, v), where it is positive."""


def self_containment(
    instance: Instance, supply: Sequence[Number], open_edges: Set[int], vertices: Set[int], u: int
) -> tuple[set[int], Flow]:
    """The paper's Self-Containment(A, u), which returns (S', h').

    The paper's last line calls Self-Containment(S', u) again. That tail call is the loop here, so
    that no input can exhaust Python's stack.
    """
    while True:
        edges = [e for e in sorted(open_edges) if not vertices.isdisjoint(instance.members[e])]
        flow = max_flow(instance, supply, edges, vertices, u)
        short = [
            e for e in edges if sum(flow.get((e, v), 0) for v in instance.members[e]) < instance.demands[e]
        ]
        served = set(vertices).difference(*(instance.members[e] for e in short))
        if not served:
            return served, {}
        if served == vertices:
            return served, flow
        vertices = served


def max_flow(
    instance: Instance, supply: Sequence[Number], edges: Sequence[int], vertices: Set[int], u: int
) -> Flow:
    """A maximum flow in 𝒢(A) in which u's flow is as small as it can be.

    The others can take no more than they get in a maximum flow without u, so u is allowed only what
    it adds to that. Capacities are scaled to integers, since networkx mixes in a float infinity.
    """
    amounts = [*(instance.demands[e] for e in edges), *(supply[v] for v in vertices)]
    scale = int(lcm(1, *(amount.denominator for amount in amounts)))
    graph: nx.DiGraph[object] = nx.DiGraph()
    graph.add_nodes_from(["source", "sink"])
    for e in edges:
        demand = int(instance.demands[e] * scale)
        graph.add_edge("source", ("edge", e), capacity=demand)
        for v in instance.members[e]:
            if v in vertices:
                graph.add_edge(("edge", e), v, capacity=demand)  # As good as unlimited.
    for v in sorted(vertices):
        graph.add_edge(v, "sink", capacity=int(supply[v] * scale))

    if u in vertices:
        with_u = nx.maximum_flow_value(graph, "source", "sink", flow_func=edmonds_karp)
        graph[u]["sink"]["capacity"] = 0
        without_u = nx.maximum_flow_value(graph, "source", "sink", flow_func=edmonds_karp)
        graph[u]["sink"]["capacity"] = with_u - without_u
    _, flow = nx.maximum_flow(graph, "source", "sink", flow_func=edmonds_karp)
    return {
        (e, v): simplest(Rational(amount, scale))
        for e in edges
        for v, amount in flow["edge", e].items()
        if amount
    }
