"""Small sets of edges that x serves with little to spare. Their Hall rows are the ones worth rounding.

A minimum cut finds the set that is shortest of room, which tends to be very large. Rounding a row gains
less than one copy, however large its set, so many small sets gain far more than one large one.

So a group of vertices is grown from each seed. Each step adds the neighbour whose room the group's edges
would fill best. After each step two sets are noted: the edges that x cannot serve without the group, and
those that only the group serves. All seeds grow at once, as rows of the same arrays.
"""

import numpy as np

from vchc_ref.core.support.budgets import spend
from vchc_ref.optimizing.cuts.network import EdgeSets, Network, joined
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.matrix import Floats, Indices, owners, spans, starts_of

_MOST_CELLS = 3_000_000
"""Seeds times edges and vertices: the size of the tables. It keeps a call to hundredths of a second."""
_MOST_VISITS = 300_000
"""Incidences in one step. A vertex that is in nearly all edges would otherwise visit all, for every seed."""
_NOISE = 1.0
"""A neighbour's score is raised by up to this share at random, so that each round finds other sets."""
_CLOSENESS = 0.3
"""What merely sharing an edge counts for, beside being needed by it. It leads a group across slack edges."""
_OUTSIDE_BELOW = (1 - TOLERANCE, TOLERANCE)
"""An edge is in the first or the second set if its copies outside the group are fewer than this."""
_WORK_OF_A_STEP = 150
_WORK_OF_A_VISIT = 0.08


def tight_sets(
    network: Network, x: Floats, seeds: Indices, steps: int, random: np.random.Generator
) -> EdgeSets:
    """Sets from groups of up to `steps` vertices. The seeds have copies, and the first ones matter most."""
    support = np.flatnonzero(x > TOLERANCE)
    seeds = seeds[: 1 + _MOST_CELLS // (len(network.demands) + len(support))]
    growth = _Growth(network, x, support, len(seeds), random)
    groups, newcomers = np.arange(len(seeds)), np.searchsorted(support, seeds)
    entries: list[list[tuple[Indices, Indices]]] = [[] for _ in _OUTSIDE_BELOW]
    for _ in range(steps):
        group_of, edges, before, after = growth.add(groups, newcomers)
        spend(_WORK_OF_A_STEP + _WORK_OF_A_VISIT * len(edges) * growth.mean_size)
        for limit, entered in zip(_OUTSIDE_BELOW, entries, strict=True):
            enters = (after < limit) & (before >= limit)
            entered.append((group_of[enters], edges[enters]))
        groups, newcomers = growth.best_neighbours()
        if len(edges) * growth.mean_size > _MOST_VISITS:
            break
    return joined([_prefixes(entered, len(seeds)) for entered in entries])


class _Growth:
    """Vertices are numbered by their place in the support."""

    def __init__(
        self, network: Network, x: Floats, support: Indices, groups: int, random: np.random.Generator
    ) -> None:
        is_open = x[network.vertex_of] > TOLERANCE
        edge_of, self._vertex_of = (
            network.edge_of[is_open],
            np.searchsorted(support, network.vertex_of[is_open]),
        )
        self._demands = network.demands
        self._sizes = np.bincount(edge_of, minlength=len(network.demands))
        self._edge_starts = starts_of(self._sizes)
        self._degrees = np.bincount(self._vertex_of, minlength=len(support))
        self._vertex_starts = starts_of(self._degrees)
        self._edges_at = edge_of[np.argsort(self._vertex_of, kind="stable")]
        self.mean_size = float(self._sizes.mean())

        self._shares = np.minimum(x[support], 1)
        self._rooms = np.maximum(network.capacities[support] * x[support], TOLERANCE**2)
        self._served = np.bincount(edge_of, self._shares[self._vertex_of], len(network.demands))
        self._inside = np.zeros((groups, len(network.demands)))
        """The part of `_served` that comes from the group."""
        self._scores = np.zeros((groups, len(support)))
        self._noise = 1 + _NOISE * random.random(len(support) + groups)

    def add(self, groups: Indices, vertices: Indices) -> tuple[Indices, Indices, Floats, Floats]:
        """Add a vertex to each of these groups.

        For each edge of that vertex, return the group, the edge, and its copies outside the group before
        and after. Before the group first meets an edge, they count as infinite.
        """
        degrees = self._degrees[vertices]
        group_of, edges = (
            np.repeat(groups, degrees),
            self._edges_at[spans(self._vertex_starts[vertices], degrees)],
        )
        inside = self._inside[group_of, edges]
        before = np.where(inside > 0, self._served[edges] - inside, np.inf)
        inside += np.repeat(self._shares[vertices], degrees)
        after = self._served[edges] - inside
        self._inside[group_of, edges] = inside

        sizes = self._sizes[edges]
        visit, neighbours = owners(sizes), self._vertex_of[spans(self._edge_starts[edges], sizes)]
        shares, visitors = self._shares[neighbours], group_of[visit]
        gains = (_need(after[visit], shares) - _need(before[visit], shares)) * self._demands[edges][visit]
        gains *= self._noise[visitors + neighbours] / self._rooms[neighbours]
        np.add.at(self._scores.reshape(-1), visitors * len(self._shares) + neighbours, gains)
        self._scores[groups, vertices] = -np.inf
        return group_of, edges, before, after

    def best_neighbours(self) -> tuple[Indices, Indices]:
        """The groups that have a neighbour left, and the best of each."""
        best = self._scores.argmax(axis=1)
        groups = np.flatnonzero(self._scores[np.arange(len(best)), best] > 0)
        return groups, best[groups]


def _need(outside: Floats, shares: Floats) -> Floats:
    """How much more of an edge falls to the group, if a vertex with this share of it joins."""
    return np.clip(1 - outside + shares, 0, shares) + _CLOSENESS * shares / np.maximum(outside, 1)


def _prefixes(entered: list[tuple[Indices, Indices]], groups: int) -> EdgeSets:
    """Each group's set after each step that changed it, from the (groups, edges) that entered in each."""
    group_of = np.concatenate([group_of for group_of, _ in entered])
    edges = np.concatenate([edges for _, edges in entered])[np.argsort(group_of, kind="stable")]
    new = np.array([np.bincount(group_of, minlength=groups) for group_of, _ in entered])
    steps, changed = np.nonzero(new)
    lengths = new.cumsum(axis=0)[steps, changed]
    return EdgeSets(starts_of(lengths), edges[spans(starts_of(new.sum(axis=0))[changed], lengths)])
