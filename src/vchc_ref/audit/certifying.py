"""`vchc certify`: from one answer to the strongest certificate that it supports."""

from dataclasses import replace
from typing import NamedTuple

from vchc_ref import checker
from vchc_ref.audit.judging.answers import Answer, Inconclusive, Objection, Unsupported, read_answer
from vchc_ref.audit.judging.copies import with_flow
from vchc_ref.audit.judging.judge import accepted
from vchc_ref.audit.judging.repair import check_tolerance
from vchc_ref.audit.judging.wrong_step import first_wrong_step
from vchc_ref.checker.model import Claims, Malformed, own_limits
from vchc_ref.checker.verdict import Examination, judge
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number
from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import stage
from vchc_ref.formats.certificates.opening import from_checker
from vchc_ref.formats.certificates.writing import certificate_chunks


class Certified(NamedTuple):
    """The bytes of a certificate, the checker's report on them, and what was added or left out."""

    data: bytes
    report: checker.Report
    notes: list[str]


def certify(
    instance: Instance,
    data: bytes,
    *,
    k: int | None = None,
    tolerance: Number = 0,
    limits: Limits = DEFAULT_LIMITS,
    name: str = "the answer",
) -> Certified:
    """Raise `Objection` for a wrong answer, `Inconclusive` without a dual, and `InputError` for no answer."""
    check_tolerance(tolerance)
    bounds = own_limits(limits)
    try:
        with stage("reading the answer"):
            given = read_answer(data, instance, k, bounds)
    except Malformed as error:
        raise InputError(f"{name}: {error}") from None
    except Unsupported:
        raise InputError(f'{name}: its status is "unsupported", so there is nothing to certify') from None
    notes: list[str] = []
    with stage("checking the answer"):
        answer = _strongest(given, tolerance, notes)
    with stage("checking the certificate"):
        written = b"".join(certificate_chunks(_certificate(answer)))
        level = "bound" if answer.parts.status == "cover" and answer.parts.proof is None else "proof"
        report = checker.verify(written, level=level, limits=bounds)
    if report.error:
        raise InputError(f"the certificate cannot be checked: {report.error}")
    if not report.verified:
        raise RuntimeError(
            f"the checker rejects a certificate that was put together from its verdicts: {report}"
        )
    return Certified(written, report, notes)


def _strongest(given: Answer, tolerance: Number, notes: list[str]) -> Answer:
    if given.parts.status == "infeasible":
        if given.parts.hall_set is None:
            notes.append("The answer has no Hall set, so the certificate has ours.")
        return accepted(given, "cover")
    if given.parts.bound is not None:
        return _with_its_own_tree(given)
    if given.copies is not None and given.parts.assignment is None:
        notes.append("The answer has only copies, so the certificate has our flow into them.")
        given = with_flow(given, tolerance).having(proof=None)
    if given.parts.proof is not None and given.parts.dual is not None:
        try:
            return accepted(given, "proof")
        except Objection as objection:
            notes.append(f"The proof is left out, because level proof fails at {objection}.")
            if step := first_wrong_step(given):
                notes.append(f"It goes wrong at {step}.")
    answer = _with_bound(given.having(proof=None), tolerance, notes)
    if answer.parts.dual is None:
        raise Inconclusive("the optimum confirms the ratio, but no dual that we have proves it")
    if answer.assignment != given.assignment:
        notes.append("The assignment is repaired, within the tolerance.")
    if answer.cost != answer.solution.cost:
        notes.append(
            f"The answer's copies cost {shown(answer.cost)}. The certificate leaves out the idle ones."
        )
    return answer


def _with_its_own_tree(given: Answer) -> Answer:
    """An answer of version 2, such as `optimize` writes. It is exact, so nothing is repaired."""
    if given.parts.assignment is None:
        given = with_flow(given, 0)
    examination = Examination(given.parts)
    primal = examination.primal
    claims = Claims(primal.cost, examination.lower_bound, primal.ratio)._replace(**given.claims)
    for check in judge(given.parts._replace(claims=claims), "bound").checks:
        if not check.holds:
            raise Objection(check.name, str(check.message))
    return given


def _with_bound(given: Answer, tolerance: Number, notes: list[str]) -> Answer:
    if given.parts.dual is None:
        notes.append("The answer has no dual, so the certificate has ours.")
        return accepted(given, "cover", tolerance)
    try:
        answer = accepted(given, "bound", tolerance)
    except Objection as objection:
        if objection.check != "final-inequality":
            raise
        notes.append(f"The certificate has our dual, because the answer's is too weak: {objection.message}.")
        return accepted(given, "cover", tolerance)
    if answer.solution.dual[:3] != given.solution.dual[:3]:
        notes.append("The dual is repaired, or replaced by ours where the repair fell short.")
    return answer


def _certificate(answer: Answer) -> Certificate:
    """With a Hall set against the original multiplicities, if there is one."""
    certificate = from_checker(answer.parts)
    if certificate.cover and not certificate.cover.is_within_limits and not certificate.hall_set:
        return replace(certificate, hall_set=hall_set(certificate.instance))
    return certificate
