"""Tell the objects of pandas, NumPy and SciPy. Whoever holds one has imported its library, so we need not."""

import sys
from typing import Any


def is_frame(value: object) -> bool:
    """A Series is a frame of one column."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_table(value: object) -> bool:
    return is_frame(value) or is_array(value) or is_sparse(value)


def conversion_advice(value: object) -> str:
    """The end of a message, for a table of a library such as polars or pyarrow."""
    library = type(value).__module__.partition(".")[0]
    for method, call in (("to_pandas", ".to_pandas()"), ("collect_schema", ".collect().to_pandas()")):
        if hasattr(type(value), method):
            return f"; this one is from {library}, so make one of pandas with {call}"
    return ""


def as_scalar(value: Any) -> Any:
    """The number in an array of no dimension. Anything else stays as it is."""
    return value[()] if is_array(value) and value.ndim == 0 else value


def as_list(value: Any) -> Any:
    """An array, a Series or an Index of one dimension as a list. Anything else stays as it is."""
    return value.tolist() if getattr(value, "ndim", None) == 1 and hasattr(value, "tolist") else value
