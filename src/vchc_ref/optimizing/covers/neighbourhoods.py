"""Large-neighbourhood search: HiGHS chooses the copies of some vertices anew, while all others stay.

HiGHS is slow on the whole program of a large instance, but quick on a few dozen vertices. The size of the
neighbourhoods adapts, so that it mostly comes to an end on each.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from vchc_ref.core.instance import sub_instance
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.budgets import checkpoint, spend, within, work_left, work_spent
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.highs import BRIEF_WORK, Highs
from vchc_ref.optimizing.lp.shares import ShareProgram
from vchc_ref.optimizing.proof.tree import Tree
from vchc_ref.optimizing.summed_edges import SummedEdges

_FIRST_SIZE = 40
_LEAST_SIZE = 10
"""Both are vertices. A neighbourhood starts at a size that is mostly solved at once, and then adapts."""
_QUICK_WORK = 100_000
"""After a neighbourhood that took less, the next is a tenth larger. After any other it is a fifth smaller."""
_PATIENCE = BRIEF_WORK
_SURROUNDING_INCIDENCES = 300
"""How far around a neighbourhood demand may be moved too. Where room is scarce, it is found far away."""
_CENTRES_AT_A_TIME = 100
"""At least so many are drawn before the losses are worked out again, which takes a pass over all rows."""
_SEARCH_SHARE = 0.9
"""The rest of the budget is for making HiGHS's answer exact."""
_WORK_OF_AN_EDGE = 15
_WORK_OF_A_VERTEX = 0.1
"""Of cutting out a neighbourhood and putting it back."""
_SHRINKING, _GROWING = 8, 11
"""In tenths of the size. It shrinks faster than it grows, since a slow solve wastes more than a small one."""


def search_whole(highs: Highs, incumbent: Incumbent, bound: Number = 0, *, plainly: bool = False) -> bool:
    """Give HiGHS the whole integer program. True if it holds that no cover is cheaper."""
    checkpoint()
    summed = SummedEdges(incumbent.instance)
    program = ShareProgram(summed.instance, incumbent.copies, incumbent.k)
    start = incumbent.copies, summed.summed_assignment(incumbent.flow().assignment)
    return program.search(highs, start, incumbent.offer, bound, plainly=plainly)


def choose_anew(
    highs: Highs,
    incumbent: Incumbent,
    vertices: Sequence[int],
    hope: Sequence[int] | None = None,
    bound: Number = 0,
) -> bool:
    """The best copies for these vertices. `hope` is tried first, and nothing costs less than `bound`.

    The other vertices with copies come along at no cost, each as one copy with the room that it has.
    """
    instance, flow = incumbent.instance, incumbent.flow()
    edges, helpers, rows = _surroundings(incumbent, vertices)
    spend(_WORK_OF_AN_EDGE * (len(edges) + len(rows)) + _WORK_OF_A_VERTEX * len(instance.weights))
    local = sub_instance(instance, [*vertices, *helpers], edges)
    local = replace(
        local,
        weights=(*local.weights[: len(vertices)], *[0] * len(helpers)),
        capacities=(*local.capacities[: len(vertices)], *helpers.values()),
        multiplicities=(*local.multiplicities[: len(vertices)], *[1] * len(helpers)),
    )
    known = {*vertices, *helpers}
    start = [
        [q for v, q in zip(instance.members[e], flow.assignment[e], strict=True) if v in known] for e in edges
    ]
    part = Incumbent(local, 1, [*(flow.copies[v] for v in vertices), *[1] * len(helpers)], start)
    before, is_best = part.cost, True
    part.offer([*(hope or [0] * len(vertices)), *[1] * len(helpers)])
    if part.cost > bound:
        is_best = False
        with within(work_left() * _SEARCH_SHARE):
            is_best = highs.works and search_whole(highs, part, bound, plainly=True)
    if part.cost < before:
        for e, amounts in zip(edges, map(iter, part.flow().assignment), strict=True):
            rows[e] = [next(amounts) if v in known else 0 for v in instance.members[e]]
        incumbent.change(dict(zip(vertices, part.copies, strict=False)), rows)
    return is_best


def _surroundings(
    incumbent: Incumbent, vertices: Sequence[int]
) -> tuple[list[int], dict[int, Number], dict[int, Sequence[Number]]]:
    """The edges that are to be served anew, the room of other vertices for them, and the rows of some more.

    Those are edges that go to an outside vertex whose capacity cannot bind, and so are out of the way.
    """
    instance, flow = incumbent.instance, incumbent.flow()
    inside, crowded = set(vertices), set(incumbent.crowded)
    edges: list[int] = []
    rooms: dict[int, Number] = {}
    settled: dict[int, Sequence[Number]] = {}
    waiting = sorted({e for v in vertices for e in incumbent.incident[v]})
    seen, touching, allowance = set(waiting), len(waiting), _SURROUNDING_INCIDENCES
    for position, e in enumerate(waiting):
        members = instance.members[e]
        outside = [v for v in members if flow.copies[v] and v not in inside and instance.capacities[v]]
        if ample := [v for v in outside if v not in crowded]:
            settled[e] = [instance.demands[e] if v == ample[0] else 0 for v in members]
            continue
        if position >= touching and (allowance := allowance - len(outside)) < 0:
            break
        edges.append(e)
        for v in outside:
            if v not in rooms:
                rooms[v] = flow.copies[v] * instance.capacities[v] - flow.loads[v]
                further = [other for other in incumbent.incident[v] if other not in seen]
                seen.update(further)
                waiting += further
            rooms[v] += flow.assignment[e][members.index(v)]
    return edges, rooms, settled


@dataclass
class _Kind:
    """The vertices that a kind of neighbourhood may hold besides those with copies, and its size now."""

    candidates: Sequence[object]
    size: int = _FIRST_SIZE


class NeighbourhoodSearch:
    """Two kinds take turns. One holds all vertices near a centre, and the other only those that the LP uses.

    The second reaches much further with the same effort, like the RINS of MIP solvers.
    """

    def __init__(self, highs: Highs, tree: Tree) -> None:
        self._highs = highs
        self._tree = tree
        self._incumbent = tree.incumbent
        self._all, self._used_by_lp = _Kind(()), _Kind(())
        self._turns = 0
        self.is_exhausted = False
        """Whether HiGHS has come to an end on a neighbourhood that held everything."""

    def run(self, x: Sequence[float]) -> None:
        """Until the budget is spent. x is the LP's solution, or empty."""
        incumbent, centres = self._incumbent, self._centres()
        self._all.candidates = self._tree.root_ranges().high
        self._used_by_lp.candidates = [count > TOLERANCE for count in x] or self._all.candidates
        while incumbent.cost > self._tree.bound and self._highs.works and not self.is_exhausted:
            checkpoint()
            incumbent.flow()  # The first one may take longer than a neighbourhood is given.
            self._turns += 1
            kind = self._used_by_lp if self._turns % 2 else self._all
            vertices = self._around(next(centres), kind)
            started, is_best = work_spent(), False
            with within(_PATIENCE):
                is_best = choose_anew(self._highs, incumbent, vertices)
            is_everything = len(vertices) < kind.size
            self.is_exhausted = is_best and is_everything and kind is self._all
            if work_spent() - started >= _QUICK_WORK:
                kind.size = max(_LEAST_SIZE, kind.size * _SHRINKING // 10)
            elif not is_everything:
                kind.size = kind.size * _GROWING // 10

    def _centres(self) -> Iterator[int]:
        """At random, and likeliest where the cover loses most against the root's bound."""
        incumbent, random = self._incumbent, self._incumbent.random
        while True:
            losses = self._tree.root_value.losses(incumbent.copies, incumbent.instance.multiplicities)
            # Sorting by these keys draws without replacement, in proportion to the loss.
            losses.sort(key=lambda entry: Rational(random.expovariate(1)) / entry[1])
            for vertices, _ in losses[: max(_CENTRES_AT_A_TIME, len(losses) // 4)]:
                yield random.choice(vertices)
            yield random.randrange(len(incumbent.copies))

    def _around(self, centre: int, kind: _Kind) -> list[int]:
        """The nearest vertices that may change."""
        copies = self._incumbent.copies
        wanted = (v for v in self._by_distance(centre) if copies[v] or kind.candidates[v])
        return [*islice(wanted, kind.size)]

    def _by_distance(self, centre: int) -> Iterator[int]:
        """All vertices, breadth first. One of weight 0 is no way through, since it may be in every edge."""
        incumbent, instance = self._incumbent, self._incumbent.instance
        seen: set[int] = set()
        seen_edges: set[int] = set()
        for start in chain(range(centre, len(instance.weights)), range(centre)):
            queue = [] if start in seen else [start]
            seen.add(start)
            for u in queue:
                yield u
                for e in incumbent.incident[u] if instance.weights[u] else ():
                    if e not in seen_edges:
                        seen_edges.add(e)
                        new = [v for v in instance.members[e] if v not in seen]
                        incumbent.random.shuffle(new)
                        seen.update(new)
                        queue += new
