"""What a part of an audit saw, and the sitting in which it sees it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.programs.program import Session, parts
from vchc_ref.audit.requests.drawn import Request
from vchc_ref.core.rational import Number
from vchc_ref.core.support.long_runs import stage
from vchc_ref.search.cases import SMALL_EDGES, SMALL_VERTICES, Case
from vchc_ref.search.climbing.climb import Peak

_MOST_FAILURES = 10  # Enough to show the different checks that one fault fails.


def _ignore(_: object) -> None:
    pass


class Listener(NamedTuple):
    """Is told of each failure as soon as it is seen, and of progress. It may be sent to another process."""

    alarm: Callable[[Finding], None] = _ignore
    say: Callable[[str], None] = _ignore


class Timing(NamedTuple):
    """One request of the ladder or of the user's own. `name` is its family or its file."""

    name: str
    rung: int | None
    vertices: int
    edges: int
    k: int
    parts: int
    seconds: float
    outcome: str


class Worst(NamedTuple):
    quotient: Number
    case: Case
    source: str


@dataclass
class Tally:
    passed: int = 0
    unsupported: int = 0
    compared: int = 0
    failures: list[Finding] = field(default_factory=list)
    inconclusive: list[Finding] = field(default_factory=list)
    too_slow: int = 0
    """The medium instances on which the program ran out of time."""
    timings: list[Timing] = field(default_factory=list)
    reach: dict[str, int] = field(default_factory=dict)
    worst: Worst | None = None
    nearest: dict[str, Peak] = field(default_factory=dict)
    """For each check, the case that came nearest to failing it, of those from which a climb can start."""

    @property
    def is_enough(self) -> bool:
        """An audit stops early at a time-out, or when it has seen enough failures."""
        return len(self.failures) >= _MOST_FAILURES or any(found.kind == "timeout" for found in self.failures)

    @property
    def progress(self) -> str:
        return f"{self.passed:,} passed, {len(self.failures):,} failed"

    def add(self, other: "Tally") -> None:
        self.passed += other.passed
        self.unsupported += other.unsupported
        self.compared += other.compared
        self.failures += other.failures
        self.inconclusive += other.inconclusive
        self.too_slow += other.too_slow
        self.timings += other.timings
        self.reach |= {name: count for name, count in other.reach.items() if count > self.reach.get(name, 0)}
        if other.worst and (not self.worst or other.worst.quotient > self.worst.quotient):
            self.worst = other.worst
        for check, peak in other.nearest.items():
            if check not in self.nearest or peak.score > self.nearest[check].score:
                self.nearest[check] = peak


class Sitting:
    """One session with the program, and its tally."""

    def __init__(self, examiner: Examiner, session: Session, listener: Listener) -> None:
        self._examiner, self._session, self._listener = examiner, session, listener
        self.tally = Tally()

    def put(self, request: Request, excuse: Callable[[Finding], str | None] = _ignore) -> Finding | Pass:
        """Examine the request, and count the outcome. A time-out that has an `excuse` is inconclusive."""
        outcome = self._examiner.examine(self._session, request.case, request.optimum)
        if isinstance(outcome, Finding) and outcome.kind == "timeout" and (cause := excuse(outcome)):
            message = f"{outcome.message.partition(';')[0]}, but {cause}; raise --timeout to go on"
            outcome = replace(outcome, kind="inconclusive", message=message, history=())
        self._count(outcome, request)
        return outcome

    def _count(self, outcome: Finding | Pass, request: Request) -> None:
        seen = Tally()
        if outcome.quotient is not None:
            seen.worst = Worst(outcome.quotient, request.case, request.source)
        if isinstance(outcome, Finding):
            found = replace(outcome, source=request.source)
            if found.is_failure:
                seen.failures.append(found)
                self._listener.alarm(found)
            else:
                seen.inconclusive.append(found)
        elif outcome.is_supported:
            seen.passed, seen.compared, seen.reach = 1, outcome.is_compared, dict(outcome.reach)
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
        if parting := self._examiner.finish(self._session):
            self._count(parting, Request(parting.case, "the end of the input"))


def _suits_a_climb(case: Case) -> bool:
    """Moves on fractions could leave a demand so near a supply that no float program can tell them apart."""
    instance = case.instance
    return (
        len(instance.weights) <= SMALL_VERTICES
        and len(instance.members) <= SMALL_EDGES
        and all(amount.denominator == 1 for amount in (*instance.capacities, *instance.demands))
    )


@contextmanager
def sitting(examiner: Examiner, listener: Listener, title: str) -> Iterator[Sitting]:
    with examiner.program.session() as session:
        new = Sitting(examiner, session, listener)
        with stage(f"auditing {title}:", lambda: new.tally.progress):
            yield new
            new.end_process()
