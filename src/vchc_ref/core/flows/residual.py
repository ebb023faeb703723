"""Augmenting paths in a bipartite flow, with distance labels that last from search to search."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, islice
from typing import Any

from vchc_ref.core.rational import Number

_FAR = 1 << 29
"""The distance of a node that no stock will ever reach: more than any path's length."""
_PATIENCE = 3
"""How often a search falls back to its start before it also surveys the graph. The survey then
passes one node for each distance that the walk raises."""
_CHAIN, _CHAIN_SHARE = 32, 24
"""A walk this long runs along a chain. There the survey is the quicker, and passes this many nodes."""
_FEW = 8
"""Up to this many feeders are looked at in less time than a list of leads takes to keep."""

Found = tuple[list[int], list[int]]
"""(A shortest path from a taker to stock, []), or else ([], every node that can reach the taker)."""


class Residual:
    """*Givers* hold a stock, and *takers* draw on the givers next to them.

    Giver i is node i, and taker j is node `first_taker` + j. A node's *feeders* are its predecessors
    in the residual graph: all of a taker's givers, and the takers that hold some of a giver's stock.
    Searches run backwards, from a taker to stock. Each node keeps a lower bound on its distance from
    stock. Paths are shortest ones, so distances never shrink, and what one search learns serves all
    later ones.
    """

    def __init__(self, stock: Sequence[Number], givers_of: Sequence[Sequence[int]]) -> None:
        self.stock = list(stock)
        self.first_taker = len(stock)
        self.feeders: list[Any] = [*[None] * len(stock), *givers_of]
        """For a giver {taker: amount}, or None before it first gives. For a taker, its givers."""
        self._distance = [0] * len(self.feeders)
        # For a node with many feeders, those that were nearest when it last looked at them all.
        self._leads: dict[int, list[int]] = {}

    def remove(self, givers: Sequence[int]) -> None:
        stock, distance = self.stock, self._distance
        for giver in givers:
            stock[giver], distance[giver] = 0, _FAR

    def holds(self, giver: int) -> bool:
        """Whether the giver is still in the graph. A removed one keeps the record of what it gave."""
        return self._distance[giver] != _FAR

    def take_nearby(self, taker: int, wanted: Number) -> Number:
        """Draw on the taker's own givers. Return how much it still wants."""
        stock, feeders = self.stock, self.feeders
        for giver in feeders[taker]:
            if left := stock[giver]:
                amount = left if left < wanted else wanted
                stock[giver] = left - amount
                if (given := feeders[giver]) is None:
                    feeders[giver] = {taker: amount}
                else:
                    given[taker] = given.get(taker, 0) + amount
                wanted -= amount
                if not wanted:
                    break
        return wanted

    def augment(self, path: Sequence[int], wanted: Number) -> Number:
        """Along taker, giver, taker, ..., giver, let each taker draw on the next giver. Return how much."""
        feeders = self.feeders
        amount = min(wanted, self.stock[path[-1]])
        for i in range(2, len(path), 2):
            if (held := feeders[path[i - 1]][path[i]]) < amount:
                amount = held
        self.stock[path[-1]] -= amount
        if feeders[path[-1]] is None:
            feeders[path[-1]] = {}
        for i in range(0, len(path), 2):
            taker, given = path[i], feeders[path[i + 1]]
            given[taker] = given.get(taker, 0) + amount
            if i:
                given = feeders[path[i - 1]]
                given[taker] -= amount
                if not given[taker]:
                    del given[taker]
        return amount

    def search(self, start: int, is_fed: Callable[[int], object] | None = None) -> Found:
        """Look for stock from a taker. A taker for which `is_fed` is true ends the path as well.

        The walk follows falling distances. At a dead end it raises the distance and steps back. That is
        slow to notice that there is no path, or that all distances along a chain are far too low. So a
        long walk takes turns with a survey that passes each node once, and whichever finishes first answers.
        """
        stock, feeders, distance, first = self.stock, self.feeders, self._distance, self.first_taker
        path, node, lead = [start], start, start
        survey, patience, effort = None, _PATIENCE, 0
        while node >= first or not stock[node]:
            options = feeders[node] or ()
            if len(options) > _FEW:
                options = self._best_feeder(node)
            nearest = _FAR
            for feeder in options:
                if distance[feeder] < nearest:
                    nearest, lead = distance[feeder], feeder
            if nearest < distance[node]:
                path.append(node := lead)
                if is_fed and node >= first and is_fed(node):
                    break
                continue
            distance[node] = nearest + (nearest < _FAR)
            effort += 1
            if node != start:
                path.pop()
                node = path[-1]
                if len(path) < _CHAIN:
                    continue
                effort += _CHAIN_SHARE
            elif nearest < _FAR and (patience := patience - 1) > 0:
                continue
            survey = survey or self._survey(start, is_fed)
            for answer in islice(survey, effort):
                if answer:
                    return answer
            effort = 0
        return path, []

    def _best_feeder(self, node: int) -> Sequence[int]:
        """A nearest feeder, if there is any. A list of leads saves looking at them all each time."""
        distance, feeders = self._distance, self.feeders[node]
        leads, nearer = self._leads.get(node), distance[node] - 1
        while leads:
            if distance[leads[-1]] == nearer and (node >= self.first_taker or leads[-1] in feeders):
                return leads[-1:]
            leads.pop()
        distances = [*map(distance.__getitem__, feeders)]
        leads = self._leads[node] = [*compress(feeders, map(min(distances).__eq__, distances))]
        return leads[-1:]

    def _survey(self, start: int, is_fed: Callable[[int], object] | None) -> Iterator[Found | None]:
        """A*, with the distances as estimates. It yields None for each node passed, then the answer."""
        stock, feeders, distance, first = self.stock, self.feeders, self._distance, self.first_taker
        fed: dict[int, int] = {}
        depths: list[int] = []
        waiting = defaultdict(list, {min(distance[start], _FAR - 1): [(start, start, 0)]})
        while waiting:
            level = waiting[length := min(waiting)]
            while level:
                node, parent, depth = level.pop()
                if node in fed:
                    continue
                fed[node] = parent
                if stock[node] if node < first else is_fed and is_fed(node):
                    for passed, steps in zip(fed, depths, strict=False):
                        distance[passed] = max(distance[passed], length - steps)
                    yield path_back(fed, node), []
                    return
                depths.append(depth)
                depth += 1
                for feeder in feeders[node] or ():
                    if feeder not in fed and (ahead := distance[feeder]) != _FAR:
                        waiting[depth + ahead].append((feeder, node, depth))
                yield None
            del waiting[length]
        yield [], list(fed)


def path_back(fed: dict[int, int], end: int) -> list[int]:
    """The path from the root of a search tree, which is its own parent, to this node."""
    path = [end]
    while (parent := fed[path[-1]]) != path[-1]:
        path.append(parent)
    return path[::-1]
