"""Multipliers on rows, and the bound that they prove within given ranges. All of it is exact."""

from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, ceiling
from vchc_ref.core.support.budgets import spend
from vchc_ref.optimizing.cuts.rows import Row
from vchc_ref.optimizing.proof.duals import worth_of_copy

_WORK_OF_A_TERM = 0.1
_WORK_OF_A_VERTEX = 0.6
"""With the passes over the ranges that come with each value."""
_WORK_OF_A_PRICE = 2


class Multipliers(NamedTuple):
    """λ on the rows, and a row of prices y that counts once. Both are in whole units of 1/`scale`."""

    scale: Number
    rows: Sequence[tuple[Row, int]] = ()
    y: Sequence[int] = ()
    """By edge, or empty."""


class Value(NamedTuple):
    """What multipliers prove: L and the reduced costs r, both times the scale."""

    multipliers: Multipliers
    least: Number
    reduced: list[Number]

    @property
    def bound(self) -> int:
        """L rounded up, as a piece's weights are whole."""
        return ceiling(self.least, self.multipliers.scale)

    def losses(self, copies: Sequence[int], limits: Sequence[int]) -> list[tuple[Sequence[int], Number]]:
        """Where a cover costs more than L, and how much: slack rows, and vertices off their cheaper end."""
        losses: list[tuple[Sequence[int], Number]] = []
        for row, factor in self.multipliers.rows:
            if slack := sum([coefficient * copies[v] for v, coefficient in row.terms()]) - row.floor:
                losses.append((row.vertices, factor * slack))
        for v, (reduced, count, limit) in enumerate(zip(self.reduced, copies, limits, strict=True)):
            if loss := reduced * (count if reduced > 0 else count - limit):
                losses.append(([v], loss))
        return losses


def value_of(
    multipliers: Multipliers,
    instance: Instance,
    incident: Sequence[list[int]],
    low: Sequence[int],
    high: Sequence[int],
) -> Value:
    """L = λ·b + Σ min(r·low, r·high), where r = w − λ·a."""
    y = multipliers.y
    terms = sum([len(row.vertices) + 2 for row, _ in multipliers.rows])
    spend(_WORK_OF_A_TERM * terms + _WORK_OF_A_VERTEX * len(low) + _WORK_OF_A_PRICE * len(y))
    reduced = [multipliers.scale * weight for weight in instance.weights]
    least: Number = 0
    for row, factor in multipliers.rows:
        least += factor * row.floor
        if row.coefficients is None:
            for v in row.vertices:
                reduced[v] -= factor
        else:
            for v, a in zip(row.vertices, row.coefficients, strict=True):
                reduced[v] -= factor * a
    if y:
        least += sum([demand * price for demand, price in zip(instance.demands, y, strict=True) if price])
        for v, edges in enumerate(incident):
            reduced[v] -= worth_of_copy(instance, y, v, edges)[1]
    least += sum([r * (a if r > 0 else b) for r, a, b in zip(reduced, low, high, strict=True)])
    return Value(multipliers, least, reduced)


def overwhelming(row: Row, high: Sequence[int], cost: Number) -> Multipliers | None:
    """If even these copies fall short of the row: a multiplier that makes the shortage cost this much."""
    shortage = row.floor - sum(coefficient * high[v] for v, coefficient in row.terms())
    return Multipliers(1, [(row, ceiling(cost, shortage))]) if shortage > 0 else None


def greedy(rows: Sequence[Row], weights: Sequence[Number]) -> Multipliers:
    """Give each edge or clique, the largest floor first, all that is left of its cheapest vertex's weight."""
    left = list(weights)
    factors = []
    for row in sorted(rows, key=lambda row: (-row.floor, len(row.vertices))):
        if factor := min(map(left.__getitem__, row.vertices)):
            factors.append((row, int(factor)))
            for v in row.vertices:
                left[v] -= factor
    return Multipliers(1, factors)
