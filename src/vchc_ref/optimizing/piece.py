"""Some vertices with the edges among them, as a problem of their own: its best cover and its best bound."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from vchc_ref.core.certificate import weight_unit
from vchc_ref.core.instance import Instance, incidences, sub_instance
from vchc_ref.core.rational import Number, Rational, ceiling, remembering, to_text, total
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.cuts.cliques import Graph, clique_row, covering_cliques
from vchc_ref.optimizing.cuts.rows import OneEdge, Row
from vchc_ref.optimizing.proof.multipliers import Multipliers
from vchc_ref.optimizing.proof.tree import Tree

_PRICE_ERRORS_IN_A_UNIT = 1000
"""Prices are rounded so finely that the bound loses only one such part of a unit of weight."""
_MOST_PRICE_DIGITS = 1000
"""Past that, longer prices would cost the checker more than they gain."""


class Piece:
    """Its instance has positions of its own, and whole weights: they count in `unit`s."""

    def __init__(
        self,
        whole: Instance,
        vertices: Sequence[int],
        edges: Sequence[int],
        copies: Sequence[int],
        k: int = 1,
    ) -> None:
        """Each edge has all its usable vertices here, and their `copies` are a cover within k·m."""
        self.whole = whole
        self.vertices = vertices
        self.edges = edges
        local = sub_instance(whole, vertices, edges)
        self.unit = weight_unit(local.weights)
        self.instance = replace(local, weights=tuple([int(weight // self.unit) for weight in local.weights]))
        self.size = incidences(self.instance)
        self.incumbent = Incumbent(self.instance, k, copies)
        self.tree = Tree(self.incumbent)

    @property
    def cost(self) -> Number:
        return self.incumbent.cost * self.unit

    @property
    def bound(self) -> Number:
        return self.tree.bound * self.unit

    @property
    def is_closed(self) -> bool:
        """Whether the cover is proven to be the cheapest."""
        return self.tree.bound >= self.incumbent.cost

    @property
    def crowded(self) -> list[int]:
        """The vertices whose one copy cannot serve all their edges."""
        return self.incumbent.crowded

    @cached_property
    def has_a_hub(self) -> bool:
        """Whether a free vertex of limited capacity is on most edges, as the one for unserved demand is."""
        incident, weights = self.incumbent.incident, self.instance.weights
        return any(not weights[v] and 2 * len(incident[v]) > len(self.edges) for v in self.crowded)

    @cached_property
    def graph(self) -> Graph:
        """Of the edges that have just two vertices in the whole instance, which is what a clique needs."""
        neighbours: list[set[int]] = [set() for _ in self.vertices]
        for e, members in zip(self.edges, self.instance.members, strict=True):
            if len(members) == 2 == len(self.whole.members[e]):
                u, v = members
                neighbours[u].add(v)
                neighbours[v].add(u)
        return neighbours

    @cached_property
    def first_rows(self) -> list[Row]:
        """Each edge needs a copy. A clique stands for its edges, if none of its vertices may have two.

        Cliques of crowded vertices are left to the cuts, as it is mostly their capacities that decide.
        """
        graph, limits = self.graph, self.instance.multiplicities
        if crowded := set(self.crowded):
            graph = [set() if v in crowded else around - crowded for v, around in enumerate(graph)]
        cliques = [clique for clique in covering_cliques(graph) if len(clique) > 2]
        implied: list[set[int]] = [set() for _ in limits]
        for clique in cliques:
            if max(map(limits.__getitem__, clique)) == 1:
                for v in clique:
                    implied[v].update(clique)
        edges = {
            tuple(sorted(members)): e
            for e, members in enumerate(self.instance.members)
            if len(members) != 2 or members[1] not in implied[members[0]]
        }
        return [*map(clique_row, cliques), *(Row(OneEdge(e), members, 1) for members, e in edges.items())]

    def offer_prices(
        self, y: Sequence[Number], rows: Sequence[tuple[Row, Number]] = (), unit: Number = 1
    ) -> None:
        """Bound the cost by prices on the edges and multipliers on rows, whose weights count in `unit`s."""
        spread = total([*self.instance.demands, *(row.floor for row, _ in rows)])
        scale = 10 ** min(len(to_text(ceiling(_PRICE_ERRORS_IN_A_UNIT * spread, 1))), _MOST_PRICE_DIGITS)
        factor = Rational(scale) / unit
        rounded = remembering(lambda price: int(price * factor))
        self.tree.offer(
            Multipliers(scale, [(row, rounded(price)) for row, price in rows], [*map(rounded, y)])
        )
