"""A run of `optimize` and one of `tighten`: where each starts from, and how it ends."""

import time
from decimal import Decimal
from numbers import Real

from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Certificate, Cover, zero_dual
from vchc_ref.core.instance import Instance, incident_demands, supplies
from vchc_ref.core.rational import Number
from vchc_ref.core.support.budgets import checkpoint, until, within
from vchc_ref.core.support.errors import InputError
from vchc_ref.optimizing.best import Best
from vchc_ref.optimizing.lp.highs import running_highs
from vchc_ref.optimizing.schedule import MOST, PRICING, TIGHTEN, Schedule
from vchc_ref.optimizing.summed_edges import SummedEdges

_FOR_EVER = 10**9
"""Seconds. Thirty years are as good as no limit, and a longer one may not fit in a double."""


class TimeLimit:
    """It starts to run when it is made."""

    def __init__(self, seconds: float | None) -> None:
        seconds = _FOR_EVER if seconds is None else seconds
        if not (isinstance(seconds, Real | Decimal) and seconds == seconds and seconds >= 0):
            raise InputError("the time limit must be a number of seconds, 0 or more")
        self.seconds: float = float(min(seconds, _FOR_EVER))
        self.deadline: float = time.monotonic() + self.seconds


class Optimization:
    """The cheapest cover within the original multiplicities, and the best proof. `run` may be broken off."""

    def __init__(self, instance: Instance, given: Certificate | None) -> None:
        """`given` is a valid certificate of the instance. A first cover is found whatever the time."""
        self._instance = instance
        self._hall_set = given.hall_set if given else None
        self._best: Best | None = None
        if self._hall_set is not None:
            return
        summed, known = SummedEdges(instance), given.cover if given else None
        if known and known.is_optimal:
            self._best = Best(summed, _summed_cover(summed, known), 1)
        elif (plain := certificate_of(summed.instance, 1)).cover:
            self._best = Best(summed, plain.cover, 1)
        else:
            self._hall_set = summed.original_edges(plain.hall_set or ())
        if self._best and known:
            self._best.offer(known)

    def figures(self) -> tuple[Number, Number]:
        """The cost and the bound so far. Another thread may ask."""
        return self._best.figures() if self._best else (0, 0)

    def run(self, time_limit: TimeLimit, use_highs: bool) -> bool:
        """Return whether it has ended by itself."""
        cost, bound = self.figures()
        if not self._best or bound >= cost:
            return True
        with running_highs(use_highs) as highs, until(time_limit.deadline) as account:
            Schedule(time_limit.seconds).optimize(self._best.tasks(highs, apart=True))
        return not account.is_out_of_time

    def has_open_twins(self) -> bool:
        return bool(self._best and self._best.has_open_twins())

    def shorten_proof(self) -> bool:
        return bool(self._best and self._best.shorten_proof())

    def certificate(self) -> Certificate:
        return Certificate(self._instance, 1, self._best.cover() if self._best else None, self._hall_set)


def _summed_cover(summed: SummedEdges, cover: Cover) -> Cover:
    """Without its bound."""
    return Cover(summed.instance, summed.summed_assignment(cover.assignment), zero_dual(summed.instance))


def tightened(given: Certificate, time_limit: TimeLimit, *, strict: bool, use_highs: bool) -> Certificate:
    """Improve a valid certificate."""
    instance, hall_set = given.instance, given.hall_set
    k = 1 if strict else given.k
    if given.cover is None or (strict and hall_set is not None):
        return Certificate(instance, k, None, hall_set)

    summed, schedule = SummedEdges(instance), Schedule(time_limit.seconds)
    needs_plain_run = strict and not given.cover.is_within_limits
    first = _summed_cover(summed, given.cover)
    if needs_plain_run:  # Whatever the time: without it there is no answer.
        plain = certificate_of(summed.instance, 1)
        if plain.cover is None:
            return Certificate(instance, k, None, summed.original_edges(plain.hall_set or ()))
        first = plain.cover
    best = Best(summed, first, k)
    best.offer(given.cover)

    with running_highs(use_highs) as highs, until(time_limit.deadline):
        if hall_set is None and not needs_plain_run and not _is_plain_run(given.cover, given.k):
            with within(MOST.share * schedule.left()):
                checkpoint()
                plain = certificate_of(summed.instance, 1)
                if plain.cover:
                    best.offer(_original_cover(summed, plain.cover))
                else:
                    hall_set = summed.original_edges(plain.hall_set or ())
        # An original instance without a cover has no best dual to seek.
        steps = [step for step in TIGHTEN if hall_set is None or step is not PRICING]
        for task in best.tasks(highs, apart=False):
            schedule.run(steps, task)
    return Certificate(instance, k, best.cover(given.cover), hall_set)


def _original_cover(summed: SummedEdges, cover: Cover) -> Cover:
    return Cover(
        summed.original, summed.original_assignment(cover.assignment), summed.original_dual(cover.dual)
    )


def _is_plain_run(cover: Cover, k: int) -> bool:
    """Whether the cover comes from a run that k = 1 would repeat, as no multiplicity can bind."""
    if cover.proof is None:
        return False
    if k == 1:
        return True
    instance = cover.instance
    asked = incident_demands(len(instance.weights), instance.members, instance.demands)
    return all(not most or most >= demand for most, demand in zip(supplies(instance, 1), asked, strict=True))
