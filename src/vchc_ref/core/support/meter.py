"""The limit on a run's arithmetic, `--max-work`.

Times can grow by thousands of digits at each step, so a short instance could run for hours. The unit of
work is the checker's, about a nanosecond.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS

_WORD_BITS = 64
_MOST_WORK_PER_WORD = 4096
"""Work on n words counts n² only up to this n. GMP's methods for longer numbers are nearly linear."""
_TO_WORK_OUT = 8
"""The operations that a time counts for before it is used: a sum, a quotient, and their reduction."""

_limit = ContextVar("limit", default=DEFAULT_LIMITS.max_work)


@contextmanager
def work_limited_to(limit: int) -> Iterator[None]:
    """Let each run within the block spend this much."""
    token = _limit.set(limit)
    try:
        yield
    finally:
        _limit.reset(token)


def work_limit() -> int:
    return _limit.get()


class Meter:
    """The work that a run has spent."""

    def __init__(self) -> None:
        self._limit = work_limit()
        self._spent = 0

    def spend_on(self, number: Number, uses: int) -> None:
        """The number is worked out, and then used this often."""
        words = (number.numerator.bit_length() + number.denominator.bit_length()) // _WORD_BITS
        self._spent += (_TO_WORK_OUT + uses) * words * min(words, _MOST_WORK_PER_WORD)
        if self._spent > self._limit:
            raise InputError(
                "the numbers are so long, and used so often, that the arithmetic passes the limit of "
                f"{self._limit:,}; --max-work raises it"
            )
