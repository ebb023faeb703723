"""networkx graphs. They are read through their methods, so networkx itself is not imported."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.attributes import Values, add_columns
from vchc_ref.formats.values import identifier, suggestion

DIRECTED = "Took the directed graph as undirected."


def is_graph(value: object) -> bool:
    """Whoever holds a graph has imported networkx."""
    return "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph)


def read(graph: Any, attributes: Mapping[str, str | None], choices: Choices) -> Draft:
    """`attributes` gives a field's attribute, by default its own name, or None where none is read."""

    def pick(field: str, values: Values) -> str | None:
        chosen = [list(values)[index] for index in choices.find(field, list(values))]
        name = chosen[0] if chosen else None if choices.leaves_out(field) else attributes.get(field, field)
        if name not in (None, field) and str(name) not in values:
            noun = "edge" if field == "demand" else "node"
            raise InputError(
                f"no {noun} has the attribute {quoted(str(name))}{suggestion(str(name), values)}"
            )
        return name if name is not None and str(name) in values else None

    position = {node: v for v, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    members: list[tuple[int, ...]] = [(position[u], position[v]) for u, v, _ in edges]
    draft = Draft(kind="a networkx graph", vertex_ids=node_ids(graph), members=members)
    add_columns(draft, "node", [data for _, data in graph.nodes(data=True)], pick, choices.limits, {})
    add_columns(draft, "edge", [data for _, _, data in edges], pick, choices.limits, {})
    if graph.is_directed():
        draft.notes.append(DIRECTED)
    return draft


def node_ids(nodes: Iterable[object]) -> list[str]:
    ids: dict[str, None] = {}
    for node in nodes:
        name = identifier(node if type(node) is int else str(node))
        if name in ids:
            raise InputError(f"two nodes both read {quoted(name)} as text; relabel one")
        ids[name] = None
    return list(ids)
