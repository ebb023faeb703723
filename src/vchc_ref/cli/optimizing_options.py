"""What `vchc optimize` and `vchc tighten` share: their options, and their last words."""

import argparse
import shlex
from collections.abc import Iterator
from dataclasses import asdict

from vchc_ref import checker
from vchc_ref.cli.options import quantity
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.rational import to_text
from vchc_ref.core.support.errors import printable
from vchc_ref.optimizing.lp import highs


def add_effort(parser: argparse.ArgumentParser, seconds: int) -> None:
    parser.add_argument(
        "--time-limit",
        type=quantity,
        default=seconds,
        metavar="SECONDS",
        help="then write the best so far (default %(default)s)",
    )
    parser.add_argument("--no-highs", action="store_true", help="do without HiGHS even if it is installed")


def closing_lines(options: argparse.Namespace, certificate: Certificate, level: str) -> Iterator[str]:
    if certificate.cover and level == "bound" and not options.no_highs and not highs.installed():
        yield (
            "HiGHS is not installed, so the LP's bound and the integer search are missing; "
            'in the checkout, pip install ".[highs]" adds them.'
        )
    if options.output is not None:
        command = ["vchc-verify", "--level", level, *_raised_limits(options), options.output]
        yield f"Verify with  {printable(shlex.join(command))}"


def _raised_limits(options: argparse.Namespace) -> Iterator[str]:
    """The certificate may need those that the user has raised."""
    for name, usual in asdict(checker.Limits()).items():
        if (limit := getattr(options, name)) > usual:
            yield from ("--" + name.replace("_", "-"), to_text(limit))
