"""GML, the Graph Modelling Language."""

import re
from itertools import count

import networkx as nx

from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import skipped_lines
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.multigraphs import from_graph
from vchc_ref.formats.graphs.objects import DIRECTED
from vchc_ref.formats.source import check_decoded, parsing

_TOKEN = re.compile(r'"[^"]*+"|#.*|[\[\]]|[^\s\[\]"]++')
_POSITION = "vchcposition"


def read(text: str, choices: Choices) -> Draft:
    notes: list[str] = []
    lines = _as_text_multigraph(text, choices.limits, notes).split("\n")
    with parsing("GML"):
        graph = nx.parse_gml(lines, label="id")
    labels = [data.get("label") for _, data in graph.nodes(data=True)]
    has_labels = all(isinstance(label, str) for label in labels) and len(set(labels)) == len(labels)
    is_chosen = bool(choices.find("id", ["label"]))  # Then it is read as any chosen attribute is.
    for _, data in graph.nodes(data=True) if has_labels and not is_chosen else ():
        del data["label"]
    check_decoded(text, "".join(map(str, labels if has_labels else graph)))
    draft = from_graph("GML", graph, _POSITION, choices, labels=labels if has_labels else None)
    draft.notes += notes
    return draft


def _as_text_multigraph(text: str, limits: Limits, notes: list[str]) -> str:
    """The same lines, with every value in quotes and every edge numbered."""
    path: list[str] = []
    key, positions, comments = "", count(), list[str]()

    def rewritten(match: re.Match[str]) -> str:
        nonlocal key
        token = match[0]
        if token[0] == "#":
            comments.append(token)
            return ""
        if token == "]":
            del path[-1:]
            return token
        if not key:
            key = token
            return token
        owner, key = key, ""
        if token != "[":
            if (path, owner, token) == (["graph"], "directed", "1") and DIRECTED not in notes:
                notes.append(DIRECTED)
            return '"' + token.strip('"').replace("\n", " ") + '"' + "\n" * token.count("\n")
        path.append(owner)
        if len(path) > limits.max_depth:
            raise InputError(f"the GML is nested more than {limits.max_depth:,} deep; raise --max-depth")
        if path == ["graph"]:
            return "[ multigraph 1 directed 1 "
        return f"[ {_POSITION} {next(positions)} " if path == ["graph", "edge"] else token

    plain = _TOKEN.sub(rewritten, text)
    notes += skipped_lines(len(comments), "".join(comments[:1]))
    return plain
