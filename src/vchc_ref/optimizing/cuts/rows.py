"""Exact inequalities a·x ≥ b that every cover of a piece meets, each with the reason why.

A reason becomes a rule of version 2 in `proof/recording.py`. No coefficient is negative.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from vchc_ref.core.rational import Number, ceiling
from vchc_ref.core.support.budgets import spend

LEAST_VIOLATION = 0.02
"""A rounding or a clique that x misses by less is not worth its place in the LP."""
_WORK_OF_A_TERM = 0.8


class OneEdge(NamedTuple):
    """Some vertex of this edge has a copy."""

    edge: int


class HallSet(NamedTuple):
    """The vertices can serve these edges S: Σ min(c_v, d(S ∩ E[v]))·x_v ≥ d(S), all times `price`."""

    edges: Any
    """An array of NumPy."""
    price: Number


class Clique(NamedTuple):
    """Each two of the vertices are an edge, so at most one has no copy."""


class Rounding(NamedTuple):
    """The sum of these rows less `lowered` times x_v ≤ m_v, divided by `divisor` and rounded up."""

    sources: Sequence["Row"]
    lowered: dict[int, Number]
    divisor: Number


@dataclass(eq=False, slots=True)
class Row:
    reason: OneEdge | HallSet | Clique | Rounding
    vertices: Sequence[int]
    floor: Number
    coefficients: Sequence[Number] | None = None
    """None if all are 1."""
    largest: Number = 1
    """Of the coefficients."""

    def terms(self) -> Iterable[tuple[int, Number]]:
        return zip(self.vertices, self.coefficients or [1] * len(self.vertices), strict=True)


def rounding(sources: Sequence[Row], divisor: Number, at_top: Collection[int], limits: Sequence[int]) -> Row:
    """A Chvátal–Gomory cut: the sum of the rows, divided and rounded up.

    Rounding a coefficient up weakens the row by nothing where x is 0. A vertex `at_top` is near its limit
    instead, so its coefficient is lowered to a whole number, and the floor by as much times that limit.
    """
    sums: dict[int, Number] = dict(sources[0].terms())
    for row in sources[1:]:
        for v, coefficient in row.terms():
            sums[v] = sums.get(v, 0) + coefficient
    spend(_WORK_OF_A_TERM * sum(len(row.vertices) for row in sources))
    floor = sum(row.floor for row in sources)
    lowered: dict[int, Number] = {}
    terms: dict[int, int] = {}
    for v, coefficient in sums.items():
        whole, rest = divmod(coefficient, divisor)
        if rest and v in at_top:
            lowered[v] = rest
            floor -= rest * limits[v]
        elif rest:
            whole += 1
        if whole:
            terms[v] = int(whole)
    reason, coefficients = Rounding(sources, lowered, divisor), [*terms.values()]
    return Row(reason, [*terms], ceiling(floor, divisor), coefficients, max(coefficients, default=1))
