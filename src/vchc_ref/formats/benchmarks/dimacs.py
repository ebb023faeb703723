"""DIMACS graphs: `p edge VERTICES EDGES`, then `e U V` for an edge and `n V WEIGHT` for a weight."""

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, problem_line
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.values import amount

KINDS = ("edge", "edges", "col", "band")


def read(text: str, choices: Choices) -> Draft:
    """A `v` line is a point in the space that a `d` line declares. Without one, benchmarks mean a weight."""
    weights: Column = []
    labelled = descriptors = 0
    weight_tags, used_tags = {"n", "v"}, set()
    with Lines(text) as lines:
        _, vertex_count, edge_count = problem_line(lines, KINDS, choices.limits)
        vertex = Numbering(vertex_count)
        members = vertex.pairs(lines, "e ") or []
        for words in () if members else lines:
            tag = words[0].lower()
            if tag == "e" and len(words) in (3, 4):
                members.append((vertex[words[1]], vertex[words[2]]))
                if len(words) == 4:
                    _check_label(words[3])
                    labelled += 1
            elif tag in weight_tags and len(words) == 3:
                used_tags.add(tag)
                weights = weights or [None] * (vertex_count + 1)
                number, weight = vertex[words[1]] + 1, amount(words[2], "weight", choices.limits)
                if weights[number] not in (None, weight):
                    raise InputError(f"vertex {words[1]} already has another weight")
                weights[number] = weight
            elif tag == "d" and "v" not in used_tags:
                weight_tags.discard("v")
                descriptors += 1
            elif tag == "x" or (tag == "v" and tag not in weight_tags):
                descriptors += 1
            else:
                raise InputError(f'expected "e U V" or "n V WEIGHT", but found {quoted_words(words)}')
    check_count(edge_count, len(members), "edge")
    draft = vertex.draft("DIMACS", members, lines)
    if weights:
        draft.columns["weight"] = weights[:-1] if vertex.has_zero else weights[1:]
    if "v" in used_tags:
        draft.notes.append('Took each line "v V NUMBER" as a weight, since no "d" line declares coordinates.')
    if descriptors:
        draft.notes.append(f"Skipped {counted(descriptors, 'line')} of geometry or parameters (d, v, x).")
    if labelled:
        draft.notes.append(f"Ignored the third number of {counted(labelled, 'edge line')}; it is no demand.")
    return draft


def _check_label(word: str) -> None:
    try:
        float(word)
    except ValueError:
        raise InputError(f"{quoted(word)} follows the edge's two vertices") from None
