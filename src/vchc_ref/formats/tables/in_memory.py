"""Tables that a Python program holds: a DataFrame or a NumPy array as a grid, and a SciPy sparse matrix."""

import sys
from dataclasses import replace
from typing import Any

from vchc_ref.core.support.display import counted, readable
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import FIELDS, Choices, plain
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, add_arcs, from_incidences
from vchc_ref.formats.libraries import is_array, is_frame, is_sparse
from vchc_ref.formats.readers import read_text
from vchc_ref.formats.source import naming
from vchc_ref.formats.tables.grids.arrays import array_grid, array_rows, frame_grid, has_text
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.guesser.vocabulary import meaning_of
from vchc_ref.formats.tables.reader.matrix import ROWS_ARE_EDGES
from vchc_ref.formats.tables.reading import read_grid, read_vertex_grid
from vchc_ref.formats.tables.stating import rows_of_matrix
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import amount


def origin_of(source: object) -> str:
    """What the notes and messages call it."""
    return "a DataFrame" if is_frame(source) else "a sparse matrix" if is_sparse(source) else "an array"


def read(source: Any, vertices: VertexTable | None, choices: Choices) -> Draft:
    """An array of numbers has no headings, so it is a matrix. Anything else is read as its file would be."""
    with naming(origin_of(source)):
        if is_array(source) and source.ndim == 2 and choices.format in ("edgelist", "weighted-edgelist"):
            lines = ("\t".join(filter(None, cells)) for cells in array_rows(source))
            return read_text("\n".join(lines), vertices, choices)
        if choices.format not in ((None, "matrix") if is_sparse(source) else (None, "csv", "matrix")):
            raise InputError(f"it is a table, and cannot be read as {choices.format}; leave out --format")
        if is_sparse(source):
            return _read_sparse(source, choices)
        if is_frame(source):
            grid = _frame_grid(source, choices, needs_index=choices.format == "matrix")
            return read_grid(grid, vertices, choices)
        grid = array_grid(source, choices.limits)
        if source.dtype.names or has_text(source):
            return read_grid(grid, vertices, choices)
        draft = read_grid(grid, vertices, replace(choices, format="matrix"))
        _check_is_no_graph(draft, choices)
        return draft


def read_vertices(source: Any, choices: Choices) -> VertexTable:
    with naming("the vertex table"):
        if is_frame(source):
            grid = _frame_grid(source, choices, needs_index=True)
        elif is_array(source) and (source.dtype.names or has_text(source)):
            grid = array_grid(source, choices.limits)
        else:
            raise InputError(
                f"{origin_of(source)} of numbers does not say which are weights or capacities; "
                'name its columns, as in pandas.DataFrame(array, columns=["weight", "capacity"])'
            )
        return read_vertex_grid(grid, "the vertex table", choices)


def _frame_grid(frame: Any, choices: Choices, needs_index: bool) -> Grid:
    def is_known(heading: str) -> bool:
        return meaning_of(heading) != "other" if choices.guess else plain(heading) in FIELDS

    return frame_grid(frame, choices.limits, needs_index, is_known)


def _check_is_no_graph(draft: Draft, choices: Choices) -> None:
    """The adjacency matrix of a graph, read with a row for each edge, would be quite another problem."""
    if (
        choices.rows
        or not choices.guess
        or choices.within is not None
        or len(draft.members) != len(draft.vertex_ids)
    ):
        return
    arcs = [(u, v) for u, edge in enumerate(draft.members) for v in edge]
    if arcs and all(u != v for u, v in arcs) and sorted(arcs) == sorted((v, u) for u, v in arcs):
        raise InputError(
            "it is symmetric with an empty diagonal, so it may be the adjacency matrix of a graph "
            "(--rows neighbours), or have a row for each edge (--rows edges)"
        )


def _read_sparse(matrix: Any, choices: Choices) -> Draft:
    """By its entries, as a Matrix Market file is, since its grid might not fit in memory."""
    if matrix.ndim != 2:
        raise InputError(f"it must have rows and columns, but it has the shape {matrix.shape}")
    if max(matrix.shape) > choices.limits.max_count:
        raise InputError(f"it has more than {choices.limits.max_count:,} rows or columns; raise --max-count")
    rows, notes = rows_of_matrix(choices), list[str]()
    row_ids, column_ids = ([*map(str, range(length))] for length in matrix.shape)
    if rows == "neighbours":
        if row_ids != column_ids:
            raise InputError("the matrix of a graph has the same vertices in its rows and its columns")
        draft = Draft(kind="a graph", vertex_ids=row_ids, members=[])
        add_arcs(draft, [arc for arc in _entries(matrix, "demand", choices) if arc[2]], choices)
        return draft
    if choices.within is None:
        kind, arcs = "a 0/1 matrix", _marks(_entries(matrix, "entry", choices))
    else:
        radius, stored = choices.take_within(), _entries(matrix, "distance", choices)
        kind, arcs = "a matrix of distances", [(u, v, 1) for u, v, distance in stored if distance <= radius]
        notes.append(f"Counted the pairs within {readable(radius)}: {len(arcs):,} of {len(stored):,}.")
        if missing := len(row_ids) * len(column_ids) - len(stored):
            notes.append(
                f"Warning: took {counted(missing, 'pair')} with no finite entry as out of reach; "
                "a distance of 0 counts only if it is stored."
            )
    draft = from_incidences(kind, row_ids, column_ids, arcs, rows)
    _check_is_no_graph(draft, choices)
    draft.notes += notes if choices.rows else [*notes, ROWS_ARE_EDGES]
    return draft


def _entries(matrix: Any, field: str, choices: Choices) -> list[Arc]:
    """Row by row. Entries in one place add up, as SciPy has it. A distance that is not finite is none."""
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    values = entries.data.astype(int) if entries.dtype == bool else entries.data
    arcs: list[Arc] = []
    for u, v, value in zip(entries.row.tolist(), entries.col.tolist(), values, strict=True):
        if field == "distance" and (value == float("inf") or sys.modules["numpy"].isnan(value)):
            continue
        try:
            arcs.append((u, v, amount(value, field, choices.limits)))
        except InputError as error:
            raise InputError(f"row {u}, column {v}: {error}") from None
    return sorted(arcs)


def _marks(entries: list[Arc]) -> list[Arc]:
    for u, v, value in entries:
        if value not in (0, 1):
            raise InputError(
                f"row {u}, column {v}: a matrix holds only 0 and 1, not {quoted(readable(value))}; "
                "if it holds distances, give the largest that counts with --within"
            )
    return [entry for entry in entries if entry[2]]
