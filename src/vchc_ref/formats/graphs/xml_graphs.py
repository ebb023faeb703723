"""GraphML and GEXF."""

import io
from xml.etree.ElementTree import Element, SubElement, tostring

import networkx as nx

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.multigraphs import check_ends, from_graph
from vchc_ref.formats.graphs.objects import DIRECTED
from vchc_ref.formats.safe_xml import Builder
from vchc_ref.formats.source import check_decoded, parsing

_POSITION = "vchc position"


def read(text: str, choices: Choices) -> Draft:
    kind, convert = ("GEXF", _gexf) if choices.format == "gexf" else ("GraphML", _graphml)
    check_decoded(text)
    builder = Builder(choices.limits)
    with parsing("XML"):
        root = builder.parse([text.lstrip()])
    if root.tag != kind.lower() or len(root.findall("graph")) != 1:
        raise InputError(f"expected one graph in <{kind.lower()}>, but found {len(root.findall('graph'))}")
    if builder.tags["hyperedge"]:
        raise InputError("GraphML's hyperedges are not read; write the hypergraph as HIF or as a table")
    graph = root.find("graph")
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    check_ends(
        [node.get("id") for node in nodes], [e.get(end) for e in edges for end in ("source", "target")]
    )
    draft = convert(root, nodes, edges, choices)
    ids = [edge.get("id", "") for edge in edges]
    draft.edge_ids = ids if all(ids) and len(set(ids)) == len(ids) else None
    if "directed" in (graph.get("edgedefault"), graph.get("defaultedgetype")):
        draft.notes.append(DIRECTED)
    if builder.tags["graph"] > 1 or builder.tags["nodes"] > 1:
        draft.notes.append("Took the nested graphs as one, in which each group is a vertex too.")
    if graph.get("mode") == "dynamic":
        draft.notes.append("Ignored the times of the dynamic graph.")
    if comments := builder.tags["!--"]:
        draft.notes.append(f"Skipped {counted(comments, 'comment')}.")
    return draft


def _ends(edge: Element, position: int) -> dict[str, str]:
    return {"source": edge.attrib["source"], "target": edge.attrib["target"], "id": f"{position}"}


def _graphml(root: Element, nodes: list[Element], edges: list[Element], choices: Choices) -> Draft:
    plain = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    defaults: tuple[dict[str, str], dict[str, str]] = ({}, {})
    for key in root.findall("key"):
        name = key.get("attr.name") or key.get("yfiles.type") or key.get("id") or ""
        SubElement(plain, "key", {"id": key.get("id", ""), "attr.name": name, "attr.type": "string"})
        for side, own in zip(("node", "edge"), defaults, strict=True):
            if key.get("for", "all") in (side, "all") and (value := key.findtext("default")):
                own[name] = value
    SubElement(plain, "key", {"id": _POSITION, "attr.name": _POSITION, "attr.type": "string"})
    graph = SubElement(plain, "graph", edgedefault="directed")
    for node in nodes:
        SubElement(graph, "node", id=node.attrib["id"]).extend(node.findall("data"))
    for e, edge in enumerate(edges):
        copy = SubElement(graph, "edge", _ends(edge, e))
        copy.extend(edge.findall("data"))
        SubElement(copy, "data", key=_POSITION).text = f"{e}"
    with parsing("GraphML"):
        parsed = nx.parse_graphml(tostring(plain, "unicode"), force_multigraph=True)
    return from_graph("GraphML", parsed, _POSITION, choices, defaults)


def _gexf(root: Element, nodes: list[Element], edges: list[Element], choices: Choices) -> Draft:
    plain = Element("gexf", xmlns="http://www.gexf.net/1.2draft")
    graph = SubElement(plain, "graph", defaultedgetype="directed", timeformat="string")
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    titles = {side: {"weight": "weight"} for side in defaults}
    for group in root.iterfind("graph/attributes"):
        if (side := group.get("class", "")) not in defaults:
            continue
        for attribute in group.findall("attribute"):
            title = titles[side][attribute.get("id", "")] = (
                attribute.get("title") or attribute.get("id") or ""
            )
            if value := attribute.findtext("default"):
                defaults[side][title] = value
    for side, elements in (("node", nodes), ("edge", edges)):
        # With a prefix, no attribute has a name that networkx takes for its own.
        group = SubElement(graph, "attributes", {"class": side})
        for key, title in titles[side].items():
            SubElement(group, "attribute", id=f"_{key}", title=f"_{title}", type="string")
        listing = SubElement(graph, f"{side}s")
        for e, element in enumerate(elements):
            copy = SubElement(
                listing, side, _ends(element, e) if side == "edge" else {"id": element.attrib["id"]}
            )
            values = SubElement(copy, "attvalues")
            for key, value in _gexf_values(element, titles[side]).items():
                SubElement(values, "attvalue", {"for": f"_{key}", "value": value})
    with parsing("GEXF"):
        parsed = nx.read_gexf(io.BytesIO(tostring(plain, "utf-8")))
    for *_, data in (*parsed.nodes(data=True), *parsed.edges(data=True)):
        own = {name[1:] if name[0] == "_" else _POSITION: value for name, value in data.items() if value}
        data.clear()
        data.update(own)
    takes_labels = bool(choices.find("id", ["label"]))
    for node in nodes if takes_labels else ():
        parsed.nodes[node.attrib["id"]].setdefault("label", node.get("label"))
    draft = from_graph("GEXF", parsed, _POSITION, choices, (defaults["node"], defaults["edge"]))
    if not takes_labels and any(node.get("label") not in (None, node.get("id")) for node in nodes):
        draft.notes.append("Did not name the vertices by their labels; --column id=label does.")
        draft.other_names["label"] = [node.get("label") for node in nodes]
    return draft


def _gexf_values(element: Element, titles: dict[str, str]) -> dict[str, str]:
    """A value that changes with time is kept as a list of them, which is no number."""
    values: dict[str, list[str]] = {}
    for value in element.iterfind("attvalues/attvalue"):
        values.setdefault(value.get("for") or value.get("id") or "", []).append(value.get("value", ""))
    if "weight" in element.attrib and all(titles.get(key) != "weight" for key in values):
        values["weight"] = [element.attrib["weight"]]
    return {key: "; ".join(dict.fromkeys(own)) for key, own in values.items()}
