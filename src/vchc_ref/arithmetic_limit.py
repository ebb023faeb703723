"""The limit on arithmetic outside the checker, measured as it is there."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from vchc_ref.checker.reading import arithmetic_limit as checker_limit
from vchc_ref.errors import InputError
from vchc_ref.limits import DEFAULT_LIMITS
from vchc_ref.rational import Number

_limit = ContextVar("limit", default=DEFAULT_LIMITS.max_work)


@contextmanager
def work_limited_to(limit: int) -> Iterator[None]:
    """Let each run within the block spend this much."""
    token = _limit.set(limit)
    try:
        yield
    finally:
        _limit.reset(token)


class Meter(checker_limit.Meter):
    """For a run whose numbers may grow as it goes."""

    refusal = InputError

    def __init__(self, limit: int | None = None) -> None:
        super().__init__(_limit.get() if limit is None else limit)

    def spend_on(self, number: Number, uses: int) -> None:
        """The number is worked out, and then used this often."""
        self.spend((checker_limit.PER_SUM // 4 + uses) * checker_limit.cost(checker_limit.bits(number)))


def check_instance(
    members: Sequence[Sequence[int]],
    demands: Sequence[Number],
    by_vertex: Iterable[Sequence[Number]],
    limit: int,
) -> None:
    """Refuse an instance whose own numbers pass the limit. Those of the vertices come in columns."""
    columns = [demands, *by_vertex]
    # Integers of one word cost nothing by the meter, so most instances need no count.
    if any(set(map(type, column)) - {int} or max(column, default=0) >> 64 for column in columns):
        checker_limit.spend_on_entries(members, [demands], columns[1:], Meter(limit))
