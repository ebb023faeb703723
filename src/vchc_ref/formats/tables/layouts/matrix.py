"""Matrices of yes and no or of distances, with or without names above the columns and before the rows."""

from collections.abc import Sequence
from itertools import chain, combinations, compress

from vchc_ref.core.support.display import readable
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, add_arcs, from_incidences
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.cells.distances import UNKNOWN, are_within
from vchc_ref.formats.tables.cells.flags import answers_among
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS, look_of
from vchc_ref.formats.tables.cells.numbers import NumberCells, gaps, read_numbers, warning_of_gaps
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.tables.header import NUMBER_ROLES, role_of
from vchc_ref.formats.tables.layouts import matrix_margins as margins
from vchc_ref.formats.tables.layouts.distance_frame import warning_of_odd_name
from vchc_ref.formats.tables.layouts.matrix_frame import Frame, frame_of
from vchc_ref.formats.tables.layouts.matrix_margins import Line, Side
from vchc_ref.formats.values import VERTEX_FIELDS, listed_lines

ROWS_ARE_EDGES = "Took each row as an edge and each column as a vertex; --rows vertices turns that round."


def rows_of_matrix(choices: Choices) -> str:
    """What a row stands for. By default it is an edge, and a column is a vertex."""
    if choices.rows == "neighbours" and choices.within is not None:
        raise InputError(
            "--within does not go with --rows neighbours; for places that serve each other, leave out --rows"
        )
    return choices.take_rows() or "edges"


def read(account: Account, choices: Choices) -> Draft:
    kind, frame = rows_of_matrix(choices), frame_of(account, choices)
    rows, columns = _sides(frame, choices)
    edges, vertices = (columns, rows) if kind == "vertices" else (rows, columns)
    _find_margins(rows, columns, kind, choices)
    body = [frame.body[i] for i in rows.inner()]
    mark_columns = [frame.columns[j] for j in columns.inner()]
    if not body or not mark_columns:
        raise InputError("it holds no matrix")
    row_ids, column_ids = _ids(rows, choices), _ids(columns, choices)
    has_row_names, has_column_names = frame.name_column is not None, frame.headings is not None
    notes = [*vertices.warnings("a vertex"), *edges.warnings("an edge")]
    if choices.within is None:
        what, arcs = "a 0/1 matrix", _take_marks(account, body, mark_columns, notes)
    else:
        if account.grid.index_width is None or not row_ids[0].isdigit():  # An array numbers both sides alike.
            _check_is_whole(body, mark_columns, row_ids, column_ids)
        what, arcs = "a matrix of distances", _take_distances(account, body, mark_columns, choices, notes)
    if kind == "neighbours":
        if len(row_ids) != len(column_ids) or (has_row_names and has_column_names and row_ids != column_ids):
            raise InputError("the matrix of a graph has the same vertices in its rows and its columns")
        draft = Draft(kind=what, vertex_ids=row_ids if has_row_names else column_ids, members=[])
        add_arcs(draft, arcs, choices)
    else:
        draft = from_incidences(what, row_ids, column_ids, arcs, kind)
        if not (has_row_names if kind == "edges" else has_column_names):
            draft.edge_ids = None
        has_only_numbers = account.grid.index_width is not None and draft.vertex_ids[-1].isdigit()
        if choices.within is not None:
            notes += warning_of_odd_name(draft.vertex_ids, "a vertex")
            notes += warning_of_odd_name(row_ids if kind == "edges" else column_ids, "an edge")
        elif not has_only_numbers:
            notes += _warnings_of_odd_vertices(draft, vertices, edges)
    draft.notes += notes
    _take_margins(account, frame, rows, columns, draft, choices)
    if not choices.rows:
        draft.notes.append(ROWS_ARE_EDGES)
    return draft


def _sides(frame: Frame, choices: Choices) -> tuple[Side, Side]:
    """The rows and the columns. One with no name is called by its number."""
    body, span, limit = frame.body, frame.columns, choices.limits.max_count
    if not span:
        raise InputError("it holds no matrix")
    if sum(max(0, span.stop - len(row.cells)) for row in body) > limit:
        raise InputError(f"its short rows leave out more than {limit:,} cells; raise --max-count")
    cells = [(row.cells + [""] * (span.stop - len(row.cells)))[span.start : span.stop] for row in body]
    if frame.name_column is None:
        row_names = [f"{i + 1}" for i in range(len(body))]
    else:
        row_names = [_name_of(row, frame.name_column, span.start) for row in body]
    column_names = frame.headings[span.start :] if frame.headings else [f"{j + 1}" for j in range(len(span))]
    rows = [Line(name, own) for name, own in zip(row_names, cells, strict=True)]
    columns = [Line(name, own) for name, own in zip(column_names, zip(*cells, strict=True), strict=True)]
    return Side(rows), Side(columns)


def _name_of(row: GridRow, name_column: int, count: int) -> str:
    """A row in the margin may have its name in another of the leading columns."""
    return row.cell(name_column) or next(
        (cell for cell in row.cells[:count] if not cell.isdigit() and cell), ""
    )


def _find_margins(rows: Side, columns: Side, kind: str, choices: Choices) -> None:
    """A line that runs along the vertices, as an edge does, may hold their numbers, and vice versa."""
    edges, vertices = (columns, rows) if kind == "vertices" else (rows, columns)
    is_graph = kind == "neighbours"
    margins.find_fields(edges, VERTEX_FIELDS, choices)
    margins.find_fields(vertices, VERTEX_FIELDS if is_graph else ["demand"], choices)
    margins.find_remarks(columns)
    if choices.within is not None:
        margins.check_all_are_places(rows, choices)
        margins.check_all_are_places(columns, choices)
        return
    if not is_graph:
        margins.find_constraint_sides(vertices, edges, choices)
        margins.find_decisions(edges, vertices)
    margins.find_totals(rows, columns)
    margins.find_totals(columns, rows)
    margins.check_right_hand_sides(vertices, edges, choices)


def _cells(body: list[GridRow], columns: list[int]) -> list[Sequence[str]]:
    width = columns[-1] + 1
    padded = (row.cells + [""] * (width - len(row.cells)) for row in body)
    return [[cells[column] for column in columns] for cells in padded]


def _take_marks(account: Account, body: list[GridRow], columns: list[int], notes: list[str]) -> list[Arc]:
    account.take(body, columns)
    cells = _cells(body, columns)
    answers = answers_among(chain.from_iterable(cells))
    has_written_no = any(cell and not said for cell, said in answers.items())
    is_written_out = has_written_no and all(all(marks) or not any(marks) for marks in cells)
    arcs: list[Arc] = []
    for u, (row, marks) in enumerate(zip(body, cells, strict=True)):
        if is_written_out and not any(marks):
            raise InputError(
                f"line {row.line}: the row {quoted(row.filled()[0])} has no marks, as a remark has; "
                "remove it, or fill it in"
            )
        said = [*map(answers.get, marks)]
        if None in said:
            v = said.index(None)
            raise InputError(
                f"line {row.line}: a matrix holds only 0 and 1, not {quoted(marks[v])} as under "
                f"{account.name_of(columns[v])}; a row or column of numbers is named with --column, "
                "and a matrix of distances is read with --within"
            )
        arcs += [(u, v, 1) for v in compress(range(len(marks)), said)]
    has_lost_merges = columns[0] > 1 and not all(row.cells[0] for row in body)
    if "" in answers and (has_written_no or has_lost_merges):
        lines = listed_lines(row.line for row, marks in zip(body, cells, strict=True) if "" in marks)
        notes.append(f"Warning: took the empty cells on {lines} for no, not for the mark above.")
    return arcs


def _take_distances(
    account: Account, body: list[GridRow], columns: list[int], choices: Choices, notes: list[str]
) -> list[Arc]:
    account.take(body, columns)
    lines = [row.line for row in body for _ in columns]
    distances = NumberCells(lines, [*chain.from_iterable(_cells(body, columns))])
    are_near = are_within(distances, account.grid.delimiter, choices, notes)
    radius = readable(choices.take_within())
    notes.append(f"Counted the pairs within {radius}: {sum(are_near):,} of {len(are_near):,}.")
    return [(*divmod(place, len(columns)), 1) for place in compress(range(len(are_near)), are_near)]


def _check_is_whole(
    body: list[GridRow], columns: list[int], row_ids: list[str], column_ids: list[str]
) -> None:
    """A road atlas leaves out the distance from a place to itself, and often the mirrored half.

    Read as out of reach, those gaps would keep places from serving themselves and each other.
    """
    column_of = dict(zip(column_ids, columns, strict=True))
    places = [(row, name) for row, name in zip(body, row_ids, strict=True) if name in column_of]
    if len(places) < 2:
        return
    patterns = (
        ((place, place) for place in places),
        combinations(places, 2),
        combinations(places[::-1], 2),
    )
    for pairs in patterns if len(places) > 2 else patterns[:1]:
        first = next(pairs)
        if all(row.cell(column_of[to]) in UNKNOWN for (row, _), (_, to) in chain([first], pairs)):
            (row, name), (_, to) = first
            raise InputError(
                f"line {row.line}: there is no distance from {quoted(name)} to {quoted(to)}; fill in the "
                'whole matrix, with 0 where a place may serve itself, and "inf" where there is no route'
            )


def _ids(side: Side, choices: Choices) -> list[str]:
    ids: dict[str, str] = {}
    for i in side.inner():
        cell = side.lines[i].name
        name = from_text(cell)
        if role_of(cell) in NUMBER_ROLES:
            raise InputError(
                f"{quoted(cell)} cannot name a row or column, since it is a field; "
                "if it stands on the wrong side, --rows turns the matrix round"
            )
        if not cell or (cell in PLACEHOLDERS and not choices.literal_ids) or look_of(name) in ids:
            raise InputError(f"{quoted(cell)} cannot name a row or column: it is empty, repeated or no name")
        ids[look_of(name)] = name
    return list(ids.values())


def _warnings_of_odd_vertices(draft: Draft, vertices: Side, edges: Side) -> list[str]:
    """Under a word that may be a name, a right-hand side or a total can only be pointed out."""
    warnings = []
    last = len(draft.vertex_ids) - 1
    if last > 0 and len(draft.members) > 1 and all(edge[-1:] == (last,) for edge in draft.members):
        name = vertices.lines[vertices.inner()[-1]].name
        cure = margins.cure_for_right_hand_side(vertices, name)
        warnings.append(
            f"Warning: the last vertex, {quoted(name)}, may serve every edge; "
            f"if it is a right-hand side, {cure}."
        )
    if odd := margins.odd_one_out(vertices, edges):
        warnings.append(f"Warning: took {quoted(odd)} as a vertex, but its marks are unlike the others.")
    return warnings


def _take_margins(
    account: Account, frame: Frame, rows: Side, columns: Side, draft: Draft, choices: Choices
) -> None:
    """Read the fields, and tell the account what the other lines of the margin are."""
    body = [frame.body[i] for i in rows.inner()]
    mark_columns = [frame.columns[j] for j in columns.inner()]

    def take(field: str, own_rows: Sequence[GridRow], own_columns: Sequence[int]) -> None:
        account.take(own_rows, own_columns)
        places = [(row, column) for row in own_rows for column in own_columns]
        cells = NumberCells([row.line for row, _ in places], [row.cell(column) for row, column in places])
        draft.columns |= read_numbers({field: cells}, account.grid.delimiter, choices, draft.notes)
        draft.notes += warning_of_gaps(field, gaps(draft.columns[field], cells.lines))

    for field, i in rows.fields.items():
        take(field, [frame.body[i]], mark_columns)
    for field, j in columns.fields.items():
        if field in rows.fields:
            raise InputError(f"both a row and a column hold the {field}; keep one")
        take(field, body, [frame.columns[j]])
    if frame.name_column is not None:
        account.take([*body, *(frame.body[i] for i in rows.fields.values())], [frame.name_column])
        if frame.headings and (heading := frame.headings[frame.name_column]):
            draft.notes.append(f"Took the names of the rows from the column {quoted(heading)}.")
    for i, noun in rows.ignored.items():
        account.explain_row(frame.body[i], noun)
    for j, noun in columns.ignored.items():
        account.explain_column(frame.columns[j], noun)
