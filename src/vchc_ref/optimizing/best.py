"""The best cover and the best bound of a whole instance."""

from collections.abc import Sequence

from vchc_ref.core.certificate import Bound, Cover, Dual, lower_bound
from vchc_ref.core.instance import copies, loads
from vchc_ref.core.rational import Number, simplest, total
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.proof.duals import as_dual, feasible_dual
from vchc_ref.optimizing.proof.recording import Record
from vchc_ref.optimizing.regions import Regions
from vchc_ref.optimizing.steps.task import Task
from vchc_ref.optimizing.summed_edges import SummedEdges


class Best:
    """Everything is compared exactly. The search may be broken off at any moment, and `cover` still holds.

    The bounds here are those of the original instance. The cover and the tasks have its equal edges summed.
    """

    def __init__(self, summed: SummedEdges, first: Cover, k: int) -> None:
        """The first cover is one of the summed instance, within k·m copies."""
        self._summed = summed
        self._start = first.assignment
        self._incumbent = Incumbent(summed.instance, k, first.copies, first.assignment)
        self._dual = summed.original_dual(first.dual)
        self._proof: Bound | None = None
        self._bound = lower_bound(summed.instance, first.dual)
        self._regions: Regions | None = None
        self._tasks: list[Task] = []

    def offer(self, cover: Cover) -> None:
        """Of a cover of the original instance take the bound, and the copies if they keep its limits."""
        self._offer_dual(cover.dual)
        if cover.bound and cover.bound.parts and cover.bound.value > self._bound:
            self._proof, self._bound = cover.bound, cover.bound.value
        if cover.is_within_limits:
            self._incumbent.accept(cover.copies, lambda: self._summed.summed_assignment(cover.assignment))

    def _offer_dual(self, dual: Dual) -> None:
        """It wins a tie with a proof of version 2."""
        if (bound := lower_bound(self._summed.original, dual)) >= self._bound:
            self._dual, self._proof, self._bound = dual, None, bound

    def tasks(self, highs: Highs, *, apart: bool) -> list[Task]:
        """The work that is left: a task for each connected region, or one for all."""
        checkpoint()
        incumbent = self._incumbent
        start = incumbent.start or self._start
        regions = Regions(incumbent.instance, incumbent.k, incumbent.copies, start, apart=apart)
        prices = self._summed.summed_prices(self._dual.y) if apart else ()
        tasks = [Task(highs, piece, prices) for piece in regions.pieces]
        self._regions, self._tasks = regions, tasks
        return tasks

    def figures(self) -> tuple[Number, Number]:
        """The cost and the bound so far. Another thread may ask."""
        if not (tasks := self._tasks):
            return self._incumbent.cost, self._bound
        return total(task.piece.cost for task in tasks), max(self._bound, total(task.bound for task in tasks))

    def has_open_twins(self) -> bool:
        """Whether a region with many equal vertices is not proven."""
        return any(not task.is_closed and task.twins.are_many for task in self._tasks)

    def cover(self, given: Cover | None = None) -> Cover:
        """With all that the tasks have found. A given cover keeps its assignment if its copies stay."""
        if self._regions:
            self._incumbent.accept(self._regions.copies(), None)
        counts = self._incumbent.copies
        cover = given if given and given.copies == counts else self._assigned(counts)
        proof = self._best_proof(cover.cost)
        return Cover(cover.instance, cover.assignment, self._dual, None, proof)

    def _assigned(self, counts: Sequence[int]) -> Cover:
        """The assignment is found from nothing, so it depends on the copies and not on the way to them."""
        summed = self._summed
        while True:
            table = Incumbent(summed.instance, self._incumbent.k, counts).flow().assignment
            needed = copies(summed.instance, loads(summed.instance, table))
            if needed == counts:
                return Cover(summed.original, summed.original_assignment(table), self._dual)
            counts = needed

    def _best_proof(self, cost: Number) -> Bound | None:
        """None if a dual proves as much, which is then kept."""
        summed, record = self._summed, Record()
        for task in self._tasks:
            task.write(record)
            if task.root.prices:
                self._offer_dual(summed.original_dual(feasible_dual(summed.instance, _in_whole(task))))
        found = record.bound()
        if not found.parts or found.value <= self._bound:
            return self._proof
        dual = as_dual(summed.instance, found) if found.value == cost else None
        if dual and lower_bound(summed.instance, dual) == cost:  # Then version 1 will do.
            self._offer_dual(summed.original_dual(dual))
            return None
        return summed.original_bound(found)

    def shorten_proof(self) -> bool:
        """Halve the trees, or at last give up all that the tasks have proven. False if nothing is left."""
        halved = [piece.tree.halve() for task in self._tasks for piece in task.pieces()]
        if not any(halved):
            self._tasks = []
        return bool(halved)


def _in_whole(task: Task) -> Sequence[Number]:
    """The task's prices in the positions and weights of the whole instance."""
    piece = task.piece
    y: list[Number] = [0] * len(piece.whole.demands)
    for e, price in zip(piece.edges, task.root.prices, strict=True):
        y[e] = price if piece.unit == 1 else simplest(price * piece.unit)
    return y
