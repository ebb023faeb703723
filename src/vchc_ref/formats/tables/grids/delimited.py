"""Text as spreadsheets, pandas and R save a table: any delimiter, quotes, empty rows, stray spaces."""

import re
from collections.abc import Iterator

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.header import DELIMITERS, LINES_SEARCHED, SAMPLE_LENGTH, find_header, role_of

_QUOTED = r'"((?:[^"\\\n]|\\.)*+)"(?!\S)'
_WORD = re.compile(rf"{_QUOTED}|(\S+)")


def headed_grid(text: str, choices: Choices) -> Grid | None:
    """The grid, if a line is a header with words that we know. That line also tells the delimiter.

    Each line above it is one cell, since a title need not keep the rules for quotes.
    """
    header = find_header(text, choices)
    if header is None:
        return None
    above = text[: header.offset].split("\n")[:-1]
    stripped = (title.strip(DELIMITERS + ' "') for title in above)
    titles = [GridRow(line, [title]) for line, title in enumerate(stripped, 1) if title]
    rows = _rows(text[header.offset :], header.delimiter, len(above) + 1)
    return Grid(rows=titles + rows, kind="CSV", delimiter=header.delimiter, header=len(titles))


def plain_grid(text: str, or_spaces: bool = False) -> Grid:
    """The grid under the delimiter that most of the first lines have.

    Where most have none, spaces split the cells if the caller allows that, or if they stand between quotes.
    """
    lines = text[:SAMPLE_LENGTH].split("\n")[:LINES_SEARCHED]
    sample = [line for line in lines if line and not line.startswith("#")]
    if sample and re.fullmatch(rf"(?:{_QUOTED} *+){{2,}}", sample[0]):
        delimiter = " "
    else:
        delimiter = max("\t;,|", key=lambda mark: sum(mark in line for line in sample))
        if or_spaces and 2 * sum(delimiter in line for line in sample) < len(sample):
            delimiter = " "
    return Grid(rows=_rows(text, delimiter, 1), kind="CSV", delimiter=delimiter)


def _rows(text: str, delimiter: str, first_line: int) -> list[GridRow]:
    if delimiter == " ":
        rows = list(_spaced_rows(text, first_line))
    elif '"' not in text:
        rows = _unquoted_rows(text, delimiter, first_line)
    else:
        rows = list(_delimited_rows(text, delimiter, first_line))
    if _lacks_corner(rows, text, delimiter):
        rows[0].cells.insert(0, "")
    return rows


def _lacks_corner(rows: list[GridRow], text: str, delimiter: str) -> bool:
    """Whether each row starts with a name that has no heading, as R's write.table leaves it.

    Rows that are one cell too long may also have slipped, as an unquoted 2,5 makes them, or end in a list
    that runs on. So this takes R's quotes round the row names, or R's numbers for them where nothing slips.
    """
    if len(rows) < 2 or any(len(row.cells) != len(rows[0].cells) + 1 for row in rows[1:]):
        return False
    header, *body = rows
    roles = [role_of(heading) for heading in header.cells]
    if not any(row.cells[-1] for row in body) or len(header.cells) < 2 or not header.cells[0]:
        return False
    if (
        roles[-1] == "vertices"
        and delimiter != " "
        and not any(re.search("[;|, ]", row.cells[-1]) for row in body)
    ):
        return False
    are_numbers = all(row.cells[0].isdigit() for row in body)
    if re.match(r'".*\n"', text):
        return are_numbers or roles[0] not in ("id", "name", "edge", "vertex", "end")
    if not all(row.cells[0] == f"{number}" for number, row in enumerate(body, 1)):
        return False
    if delimiter == " " or (delimiter == "\t" and roles[-1] != "vertices"):
        return True
    seconds = [row.cells[1] for row in body]
    is_pairs = sorted(roles) == ["edge", "vertex"] and len(set(seconds)) < len(seconds)
    return is_pairs and set(seconds).isdisjoint(row.cells[2] for row in body)


def _spaced_rows(text: str, first_line: int) -> Iterator[GridRow]:
    """As R writes them: text stands in quotes, with a backslash before a quote of its own."""
    for number, line in enumerate(text.split("\n"), first_line):
        if line.startswith("# "):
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


def _delimited_rows(text: str, delimiter: str, first_line: int) -> Iterator[GridRow]:
    """The csv module would do, but its limit on a cell's size is global."""
    mark = re.escape(delimiter)
    cell = re.compile(rf' *+(?:"((?:[^"]++|"")*+)" *+|(?!")([^{mark}\n]*+))({mark}|\n|\Z)')
    plain_cell = rf'(?:"[^"{mark}\n]*+"|[^"{mark}\n]*+)'
    has_idle_quotes = re.compile(rf"{plain_cell}(?:{mark}{plain_cell})*+\n?").fullmatch
    offset, number = 0, first_line
    while offset < len(text):
        start, offset = offset, text.find("\n", offset) + 1 or len(text)
        line = text[start:offset]
        if '"' not in line or line.startswith("# "):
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
