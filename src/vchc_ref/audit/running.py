"""From the settings of an audit to its report: run the stages, shrink the failures, and save them."""

import time
from collections.abc import Iterable
from contextlib import AbstractContextManager, closing
from dataclasses import replace
from functools import partial
from operator import call
from pathlib import Path

from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs.program import parts
from vchc_ref.audit.reduction import isolated, reduced
from vchc_ref.audit.reporting.extent import not_tried, skipped
from vchc_ref.audit.reporting.outcome import AuditReport
from vchc_ref.audit.reporting.saving import Archive, say
from vchc_ref.audit.requests.ladder import steep_growth
from vchc_ref.audit.settings import Settings
from vchc_ref.audit.stages import ends_its_stage, stages
from vchc_ref.audit.tally import Listener, Tally
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.long_runs import stage
from vchc_ref.search.folders import check_folder
from vchc_ref.search.shards.workers import Workers
from vchc_ref.search.shrinking import size

_QUIET_SECONDS = 15  # Between lines of progress: often enough that no CI takes the job for hung.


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
            with stage("shrinking"):
                findings = list(workers(shrink, findings))
    return _report(settings, tally, _one_of_each(findings))


def _run_stages(settings: Settings, workers: Workers, listener: Listener, is_remote: bool) -> Tally:
    """Workers on other machines cannot reach the listener. It hears of their failures when a task ends."""
    whole, told = Tally(), time.monotonic()
    for tasks in stages(settings, Listener() if is_remote else listener, whole):
        with stage("auditing:", lambda: whole.progress), closing(workers(call, tasks)) as tallies:
            for tally in tallies:
                whole.add(tally)
                for found in tally.failures if is_remote else ():
                    listener.alarm(found)
                if time.monotonic() > told + _QUIET_SECONDS and not tally.timings:
                    listener.say(f"So far {whole.progress}")
                    told = time.monotonic()
                is_generated = settings.batches is None  # Each of the user's own files gets its verdict.
                if is_generated and (whole.is_enough or ends_its_stage(tally)):
                    break
        if whole.is_enough:
            break
    return whole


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
        reached=tally.reach,
        not_tried=tuple(not_tried(settings, tally)),
        worst=tally.worst,
        timings=tuple(tally.timings),
        growth=steep_growth(tally.timings),
    )
