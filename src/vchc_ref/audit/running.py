"""From the settings of an audit to its report: run the stages, shrink the failures, and save them."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from functools import partial
from operator import call
from pathlib import Path
from threading import Event

from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs.program import parts
from vchc_ref.audit.reduction import isolated, reduced
from vchc_ref.audit.reporting.extent import not_tried, skipped
from vchc_ref.audit.reporting.outcome import AuditReport
from vchc_ref.audit.reporting.saving import Archive, say
from vchc_ref.audit.requests.ladder import steep_growth
from vchc_ref.audit.settings import Settings
from vchc_ref.audit.sitting import Listener, Venue
from vchc_ref.audit.stages import stages
from vchc_ref.audit.tally import Tally, progress
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.long_runs import meanwhile, stage
from vchc_ref.search.folders import check_folder
from vchc_ref.search.shards.workers import Workers, here
from vchc_ref.search.shrinking import size

_QUIET_SECONDS = 10  # Between lines of progress: often enough that no CI takes the job for hung.


def audited(
    settings: Settings, out: Path | None, pool: AbstractContextManager[Workers], *, is_remote: bool = False
) -> AuditReport:
    """With a folder `out`, findings are saved there, and they and the progress are told on standard error."""
    if out is None:
        return _audit(settings, pool, Listener(), is_remote)
    check_folder(out)
    archive = Archive.of(settings, out)
    listener = Listener() if settings.is_replay else Listener(archive.alarm, say)
    with archive.keeping_unshrunk():
        report = _audit(settings, pool, listener, is_remote)
        return replace(report, _saved={found.name: archive.save(found) for found in report.findings})


def _audit(
    settings: Settings, pool: AbstractContextManager[Workers], listener: Listener, is_remote: bool
) -> AuditReport:
    with pool as workers:
        tally = _run_stages(settings, workers, listener, is_remote)
        findings = _one_of_each(tally.failures)
        if settings.is_replay:
            findings = [isolated(settings.examiner, found) if found.history else found for found in findings]
        elif findings:
            if settings.shrink_seconds:
                listener.say(f"Shrinking, for up to {settings.shrink_seconds:g} s")
            shrink = partial(reduced, settings.examiner, settings.shrink_seconds / len(findings))
            with stage("shrinking"), _telling(listener, lambda: "Still shrinking"):
                findings = list(workers(shrink, findings))
    return _report(settings, tally, _one_of_each(findings))


def _run_stages(settings: Settings, workers: Workers, listener: Listener, is_remote: bool) -> Tally:
    """With one job, all tasks share one process of the program, so that what it remembers can show.

    Workers on other machines cannot reach the listener. It hears of their failures when a task ends.
    """
    whole, examiner = Tally(), settings.examiner
    with examiner.program.session() if workers is here else nullcontext() as session:
        venue = Venue(examiner, Listener() if is_remote else listener, session)
        with _telling(listener, lambda: f"So far {progress(whole, venue.in_hand)}"):
            for tasks in stages(settings, venue, whole):
                with stage("auditing:", partial(progress, whole)), closing(workers(call, tasks)) as tallies:
                    for tally in tallies:
                        whole.add(tally)
                        for found in tally.failures if is_remote else ():
                            listener.alarm(found)
                        is_generated = settings.batches is None  # Each of the user's files gets its verdict.
                        if is_generated and (whole.is_enough or tally.is_too_slow):
                            break
                if whole.is_enough:
                    break
        if session:
            with venue.sitting("the end of the input") as last:
                last.end_process()
            whole.add(last.tally)
    return whole


def _telling(listener: Listener, line: Callable[[], str]) -> AbstractContextManager[None]:
    """The line comes by the clock, however long one task or one answer takes."""

    def tell(done: Event) -> None:
        while not done.wait(_QUIET_SECONDS):
            listener.say(line())

    return nullcontext() if listener == Listener() else meanwhile(tell)


def _one_of_each(failures: Iterable[Finding]) -> list[Finding]:
    """The smallest failure of each name."""
    chosen: dict[str, Finding] = {}
    for found in sorted(
        failures, key=lambda found: (not found.repeatable, parts(found.case), size(found.case))
    ):
        chosen.setdefault(found.name, found)
    return [chosen[name] for name in sorted(chosen)]


def _has_stopped_early(settings: Settings, tally: Tally) -> bool:
    if settings.scale and tally.failures and settings.scale not in (row.rung for row in tally.timings):
        return True
    if settings.batches is None:
        return tally.is_enough
    return tally.is_enough and len(tally.timings) != sum(len(batch.cases) for batch in settings.batches)


def _report(settings: Settings, tally: Tally, findings: list[Finding]) -> AuditReport:
    if not (tally.passed or tally.failures or tally.inconclusive):
        cause = f'it answered "unsupported" to all {counted(tally.unsupported, "request")}'
        raise InputError(
            f"nothing was audited: {cause if tally.unsupported else 'the options rule out every instance'}; "
            "say what the program supports with --only and the narrowing options"
        )
    return AuditReport(
        level=settings.examiner.level,
        tolerance=settings.tolerance,
        passed=tally.passed,
        failed=len(tally.failures),
        findings=tuple(findings),
        inconclusive=tuple(tally.inconclusive),
        seed=settings.seed if settings.batches is None or settings.scale else None,
        skipped=skipped(settings),
        stopped_early=_has_stopped_early(settings, tally),
        unsupported=tally.unsupported,
        ratio=settings.ratio,
        compared=tally.compared if settings.same_dual else None,
        reached=tally.reach or tally.corpus_reach,
        not_tried=tuple(not_tried(settings, tally)),
        worst=tally.worst,
        timings=tuple(tally.timings),
        growth=steep_growth(tally.timings),
    )
