"""Exact sums. Each function returns what the plain formula gives, and only chooses the order of the work.

The order matters for fractions. Unrelated denominators multiply, so a running sum of n such terms grows
with n, and adding them one by one takes quadratic time. Added in halves, most additions are short.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

from vchc_ref.checker.model import Instance, Number, Table

flat = chain.from_iterable

_FEW_TERMS = 32
"""So many terms are added one by one: their sum stays short, and halving would only add calls."""


def total(terms: Sequence[Number]) -> Number:
    """Σ terms."""
    if len(terms) <= _FEW_TERMS:
        return sum(terms)
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:])


def totals_by_edge(table: Table) -> list[Number]:
    """For each edge, the sum of its entries."""
    return [sum(row) if len(row) <= _FEW_TERMS else total(row) for row in table]  # It saves a call a row.


def totals_by_vertex(instance: Instance, terms: Iterable[tuple[int, Number]]) -> list[Number]:
    """For each vertex, the sum of the terms that are paired with it.

    Integers are added at once. Fractions are kept for `total`, since one vertex may be on every edge.
    """
    sums: list[Number] = [0] * len(instance.vertex_ids)
    fractions_of = defaultdict(list)
    for vertex, term in terms:
        if type(term) is int:
            sums[vertex] += term
        else:
            fractions_of[vertex].append(term)
    for vertex, fractions in fractions_of.items():
        sums[vertex] += total(fractions)
    return sums


def dot(amounts: Sequence[Number], values: Sequence[Number]) -> Number:
    """Σ amount·value, with one product for each distinct value.

    Many edges close at one time, and so share one long y. The reader makes one object of each spelling, so
    values are told apart by `id`. They are never keys themselves, since a file could make their hashes
    collide. Equal values in two objects only cost one product more.
    """
    value_with = {id(value): value for value in values}
    amounts_of = defaultdict(list)
    for amount, value in zip(amounts, values, strict=True):
        amounts_of[id(value)].append(amount)
    return total([total(amounts_of[key]) * value for key, value in value_with.items()])
