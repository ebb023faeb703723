"""`vchc optimize`."""

import argparse
import json
import sys
import threading
import time
from functools import partial

from vchc_ref.cli.instance_options import add_instance, instance_from
from vchc_ref.cli.optimizing_options import add_effort, closing_lines
from vchc_ref.cli.options import check_output, limits_from, message_stream
from vchc_ref.core.support.long_runs import collector_paused, meanwhile, showing_progress, stage
from vchc_ref.formats.output import write_atomically
from vchc_ref.optimizing.api import OPTIMIZE_SECONDS
from vchc_ref.optimizing.finishing import Advice, ProofCut, finished
from vchc_ref.optimizing.given_answers import with_answer
from vchc_ref.optimizing.runs import Optimization, TimeLimit
from vchc_ref.partial_covers import with_allowance
from vchc_ref.solving.summary import outcome, standing, summary_document

_SECONDS_BETWEEN_LINES = 2.0
"""Often enough to show life, and seldom enough for the log of a CI job. The first line comes sooner."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here; .gz compresses")
    add_effort(parser, OPTIMIZE_SECONDS)
    parser.add_argument(
        "--unserved", metavar="Q", help="may stay unserved: an amount, or a share such as 5%%"
    )
    parser.add_argument("--json", action="store_true", help="print the summary as JSON, exact and whole")
    add_instance(parser)


def run(options: argparse.Namespace) -> int:
    check_output(options.output, options.instance, getattr(options, "vertices", None))
    started, time_limit = time.monotonic(), TimeLimit(options.time_limit)
    with collector_paused():
        optimization = _prepared(options)
        try:
            with meanwhile(partial(_log, optimization, started)):
                has_ended = optimization.run(time_limit, not options.no_highs)
            cause = "with nothing left to try" if has_ended else "at the time limit"
        except KeyboardInterrupt:
            cause = "when interrupted"
            print("Interrupted: writing the best so far. A second Ctrl-C gives it up.", file=sys.stderr)
        with showing_progress():
            certificate, data = finished(optimization, limits_from(options))
        for note in certificate.instance.notes:
            if isinstance(note, ProofCut):
                cause = "as its proof was cut back"
            if isinstance(note, ProofCut | Advice):
                print(note, file=sys.stderr)
        if options.output is not None:
            write_atomically(options.output, [data])
    is_optimal = bool(certificate.cover and certificate.cover.is_optimal)
    level = "bound" if certificate.cover and not is_optimal else "optimum"
    text = "\n".join([outcome(certificate, cause), *closing_lines(options, certificate, level)])
    if options.json:
        text = json.dumps(summary_document(certificate) | {"optimal": is_optimal})
    print(text, file=message_stream(options.output))
    return 0 if certificate.cover else 1


def _prepared(options: argparse.Namespace) -> Optimization:
    with showing_progress(), stage("reading the instance"):
        instance = with_allowance(instance_from(options), options.unserved, limits_from(options))
        instance, given = with_answer(options.instance, instance, limits_from(options))
    for note in instance.notes:
        print(note, file=sys.stderr)
    with showing_progress():
        return Optimization(instance, given)


def _log(optimization: Optimization, started: float, done: threading.Event) -> None:
    """Print the figures whenever they have changed."""
    last, pause = None, _SECONDS_BETWEEN_LINES / 4
    while not done.wait(pause):
        if last != (last := optimization.figures()):
            print(f"[{time.monotonic() - started:.0f} s] {standing(*last)}", file=sys.stderr, flush=True)
        pause = _SECONDS_BETWEEN_LINES
