"""`vchc convert`."""

import argparse
import sys

from vchc_ref.cli.instance_options import add_instance, instance_from
from vchc_ref.cli.options import check_output
from vchc_ref.core.support.errors import printable
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.formats.certificates.writing import instance_chunks
from vchc_ref.formats.json import hif
from vchc_ref.formats.output import write_atomically
from vchc_ref.formats.tables import csv_instance

_WRITERS = {
    "json": (instance_chunks, "JSON"),
    "hif": (hif.chunks, "HIF, with the numbers in attrs"),
    "csv": (csv_instance.chunks, "CSV, in one table with a row for each vertex and each edge"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=_WRITERS, help="the format to write (default json)")
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help="- is standard output; .gz compresses"
    )
    add_instance(parser)


def run(options: argparse.Namespace) -> int:
    check_output(options.output, options.instance, options.vertices)
    chunks, what = _WRITERS[options.to or "json"]
    with collector_paused():
        with showing_progress(), stage("reading the instance"):
            instance = instance_from(options)
        print(*instance.notes, sep="\n", file=sys.stderr)
        with showing_progress(), stage("writing the instance"):
            write_atomically(options.output, chunks(instance))
    if options.output != "-":
        suffix = options.output.lower().removesuffix(".gz").rpartition(".")[2]
        hint = f"; add --to {suffix} for that format" if not options.to and suffix in ("csv", "hif") else ""
        print(f"Wrote {printable(options.output)} as {what}{hint}.", file=sys.stderr)
    return 0
