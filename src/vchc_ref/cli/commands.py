"""The subcommands of `vchc`, and its exit codes. Each has `add_arguments(parser)` and `run(options)`."""

import argparse
import os
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from vchc_ref.checker.cli.arguments import Parser
from vchc_ref.checker.cli.console import complain, run_command
from vchc_ref.checker.version import __version__
from vchc_ref.core.support.errors import InputError, RejectedError, printable
from vchc_ref.core.support.limits import DEFAULT_LIMITS
from vchc_ref.core.support.meter import work_limited_to

COMMANDS = {
    "solve": "run the paper's approximation, with up to k times the allowed copies",
    "verify": "check certificates; another name for vchc-verify",
    "optimize": "find the cheapest cover within the original multiplicities, and prove it",
    "tighten": "find a cheaper cover and a sharper bound for a certificate",
    "explain": "show a run step by step, as text or as a web page",
    "export": "write a certificate as a plan (CSV, xlsx), a program (LP, MPS) or a proof (VIPR, Coq)",
    "convert": "write an instance in another format",
    "audit": "test another implementation",
    "certify": "check one answer of another implementation, and write its certificate",
    "fuzz": "search for counterexamples to the paper's claims",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit with 0 for success, 1 for a negative answer, 2 for bad input or usage, 3 for a fault of ours."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments[:1] == ["verify"]:
        from vchc_ref.checker.cli import main as verify

        return verify(arguments[1:])
    return run_command("vchc", partial(_run, arguments))


def _run(arguments: list[str]) -> int:
    try:
        options = _parse(arguments)
        with work_limited_to(getattr(options, "max_work", DEFAULT_LIMITS.max_work)):
            code: int = options.run(options)
    except InputError as error:
        return complain(f"vchc: error: {error}", 1 if isinstance(error, RejectedError) else 2)
    except MemoryError:
        return complain("vchc: error: the input needs more memory than this process may use", 2)
    except OSError:
        raise
    except Exception as error:
        if os.environ.get("VCHC_TRACEBACK"):
            raise
        return complain(
            f"vchc: internal error: {printable(repr(error))}; set VCHC_TRACEBACK=1 to see where", 3
        )
    return code


def _parse(arguments: list[str]) -> argparse.Namespace:
    """Only the chosen subcommand is imported."""
    parser = Parser(
        prog="vchc",
        description="Capacitated vertex cover with hard capacities, with a certificate for every answer.",
    )
    parser.add_argument("--version", action="version", version=f"vchc {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if arguments[:1] == [name]:
            module = import_module(f"vchc_ref.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(arguments)
