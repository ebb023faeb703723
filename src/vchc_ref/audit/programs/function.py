"""Auditing a Python callable."""

import json
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from decimal import Decimal
from typing import Any

from vchc_ref.audit.programs.program import (
    DEFAULT_TIMEOUT,
    HURRY,
    Program,
    Reply,
    Session,
    allowances,
    check_timeout,
)
from vchc_ref.core.rational import Rational, to_text
from vchc_ref.core.support.errors import printable
from vchc_ref.search.cases import Case

_LONGEST_ERROR = 200
"""Characters of an exception in the message. The whole traceback is saved beside it."""


class _Expired(BaseException):
    """Not an `Exception`, which the audited code might catch."""


class Function:
    """A callable `solver(instance, k)`. It is its own session."""

    pace_kind = None

    def __init__(
        self, solver: Callable[[dict[str, Any], int], object], timeout: float = DEFAULT_TIMEOUT
    ) -> None:
        check_timeout(timeout)
        self.history: list[Case] = []
        self._solver, self.timeout = solver, timeout

    def session(self) -> AbstractContextManager[Session]:
        return nullcontext(self)

    def hurried(self) -> Program:
        return Function(self._solver, self.timeout / HURRY)

    def ask(self, case: Case) -> Reply:
        instance, start = case.instance.to_dict(), time.monotonic()
        reply = self._call(instance, case.k, self.timeout * allowances(case))
        return reply._replace(seconds=time.monotonic() - start)

    def _call(self, instance: dict[str, Any], k: int, seconds: float) -> Reply:
        try:
            with _alarm(seconds):
                answer = self._solver(instance, k)
        except _Expired:
            return Reply(b"", fault="timeout", message=f"no answer within {seconds:g} s")
        except (Exception, SystemExit) as error:
            trace = traceback.format_exc().encode(errors="replace")
            return Reply(b"", trace, "crash", f"it raised {printable(repr(error))[:_LONGEST_ERROR]}")
        try:
            text = answer if isinstance(answer, str | bytes) else json.dumps(answer, default=_plain)
        except (TypeError, ValueError, RecursionError) as error:
            return Reply(b"", fault="garbage", message=f"the answer is not JSON: {printable(str(error))}")
        return Reply(text if isinstance(text, bytes) else text.encode(errors="replace"))

    def restart(self) -> None:
        """A callable has no process to end."""


def _plain(value: Any) -> object:
    """JSON for a `Result`, for NumPy's arrays and numbers, and for any exact number."""
    for method in ("to_dict", "tolist"):
        if hasattr(value, method):
            return getattr(value, method)()
    if isinstance(value, Decimal):
        return str(value)
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        numerator, denominator = int(value.numerator), int(value.denominator)
        return numerator if denominator == 1 else to_text(Rational(numerator, denominator))
    raise TypeError(f"it holds a {type(value).__name__}")


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Only the main thread can be interrupted, and another timer, such as pytest-timeout's, is left alone."""
    usable = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if not usable or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return

    def expire(*_: object) -> None:
        raise _Expired

    before = signal.signal(signal.SIGALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
