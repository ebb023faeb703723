"""Adjacency lists: a vertex and its neighbours on each line, or networkx's form with a line for each."""

import re
from itertools import chain, islice

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.benchmarks.numbered import Lines, check_count, declared
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import add_arcs
from vchc_ref.formats.graphs.attributes import Record, add_attributes
from vchc_ref.formats.graphs.edge_data import has_dictionaries, named_data, without_comment_lines
from vchc_ref.formats.graphs.edgelist import from_names
from vchc_ref.formats.graphs.names import rows_of, without_comments

STAMP = r"#.*\n# GMT \w{3} \w{3} .*[0-9]{4}\n#"
"""The comments that networkx writes above an adjacency list."""


def read(text: str, choices: Choices) -> Draft:
    import networkx as nx

    notes: list[str] = []
    if has_dictionaries(text):
        return _with_data(text, choices)
    rows = [row for row in rows_of(without_comments(text, notes), notes) if row]
    if all(row[0].endswith(":") for row in rows):
        rows = [[row[0][:-1], *row[1:]] for row in rows]
    if is_stamped := bool(re.match(STAMP, text)):
        _check_as_written(text, rows)
    draft = from_names("an adjacency list", text, rows, notes)
    # networkx gets positions for names, since it would end a line at a # and split a name at a space.
    heads = [row[:1] for row in draft.members]  # Named first, they keep the edges in the file's order.
    lines = (" ".join(map(str, row)) for row in heads + draft.members)
    graph = nx.parse_adjlist(lines, create_using=nx.MultiDiGraph)
    arcs = [(int(u), int(v), 1) for u, v in graph.edges()]
    if is_stamped:  # networkx names an edge twice only if the graph has it twice.
        draft.members = [arc[:2] for arc in arcs]
    else:
        add_arcs(draft, arcs, choices)
    add_attributes(draft, [], [], choices)
    return draft


def is_closed(rows: list[list[str]]) -> bool:
    """Whether every vertex starts exactly one line, which a list of edges does only by chance."""
    heads = {row[0] for row in rows}
    return len(heads) == len(rows) and heads.issuperset(chain.from_iterable(rows))


def _check_as_written(text: str, rows: list[list[str]]) -> None:
    hidden = re.search(r"(?m)^(?:[#%]|//)\S.*|^[0-9 ]+ (?:[#%]|//)\S.*", text.split("\n", 3)[-1])
    if hidden or not is_closed(rows) or (rows and all(row[1:] == ["0"] for row in rows)):
        raise InputError(
            "networkx wrote this list, but it does not give each vertex one line of neighbours; "
            "if a name holds a space or starts with #, write the graph as GraphML"
        )


def _with_data(text: str, choices: Choices) -> Draft:
    notes: list[str] = []
    heads: list[list[str]] = []
    pairs: list[list[str]] = []
    records: list[Record] = []
    body = without_comment_lines(text, notes)
    with Lines(body, words_of=lambda line: [line] if line.strip() else []) as lines:
        for (line,) in lines:
            words, record = named_data(line, None, choices.limits)
            if len(words) != 2 or record is not None:
                raise InputError(f"expected a vertex and its number of neighbours, but found {quoted(line)}")
            heads.append(words[:1])
            degree, before = declared(words[1], "neighbours", choices.limits), len(pairs)
            for (line,) in islice(lines, degree):
                names, record = named_data(line, None, choices.limits)
                if len(names) != 1 or record is None:
                    raise InputError(f"expected a neighbour and its data, but found {quoted(line)}")
                pairs.append([words[0], *names])
                records.append(record)
            check_count(degree, len(pairs) - before, "neighbour")
    draft = from_names("an adjacency list with data", text, heads + pairs, notes)
    del draft.members[: len(heads)]
    add_attributes(draft, [], records, choices)
    return draft
