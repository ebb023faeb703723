"""From a grid and the options to a guess: first what a row is, and then the rest of that layout."""

from collections.abc import Callable, Collection

from vchc_ref.formats.choices import Choices, matrix_readings
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.guesser.matrix.layout import matrix
from vchc_ref.formats.tables.guesser.matrix.resemblance import holds_matrix, is_named_matrix
from vchc_ref.formats.tables.guesser.records import pairs, rows
from vchc_ref.formats.tables.guesser.records.members import member_columns
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError, Guess, NoGuessError
from vchc_ref.formats.tables.guesser.vocabulary import suggests
from vchc_ref.formats.tables.statement import Statement
from vchc_ref.formats.values import VERTEX_FIELDS, has_numbers

_LISTING_FIELDS = ("id", "demand", "vertices", "edge", "vertex")
"""Those that `--column` may name in a table whose rows list their members."""


def guess(grid: Grid, known: Collection[str] | None, choices: Choices) -> Guess:
    """For the table of an instance. `known` are the ids of a vertex table."""
    if choices.format == "matrix":
        notes: list[str] = []
        return _outcome(lambda: matrix(grid, choices, notes), notes)
    table = Proposal(grid, choices)
    return _outcome(lambda: _statement(table, known), table.notes)


def guess_vertex_table(grid: Grid, choices: Choices) -> Guess:
    table = Proposal(grid, choices)
    return _outcome(lambda: rows.vertex_table(table), table.notes)


def _outcome(propose: Callable[[], Statement], notes: list[str]) -> Guess:
    try:
        return Guess(propose(), notes)
    except DoubtError as doubt:
        return Guess(None, doubt=doubt)


def _statement(table: Proposal, known: Collection[str] | None) -> Statement:
    if {"kind", "id", "vertices"} <= set(table.meanings) and table.having("capacity", "multiplicity"):
        return rows.instance(table)
    if ends := pairs.ends_of(table.on_trial(pairs.PAIR_FIELDS)):
        return pairs.pairs(table, *ends, known)
    table.choose(_LISTING_FIELDS)
    if table.choices.within is not None:
        raise NoGuessError(f"line {table.line}: --within needs pairs or a matrix")
    if is_named_matrix(table):
        raise DoubtError(f"line {table.line}: the cells look like a 0/1 matrix", matrix_readings("matrix"))
    if columns := member_columns(table):
        is_turned = table.choices.rows == "vertices"
        return rows.vertices(table, columns) if is_turned else rows.edges(table, columns, known)
    if table.having("capacity") and not table.having("demand"):
        cure = "if it is a table of vertices, give it as --vertices, beside a table of edges"
        raise NoGuessError(f"line {table.line}: no column holds the vertices; {cure}")
    raise NoGuessError(f"line {table.line}: no column holds the vertices")


def kind_of_sheet(grid: Grid, choices: Choices) -> str | None:
    """Whether a sheet holds "edges" or "vertices", by its headings."""
    table = Proposal(grid, choices.on_trial())
    has_words = any(suggests(heading, field) for heading in table.headings for field in VERTEX_FIELDS)
    if choices.format == "matrix" and holds_matrix(table, has_words):
        return "edges"
    table.choose([*pairs.PAIR_FIELDS, *VERTEX_FIELDS])
    starts_with_vertex = table.meanings[0] in ("vertices", "vertex")
    if starts_with_vertex and table.having("capacity", "multiplicity") and not table.having("edge"):
        return "vertices"
    if table.having("vertices", "end", "demand") or (table.having("edge") and table.having("vertex")):
        return "edges"
    return "vertices" if has_words or table.having(*VERTEX_FIELDS) else None


def has_numbers_for(ids: Collection[str], grid: Grid, choices: Choices) -> bool:
    """Whether a sheet has a row with numbers for each of these ids, in whatever language its headings are."""
    table = Proposal(grid, choices.on_trial())
    leading = [0] if table.headings[0] else [0, 1]  # The ids may follow an index.
    return bool(ids) and any(
        set(ids).issubset(table.filled(index))
        and any(has_numbers(table.filled(other)) for other in range(index + 1, table.body.width))
        for index in leading
    )
