"""Reducing a failure to a small case that fails again, within a time budget."""

import time
from collections.abc import Callable
from dataclasses import replace

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding
from vchc_ref.audit.judging.ratio import Known, Rivals
from vchc_ref.audit.metamorphic.rivals import rivals_for
from vchc_ref.audit.programs.program import Session, allowances, parts
from vchc_ref.search.cases import Case
from vchc_ref.search.shrinking import shrink

_SHRINK_ATTEMPTS = 400  # A small case needs fewer, and a process for each takes some seconds in all.
_ATTEMPTS_FOR_A_TIMEOUT = 50  # What an attempt counts that has to wait for its time-out.
_MOST_PARTS_KEPT = 10**6  # In the earlier requests of a process, which would fill the memory.
_LAST_FEW = (0, 1, 30)  # Earlier requests that are tried before all. Most leaks come from the one before.
_SMALL_PARTS = 200
"""On larger cases the count of attempts starts again with each success."""


def isolated(examiner: Examiner, finding: Finding) -> Finding:
    """The finding from a fresh process, after a short run of the earlier requests if it takes any."""
    earlier = finding.history
    with examiner.program.session() as session:
        for count in dict.fromkeys(min(count, len(earlier)) for count in (*_LAST_FEW, len(earlier))):
            again = examiner.replay(session, earlier[len(earlier) - count :], finding.case, finding.known)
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
    with examiner.program.session() as session, examiner.program.session() as aside:
        small = _Reduction(examiner, deadline, aside).shrunk(session, found)
    return replace(small, source=finding.source, is_cut_short=time.monotonic() > deadline)


class _Reduction:
    """The session `aside` is for what the program is asked between the attempts."""

    def __init__(self, examiner: Examiner, deadline: float, aside: Session) -> None:
        self._examiner, self._deadline, self._aside = examiner, deadline, aside

    def shrunk(self, session: Session, finding: Finding) -> Finding:
        examiner = self._examiner
        finding = self._with_less_history(session, finding)

        def afresh(case: Case, known: Known) -> Finding | None:
            return examiner.replay(session, finding.history, case, known)

        if not finding.history:  # First try what is much faster: keep a stream's process, and wait less.
            is_slow = finding.kind == "timeout"
            hasty = replace(examiner, program=examiner.program.hurried()) if is_slow else examiner
            with hasty.program.session() as kept:

                def hastily(case: Case, known: Known) -> Finding | None:
                    if sum(map(parts, kept.history)) > _MOST_PARTS_KEPT:
                        kept.restart()
                    return hasty.put(kept, case, known)

                small = self._smallest(finding, hastily)
            if (
                small is not finding
                and (again := afresh(small.case, small.known))
                and again.name == finding.name
            ):
                return again
            if small is finding and finding.kind not in ("garbage", "crash"):
                return finding
        return self._smallest(finding, afresh)

    def _with_less_history(self, session: Session, finding: Finding) -> Finding:
        """Halve the earlier requests as long as one half is enough."""
        while (middle := len(finding.history) // 2) and time.monotonic() < self._deadline:
            halves = finding.history[middle:], finding.history[:middle]
            replays = (self._examiner.replay(session, half, finding.case, finding.known) for half in halves)
            shorter = next((again for again in replays if again and again.name == finding.name), None)
            if shorter is None:
                break
            finding = shorter
        return finding

    def _smallest(self, finding: Finding, attempt: Callable[[Case, Known], Finding | None]) -> Finding:
        best, left = finding, _SHRINK_ATTEMPTS
        has_rivals = isinstance(finding.known, Rivals)  # Then a search for each optimum would take too long.

        def fails(case: Case) -> bool:
            nonlocal best, left
            known = rivals_for(case, best, self._examiner, self._aside) if has_rivals else None
            found = attempt(case, known)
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
