"""The columns that say which rows of a table of pairs count: a distance, or yes and no.

Programs often write every pair of an edge and a vertex, with a column that says which can serve. To read
past that column gives an instance in which every vertex serves every edge, and an "optimal" plan that
covers nothing. So a column that may say so is either followed, or refused, or at least warned of.
"""

from collections.abc import Sequence
from itertools import compress

from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.choices import Reading, column_flag, plain
from vchc_ref.formats.tables.guesser.marks import answer, count_of_no
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import COVERS, MEASURE, PANDAS_INDEX, is_word
from vchc_ref.formats.values import has_numbers

_MOST_OFFERED = 4
"""Options that a message spells out, so that it stays one sentence."""
_RAREST_WORD = 1000
"""A column that is filled in fewer rows than one in so many is not searched for two words."""
_EVERY_ROW = (("covers", ""),)


def _free_columns(table: Proposal) -> list[int]:
    """Those with a heading and a value, but no meaning. The row numbers of pandas are not among them."""
    return [
        i for i in table.having("other") if table.filled(i) and plain(table.headings[i]) not in PANDAS_INDEX
    ]


def _measures(table: Proposal) -> list[int]:
    return [index for index in _free_columns(table) if is_word(table.headings[index], MEASURE)]


def usual_columns(table: Proposal) -> list[int]:
    """Those under a usual word, unless they hold something else altogether, as a signal's strength is."""
    found = []
    for index in _free_columns(table):
        if is_word(table.headings[index], COVERS):
            values = set(table.filled(index))
            are_two_words = len(values) <= 2 and not has_numbers(values)
            if are_two_words or 2 * sum(answer(value) is not None for value in values) > len(values):
                found.append(index)
    return found


def hint_at_distances(table: Proposal) -> None:
    measures = [index for index in _measures(table) if has_numbers(table.filled(index))]
    if measures and table.choices.within is None:
        table.notes.append(
            f"To count only the pairs up to some {quoted(table.headings[measures[0]])}, use --within R."
        )


def deciding_columns(table: Proposal, edges: Sequence[str], vertices: Sequence[str]) -> dict[str, list[int]]:
    """The roles "distance" and "covers", given each row's edge and vertex. A row may have no vertex."""
    if table.choices.within is not None:
        table.meanings[_distance_column(table)] = "distance"
    usual = [] if "covers" in table.settled else usual_columns(table)
    if len(usual) > 1:
        raise _which_column(table, usual, "several columns may say which pairs count")
    if usual:
        table.meanings[usual[0]] = "covers"
    elif "covers" not in table.settled and _free_columns(table):
        _check_not_every_pair_counts(table, edges, vertices)
    return table.columns(["distance", "covers"])


def _distance_column(table: Proposal) -> int:
    """The one that the user named, or else the only one whose heading is a word for a distance or a time."""
    if (named := table.column("distance")) is not None:
        return named
    measures = [] if "distance" in table.settled else _measures(table)
    if len(measures) == 1:
        return measures[0]
    flags = [f"({column_flag('distance', table.headings[index])})" for index in measures[:_MOST_OFFERED]]
    advice = " or ".join(flags) or f"with {column_flag('distance', 'HEADING')}"
    raise DoubtError(f"line {table.line}: --within needs one column of distances; name it {advice}")


def _check_not_every_pair_counts(table: Proposal, edges: Sequence[str], vertices: Sequence[str]) -> None:
    edge_ids, vertex_ids = set(compress(edges, vertices)), set(vertices) - {""}
    possible = len(edge_ids) * len(vertex_ids) - len(edge_ids & vertex_ids)  # No place needs itself.
    if len(edges) < possible or len(set(compress(zip(edges, vertices, strict=True), vertices))) < possible:
        return
    free, measures = _free_columns(table), _measures(table)
    flags = [i for i in free if i not in measures and count_of_no(table.filled(i), len(table.rows))]
    if suspects := flags or [index for index in free if _sorts_in_two(table, index, edges, vertices)]:
        heading = quoted(table.headings[suspects[0]])
        raise _which_column(
            table, suspects, f"it lists every pair, and {heading} may say which of them count"
        )
    if min(len(edge_ids), len(vertex_ids)) > 1 and not table.having("distance"):
        table.notes.append("Warning: the table lists every pair, so every vertex may serve every edge.")


def _sorts_in_two(table: Proposal, index: int, edges: Sequence[str], vertices: Sequence[str]) -> bool:
    """Whether it has just two words, as yes and no have in any language, which follow from neither end."""
    if len(table.filled(index)) < len(edges) // _RAREST_WORD:
        return False
    cells = table.cells(index)
    if len(set(cells)) != 2 or not any(map(str.isalpha, "".join(set(cells)))):
        return False
    with_cells = (set(compress(zip(ends, cells, strict=True), vertices)) for ends in (edges, vertices))
    return all(len(own) > len({name for name, _ in own}) for own in with_cells)


def _which_column(table: Proposal, columns: list[int], cause: str) -> DoubtError:
    if not all(answer(cell) is not None for cell in set(table.filled(columns[0]))):
        cure = f"write it as 1 and 0, or count every row ({column_flag('covers')})"
        return DoubtError(f"line {table.line}: {cause}; {cure}")
    headings = [table.headings[index] for index in columns[:2]]
    readings = [Reading(f"the pairs marked in {quoted(own)}", columns=(("covers", own),)) for own in headings]
    return DoubtError(f"line {table.line}: {cause}", [*readings, Reading("every pair", columns=_EVERY_ROW)])


def check_ends_are_no_pairs(table: Proposal, columns: list[int]) -> None:
    """`from,to,covered` with things of two kinds in its two columns is a table of pairs, and no graph."""
    if len(columns) != 2 or table.choices.leaves_out("covers") or "vertices" in table.settled:
        return
    flags = [index for index in usual_columns(table) if count_of_no(table.filled(index), len(table.rows))]
    if flags and set(table.filled(columns[0])).isdisjoint(table.filled(columns[1])):
        one, other = (table.headings[index] for index in columns)
        readings = [
            Reading(
                f"pairs, with an edge for each {quoted(edge)}", columns=(("edge", edge), ("vertex", vertex))
            )
            for edge, vertex in ((one, other), (other, one))
        ]
        raise DoubtError(
            f"line {table.line}: {quoted(table.headings[flags[0]])} may say which pairs of an edge and a "
            "vertex count",
            [*readings, Reading("a graph of all rows", columns=_EVERY_ROW)],
        )
