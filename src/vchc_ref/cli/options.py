"""Arguments that several subcommands share."""

import argparse
import os
import stat
import sys
from dataclasses import fields
from typing import TextIO

from vchc_ref.core.rational import Number, parse
from vchc_ref.core.support.errors import InputError, printable
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.output import check_writable, descriptor_of


def quantity(text: str) -> Number:
    """An argparse type: an exact number that is not negative."""
    try:
        value = parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    if value < 0:
        raise argparse.ArgumentTypeError("must not be negative")
    return value


def positive_integer(text: str) -> int:
    """An argparse type."""
    value = quantity(text)
    if not isinstance(value, int) or value < 1:
        raise argparse.ArgumentTypeError("must be an integer of at least 1")
    return value


def add_limits(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("limits on input")
    for limit in fields(Limits):
        flag = "--" + limit.name.replace("_", "-")
        hint = f"default {limit.default:,}"
        group.add_argument(flag, type=positive_integer, default=limit.default, metavar="N", help=hint)


def add_certificate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERT", help="a file, or - for standard input")
    add_limits(parser)


def limits_from(options: argparse.Namespace) -> Limits:
    return Limits(**{limit.name: getattr(options, limit.name) for limit in fields(Limits)})


def check_output(output: str | None, *inputs: str | None) -> None:
    """Refuse, before any work is done, an output that cannot be written or would replace an input."""
    if output is None:
        return
    descriptor = descriptor_of(output)
    if descriptor is None:
        if os.path.isdir(output) or not os.path.isdir(os.path.dirname(output) or "."):
            cause = "it is a folder" if os.path.isdir(output) else "its folder does not exist"
            raise InputError(f"cannot write {printable(output)}: {cause}")
        check_writable(output)
    target = _identity(output if descriptor is None else descriptor)
    if target and target in (_identity(0 if name == "-" else name) for name in inputs if name):
        raise InputError(f"{printable(output)} is also an input, which would be lost; choose another -o")


def _identity(file: str | int) -> tuple[int, int] | None:
    """What tells a regular file from all others, by name or by descriptor."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def message_stream(output: str | None) -> TextIO:
    """Where to talk to the user: standard output, unless the file itself goes there."""
    return sys.stderr if output is not None and descriptor_of(output) == 1 else sys.stdout
