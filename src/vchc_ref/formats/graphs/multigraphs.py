"""What the formats that networkx parses for us share.

Its readers round numbers, hash them, and merge, reorder or invent without a word. So each format hands
them a directed multigraph whose values are all text, and whose edges carry their position in the file.
"""

from typing import Any

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.attributes import Record, add_attributes
from vchc_ref.formats.graphs.objects import node_ids


def check_ends(nodes: list[str | None], ends: list[str | None]) -> None:
    """Each node has an id of its own, and each edge joins two of them."""
    known: set[str] = set()
    for index, node in enumerate(nodes):
        if node is None or node in known:
            fault = "has no id" if node is None else f"repeats the id {quoted(node)}"
            raise InputError(f"node {index + 1:,} of {len(nodes):,} {fault}")
        known.add(node)
    for index, end in enumerate(ends):
        if end not in known:
            fault = "lacks its source or target" if end is None else f"names {quoted(end)}, which is no node"
            raise InputError(f"edge {index // 2 + 1:,} of {len(ends) // 2:,} {fault}")


def from_graph(
    kind: str,
    graph: Any,
    position: str,
    choices: Choices,
    defaults: tuple[Record, Record] = ({}, {}),
    labels: list[Any] | None = None,
) -> Draft:
    """`position` is the attribute that orders the edges. `labels` stand in for the ids of the nodes."""
    edges = sorted(graph.edges(data=True), key=lambda edge: int(edge[2].pop(position)))
    place = {node: v for v, node in enumerate(graph)}
    draft = Draft(
        kind=kind, vertex_ids=node_ids(labels or graph), members=[(place[u], place[v]) for u, v, _ in edges]
    )
    nodes = [data for _, data in graph.nodes(data=True)]
    add_attributes(draft, nodes, [data for _, _, data in edges], choices, defaults)
    return draft
