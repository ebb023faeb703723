"""What the formats with a header and numbered vertices share."""

import re
from collections.abc import Callable, Iterator
from operator import itemgetter
from types import TracebackType

import msgspec

from vchc_ref.core.rational import DIGITS_OF_A_WORD
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted, quoted_words
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.draft import Draft

_LINE = re.compile(r".*\n?")
_REMARK = re.compile(r"(?:^|\s)(?:[#%]|//).*")
_TO_COMMAS = str.maketrans(" \n", ",,")


def _benchmark_words(line: str) -> list[str]:
    words = (_REMARK.sub("", line) if "#" in line or "%" in line or "//" in line else line).split()
    return words if words and words[0][0] not in "cC" else []


def skipped_lines(count: int, first: str) -> list[str]:
    """The note on a file's comments."""
    return [f"Skipped {counted(count, 'comment line')}, first {quoted(first.strip())}."] if count else []


class Lines:
    """The words of each line that is neither blank nor a comment. Iterating again goes on from there.

    As a context, it puts the current line's number before any error.
    """

    def __init__(
        self, text: str, *, words_of: Callable[[str], list[str]] = _benchmark_words, keep_blank: bool = False
    ) -> None:
        self.text, self.number, self.offset = text, 0, 0
        self._comments, self._first_comment = 0, ""
        self._words = self._split(words_of, keep_blank)

    def __iter__(self) -> Iterator[list[str]]:
        return self._words

    def __enter__(self) -> "Lines":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, InputError):
            raise InputError(f"line {max(self.number, 1)}: {error}") from None

    def skipped(self) -> list[str]:
        return skipped_lines(self._comments, self._first_comment)

    def _split(self, words_of: Callable[[str], list[str]], keep_blank: bool) -> Iterator[list[str]]:
        for match in _LINE.finditer(self.text):
            if not (line := match[0]):
                return
            self.number += 1
            self.offset = match.end()
            if (words := words_of(line)) or (keep_blank and line.isspace()):
                yield words
            elif not line.isspace():
                self._comments += 1
                self._first_comment = self._first_comment or line


def declared(word: str, noun: str, limits: Limits) -> int:
    """A count in a header, checked before anything of that size is made."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"the number of {noun} must be a whole number, not {quoted(word)}")
    digits = word.lstrip("0") or "0"
    if len(digits) > DIGITS_OF_A_WORD or int(digits) > limits.max_count:
        raise InputError(f"more than {limits.max_count:,} {noun} are declared; raise --max-count")
    return int(digits)


def problem_line(lines: Lines, kinds: tuple[str, ...], limits: Limits) -> tuple[str, int, int]:
    """The kind and the two counts of `p KIND VERTICES EDGES`."""
    words = next(iter(lines), [])
    if len(words) != 4 or words[0].lower() != "p" or words[1].lower() not in kinds:
        raise InputError(
            f'expected the header "p {"|".join(kinds)} VERTICES EDGES", but found {quoted_words(words)}'
        )
    return words[1].lower(), declared(words[2], "vertices", limits), declared(words[3], "edges", limits)


def two_counts(lines: Lines, first: str, second: str, limits: Limits) -> tuple[int, int]:
    words = next(iter(lines), [])
    if len(words) != 2:
        raise InputError(
            f'expected the header "{first.upper()} {second.upper()}", but found {quoted_words(words)}'
        )
    return declared(words[0], first, limits), declared(words[1], second, limits)


def check_count(promised: int, found: int, noun: str, plural: str = "") -> None:
    if found != promised:
        raise InputError(f"the header declares {counted(promised, noun, plural)}, but the file has {found:,}")


class Numbering(dict[str, int]):
    """From a vertex's number as written to that number less one. Files count from 1, or else from 0."""

    def __init__(self, count: int, noun: str = "vertex") -> None:
        self.count, self.noun = count, noun
        self.has_zero = self.has_last = False

    def __missing__(self, word: str) -> int:
        if not (word.isascii() and word.isdigit()):
            raise InputError(f"{quoted(word)} is not the number of a {self.noun}")
        if len(word) > DIGITS_OF_A_WORD or (number := int(word)) > self.count or not self.count:
            raise InputError(f"there is no {self.noun} {quoted(word)}: the header declares {self.count:,}")
        has_zero, has_last = self.has_zero or number == 0, self.has_last or number == self.count
        if has_zero and has_last:
            raise InputError(
                f"both 0 and {self.count} are used, but the header declares {counted(self.count, self.noun)}"
            )
        self.has_zero, self.has_last = has_zero, has_last
        self[word] = number - 1
        return number - 1

    def pairs(self, lines: Lines, tag: str = "") -> list[tuple[int, ...]] | None:
        """The bulk path: the rest of the file, if each line is the tag and two vertices, counted from 1."""
        body = lines.text[lines.offset :].rstrip().replace("\t", " ").replace(" \n", "\n") + "\n"
        if not re.fullmatch(rf"(?:{tag}[1-9][0-9]{{0,17}}+ [1-9][0-9]{{0,17}}+\n)++", body):
            return None
        numbers = msgspec.json.decode(f"[{body.replace(tag, '').translate(_TO_COMMAS)[:-1]}]")
        if (largest := max(numbers)) > self.count:
            return None
        ends = iter(itemgetter(*numbers)(list(range(-1, largest))))
        return list(zip(ends, ends, strict=True))

    def draft(self, kind: str, members: list[tuple[int, ...]], lines: Lines) -> Draft:
        first = 0 if self.has_zero else 1
        draft = Draft(
            kind=kind,
            vertex_ids=[f"{v}" for v in range(first, first + self.count)],
            members=members,
            notes=lines.skipped(),
        )
        if self.has_zero:
            draft.members = [tuple([v + 1 for v in edge]) for edge in members]
            draft.notes.append("The file numbers its vertices from 0.")
        return draft


def edges_of(sets: list[tuple[int, ...]], numbering: Numbering) -> list[tuple[int, ...]]:
    """Each edge's vertices, from each vertex's edges."""
    members: list[list[int]] = [[] for _ in range(numbering.count)]
    for v, edges in enumerate(sets):
        for e in edges:
            members[e + numbering.has_zero].append(v)
    return [*map(tuple, members)]
