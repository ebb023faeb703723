"""Benders cuts: the Hall rows that x violates, found by a minimum cut.

Copies x, whole or not, have an assignment in LP (1) just if all demand can flow through

    source → edge e, up to d_e      edge e → its vertex v, up to d_e·x_v      vertex v → sink, up to c_v·x_v.

If it cannot, the edges on the source's side of a minimum cut are a set whose Hall row x violates. So these
rows say all that LP (1) says, without a column for each incidence.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.optimizing.cuts.network import EdgeSets, Network, edge_sets
from vchc_ref.optimizing.cuts.rows import Row
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.matrix import Floats, starts_of

_WIDEST_ARC = 2**30
"""SciPy's flows are integers of 32 bits."""
_KEPT_SHARES = (0.05, 0.4)
"""The first finds what a few dear vertices must do, and the second the shortages of ordinary ones."""
_MOST_HALVINGS = 3
"""Each takes a flow, so the interior point moves only so often in a round."""
_WORK_OF_A_FLOW = 600
_WORK_OF_AN_ARC = 0.25


def short_sets(network: Network, x: Floats) -> EdgeSets:
    """The connected parts of the minimum cut. Each is short of room by itself, and gives a row of its own."""
    edges, vertices = len(network.demands), len(x)
    checkpoint(_WORK_OF_A_FLOW + _WORK_OF_AN_ARC * len(network.vertex_of))
    source, sink = edges + vertices, edges + vertices + 1
    is_open = x[network.vertex_of] > TOLERANCE / 100
    tails, heads = network.edge_of[is_open], network.vertex_of[is_open]
    links = network.demands[tails] * np.minimum(x[heads], 1 + TOLERANCE)
    rooms = np.minimum(network.capacities * x, np.bincount(heads, links, vertices) * (1 + TOLERANCE))

    # Room is rounded up and demand down, so that no set is short through rounding alone.
    unit = _WIDEST_ARC / max(rooms.max(), 1)
    widths = np.concatenate([np.ceil(links * unit), np.ceil(rooms * unit), np.floor(network.demands * unit)])
    targets = np.concatenate([edges + heads, np.full(vertices, sink), np.arange(edges)])
    degrees = np.concatenate([np.bincount(tails, minlength=edges), np.ones(vertices, np.intp), [edges, 0]])
    arcs = widths.astype(np.int32), targets.astype(np.int32), starts_of(degrees).astype(np.int32)
    graph = csr_array(arcs, (sink + 1, sink + 1))
    flow = maximum_flow(graph, source, sink).flow
    if flow.data[flow.indptr[source] : flow.indptr[source + 1]].sum(dtype=float) == widths[-edges:].sum():
        return edge_sets([])

    is_reached = np.zeros(sink + 1, bool)
    is_reached[breadth_first_order(graph - flow, source, return_predecessors=False)] = True
    is_inside = is_reached[tails] & is_reached[edges + heads]
    starts = starts_of(np.bincount(tails[is_inside], minlength=source)).astype(np.int32)
    inside = (np.ones(starts[-1]), (edges + heads[is_inside]).astype(np.int32), starts)
    _, parts = connected_components(csr_array(inside, (source, source)), directed=False)
    short = np.flatnonzero(is_reached[:edges])
    sizes = np.bincount(parts[short])
    return EdgeSets(starts_of(sizes[sizes > 0]), short[np.argsort(parts[short], kind="stable")])


class Benders:
    def __init__(self, network: Network, limits: Floats) -> None:
        self._network = network
        self._limits = limits
        self._interior = limits
        """Copies that have an assignment. They move towards the LP's solutions as far as they can."""

    def cuts(self, x: Floats) -> list[Row]:
        """None are found only if x has an assignment, as far as doubles can tell."""
        return [*map(self._network.hall_row, short_sets(self._network, x).each())]

    def local_cuts(self, x: Floats, costs: Floats, random: np.random.Generator) -> list[Row]:
        """Cuts at points where only some vertices keep x, the dear ones first. The others are at their limit.

        On a large instance the minimum cut at x joins many shortages into one row, which the LP then meets
        with cheap copies in the wrong place. With room all around them, the shortages fall apart.
        """
        below = np.flatnonzero(x < self._limits)
        dearest = below[np.argsort(-costs[below] * random.random(len(below)))]
        cuts = []
        for share in _KEPT_SHARES:
            kept, point = dearest[: int(share * len(below))], self._limits.copy()
            point[kept] = x[kept]
            cuts += self.cuts(point)
        return cuts

    def steadier_cuts(self, x: Floats) -> list[Row]:
        """Cuts at a point between x and the interior: the in-out method of Ben-Ameur and Neto.

        The LP's solution jumps from round to round, and what is violated at one is of little use at the
        next. A row that is violated nearer the interior cuts off many of them.
        """
        for _ in range(_MOST_HALVINGS):
            middle = (self._interior + x) / 2
            if cuts := self.cuts(middle):
                return cuts
            self._interior = middle
        return []
