"""What the audit needs of a program, and the limits on its time and output."""

from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from vchc_ref.core.instance import incidences
from vchc_ref.core.support.errors import InputError
from vchc_ref.search.cases import Case

DEFAULT_TIMEOUT = 5.0  # Seconds: enough to start a slow runtime on a busy CI machine.
DEFAULT_MAX_OUTPUT = 2**24  # Bytes: some hundred times the longest answer to a medium request.
LONGEST_TIMEOUT = 10**6  # Seconds. The system's timers refuse much more.
HURRY = 5  # While a time-out is shrunk, each attempt waits a fifth of the time. The last waits it all.
_PARTS_PER_ALLOWANCE = 10_000  # Our own solver needs a twentieth of the default time-out for so many.


def parts(case: Case) -> int:
    """Vertices, edges and incidences together."""
    return len(case.instance.weights) + len(case.instance.members) + incidences(case.instance)


def allowances(case: Case) -> int:
    """How many times the limits on time and output this request gets."""
    return 1 + parts(case) // _PARTS_PER_ALLOWANCE


class Reply(NamedTuple):
    """What came back. `fault` is "crash", "timeout", "unbounded-output" or "garbage", if it is no answer."""

    output: bytes
    errors: bytes = b""
    fault: str | None = None
    message: str = ""
    seconds: float = 0
    request_bytes: int = 0


class Session(Protocol):
    """A program that is ready for requests. It starts a process whenever it needs one."""

    history: list[Case]
    """The requests that the running process has had, and so may remember. Each process has its own list."""

    def ask(self, case: Case) -> Reply: ...

    def restart(self) -> Reply | None:
        """End the process, if there is one. Return what it did wrong on its way out."""


class Program(Protocol):
    """How to run the audited code. It can be sent to a worker, which opens its own session."""

    @property
    def timeout(self) -> float: ...

    @property
    def pace_kind(self) -> str | None:
        """ "td" or "hs" for a program that reads PACE files, and None for the JSON protocol."""

    def session(self) -> AbstractContextManager[Session]: ...

    def hurried(self) -> "Program":
        """The same program with a shorter time-out."""


def check_timeout(seconds: object) -> None:
    if not (isinstance(seconds, int | float) and 0 < seconds <= LONGEST_TIMEOUT):
        raise InputError(f"the time-out must be a number of seconds, above 0 and at most {LONGEST_TIMEOUT}")
