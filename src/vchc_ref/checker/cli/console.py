"""What surrounds a command: its standard streams, signals, and the exit codes for their failures.

`vchc` uses this too. Output that cannot be written is never taken for a verdict.
"""

import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from vchc_ref.checker.display import printable

_ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_UNWRITABLE = 2
_SIGNALLED = 128
"""A shell reports a process that signal n has ended as 128 + n."""
_BROKEN_PIPE = _SIGNALLED + 13
"""That is SIGPIPE, which Python turns into an exception, and for which Windows has no name."""


class Terminated(BaseException):
    """SIGTERM or SIGHUP, raised so that temporary files and child processes are cleared away."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


def run_command(name: str, command: Callable[[], int]) -> int:
    """The command's exit code; or 2 if its output is lost, 141 for a closed pipe, 128 + n for signal n."""
    if sys.stderr is None:  # Or `print` would fall back to standard output.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        return complain(f"{name}: stopped: standard output is closed", _UNWRITABLE)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with _signals_raising():
            try:
                return command()
            finally:
                sys.stdout.flush()
                sys.stderr.flush()
    except KeyboardInterrupt:
        return complain(f"{name}: interrupted", _SIGNALLED + signal.SIGINT)
    except Terminated as ended:
        return complain(f"{name}: terminated", _SIGNALLED + ended.number)
    except OSError as error:
        _flush_or_discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            _flush_or_discard(sys.stderr)
            return _BROKEN_PIPE
        return complain(f"{name}: stopped: {printable(str(error))}", _UNWRITABLE)


def complain(message: str, code: int) -> int:
    """Write to standard error if that can be done, and return the code."""
    with suppress(OSError):
        print(message, file=sys.stderr)
    _flush_or_discard(sys.stderr)
    return code


def _flush_or_discard(stream: TextIO) -> None:
    """Python flushes the stream as it exits, and would turn a second failure into exit code 120."""
    try:
        stream.flush()
    except OSError:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def _signals_raising() -> Iterator[None]:
    """A signal that is ignored, as under nohup, stays so. A forked worker just ends."""
    owner = os.getpid()

    def end(number: int, _frame: object) -> None:
        if os.getpid() != owner:
            os._exit(_SIGNALLED + number)
        raise Terminated(number)

    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in _ENDING if is_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
