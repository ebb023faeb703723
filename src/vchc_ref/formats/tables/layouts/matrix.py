"""Matrices of yes and no, with or without names above the columns and before the rows."""

from collections.abc import Sequence
from itertools import chain

from vchc_ref.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, add_arcs, from_incidences
from vchc_ref.formats.tables.account import Account
from vchc_ref.formats.tables.cells.flags import answers_among
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS, look_of
from vchc_ref.formats.tables.cells.numbers import NumberCells, read_numbers
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.grids.grid import Row
from vchc_ref.formats.tables.header import role_of
from vchc_ref.formats.tables.layouts import matrix_margins as margins
from vchc_ref.formats.tables.layouts.matrix_frame import NUMBER_FIELDS, Frame, frame_of
from vchc_ref.formats.tables.layouts.matrix_margins import Line, Side
from vchc_ref.formats.values import VERTEX_FIELDS

_KIND = "a 0/1 matrix"


def read(account: Account, choices: Choices) -> Draft:
    """By default a row is an edge, and a column is a vertex."""
    frame = frame_of(account, choices)
    kind = choices.take_rows() or "edges"
    rows, columns = _sides(frame, choices)
    _find_margins(rows, columns, kind, choices)
    body = [frame.body[i] for i in rows.inner()]
    mark_columns = [frame.columns[j] for j in columns.inner()]
    if not body or not mark_columns:
        raise InputError("it holds no matrix")
    row_ids, column_ids = _ids(rows), _ids(columns)
    arcs = _take_marks(account, body, mark_columns)
    has_row_names, has_column_names = frame.name_column is not None, frame.headings is not None
    if kind == "neighbours":
        if len(row_ids) != len(column_ids) or (has_row_names and has_column_names and row_ids != column_ids):
            raise InputError("the matrix of a graph has the same vertices in its rows and its columns")
        draft = Draft(kind=_KIND, vertex_ids=row_ids if has_row_names else column_ids, members=[])
        add_arcs(draft, arcs, choices)
    else:
        draft = from_incidences(_KIND, row_ids, column_ids, arcs, kind)
        if not (has_row_names if kind == "edges" else has_column_names):
            draft.edge_ids = None
        draft.notes += _warning_of_a_full_vertex(draft)
        if odd := margins.odd_one_out(*((columns, rows) if kind == "edges" else (rows, columns))):
            draft.notes.append(
                f"Warning: took {quoted(odd)} as a vertex, but its marks are unlike the others."
            )
    _take_margins(account, frame, rows, columns, draft, choices)
    if not choices.rows:
        draft.notes.append(
            "Took each row as an edge and each column as a vertex; --rows vertices turns that round."
        )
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


def _name_of(row: Row, name_column: int, count: int) -> str:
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
    if not is_graph:
        margins.find_decisions(edges)
        margins.find_constraint_sides(vertices, edges)
    margins.find_totals(rows, columns)
    margins.find_totals(columns, rows)
    margins.check_right_hand_sides(vertices, edges, choices)


def _take_marks(account: Account, body: list[Row], columns: list[int]) -> list[Arc]:
    account.take(body, columns)
    cells = [[*map(row.cell, columns)] for row in body]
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
        for v, cell in enumerate(marks):
            if cell not in answers:
                raise InputError(
                    f"line {row.line}: a matrix holds only 0 and 1, not {quoted(cell)} as under "
                    f"{account.name_of(columns[v])}; a row or column of numbers is named with --column"
                )
            if answers[cell]:
                arcs.append((u, v, 1))
    return arcs


def _ids(side: Side) -> list[str]:
    ids: dict[str, str] = {}
    for i in side.inner():
        cell = side.lines[i].name
        name = from_text(cell)
        if role_of(cell) in NUMBER_FIELDS:
            raise InputError(
                f"{quoted(cell)} cannot name a row or column, since it is a field; "
                "if it stands on the wrong side, --rows turns the matrix round"
            )
        if not cell or cell in PLACEHOLDERS or look_of(name) in ids:
            raise InputError(f"{quoted(cell)} cannot name a row or column: it is empty, repeated or no name")
        ids[look_of(name)] = name
    return list(ids.values())


def _warning_of_a_full_vertex(draft: Draft) -> list[str]:
    """Under a name that we do not know, a right-hand side or a total can only be pointed out."""
    last = len(draft.vertex_ids) - 1
    if last < 1 or len(draft.members) < 2 or not all(edge[-1:] == (last,) for edge in draft.members):
        return []
    return [
        f"Warning: the last vertex, {quoted(draft.vertex_ids[last])}, may serve every edge; "
        "if it is a right-hand side or a total, remove it."
    ]


def _take_margins(
    account: Account, frame: Frame, rows: Side, columns: Side, draft: Draft, choices: Choices
) -> None:
    """Read the fields, and tell the account what the other lines of the margin are."""
    body = [frame.body[i] for i in rows.inner()]
    mark_columns = [frame.columns[j] for j in columns.inner()]

    def take(field: str, own_rows: Sequence[Row], own_columns: Sequence[int]) -> None:
        account.take(own_rows, own_columns)
        places = [(row, column) for row in own_rows for column in own_columns]
        cells = NumberCells([row.line for row, _ in places], [row.cell(column) for row, column in places])
        draft.columns |= read_numbers({field: cells}, account.grid.delimiter, choices, draft.notes)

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
