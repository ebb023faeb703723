"""`vchc export`."""

import argparse
import sys
from pathlib import PurePath

from vchc_ref.cli.options import add_certificate, check_output, limits_from
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.long_runs import collector_paused, showing_progress, stage
from vchc_ref.formats.certificates.opening import open_certificate
from vchc_ref.formats.exports.choosing import FORMATS, exported
from vchc_ref.formats.output import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        choices=FORMATS,
        required=True,
        help="vipr, coq: a proof to check; lp, mps: the integer program; csv, xlsx: the plan",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="- for standard output; .gz compresses"
    )
    parser.add_argument("--augmented", action="store_true", help="lp, mps: allow k*m copies instead of m")
    parser.add_argument(
        "--hall-set", action="store_true", help="vipr: prove infeasibility, even if there is a lower bound"
    )
    parser.add_argument("--bom", action="store_true", help="csv: start with a byte-order mark, for Excel")
    add_certificate(parser)


def run(options: argparse.Namespace) -> int:
    if options.augmented and options.to not in ("lp", "mps"):
        raise InputError("--augmented goes only with --to lp or --to mps")
    if options.hall_set and options.to != "vipr":
        raise InputError("--hall-set goes only with --to vipr")
    if options.bom and options.to != "csv":
        raise InputError("--bom goes only with --to csv")
    stem = PurePath(options.output).stem
    if options.to == "coq" and options.output.endswith(".v") and not stem.isidentifier():
        raise InputError(
            f"coqc takes no file named {quoted(stem + '.v')}; use letters, digits and _, as in Proof.v"
        )
    check_output(options.output, options.certificate)
    with showing_progress(), stage("checking the certificate"):
        certificate = open_certificate(options.certificate, limits_from(options)).verified()
    with collector_paused(), showing_progress(), stage("writing the file"):
        document = exported(
            certificate, options.to, augmented=options.augmented, hall_set=options.hall_set, bom=options.bom
        )
        write_atomically(options.output, document.chunks())
    for note in document.notes:
        print(f"Note: {note}", file=sys.stderr)
    return 0
