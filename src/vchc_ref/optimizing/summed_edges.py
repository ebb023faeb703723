"""Edges with the same vertices, as one edge with the sum of their demands.

The covers are the same, since demand is divisible. So is every bound: the price of the sum, put on each of
its edges, gives the same row. The search works on the sums, and what it finds is brought back from here.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from vchc_ref.core.certificate import Bound, Dual, Prices
from vchc_ref.core.instance import Instance, Table
from vchc_ref.core.rational import Number, Rational, simplest, total
from vchc_ref.formats.draft import fingerprints


class SummedEdges:
    def __init__(self, original: Instance) -> None:
        self.original = original
        by_vertices: dict[bytes, list[int]] = {}
        for e, key in enumerate(fingerprints(original.members)):
            by_vertices.setdefault(key, []).append(e)
        self._groups = [*by_vertices.values()]
        """The original edges of each sum."""
        self.instance = original
        """With the same vertices. It is the original itself if no two edges are equal."""
        if len(self._groups) < len(original.members):
            self.instance = replace(
                original,
                edge_ids=tuple([original.edge_ids[group[0]] for group in self._groups]),
                members=tuple([original.members[group[0]] for group in self._groups]),
                demands=tuple(
                    [simplest(total([original.demands[e] for e in group])) for group in self._groups]
                ),
            )

    def summed_assignment(self, table: Table) -> Table:
        if self.instance is self.original:
            return table
        rows = []
        for group, members in zip(self._groups, self.instance.members, strict=True):
            shares = dict.fromkeys(members, 0)
            for e in group:
                for v, share in compress(zip(self.original.members[e], table[e], strict=True), table[e]):
                    shares[v] += share
            rows.append([*shares.values()])
        return rows

    def original_assignment(self, table: Table) -> Table:
        """Each edge in turn takes what its vertices have left of the sum, so few edges are split."""
        if self.instance is self.original:
            return table
        rows: list[Sequence[Number]] = [()] * len(self.original.members)
        for group, members, shares in zip(self._groups, self.instance.members, table, strict=True):
            left = dict(zip(members, shares, strict=True))
            for e in group:
                wanted, row = self.original.demands[e], []
                for v in self.original.members[e]:
                    row.append(share := min(wanted, left[v]))
                    wanted -= share
                    left[v] -= share
                rows[e] = row
        return rows

    def summed_prices(self, y: Sequence[Number]) -> list[Number]:
        return [max([y[e] for e in group]) for group in self._groups]

    def original_edges(self, edges: Sequence[int]) -> list[int]:
        return sorted(e for summed in edges for e in self._groups[summed] if self.original.demands[e])

    def original_dual(self, dual: Dual) -> Dual:
        if self.instance is self.original:
            return dual
        y: list[Number] = [0] * len(self.original.members)
        for group, price in zip(self._groups, dual.y, strict=True):
            for e in group:
                y[e] = price
        return Dual(y, dual.z, dual.eta)

    def original_bound(self, bound: Bound) -> Bound:
        if self.instance is self.original:
            return bound
        rows = [self._original_prices(row) if isinstance(row, Prices) else row for row in bound.rows]
        return Bound(rows, bound.parts)

    def _original_prices(self, row: Prices) -> Prices:
        """Without z a row depends only on what each sum pays. One edge can pay that, in a shorter file."""
        demands, y = self.original.demands, {}
        for summed, price in row.y.items():
            group = self._groups[summed]
            if row.z or len(group) == 1:
                y.update(dict.fromkeys(group, price))
            else:
                payer = max(group, key=demands.__getitem__)
                y[payer] = simplest(Rational(price) * self.instance.demands[summed] / demands[payer])
        return Prices(y, row.z)
