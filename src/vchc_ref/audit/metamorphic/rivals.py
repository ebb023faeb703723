"""While a finding on a hard instance is shrunk, each smaller case needs a cheaper cover of its own."""

from contextlib import suppress

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.judging.ratio import Known, Rivals
from vchc_ref.audit.judging.witness import Copies, by_position
from vchc_ref.audit.metamorphic.relations import Solved, Variant, reordered
from vchc_ref.audit.programs.program import Session
from vchc_ref.search.cases import Case
from vchc_ref.search.enumeration import TooLargeError, enumerated_optimum
from vchc_ref.search.generating.dice import Dice

_STEPS = 50_000  # Of enumeration: about 20 ms, for each of some hundred attempts.


def rivals_for(case: Case, finding: Finding, examiner: Examiner, session: Session) -> Known:
    """The optimum if that comes cheap. Else what is left of the finding's cover, and the program's own.

    The case is a part of the finding's. The session is not that of the attempt, whose history has to stay.
    """
    if finding.witness is None:
        return Rivals()
    with suppress(TooLargeError):
        return enumerated_optimum(case.instance, max_steps=_STEPS) or Rivals()
    cheaper = by_position(examiner.as_seen(finding.case), finding.witness.copies)
    return Rivals([_carried_over(case, finding, cheaper), *_in_another_order(case, examiner, session)])


def _carried_over(case: Case, finding: Finding, cover: Copies) -> Copies:
    """Shrinking keeps the order of the vertices, and their ids while it removes any."""
    names = finding.case.instance.vertex_ids
    if len(case.instance.vertex_ids) == len(names):
        return cover
    return by_position(case.instance, dict(zip(names, cover, strict=True)))


def _in_another_order(case: Case, examiner: Examiner, session: Session) -> list[Copies]:
    variant = Variant.of(Solved(case.instance, [0] * len(case.instance.weights)))
    reordered(Dice.seeded(case.digest()), examiner.scope, variant)
    outcome = examiner.examine(session, Case(variant.instance(), case.k), Rivals())
    return [variant.back(outcome.copies)] if isinstance(outcome, Pass) and outcome.copies else []
