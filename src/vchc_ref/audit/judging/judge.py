"""Whether an answer is right. Nothing is passed or blamed without a proof.

An answer is first completed, and under a tolerance repaired. The checker then judges the result exactly.
Last comes the ratio, unless the answer's own dual has proved it.
"""

from dataclasses import replace

from vchc_ref.audit.judging.answers import Answer, Inconclusive, Objection
from vchc_ref.audit.judging.copies import require_room, with_flow
from vchc_ref.audit.judging.ratio import Promise, within_ratio
from vchc_ref.audit.judging.repair import near, repaired_assignment, repaired_dual, supported_bound
from vchc_ref.checker import model
from vchc_ref.checker.bound import Solution
from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.core.instance import with_limits
from vchc_ref.core.rational import Number
from vchc_ref.core.support.display import shown

LEVELS = ("proof", "bound", "cover")
_PAPER = Promise()


def accepted(answer: Answer, level: str, tolerance: Number = 0, promise: Promise = _PAPER) -> Answer:
    """The answer as it passed: repaired, and with a flow, a Hall set or a dual of ours where one was needed.

    Raise `Objection` if it is wrong, `Malformed` if it lacks what the level needs, and `Inconclusive`.
    The result has no dual if something else proves its ratio.
    """
    if answer.parts.status == "infeasible":
        return _infeasible(answer, level)
    if level != "cover":
        _require_part("assignment", answer.parts.assignment, level)
        _require_part("dual", answer.parts.dual, level)
    if answer.copies is not None:
        answer = with_flow(answer, tolerance)
        _require_near(answer, "cost", answer.cost, tolerance)
        answer = answer.claiming("lower_bound", "ratio")
    if promise.ratio is not None:
        if near(answer.claims.get("ratio"), promise.ratio, tolerance):
            answer = answer.claiming("cost", "lower_bound")
        promise = promise._replace(ratio=promise.ratio * (1 + tolerance))
    if not tolerance:
        return _checked(answer, level, promise)

    repaired = _repaired(answer, level, tolerance)
    if level != "cover" and promise.ratio is None and _is_tipped(answer.solution, repaired, tolerance):
        return _checked_with_our_dual(repaired, promise)
    return _checked(repaired, level, promise)


def _require_part(name: str, part: object, level: str) -> None:
    if part is None:
        raise model.Malformed(
            f'the answer has no "{name}", which level {level} needs; --level cover needs none'
        )


def _infeasible(answer: Answer, level: str) -> Answer:
    if answer.parts.hall_set is None:
        edges = hall_set(with_limits(answer.instance, answer.parts.k))
        if edges is None:
            raise Objection("infeasibility", 'it says "infeasible", but k*m copies can serve all demand')
        if level != "cover":
            _require_part("hall_set", None, level)
        answer = answer.having(hall_set=edges)
    answer.require("bound")
    return answer


def _checked(answer: Answer, level: str, promise: Promise) -> Answer:
    if level == "cover":
        answer = answer.having(dual=None, proof=None).claiming("cost")
    must_prove_ratio = level != "cover" and promise.ratio is None
    checker_level = "proof" if level == "proof" else "bound"
    answer.require(checker_level, waived="" if must_prove_ratio else "final-inequality")
    require_room(answer)
    has_idle_copies = answer.cost != answer.solution.cost
    if must_prove_ratio and not has_idle_copies:
        return answer
    return within_ratio(answer.claiming(), promise)


def _repaired(answer: Answer, level: str, tolerance: Number) -> Answer:
    """An exactly feasible answer nearby. Claims are held against the answer as given, and then dropped."""
    given = answer.solution
    repaired = answer.claiming().having(proof=None)
    assignment = repaired_assignment(answer.instance, given, tolerance)
    if level == "cover":
        repaired = repaired.having(assignment=assignment, dual=None)
    else:
        _require_near(answer, "lower_bound", supported_bound(given), tolerance, given.demand_value)
        _require_near(answer, "ratio", given.ratio, tolerance)
        repaired = repaired.having(
            assignment=assignment, dual=repaired_dual(answer.instance, given, tolerance)
        )

    # A program may count the copies that its own noise needs, but may not leave out one that the repair buys.
    cost = repaired.solution.cost
    if cost > given.cost:
        repaired = replace(repaired, remark="an exact cover near the answer needs another copy")
    if cost > given.cost or not near(answer.claims.get("cost"), given.cost, tolerance):
        _require_near(replace(answer, remark=repaired.remark), "cost", cost, tolerance)
    return repaired


def _is_tipped(given: Solution, repaired: Answer, tolerance: Number) -> bool:
    """Whether the repaired dual fails to prove ρ, though the given one came within the tolerance of it."""
    cost, ratio = repaired.solution.cost, given.ratio
    if ratio is None or cost <= ratio * repaired.solution.lower_bound:
        return False
    return bool(cost <= ratio * (supported_bound(given) + tolerance * given.demand_value))


def _checked_with_our_dual(answer: Answer, promise: Promise) -> Answer:
    """Rounding decides nothing, so one of our duals has to prove the ratio, or the optimum to refute it."""
    require_room(answer)
    answer.require("bound", waived="final-inequality")
    settled = within_ratio(answer.having(dual=None), promise)
    if settled.parts.dual is None:
        raise Inconclusive("the ratio holds, but the repaired dual falls just short of proving it")
    return settled


def _require_near(
    answer: Answer, name: str, value: Number | None, tolerance: Number, scale: Number = 0
) -> None:
    if name in answer.claims and not near(answer.claims[name], value, tolerance, scale):
        stated, found = ("none" if q is None else shown(q) for q in (answer.claims[name], value))
        raise answer.objection(
            "claims", f"the claimed {name.replace('_', ' ')} is {stated}, but it comes to {found}"
        )
