"""The arguments that name an instance and say how to read it."""

import argparse

from vchc_ref.cli.options import add_limits
from vchc_ref.formats import read_instance
from vchc_ref.instance import Instance


def add_instance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="a file, or - for standard input")
    add_limits(parser)


def instance_from(options: argparse.Namespace) -> Instance:
    return read_instance(options.instance)
