"""The limit on arithmetic for an instance that is read, measured as the checker measures it."""

from collections.abc import Iterable, Sequence

from vchc_ref.checker.model import Malformed
from vchc_ref.checker.reading.arithmetic_limit import Meter, spend_on_entries
from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError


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
        try:
            spend_on_entries(members, [demands], columns[1:], Meter(limit))
        except Malformed as error:
            raise InputError(str(error)) from None
