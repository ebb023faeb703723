"""Which row of a table is its header. A matrix has `matrix/frame.py` for that."""

import re
from bisect import bisect_right
from collections.abc import Container, Iterable
from itertools import islice
from typing import NamedTuple

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.tables.grids.delimited import DELIMITERS, QUOTED_WORDS
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.guesser.marks import SAMPLE_ROWS
from vchc_ref.formats.tables.guesser.vocabulary import EDGE_SECTION, MEMBER_MEANINGS, meaning_of
from vchc_ref.formats.values import has_numbers

TITLE = "titles or comments"
"""The reason for leaving out such rows."""
LINES_SEARCHED = 50
"""More than any block of titles, and few enough that a word deep in a list of names makes no header."""
SAMPLE_LENGTH = 100_000
"""The characters at the start of a text that tell its shape."""
HEADER_HINT = 'such as "id,demand,vertices" or "id,weight,capacity,multiplicity"'
_SURE_MEANINGS = frozenset(("id", "demand", "vertices", "capacity", "multiplicity"))
"""Those whose words are hardly ever data."""
_MEANINGS_IN_TITLES = frozenset(("name", "weight", "kind"))
_MOST_HEADINGS = 100
_LONGEST_HEADER = 5000
"""The start of a line shows whether it is a header. These bound the work on a line of millions of cells."""
_MOST_TITLES = 3
"""Below more lines than these, one known word is too little to make a table of a file of another name."""
_FIRST_ROWS, _FIRST_CHARACTERS = 1000, 10_000
"""How far below a line its like is looked for. Where a name is data, it mostly comes again soon."""


class HeaderLine(NamedTuple):
    delimiter: str
    offset: int


def find_header(text: str, choices: Choices) -> HeaderLine | None:
    """The first line that is clearly a header, or else the widest that may be one.

    Words like "from" and "name" can be data too, so they make no header below a row that is just as wide.
    """
    chosen = {plain(heading) for _, heading in choices.columns} - {""}
    if _starts_with_spaced_header(text):
        return HeaderLine(" ", 0)
    likeliest, best_rank = None, (False, 0)
    above: list[str] = []
    for match in islice(re.finditer(r"(?m)^(?!# |%|//).+", text), LINES_SEARCHED):
        line = match[0][:_LONGEST_HEADER]
        delimiter = _delimiter_of(line, chosen)
        meanings, width = _known_meanings(line, delimiter, chosen), _width(line, delimiter)
        is_on_top = all(_width(title, delimiter) < max(width, 2) for title in above)
        may_be_header = meanings and (is_on_top or not _SURE_MEANINGS.isdisjoint(meanings))
        if may_be_header and not _is_edge(match, text):
            if likeliest and set(meanings) == {"end"} and not re.fullmatch(r'[\w\s",]*|[\w\s";]*', line):
                continue  # A list such as "v1|v2" in a row of the table that has begun.
            if len(meanings) > 1 and not _MEANINGS_IN_TITLES.issuperset(meanings):
                return HeaderLine(delimiter, match.start())
            if (rank := (len(meanings) > 1, width)) > best_rank:
                likeliest, best_rank = HeaderLine(delimiter, match.start()), rank
        above.append(line)
    return likeliest


def _starts_with_spaced_header(text: str) -> bool:
    """Such as "edge vertex", as R writes it without quotes. A title has other lines below it than these."""
    first, *below = text[:SAMPLE_LENGTH].split("\n")[:LINES_SEARCHED]
    words, lines = first.split(" "), [line for line in below if line]
    meanings = {meaning_of(word) if word.isalpha() else "other" for word in words[:_MOST_HEADINGS]}
    if len(meanings) < 2 or meanings & {"", "other", "end"} or meaning_of(first) != "other":
        return False
    widths = {len(line.split()) for line in lines}
    has_delimiters = any(mark in "".join(lines) for mark in ",\t")
    return (
        widths in ({len(words)}, {len(words) + 1})
        and not has_delimiters
        and not recur_in(words, map(str.split, lines))
    )


def header_position(grid: Grid, choices: Choices) -> int:
    """The same search among rows that are already split. With no known word, the first wide row is it."""
    if grid.header is not None:
        return grid.header
    rows = grid.rows[:LINES_SEARCHED]
    text = "\n".join("\t".join(" ".join(cell.split()) for cell in row.cells[:_MOST_HEADINGS]) for row in rows)
    if header := find_header(text, choices):
        return text.count("\n", 0, header.offset)
    return next((i for i, row in enumerate(rows) if _is_wide(row, not grid.is_sheet)), 0)


def _is_wide(row: GridRow, is_text: bool) -> bool:
    """pandas leaves the corner empty, so two columns of a text may have one heading."""
    return (
        len(row.filled()) > 1 or (is_text and len(row.cells) == 2 and not row.cells[0])
    ) and not row.is_comment()


def header_of(grid: Grid, choices: Choices) -> tuple[range, list[str]]:
    """The positions of its rows, and the headings.

    Merged cells may make it several rows tall. Then the lowest known word counts, or else the lowest.
    """
    start = header_position(grid, choices)
    first = grid.rows[start]
    if not any(first.cells[1:]) and any(
        len(_known_meanings(first.cells[0], mark)) > 1 for mark in DELIMITERS
    ):
        raise InputError(
            f"line {first.line}: the whole header stands in one cell; give each heading its own column"
        )
    last_line = max((bottom for top, bottom in grid.merged_lines if top == first.line), default=first.line)
    end = bisect_right(grid.rows, last_line, key=lambda row: row.line)
    headings: list[str] = []
    for row in grid.rows[start:end]:
        headings += [""] * (len(row.cells) - len(headings))
        for index, cell in enumerate(row.cells):
            if cell and (meaning_of(cell) != "other" or meaning_of(headings[index]) in ("", "other")):
                headings[index] = cell
    return range(start, end), headings


def looks_headed(grid: Grid) -> bool:
    """Whether a table with no known heading starts with words that are unlike the cells below."""
    if len(grid.rows) < 2:
        return False
    start = header_position(grid, Choices())
    rows = [row.cells for row in grid.rows[start : start + _FIRST_ROWS + 1]]
    words = [*filter(None, rows[0])]
    if words[-1:] == ["0"] and len(words) > 2:  # That is what pandas calls the values of a series.
        words.pop()
    is_lettered = all(len(cell) < 2 for cells in rows[:SAMPLE_ROWS] for cell in cells)
    return _is_wide(grid.rows[start], is_text=True) and not (
        has_numbers(words) or is_lettered or recur_in(words, rows[1:])
    )


def has_header(text: str, choices: Choices, is_table: bool = False) -> bool:
    """Whether a line is a header, on evidence that lists of names and files of other kinds do not give.

    Less is needed if the file's name says that it is a table.
    """
    found = find_header(text, choices)
    if found is None:
        return False
    delimiter, offset = found
    header, *below = [line for line in text[offset : offset + SAMPLE_LENGTH].split("\n") if line.strip()]
    titles = [line for line in text[:offset].split("\n") if line.strip() and line[0] not in "#%"]
    headings = [cell.strip() for cell in _split(header, delimiter) if cell.strip()]
    meanings = _known_meanings(header, delimiter)
    if choices.columns or (len(meanings) > 1 and len(headings) > 2 and set(meanings) != {"end"}):
        return True
    others = (line for line in (*titles, *below) if line != header)
    if recur_in(headings, (_split(line, delimiter) if headings[1:] else line.split() for line in others)):
        return False
    if is_table:
        return True
    if len(meanings) > 1:
        return bool(below) or not set(MEMBER_MEANINGS).issuperset(meanings)

    word = next((heading for heading in headings if meaning_of(heading) != "other"), "")
    is_plain_word = re.fullmatch(r'"?\w[\w -]*+(\(.*\))?"?', word)
    if len(titles) > _MOST_TITLES or meanings == ["end"] or not below or not is_plain_word:
        return False
    is_below_wide_row = any(_width(title, delimiter) >= max(2, len(headings)) for title in titles)
    if is_below_wide_row and plain(word) != "vertices":
        return False
    has_sections = any(map(EDGE_SECTION.fullmatch, below))
    return len(headings) > 1 or (meanings == ["vertices"] and not has_sections)


def recur_in(cells: list[str], rows: Iterable[list[str]]) -> bool:
    """Whether one of these cells comes again in the first rows, perhaps with another number in it."""
    shapes = {_shape(cell.strip()) for row in islice(rows, _FIRST_ROWS) for cell in row}
    return any(_shape(cell) in shapes for cell in cells if not cell.isdigit())


def _known_meanings(line: str, delimiter: str, chosen: Container[str] = ()) -> list[str]:
    """The meanings of the line's known words. A heading that the user chose is as sure as "id"."""
    cells = _split(line, delimiter)[:_MOST_HEADINGS]
    meanings = ("id" if plain(cell) in chosen else meaning_of(cell) for cell in cells)
    return [meaning for meaning in meanings if meaning not in ("", "other")]


def _delimiter_of(line: str, chosen: Container[str]) -> str:
    """The one that sets off the most known words. Spaces count between quotes, as R writes them."""
    if QUOTED_WORDS.fullmatch(line):
        return " "
    return max(DELIMITERS, key=lambda mark: (len(_known_meanings(line, mark, chosen)), line.count(mark)))


def _split(line: str, delimiter: str) -> list[str]:
    """Roughly, since a line that is no header may break the rules for quotes."""
    return re.findall(r'"[^"]*+"|\S+', line) if delimiter == " " else line.split(delimiter)


def _width(line: str, delimiter: str) -> int:
    return sum(bool(cell.strip(' "')) for cell in _split(line, delimiter))


def _shape(cell: str) -> str:
    return re.sub("[0-9]+", "0", cell)


def _is_edge(line: re.Match[str], text: str) -> bool:
    """`v1,v2` or `u,v` is an edge and no header, if such names stand below it too."""
    if not re.fullmatch(r"\W*+(?:[uv][0-9]*+\b\W*+)+", line[0]):
        return False
    alike = r"\bv[0-9]+\b" if re.search("[0-9]", line[0]) else r"\b[uv]\b"
    return bool(re.search(alike, text[line.end() : line.end() + _FIRST_CHARACTERS]))
