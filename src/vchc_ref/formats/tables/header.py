"""What a heading means, and which row is the header."""

import re
from collections.abc import Container, Iterable
from itertools import islice
from typing import NamedTuple

from vchc_ref.formats.choices import Choices, plain
from vchc_ref.formats.tables.grids.grid import GridRow

DELIMITERS = ",;\t|"
LINES_SEARCHED = 50
"""More than any block of titles, and few enough that a word deep in a list of names makes no header."""
SAMPLE_LENGTH = 100_000
"""The characters at the start of a text that tell its shape."""
HEADER_HINT = 'such as "id,demand,vertices" or "id,weight,capacity,multiplicity"'
MEMBER_ROLES = ("vertices", "vertex", "end")
"""A column with a list of vertices, with one vertex, or with one of several that stand side by side."""

NAME_ROLES = ("id", "edge", "name", "vertex")
NUMBER_ROLES = ("demand", "weight", "capacity", "multiplicity")

_WORDS_OF_ROLE = {
    "id": "id",
    "name": "name",
    "kind": "kind",
    "edge": "edge edgeid hyperedge",
    "demand": "demand demands",
    "weight": "weight weights cost",
    "capacity": "capacity capacities",
    "multiplicity": "multiplicity multiplicities",
    "vertices": "vertices members nodes",
    "vertex": "vertex node member vertexid nodeid",
    "end": "source target from to u v src dst",
}
_ROLE_OF_WORD = {word: role for role, words in _WORDS_OF_ROLE.items() for word in words.split()}
_NUMBERED = re.compile(r"(?:vertex|vertices|node|member|endpoint|v)[0-9]+|(?:vertex|node|endpoint)[a-z]")
_SURE_ROLES = frozenset(("id", "demand", "vertices", "capacity", "multiplicity"))
"""Those whose words are hardly ever data."""
_ROLES_IN_TITLES = frozenset(("name", "weight", "kind"))
_MOST_HEADINGS = 100
_LONGEST_HEADER = 5000
"""The start of a line shows whether it is a header. These bound the work on a line of millions of cells."""
_MOST_TITLES = 3
"""Below more lines than these, one known word is too little to make a table of a file of another name."""
_QUOTED_WORDS = re.compile(r'"[^"]*+"(?: ++"[^"]*+")++ *+')
_FIRST_ROWS, _FIRST_CHARACTERS = 1000, 10_000
"""How far below a line its like is looked for. Where a name is data, it mostly comes again soon."""


def role_of(heading: str) -> str:
    """A key of `_WORDS_OF_ROLE`, or "other" for an unknown heading, or "" for none."""
    word = plain(heading)
    if word in _ROLE_OF_WORD:
        return _ROLE_OF_WORD[word]
    if _NUMBERED.fullmatch(word):
        return "end"
    return "other" if heading else ""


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
        roles, width = known_roles(line, delimiter, chosen), _width(line, delimiter)
        is_on_top = all(_width(title, delimiter) < max(width, 2) for title in above)
        may_be_header = roles and (is_on_top or not _SURE_ROLES.isdisjoint(roles))
        if may_be_header and not _is_edge(match, text):
            if likeliest and set(roles) == {"end"} and not re.fullmatch(r'[\w\s",]*|[\w\s";]*', line):
                continue  # A list such as "v1|v2" in a row of the table that has begun.
            if len(roles) > 1 and not _ROLES_IN_TITLES.issuperset(roles):
                return HeaderLine(delimiter, match.start())
            if (rank := (len(roles) > 1, width)) > best_rank:
                likeliest, best_rank = HeaderLine(delimiter, match.start()), rank
        above.append(line)
    return likeliest


def _starts_with_spaced_header(text: str) -> bool:
    """Such as "edge vertex", as R writes it without quotes. A title has other lines below it than these."""
    first, *below = text[:SAMPLE_LENGTH].split("\n")[:LINES_SEARCHED]
    words, lines = first.split(" "), [line for line in below if line]
    roles = {role_of(word) if word.isalpha() else "other" for word in words[:_MOST_HEADINGS]}
    if len(roles) < 2 or roles & {"", "other", "end"} or role_of(first) != "other":
        return False
    widths = {len(line.split()) for line in lines}
    has_delimiters = any(mark in "".join(lines) for mark in ",\t")
    return (
        widths in ({len(words)}, {len(words) + 1})
        and not has_delimiters
        and not recur_in(words, map(str.split, lines))
    )


def header_position(rows: list[GridRow], choices: Choices) -> int:
    """The same search among rows that are already split. With no known word, the first wide row is it."""
    text = "\n".join(
        "\t".join(" ".join(cell.split()) for cell in row.cells[:_MOST_HEADINGS])
        for row in rows[:LINES_SEARCHED]
    )
    header = find_header(text, choices)
    return text.count("\n", 0, header.offset) if header else first_wide(rows)


def first_wide(rows: list[GridRow]) -> int:
    """The position of the first row with several cells."""
    for position, row in enumerate(rows[:LINES_SEARCHED]):
        if len(row.filled()) > 1 and not row.is_comment():
            return position
    return 0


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
    roles = known_roles(header, delimiter)
    if choices.columns or (len(roles) > 1 and len(headings) > 2 and set(roles) != {"end"}):
        return True
    others = (line for line in (*titles, *below) if line != header)
    if recur_in(headings, (_split(line, delimiter) if headings[1:] else line.split() for line in others)):
        return False
    if is_table:
        return True
    if len(roles) > 1:
        return bool(below) or not set(MEMBER_ROLES).issuperset(roles)

    word = next((heading for heading in headings if role_of(heading) != "other"), "")
    is_plain_word = re.fullmatch(r'"?\w[\w -]*+(\(.*\))?"?', word)
    if len(titles) > _MOST_TITLES or roles == ["end"] or not below or not is_plain_word:
        return False
    is_below_wide_row = any(_width(title, delimiter) >= max(2, len(headings)) for title in titles)
    if is_below_wide_row and plain(word) != "vertices":
        return False
    has_sections = any(re.fullmatch(r"(?i)\W*(edges|arcs|links)\W*", line) for line in below)
    return len(headings) > 1 or (roles == ["vertices"] and not has_sections)


def recur_in(cells: list[str], rows: Iterable[list[str]]) -> bool:
    """Whether one of these cells comes again in the first rows, perhaps with another number in it."""
    shapes = {_shape(cell.strip()) for row in islice(rows, _FIRST_ROWS) for cell in row}
    return any(_shape(cell) in shapes for cell in cells if not cell.isdigit())


def known_roles(line: str, delimiter: str, chosen: Container[str] = ()) -> list[str]:
    """The roles of the line's known words. A heading that the user chose is as sure as "id"."""
    cells = _split(line, delimiter)[:_MOST_HEADINGS]
    roles = ("id" if plain(cell) in chosen else role_of(cell) for cell in cells)
    return [role for role in roles if role not in ("", "other")]


def _delimiter_of(line: str, chosen: Container[str]) -> str:
    """The one that sets off the most known words. Spaces count between quotes, as R writes them."""
    if _QUOTED_WORDS.fullmatch(line):
        return " "
    return max(DELIMITERS, key=lambda mark: (len(known_roles(line, mark, chosen)), line.count(mark)))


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
