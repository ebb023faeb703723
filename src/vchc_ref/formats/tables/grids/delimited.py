"""Text as spreadsheets, pandas and R save a table: any delimiter, quotes, empty rows, stray spaces."""

import re
from collections.abc import Iterator

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import FIELDS, Choices, plain
from vchc_ref.formats.tables.grids.grid import Grid, GridRow

DELIMITERS = ",;\t|"
_QUOTED = r'"((?:[^"\\\n]|\\.)*+)"(?!\S)'
QUOTED_WORDS = re.compile(rf"(?:{_QUOTED} *+){{2,}}")
"""A line as R writes it, with spaces between quotes."""
_WORD = re.compile(rf"{_QUOTED}|(\S+)")


def grid_under_first_line(text: str, choices: Choices) -> Grid:
    """The grid of a text whose first filled line is its header."""
    delimiter = first_line_delimiter(text, choices)[0]
    rows = text_rows(text, delimiter, 1, has_comments=False)
    if not rows:
        raise InputError("it has no filled cell")
    return Grid(rows=rows, kind="CSV", delimiter=delimiter, header=0)


def first_line_delimiter(text: str, choices: Choices) -> tuple[str, int]:
    """The delimiter that sets off the most fields and named headings there, and their number.

    Among equals it is the commonest outside quotes. Spaces count only where the line has no other.
    """
    names = {*FIELDS, *(plain(heading) for _, heading in choices.columns)} - {""}
    match = re.search(r'(?m)^(?=(?:[^\S\n]|[,;|"])*+\S)(?:[^"\n]++|"[^"]*+"|")*+', text)
    line = match[0] if match else ""
    bare = re.sub(r'"[^"]*+"', "", line)

    def named(mark: str) -> int:
        return sum(plain(cell) in names for cell in line.split(mark))

    marks = [mark for mark in DELIMITERS if mark in bare]
    if not marks:
        is_spaced_matrix = choices.format == "matrix" and not re.search(r"[,;\t]", re.sub(_QUOTED, "", text))
        marks = [" "] if is_spaced_matrix or named(" ") > 1 else [*DELIMITERS]
    delimiter = max(marks, key=lambda mark: (named(mark), bare.count(mark)))
    return delimiter, named(delimiter)


def text_rows(text: str, delimiter: str, first_line: int, has_comments: bool) -> list[GridRow]:
    """With no delimiter, each character is a cell. A comment need not keep the rules for quotes."""
    if not delimiter:
        lines = enumerate(map(str.strip, text.split("\n")), first_line)
        return [GridRow(number, [*line]) for number, line in lines if line]
    if delimiter == " ":
        return [*_spaced_rows(text, first_line, has_comments)]
    if '"' not in text:
        return _unquoted_rows(text, delimiter, first_line)
    return [*_delimited_rows(text, delimiter, first_line, has_comments)]


def _spaced_rows(text: str, first_line: int, has_comments: bool) -> Iterator[GridRow]:
    """As R writes them: text stands in quotes, with a backslash before a quote of its own."""
    for number, line in enumerate(text.split("\n"), first_line):
        if has_comments and line.startswith("# "):
            cells = [line]
        elif '"' in line:
            cells = [bare or inside.replace('\\"', '"').strip() for inside, bare in _WORD.findall(line)]
        else:
            cells = line.split()
        if any(cells):
            yield GridRow(number, cells)


def _unquoted_rows(text: str, delimiter: str, first_line: int) -> list[GridRow]:
    """Without quotes each line is a row, which takes half the time."""
    lines = ([*map(str.strip, line.split(delimiter))] for line in text.split("\n"))
    return [GridRow(number, cells) for number, cells in enumerate(lines, first_line) if any(cells)]


def _delimited_rows(text: str, delimiter: str, first_line: int, has_comments: bool) -> Iterator[GridRow]:
    """The csv module would do, but its limit on a cell's size is global."""
    mark = re.escape(delimiter)
    cell = re.compile(rf' *+(?:"((?:[^"]++|"")*+)" *+|(?!")([^{mark}\n]*+))({mark}|\n|\Z)')
    plain_cell = rf'(?:"[^"{mark}\n]*+"|[^"{mark}\n]*+)'
    has_idle_quotes = re.compile(rf"{plain_cell}(?:{mark}{plain_cell})*+\n?").fullmatch
    offset, number = 0, first_line
    while offset < len(text):
        start, offset = offset, text.find("\n", offset) + 1 or len(text)
        line = text[start:offset]
        if '"' not in line or (has_comments and line.startswith("# ")):
            cells = line.split(delimiter)
        elif has_idle_quotes(line):  # As R puts them round every word.
            cells = line.replace('"', "").split(delimiter)
        else:
            cells, offset = _quoted_row(text, start, cell, number)
        if any(cells := [*map(str.strip, cells)]):
            yield GridRow(number, cells)
        number += text.count("\n", start, offset)


def _quoted_row(text: str, offset: int, cell: re.Pattern[str], number: int) -> tuple[list[str], int]:
    """The cells of the row that starts at the offset, and the offset of the next row."""
    cells = []
    while match := cell.match(text, offset):
        in_quotes, bare, end = match.groups()
        cells.append(bare if in_quotes is None else in_quotes.replace('""', '"'))
        offset = match.end()
        if end in ("\n", ""):
            return cells, offset
    raise InputError(f"line {number}: the quotes of cell {len(cells) + 1} do not close where the cell ends")
