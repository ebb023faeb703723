"""`vchc-verify`: from the parsed options to each file's verdict, and to the exit code."""

import argparse
import json
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from vchc_ref.checker.cli.console import run_command
from vchc_ref.checker.cli.options import limits_in, parse_options
from vchc_ref.checker.cli.progress_line import progress
from vchc_ref.checker.display import printable
from vchc_ref.checker.model import Instance, Limits, Malformed
from vchc_ref.checker.reading.certificates import collector_paused, read_certificate, read_instance
from vchc_ref.checker.reading.document import Source
from vchc_ref.checker.report import Report, as_text
from vchc_ref.checker.verdict import judge

_EXIT_CODES = {"verified": 0, "rejected": 1, "malformed": 2}
_UNREADABLE = 2
_INTERNAL_ERROR = 3


class _Outcome(NamedTuple):
    """An exit code with a verdict for standard output, or with an error for standard error."""

    code: int
    text: str
    is_verdict: bool


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code."""
    return run_command("vchc-verify", partial(_main, arguments))


def _main(arguments: Sequence[str] | None) -> int:
    options = parse_options(arguments)
    try:
        return _verify_all(options)
    except OSError:  # The output cannot be written, which `run_command` reports.
        raise
    except Exception as error:
        return _show(_no_verdict("stopped", error))


def _verify_all(options: argparse.Namespace) -> int:
    limits = limits_in(options)
    files = options.certificates
    given = None
    try:
        if options.instance is not None:
            given = read_instance(_source(options.instance), limits, options.unserved)
    except Malformed as error:
        report = Report(verdict="malformed", level=options.level, error=str(error))
        return max([_show(_verdict(report, file, options.json)) for file in files])
    task = partial(
        _verify_one, level=options.level, instance=given, k=options.k, limits=limits, as_json=options.json
    )
    code = 0
    with closing(_outcomes(task, files, options.jobs)) as outcomes:
        for number, file in enumerate(files, 1):
            with progress(f"checking file {number} of {len(files)}, {printable(file)}"):
                outcome = next(outcomes)
            code = max(code, _show(outcome))
        next(outcomes, None)  # Run to the end, where the workers are let go. Closing early would kill them.
    return code


def _outcomes(
    task: Callable[[str], _Outcome], files: list[str], jobs: int
) -> Generator[_Outcome, None, None]:
    """A single file is checked in this process, which spares it the time to import and start a pool."""
    if len(files) == 1:
        yield from map(task, files)
    else:
        from vchc_ref.checker.cli import batch

        yield from batch.outcomes(task, files, jobs, _lost)


def _verify_one(
    file: str, *, level: str, instance: Instance | None, k: int | None, limits: Limits, as_json: bool
) -> _Outcome:
    try:
        with collector_paused():
            report = judge(read_certificate(_source(file), limits), level, instance=instance, k=k)
        return _verdict(report, file, as_json)
    except Malformed as error:
        return _verdict(Report(verdict="malformed", level=level, error=str(error)), file, as_json)
    except Exception as error:
        return _no_verdict(printable(file), error)


def _source(file: str) -> Source:
    if file != "-":
        return file
    return sys.stdin.buffer if sys.stdin else b""


def _verdict(report: Report, file: str, as_json: bool) -> _Outcome:
    text = json.dumps({"file": file, **report.to_dict()}) if as_json else as_text(report, file)
    return _Outcome(_EXIT_CODES[report.verdict], text, is_verdict=True)


def _no_verdict(place: str, error: Exception) -> _Outcome:
    """A crash says nothing about the certificate."""
    error.__traceback__ = None  # Its frames hold the memory that may have run out.
    if isinstance(error, MemoryError):
        return _error(_UNREADABLE, place, "out of memory, so there is no verdict")
    cause = printable(f"{type(error).__name__}: {error}")
    return _error(_INTERNAL_ERROR, place, f"internal error, so no verdict: {cause}")


def _lost(file: str) -> _Outcome:
    cause = "its process died, most likely for lack of memory, so there is no verdict"
    return _error(_UNREADABLE, printable(file), cause)


def _error(code: int, place: str, cause: str) -> _Outcome:
    return _Outcome(code, f"vchc-verify: {place}: {cause}", is_verdict=False)


def _show(outcome: _Outcome) -> int:
    print(outcome.text, file=sys.stdout if outcome.is_verdict else sys.stderr, flush=True)
    return outcome.code
