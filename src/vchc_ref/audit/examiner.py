"""The way of one request: it is put to the program, the answer is read and judged, and the outcome told."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from vchc_ref.audit.findings import Finding, Pass, reach_of
from vchc_ref.audit.judging.answers import Answer, Inconclusive, Objection, Unsupported, read_answer
from vchc_ref.audit.judging.judge import accepted
from vchc_ref.audit.judging.ratio import Known, Promise, Rivals
from vchc_ref.audit.judging.repair import tolerance_taken
from vchc_ref.audit.judging.same_dual import compare_dual
from vchc_ref.audit.judging.witness import by_position
from vchc_ref.audit.judging.wrong_step import first_wrong_step
from vchc_ref.audit.programs import pace
from vchc_ref.audit.programs.program import Program, Reply, Session, allowances
from vchc_ref.checker.model import DEFAULT_LIMITS, Malformed
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.search.cases import Case, Scope

_UNREAD = {"proof": (), "bound": ("proof",), "cover": ("dual", "proof")}
# For a search for the optimum: as long as a program has by default, but not minutes for one large request.
_SEARCH_SECONDS, _MOST_SEARCH_SECONDS = 5, 20


class Exchange(NamedTuple):
    """A request and its reply. It has this `place` in the `history` of its process, which goes on growing."""

    case: Case
    reply: Reply
    history: Sequence[Case]
    place: int

    @classmethod
    def of(cls, session: Session, case: Case) -> "Exchange":
        """Ask the program."""
        history, place = session.history, len(session.history)
        return cls(case, session.ask(case), history, place)


@dataclass(frozen=True, kw_only=True)
class Examiner:
    """A program, and the standard to which it is held. It is all that a worker needs of the options."""

    program: Program
    level: str
    scope: Scope
    ratio: Number | None = None
    same_dual: bool = False

    @property
    def needs_optimum(self) -> bool:
        """Whether it falls to us to prove or refute an answer's ratio."""
        return self.level == "cover" or self.ratio is not None

    def examine(self, session: Session, case: Case, known: Known = None) -> Finding | Pass:
        return self.judge(session, Exchange.of(session, case), known)

    def judge(self, session: Session, exchange: Exchange, known: Known) -> Finding | Pass:
        """An exchange may be judged again later, when more is known."""
        reply = exchange.reply
        if reply.fault:
            return self._finding(reply.fault, reply.message, exchange, known)
        try:
            with collector_paused():
                return self._judged(exchange, known)
        except Unsupported:
            return Pass(seconds=reply.seconds, is_supported=False)
        except Objection as objection:
            wrong = self._finding("wrong-answer", objection.message, exchange, known)
            return replace(
                wrong, check=objection.check, quotient=objection.quotient, witness=objection.witness
            )
        except Inconclusive as undecided:
            found = self._finding("inconclusive", str(undecided), exchange, known)
            return replace(found, quotient=undecided.quotient, history=())
        except Malformed as error:
            parting = session.restart()  # Lines and requests may be out of step from here on.
            if parting and parting.fault == "unbounded-output":
                return self._finding(parting.fault, parting.message, exchange._replace(reply=parting), known)
            return self._finding("garbage", str(error), exchange, known)

    def _read(self, output: bytes, instance: Instance, k: int) -> Answer:
        if not output.strip():
            raise Malformed("the answer is empty")
        if self.program.pace_kind:
            return read_answer(pace.answer(output, instance), instance, k, DEFAULT_LIMITS)
        ignored = ("proof",) if self.same_dual and self.level == "cover" else _UNREAD[self.level]
        return read_answer(output, instance, k, DEFAULT_LIMITS, ignored=ignored)

    def as_seen(self, case: Case) -> Instance:
        """The instance with the ids by which the program knows it."""
        return pace.with_file_ids(case.instance) if self.program.pace_kind else case.instance

    def _judged(self, exchange: Exchange, known: Known) -> Pass:
        """Every check of an answer starts here. One that fails raises `Objection`."""
        case, reply, tolerance = exchange.case, exchange.reply, self.scope.tolerance
        instance = self.as_seen(case)
        given = self._read(reply.output, instance, case.k)
        seconds = min(_SEARCH_SECONDS * allowances(case), _MOST_SEARCH_SECONDS)
        try:
            answer = accepted(given, self.level, tolerance, Promise(self.ratio, seconds, known, instance))
        except Objection as objection:
            if step := first_wrong_step(given):
                message = f"{objection.message}. It goes wrong at {step}"
                raise Objection(objection.check, message, witness=objection.witness) from None
            raise
        passed = Pass(seconds=reply.seconds, reach=reach_of(answer, reply.request_bytes))
        if answer.parts.status != "cover":
            return passed

        nearness: dict[str, Number] = {}
        if tolerance and given.parts.assignment is not None:
            nearness |= tolerance_taken(given.solution, tolerance)
        if self.same_dual and (taken := compare_dual(given, answer.solution.loads, tolerance)) is not None:
            nearness["same-dual"] = taken
        quotient = answer.over(answer.solution.lower_bound if answer.bound is None else answer.bound)
        if answer.parts.hall_set is not None:
            quotient = None  # There is no optimum.
        if quotient and (ratio := self.ratio or answer.solution.ratio):
            nearness["ratio"] = quotient / ratio
        needed = dict(zip(answer.parts.instance.vertex_ids, map(int, answer.solution.copies), strict=True))
        return replace(
            passed,
            cost=answer.cost,
            copies=by_position(instance, needed),
            quotient=quotient,
            is_unproved=self.needs_optimum and isinstance(known, Rivals) and known.are_all,
            is_compared="same-dual" in nearness,
            nearness=nearness,
        )

    def _finding(self, kind: str, message: str, exchange: Exchange, known: Known) -> Finding:
        case, reply, pace_kind = exchange.case, exchange.reply, self.program.pace_kind
        return Finding(
            kind=kind,
            check=None,
            message=message,
            case=case,
            output=reply.output,
            errors=reply.errors,
            is_answered=not reply.fault,
            history=exchange.history[: exchange.place],
            known=known,
            seconds=reply.seconds,
            pace_file=pace.request(case.instance, pace_kind) if pace_kind else None,
        )

    def put(self, session: Session, case: Case, known: Known = None) -> Finding | None:
        """None if the answer has no fault."""
        outcome = self.examine(session, case, known)
        return outcome if isinstance(outcome, Finding) else None

    def finish(self, session: Session) -> Finding | None:
        """End the process. What it does wrong then counts against its last request."""
        history = session.history
        parting = session.restart()
        if parting is None or not history:
            return None
        exchange = Exchange(history[-1], parting, history, len(history) - 1)
        return replace(
            self._finding(str(parting.fault), parting.message, exchange, Rivals()), is_parting=True
        )

    def replay(
        self, session: Session, earlier: Sequence[Case], case: Case, known: Known = None
    ) -> Finding | None:
        """What a fresh process does wrong on the case, after the earlier requests.

        The answers to those have been judged before, and the optima of some are no longer at hand.
        """
        session.restart()
        for before in earlier:
            session.ask(before)
        finding = self.put(session, case, known)
        if finding and finding.is_failure:
            return finding
        return self.finish(session) or finding
