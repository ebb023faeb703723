"""The options of `vchc-verify`."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import asdict

from gmpy2 import mpz

from vchc_ref.checker.cli.arguments import Parser
from vchc_ref.checker.display import quoted
from vchc_ref.checker.model import DEFAULT_LIMITS, Limits
from vchc_ref.checker.verdict import LEVELS
from vchc_ref.checker.version import __version__

_LIMITS = {
    "max_bytes": "bytes in a file, after decompression",
    "max_depth": "levels of nesting",
    "max_digits": "digits in a number",
    "max_exponent": "size of a decimal's exponent",
    "max_work": "arithmetic on long numbers",
}


def parse_options(arguments: Sequence[str] | None) -> argparse.Namespace:
    """The options, which may stand between the files. Wrong usage ends the process."""
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    if [*options.certificates, options.instance].count("-") > 1:
        parser.error("standard input (-) can be read only once")
    if options.unserved is not None and options.instance is None:
        parser.error("--unserved needs --instance, the problem in which that much may stay unserved")
    return options


def limits_in(options: argparse.Namespace) -> Limits:
    return Limits(**{name: getattr(options, name) for name in _LIMITS})


def _parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="vchc-verify",
        description="Check certificates of capacitated vertex cover, exactly and without the solver.",
        epilog="Exit code: 0 all verified, 1 rejected, 2 malformed, unreadable or wrong usage, 3 internal "
        "error. With several files the highest wins.",
    )
    add = parser.add_argument
    add("certificates", nargs="+", metavar="CERT", help="a certificate, plain or gzip; - is standard input")
    add(
        "--level",
        choices=LEVELS,
        default="proof",
        help="bound: the cover, its cost, the lower bound and the ratio; "
        "proof (default): also that the paper's algorithm produced them; "
        "optimum: also that no cheaper cover exists",
    )
    add("--instance", metavar="INSTANCE.json", help="reject a certificate of any other instance")
    add(
        "--unserved",
        metavar="Q",
        help="with --instance: just Q may stay unserved, an amount or a share as in 5%%",
    )
    add("-k", type=_at_least(1), help="reject a certificate for any other k")
    add("--json", action="store_true", help="print a line of JSON for each file, with exact numbers")
    add("--jobs", type=_at_least(1), default=1, metavar="N", help="check N files at a time (default 1)")
    add("--version", action="version", version=f"vchc-verify {__version__}")
    limits = parser.add_argument_group("limits", "A file past one of these is refused.")
    for name, default in asdict(DEFAULT_LIMITS).items():
        flag = "--" + name.replace("_", "-")
        text = f"{_LIMITS[name]} (default {default:,})"
        limits.add_argument(flag, type=_at_least(0), default=default, metavar="N", help=text)
    return parser


def _at_least(least: int) -> Callable[[str], int]:
    """The type of an option that takes a whole number. `int` alone would refuse one of many digits."""

    def convert(text: str) -> int:
        if not (text.isascii() and text.isdigit() and mpz(text) >= least):
            raise argparse.ArgumentTypeError(
                f"expected a whole number, at least {least}, found {quoted(text)}"
            )
        return int(mpz(text))

    return convert
