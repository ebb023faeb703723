"""What the guesser hands back."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Reading
from vchc_ref.formats.tables.statement import Statement


class Verdict(Enum):
    SURE = auto()
    UNSURE = auto()
    """The cells would fit another statement too. The table is refused, or read with a warning."""
    NONE = auto()
    """Nothing tells what a row is."""


class DoubtError(InputError):
    """A question that the cells do not settle. `readings` has the options for each answer."""

    verdict = Verdict.UNSURE

    def __init__(self, cause: str, readings: Sequence[Reading] = ()) -> None:
        super().__init__(cause)
        self.readings = readings


class NoGuessError(DoubtError):
    verdict = Verdict.NONE


@dataclass(frozen=True)
class Guess:
    """It has a statement or a doubt.

    A guess that is unsure is refused, with two exceptions that get a warning: a release read such tables
    without a question, or the other meaning is far-fetched.
    """

    statement: Statement | None
    notes: Sequence[str] = ()
    """What was taken for what. Those that start with "Warning" name another meaning."""
    doubt: DoubtError | None = None

    @property
    def verdict(self) -> Verdict:
        if self.doubt:
            return self.doubt.verdict
        return Verdict.UNSURE if any(note.startswith("Warning") for note in self.notes) else Verdict.SURE
