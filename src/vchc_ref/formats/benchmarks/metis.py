"""METIS graphs: `VERTICES EDGES [FMT [NCON]]`, then a line of neighbours for each vertex."""

import re
from itertools import islice

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, declared
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.graphs.arcs import Arc, one_way
from vchc_ref.formats.values import amount

_EARLY_CHECK = 2000
"""After this many lines, a file of another format is told from METIS without reading the rest."""
_MOST_WEIGHTS = 1000
"""Of a vertex, among which one can be chosen. The header may claim any number."""


def read(text: str, choices: Choices) -> Draft:
    limits = choices.limits
    arcs: list[Arc] = []
    weights: Column = []
    with Lines(text, keep_blank=True) as lines:
        vertex_count, edge_count, code, weight_count = _header(next(filter(None, lines), []), limits)
        has_sizes, has_demands = code[0] == "1", code[2] == "1"
        chosen = next(
            iter(choices.find("weight", [f"{i + 1}" for i in range(min(weight_count, _MOST_WEIGHTS))])), 0
        )
        vertex, start, found = Numbering(vertex_count), has_sizes + weight_count, 0
        for found, words in enumerate(islice(lines, vertex_count), 1):
            if len(words) < start or (has_demands and (len(words) - start) % 2):
                raise InputError(
                    f"a weight is missing: FMT is {code}, but the line has {len(words):,} numbers"
                )
            if weight_count:
                weights.append(amount(words[has_sizes + chosen], "weight", limits))
            ends = map(vertex.__getitem__, words[start :: 1 + has_demands])
            if has_demands:
                demands = [amount(word, "demand", limits) for word in words[start + 1 :: 2]]
                arcs += [(found - 1, v, demand) for v, demand in zip(ends, demands, strict=True)]
            else:
                arcs += [(found - 1, v, 1) for v in ends]
            if vertex.has_zero:
                raise InputError("METIS numbers its vertices from 1")
            if found == _EARLY_CHECK:
                _check_both_ways([arc for arc in arcs if arc[1] < found])
        if any(lines):
            raise InputError(f"the header declares {counted(vertex_count, 'vertex')}, but more lines follow")
    if start:  # Otherwise the missing lines are blank ones, which editors trim.
        check_count(vertex_count, found, "vertex")
    _check_both_ways(arcs)
    edges = [arc for arc in arcs if arc[0] <= arc[1]]
    check_count(edge_count, len(edges), "edge")
    draft = vertex.draft("METIS", [], lines)
    draft.members = [edge[:2] for edge in edges]
    if weights:
        draft.columns["weight"] = weights
    if has_demands:
        draft.columns["demand"] = [edge[2] for edge in edges]
        draft.notes += [] if choices.leaves_out("demand") else ["Took the edges' weights as their demands."]
    if has_sizes:
        draft.notes.append("Ignored the sizes of the vertices.")
    if weight_count > 1:
        draft.notes.append(
            f"Took weight {chosen + 1} of each vertex's {weight_count:,}; --column weight=N takes another."
        )
    return draft


def _header(words: list[str], limits: Limits) -> tuple[int, int, str, int]:
    """FMT's digits tell whether vertices have sizes, vertices have weights, and edges have weights."""
    if len(words) not in (2, 3, 4):
        raise InputError(
            f'expected the header "VERTICES EDGES [FMT [NCON]]", but found {quoted_words(words)}'
        )
    counts = declared(words[0], "vertices", limits), declared(words[1], "edges", limits)
    code = "".join(words[2:3]).zfill(3)
    if not re.fullmatch("[01]{3}", code):
        raise InputError(f"the header's third number must be up to three digits 0 or 1, not {quoted(code)}")
    weight_count = declared(words[3], "weights", limits) if words[3:] else 0
    if weight_count and code[1] == "0":
        raise InputError("the header counts the weights of a vertex, but its FMT says that there are none")
    return *counts, code, weight_count or int(code[1])


def _check_both_ways(arcs: list[Arc]) -> None:
    if lone := one_way(arcs):
        u, v = lone[0] + 1, lone[1] + 1
        raise InputError(f"vertex {u} has the neighbour {v}, but the line of {v} lacks {u} or its weight")
