"""A table whose statement is being worked out: its header, and what each column may be."""

import re
from collections.abc import Iterable
from copy import copy

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.headings import cure, usual
from vchc_ref.formats.tables.cells.body import body_of
from vchc_ref.formats.tables.cells.ids import is_row_count, look_of
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.guesser.header import TITLE, header_of
from vchc_ref.formats.tables.guesser.marks import count_of_no
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import MEMBER_MEANINGS, NUMBERED_STEMS, meaning_of
from vchc_ref.formats.tables.statement import BY_REQUEST, NUMBER_FIELDS, Layout, Statement
from vchc_ref.formats.tables.stating import check_one
from vchc_ref.formats.values import listed_lines, nearest

_DISPLACED = {"vertices": MEMBER_MEANINGS, "vertex": MEMBER_MEANINGS, "demand": ("demand", "weight")}
"""The meanings that give way where the user names a field's column, if they are more than that field."""
_MISSPELLING_LIKENESS = 0.75
"""One wrong letter in "demand" or "weight" reaches this, and "remark" or "width" do not."""
_EARLY_ROWS = 1000
"""Most tables of pairs repeat an edge within so many rows, which spares a look at the rest."""
_MOST_WARNED = 12
"""Columns that get a warning each. More would drown the other notes."""


class Proposal:
    def __init__(self, grid: Grid, choices: Choices) -> None:
        self.grid, self.choices = grid, choices
        self.notes: list[str] = []
        self.header, self.headings = header_of(grid, choices)
        self.line = grid.rows[self.header.start].line
        self.width = max(index for index, heading in enumerate(self.headings) if heading) + 1
        self.rows_left_out = self._rows_without_data()
        self.body = body_of(grid, frozenset((*self.header, *self.rows_left_out)))
        self.rows, self.cells, self.filled = self.body.rows, self.body.cells, self.body.filled
        self.settled: set[str] = set()
        """The fields whose column the user chose."""
        self.meanings = [*map(meaning_of, self.headings)]
        """At first what the vocabulary says of each heading."""
        for index in choices.find_ignored(self.headings):
            self.meanings[index] = "ignored"
        kept = (
            i for i, meaning in enumerate(self.meanings) if meaning != "ignored" and not grid.numbers_rows(i)
        )
        self.first = next(kept, 0)
        """The first column that a person would count."""

    def _rows_without_data(self) -> dict[int, str]:
        rows, start = self.grid.rows, self.header.stop
        left_out = dict.fromkeys([*range(self.header.start), *self.grid.comments(start)], TITLE)
        repeats = [position for position in range(start, len(rows)) if rows[position].cells == self.headings]
        if repeats:
            lines = listed_lines(rows[position].line for position in repeats)
            self.notes.append(f"Warning: took {lines} for the header once more; --no-guess reads it as data.")
        return left_out | dict.fromkeys(repeats, "the header again")

    def on_trial(self, fields: Iterable[str]) -> "Proposal":
        """A copy in which the user's columns are chosen, for a look that does not count as following them."""
        trial = copy(self)
        trial.choices, trial.meanings, trial.settled = (
            self.choices.on_trial(),
            [*self.meanings],
            {*self.settled},
        )
        trial.choose(fields)
        return trial

    def having(self, *meanings: str) -> list[int]:
        return [index for index, meaning in enumerate(self.meanings) if meaning in meanings]

    def column(self, *meanings: str) -> int | None:
        """The column of the first of these meanings that the header has."""
        for found in filter(None, (self.having(meaning) for meaning in meanings)):
            check_one(self.line, self.headings, found)
            return found[0]
        return None

    def columns(self, meanings: Iterable[str]) -> dict[str, list[int]]:
        return {meaning: [index] for meaning in meanings if (index := self.column(meaning)) is not None}

    def repeats(self, index: int) -> bool:
        """Whether every row has a value in the column, and one comes again."""
        cells = self.cells(index)
        if not all(cells):
            return False
        is_early_repeat = len(set(cells[:_EARLY_ROWS])) < len(cells[:_EARLY_ROWS])
        return is_early_repeat or len(set(map(look_of, cells))) < len(cells)

    def all_differ(self, index: int) -> bool:
        return len(set(self.filled(index))) == len(self.rows)

    def choose(self, fields: Iterable[str]) -> None:
        """Give the columns that the user named their meanings."""
        ignored = set(self.having("ignored"))
        found = {
            field: [i for i in self.choices.find(field, self.headings) if i not in ignored]
            for field in fields
        }
        settled = {
            field for field in found if found[field] or (field != "id" and self.choices.leaves_out(field))
        }
        displaced = {meaning for field in settled for meaning in _DISPLACED.get(field, (field,))}
        self.meanings = ["other" if meaning in displaced else meaning for meaning in self.meanings]
        for field, columns in found.items():
            for index in columns:
                self.meanings[index] = "end" if field == "vertices" and len(columns) > 1 else field
        self.settled |= settled

    def take_usual_words(self, fields: Iterable[str]) -> list[str]:
        """Give a column such as "price" its field, if no other has that one. Returns those fields."""
        taken = []
        for field in self._missing(fields):
            others = {self.headings[index]: index for index in self.having("other")}
            if heading := usual(
                field, {name: self.filled(index) for name, index in others.items()}, "column"
            ):
                self.meanings[others[heading]] = field
                self.notes.append(f"Took the column {quoted(heading)} as the {field}.")
                taken.append(field)
        return taken

    def _missing(self, meanings: Iterable[str]) -> list[str]:
        return [meaning for meaning in meanings if meaning not in (*self.meanings, *self.settled)]

    def check_spelling(self, meanings: Iterable[str]) -> None:
        """A misspelt heading must not pass for a column of remarks: "capcity", "cap" or "max capacity"."""
        missing = self._missing(meanings)
        for index in self.having("other"):
            word = plain(self.headings[index])
            related = (own for own in missing if own in word or (word and own.startswith(word)))
            if meant := nearest(word, missing, _MISSPELLING_LIKENESS) or next(related, None):
                raise self._misspelt(self.headings[index], meant)

    def check_numbered_spelling(self) -> None:
        """The same for a heading such as "vertx 3"."""
        for index in self.having("other") if "vertices" not in self.settled else ():
            numbered = re.fullmatch(r"([a-z]++)([0-9]+)", plain(self.headings[index]))
            if numbered and (meant := nearest(numbered[1], NUMBERED_STEMS, _MISSPELLING_LIKENESS)):
                raise self._misspelt(self.headings[index], f"{meant} {numbered[2]}")

    def _misspelt(self, heading: str, meant: str) -> InputError:
        advice = f" Then {cure(meant, [heading])}" if meant in NUMBER_FIELDS else ""
        return DoubtError(
            f'line {self.line}: unknown column {quoted(heading)}; did you mean "{meant}"?{advice}'
        )

    def statement(self, layout: Layout, columns: dict[str, list[int]]) -> Statement:
        """The statement that gives these columns their roles."""
        used = {index for own in columns.values() for index in own}.union(self.having("ignored", ""))
        for index in [index for index in range(self.width) if index not in used][:_MOST_WARNED]:
            if not is_row_count(self.filled(index)) and (
                count := count_of_no(self.filled(index), len(self.rows))
            ):
                self.notes.append(
                    f"Warning: the ignored column {quoted(self.headings[index])} says no in "
                    f"{counted(count, 'row')}, but every row counts."
                )
        return Statement(
            layout=layout,
            header=self.header,
            headings=self.headings,
            columns=columns,
            rows_left_out=self.rows_left_out,
            columns_left_out=dict.fromkeys(self.having("ignored"), BY_REQUEST),
        )
