"""Local search: drop the copies that are not needed, then swap one copy for dearer ones."""

from collections.abc import Sequence
from itertools import chain, islice
from math import ceil

from vchc_ref.core.instance import incidences, incident_demands
from vchc_ref.core.rational import Number, Rational, ceiling, dot
from vchc_ref.core.support.budgets import checkpoint, spend
from vchc_ref.optimizing.covers.incumbent import Incumbent, routing_for
from vchc_ref.optimizing.covers.selection import Selection
from vchc_ref.optimizing.lp.doubles import TOLERANCE

_FIRST_REACH = 16
_REACH_GROWTH = 8
"""A search for room may look at that many edges at first, and at so many times more in each later pass."""
_REACH_TOWARDS_THE_LP = 1000
"""A drop that fails for too short a search leads the cover away from the LP's solution for good."""
_MOST_NEIGHBOURS = 200
"""Of the vertices around a new copy, so many are tried. More take long at a hub, and seldom save."""
_IDLE_ROUNDS = 2
"""The even swaps of one idle round often open the way for the next."""
_IDLE_SHARE = Rational(1, 1000)
"""A round of swaps is idle if it saves no more than this share of the cost."""
_WORK_OF_A_SWAP = 4
_WORK_OF_AN_EDGE = 0.3
_WORK_OF_A_VERTEX = 0.8
"""Of trying a copy with its edges, and of a pass over all. The searches for room count by themselves."""


def drop_and_swap(incumbent: Incumbent, copies: Sequence[int]) -> None:
    """If these copies are a cover, make them cheaper until little is gained, for the incumbent."""
    checkpoint()
    routing = routing_for(incumbent.instance, copies, incumbent.start)
    if routing.complete() is None:
        selection = Selection(incumbent.instance, copies, routing)
        try:
            _Search(incumbent, selection).run()
        finally:
            # With an equal cost too, so that the next call walks on from here by even swaps.
            incumbent.accept(selection.kept, routing.table, or_equal=True)


def kicked(incumbent: Incumbent) -> list[int]:
    """One copy less of a random vertex, and one more of its neighbours: a way out of a local optimum."""
    instance, copies = incumbent.instance, list(incumbent.copies)
    v = incumbent.random.choice([v for v, count in enumerate(copies) if count])
    for u in {u for e in incumbent.incident[v] for u in instance.members[e]}:
        copies[u] = min(copies[u] + 1, incumbent.k * instance.multiplicities[u])
    copies[v] = incumbent.copies[v] - 1
    return copies


def drop_towards(incumbent: Incumbent, x: Sequence[float]) -> None:
    """Start from all copies, drop those that the LP's solution x saves most on first, and then swap.

    This needs no assignment for x itself. And it finds what swaps cannot: many cheap copies for a dear one.
    """
    instance, weights = incumbent.instance, incumbent.instance.weights
    asked = incident_demands(len(weights), instance.members, instance.demands)
    limits = zip(instance.multiplicities, asked, instance.capacities, strict=True)
    copies = [min(m, ceiling(demand, capacity)) for m, demand, capacity in limits]
    routing = routing_for(instance, copies, incumbent.start)
    routing.complete()
    selection = Selection(instance, copies, routing)
    selection.reach = _REACH_TOWARDS_THE_LP
    drops = []
    for v, count in enumerate(x):
        above = ceil(count - TOLERANCE)
        drops.append((weights[v], v, above))
        if above - count > TOLERANCE:
            drops.append((weights[v] * Rational(above - count), v, above - 1))
    try:
        for _, v, least in sorted(drops, reverse=True):
            selection.drop(v, least)
            selection.keep()
        _Search(incumbent, selection).run()
    finally:
        incumbent.accept(selection.kept, routing.table)


class _Search:
    def __init__(self, incumbent: Incumbent, selection: Selection) -> None:
        instance = incumbent.instance
        self._instance = instance
        self._selection = selection
        self._weights = instance.weights
        limits = zip(instance.multiplicities, instance.capacities, strict=True)
        self._most = [incumbent.k * m if capacity else 0 for m, capacity in limits]
        self._random = incumbent.random
        # Where one copy has room for all its edges, only sole edges keep a vertex in the cover.
        self._capacities_bind = bool(incumbent.crowded)

    def run(self) -> None:
        """Short searches for room come first, as they save the most for their time."""
        selection, size = self._selection, incidences(self._instance)
        selection.reach = _FIRST_REACH
        while True:
            selection.cut_short = False
            self._prune()
            idle = 0
            while idle < _IDLE_ROUNDS:
                negligible = _IDLE_SHARE * dot(selection.copies, self._weights)
                idle = 0 if self._swap_round() + self._prune() > negligible else idle + 1
            if not selection.cut_short or selection.reach > size:
                return
            selection.reach *= _REACH_GROWTH

    def _prune(self) -> Number:
        """Drop all copies that can go, first those that cost most for what they serve. Return the saving."""
        selection, weights, saved = self._selection, self._weights, 0
        spend(_WORK_OF_A_VERTEX * len(weights))
        loose = [v for v, x in enumerate(selection.copies) if x > bool(selection.sole_edges[v])]
        loose.sort(
            key=lambda v: (not weights[v], Rational(selection.load(v), selection.copies[v] * weights[v] or 1))
        )
        for v in loose:
            saved += weights[v] * selection.drop(v)
            selection.keep()
        return saved

    def _swap_round(self) -> Number:
        """Try a further copy of each vertex in turn. Return the saving."""
        copies, incident = self._selection.copies, self._selection.incident
        order = [u for u, most in enumerate(self._most) if copies[u] < most and incident[u]]
        self._random.shuffle(order)
        return sum(map(self._swap, order))

    def _swap(self, u: int) -> Number:
        """Add a copy of u if that frees copies that cost as much. Even swaps open the way to later gains."""
        selection, weights = self._selection, self._weights
        checkpoint(_WORK_OF_A_SWAP + _WORK_OF_AN_EDGE * len(selection.incident[u]))
        if selection.copies[u] and not self._capacities_bind:
            return 0
        freed = self._freed_by(u)
        hope = sum(weights[v] * selection.copies[v] for v in freed)
        if not freed or hope < weights[u]:
            return 0
        selection.add(u)
        saved = -weights[u]
        for v in freed:
            hope -= weights[v] * selection.copies[v]
            saved += weights[v] * selection.drop(v)
            if saved + hope < 0:
                selection.undo()
                return 0
        selection.keep()
        return saved

    def _freed_by(self, u: int) -> list[int]:
        """The chosen neighbours that might give up a copy, the dearest first."""
        selection = self._selection
        relieved, sole_edges, copies = selection.relieved_by(u), selection.sole_edges, selection.copies
        neighbours = relieved.keys()
        if self._capacities_bind:
            around = chain.from_iterable(map(self._instance.members.__getitem__, selection.incident[u]))
            neighbours = (relieved | dict.fromkeys(islice(around, _MOST_NEIGHBOURS), 0)).keys()
        freed = [v for v in neighbours if v != u and copies[v] > (sole_edges[v] > relieved.get(v, 0))]
        return sorted(freed, key=self._weights.__getitem__, reverse=True)
