"""PACE challenge files: graphs (`p td`) and hitting set instances (`p hs`), with an edge on each line."""

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, problem_line
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft

KINDS = ("td", "hs")


def read(text: str, choices: Choices) -> Draft:
    with Lines(text) as lines:
        kind, vertex_count, edge_count = problem_line(lines, KINDS, choices.limits)
        vertex = Numbering(vertex_count)
        members = vertex.pairs(lines) or []
        for words in () if members else lines:
            members.append(tuple(map(vertex.__getitem__, words)))
            if kind == "td" and len(words) != 2:
                raise InputError(f'an edge of a "p td" graph has 2 vertices, not {len(words):,}')
    check_count(edge_count, len(members), "edge")
    return vertex.draft("PACE", members, lines)
