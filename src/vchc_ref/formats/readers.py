"""From a format's name to its reader, which is imported only then."""

import re
from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.json import json_instance
from vchc_ref.formats.json.strict_json import parse_json
from vchc_ref.formats.source import check_decoded
from vchc_ref.formats.values import nearest

if TYPE_CHECKING:
    from vchc_ref.formats.tables.vertex_table import VertexTable

_DOCUMENTS = {"json": "json_instance", "hif": "hif", "nodelink": "nodelink"}
_MODULES = {
    "dimacs": "benchmarks.dimacs",
    "pace": "benchmarks.pace",
    "hmetis": "benchmarks.hmetis",
    "metis": "benchmarks.metis",
    "mtx": "benchmarks.mtx",
    "orlib": "benchmarks.orlib",
    "steiner": "benchmarks.counted_list",
    "cost-first": "benchmarks.cost_first",
    "edgelist": "graphs.edgelist",
    "counted-edgelist": "benchmarks.counted_list",
    "weighted-edgelist": "graphs.edge_data",
    "adjlist": "graphs.adjlist",
    "graphml": "graphs.xml_graphs",
    "gexf": "graphs.xml_graphs",
    "gml": "graphs.gml",
    "pajek": "graphs.pajek",
}
JSON_FORMATS = tuple(_DOCUMENTS)
FORMATS = ("json", "csv", "xlsx", "hif", "nodelink", "matrix", *_MODULES)


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*+(\{\s*+["}]|\[\s*+[\[{\]"])', text))


def read_text(text: str, vertices: "VertexTable | None", choices: Choices) -> Draft:
    """The text in the chosen format. With none, it is JSON of a kind that its keys tell."""
    if choices.format in ("csv", "matrix"):
        from vchc_ref.formats.tables import reading

        return reading.read_text(text, vertices, choices)
    if choices.format in _MODULES:
        draft: Draft = import_module(f"vchc_ref.formats.{_MODULES[choices.format]}").read(text, choices)
        return draft
    check_decoded(text)
    regular = json_instance.read_regular(text, choices.limits) if choices.format in (None, "json") else None
    is_foreign = choices.format != "json" and ('"incidences"' in text or '"nodes"' in text)
    if regular:
        return regular
    document = parse_json(text, choices.limits, allow_nan=is_foreign)
    if is_foreign and not choices.format and _kind_of(document) == "json" and "Infinity" in text:
        parse_json(text, choices.limits, allow_nan=False)  # Our own format has no such number.
    return read_document(document, choices)


def read_document(document: object, choices: Choices) -> Draft:
    module = import_module(f"vchc_ref.formats.json.{_DOCUMENTS[choices.format or _kind_of(document)]}")
    draft: Draft = module.from_document(document, choices)
    return draft


def _kind_of(document: object) -> str:
    if not isinstance(document, Mapping) or {"vertices", "instance"} & document.keys():
        return "json"
    if "incidences" in document or nearest("incidences", map(str, document)):
        return "hif"
    nodes = document.get("nodes")
    is_hif = isinstance(nodes, list) and any(
        isinstance(node, Mapping) and "node" in node for node in nodes[:1]
    )
    return "json" if nodes is None else "hif" if is_hif else "nodelink"
