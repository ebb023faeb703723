"""hMETIS hypergraphs: `EDGES VERTICES [FMT]`, a line for each edge, then perhaps one for each vertex."""

from itertools import islice

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, declared
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.values import amount

_WEIGHTED = {"": (False, False), "1": (True, False), "10": (False, True), "11": (True, True)}
"""By FMT without leading zeros: whether the edges have weights, and whether the vertices have."""


def read(text: str, choices: Choices) -> Draft:
    limits = choices.limits
    members: list[tuple[int, ...]] = []
    demands: Column = []
    weights: Column = []
    with Lines(text) as lines:
        edge_count, vertex_count, has_demands, has_weights = _header(next(iter(lines), []), limits)
        vertex = Numbering(vertex_count)
        for words in islice(lines, edge_count):
            if has_demands:
                demands.append(amount(words.pop(0), "demand", limits))
            members.append(tuple(map(vertex.__getitem__, words)))
        for words in lines:
            if not has_weights:
                raise InputError(f"the header declares {counted(edge_count, 'edge')}, but more follow")
            if len(words) > 1:
                raise InputError(
                    f"after the {counted(edge_count, 'edge')} that the header declares, "
                    f"expected one vertex weight, but found {len(words):,} numbers"
                )
            weights.append(amount(words[0], "weight", limits))
    check_count(edge_count, len(members), "edge")
    check_count(vertex_count if has_weights else 0, len(weights), "vertex weight")
    draft = vertex.draft("hMETIS", members, lines)
    draft.columns = {name: column for name, column in (("demand", demands), ("weight", weights)) if column}
    return draft


def _header(words: list[str], limits: Limits) -> tuple[int, int, bool, bool]:
    if len(words) not in (2, 3):
        raise InputError(f'expected the header "EDGES VERTICES [FMT]", but found {quoted_words(words)}')
    counts = declared(words[0], "edges", limits), declared(words[1], "vertices", limits)
    code = "".join(words[2:]).lstrip("0")
    if code not in _WEIGHTED:
        raise InputError(f"the header's third number must be 0, 1, 10 or 11, not {quoted(words[2])}")
    return *counts, *_WEIGHTED[code]
