"""Pajek's .net files.

networkx's reader is not used: it takes the line `1 2 3` of an `*Edgeslist` for one edge of weight 3, and
makes one vertex of two that have the same label.
"""

import re
from dataclasses import dataclass, field

from vchc_ref.core.rational import parse
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, declared
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, one_way
from vchc_ref.formats.graphs.attributes import add_attributes
from vchc_ref.formats.graphs.objects import DIRECTED
from vchc_ref.formats.source import check_decoded

_WORD = re.compile(r'"([^"]*+)"(?!\S)|(\S+)')
_NUMBER = re.compile(r"[-+]?(?:\.?[0-9][-+.0-9eE/]*+|nan|inf)")
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_Record = dict[str, str]


def read(text: str, choices: Choices) -> Draft:
    titles = 0
    with Lines(text, words_of=_words) as lines:
        words = [""]
        for words in lines:
            if words[0].lower() == "*vertices":
                break
            titles += words[0].lower() != "*network"
        if words[0].lower() != "*vertices" or len(words) not in (2, 3):
            raise InputError(f'expected "*Vertices COUNT", but found {quoted_words(words)}')
        count, *first_mode = (declared(word, "vertices", choices.limits) for word in words[1:])
        if sum(first_mode) > count:
            raise InputError("the first mode has more vertices than the network")
        network = _Network(Numbering(count), sum(first_mode), choices.limits)
        for words in lines:
            network.add(words)
        network.close_section()
    draft = network.vertex.draft("Pajek", network.members, lines)
    nodes = [network.nodes.get(name, {}) for name in draft.vertex_ids]
    labels = [node.get("label", name) for name, node in zip(draft.vertex_ids, nodes, strict=True)]
    if len(set(labels)) == len(labels):
        check_decoded(text, "".join(labels))
        draft.vertex_ids = labels
        nodes = [{key: value for key, value in node.items() if key != "label"} for node in nodes]
    else:
        draft.notes.append("Named the vertices by their numbers, since their labels are not distinct.")
    add_attributes(draft, nodes, network.edges, choices)
    draft.notes += [f"Skipped {counted(titles, 'line')} above the vertices."] * bool(titles)
    draft.notes += [DIRECTED] * network.has_arcs
    draft.notes += ["Took the two-mode network as a bipartite graph."] * bool(network.first_mode)
    return draft


def _words(line: str) -> list[str]:
    if line.lstrip().startswith("%"):
        return []
    return [inside or bare for inside, bare in _WORD.findall(line)] if '"' in line else line.split()


@dataclass
class _Network:
    vertex: Numbering
    first_mode: int
    """How many of the vertices are of the first kind, in a two-mode network."""
    limits: Limits
    section: str = "*vertices"
    has_arcs: bool = False
    nodes: dict[str, _Record] = field(default_factory=dict)
    members: list[tuple[int, ...]] = field(default_factory=list)
    edges: list[_Record] = field(default_factory=list)
    matrix: list[list[str]] = field(default_factory=list)

    def add(self, words: list[str]) -> None:
        if words[0].startswith("*"):
            self.close_section()
            if (section := words[0].lower()) not in _SECTIONS:
                raise InputError(f"the section {quoted(words[0])} is not read; keep one network and no more")
            self.section = section
        elif self.section == "*vertices":
            self._add_vertex(f"{self.vertex[words[0]] + 1}", words[1:])
        elif self.section == "*matrix":
            self.matrix.append(words)
        elif self.section.endswith("list"):
            for word in words[1:]:
                self._add_edge(self.vertex[words[0]], self.vertex[word], {})
        elif len(words) < 2:
            raise InputError("an edge needs two vertices")
        else:
            rest = ["weight", *words[2:]] if words[2:] and _NUMBER.fullmatch(words[2]) else words[2:]
            self._add_edge(self.vertex[words[0]], self.vertex[words[1]], _pairs(rest))

    def _add_vertex(self, number: str, words: list[str]) -> None:
        """After the label come coordinates, perhaps a shape, and then names with values."""
        if number in self.nodes:
            raise InputError(f"vertex {number} is listed twice")
        start = next((i for i in range(1, len(words)) if not _NUMBER.fullmatch(words[i])), len(words))
        shape = (len(words) - start) % 2
        self.nodes[number] = _pairs(words[start + shape :]) | _pairs(["label", *words[:1]])

    def _add_edge(self, u: int, v: int, record: _Record) -> None:
        self.has_arcs |= self.section.startswith("*arcs")
        self.members.append((u, v))
        self.edges.append(record)

    def close_section(self) -> None:
        """A matrix's columns are all the vertices, or those of the second mode."""
        if self.section != "*matrix":
            return
        check_count(self.first_mode or self.vertex.count, len(self.matrix), "row")
        arcs: list[Arc] = []
        for u, row in enumerate(self.matrix):
            check_count(self.vertex.count - self.first_mode, len(row), "column")
            arcs += [(u, v, word) for v, word in enumerate(row, self.first_mode) if parse(word, self.limits)]
        is_symmetric = not one_way(arcs)
        self.has_arcs |= not is_symmetric and not self.first_mode
        for u, v, word in arcs:
            if u <= v or not is_symmetric:
                self._add_edge(u - self.vertex.has_zero, v - self.vertex.has_zero, {"weight": word})
        self.matrix = []


def _pairs(words: list[str]) -> _Record:
    return dict(zip(words[::2], words[1::2], strict=False))
