"""The statement that the options make with no guess: that of `--no-guess`.

The first row is the header, and every other row is data. A column has a role by `--column`, or by bearing a
field's own name. What the cells hold decides no role.
"""

from collections.abc import Iterable, Sequence

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import FIELDS, Choices, column_flag, plain
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.statement import BY_REQUEST, INSTANCE_HEADER, NUMBER_FIELDS, Layout, Statement
from vchc_ref.formats.values import VERTEX_FIELDS

Columns = dict[str, list[int]]


class UnstatedError(InputError):
    """The options do not say what a row is."""


def stated(grid: Grid, choices: Choices) -> Statement:
    """For the table of an instance."""
    if choices.format == "matrix":
        return _matrix(grid, choices)
    layout = _layout_of(grid, choices)
    if layout is None:
        raise UnstatedError(f"line {grid.rows[0].line}: no column holds the vertices")
    return _table(layout, grid, choices)


def stated_vertex_table(grid: Grid, choices: Choices) -> Statement:
    return _table(Layout.VERTEX_TABLE, grid, choices)


def _layout_of(grid: Grid, choices: Choices) -> Layout | None:
    headings = grid.rows[0].cells
    found = _columns(headings, ("kind", *FIELDS), choices.on_trial())
    if {"kind", "id", "vertices"} <= found.keys() and found.keys() & {"capacity", "multiplicity"}:
        return Layout.INSTANCE
    has_named_list = bool(choices.on_trial().find("vertices", headings))
    if len(found.get("vertex", ())) == 1 and found.keys() & {"edge", "id"} and not has_named_list:
        return Layout.PAIRS
    if found.keys() & {"vertices", "vertex"}:
        return Layout.VERTICES if choices.rows == "vertices" else Layout.EDGES
    return None


def kind_of_sheet(grid: Grid, choices: Choices) -> str | None:
    """Whether a sheet holds "edges" or "vertices", if the names of its columns tell."""
    found = _columns(grid.rows[0].cells, FIELDS, choices.on_trial())
    if "vertices" in found or found.keys() >= {"edge", "vertex"}:
        return "edges"
    return "vertices" if found.keys() & {*VERTEX_FIELDS} and found.keys() & {"id", "vertex"} else None


def _columns(headings: Sequence[str], fields: Sequence[str], choices: Choices) -> Columns:
    """Those of each field that has one. A column that the user named has no role by its own name."""
    ignored = set(choices.find_ignored(headings))
    chosen = {field: [i for i in choices.find(field, headings) if i not in ignored] for field in fields}
    taken = ignored.union(*chosen.values())
    for index, heading in enumerate(headings):
        field = plain(heading)
        is_settled = field not in chosen or choices.leaves_out(field) or choices.find(field, headings)
        if not is_settled and index not in taken:
            chosen[field].append(index)
    return {field: own for field, own in chosen.items() if own}


def _table(layout: Layout, grid: Grid, choices: Choices) -> Statement:
    line, headings = grid.rows[0]
    found = _columns(headings, _fields_of(layout, choices), choices)

    def first_of(role: str, *fields: str) -> None:
        """Of fields that may serve for one role, one that the user named comes first."""
        present = sorted((f for f in fields if f in found), key=lambda f: not choices.find(f, headings))
        columns = [found.pop(field) for field in present]
        if columns:
            found[role] = columns[0]

    if layout is Layout.PAIRS:
        first_of("edge", "edge", "id")
    elif layout is Layout.VERTEX_TABLE:
        first_of("id", "id", "vertex")
    else:
        first_of("id", "id", "edge")
        has_lists = len(found.get("vertices", ())) == 1
        first_of("list" if has_lists else "members", "vertices", "vertex")
    for role, columns in found.items():
        if role != "members":
            check_one(line, headings, columns)
    ignored = choices.find_ignored(headings)
    has_free_index = grid.index_width == 1 and all(0 not in own for own in (ignored, *found.values()))
    if layout is not Layout.PAIRS and has_free_index and not choices.leaves_out("id"):
        found.setdefault("id", [0])
    if layout is Layout.VERTEX_TABLE and "id" not in found:
        raise InputError(f"line {line}: the vertex table needs its ids: {column_flag('id', 'HEADING')}")
    if layout is Layout.PAIRS and choices.within is not None and "distance" not in found:
        raise UnstatedError(f"line {line}: --within needs one column of distances")
    if layout in (Layout.EDGES, Layout.VERTICES):
        choices.take_no_ids()
        if choices.rows != "neighbours":
            choices.take_rows()
    left_out = dict.fromkeys(ignored, BY_REQUEST)
    return Statement(layout=layout, header=[0], headings=headings, columns=found, columns_left_out=left_out)


def _fields_of(layout: Layout, choices: Choices) -> Sequence[str]:
    listing = ("id", "edge", "vertices", "vertex")
    distance = () if choices.within is None else ("distance",)
    return {
        Layout.EDGES: (*listing, "demand"),
        Layout.VERTICES: (*listing, *VERTEX_FIELDS),
        Layout.PAIRS: ("edge", "id", "vertex", "covers", *distance, *NUMBER_FIELDS),
        Layout.INSTANCE: INSTANCE_HEADER,
        Layout.VERTEX_TABLE: ("id", "vertex", *VERTEX_FIELDS),
    }[layout]


def check_one(line: int, headings: Sequence[str], columns: Sequence[int]) -> None:
    if len(columns) > 1:
        twins = " and ".join(quoted(headings[index]) for index in columns[:2])
        raise InputError(f"line {line}: the columns {twins} mean the same; keep one, or use --column")


def rows_of_matrix(choices: Choices) -> str:
    """What a row stands for. By default it is an edge, and a column is a vertex."""
    if choices.rows == "neighbours" and choices.within is not None:
        raise InputError(
            "--within does not go with --rows neighbours; for places that serve each other, leave out --rows"
        )
    return choices.take_rows() or "edges"


def margin_fields(rows_are: str) -> tuple[Sequence[str], Sequence[str]]:
    """The fields that a row of a matrix may hold, and those that a column may.

    A row runs along the columns, so it has a number for each of whatever the columns stand for.
    """
    of_rows = ("demand",) if rows_are == "vertices" else VERTEX_FIELDS
    return of_rows, ("demand",) if rows_are == "edges" else VERTEX_FIELDS


def matrix_headings(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    """A heading for each column. R leaves out the corner, so that every row is one cell longer."""
    lacks_corner = all(len(cells) == len(header) + 1 and cells[-1] for cells in rows)
    headings = ["", *header] if lacks_corner else [*header]
    while not headings[-1]:
        headings.pop()
    return headings


def _matrix(grid: Grid, choices: Choices) -> Statement:
    rows_are = rows_of_matrix(choices)
    headings = matrix_headings(grid.rows[0].cells, (row.cells for row in grid.rows[1:]))
    name_column = _name_column(headings, choices)
    names = ["" if name_column is None else row.cell(name_column) for row in grid.rows[1:]]
    ignored = choices.find_ignored([*headings, *names])
    left_out = {index: BY_REQUEST for index in ignored if index < len(headings)}
    fields_of_rows, fields_of_columns = margin_fields(rows_are)
    columns = {field: own for field in fields_of_columns if (own := choices.find(field, headings))}
    for own in columns.values():
        check_one(grid.rows[0].line, headings, own)
    if name_column is not None:
        columns["id"] = [name_column]
    taken = set(left_out).union(*columns.values())
    lines = range(grid.index_width or 0, len(headings))
    columns["entries"] = [index for index in lines if index not in taken and headings[index]]
    for index in lines:
        is_index = index == 0 and name_column is not None  # pandas and R give it no heading.
        if not (headings[index] or index in taken or is_index) and any(row.cell(index) for row in grid.rows):
            raise InputError(
                f"{grid.column_name(index)} has no name; give it one, or leave it out (--ignore '')"
            )
    return Statement(
        layout=Layout.MATRIX,
        header=[0],
        headings=headings,
        columns=columns,
        rows_left_out={index - len(headings) + 1: BY_REQUEST for index in ignored if index >= len(headings)},
        columns_left_out=left_out,
        rows_are=rows_are,
        field_rows=_field_rows(fields_of_rows, names, choices),
    )


def _field_rows(fields: Sequence[str], names: Sequence[str], choices: Choices) -> dict[str, int]:
    """By their positions in the grid, whose first row is the header."""
    found = {field: own for field in fields if (own := choices.find(field, names))}
    for own in (own for own in found.values() if len(own) > 1):
        raise InputError(f"several rows are named {quoted(names[own[0]])}; keep one")
    return {field: own[0] + 1 for field, own in found.items()}


def _name_column(headings: Sequence[str], choices: Choices) -> int | None:
    if choices.leaves_out("id"):
        choices.take_no_ids()
        return None
    ignored = choices.on_trial().find_ignored(headings)
    kept = [index for index in range(len(headings)) if index not in ignored]
    return next(iter(choices.find("id", headings) or kept), None)
