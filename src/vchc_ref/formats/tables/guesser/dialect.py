"""How a text is cut into cells: by which delimiter, and from which line on."""

import re

from vchc_ref.formats.choices import Choices
from vchc_ref.formats.tables.grids.delimited import DELIMITERS, QUOTED_WORDS, text_rows
from vchc_ref.formats.tables.grids.grid import Grid, GridRow
from vchc_ref.formats.tables.guesser.header import LINES_SEARCHED, SAMPLE_LENGTH, find_header
from vchc_ref.formats.tables.guesser.vocabulary import NAME_MEANINGS, meaning_of

BITS = re.compile(r"\s*+[01]{3,}+(?:\s*\n[01]{3,}+)++\s*+")
"""A matrix with nothing between its marks."""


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


def plain_grid(text: str, is_matrix: bool = False) -> Grid:
    """The grid under the delimiter that most of the first lines have.

    Where most have none, spaces split the cells of a matrix, or those that stand between quotes.
    """
    lines = text[:SAMPLE_LENGTH].split("\n")[:LINES_SEARCHED]
    sample = [line for line in lines if line and not line.startswith("#")]
    delimiter = max("\t;,|", key=lambda mark: sum(mark in line for line in sample))
    is_rare = 2 * sum(delimiter in line for line in sample) < len(sample)
    if is_matrix and BITS.fullmatch(text):
        delimiter = ""
    elif (sample and QUOTED_WORDS.fullmatch(sample[0])) or (is_matrix and is_rare):
        delimiter = " "
    return Grid(rows=_rows(text, delimiter, 1), kind="CSV", delimiter=delimiter)


def _rows(text: str, delimiter: str, first_line: int) -> list[GridRow]:
    rows = text_rows(text, delimiter, first_line, has_comments=True)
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
    meanings = [meaning_of(heading) for heading in header.cells]
    if not any(row.cells[-1] for row in body) or len(header.cells) < 2 or not header.cells[0]:
        return False
    if (
        meanings[-1] == "vertices"
        and delimiter != " "
        and not any(re.search("[;|, ]", row.cells[-1]) for row in body)
    ):
        return False
    are_numbers = all(row.cells[0].isdigit() for row in body)
    if re.match(r'".*\n"', text):
        return are_numbers or meanings[0] not in (*NAME_MEANINGS, "end")
    if not all(row.cells[0] == f"{number}" for number, row in enumerate(body, 1)):
        return False
    if delimiter == " " or (delimiter == "\t" and meanings[-1] != "vertices"):
        return True
    seconds = [row.cells[1] for row in body]
    is_pairs = sorted(meanings) == ["edge", "vertex"] and len(set(seconds)) < len(seconds)
    return is_pairs and set(seconds).isdisjoint(row.cells[2] for row in body)
