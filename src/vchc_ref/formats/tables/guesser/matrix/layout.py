"""The statement of a matrix, and the doubt about each line that is set aside for its name alone."""

from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, Naming, Reading, column_flag
from vchc_ref.formats.headings import cure
from vchc_ref.formats.tables.cells.body import Body
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.guesser.header import TITLE
from vchc_ref.formats.tables.guesser.marks import answer, is_plain_mark
from vchc_ref.formats.tables.guesser.matrix import distances, margins
from vchc_ref.formats.tables.guesser.matrix.frame import Frame, frame_of
from vchc_ref.formats.tables.guesser.matrix.margins import Line, Side, ignoring, is_in_digits
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import NO_MARK, PLACEHOLDERS, meaning_of
from vchc_ref.formats.tables.statement import BY_REQUEST, NUMBER_FIELDS, Layout, Statement
from vchc_ref.formats.tables.stating import margin_fields, rows_of_matrix
from vchc_ref.formats.values import listed, listed_lines


class _Doubtful(NamedTuple):
    """A line in the margin whose cells would do as entries."""

    side: Side
    position: int
    name: str
    role: str


def matrix(grid: Grid, choices: Choices, notes: list[str]) -> Statement:
    rows_are, frame = rows_of_matrix(choices), frame_of(grid, choices, notes)
    rows, columns = _sides(frame, choices)
    edges, vertices = (columns, rows) if rows_are == "vertices" else (rows, columns)
    ignored_columns = _leave_out_ignored(frame, rows, choices)
    _find_margins(rows, columns, rows_are, choices)
    _weigh_margins(grid, frame, rows, columns, choices, notes)
    if not rows.inner() or not columns.inner():
        raise DoubtError("it holds no matrix beside its margins")
    _check_names([*rows.names(), *columns.names()], choices, notes)
    if choices.within is None:
        _check_right_hand_sides(vertices, edges, choices)
        _check_empty_cells(frame, rows, columns, notes)
        if rows_are != "neighbours" and not (grid.index_width is not None and vertices.names()[-1].isdigit()):
            notes += _warnings_of_odd_vertices(vertices, edges)
    else:
        distances.check_all_are_places(rows, columns, choices)
        if grid.index_width is None or not rows.names()[0].isdigit():  # An array numbers both sides alike.
            distances.check_is_whole(rows, columns)
        notes += distances.warnings_of_strangers(vertices, edges, "a vertex")
        notes += distances.warnings_of_strangers(edges, vertices, "an edge")
    for side, noun in ((vertices, "a vertex"), (edges, "an edge")):
        for i in filter(side.suspected.__contains__, side.inner()):
            name, role = side.lines[i].name, side.suspected[i]
            notes.append(
                f"Warning: took {quoted(name)} as {noun}; if it is {role}, leave it out {ignoring([name])}."
            )
    if frame.name_column is not None and (heading := frame.headings[frame.name_column]):
        notes.append(f"Took the names of the rows from the column {quoted(heading)}.")
    return _statement(grid, frame, rows, columns, ignored_columns, rows_are)


def _find_margins(rows: Side, columns: Side, rows_are: str, choices: Choices) -> None:
    edges, vertices = (columns, rows) if rows_are == "vertices" else (rows, columns)
    for side, fields in zip((rows, columns), margin_fields(rows_are), strict=True):
        margins.find_fields(side, fields, choices)
    margins.find_remarks(columns)
    if choices.within is None:
        if rows_are != "neighbours":
            margins.find_constraint_sides(vertices, edges, choices)
            margins.find_decisions(edges, vertices)
        margins.find_totals(rows, columns)
        margins.find_totals(columns, rows)


def _sides(frame: Frame, choices: Choices) -> tuple[Side, Side]:
    """The rows and the columns. One with no name is called by its number."""
    if not frame.columns:
        raise InputError("it holds no matrix")
    cells = Body(frame.body).entries(frame.columns, choices.limits)
    row_names = [
        _name_of(row, frame) if frame.name_column is not None else f"{i}"
        for i, row in enumerate(frame.body, 1)
    ]
    column_names = [frame.headings[j] if frame.header else f"{n}" for n, j in enumerate(frame.columns, 1)]
    return Side([*map(Line, row_names, cells)]), Side([*map(Line, column_names, zip(*cells, strict=True))])


def _name_of(row: GridRow, frame: Frame) -> str:
    """A row in the margin may have its name in another of the leading columns."""
    words = (cell for cell in row.cells[: frame.columns[0]] if cell and not cell.isdigit())
    return row.cell(frame.name_column or 0) or next(words, "")


def _leave_out_ignored(frame: Frame, rows: Side, choices: Choices) -> list[int]:
    """Leave out the rows that the user named, and return such columns, which the frame has passed over."""
    headings = frame.headings if frame.header else []
    found = choices.find_ignored([*headings, *(line.name for line in rows.lines)])
    for i in (index - len(headings) for index in found if index >= len(headings)):
        rows.left_out[i] = BY_REQUEST
        rows.stated.add(i)
    return [index for index in found if index < len(headings)]


def _statement(
    grid: Grid, frame: Frame, rows: Side, columns: Side, ignored: list[int], rows_are: str
) -> Statement:
    position_of = {row.line: position for position, row in enumerate(grid.rows)}
    header = [position_of.pop(frame.header.line)] if frame.header else []
    body = [position_of.pop(row.line) for row in frame.body]
    roles = {field: [frame.columns[j]] for field, j in columns.fields.items()}
    roles["entries"] = [frame.columns[j] for j in columns.inner()]
    if frame.name_column is not None:
        roles["id"] = [frame.name_column]
    return Statement(
        layout=Layout.MATRIX,
        header=header,
        headings=frame.headings,
        columns=roles,
        rows_left_out=dict.fromkeys(position_of.values(), TITLE)
        | {body[i]: why for i, why in rows.left_out.items()},
        columns_left_out=dict.fromkeys(ignored, BY_REQUEST)
        | {frame.columns[j]: why for j, why in columns.left_out.items()},
        rows_are=rows_are,
        field_rows={field: body[i] for field, i in rows.fields.items()},
    )


def _weigh_margins(
    grid: Grid, frame: Frame, rows: Side, columns: Side, choices: Choices, notes: list[str]
) -> None:
    """Refuse, or warn, where nothing but its name keeps a line from being an edge or a vertex.

    A plain matrix of marks reads just as well without any margin, so it is refused. In a sheet that has more
    round its marks, or under a field's own name, the margin is far likelier, and gets a warning.
    """
    doubtful = [
        _Doubtful(side, i, side.lines[i].name, role)
        for side, across in ((rows, columns), (columns, rows))
        for i, role in side.margin().items()
        if i not in side.stated and _would_do_as_entries(side, i, across, choices)
    ]
    contested = [
        line
        for line in doubtful
        if meaning_of(line.name) not in NUMBER_FIELDS
        and line.role != margins.REMARKS
        and not (line.role == margins.RIGHT_HAND and choices.leaves_out("demand"))
    ]
    if contested and choices.within is None and _is_plain(grid, frame, rows, columns):
        if not all(_is_unfit_right_hand_side(line, rows, columns) for line in contested):
            raise _margin_or_not(contested, grid, frame, (rows, columns), choices)
        for line in contested:
            line.side.suspected[line.position] = line.side.left_out.pop(line.position)
            doubtful.remove(line)
    for line in doubtful:
        notes.append(
            f"Warning: took {quoted(line.name)} as {line.role} by its name alone; say so "
            f"({_as_margin([line]).flags()}), or state the table with --no-guess if it is an edge or a "
            "vertex."
        )


def _is_unfit_right_hand_side(line: _Doubtful, rows: Side, columns: Side) -> bool:
    """With a 0 and no demand beside it, it could not be read as one. So it stays, with a warning."""
    cells = line.side.cells(line.position, columns if line.side is rows else rows)
    return (
        line.role == margins.RIGHT_HAND and "demand" not in line.side.fields and not all(map(answer, cells))
    )


def _would_do_as_entries(side: Side, position: int, across: Side, choices: Choices) -> bool:
    inner, own = side.inner(), side.lines[position].cells
    for j in across.margin():  # An edge would have a demand, if all the others have.
        if inner and not own[j] and all(side.lines[i].cells[j] for i in inner):
            return False
    cells = set(side.cells(position, across))
    if choices.within is not None:
        return all(map(distances.is_distance, cells))
    if any(answer(cell) is None for cell in cells):
        return False
    inner_across = across.inner()
    others = {side.lines[i].cells[j] for i in inner for j in inner_across}
    if cells <= NO_MARK:
        return not is_in_digits(others) or not others.isdisjoint(NO_MARK)
    return others <= NO_MARK or is_in_digits(cells) == is_in_digits(others)


def _is_plain(grid: Grid, frame: Frame, rows: Side, columns: Side) -> bool:
    """Whether it has only names, fields, and lines of the commonest marks."""
    if grid.index_width is not None or frame.has_levels or frame.columns[0] > 1:
        return False
    kept = [j for j in range(len(columns.lines)) if j not in columns.fields.values()]
    lines = (line for i, line in enumerate(rows.lines) if i not in rows.fields.values())
    return all(map(is_plain_mark, {line.cells[j] for line in lines for j in kept}))


def _as_margin(lines: Sequence[_Doubtful]) -> Reading:
    namings = [
        (own, line.name) for line in lines for own, i in line.side.fields.items() if i == line.position
    ]
    names = [line.name for line in lines if line.position in line.side.left_out]
    return Reading("a matrix with that margin", columns=tuple(namings), ignore=tuple(dict.fromkeys(names)))


def _margin_or_not(
    contested: list[_Doubtful], grid: Grid, frame: Frame, sides: Sequence[Side], choices: Choices
) -> DoubtError:
    """With the options for both readings. `--no-guess` has to be told all that was not in doubt."""
    first = contested[0]
    cause = f"{listed(line.name for line in contested)} may be an edge or a vertex, or {first.role}"
    names = {line.name for line in contested}
    fields = [(own, side.lines[i].name) for side in sides for own, i in side.fields.items()]
    namings: list[Naming] = [naming for naming in fields if naming[1] not in names]
    namings += [("id", "")] if frame.name_column is None else []
    ignored = [side.lines[i].name for side in sides for i in side.left_out if i not in side.stated]
    without = Reading(
        "a matrix with no such margin",
        columns=tuple(namings),
        ignore=tuple(name for name in ignored if name not in names),
        guess=False,
    )
    if frame.header and len(frame.body) + 1 == len(grid.rows):
        # Costs of only 0 and 1 are rare, and so is a right-hand side with a 0. The likelier reading is first.
        has_no = any(not answer(cell) for cell in first.side.lines[first.position].cells if cell)
        is_field = first.position in first.side.fields.values()
        if is_field or (first.role == margins.RIGHT_HAND and has_no):
            return DoubtError(cause, [without, _as_margin(contested)])
        return DoubtError(cause, [_as_margin(contested), without])
    cure = f"to keep it, give the matrix one header and no title or comment, and add {without.flags()}"
    return DoubtError(f"{cause}; {cure}", [_as_margin(contested)])


def _check_names(names: list[str], choices: Choices, notes: list[str]) -> None:
    for name in dict.fromkeys(names):
        if meaning_of(name) in NUMBER_FIELDS:
            raise DoubtError(
                f"{quoted(name)} is a field, and may be no name of a row or column; "
                "if it stands on the wrong side, --rows turns the matrix round"
            )
        if name in PLACEHOLDERS and not choices.literal_ids:
            notes.append(
                f"Warning: took {quoted(name)} as the name of a row or column; if that is no edge or vertex, "
                f"leave it out {ignoring([name])}, and otherwise confirm it (--literal-ids)."
            )


def _check_right_hand_sides(vertices: Side, edges: Side, choices: Choices) -> None:
    """Ones say only that each edge has to be covered. A 2 may ask for two vertices, which no demand does."""
    if "demand" in vertices.fields or choices.leaves_out("demand"):
        return
    for name, cells in (
        vertices.lines[i] for i, role in vertices.left_out.items() if role == margins.RIGHT_HAND
    ):
        advice = cure("demand", [name]) if name else f"name it, or go without ({column_flag('demand')})"
        for e in (e for e in edges.inner() if not answer(cells[e])):
            raise DoubtError(
                f"{quoted(name)} looks like a right-hand side, but for {quoted(edges.lines[e].name)} it is "
                f"{quoted(cells[e])} and not 1; it can only be a demand, which one vertex may serve alone; "
                f"{advice}"
            )


def _check_empty_cells(frame: Frame, rows: Side, columns: Side, notes: list[str]) -> None:
    """Where no is written out, a row without marks is a remark. Beside groups, a gap may be a lost merge."""
    inner = columns.inner()
    with_gaps = (
        i
        for i in rows.inner()
        if "" in rows.lines[i].cells and "" in map(rows.lines[i].cells.__getitem__, inner)
    )
    gappy = {i: any(map(rows.lines[i].cells.__getitem__, inner)) for i in with_gaps}
    if not gappy:
        return
    marks = {rows.lines[i].cells[j] for i in rows.inner() for j in inner}
    has_written_no = any(cell and answer(cell) is False for cell in marks)
    if has_written_no and not any(gappy.values()):
        row = frame.body[min(gappy)]
        name = row.filled()[0]
        raise DoubtError(
            f"line {row.line}: the row {quoted(name)} has no marks, as a remark has; fill it in, "
            f"or leave it out {ignoring([name])}"
        )
    if not has_written_no and frame.columns[0] > 1 and not all(frame.body[i].cells[0] for i in rows.inner()):
        lines = listed_lines(frame.body[i].line for i in gappy)
        notes.append(f"Warning: took the empty cells on {lines} for no, not for the mark above.")


def _warnings_of_odd_vertices(vertices: Side, edges: Side) -> list[str]:
    """Under a word that may be a name, a right-hand side can only be pointed out."""
    warnings, inner_edges = [], edges.inner()
    marks = {
        name: set(map(cells.__getitem__, inner_edges))
        for name, cells in map(vertices.lines.__getitem__, vertices.inner())
    }
    last = [*marks][-1]
    if min(len(marks), len(inner_edges)) > 1 and all(map(answer, marks[last])):
        warnings.append(
            f"Warning: the last vertex, {quoted(last)}, may serve every edge; "
            f"if it is a right-hand side, leave it out {ignoring([last])}."
        )
    by_style: dict[bool, list[str]] = {True: [], False: []}
    for name in (name for name, own in marks.items() if any(map(answer, own))):
        by_style[is_in_digits(marks[name])].append(name)
    few, many = sorted(by_style.values(), key=len)
    if len(few) == 1 < len(many):
        warnings.append(f"Warning: took {quoted(few[0])} as a vertex, but its marks are unlike the others.")
    return warnings
