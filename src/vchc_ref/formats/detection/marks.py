"""The marks by which a file states its own format."""

import re

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.benchmarks import dimacs, pace
from vchc_ref.formats.benchmarks.mtx import BANNER
from vchc_ref.formats.benchmarks.numbered import Lines
from vchc_ref.formats.graphs.adjlist import STAMP
from vchc_ref.formats.graphs.edge_data import DICTIONARY
from vchc_ref.formats.readers import is_json

_START = 100_000
"""Characters in which a mark is looked for: room for a long comment, but no pass over a whole large file."""
_XML = r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?(?:graphml|gexf|html|svg)\b)"
_GML = r'(?:\s++|#.*+|[A-Za-z]\w*+\s++(?:"[^"]*+"|[0-9.]++))*+graph\s*+\[(?!\S*\])'
_PAJEK = r"(?i)(?:.*+\n){0,200}?[ \t]*+\*vertices[ \t]++[0-9]"
_DOT = r"(?is)(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:strict\s++)?(?:di)?graph\b[^{\n,;]*+\s*+\{(?![}'])"
_PROGRAM = r"(?is)(?:\s++|[\\*][^\n]*+)*+(?:NAME\b[^\n]*+\s++ROWS\s|m(?:in|ax)imi[sz]e\s.*\nsubject to)"
_FOREIGN = {
    "a Graphviz file": _DOT,
    "a two-mode list of KONECT, whose columns number different things": r"% bip ",
    "a UCINET file": r"(?i)\s*+dl[\s,]++(?:n[rcm]?|format)\s*+=",
    "a SteinLib file": r"(?i)\s*+33D32945|\s*+section (?:graph|comment)\s",
    "a GUESS file": r"\s*+nodedef>",
    "a LEDA file": r"(?:\s++|#.*+)*+LEDA\.GRAPH",
    "a Tulip file": r"\s*+\(tlp\b",
    "a graph6 file": r">>(?:di)?(?:graph|sparse)6<<",
    "a linear program": _PROGRAM,
}


def marked_format(text: str) -> str | None:
    """The format that the text says it has, where "json" stands for all three kinds of JSON."""
    start = text[:_START]
    if re.match(_XML, start):
        if root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", start):
            return root[1]
        raise _foreign("XML, but neither GraphML nor GEXF")
    if is_json(text):
        return "json"
    for name, pattern in (("gml", _GML), ("pajek", _PAJEK)):
        if re.match(pattern, start):
            return name
    for what, pattern in _FOREIGN.items():
        if re.match(pattern, start):
            raise _foreign(what)
    first = re.search(r"(?m)^(?![ \t]*+(?:[#%]|//)).*\S.*", start)
    if re.match(STAMP, start) and not _is_list_of_pairs(start):
        return "adjlist"
    if first and re.search(DICTIONARY, first[0]):
        return "weighted-edgelist"
    # No mark has more words than Matrix Market's five.
    words = [word.lower() for word in next(iter(Lines(text)), [])[:5]]
    if (banner := re.match(BANNER, start)) and (len(words) != 2 or "array" in banner[1].lower()):
        return "mtx"  # With its size line made a comment, it is an edge list.
    return _problem(words) if len(words) > 2 and words[0] == "p" else None


def _foreign(what: str) -> InputError:
    return InputError(f"this is {what}; that is not read, so write it as GraphML or as a table")


def _is_list_of_pairs(start: str) -> bool:
    """Early versions of networkx put the same comments above an edge list."""
    rows = [line.split("{")[0].split() for line in start.split("\n")[3:-1] if line.strip()]
    return all(len(row) == 2 for row in rows) and any(row[1] != "0" for row in rows)


def _problem(words: list[str]) -> str | None:
    kinds = dict.fromkeys(dimacs.KINDS, "dimacs") | dict.fromkeys(pace.KINDS, "pace")
    if words[1] not in kinds and words[2].isdigit() and len(words) > 3:
        known = ", ".join(kinds)
        raise InputError(f"{quoted('p ' + words[1])} marks another problem; the known kinds are {known}")
    return kinds.get(words[1]) if words[2].isdigit() else None
