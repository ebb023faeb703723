"""Where requests are put to the program, and their outcomes counted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.programs.program import Session, parts
from vchc_ref.audit.requests.drawn import Request
from vchc_ref.audit.tally import Tally, Timing, Worst, progress
from vchc_ref.core.support.long_runs import stage
from vchc_ref.search.cases import SMALL_EDGES, SMALL_VERTICES, Case
from vchc_ref.search.climbing.climb import Peak
from vchc_ref.search.generating.medium import USUAL_EDGES, USUAL_VERTICES

SLOW_AT_THIS_SIZE = "a right program may be slow at this size"

_MOST_PARTS_KEPT = 5 * 10**6
"""In the requests to one process, which a finding may need again. They take about 250 MB, and a default
audit sends less than half as many.
"""


def _ignore(_: object) -> None:
    pass


class Listener(NamedTuple):
    """Is told of each failure as soon as it is seen, and of progress. It may be sent to another process."""

    alarm: Callable[[Finding], None] = _ignore
    say: Callable[[str], None] = _ignore


@dataclass
class Venue:
    """What the tasks of an audit share. A task in another process has a copy."""

    examiner: Examiner
    listener: Listener
    session: Session | None = None
    """If it is kept for the whole audit. Otherwise each sitting opens its own."""
    in_hand: Tally = field(default_factory=Tally)
    """The tally of the sitting that is going on."""
    oversize: set[int] = field(default_factory=set)
    """The hashes of the requests that were larger than a program has to take."""

    @contextmanager
    def sitting(self, title: str) -> Iterator["Sitting"]:
        with nullcontext(self.session) if self.session else self.examiner.program.session() as session:
            new = Sitting(self, session)
            self.in_hand = new.tally
            with stage(f"auditing {title}:", lambda: progress(new.tally)):
                yield new
                if not self.session or sum(map(parts, session.history)) > _MOST_PARTS_KEPT:
                    new.end_process()
            self.in_hand = Tally()


class Sitting:
    """One task's requests to the program, and their tally."""

    def __init__(self, venue: Venue, session: Session) -> None:
        self._venue, self._examiner, self.session = venue, venue.examiner, session
        self.tally = Tally()

    def put(self, request: Request, excuse: Callable[[Finding], str | None] = _ignore) -> Finding | Pass:
        """Examine the request, and count the outcome. A time-out that has an `excuse` is inconclusive."""
        outcome = self._examiner.examine(self.session, request.case, request.known)
        if isinstance(outcome, Finding) and outcome.kind == "timeout" and (cause := excuse(outcome)):
            outcome = self.too_slow(outcome, cause)
        self.count(outcome, request)
        return outcome

    def too_slow(self, timeout: Finding, cause: str) -> Finding:
        self.tally.too_slow += 1
        return timeout.excused(f"{cause}; raise --timeout to go on")

    def count(self, outcome: Finding | Pass, request: Request) -> None:
        seen = Tally()
        if outcome.quotient is not None:
            seen.worst = Worst(outcome.quotient, request.case, request.source)
        if isinstance(outcome, Finding):
            found = replace(outcome, source=request.source)
            if found.is_failure:
                seen.failures.append(found)
                self._venue.listener.alarm(found)
            else:
                seen.inconclusive.append(found)
        elif outcome.is_supported:
            seen.passed, seen.compared, seen.reach = 1, outcome.is_compared, dict(outcome.reach)
            seen.unproved, seen.seconds = outcome.is_unproved, outcome.seconds
            if _suits_a_climb(request.case):
                seen.nearest = {check: Peak(share, request.case) for check, share in outcome.nearness.items()}
        else:
            seen.unsupported = 1
        self.tally.add(seen)

    def time(self, outcome: Finding | Pass, case: Case, name: str, rung: int | None = None) -> None:
        if isinstance(outcome, Finding):
            word = outcome.kind
        else:
            word = "passed" if outcome.is_supported else "unsupported"
        sizes = len(case.instance.weights), len(case.instance.members), case.k, parts(case)
        self.tally.timings.append(Timing(name, rung, *sizes, outcome.seconds, word))

    def end_process(self) -> None:
        if parting := self._examiner.finish(self.session):
            self.count(self.unless_oversize(parting), Request(parting.case, "the end of the input"))

    def note_oversize(self, case: Case) -> None:
        self._venue.oversize.add(hash(case))

    def unless_oversize(self, found: Finding) -> Finding:
        """A fault that is no wrong answer counts only if it also comes without the oversize requests.

        One of those may overrun an array, and the process die of it later, on a small request or at its end.
        """
        oversize, sent = self._venue.oversize, [*found.history, found.case]
        usual = [case for case in sent if hash(case) not in oversize] if oversize else sent
        if found.kind == "wrong-answer" or len(usual) == len(sent):
            return found
        if usual and (found.is_parting or usual[-1] is found.case):
            again = self._examiner.replay(self.session, usual[:-1], usual[-1], found.known)
            if again and again.is_failure:
                return again
        return found.excused(f"a program need not take over {USUAL_VERTICES} vertices or {USUAL_EDGES} edges")


def _suits_a_climb(case: Case) -> bool:
    """Moves on fractions could leave a demand so near a supply that no float program can tell them apart."""
    instance = case.instance
    return (
        len(instance.weights) <= SMALL_VERTICES
        and len(instance.members) <= SMALL_EDGES
        and all(amount.denominator == 1 for amount in (*instance.capacities, *instance.demands))
    )
