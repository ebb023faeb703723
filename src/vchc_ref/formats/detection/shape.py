"""What the lines of a text look like, before any reader is tried on it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.benchmarks.numbered import Lines
from vchc_ref.formats.graphs import names
from vchc_ref.formats.graphs.edgelist import is_header
from vchc_ref.formats.tables.guesser.header import SAMPLE_LENGTH, recur_in

_LINES_BEYOND_CHANCE = 20
"""From this length on, a body that fits every count of a format does not do so by chance."""
_LONGEST_COUNT = 18
"""The digits of a number that may still be a count."""
_FEW_LINES = 4
"""A pattern in no more lines than these may be an accident."""
_WEIGHT_CODES = ("", "1", "10", "11")
"""The third number in a header of METIS or hMETIS, without leading zeros."""


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= _LONGEST_COUNT


def is_at_most(word: str, largest: int) -> bool:
    return is_count(word) and int(word) <= largest


def _mostly_at_most(words: Iterable[str], largest: int) -> bool:
    """Nine in ten, which leaves room for the weights and the damage that a file with counts may have."""
    within = [is_at_most(word, largest) for word in words]
    return 10 * within.count(False) <= len(within)


def _rows_of(body: str) -> list[list[str]]:
    try:
        return [row for row in names.rows_of(body, []) if row]
    except InputError:
        return []


@dataclass
class Shape:
    """Each fact is worked out when it is first asked for, since most take a pass over the text."""

    text: str

    @cached_property
    def body(self) -> str:
        """The text without its comments."""
        return names.without_comments(self.text, [])

    @cached_property
    def rows(self) -> list[list[str]]:
        """The words of each line that is not empty."""
        return _rows_of(self.body) if len(self.body) > SAMPLE_LENGTH else self.sample

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first rows."""
        body = self.body.lstrip(" \t\n,;")
        return _rows_of(body[: body.find("\n", SAMPLE_LENGTH) + 1 or None])

    @cached_property
    def first(self) -> list[str]:
        """The words of the first line, as the benchmark formats see it."""
        return next(iter(Lines(self.text)), [])

    @cached_property
    def starts_with_number(self) -> bool:
        return bool(self.first) and self.first[0].isdigit()

    @cached_property
    def lines_below(self) -> int:
        """How many lines follow the first, other than comments and empty ones."""
        return len(re.findall(r"(?m)^[^\S\n]*+(?!//)[^\s#%cC]", self.text)) - 1

    @cached_property
    def is_long(self) -> bool:
        return len(list(islice(Lines(self.text), _LINES_BEYOND_CHANCE))) == _LINES_BEYOND_CHANCE

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it holds only whole numbers."""
        return not re.search(r"[^0-9 \t\n,;]", self.body)

    @cached_property
    def sizes(self) -> set[int]:
        """The lengths that its rows have."""
        return {2} if self.is_numbered_pairs else set(map(len, self.rows))

    @cached_property
    def is_numbered_pairs(self) -> bool:
        """The commonest large file, told without splitting it."""
        return bool(re.fullmatch(r"(?:\s*+[0-9]++[ \t,;]++[0-9]++[ \t,;]*+(?:\n|\Z))++\s*+", self.body))

    @cached_property
    def could_be_counts(self) -> bool:
        """Whether the first line of numbers might be a header, even that of a damaged file."""
        if not self.is_numeric:
            return False
        first = self.sample[0]
        if len(first) == 1 or (len(first) == 3 and first[2].lstrip("0") in _WEIGHT_CODES):
            return True
        if not all(map(is_count, first[:2])):
            return False
        row_count, column_count = int(first[0]), int(first[1])
        below = self.rows[1:]
        after_costs = islice(chain.from_iterable(below), column_count, None)
        if len(first) > 3:  # OR-Library's lines may wrap anywhere, but its costs soon repeat.
            return len(set(first)) < len(first) or not below or _mostly_at_most(after_costs, column_count)
        words = chain.from_iterable(below) if self.is_numbered_pairs else after_costs
        return len(below) == row_count or _mostly_at_most(words, max(row_count, column_count))

    @cached_property
    def has_odd_first_line(self) -> bool:
        """Whether, in a long file, it counts the others, or they have one length and it has another."""
        if not self.is_long or len(self.sizes) < 2:
            return False
        first, *below = self.rows
        if len(first) > 3 or not "".join(first).isdigit():
            return False
        return f"{len(below)}" in first or len(set(map(len, below))) == 1

    @cached_property
    def has_other_numbers(self) -> bool:
        """Whether most lines repeat a value, or all start with their length, as edges would not."""
        rows = self.sample
        repeating = sum(len(row) > 2 and len(set(row)) < len(row) for row in rows)
        has_lengths = len(rows) > _FEW_LINES and all(row[0] == f"{len(row) - 1}" for row in rows[1:])
        return 2 * repeating > max(len(rows), _FEW_LINES) or (has_lengths and self.sizes != {2})

    @cached_property
    def has_triples(self) -> bool:
        """Whether each line below the first has three words."""
        return len(self.sample) > 1 and all(len(row) == 3 for row in self.sample[1:])

    @cached_property
    def has_weighted_pairs(self) -> bool:
        """Whether the lines below the counts could be `U V WEIGHT`."""
        ends = [row[:2] for row in self.sample[1:]]
        if not self.has_triples or len(set(map(" ".join, ends))) < len(ends):
            return False
        return all(is_at_most(end, int(self.first[0])) for end in chain(*ends))

    @cached_property
    def starts_with_words(self) -> bool:
        """Whether the first row is unlike the names below it, as a header of unknown words is."""
        first, *below = self.sample or [[]]
        if len(below) < 2 or not all(len(word) > 1 and word[0].isalpha() for word in first):
            return False
        return not is_header(first, self.body) and not recur_in(first, below)

    @cached_property
    def hides_names(self) -> bool:
        """Whether a line that is skipped as a comment may start with a name, such as #12."""
        marked = re.compile(r"(?m)^[ \t]*+(?:[#%]|//)[^\s#%]").search
        return not self.is_numeric and bool(marked(self.text)) and not marked(self.body)
