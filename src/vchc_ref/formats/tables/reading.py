"""From a table's text or grid, by way of a statement, to a draft or a vertex table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.source import check_decoded
from vchc_ref.formats.tables.grids.delimited import grid_under_first_line
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.guesser.dialect import headed_grid, plain_grid
from vchc_ref.formats.tables.guesser.guessing import guess, guess_vertex_table
from vchc_ref.formats.tables.guesser.header import HEADER_HINT, has_header, looks_headed
from vchc_ref.formats.tables.guesser.marks import with_answers
from vchc_ref.formats.tables.guesser.verdict import Guess, NoGuessError
from vchc_ref.formats.tables.guesser.vocabulary import meaning_of
from vchc_ref.formats.tables.reader import layouts
from vchc_ref.formats.tables.refusal import UnsettledError, refusal
from vchc_ref.formats.tables.statement import Statement
from vchc_ref.formats.tables.stating import UnstatedError, stated, stated_vertex_table
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import VERTEX_FIELDS


def read_grid(grid: Grid, vertices: VertexTable | None, choices: Choices) -> Draft:
    known = vertices.lines if vertices else None
    found = guess(grid, known, choices) if choices.guess else _without_guess(partial(stated, grid, choices))
    if found.statement is None:
        raise refusal(found, grid, vertices, choices, partial(read_grid, grid, vertices))
    statement = with_answers(found.statement, grid, has_distances=choices.within is not None)
    draft = layouts.read(grid, statement, vertices, choices)
    draft.notes += found.notes
    return draft


def read_vertex_grid(grid: Grid, origin: str, choices: Choices) -> VertexTable:
    state = partial(stated_vertex_table, grid, choices)
    found = guess_vertex_table(grid, choices) if choices.guess else _without_guess(state)
    if found.statement is None:
        raise refusal(found, grid, None, replace(choices, format=None), None)
    table = layouts.read_vertex_table(grid, found.statement, origin, choices)
    named = {field for field, heading in table.headings.items() if choices.find(field, [heading])}
    guessed = {
        field for field in table.columns if field not in named and meaning_of(table.headings[field]) != field
    }
    return replace(table, notes=[*found.notes, *table.notes], guessed=guessed)


def _without_guess(state: Callable[[], Statement]) -> Guess:
    try:
        return Guess(state())
    except UnstatedError as error:
        return Guess(None, doubt=NoGuessError(str(error)))


def read_text(text: str, vertices: VertexTable | None, choices: Choices) -> Draft:
    """For the formats "csv" and "matrix"."""
    if not choices.guess:
        draft = read_grid(grid_under_first_line(text, choices), vertices, choices)
    elif choices.format == "matrix":
        draft = _read_matrix_text(text, vertices, choices)
    elif grid := headed_grid(text, choices):
        draft = read_grid(grid, vertices, choices)
    else:
        raise unknown_table(text, f"no row is a header {HEADER_HINT}", choices)
    titles = (draft.name or "", draft.description or "")
    check_decoded(text, "".join(chain(draft.vertex_ids, draft.edge_ids or (), titles)))
    return draft


def unknown_table(text: str, cause: str, choices: Choices) -> InputError:
    """The refusal of a text in which no heading is known."""
    try:
        grid = plain_grid(text, is_matrix=choices.within is not None)
    except InputError:
        return InputError(cause)
    return refusal(Guess(None, doubt=NoGuessError(cause)), grid, None, choices, None)


def _read_matrix_text(text: str, vertices: VertexTable | None, choices: Choices) -> Draft:
    """A matrix needs no header. But below wide titles, a known word in its corner shows where it begins."""
    whole = None
    try:
        whole = plain_grid(text, is_matrix=True)
        return read_grid(whole, vertices, choices)
    except InputError as error:
        grid = headed_grid(text, choices) if has_header(text, choices, is_table=True) else None
        if grid is None or meaning_of((header := grid.rows[grid.header or 0]).cells[0]) in VERTEX_FIELDS:
            raise
        above = [row for row in whole.rows if row.line < header.line] if whole else []
        if isinstance(error, UnsettledError) and any(
            any(row.cells[len(header.cells) - 1 :]) for row in above
        ):
            raise  # The word stands within the matrix, and the rows above it are no titles.
        return read_grid(grid, vertices, choices)


def read_vertex_text(text: str, origin: str, choices: Choices) -> VertexTable:
    grid = headed_grid(text, choices) if choices.guess else grid_under_first_line(text, choices)
    if grid is None:
        grid = plain_grid(text)
        if not looks_headed(grid):
            raise InputError(f"no row is a header {HEADER_HINT}")
    vertices = read_vertex_grid(grid, origin, choices)
    check_decoded(text, "".join(vertices.lines))
    return vertices
