"""Which rows of a table of pairs count: those that are near enough, and that are marked.

Programs often write every pair of an edge and a vertex, with a column that says which can serve. To read
past that column gives an instance in which every vertex serves every edge, and an "optimal" plan that
covers nothing. So a column that may say so is either followed, or refused, or at least warned of.
"""

import re
from collections.abc import Sequence

from vchc_ref.core.support.display import counted, readable
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.headings import has_numbers, is_measure
from vchc_ref.formats.offers import Ambiguous, Reading
from vchc_ref.formats.tables.cells.distances import are_within
from vchc_ref.formats.tables.cells.flags import NOTHING, answer, answers_among, count_of_no
from vchc_ref.formats.tables.cells.numbers import NumberCells
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.values import listed_lines

_USUAL_WORD = re.compile(
    r"(?:is|can|may)?(?:be)?"
    r"(?:cover(?:s|ed|age)?|serve[sd]?|serviceable|reach(?:es|ed|able)?|eligible|allowed|permitted|feasible|"
    r"compatible|qualified|capable|(?:with)?in(?:range|reach|radius)|"
    r"abgedeckt|erreichbar|erlaubt|couverte?|cubiert[oa]|copert[oa]|cobert[oa])(?:flag|yn)?"
)

_MOST_OFFERED = 4
"""Options that a message spells out, so that it stays one sentence."""
_FIRST_PAIRS = 10_000
"""In most long tables, so many rows already show that not every pair is listed."""
_RAREST_WORD = 1000
"""A column that is filled in fewer rows than one in so many is not searched for two words."""

Pair = tuple[str, str]
"""The ids of an edge and a vertex."""


def flag_columns(table: Table) -> list[int]:
    """The columns with no role that say yes in some rows and no in others."""
    return [
        index
        for index in _free_columns(table)
        if not is_measure(table.headings[index]) and count_of_no(table.filled[index], len(table.rows))
    ]


def _free_columns(table: Table) -> list[int]:
    """Those with a heading and a value, but no role. The row numbers of pandas are not among them."""
    return [
        index
        for index in table.having("other")
        if table.filled[index] and plain(table.headings[index]) not in ("index", "unnamed0")
    ]


def usual_columns(table: Table) -> list[int]:
    """Those under a usual word, unless they hold something else altogether, as a signal's strength is."""
    found = []
    for index in _free_columns(table):
        if _USUAL_WORD.fullmatch(plain(table.headings[index])):
            values = set(table.filled[index])
            are_two_words = len(values) <= 2 and not has_numbers(values)
            if are_two_words or 2 * sum(answer(value) is not None for value in values) > len(values):
                found.append(index)
    return found


def counting_rows(
    table: Table, pairs: Sequence[Pair | None], choices: Choices, notes: list[str]
) -> list[bool]:
    """For each row, whether its vertex may serve its edge. A row with no vertex has no pair."""
    are_near = [True] * len(pairs)
    if choices.within is not None:
        distance = _distance_column(table)
        table = table.with_role(distance, "distance")
        are_near = _near_rows(table, distance, pairs, choices, notes)
    column = table.column("covers") if "covers" in table.settled else _decisive_column(table, pairs, notes)
    if column is None:
        return are_near
    are_marked = _marked_rows(table, column, pairs, notes)
    return [is_near and is_marked for is_near, is_marked in zip(are_near, are_marked, strict=True)]


def _distance_column(table: Table) -> int:
    """The one that the user named, or else the only one whose heading is a word for a distance or a time."""
    if (named := table.column("distance")) is not None:
        return named
    free = [] if "distance" in table.settled else _free_columns(table)
    measures = [index for index in free if is_measure(table.headings[index])]
    if len(measures) == 1:
        return measures[0]
    numeric = [
        index for index in table.having("other", "weight", "unused") if has_numbers(table.filled[index])
    ]
    flags = [f"({column_flag('distance', table.headings[index])})" for index in measures or numeric]
    advice = " or ".join(flags[:_MOST_OFFERED]) or f"with {column_flag('distance', 'HEADING')}"
    raise InputError(f"line {table.line}: --within needs one column of distances; name it {advice}")


def _near_rows(
    table: Table, column: int, pairs: Sequence[Pair | None], choices: Choices, notes: list[str]
) -> list[bool]:
    """A pair that stands in several rows, as one for each route, counts if any of them is near enough."""
    cells = [cell if pair else cell or "inf" for cell, pair in zip(table.take(column), pairs, strict=True)]
    distances = NumberCells([row.line for row in table.rows], cells)
    are_near = are_within(distances, table.grid.delimiter, choices, notes)
    notes.append(
        f"Counted the pairs whose {quoted(table.headings[column])} is at most "
        f"{readable(choices.take_within())}: {sum(are_near):,} of {len(pairs) - pairs.count(None):,}."
    )
    return are_near


def _marked_rows(table: Table, column: int, pairs: Sequence[Pair | None], notes: list[str]) -> list[bool]:
    counts = _answers(table, column, pairs)
    verdicts: dict[Pair, bool] = {}
    for row, pair, does_count in zip(table.rows, pairs, counts, strict=True):
        if pair and verdicts.setdefault(pair, does_count) != does_count:
            raise InputError(
                f"line {row.line}: {quoted(table.headings[column])} says otherwise further up of whether "
                f"{quoted(pair[1])} may serve {quoted(pair[0])}"
            )
    lines = [row.line for row, does_count in zip(table.rows, counts, strict=True) if not does_count]
    left_out = f"left out {counted(len(lines), 'pair')}, on {listed_lines(lines)}" if lines else "all do"
    notes.append(f"Counted the pairs where the column {quoted(table.headings[column])} says yes: {left_out}.")
    return counts


def _decisive_column(table: Table, pairs: Sequence[Pair | None], notes: list[str]) -> int | None:
    """The column that decides where the user named none."""
    usual = usual_columns(table)
    if len(usual) == 1:
        return usual[0]
    if usual:
        raise _which_column(table, usual, "several columns may say which pairs count")
    listed_pairs = [*filter(None, pairs)]
    if not _free_columns(table) or _count_possible(listed_pairs[:_FIRST_PAIRS]) > len(listed_pairs):
        return None
    if len(set(listed_pairs)) < _count_possible(listed_pairs):
        return None
    two_valued = [index for index in _free_columns(table) if _sorts_pairs_in_two(table, index, pairs)]
    if suspects := flag_columns(table) or two_valued:
        heading = quoted(table.headings[suspects[0]])
        raise _which_column(
            table, suspects, f"it lists every pair, and {heading} may say which of them count"
        )
    has_choices = all(len({pair[end] for pair in listed_pairs}) > 1 for end in (0, 1))
    if has_choices and not table.having("distance"):
        notes.append("Warning: the table lists every pair, so every vertex may serve every edge.")
    return None


def _count_possible(pairs: Sequence[Pair]) -> int:
    """How many pairs these edges and vertices can form, at least. No place needs to be paired with itself."""
    edges, vertices = {edge for edge, _ in pairs}, {vertex for _, vertex in pairs}
    return len(edges) * len(vertices) - len(edges & vertices)


def _sorts_pairs_in_two(table: Table, index: int, pairs: Sequence[Pair | None]) -> bool:
    """Whether it has just two words, as yes and no have in any language, which follow from neither end."""
    if len(table.filled[index]) < len(pairs) // _RAREST_WORD:
        return False
    cells = table.cells(index)
    if len(set(cells)) != 2 or not any(map(str.isalpha, "".join(set(cells)))):
        return False
    for end in (0, 1):
        with_cells = {(pair[end], cell) for pair, cell in zip(pairs, cells, strict=True) if pair}
        if len(with_cells) == len({name for name, _ in with_cells}):
            return False
    return True


def _which_column(table: Table, columns: list[int], cause: str) -> Ambiguous:
    readings = [
        Reading(f"the pairs marked in {quoted(heading)}", columns=(("covers", heading),))
        for heading in (table.headings[index] for index in columns[:2])
    ]
    if not all(answer(cell) is not None for cell in set(table.filled[columns[0]])):
        cure = f"write it as 1 and 0, or count every row ({column_flag('covers')})"
        return Ambiguous(f"line {table.line}: {cause}", [], cure)
    readings.append(Reading("every pair", columns=(("covers", ""),)))
    cure = f"follow it ({readings[0].flags()}), or count every row ({column_flag('covers')})"
    return Ambiguous(f"line {table.line}: {cause}", readings, cure)


def _answers(table: Table, column: int, pairs: Sequence[Pair | None]) -> list[bool]:
    """An empty cell says no beside marks for yes. Beside a written no, it says nothing."""
    cells, heading = table.take(column), quoted(table.headings[column])
    answers = answers_among(cells)
    if any(not said and cell not in NOTHING for cell, said in answers.items()):
        answers = {cell: said for cell, said in answers.items() if cell not in NOTHING}
    for row, cell, pair in zip(table.rows, cells, pairs, strict=True):
        if pair and cell not in answers:
            raise InputError(
                f"line {row.line}: the column {heading} says whether a pair counts, but {quoted(cell)} is "
                f"neither yes nor no; write 1 or 0, or count every row ({column_flag('covers')})"
            )
    return [not pair or answers[cell] for cell, pair in zip(cells, pairs, strict=True)]
