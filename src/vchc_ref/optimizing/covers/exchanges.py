"""Exchanging several copies at once, where capacities bind.

Around a centre, some copies are put up for removal and some for addition. Every subset of these moves is a
candidate, and all are weighed at once in an array. The cheapest is tried on the assignment. If its load finds
no room, the full vertices around it give a Hall row, which rules out that candidate and most others. So a few
trials settle some ten thousand exchanges, in a small part of the time that HiGHS would take for them.

What a good cover loses against the bound is mostly capacity that it leaves unused, and room that is freed
here may save a copy elsewhere. So the search starts *warm*: it gives credit for capacity, and may go to a
dearer cover. The credit falls to nothing as the budget is spent.
"""

from collections.abc import Sequence
from functools import cache
from statistics import median_low
from typing import NamedTuple

import numpy as np

from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.budgets import checkpoint, spend, work_left
from vchc_ref.optimizing.covers.incumbent import Incumbent, routing_for
from vchc_ref.optimizing.covers.selection import Selection
from vchc_ref.optimizing.lp.doubles import double
from vchc_ref.optimizing.lp.matrix import Floats, Indices

_REMOVALS = 7
_ADDITIONS = 9
"""Each further move doubles the array. With 19 in all, the same work gave dearer covers."""
_MOST_VISITED = 60
"""Vertices, in the search for moves around a centre. Further ones hardly bear on each other."""
_MOST_TRIALS = 25
"""At one centre. Most need three or four."""
_REACH = 300
"""Edges in one search for room. With more, each centre gains more, but far fewer are tried."""
_WANTED_BY_THE_LP = 0.02
_CHANCE_OTHERWISE = 0.3
"""A copy is put up for addition if the LP has that much more of it, and otherwise with this chance."""
_CREDIT = 0.6
"""At the start, as a share of what capacity costs nearby. From 0.9 on the search wanders off."""
_NOISE = 0.02
"""At the start, as a share of a weight. It also decides between moves of equal cost."""
_COLD_SHARE = 0.25
"""The last part of the budget, which has neither."""
_LEAST_WORK_TO_WARM = 2000
"""For each centre. With less it would not come back to a place, to make up for what it paid there."""
_ROUNDING_ERROR = 1e-9
_WORK_OF_A_CENTRE = 500
_WORK_OF_A_TRIAL = 120
_WORK_OF_A_NEIGHBOUR = 0.25


class _Move(NamedTuple):
    vertex: int
    change: int
    """+1 or −1."""


def exchange(incumbent: Incumbent, x: Sequence[float]) -> None:
    """Around each vertex with a copy in turn, until the budget is spent. x is the LP's solution, or empty."""
    routing = routing_for(incumbent.instance, incumbent.copies, incumbent.start)
    routing.complete()
    selection = Selection(incumbent.instance, incumbent.copies, routing)
    selection.reach = _REACH
    search, budget = _Search(incumbent, selection, x), work_left()
    try:
        while budget and (centres := [v for v, count in enumerate(selection.copies) if count]):
            incumbent.random.shuffle(centres)
            may_warm = budget > _LEAST_WORK_TO_WARM * len(centres)
            for centre in centres:
                warmth = max(work_left() / budget - _COLD_SHARE, 0) / (1 - _COLD_SHARE) if may_warm else 0
                search.around(centre, warmth)
    finally:
        incumbent.accept(selection.kept, routing.table, or_equal=True)


def _subset_sums(values: Sequence[float]) -> Floats:
    """The sum of each subset, which is named by its bits."""
    half = len(values) // 2
    low, high = (
        (_subsets(len(part)) * np.array(part)).sum(axis=1) for part in (values[:half], values[half:])
    )
    sums: Floats = np.add.outer(high, low).ravel()
    return sums


@cache
def _subsets(count: int) -> Floats:
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(float)


class _Search:
    def __init__(self, incumbent: Incumbent, selection: Selection, x: Sequence[float]) -> None:
        self._incumbent = incumbent
        self._instance = incumbent.instance
        self._selection = selection
        self._random = incumbent.random
        self._x = x
        self._cost = incumbent.cost
        """Of the selection, which may be above the incumbent's."""
        self._neighbours: dict[int, list[int]] = {}

    def around(self, centre: int, warmth: float) -> None:
        """Make the best exchange that has an assignment, if it gains. The warmth is between 0 and 1."""
        checkpoint(_WORK_OF_A_CENTRE)
        if not (moves := self._moves(centre)):
            return
        selection, weights = self._selection, self._instance.weights
        before = [selection.copies[v] for v, _ in moves]
        scores = _subset_sums(self._scores(moves, warmth))
        candidates = self._covering(np.flatnonzero(scores <= _ROUNDING_ERROR)[1:], moves)
        for _ in range(_MOST_TRIALS):
            if not len(candidates):
                return
            checkpoint(_WORK_OF_A_TRIAL)
            best = int(candidates[scores[candidates].argmin()])
            candidates = candidates[candidates != best]
            chosen = [move for bit, move in enumerate(moves) if best >> bit & 1]
            if (stuck := self._try(chosen)) is None:
                self._keep(sum(change * weights[v] for v, change in chosen))
                return
            candidates = self._with_room(candidates, moves, before, stuck)
            selection.undo()

    def _moves(self, centre: int) -> list[_Move]:
        """At the nearest vertices. One of weight 0 is no way through, since it may be in every edge."""
        copies, instance = self._selection.copies, self._instance
        removals: list[_Move] = []
        additions: list[_Move] = []
        queue, seen = [centre], {centre}
        for v in queue:
            if not instance.weights[v]:
                continue
            if copies[v] and len(removals) < _REMOVALS:
                removals.append(_Move(v, -1))
            if copies[v] < instance.multiplicities[v] and len(additions) < _ADDITIONS and self._is_wanted(v):
                additions.append(_Move(v, +1))
            if len(removals) == _REMOVALS and (len(additions) == _ADDITIONS or len(seen) > _MOST_VISITED):
                break
            new = [u for u in self._near(v) if u not in seen]
            self._random.shuffle(new)
            seen.update(new)
            queue += new
        return removals + additions

    def _is_wanted(self, v: int) -> bool:
        if self._x and self._x[v] > self._selection.copies[v] + _WANTED_BY_THE_LP:
            return True
        return self._random.random() < _CHANCE_OTHERWISE

    def _near(self, v: int) -> list[int]:
        if v not in self._neighbours:
            members = self._instance.members
            self._neighbours[v] = sorted({u for e in self._selection.incident[v] for u in members[e]})
        spend(_WORK_OF_A_NEIGHBOUR * len(self._neighbours[v]))
        return self._neighbours[v]

    def _scores(self, moves: list[_Move], warmth: float) -> list[float]:
        """What each move costs, in the dearest weight, with the credit and the noise."""
        weights, capacities = self._instance.weights, self._instance.capacities
        dearest = max(weights[v] for v, _ in moves)
        price = median_low(Rational(weights[v]) / capacities[v] for v, _ in moves)
        return [
            change * double(weights[v], dearest)
            - change * warmth * _CREDIT * min(double(price * capacities[v], dearest), 1)
            + warmth * _NOISE * self._random.gauss(0, 1)
            for v, change in moves
        ]

    def _covering(self, candidates: Indices, moves: list[_Move]) -> Indices:
        """Those that leave each edge a copy, and do not add a copy that they remove."""
        copies, members = self._selection.copies, self._instance.members
        removing = {v: 1 << bit for bit, (v, change) in enumerate(moves) if change < 0}
        adding = {v: 1 << bit for bit, (v, change) in enumerate(moves) if change > 0}
        # A pair of sets rules out the candidates that have all moves of the first, and none of the second.
        pairs = {(removing[v] | adding[v], 0) for v in removing if v in adding}
        closing = {v: bit for v, bit in removing.items() if copies[v] == 1}
        for e in {e for v in closing for e in self._selection.incident[v]}:
            removed = added = 0
            for v in members[e]:
                if copies[v] and v not in closing:
                    break
                removed |= closing.get(v, 0)
                added |= adding.get(v, 0)
            else:
                pairs.add((removed, added))
        for removed, added in sorted(pairs, key=lambda pair: (pair[0] | pair[1]).bit_count()):
            candidates = candidates[candidates & (removed | added) != removed]
        return candidates

    def _try(self, chosen: list[_Move]) -> int | None:
        """Make the moves. Return the vertex that cannot give up its copy, if there is one."""
        selection = self._selection
        for v, change in chosen:
            if change > 0:
                selection.add(v)
        for v, change in chosen:
            if change < 0 and not selection.drop(v, selection.copies[v] - 1):
                return v
        return None

    def _keep(self, rise: Number) -> None:
        self._selection.keep()
        self._cost += rise
        if self._cost < self._incumbent.cost:
            self._incumbent.accept(self._selection.kept, None)

    def _with_room(self, candidates: Indices, moves: list[_Move], before: list[int], stuck: int) -> Indices:
        """Those that meet the Hall row at which the trial has failed. `before` has the copies before it."""
        copies = self._selection.copies
        coefficients, room = self._selection.hall_row(stuck, [v for v, _ in moves])
        largest = max(coefficients)
        # The trial as it stands meets the row with that room to spare.
        gained = {
            v: a * (copies[v] - count) for (v, _), a, count in zip(moves, coefficients, before, strict=True)
        }
        floor = float(Rational(sum(gained.values()) - room) / largest)
        terms = [change * double(a, largest) for (_, change), a in zip(moves, coefficients, strict=True)]
        return candidates[_subset_sums(terms)[candidates] >= floor - _ROUNDING_ERROR]
