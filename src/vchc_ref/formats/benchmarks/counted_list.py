"""`VERTICES EDGES`, then an edge on each line. Steiner triple covering files are those with triples."""

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, two_counts
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft, distinct


def read(text: str, choices: Choices) -> Draft:
    is_steiner = choices.format == "steiner"
    with Lines(text) as lines:
        vertex_count, edge_count = two_counts(lines, "vertices", "edges", choices.limits)
        vertex = Numbering(vertex_count)
        members = ([] if is_steiner else vertex.pairs(lines)) or []
        for words in () if members else lines:
            members.append(edge := tuple(map(vertex.__getitem__, words)))
            if is_steiner and len(edge) != 3:
                raise InputError(f"a triple has 3 vertices, not {len(edge):,}")
            if len(edge) > 2 and len(distinct(edge)) < len(edge):
                raise InputError("a number is repeated, so not all of them are vertices")
    check_count(edge_count, len(members), "edge")
    return vertex.draft("Steiner triples" if is_steiner else "an edge list with counts", members, lines)
