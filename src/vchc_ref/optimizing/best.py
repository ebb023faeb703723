"""The best cover and the best bound of a whole instance, and where `optimize` and `tighten` start from."""

import time
from collections.abc import Sequence
from functools import partial

from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Bound, Certificate, Cover, Dual, lower_bound
from vchc_ref.core.instance import Instance, incident_demands, supplies
from vchc_ref.core.rational import Number, simplest, total
from vchc_ref.core.support.long_runs import checkpoint, within
from vchc_ref.optimizing import schedule
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.lp.highs import Highs, running_highs
from vchc_ref.optimizing.proof.duals import as_dual, feasible_dual
from vchc_ref.optimizing.proof.recording import Record
from vchc_ref.optimizing.regions import Regions
from vchc_ref.optimizing.steps import Task


class Best:
    """Everything is compared exactly. The search may be broken off at any moment, and `cover` still holds."""

    def __init__(self, cover: Cover, k: int) -> None:
        self._instance = cover.instance
        self._first = cover
        self._incumbent = Incumbent(cover.instance, k, cover.copies, cover.assignment)
        self._dual = cover.dual
        self._proof = cover.bound
        self._bound = cover.lower_bound
        self._regions: Regions | None = None
        self._tasks: list[Task] = []

    def offer(self, cover: Cover) -> None:
        """Take its bound, and its copies if they keep the original limits."""
        self._offer_dual(cover.dual)
        self._offer_proof(cover.bound)
        if cover.is_within_limits:
            self._incumbent.accept(cover.copies, lambda: cover.assignment)

    def _offer_dual(self, dual: Dual) -> None:
        """It wins a tie with a proof of version 2."""
        bound = lower_bound(self._instance, dual)
        if bound > self._bound or (bound == self._bound and self._proof):
            self._dual, self._proof, self._bound = dual, None, bound

    def _offer_proof(self, proof: Bound | None) -> None:
        if proof and proof.parts and proof.value > self._bound:
            self._proof, self._bound = proof, proof.value

    def tasks(self, highs: Highs, *, apart: bool) -> list[Task]:
        """The work that is left: a task for each connected region, or one for all."""
        checkpoint()
        incumbent = self._incumbent
        start = incumbent.start or self._first.assignment
        regions = Regions(self._instance, incumbent.k, incumbent.copies, start, apart=apart)
        tasks = [Task(highs, piece, self._dual.y if apart else ()) for piece in regions.pieces]
        self._regions, self._tasks = regions, tasks
        return tasks

    def figures(self) -> tuple[Number, Number]:
        """The cost and the bound so far. Another thread may ask."""
        if not (tasks := self._tasks):
            return self._incumbent.cost, self._bound
        return total(task.piece.cost for task in tasks), max(self._bound, total(task.bound for task in tasks))

    def cover(self) -> Cover:
        """With all that the tasks have found."""
        instance, incumbent = self._instance, self._incumbent
        if self._regions:
            copies, start = self._regions.cover()
            incumbent.accept(copies, lambda: start)
        record = Record()
        for task in self._tasks:
            task.write(record)
            if task.prices:
                self._offer_dual(feasible_dual(instance, _in_whole(task)))
        proof, found = self._proof, record.bound()
        if found.parts and found.value > self._bound:
            proof = found
        is_proven = self._tasks and proof and proof.value == incumbent.cost
        dual = as_dual(instance, proof) if proof and is_proven else None
        if dual and lower_bound(instance, dual) == incumbent.cost:  # Then version 1 will do.
            self._offer_dual(dual)
            proof = None
        is_new = incumbent.copies != self._first.copies
        assignment = incumbent.flow().assignment if is_new else self._first.assignment
        return Cover(instance, assignment, self._dual, None, proof)

    def shorten_proof(self) -> bool:
        """Halve the trees, or at last give up all that the tasks have proven. False if nothing is left."""
        tasks = [each for task in self._tasks for each in (task, *task.spots.values())]
        halved = [task.piece.tree.halve() for task in tasks]
        if not any(halved):
            self._tasks = []
        return bool(tasks)


def _in_whole(task: Task) -> Sequence[Number]:
    """The task's prices in the positions and weights of the whole instance."""
    piece = task.piece
    y: list[Number] = [0] * len(piece.whole.demands)
    for e, price in zip(piece.edges, task.prices, strict=True):
        y[e] = price if piece.unit == 1 else simplest(price * piece.unit)
    return y


class Optimization:
    """The cheapest cover within the original multiplicities, and the best proof. `run` may be broken off."""

    def __init__(self, instance: Instance, given: Certificate | None) -> None:
        """`given` is a valid certificate of the instance. A first cover is found whatever the time."""
        known = given.cover if given else None
        if given and given.hall_set is not None:
            self._start = Certificate(instance, 1, None, given.hall_set)
        elif given and known and known.is_optimal:
            self._start = Certificate(instance, 1, known)
        else:
            self._start = certificate_of(instance, 1)
        self._best = Best(self._start.cover, 1) if self._start.cover else None
        if self._best and known:
            self._best.offer(known)

    def figures(self) -> tuple[Number, Number]:
        """The cost and the bound so far. Another thread may ask."""
        return self._best.figures() if self._best else (0, 0)

    def run(self, deadline: float, use_highs: bool) -> None:
        """Until the deadline, which is a reading of `time.monotonic`."""
        cost, bound = self.figures()
        if self._best and bound < cost:
            with running_highs(use_highs) as highs, within(deadline - time.monotonic()):
                tasks = self._best.tasks(highs, apart=True)
                schedule.take_turns(lambda: tasks, partial(schedule.run, schedule.OPTIMIZE))

    def shorten_proof(self) -> bool:
        return bool(self._best and self._best.shorten_proof())

    def certificate(self) -> Certificate:
        return Certificate(self._start.instance, 1, self._best.cover()) if self._best else self._start


def tightened(given: Certificate, deadline: float, *, strict: bool, use_highs: bool) -> Certificate:
    """Improve a valid certificate until the deadline, which is a reading of `time.monotonic`."""
    instance, hall_set = given.instance, given.hall_set
    k = 1 if strict else given.k
    if given.cover is None or (strict and hall_set is not None):
        return Certificate(instance, k, None, hall_set)

    if strict and not given.cover.is_within_limits:
        plain = certificate_of(instance, 1)  # Whatever the time: without this run there is no answer.
        if plain.cover is None:
            return plain
        best = Best(plain.cover, k)
        best.offer(given.cover)
    else:
        best = Best(given.cover, k)
        if hall_set is None and not _is_plain_run(given.cover, given.k):
            wanted, use_highs = use_highs, False  # If this run is given up, the rest is too little for HiGHS.
            with within((deadline - time.monotonic()) * schedule.MOST.share):
                checkpoint()
                plain = certificate_of(instance, 1)
                hall_set, use_highs = plain.hall_set, wanted
                if plain.cover:
                    best.offer(plain.cover)

    # An original instance without a cover has no best dual to seek.
    steps = [step for step in schedule.TIGHTEN if hall_set is None or step.run is not Task.find_prices]
    with running_highs(use_highs) as highs, within(deadline - time.monotonic()):
        for task in best.tasks(highs, apart=False):
            schedule.run(steps, task)
    return Certificate(instance, k, best.cover(), hall_set)


def _is_plain_run(cover: Cover, k: int) -> bool:
    """Whether the cover comes from a run that k = 1 would repeat, as no multiplicity can bind."""
    if cover.proof is None:
        return False
    if k == 1:
        return True
    instance = cover.instance
    asked = incident_demands(len(instance.weights), instance.members, instance.demands)
    return all(not most or most >= demand for most, demand in zip(supplies(instance, 1), asked, strict=True))
