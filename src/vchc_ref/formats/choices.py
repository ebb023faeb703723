"""What the user chose about reading a file."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits

FIELDS = (
    "id",
    "weight",
    "capacity",
    "multiplicity",
    "demand",
    "vertices",
    "edge",
    "vertex",
    "covers",
    "distance",
)
ROWS = ("edges", "vertices", "neighbours")
WITHIN_ADVICE = (
    "name the ends of each pair with --column edge=HEADING --column vertex=HEADING, or use --format matrix"
)
Naming = tuple[str, str]
"""A field, and the heading of the column or the name of the attribute that holds it."""


def plain(heading: str) -> str:
    """Without case, spaces, marks and a unit in brackets."""
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", heading[:100].casefold())


def column_flag(field: str, heading: str = "") -> str:
    """A heading that is cut, or has a space for a line break, still matches."""
    typed = "".join(c if c.isprintable() else " " for c in heading[:100])
    return f"--column {shlex.quote(f'{field}={typed}')}"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options of `read_instance` that a reader needs. It marks those that it follows."""

    format: str | None = None
    columns: tuple[Naming, ...] = ()
    rows: str | None = None
    within: Number | None = None
    literal_ids: bool = False
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    decimal: str | None = None
    limits: Limits = DEFAULT_LIMITS
    followed: set[Naming | str] = field(default_factory=set)

    def leaves_out(self, field: str) -> bool:
        """An empty heading means that no column is to be read for the field."""
        return (field, "") in self.columns

    def find(self, field: str, headings: Sequence[str]) -> list[int]:
        """The positions of the headings that were chosen for a field."""
        found: list[int] = []
        for heading in [heading for own, heading in self.columns if own == field and heading]:
            same = [index for index, other in enumerate(headings) if other == heading]
            if key := plain(heading):
                same = same or [index for index, other in enumerate(headings) if plain(other) == key]
            if same:
                self.followed.add((field, heading))
            found += [index for index in same if index not in found]
        return found

    def on_trial(self) -> "Choices":
        """The same choices, for a look that does not count as following them."""
        return replace(self, followed=set())

    def take_rows(self) -> str | None:
        self.followed.add("rows")
        return self.rows

    def take_within(self) -> Number:
        """For a reader that has found distances, and was given the largest that counts."""
        assert self.within is not None
        self.followed.add("within")
        return self.within

    def ignores_within(self) -> bool:
        return self.within is not None and "within" not in self.followed

    def check_followed(self, kind: str) -> None:
        if self.ignores_within():
            raise InputError(f"--within needs distances, but this was read as {kind}; {WITHIN_ADVICE}")
        for own, heading in self.columns:
            if heading and (own, heading) not in self.followed:
                raise InputError(
                    f"{column_flag(own, heading)} does not apply: read as {kind}, "
                    f"it has no column or attribute {quoted(heading)} that could give the {own}"
                )
        for name, flag, needs in (
            ("rows", "--rows", "a matrix or a table of lists"),
            ("sheets", "--sheet", "a workbook"),
        ):
            if getattr(self, name) and name not in self.followed:
                raise InputError(f"{flag} goes only with {needs}, but this is {kind}")
