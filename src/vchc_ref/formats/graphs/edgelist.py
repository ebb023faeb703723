"""Plain lists with the vertices of one edge on each line, split by commas, semicolons, tabs or spaces."""

import re
from itertools import chain
from typing import NamedTuple

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft, fingerprints
from vchc_ref.formats.graphs.names import rows_of, without_comments
from vchc_ref.formats.source import check_decoded, line_at
from vchc_ref.formats.values import lookalikes

_HEADINGS = (
    r"(?i)(source|target|src|dst|from|to|head|tail|(node|vertex|id)[ _]?[12ab])([ _]?(node)?[ _]?(id)?)"
)
_SNAP_COUNTS = r"(?mi)^#[ \t]*Nodes:[ \t]*([0-9]{1,18})[ \t,]+Edges:[ \t]*([0-9]{1,18})\b"
_START = 10_000
"""Characters in which the counts are looked for. SNAP gives them in the first few lines."""


def read(text: str, choices: Choices) -> Draft:
    notes: list[str] = []
    body = without_comments(text, notes)
    rows = rows_of(body, notes)
    first = next((index for index, row in enumerate(rows) if row), 0)
    if is_header(rows[first], body):
        notes.append(f"Ignored the header {quoted(' '.join(rows[first]))} on line {first + 1}.")
        rows[first] = []
    draft = from_names("an edge list", text, rows, notes)
    if not all(map(str.isdigit, draft.vertex_ids)):
        _refuse_other_data(rows)
    if len(sizes := set(map(len, draft.members))) == 1 and (size := sizes.pop()) > 2:
        notes.append(f"Took all {size:,} values of each line as vertices.")
    check_snap_counts(text, draft)
    return draft


def is_header(names: list[str], body: str) -> bool:
    """Two words such as "source target", above other lines in which no vertex has such a name."""
    if len(names) != 2 or not all(re.fullmatch(_HEADINGS, word) for word in names):
        return False
    alike = "|".join(re.sub("[0-9]", "[0-9]+", word) for word in names)
    return "\n" in body.strip() and len(re.findall(rf"(?<![^\s,;])(?:{alike})(?![^\s,;])", body)) == 2


def from_names(kind: str, text: str, rows: list[list[str]], notes: list[str]) -> Draft:
    """An edge for each row that is not empty. Numbers are sorted, and names stay in their order."""
    names = list(dict.fromkeys(chain.from_iterable(rows)))
    if not names:
        raise InputError("it holds no edge")
    check_decoded(text, "".join(names))
    if all(map(str.isdigit, names)):
        names.sort(key=lambda name: (len(name), name))
    else:
        notes += lookalikes(names, "vertex")
    position_of = {name: v for v, name in enumerate(names)}.__getitem__
    members = [tuple(map(position_of, row)) for row in rows if row]
    return Draft(kind=kind, vertex_ids=names, members=members, lists_vertices=False, notes=notes)


def _refuse_other_data(rows: list[list[str]]) -> None:
    """Among numbered vertices, a word is a title, a header or a weight, and must not become a vertex."""
    filled = [(line, row) for line, row in enumerate(rows, 1) if row]
    if all(len(row) == 1 and row[0][0] == "(" for _, row in filled):
        raise InputError(f"line {filled[0][0]}: remove the brackets round each edge")
    for line, row in filled:
        if len(row) > 2 and (row[2][0] == "{" or (_is_weight(row[-1]) and not _is_weight(row[0]))):
            raise InputError(f"line {line}: {quoted(row[-1])} looks like an edge's data, not like a vertex")
        if row[1:2] in (["--"], ["->"], [":"]) or (row[0][0] in "[{" and row[0][-1] not in "]}"):
            raise InputError(f"line {line}: {quoted_words(row)} holds marks that are no vertices")
    worded = [(line, row) for line, row in filled if not all(map(str.isdigit, row))]
    if len(filled) - len(worded) < 2 * len(worded):
        return
    for line, row in worded:
        if any(map(str.isalpha, "".join(row))) and not any(map(str.isdigit, row[:2])):
            raise InputError(
                f"line {line}: {quoted_words(row)} stands among numbered vertices; "
                "if it is a title, a header or a comment, put # before it"
            )


def _is_weight(word: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[0-9]*+\.[0-9]++(?:[eE][-+]?[0-9]++)?", word))


class SnapCounts(NamedTuple):
    line: int
    nodes: int
    edges: int


def snap_counts(text: str) -> SnapCounts | None:
    match = re.search(_SNAP_COUNTS, text[:_START])
    return SnapCounts(line_at(text, match.start()), int(match[1]), int(match[2])) if match else None


def check_snap_counts(text: str, draft: Draft) -> None:
    """SNAP's `# Nodes: N Edges: M` counts the lines, or else each edge once."""
    if not (counts := snap_counts(text)):
        return
    nodes, edges, found = counts.nodes, counts.edges, len(draft.vertex_ids)
    if nodes < found or (edges != len(draft.members) and edges != len(set(fingerprints(draft.members)))):
        raise InputError(
            f"line {counts.line}: the header declares {counted(nodes, 'vertex')} and "
            f"{counted(edges, 'edge')}, but the file has {found:,} and {len(draft.members):,}"
        )
    if nodes > found:
        draft.notes.append(f"Left out {counted(nodes - found, 'vertex')} that only the header counts.")
