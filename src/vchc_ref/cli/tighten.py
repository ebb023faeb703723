"""`vchc tighten`."""

import argparse

from vchc_ref.cli.optimizing_options import add_effort, closing_lines
from vchc_ref.cli.options import add_certificate, check_output, limits_from, message_stream
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.optimizing.api import TIGHTEN_SECONDS, given_and_tightened
from vchc_ref.solving.result import Result
from vchc_ref.solving.summary import comparison


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="BETTER", required=True, help="write the new certificate here"
    )
    parser.add_argument(
        "--strict", action="store_true", help="stay within the original multiplicities: k = 1, or a Hall set"
    )
    add_effort(parser, TIGHTEN_SECONDS)
    add_certificate(parser)


def run(options: argparse.Namespace) -> int:
    check_output(options.output, options.certificate)
    with collector_paused(), showing_progress():
        given, better = given_and_tightened(
            options.certificate,
            options.time_limit,
            options.strict,
            not options.no_highs,
            limits_from(options),
        )
        with stage("writing the certificate"):
            Result(better).write(options.output)
    lines = [comparison(given, better), *closing_lines(options, better, "bound")]
    print("\n".join(lines), file=message_stream(options.output))
    return 0 if better.cover else 1
