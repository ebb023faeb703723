"""The cells of a pandas DataFrame or a NumPy array. Whoever holds one has imported its library.

The grid is that of `DataFrame.to_csv`: the header is line 1, and the index stands before the columns. But a
number stays a number, and where the names end is known and need not be guessed.
"""

import json
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from vchc_ref.core.rational import Rational, to_text
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.libraries import is_array
from vchc_ref.formats.tables.grids.grid import Grid, GridRow, Numeric
from vchc_ref.formats.values import unicode_text

_DECIMAL = re.compile(r"-?[0-9]++(?:\.[0-9]*+)?(?:[eE][-+]?[0-9]++)?")
_MOST_DIGITS = 400
"""Every double has fewer. A longer Decimal keeps its exponent, for the limit on exponents to judge."""


def frame_grid(frame: Any, limits: Limits, needs_index: bool, is_known: Callable[[str], bool]) -> Grid:
    """An index of integers with no name still names the rows, which sorting or filtering has moved.

    Unless the caller needs it, it is left out where it only gives their positions, and it fills no empty row.
    """
    if frame.ndim == 1:
        frame = frame.to_frame()
    _check_size(frame.size, limits)
    index = frame.index
    columns = [_pandas_cells(frame.iloc[:, position]) for position in range(frame.shape[1])]
    headings = _headings(frame.columns, is_known)
    is_optional = not needs_index and index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    if is_optional and index.tolist() == [*range(len(index))] and all(map(any, zip(*columns, strict=True))):
        return _headed(headings, zip(*columns, strict=True), "a DataFrame", 0)
    levels = [_pandas_cells(index.get_level_values(level)) for level in range(index.nlevels)]
    rows = (() if is_optional and not any(row[1:]) else row for row in zip(*levels, *columns, strict=True))
    return _headed([*map(_cell, index.names), *headings], rows, "a DataFrame", len(levels))


def array_grid(array: Any, limits: Limits) -> Grid:
    """The fields of a structured array are its headings. Other rows and columns are numbered from 0."""
    kind = "a NumPy array"
    _check_size(array.size, limits)
    if array.dtype.names and array.ndim == 1:
        columns = [_numpy_cells(array[name]) for name in array.dtype.names]
        return _headed([*array.dtype.names], zip(*columns, strict=True), kind, 0)
    if array.ndim != 2:
        raise InputError(f"an array must have rows and columns, but this one has the shape {array.shape}")
    rows = array_rows(array)
    if has_text(array):  # Then it has its own names, like a sheet.
        filled = [GridRow(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
        if not filled:
            raise InputError("it is empty")
        return Grid(rows=filled, kind=kind)
    headings = ["", *map(str, range(array.shape[1]))]
    return _headed(headings, ([f"{i}", *cells] for i, cells in enumerate(rows)), kind, 1)


def array_rows(array: Any) -> list[list[str]]:
    cells, width = _numpy_cells(_without_subclass(array).ravel()), array.shape[1]
    return [cells[i * width : (i + 1) * width] for i in range(array.shape[0])]


def has_text(array: Any) -> bool:
    if array.dtype.kind == "O":
        return any(isinstance(value, str | bytes) for value in array.flat)
    return array.dtype.kind in "SUT"


def _without_subclass(array: Any) -> Any:
    """A row of a `numpy.matrix` is again a matrix. A mask has to stay."""
    numpy = sys.modules["numpy"]
    return array if hasattr(array, "mask") else numpy.asarray(array)


def _check_size(cells: int, limits: Limits) -> None:
    if cells > limits.max_count:
        raise InputError(f"it has more than {limits.max_count:,} cells; raise --max-count")


def _headed(headings: list[str], body: Iterable[Sequence[str]], kind: str, index_width: int) -> Grid:
    if not any(headings[index_width:]):
        raise InputError("it has no column with a name")
    rows = [GridRow(line, [*cells]) for line, cells in enumerate(body, 2) if any(cells)]
    return Grid(rows=[GridRow(1, headings), *rows], kind=kind, header=0, index_width=index_width)


def _headings(columns: Any, is_known: Callable[[str], bool]) -> list[str]:
    """Of several levels, a known word counts, or else the lowest, as long as that tells the columns apart."""
    levels = [_pandas_cells(columns.get_level_values(level)) for level in range(columns.nlevels)]
    labels = [[*filter(None, label)] or [""] for label in zip(*levels, strict=True)]
    lowest = [label[-1] for label in labels]
    known = [next(filter(is_known, label[::-1]), label[-1]) for label in labels]
    for headings in (known, lowest):
        if len(set(headings)) == len(headings):
            return headings
    return [" ".join(label) for label in labels]


def _pandas_cells(values: Any) -> list[str]:
    """For a Series or an Index. No value goes through a wider or a narrower type, which would change it."""
    dtype = values.dtype
    if dtype.name == "category":
        categories = [*_pandas_cells(dtype.categories), ""]  # A missing value has the code -1.
        return [categories[code] for code in values.array.codes.tolist()]
    if dtype.kind == "f":
        own = getattr(dtype, "numpy_dtype", None) or getattr(dtype, "subtype", dtype)
        return _numpy_cells(values.to_numpy(dtype=own, na_value=float("nan")))
    items = values.tolist()
    if dtype.kind == "O" and any(
        isinstance(item, list | set | frozenset) or is_array(item) for item in items
    ):
        return [_list_cell(item if _is_list(item) else [item] if _cell(item) else []) for item in items]
    return [*map(_cell, items)]


def _numpy_cells(values: Any) -> list[str]:
    """For an array of one dimension. As a Python float, the float32 0.1 would be 0.10000000149011612."""
    is_kept_by_python = values.dtype.kind in "biuOSUT" or values.dtype == "float64"
    return [*map(_cell, values.tolist() if is_kept_by_python else values)]


def _cell(value: Any) -> str:
    if type(value) is float:
        return _float_cell(value)
    if isinstance(value, str):
        return unicode_text(value).strip()
    if isinstance(value, bytes):
        return unicode_text(value.decode(errors="surrogateescape")).strip()
    if _is_missing(value):
        return ""
    if isinstance(value, bool | sys.modules["numpy"].bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, numbers.Rational) and not isinstance(value, sys.modules["numpy"].timedelta64):
        return Numeric(to_text(Rational(int(value.numerator), int(value.denominator))))
    if _is_list(value):
        return _list_cell(value)
    return _float_cell(value) if isinstance(value, numbers.Number) else str(value).strip()


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | set | frozenset) or getattr(value, "shape", ()) != ()


def _list_cell(items: Iterable[object]) -> str:
    """As JSON, which the reader of lists knows. A tuple within a list is one name, as in networkx."""
    names = [str(item) if isinstance(item, tuple) else _cell(item) for item in items]
    if not all(names):
        raise InputError(f"the list {quoted(str(items))} has a missing value; take it out")
    return json.dumps(sorted(names) if isinstance(items, set | frozenset) else names)


def _float_cell(value: Any) -> str:
    """A float or a Decimal as it prints, but a whole one in plain digits, since it may be an id.

    pandas makes floats of a column of integers that has a gap, and a database gives 2 as Decimal("2.00").
    """
    text = str(value)
    if text.lower() == "nan":
        return ""
    if type(value) is float and "e" not in text:
        return Numeric("0" if text == "-0.0" else text.removesuffix(".0"))
    number = Decimal(text) if _DECIMAL.fullmatch(text) else None
    if number is not None and abs(number.adjusted()) < _MOST_DIGITS and number == int(number):
        return Numeric(int(number))
    return Numeric(text)


def _is_missing(value: object) -> bool:
    pandas, masked_arrays = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    marks = [None, *((pandas.NA, pandas.NaT) if pandas else ()), masked_arrays and masked_arrays.masked]
    return any(value is mark for mark in marks)
