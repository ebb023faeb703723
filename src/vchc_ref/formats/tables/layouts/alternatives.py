"""What else a table may be, where its headings do not prove that each row is an edge.

Nothing here chooses how a table is read. A wrong guess costs a needless refusal or a needless offer, and
never a wrong instance.
"""

import re
from dataclasses import replace

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import WITHIN_ADVICE, Choices, column_flag, plain
from vchc_ref.formats.headings import has_numbers, is_measure, suggests
from vchc_ref.formats.offers import Ambiguous, Reading, matrix_readings
from vchc_ref.formats.tables.cells.flags import answer, count_of_no
from vchc_ref.formats.tables.cells.lists import are_spaced_names
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS
from vchc_ref.formats.tables.grids.delimited import plain_grid
from vchc_ref.formats.tables.header import MEMBER_ROLES, first_wide, recur_in
from vchc_ref.formats.tables.layouts import pairs
from vchc_ref.formats.tables.layouts.covers import flag_columns, usual_columns
from vchc_ref.formats.tables.layouts.matrix_frame import SAMPLE_ROWS, has_mark_columns, is_matrix
from vchc_ref.formats.tables.table import Table, table_of

AMOUNTS_ADVICE = (
    "its cells look like amounts such as distances, which are no ids; to let a vertex serve the edges "
    "up to a distance R, read it with --format matrix --within R"
)
_DIGITS_AND_CROSSES = frozenset(("", "0", "1", "0.0", "1.0", "x", "X"))
_THINGS_TO_CHOOSE = re.compile(r"((sub)?set|site|facility|location|station|warehouse|depot)s?(id|name)?")
_LIST_MARK = re.compile(r"[;|]|, |^[\[{]")
_ORDINAL = re.compile(r"(?i)first|second|primary|secondary|backup|main|alternat|option|choice|1st|2nd")
_MOST_COLUMNS_OFFERED = 8
"""An offer that takes more `--column` options than this is not one that a person would type."""
_MOST_PAIRINGS_OFFERED = 3
"""A wide table has a pairing for each column, and a message with all of them would help nobody."""


def check_rows_are_edges(
    table: Table, columns: list[int], id_column: int | None, has_vertex_table: bool, choices: Choices
) -> None:
    """Refuse a table whose rows may well stand for something else. `columns` would give the vertices."""
    if choices.within is not None:
        raise _ambiguous(table, "--within needs pairs or a matrix", with_distances(table), WITHIN_ADVICE)
    if not columns:
        raise _ambiguous(table, "no column holds the vertices", unheaded_readings(table), _lack_advice(table))
    if len(columns) > 1:
        if "vertices" not in table.settled and _holds_marks(table, columns, id_column):
            flag = column_flag("vertices", table.headings[columns[0]])
            cause = "the cells look like a 0/1 matrix, not like vertices"
            cure = f"if they are vertices, name each column, as in {flag}"
            raise _ambiguous(table, cause, matrix_readings("matrix"), cure)
        _check_ends_are_no_pairs(table, columns, choices)
    elif not choices.rows and _may_list_edges(table, has_vertex_table):
        readings = [
            Reading("a row for each vertex", rows="vertices"),
            Reading("a row for each edge", rows="edges"),
        ]
        cause = "a row with a cost may be a vertex that lists its edges"
        raise _ambiguous(table, cause, readings, "say so with --rows")
    elif "id" not in table.settled and not choices.leaves_out("id"):
        _check_rows_are_no_pairs(table, columns[0], id_column)


def _ambiguous(table: Table, cause: str, readings: list[Reading], cure: str) -> Ambiguous:
    return Ambiguous(f"line {table.line}: {cause}", readings, cure)


def with_distances(table: Table) -> list[Reading]:
    """The ways to read a table that has distances. Each end of a pair comes again in its column."""
    candidates = table.having("other", "id", "edge", "name", *MEMBER_ROLES)
    free = [index for index in candidates if not is_measure(table.headings[index])]
    ends = [index for index in free if pairs.repeats(table, index) and index not in flag_columns(table)]
    has_distances = len(free) < len(candidates)
    worded = [index for index in ends if not has_numbers(table.filled[index])]
    if len(ends) < 2 or not (has_distances or len(worded) > 1):
        return matrix_readings("matrix")
    first, second = (worded if len(worded) > 1 else ends)[:2]
    as_pairs = _as_pairs(table, first, second) + _as_pairs(table, second, first)
    if has_distances:
        return as_pairs
    numeric = [index for index in table.having("other", "weight") if has_numbers(table.filled[index])]
    return [
        way._replace(columns=(*way.columns, ("distance", table.headings[index])))
        for index in numeric[:_MOST_PAIRINGS_OFFERED]
        for way in as_pairs
    ]


def _lack_advice(table: Table) -> str:
    if table.having("capacity") and not table.having("demand"):
        return "if it is a table of vertices, give it as --vertices, beside a table of edges"
    if holds_amounts(table):
        return AMOUNTS_ADVICE
    if is_named_matrix(table):
        return "if it is a matrix, --format matrix tells what fails"
    return f"name the one that lists them, as in {column_flag('vertices', 'HEADING')}"


def _holds_marks(table: Table, columns: list[int], id_column: int | None) -> bool:
    """Whether columns such as v1, v2, v3 are those of a matrix. Two of 0 and 1 may also be a tiny graph."""
    if not all(table.headings[index][-1:].isdigit() for index in columns):
        return False
    rows = [[*map(row.cell, columns)] for row in table.rows[:SAMPLE_ROWS]]
    filled = [[cell for cell in cells if cell and cell not in PLACEHOLDERS] for cells in rows]
    repeating = sum(len(set(cells)) < len(cells) > 2 for cells in filled)
    if 2 * repeating > max(len(rows), 2) or is_matrix(rows):
        return True
    is_binary = bool(rows) and all(map(_DIGITS_AND_CROSSES.issuperset, rows))
    return is_binary and (id_column is not None or len(columns) > 2)


def _check_ends_are_no_pairs(table: Table, columns: list[int], choices: Choices) -> None:
    """`from,to,covered` with things of two kinds in its two columns is a table of pairs, and no graph."""
    if len(columns) != 2 or choices.leaves_out("covers") or "vertices" in table.settled:
        return
    flags = [index for index in usual_columns(table) if count_of_no(table.filled[index], len(table.rows))]
    first, second = columns
    if flags and set(table.filled[first]).isdisjoint(table.filled[second]):
        graph = Reading("a graph of all rows", columns=(("covers", ""),))
        readings = [*_as_pairs(table, first, second), *_as_pairs(table, second, first), graph]
        cause = f"{quoted(table.headings[flags[0]])} may say which pairs of an edge and a vertex count"
        raise _ambiguous(table, cause, readings, f"if every row is an edge of a graph, add {graph.flags()}")


def _may_list_edges(table: Table, has_vertex_table: bool) -> bool:
    """Whether a cost would be ignored, or be taken for the demand of a set or a site."""
    if not _has_prices(table):
        return False
    if _THINGS_TO_CHOOSE.fullmatch(plain(table.headings[0])):
        return True
    ignored = [] if has_vertex_table else table.having("other", "capacity")
    return any(_is_price(table.headings[index]) and has_numbers(table.filled[index]) for index in ignored)


def _is_price(heading: str) -> bool:
    return plain(heading) != "weight" and (suggests(heading, "weight") or suggests(heading, "capacity"))


def _has_prices(table: Table) -> bool:
    return not table.having("demand") and any(map(_is_price, table.headings[:100]))


def _check_rows_are_no_pairs(table: Table, column: int, id_column: int | None) -> None:
    """Where each row has one vertex, a column whose values come again may name the edges of pairs."""
    if not pairs.has_no_lists(table, column) and not are_spaced_names([*filter(None, table.cells(column))]):
        return
    if id_column is not None and pairs.repeats(table, id_column):
        owners, id_heading = [id_column], ""
    elif id_column is None or table.roles[column] == "vertex":
        owners = [index for index in table.having("other") if _may_name_edges(table, index)]
        id_heading = "" if id_column is None else table.headings[id_column]
    else:
        return
    if not owners or any(table.filled[table.width :]):
        return
    as_pairs = [way for owner in owners[:_MOST_PAIRINGS_OFFERED] for way in _as_pairs(table, owner, column)]
    readings = [*as_pairs, Reading("an edge for each row", columns=(("id", id_heading),))]
    cause = f"each row has one vertex, and a value of {quoted(table.headings[owners[0]])} is repeated"
    raise _ambiguous(table, cause, readings, f"if the rows are pairs, add {readings[0].flags()}")


def _may_name_edges(table: Table, index: int) -> bool:
    """Its values come again, or are left out below their first row, as under a merged cell."""
    is_grouping = index == 0 and 0 < len(table.filled[0]) < len(table.rows) and bool(table.rows[0].cell(0))
    return is_grouping or pairs.repeats(table, index)


def is_named_matrix(table: Table) -> bool:
    """Whether the cells after each row's name are marks, under headings that are names."""
    roles = table.roles[1 : table.width]
    rows = [row.cells[1:] for row in table.rows[:SAMPLE_ROWS]]
    if len(roles) < 2 or "other" not in roles or not rows or table.settled - {"demand"}:
        return False
    if all(map(_DIGITS_AND_CROSSES.issuperset, rows)) and table.roles[0] not in MEMBER_ROLES:
        return True
    if table.having(*MEMBER_ROLES):
        return False
    marks = [[cell for cell, role in zip(row, roles, strict=False) if role != "demand"] for row in rows]
    return is_matrix(marks) or has_mark_columns(table.headings, table.rows)


def first_table(text: str) -> Table | None:
    """The table under the first row of several cells, in a text that has no known header."""
    try:
        grid = plain_grid(text)
        return table_of(replace(grid, header=first_wide(grid.rows)), Choices()) if grid.rows[1:] else None
    except InputError:
        return None


def is_headed(table: Table) -> bool:
    """Whether the headings of such a table are words, and unlike the cells below."""
    words = [*filter(None, table.headings)]
    if words[-1:] == ["0"] and len(words) > 2:  # That is what pandas calls the values of a series.
        words.pop()
    sample = [table.headings, *(row.cells for row in table.rows[:SAMPLE_ROWS])]
    is_lettered = all(len(cell) < 2 for cells in sample for cell in cells)
    if len(words) < 2 or has_numbers(words) or is_lettered:
        return False
    return not recur_in(words, (row.cells for row in table.rows))


def unheaded_readings(table: Table) -> list[Reading]:
    """What a table may be in which no heading names the vertices, the likeliest first."""
    if is_named_matrix(table):
        return matrix_readings("matrix")
    if any(map(_LIST_MARK.match, table.headings)):  # Then the row that was taken for the header is data.
        return []
    flags = flag_columns(table)
    free = [
        index
        for index in table.having("other", "id", "edge", "name")
        if not _is_price(table.headings[index]) and not is_measure(table.headings[index])
    ]
    if len(unflagged := [index for index in free if index not in flags]) > 1:
        free = unflagged
    if not free:
        return []
    listing = [index for index in free if any(map(_LIST_MARK.search, table.filled[index]))]
    if listing:
        return _as_lists(table, free[0], listing[0])
    spaced = [
        index
        for index in free[1:]
        if 2 * sum(" " in cell or "," in cell for cell in table.filled[index]) >= len(table.rows)
    ]
    return (_as_lists(table, free[0], spaced[0]) if spaced else []) + _as_single_names(table, free)


def _id_naming(table: Table, label: int) -> tuple[tuple[str, str], ...]:
    """The option that takes the ids from the first free column, if that is needed and can work."""
    is_needed = table.roles[label] == "other" and not pairs.repeats(table, label)
    return (("id", table.headings[label]),) if is_needed else ()


def _as_lists(table: Table, label: int, listing: int) -> list[Reading]:
    columns = (*(_id_naming(table, label) if listing != label else ()), ("vertices", table.headings[listing]))
    if listing == label or pairs.repeats(table, label) or table.having("demand"):
        return [Reading("a list for each edge", columns=columns)]
    of_edges = Reading("a list for each edge", rows="edges", columns=columns)
    of_vertices = Reading("a list for each vertex", rows="vertices", columns=columns)
    return [of_vertices, of_edges] if _has_prices(table) else [of_edges, of_vertices]


def _as_single_names(table: Table, free: list[int]) -> list[Reading]:
    """With one name in a cell, a row is an edge with several columns of vertices, or a pair."""
    worded = [index for index in free if not has_numbers(table.filled[index])]
    ends = worded if len(worded) > 1 else free
    if len(ends) < 2:
        return []
    label, others = ends[0], ends[1:]
    ids = _id_naming(table, label)
    if label == free[0] and not pairs.repeats(table, label) and (len(others) > 1 or not ids):
        if _has_prices(table) or len(others) > _MOST_COLUMNS_OFFERED:
            return []
        if _are_amounts(table, others) or len({cell for index in others for cell in table.filled[index]}) < 3:
            return []
        named = [("vertices", table.headings[index]) for index in others]
        return [Reading("a vertex in each cell", columns=(*ids, *named))]
    first, second = ends[:2]
    as_pairs = _as_pairs(table, first, second) + _as_pairs(table, second, first)
    if flag_columns(table):
        return as_pairs
    graph = Reading(
        "a graph", columns=(("vertices", table.headings[first]), ("vertices", table.headings[second]))
    )
    are_two_kinds = set(table.filled[first]).isdisjoint(table.filled[second])
    return [*as_pairs, graph] if are_two_kinds else [graph, *as_pairs]


def holds_amounts(table: Table) -> bool:
    """Whether names of rows are followed by nothing but amounts, as in a matrix of distances."""
    columns = [index for index in table.having("other") if index and has_numbers(table.filled[index])]
    others = [index for index in table.having("other") if index not in columns]
    is_named = len(others) <= 2 and not pairs.repeats(table, 0) and not is_named_matrix(table)
    return len(columns) > 1 and is_named and _are_amounts(table, columns)


def has_typed_column(table: Table) -> bool:
    """Whether a word stands above nothing but numbers or marks, which shows it to be a heading."""
    return len(table.rows) > 1 and any(
        cells and all(has_numbers([cell]) or answer(cell) is not None for cell in cells[:SAMPLE_ROWS])
        for cells in table.filled[1 : table.width]
    )


def _are_amounts(table: Table, columns: list[int]) -> bool:
    """Whether columns of numbers hold distances rather than ids.

    Ids are whole, and none stands twice in a row. Beyond that they fill lists of unequal length, or stand
    under headings such as "first", or are counted off with few gaps under "site 1" and "site 2".
    """
    cells = {cell for index in columns for cell in table.filled[index]}
    if not all(has_numbers([cell]) for cell in cells):
        return False
    if not cells or not all(re.fullmatch(r"[0-9]{1,18}(\.0)?", cell) for cell in cells):
        return True
    rows = [[*filter(None, map(row.cell, columns))] for row in table.rows[:SAMPLE_ROWS]]
    if any(len(set(row)) < len(row) for row in rows):
        return True
    is_ragged = len(set(map(len, rows))) > 1 and len(table.filled[columns[0]]) == len(table.rows)
    if is_ragged or _ORDINAL.search(table.headings[columns[0]]):
        return False
    numbers = [int(cell.removesuffix(".0")) for cell in cells]
    is_counted_off = max(numbers) - min(numbers) <= len(numbers)
    return not (is_counted_off and all(table.headings[index][-1:].isdigit() for index in columns))


def _as_pairs(table: Table, edge: int, vertex: int) -> list[Reading]:
    """With a column of yes and no, also the reading that follows it."""
    label = f"pairs, with an edge for each {quoted(table.headings[edge])}"
    columns = ("edge", table.headings[edge]), ("vertex", table.headings[vertex])
    flags = [table.headings[index] for index in flag_columns(table) if index not in (edge, vertex)]
    marked = [Reading(f"the marked {label}", columns=(*columns, ("covers", flag))) for flag in flags[:1]]
    return [*marked, Reading(label, columns=columns)]
