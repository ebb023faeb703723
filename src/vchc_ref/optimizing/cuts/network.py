"""A piece's edges and vertices as arrays, and the Hall row of any set of its edges."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from vchc_ref.core.flows.units import Units
from vchc_ref.core.instance import Instance, incident_demands
from vchc_ref.core.support.budgets import spend
from vchc_ref.optimizing.cuts.rows import HallSet, Row
from vchc_ref.optimizing.lp.matrix import Indices, doubles, owners, spans, starts_of

_LARGEST_INT64_SUM = 2**62
"""Below this, the sum or difference of two sums still fits in NumPy's integers."""
_WORK_OF_A_ROW = 50
_WORK_OF_A_TERM = 0.03
_WORK_OF_A_LONG_TERM = 0.12


class EdgeSets(NamedTuple):
    """Set i has the `edges` from `starts[i]` up to `starts[i + 1]`."""

    starts: Indices
    edges: Indices

    def each(self) -> list[Indices]:
        return [self.edges[a:b] for a, b in zip(self.starts[:-1], self.starts[1:], strict=True)]


def edge_sets(sets: Sequence[Indices]) -> EdgeSets:
    lengths = np.array([*map(len, sets)], np.intp)
    return EdgeSets(starts_of(lengths), np.concatenate([np.zeros(0, np.intp), *sets]))


def joined(families: Sequence[EdgeSets]) -> EdgeSets:
    lengths = np.concatenate([np.diff(family.starts) for family in families])
    return EdgeSets(starts_of(lengths), np.concatenate([family.edges for family in families]))


class Network:
    """The doubles count in the largest demand. No capacity is above the demand of its vertex's edges."""

    def __init__(self, instance: Instance) -> None:
        self._sizes = np.array([*map(len, instance.members)], np.intp)
        self._starts = starts_of(self._sizes)
        self.edge_of = owners(self._sizes)
        self.vertex_of = np.fromiter(chain.from_iterable(instance.members), np.intp, self._starts[-1])
        """With `edge_of`, the two ends of each incidence, edge after edge."""

        asked = incident_demands(len(instance.weights), instance.members, instance.demands)
        units = Units(instance.demands, instance.capacities)
        [self._price] = units.count([1])
        demands, capacities = (
            units.count(instance.demands),
            units.count([*map(min, instance.capacities, asked)]),
        )
        is_short = (
            all(isinstance(q, int) for q in chain(demands, capacities)) and sum(demands) < _LARGEST_INT64_SUM
        )
        self._work_of_a_term = _WORK_OF_A_TERM if is_short else _WORK_OF_A_LONG_TERM
        self._exact_demands = np.array(demands, np.int64 if is_short else object)
        self._exact_capacities = np.array(capacities, np.int64 if is_short else object)

        self.demands = doubles(demands, max(demands))
        self.capacities = doubles(capacities, max(demands))
        shape = len(demands), len(capacities)
        self.asks = csr_array((self.demands[self.edge_of], self.vertex_of, self._starts), shape)
        """What each edge may ask of each vertex."""

    def hall_row(self, edges: Indices) -> Row:
        """Exact, and in whole numbers unless the common denominator is very long."""
        demands, sizes = self._exact_demands[edges], self._sizes[edges]
        spend(_WORK_OF_A_ROW + self._work_of_a_term * (int(sizes.sum()) + len(self._exact_capacities) / 10))
        asked = np.zeros_like(self._exact_capacities)
        np.add.at(asked, self.vertex_of[spans(self._starts[edges], sizes)], np.repeat(demands, sizes))
        vertices = np.flatnonzero(asked)
        coefficients = np.minimum(asked[vertices], self._exact_capacities[vertices]).tolist()
        reason = HallSet(edges.copy(), self._price)
        return Row(reason, vertices.tolist(), sum(demands.tolist()), coefficients, max(coefficients))

    def hall_coefficients(self, sets: EdgeSets, asks: csr_array) -> csr_array:
        """The left sides of the sets' Hall rows in doubles, for the vertices that `asks` has."""
        shape = len(sets.starts) - 1, len(self.demands)
        rows = csr_array((np.ones(len(sets.edges)), sets.edges, sets.starts), shape) @ asks
        rows.data = np.minimum(rows.data, self.capacities[rows.indices])
        return rows
