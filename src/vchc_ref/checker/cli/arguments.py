"""A stricter `argparse`, for `vchc-verify` and for `vchc`."""

import argparse
import sys
from typing import Any, NoReturn

from vchc_ref.checker.display import printable

_NAMING_THE_PROBLEM = ("instance", "unserved", "k")


class Parser(argparse.ArgumentParser):
    """No flag may be abbreviated, so that new ones break no script, and none is dropped in silence."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        self.register("action", None, _Store)  # The action of each option that names none.

    def error(self, message: str) -> NoReturn:
        """Escape the message: it may repeat a file name that was taken for an option."""
        super().error(printable(message))

    def _print_message(self, message: str, file: Any = None) -> None:
        """argparse would ignore a failure to write."""
        (file or sys.stderr).write(message)


class _Store(argparse.Action):
    """Of two values the last counts, with a note. Where a verdict would rest on that, it is an error."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        options: argparse.Namespace,
        value: object,
        flag: str | None = None,
    ) -> None:
        first_values = vars(options).setdefault("given", {})
        if flag and first_values.setdefault(self.dest, value) != value:
            if parser.prog == "vchc-verify" and self.dest in _NAMING_THE_PROBLEM:
                raise argparse.ArgumentError(self, "given twice, but a certificate is about one problem")
            print(f"{parser.prog}: note: {flag} is given twice, and only the last counts", file=sys.stderr)
        setattr(options, self.dest, value)
