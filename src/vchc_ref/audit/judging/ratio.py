"""Whether cost ≤ ratio·optimum. A lower bound clears a cover, and a cheaper cover refutes it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from vchc_ref.audit.judging.answers import Answer, Inconclusive, Objection
from vchc_ref.audit.judging.witness import Copies, by_position, witness_within
from vchc_ref.checker import model, verify
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.instance import Instance, shortage
from vchc_ref.core.rational import Number, Rational, dot
from vchc_ref.core.support.display import shown
from vchc_ref.search.cases import SMALL_VERTICES
from vchc_ref.search.enumeration import Optimum, TooLargeError, optimum
from vchc_ref.solving.result import Result

_OPTIMUM_STEPS = 3_000_000  # About a second of enumeration.
_MOST_ENUMERATED = 100  # Vertices. With more, that second is nearly always wasted.
_FIRST_SHARE = 8  # A search that cannot prove the optimum takes all its time, so one eighth is tried first.


class Rivals(NamedTuple):
    """Copies that may be a cheaper cover, such as the program's own for a related request.

    Nothing rests on them until the checker has confirmed one.
    """

    covers: Sequence[Copies] = ()
    are_all: bool = True
    """An answer that none of them refutes passes, and no proof of its ratio is sought."""


Known = Optimum | Rivals | None
"""What there is to hold an answer against, before any search."""


class Promise(NamedTuple):
    """The ratio to which an answer is held, and what there is to settle it with."""

    ratio: Number | None = None
    """The program's own, or None for ρ."""
    seconds: float = 5
    """For a search for the optimum."""
    known: Known = None
    asked: Instance | None = None
    """The instance to whose positions `known` and any witness refer. An answer may reorder it."""


def within_ratio(answer: Answer, promise: Promise) -> Answer:
    """The answer, a checked cover, with the `bound` that clears it, and with any dual that gave it."""
    ratio, known = promise.ratio or answer.solution.ratio, promise.known
    asked = promise.asked or answer.instance
    if isinstance(known, Optimum):
        return _by_optimum(answer, ratio, known, asked)
    if known is not None:
        for cover in known.covers:
            _try_to_refute(answer, ratio, asked, cover)
        if known.are_all:
            return answer.cleared_by(0)  # No better bound is known.
    # Against a program's own promise, the true quotient is worth having where it comes cheap.
    is_tiny = promise.ratio is not None and len(answer.instance.weights) <= SMALL_VERTICES
    if is_tiny and (cleared := _by_enumeration(answer, promise.ratio, asked)):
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
    return _by_enumeration(answer, ratio, asked) or _by_search(answer, ratio, asked, promise.seconds)


def _by_dual(answer: Answer, ratio: Number | None) -> Answer | None:
    bound = answer.solution.lower_bound
    if ratio is None or answer.cost <= ratio * bound:
        with suppress(Objection):
            answer.require("bound", waived="final-inequality")
            return answer.cleared_by(bound)
    return None


def _by_enumeration(answer: Answer, ratio: Number | None, instance: Instance) -> Answer | None:
    if len(instance.weights) > _MOST_ENUMERATED:
        return None
    try:
        best = optimum(instance, max_steps=_OPTIMUM_STEPS)
    except TooLargeError:
        return None
    return _by_optimum(answer, ratio, best, instance) if best else answer


def _by_optimum(answer: Answer, ratio: Number | None, best: Optimum, instance: Instance) -> Answer:
    if ratio is not None and answer.cost > ratio * best.cost:
        _try_to_refute(answer, ratio, instance, best.copies, best.cost)
        raise RuntimeError(f"our own best cover is none, or costs more than {shown(best.cost)}")
    return answer.cleared_by(best.cost)


def _by_search(answer: Answer, ratio: Number | None, instance: Instance, seconds: float) -> Answer:
    for limit in (seconds / _FIRST_SHARE, seconds):
        result = _best_known(instance, limit)
        best = verify(result.to_bytes(), level="bound", instance=instance.to_dict(), k=1)
        if not best.verified:
            raise RuntimeError(f"the checker rejects our own best cover: {best}")
        if ratio is None or best.lower_bound is None or answer.cost <= ratio * best.lower_bound:
            return answer.cleared_by(best.lower_bound)
        _try_to_refute(answer, ratio, instance, by_position(instance, result.copies), best.lower_bound)
    raise Inconclusive(
        f"the cost {shown(answer.cost)} is above {shown(ratio)} times our best lower bound, "
        f"{shown(best.lower_bound)}, and we found no cover that refutes it",
        answer.over(best.lower_bound),
    )


def _best_known(instance: Instance, seconds: float) -> Result:
    """Our cheapest cover within the original multiplicities, and our best bound."""
    from vchc_ref.optimizing import optimize

    return optimize(instance, time_limit=seconds)


def _try_to_refute(
    answer: Answer, ratio: Number | None, instance: Instance, copies: Copies, bound: Number | None = None
) -> None:
    """Object if these copies are a cover, and so cheap that the answer breaks the ratio."""
    if ratio is None or answer.cost <= ratio * dot(copies, instance.weights):
        return
    if witness := witness_within(instance, copies):
        cost = shown(witness.cost)
        rival = f"the cost {cost} of a cover within the original multiplicities"
        what = f"the optimum {cost}" if witness.cost == bound else rival
        sides = f"the cost {shown(answer.cost)} is above {shown(ratio)} times {what}"
        raise answer.objection("ratio", sides, answer.over(witness.cost if bound is None else bound), witness)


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
