"""The columns that list the members of each row: one in each cell, or a list in one cell."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import plain
from vchc_ref.formats.tables.cells.body import Members
from vchc_ref.formats.tables.guesser.records.ids import check_no_fractions, literal_advice, spellings
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import FIRST_ENDS, MEMBER_MEANINGS, PLACEHOLDERS, SECOND_ENDS
from vchc_ref.formats.tables.statement import Layout, Statement
from vchc_ref.formats.values import listed_lines

_NUMBERED_NAME = re.compile(r"[^\W\d]++\s(?:[0-9]++|[A-Z])")
_SHORTEST_STEM = 3
"""In "A B" and "A C", a word of fewer letters than these is likely a vertex of its own."""
_OPEN_BRACKET = re.compile(r"[\[{(][^\]})]*+.?|\w++\([^)]*+")
_RANGE = re.compile(r"[0-9]{1,9}:[0-9]{1,9}")


def member_columns(table: Proposal) -> list[int]:
    """The columns with a vertex's heading, and those without any heading that follow one."""
    found: list[int] = []
    for index, meaning in enumerate(table.meanings[: table.width]):
        if meaning in MEMBER_MEANINGS or (not meaning and found[-1:] == [index - 1]):
            found.append(index)
    if len(found) == 1 and table.having("capacity") and not table.having("demand", "vertices"):
        raise InputError("this table holds vertices; give it as --vertices, beside a table of edges")
    if not found:
        table.check_spelling(["vertices"])
        return []
    table.check_numbered_spelling()
    first_heading = table.headings[found[0]]
    if len(found) == 1 and table.meanings[found[0]] == "end" and first_heading.isalpha():
        table.check_spelling(["source", "target"])
        raise DoubtError(f"line {table.line}: {quoted(first_heading)} lacks its other end's column")
    if all(table.meanings[index] == "end" for index in found):
        found.sort(key=lambda index: _natural_place(plain(table.headings[index])))
    return found


def _natural_place(word: str) -> tuple[bool, int]:
    """`source` comes before `target` and `vertex 2` before `vertex 10`, wherever the columns stand."""
    return word in SECOND_ENDS, int("".join(filter("0123456789".__contains__, word)) or 0)


def listing_statement(
    table: Proposal,
    layout: Layout,
    columns: list[int],
    others: dict[str, list[int]],
    known: Collection[str] | None,
) -> Statement:
    """The statement in which `columns` give the members. A lone column holds lists."""
    are_ends = table.meanings[columns[0]] == "end"
    is_list, runs_on = len(columns) == 1 and not are_ends, _runs_on(table, columns)
    check_no_fractions(table, columns)
    members = table.body.members(
        columns, table.width if runs_on else None, is_list, known, table.choices.limits
    )
    if known is None and not members.is_printed and not are_ends and (is_list or table.having("vertices")):
        if is_list and not runs_on:
            _check_no_name_is_split(table, table.filled(columns[0]), members)
        _check_no_list_is_left(table, members, runs_on)
    statement = table.statement(layout, {"list" if is_list else "members": columns, **others})
    needed = PLACEHOLDERS if are_ends and _are_two_ends(table, columns) else ()
    blanks, aliases = spellings(table, columns, members, known, needed=needed)
    if are_ends:
        _check_ends(table, columns, members, blanks)
    return replace(statement, runs_on=runs_on, blanks=blanks, member_aliases=aliases)


def _runs_on(table: Proposal, columns: list[int]) -> bool:
    """A list in the last column may go on past the last heading, but not across an empty column."""
    beyond = [bool(table.filled(index)) for index in range(table.width, table.body.width)]
    ends_in_list = max(columns) == table.width - 1 and (
        len(columns) == 1 or table.meanings[max(columns)] != "end"
    )
    if not (ends_in_list and any(beyond) and beyond == sorted(beyond, reverse=True)):
        return False
    line = next(row.line for row in table.rows if any(row.cells[table.width :]))
    table.notes.append(f"Took the cells past the last heading as vertices, first on line {line}.")
    return True


def _check_no_name_is_split(table: Proposal, cells: list[str], members: Members) -> None:
    """Split at its spaces, a column of "site 1" and "site 2" would have a vertex "site" in every edge."""
    spaced = next((cell for cell in cells if " " in cell), None)
    if spaced is None or spaced in members.distinct or re.search("[;|,\n]", spaced):
        return
    doubt = (
        f"cells such as {quoted(spaced)} may be one name or a list of two; end a name with a semicolon, "
        "put one between two, or give the ids with --vertices"
    )
    stem = spaced.split()[0]
    are_numbered = all(_NUMBERED_NAME.fullmatch(cell) and cell.split()[0] == stem for cell in cells)
    if are_numbered and len(set(cells)) > 1 and len(stem) >= _SHORTEST_STEM:
        raise DoubtError(doubt)
    if are_numbered or are_spaced_names(cells):
        table.notes.append(f"Warning: split the lists at spaces, but {doubt}.")


def _check_no_list_is_left(table: Proposal, members: Members, runs_on: bool) -> None:
    """Without a vertex table, "a b" beside "a; b" may be a name, or a list that was typed another way.

    Where lists run on over the next cells, a cell with a list is a row that has slipped.
    """
    distinct = members.distinct
    has_numbers = any(map(str.isdigit, distinct))
    for name in filter(re.compile(r"[\s;|,(:]|^[\[{]").search, distinct):
        pieces = re.split(r"[\s;|,]+", name)
        has_own_pieces = any(piece in distinct and piece not in PLACEHOLDERS for piece in pieces)
        is_mixed = len(pieces) > 1 and (runs_on or has_own_pieces or re.search("[;|]", name))
        if is_mixed or (has_numbers and _RANGE.fullmatch(name)) or _OPEN_BRACKET.fullmatch(name):
            line = next(line for line, own in zip(table.body.lines, members.rows, strict=True) if name in own)
            raise DoubtError(
                f"line {line}: {quoted(name)} may be one vertex or part of a list; write every list "
                'like "a; b", or give the vertices\' ids with --vertices'
            )
    if spaced := next(filter(re.compile(r"[\s,]|^[0-9]+:[0-9]+$").search, distinct), None):
        table.notes.append(f"Took {quoted(spaced)} as one vertex, not as a list.")


def _are_two_ends(table: Proposal, columns: list[int]) -> bool:
    """Whether they are a source and a target, of which no edge can lack one."""
    first, last = table.headings[columns[0]], table.headings[columns[-1]]
    return len(columns) == 2 and plain(first) in FIRST_ENDS and plain(last) in SECOND_ENDS


def _check_ends(table: Proposal, columns: list[int], members: Members, blanks: Collection[str]) -> None:
    """A merged cell that is saved as text leaves blanks that mean "as above", and half an edge behind."""
    if not blanks and all(all(table.cells(column)) for column in columns):
        return
    if _are_two_ends(table, columns):
        for row in table.rows:
            for column in (column for column in columns if row.cell(column) in ("", *blanks)):
                raise DoubtError(
                    f"line {row.line}: the edge has no {quoted(table.headings[column])}; "
                    "fill in every row, and name a vertex twice for a loop"
                    f"{literal_advice(row.cell(column))}"
                )
    has_placeholders = any(not PLACEHOLDERS.isdisjoint(table.filled(column)) for column in columns)
    for column in columns if has_placeholders else columns[:1]:  # Else a blank just ends a short row.
        rows = zip(table.rows, members.rows, strict=True)
        if lines := [row.line for row, own in rows if own and not row.cell(column)]:
            table.notes.append(
                f"Warning: {table.grid.name_of(column, table.headings)} is empty on {listed_lines(lines)}; "
                "took that for no vertex, not for the one above."
            )
            return


def are_spaced_names(cells: list[str]) -> bool:
    """Whether the cells are like "New York": over two thirds of their words come in no other company."""
    for cell in cells:
        if not re.fullmatch(r"[^\W\d]{2,}[^;|\n]*", cell) or re.match(r"\S*\d.* ", cell):
            return False
    counts = Counter(word for cell in set(cells) for word in cell.split())
    return 3 * list(counts.values()).count(1) > 2 * len(counts)


def holds_single_names(table: Proposal, column: int) -> bool:
    """A name may hold a space. But unless the heading is singular, spaces in most cells split lists."""
    cells = table.cells(column)
    joined = "\0" + "\0".join(cells)
    if any(mark in joined for mark in (";", "|", "\n", "\0[", "\0{", "\0(", "\0c(")):
        return False
    return table.meanings[column] == "vertex" or 2 * sum(" " in cell or "," in cell for cell in cells) < len(
        cells
    )
