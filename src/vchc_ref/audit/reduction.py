"""Reducing a failure to a small case that fails again, within a time budget."""

import time
from collections.abc import Callable
from dataclasses import replace

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs.program import Session, allowances, parts
from vchc_ref.search.cases import Case
from vchc_ref.search.shrinking import shrink

_SHRINK_ATTEMPTS = 400  # A small case needs fewer, and a process for each takes some seconds in all.
_ATTEMPTS_FOR_A_TIMEOUT = 50  # What an attempt counts that has to wait for its time-out.
_MOST_PARTS_KEPT = 10**6  # In the earlier requests of a process, which would fill the memory.
_SMALL_PARTS = 200
"""On larger cases the count of attempts starts again with each success."""


def isolated(examiner: Examiner, finding: Finding) -> Finding:
    """The finding from a fresh process, with no more earlier requests than it takes."""
    with examiner.program.session() as session:
        earlier = tuple(finding.history)
        for history in dict.fromkeys([(), earlier[-1:], earlier]):
            again = examiner.replay(session, history, finding.case, finding.optimum)
            if again and again.is_failure:
                return replace(again, source=finding.source)
    return replace(finding, repeatable=False)


def reduced(examiner: Examiner, seconds: float, finding: Finding) -> Finding:
    """The finding on as small a case as will do, confirmed on a fresh process."""
    deadline = time.monotonic() + seconds
    if finding.kind == "timeout" and allowances(finding.case) > 1 and finding.seconds > seconds:
        return replace(finding, is_cut_short=True)
    found = isolated(examiner, finding)
    if not found.repeatable:
        return found
    scope = examiner.scope
    if found.case.k not in scope.ks:
        examiner = replace(examiner, scope=replace(scope, ks=(found.case.k,)))
    with examiner.program.session() as session:
        small = _Reduction(examiner, deadline).shrunk(session, found)
    return replace(small, source=finding.source, is_cut_short=time.monotonic() > deadline)


class _Reduction:
    def __init__(self, examiner: Examiner, deadline: float) -> None:
        self._examiner, self._deadline = examiner, deadline

    def shrunk(self, session: Session, finding: Finding) -> Finding:
        examiner = self._examiner

        def afresh(case: Case) -> Finding | None:
            return examiner.replay(session, finding.history, case)

        if not finding.history:  # First try what is much faster: keep a stream's process, and wait less.
            is_slow = finding.kind == "timeout"
            hasty = replace(examiner, program=examiner.program.hurried()) if is_slow else examiner
            with hasty.program.session() as kept:

                def hastily(case: Case) -> Finding | None:
                    if sum(map(parts, kept.history)) > _MOST_PARTS_KEPT:
                        kept.restart()
                    return hasty.put(kept, case)

                small = self._smallest(finding, hastily)
            if small is not finding and (again := afresh(small.case)) and again.name == finding.name:
                return again
            if small is finding and finding.kind not in ("garbage", "crash"):
                return finding
        return self._smallest(finding, afresh)

    def _smallest(self, finding: Finding, attempt: Callable[[Case], Finding | None]) -> Finding:
        best, left = finding, _SHRINK_ATTEMPTS

        def fails(case: Case) -> bool:
            nonlocal best, left
            found = attempt(case)
            is_timeout = found and found.kind == "timeout"
            left -= _ATTEMPTS_FOR_A_TIMEOUT if is_timeout else 1 + len(finding.history) // 10
            if found is None or found.name != finding.name or found.case != case:
                return False
            if parts(best.case) > _SMALL_PARTS and not is_timeout:
                left = _SHRINK_ATTEMPTS
            best = found
            return True

        shrink(
            finding.case, self._examiner.scope, fails, lambda: left <= 0 or time.monotonic() > self._deadline
        )
        return best
