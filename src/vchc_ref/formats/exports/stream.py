"""What every writer returns."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from vchc_ref.formats.output import PIECES_PER_CHUNK


class Document(NamedTuple):
    """A file that is made while it is written, and what its user should know about it."""

    pieces: Iterable[str]
    notes: Sequence[str]

    def chunks(self) -> Iterator[bytes]:
        pieces = iter(self.pieces)
        while batch := list(islice(pieces, PIECES_PER_CHUNK)):
            yield "".join(batch).encode(errors="backslashreplace")
