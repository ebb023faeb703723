"""The argument that `audit` and `certify` share."""

import argparse

from vchc_ref.cli.options import quantity


def add_tolerance(parser: argparse.ArgumentParser) -> None:
    hint = "relative, such as 1e-9: repair the answer of a float program, then check it exactly"
    parser.add_argument("--tolerance", type=quantity, default=0, metavar="t", help=hint)
