"""Inequalities in doubles, stored row after row, as HiGHS takes them and NumPy can weigh them at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vchc_ref.core.rational import Number
from vchc_ref.optimizing.cuts.rows import Row
from vchc_ref.optimizing.lp.doubles import LARGEST, TOLERANCE, double
from vchc_ref.optimizing.lp.engine import Call

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Line(NamedTuple):
    """One inequality: the sum of these columns, each times its value, is at least the floor."""

    columns: Sequence[int]
    values: Sequence[float] | Floats | None = None
    """None if all are 1."""
    floor: float = 1.0


@dataclass(frozen=True)
class Matrix:
    """Row i has the `columns` and `values` from `starts[i]` up to `starts[i + 1]`. No row is empty."""

    starts: Indices
    columns: Indices
    values: Floats
    floors: Floats

    def __len__(self) -> int:
        return len(self.floors)

    @property
    def lengths(self) -> Indices:
        return np.diff(self.starts)

    def sums(self, terms: Floats) -> Floats:
        """For each row, the sum of a number for each of its terms."""
        return np.add.reduceat(terms, self.starts[:-1]) if len(self) else np.zeros(0)

    def slacks(self, x: Floats) -> Floats:
        return self.sums(self.values * x[self.columns]) - self.floors

    def take(self, rows: Indices) -> "Matrix":
        lengths = self.lengths[rows]
        terms = spans(self.starts[rows], lengths)
        return Matrix(starts_of(lengths), self.columns[terms], self.values[terms], self.floors[rows])

    def above(self, other: "Matrix") -> "Matrix":
        return Matrix(
            np.concatenate([self.starts[:-1], other.starts + self.starts[-1]]),
            np.concatenate([self.columns, other.columns]),
            np.concatenate([self.values, other.values]),
            np.concatenate([self.floors, other.floors]),
        )

    def adding(self, wanted: Mask | None = None) -> Call:
        """The call that gives these rows to HiGHS, with only the terms of the `wanted` columns."""
        starts, columns, values = self.starts, self.columns, self.values
        if wanted is not None:
            kept = wanted[columns]
            starts, columns, values = starts_of(kept)[starts], columns[kept], values[kept]
        return "add_rows", starts.astype(np.int32), columns.astype(np.int32), values, self.floors


def matrix_of(lines: Sequence[Line]) -> Matrix:
    starts = starts_of(np.array([len(line.columns) for line in lines], np.intp))
    columns = np.fromiter(chain.from_iterable([line.columns for line in lines]), np.intp, starts[-1])
    values = np.ones(len(columns))
    for i, line in enumerate(lines):
        if line.values is not None:
            values[starts[i] : starts[i + 1]] = line.values
    return Matrix(starts, columns, values, np.array([line.floor for line in lines], float))


def line_of(row: Row) -> Line:
    """The row divided by its largest coefficient, so that its slack counts in copies."""
    if row.coefficients is None:
        return Line(row.vertices, None, double(row.floor))
    return Line(row.vertices, doubles(row.coefficients, row.largest), double(row.floor, row.largest))


def doubles(values: Sequence[Number], divisor: Number = 1) -> Floats:
    if 1 <= divisor < LARGEST and max(values, default=0) < LARGEST:
        return np.array(values, float) / float(divisor)
    return np.array([double(value, divisor) for value in values])


def starts_of(lengths: Indices | Mask) -> Indices:
    """0 and the running sums."""
    starts = np.zeros(len(lengths) + 1, np.intp)
    np.cumsum(lengths, out=starts[1:])
    return starts


def spans(starts: Indices, lengths: Indices) -> Indices:
    """The ranges with these starts and lengths, one after the other."""
    offsets = starts_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)


def owners(lengths: Indices) -> Indices:
    """For each position of `spans`, which range it is from."""
    return np.repeat(np.arange(len(lengths)), lengths)


def fractional(x: Floats) -> Indices:
    return np.flatnonzero(np.abs(x - np.rint(x)) > TOLERANCE)
