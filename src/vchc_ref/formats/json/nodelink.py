"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Mapping
from typing import Any

from vchc_ref.core.rational import DIGITS_OF_A_DOUBLE, Rational
from vchc_ref.core.support.display import rounded
from vchc_ref.core.support.errors import InputError, printable
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.multigraphs import check_ends, from_graph
from vchc_ref.formats.graphs.objects import DIRECTED
from vchc_ref.formats.source import parsing
from vchc_ref.formats.values import described, identifier, listed

_POSITION = "vchc position"
_ENDS = ("source", "target")


def from_document(document: Any, choices: Choices) -> Draft:
    import networkx as nx

    if not isinstance(document, Mapping) or ("links" in document) == ("edges" in document):
        raise InputError('expected an object with "nodes", and with either "edges" or "links"')
    section = "links" if "links" in document else "edges"
    nodes, edges = _records(document, "nodes", ["id"]), _records(document, section, _ENDS)
    notes = []
    if not any("id" in node for node in nodes):  # D3's links then hold positions.
        if any(isinstance(edge.get(end), str) for edge in document[section] for end in _ENDS):
            raise InputError(f'the {section} name their nodes, but no node has an "id"')
        nodes = [{**node, "id": f"{v}"} for v, node in enumerate(nodes)]
    elif _holds_positions(document, section, [node.get("id") for node in nodes]):
        for edge in edges:
            edge |= {end: nodes[int(edge[end])]["id"] for end in _ENDS}
        notes.append("Took the ends of the links as positions among the nodes, as networkx 1 wrote them.")
    check_ends([node.get("id") for node in nodes], [edge.get(end) for edge in edges for end in _ENDS])
    for e, edge in enumerate(edges):
        edge |= {"key": f"{e}", _POSITION: e}
    with parsing("node-link JSON"):
        graph = nx.node_link_graph({"nodes": nodes, "edges": edges}, directed=True, edges="edges")
    draft = from_graph("node-link JSON", graph, _POSITION, choices)
    draft.notes += notes
    if document.get("directed"):
        draft.notes.append(DIRECTED)
    known = ("nodes", section, "directed", "multigraph")
    if others := [str(key) for key, value in document.items() if key not in known and value]:
        draft.notes.append(f"Ignored the keys {listed(others)}.")
    return draft


def _holds_positions(document: Mapping[str, Any], section: str, ids: list[str | None]) -> bool:
    """Whether links hold positions although the nodes have ids, as they did before networkx 2.

    Where the numbers could be either, networkx's habits tell: an end has the type of its id, "graph" was
    once a list, and links are written in the order of their sources among the nodes.
    """
    links = document[section]
    ends = [link.get(end) for link in links for end in _ENDS]
    if section != "links" or None in ids or not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        return False
    if all(ids[end] == f"{end}" for end in ends):
        return False
    position = {name: v for v, name in enumerate(ids)}
    if not all(f"{end}" in position for end in ends):
        return True
    if not {"directed", "multigraph", "graph"} <= document.keys():
        return False
    if isinstance(document["graph"], list) or all(isinstance(node["id"], str) for node in document["nodes"]):
        return True
    as_positions = [(link["source"], link["target"]) for link in links]
    as_ids = [(position[f"{source}"], position[f"{target}"]) for source, target in as_positions]
    is_directed = bool(document["directed"])
    if _is_in_order(as_ids, is_directed) or not _is_in_order(as_positions, is_directed):
        return False
    raise InputError(
        'its links may hold ids, or positions as networkx 1 wrote them; for ids rename "links" to "edges", '
        'and for positions remove each "id"'
    )


def _is_in_order(links: list[tuple[int, int]], is_directed: bool) -> bool:
    sources = [source for source, _ in links]
    return sources == sorted(sources) and (is_directed or all(source <= target for source, target in links))


def _records(document: Mapping[str, Any], section: str, id_keys: Any) -> list[dict[str, Any]]:
    """Copies, with their ids as text."""
    records = document.get(section)
    if not isinstance(records, list | tuple):
        raise InputError(f'"{section}" must be a list, not {described(records)}')
    copies = []
    for index, record in enumerate(records):
        try:
            if not isinstance(record, Mapping):
                raise InputError(f"expected an object, not {described(record)}")
            copies.append({**record, **{key: _name(record[key]) for key in id_keys if key in record}})
        except InputError as error:
            raise InputError(f"{section}[{index}]: {error}") from None
    return copies


def _name(node: object, inner: bool = False) -> str:
    """As Python prints the node. JSON holds a tuple as a list."""
    if isinstance(node, list | tuple):
        parts = [_name(part, inner=True) for part in node]
        return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
    if type(node) is Rational:
        return rounded(node, DIGITS_OF_A_DOUBLE)
    return printable(repr(node)) if inner and isinstance(node, str) else identifier(node)
