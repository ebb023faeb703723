"""`vchc explain`."""

import argparse

from vchc_ref.checker.report import as_text
from vchc_ref.cli.options import add_certificate, check_output, limits_from, message_stream, positive_integer
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.explain.explanation import DEFAULT_ROWS, Explanation
from vchc_ref.explain.page.rendering import page
from vchc_ref.explain.text import text_lines
from vchc_ref.formats.certificates.opening import examine
from vchc_ref.formats.output import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--html", metavar="FILE", help="write a self-contained web page instead of the text")
    parser.add_argument(
        "--rows",
        type=positive_integer,
        default=DEFAULT_ROWS,
        metavar="N",
        help="list at most this many steps, vertices and edges (default %(default)s)",
    )
    add_certificate(parser)


def run(options: argparse.Namespace) -> int:
    check_output(options.html, options.certificate)
    with collector_paused():
        with showing_progress(), stage("checking the certificate"):
            explanation = Explanation(examine(options.certificate, limits_from(options)), options.rows)
        lines = [as_text(explanation.report, options.certificate)]
        if options.html is None:
            lines += text_lines(explanation)
        else:
            write_atomically(options.html, [page(explanation)])
    print("\n".join(lines), file=message_stream(options.html))
    return 0 if explanation.report.verified else 1
