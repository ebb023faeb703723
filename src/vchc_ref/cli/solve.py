"""`vchc solve`."""

import argparse
import json
import sys

from vchc_ref.cli.instance_options import add_instance, instance_from, k_from
from vchc_ref.cli.options import check_output, message_stream, positive_integer
from vchc_ref.core.algorithm import ENGINES
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.solving.api import solve
from vchc_ref.solving.result import unwrapped
from vchc_ref.solving.summary import summary_document


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", type=positive_integer, help="allow k·m copies (default: a request's k, or 2)")
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here; .gz compresses")
    parser.add_argument("--engine", choices=ENGINES, default=ENGINES[0], help="default %(default)s")
    parser.add_argument("--json", action="store_true", help="print the summary as JSON, exact and whole")
    add_instance(parser)


def run(options: argparse.Namespace) -> int:
    check_output(options.output, options.instance, getattr(options, "vertices", None))
    with collector_paused():
        with showing_progress(), stage("reading the instance"):
            instance = instance_from(options)
        for note in instance.notes:
            print(note, file=sys.stderr)
        k = k_from(options, instance) or 2
        with showing_progress():
            result = solve(instance, k, engine=options.engine)
            if options.output is not None:
                with stage("writing the certificate"):
                    result.write(options.output)
        text = json.dumps(summary_document(unwrapped(result))) if options.json else str(result)
    print(text, file=message_stream(options.output))
    return 0 if result.status == "cover" else 1
