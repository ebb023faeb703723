"""`vchc certify`."""

import argparse
import shlex
import sys

from vchc_ref.audit.certifying import certify
from vchc_ref.audit.judging.answers import Inconclusive, Objection
from vchc_ref.checker.report import as_text
from vchc_ref.cli.instance_options import add_instance, instance_from, k_from
from vchc_ref.cli.options import check_output, limits_from, message_stream, positive_integer
from vchc_ref.cli.tolerance_option import add_tolerance
from vchc_ref.core.support.errors import InputError, printable
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.formats.output import write_atomically
from vchc_ref.formats.source import name_of, read_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance(parser)
    add = parser.add_argument
    add("answer", metavar="ANSWER", help="an answer of the audit protocol: a file, or - for standard input")
    add("-k", type=positive_integer, help="allow k·m copies (default: a request's k, the answer's own, or 2)")
    add_tolerance(parser)
    add("-o", "--output", metavar="CERT", required=True, help="write the certificate here; .gz compresses")


def run(options: argparse.Namespace) -> int:
    if options.instance == options.answer == "-":
        raise InputError("only one of INSTANCE and ANSWER can be standard input")
    check_output(options.output, options.instance, options.answer, options.vertices)
    limits, stream = limits_from(options), message_stream(options.output)
    with collector_paused():
        with showing_progress(), stage("reading the instance"):
            instance = instance_from(options)
        for note in instance.notes:
            print(note, file=sys.stderr)
        k = k_from(options, instance)
        data, name = read_bytes(options.answer, limits), name_of(options.answer)
        try:
            with showing_progress():
                done = certify(instance, data, k=k, tolerance=options.tolerance, limits=limits, name=name)
        except Objection as objection:
            print(f"WRONG {name}\n  {objection}\nNo certificate is written.", file=stream)
            return 1
        except Inconclusive as reason:
            hint = "With -k 1, a cover within the original multiplicities is certified without a ratio."
            print(
                f"INCONCLUSIVE {name}\n  It is a cover, but {reason}.\nNo certificate is written. {hint}",
                file=stream,
            )
            return 1
    write_atomically(options.output, [done.data])
    again = printable(shlex.join(["vchc-verify", "--level", done.report.level, options.output]))
    print(as_text(done.report, options.output), *done.notes, f"Check it with: {again}", sep="\n", file=stream)
    return 0 if done.report.status == "cover" else 1
