"""Whether cost ≤ ratio·optimum. A lower bound clears a cover, and a cheaper cover refutes it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from vchc_ref.audit.judging.answers import Answer, Inconclusive, Objection
from vchc_ref.checker import Report, model, verify
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.instance import Instance, shortage
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.display import shown
from vchc_ref.search.cases import SMALL_VERTICES
from vchc_ref.search.enumeration import Optimum, TooLargeError, optimum

_OPTIMUM_STEPS = 3_000_000  # About a second of enumeration.
_MOST_ENUMERATED = 100  # Vertices. With more, that second is nearly always wasted.
_FIRST_SHARE = 8  # A search that cannot prove the optimum takes all its time, so one eighth is tried first.


class Promise(NamedTuple):
    """The ratio to which an answer is held, and what there is to settle it with."""

    ratio: Number | None = None
    """The program's own, or None for ρ."""
    seconds: float = 5
    """For a search for the optimum."""
    optimum: Optimum | None = None
    """If the instance was built around it."""
    asked: Instance | None = None
    """The instance to whose positions `optimum` refers. An answer may restate it in another order."""


def within_ratio(answer: Answer, promise: Promise) -> Answer:
    """The answer, a checked cover, with the `bound` that clears it, and with any dual that gave it."""
    ratio = promise.ratio or answer.solution.ratio
    if promise.optimum:
        return _by_optimum(answer, ratio, promise.optimum, promise.asked or answer.instance)
    # Against a program's own promise, the true quotient is worth having where it comes cheap.
    is_tiny = promise.ratio is not None and len(answer.instance.weights) <= SMALL_VERTICES
    if is_tiny and (cleared := _by_enumeration(answer, promise.ratio)):
        return cleared
    if answer.parts.dual is not None and (cleared := _by_dual(answer, ratio)):
        return cleared
    ours = certificate_of(answer.instance, answer.parts.k)
    if answer.parts.hall_set is None and ours.hall_set is not None:
        answer = answer.having(hall_set=list(ours.hall_set))
    for dual in _duals(ours, answer.cost):
        if cleared := _by_dual(answer.having(dual=dual), ratio):
            return cleared
    answer = answer.having(dual=None)
    return _by_enumeration(answer, ratio) or _by_search(answer, ratio, promise.seconds)


def _by_dual(answer: Answer, ratio: Number | None) -> Answer | None:
    bound = answer.solution.lower_bound
    if ratio is None or answer.cost <= ratio * bound:
        with suppress(Objection):
            answer.require("bound", waived="final-inequality")
            return replace(answer, bound=bound)
    return None


def _by_enumeration(answer: Answer, ratio: Number | None) -> Answer | None:
    if len(answer.instance.weights) > _MOST_ENUMERATED:
        return None
    try:
        best = optimum(answer.instance, max_steps=_OPTIMUM_STEPS)
    except TooLargeError:
        return None
    return _by_optimum(answer, ratio, best, answer.instance) if best else answer


def _by_optimum(answer: Answer, ratio: Number | None, best: Optimum, instance: Instance) -> Answer:
    if ratio is not None and answer.cost > ratio * best.cost:
        _check_our_cover(answer, best, instance)
        _refute(answer, ratio, best.cost, best.cost)
    return replace(answer, bound=best.cost)


def _by_search(answer: Answer, ratio: Number | None, seconds: float) -> Answer:
    for limit in (seconds / _FIRST_SHARE, seconds):
        best = _best_known(answer.instance, limit)
        _refute(answer, ratio, best.cost, best.lower_bound)
        if ratio is None or best.lower_bound is None or answer.cost <= ratio * best.lower_bound:
            return replace(answer, bound=best.lower_bound)
    raise Inconclusive(
        f"the cost {shown(answer.cost)} is above {shown(ratio)} times our best lower bound, "
        f"{shown(best.lower_bound)}, and we found no cover that refutes it",
        answer.over(best.lower_bound),
    )


def _best_known(instance: Instance, seconds: float) -> Report:
    """The checker's report on our cheapest cover within the original multiplicities, and our best bound."""
    from vchc_ref.optimizing import optimize

    result = optimize(instance, time_limit=seconds)
    report = verify(result.to_bytes(), level="bound", instance=instance.to_dict(), k=1)
    if not report.verified:
        raise RuntimeError(f"the checker rejects our own best cover: {report}")
    return report


def _check_our_cover(answer: Answer, best: Optimum, instance: Instance) -> None:
    """Before it refutes an answer, the checker confirms that it keeps the multiplicities, and its cost."""
    columns = model.Instance(*(getattr(instance, name) for name in model.Instance._fields))
    witness = Answer(answer.parts, {}).having(
        instance=columns, k=1, assignment=best.assignment, dual=None, proof=None, hall_set=None
    )
    if not (report := witness.report("bound")).verified:
        raise RuntimeError(f"the checker rejects our own best cover: {report}")
    if witness.cost > best.cost:
        raise RuntimeError(f"our own best cover costs {shown(witness.cost)}, not {shown(best.cost)}")


def _refute(answer: Answer, ratio: Number | None, known: Number | None, bound: Number | None) -> None:
    """`known` is the cost of a cover within the original multiplicities."""
    if ratio is not None and known is not None and answer.cost > ratio * known:
        what = (
            "the optimum {}"
            if known == bound
            else "the cost {} of a cover within the original multiplicities"
        )
        sides = f"the cost {shown(answer.cost)} is above {shown(ratio)} times {what.format(shown(known))}"
        raise answer.objection("ratio", sides, answer.over(bound))


def _duals(ours: Certificate, cost: Number) -> Iterator[model.Dual]:
    """That of our run; then that of a run with k = 1, which is often stronger."""
    yield from _dual_of(ours)
    if ours.hall_set is None:
        yield from _dual_of(certificate_of(ours.instance, 1))
        return
    # The original instance has no cover, so its dual is unbounded: y rises freely on the Hall set.
    instance, short = ours.instance, shortage(ours.instance, ours.hall_set, 1)
    edges, around = set(short.edges), set(short.vertices)
    time = Rational(cost, short.demand - short.supply)
    z = [time if v in around else 0 for v in range(len(instance.weights))]
    y = [time if e in edges else 0 for e in range(len(instance.demands))]
    yield model.Dual(y, z, [c * price for c, price in zip(instance.capacities, z, strict=True)], None)


def _dual_of(certificate: Certificate) -> Iterator[model.Dual]:
    if cover := certificate.cover:
        yield model.Dual(list(cover.dual.y), list(cover.dual.z), list(cover.dual.eta), None)
