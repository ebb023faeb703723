"""What the user chose about reading a file."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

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


def _typed(heading: str) -> str:
    """A heading that is cut, or has a space for a line break, still matches."""
    return "".join(c if c.isprintable() else " " for c in heading[:100])


def column_flag(field: str, heading: str = "") -> str:
    return f"--column {shlex.quote(f'{field}={_typed(heading)}')}"


def ignore_flag(name: str) -> str:
    """A name that starts with a dash would be taken for a flag."""
    return f"--ignore{'=' if name.startswith('-') else ' '}{shlex.quote(_typed(name))}"


class Reading(NamedTuple):
    """One way to read a file: its name for a person, and the options that it takes."""

    label: str
    format: str | None = None
    rows: str | None = None
    columns: tuple[Naming, ...] = ()
    ignore: tuple[str, ...] = ()
    guess: bool = True

    def flags(self) -> str:
        flags = [f"--{name} {value}" for name in ("format", "rows") if (value := getattr(self, name))]
        flags += [] if self.guess else ["--no-guess"]
        return " ".join(
            [*flags, *(column_flag(*naming) for naming in self.columns), *map(ignore_flag, self.ignore)]
        )


def matrix_readings(format: str | None) -> list[Reading]:
    labels = {"edges": "a row for each edge", "vertices": "a row for each vertex", "neighbours": "a graph"}
    return [Reading(labels[rows], format, rows) for rows in ROWS]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options of `read_instance` that a reader needs. It marks those that it follows."""

    format: str | None = None
    columns: tuple[Naming, ...] = ()
    ignore: tuple[str, ...] = ()
    guess: bool = True
    rows: str | None = None
    within: Number | None = None
    literal_ids: bool = False
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    decimal: str | None = None
    limits: Limits = DEFAULT_LIMITS
    followed: set[Naming | str] = field(default_factory=set)
    is_trial: bool = False
    """Whether a refusal will be seen by nobody, so that it needs no advice."""

    def leaves_out(self, field: str) -> bool:
        """An empty heading means that no column is to be read for the field."""
        return (field, "") in self.columns

    def find(self, field: str, headings: Sequence[str]) -> list[int]:
        """The positions of the headings that were chosen for a field."""
        return self._find(
            field, [heading for own, heading in self.columns if own == field and heading], headings
        )

    def find_ignored(self, names: Sequence[str]) -> list[int]:
        """The positions of the names that `--ignore` leaves out. An empty one matches empty ones."""
        return self._find("ignore", self.ignore, names)

    def _find(self, purpose: str, wanted: Sequence[str], names: Sequence[str]) -> list[int]:
        """Case, spaces and marks matter only where a name stands there just as it was typed."""
        found: dict[int, None] = {}
        for name in wanted:
            same = [index for index, other in enumerate(names) if other == name]
            if key := plain(name):
                same = same or [index for index, other in enumerate(names) if plain(other) == key]
            if same:
                self.followed.add((purpose, name))
            found |= dict.fromkeys(same)
        return [*found]

    def on_trial(self) -> "Choices":
        """The same choices, for a look that does not count as following them."""
        return replace(self, followed=set(), is_trial=True)

    def trying(self, reading: Reading) -> "Choices":
        return replace(
            self.on_trial(),
            format=reading.format or self.format,
            rows=reading.rows or self.rows,
            columns=self.columns + reading.columns,
            ignore=self.ignore + reading.ignore,
            guess=self.guess and reading.guess,
        )

    def take_no_ids(self) -> None:
        """For a reader to which `--column id=` says that the rows have no names, whatever they stand for."""
        self.followed.add(("id", ""))

    def drops_edge_ids(self) -> bool:
        return self.leaves_out("id") and ("id", "") not in self.followed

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
        for own, heading in self.columns:
            if heading and (own, heading) not in self.followed:
                raise InputError(
                    f"{column_flag(own, heading)} does not apply: read as {kind}, "
                    f"it has no column or attribute {quoted(heading)} that could give the {own}"
                )
        for own, heading in self.columns:
            if heading and heading in self.ignore:
                raise InputError(f"{column_flag(own, heading)} reads what {ignore_flag(heading)} leaves out")
        if self.ignores_within():
            raise InputError(f"--within needs distances, but this was read as {kind}; {WITHIN_ADVICE}")
        for name in self.ignore:
            if ("ignore", name) not in self.followed:
                raise InputError(
                    f"{ignore_flag(name)} does not apply: read as {kind}, "
                    "it has no such column of a table, nor such a row of a matrix"
                )
        for name in self.sheets if "sheets" in self.followed else ():
            if ("sheet", name) not in self.followed:
                raise InputError(
                    f"the workbook of --vertices has no sheet {quoted(name)} that holds vertices; "
                    "check the name, or name the sheet's columns with --column FIELD=HEADING"
                )
        for name, flag, needs in (
            ("rows", "--rows", "a matrix or a table of lists"),
            ("sheets", "--sheet", "a workbook"),
        ):
            if getattr(self, name) and name not in self.followed:
                raise InputError(f"{flag} goes only with {needs}, but this is {kind}")
