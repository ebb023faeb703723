"""Cells that only seem to be ids, and ids that are spelt in two ways."""

import re
from collections.abc import Collection, Iterable, Sequence

from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.tables.cells.body import Members
from vchc_ref.formats.tables.cells.ids import Names, same_looks, same_numbers
from vchc_ref.formats.tables.csv_cells import from_text, from_texts
from vchc_ref.formats.tables.grids.grid import Numeric, Padded
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import (
    DITTO,
    ERRORS,
    LIKELY_PLACEHOLDERS,
    PADDING_NUMBERS,
    PLACEHOLDERS,
)
from vchc_ref.formats.values import listed, listed_lines

_WHOLE_AS_FLOAT = re.compile(r"-?[0-9]+\.0")
_DECIMAL = re.compile(r"-?[0-9]+\.[0-9.]+")


def check_no_fractions(table: Proposal, columns: Sequence[int]) -> None:
    """A spreadsheet turns the list 1,2 into a number, and what was typed is lost."""
    for column in columns if table.grid.is_sheet else ():
        for line, cell in zip(table.body.lines, table.cells(column), strict=True):
            if isinstance(cell, Numeric) and not isinstance(cell, Padded) and not cell.lstrip("-").isdigit():
                raise DoubtError(
                    f"line {line}: {quoted(cell)} is a fraction, and may be no id; format the column as "
                    "text and type it again, or state the table with --no-guess"
                )


def check_are_ids(table: Proposal, column: int, fault: str) -> None:
    """For a column whose cells have to name something."""
    check_no_fractions(table, [column])
    cells = table.cells(column)
    odd = filter((PLACEHOLDERS | DITTO | ERRORS).__contains__, cells)
    for cell in () if table.choices.literal_ids else dict.fromkeys(odd):
        lines = [line for line, own in zip(table.body.lines, cells, strict=True) if own == cell]
        if cell in ERRORS:
            raise DoubtError(
                f"line {lines[0]}: {fault}, only {quoted(cell)}; if that is its id, add --literal-ids"
            )
        table.notes.append(_taken_as_id(cell, lines, "write the id itself"))


def _taken_as_id(cell: str, lines: Iterable[int], cure: str) -> str:
    meaning = "the one above" if cell in DITTO else "none"
    return (
        f"Warning: took {quoted(cell)} as an id, on {listed_lines(lines)}; if it stands for {meaning}, "
        f"{cure}, and otherwise confirm it (--literal-ids)."
    )


def literal_advice(cell: str) -> str:
    """The end of a message about a cell that names no vertex."""
    return f"; if {quoted(cell)} is an id, keep it (--literal-ids)" if cell else ""


def spellings(
    table: Proposal,
    columns: Sequence[int],
    members: Members,
    known: Collection[str] | None,
    groups: Sequence[str] = (),
    needed: Collection[str] = (),
) -> tuple[frozenset[str], dict[str, str]]:
    """The blanks and the aliases among the members in these columns.

    `known` are the ids of a vertex table, which are ids whatever they look like. `groups` has the edge of
    each row, if the rows are pairs. `needed` are placeholders that stand where a row has to name a vertex.
    """
    is_literal = table.choices.literal_ids or members.is_printed
    blanks = set() if is_literal else _blanks(table, members, known, columns, groups, needed)
    names = dict.fromkeys(from_texts([cell for cell in members.distinct if cell not in blanks]))
    aliases = _whole_numbers(names, known, table.notes) | same_looks(names, known or (), table.notes)
    aliases |= same_numbers(names, known or (), table.notes) | padded_aliases(table, columns, known)
    return frozenset(blanks), aliases


def padded_aliases(table: Proposal, columns: Iterable[int], known: Collection[str] | None) -> dict[str, str]:
    """A number is one id, whether or not its cell has the format that shows it as 02134."""
    cells = (cell for index in (columns if table.grid.is_sheet else ()) for cell in table.cells(index))
    shown = {cell.number: str(cell) for cell in cells if isinstance(cell, Padded)}
    if known is None:
        return shown
    return {name: number for number, name in shown.items() if name not in known and number in known}


def _blanks(
    table: Proposal,
    members: Members,
    known: Collection[str] | None,
    columns: Sequence[int],
    groups: Sequence[str],
    needed: Collection[str],
) -> set[str]:
    """Where the cells come from several columns, a program may fill up rows with a word or a number."""

    def lines_with(*cells: str) -> list[int]:
        rows = zip(table.body.lines, members.rows, strict=True)
        return [line for line, own in rows if any(cell in own for cell in cells)]

    words = (
        PLACEHOLDERS | LIKELY_PLACEHOLDERS | DITTO | ERRORS | set(PADDING_NUMBERS if len(columns) > 2 else ())
    )
    blanks = set()
    for cell in (cell for cell in members.distinct if cell in words and from_text(cell) not in (known or ())):
        if cell in ERRORS or (cell in DITTO and known is not None):
            raise DoubtError(
                f"line {lines_with(cell)[0]}: {quoted(cell)} is no id; write the vertex itself, "
                "or add --literal-ids if that is its id"
            )
        if cell in DITTO or (cell in needed and known is None):
            table.notes.append(_taken_as_id(cell, lines_with(cell), "write the vertex or remove the row"))
        elif cell in PLACEHOLDERS:
            blanks.add(cell)
        elif not _stands_for_nothing(cell, members.rows, members.distinct):
            table.notes += [f"Took {quoted(cell)} as a vertex's id."] if cell in LIKELY_PLACEHOLDERS else []
        elif known is not None:
            blanks.add(cell)
        elif _has_company(cell, members.rows, groups):
            table.notes.append(
                f"Warning: took {quoted(cell)} as a vertex's id; if it is none, remove its rows."
            )
        elif needed or not _fills_up_rows(cell, table, columns, members.rows):
            cure = "give the vertices' ids with --vertices"
            table.notes.append(_taken_as_id(cell, lines_with(cell), cure))
        else:
            raise DoubtError(
                f"line {lines_with(cell)[0]}: {quoted(cell)} may be a vertex or stand for none; take it as "
                "an id (--literal-ids), or leave such cells empty, or give the vertices' ids with "
                "--vertices"
            )
    if blanks:
        lines = listed_lines(lines_with(*blanks))
        table.notes.append(
            f"Warning: took {listed(sorted(blanks))} for no vertex, on {lines}; --literal-ids keeps such ids."
        )
    return blanks


def _stands_for_nothing(word: str, rows: Names, distinct: Collection[str]) -> bool:
    """A word for nothing fills up the end of a row, or all of it. An id would stand before others too."""
    holders = [row for row in rows if word in row]
    if any(set(row[row.index(word) :]) != {word} for row in holders):
        return False
    is_repeated = any(row.count(word) > 1 for row in holders)
    others = [name for name in distinct if name != word]
    if word in PADDING_NUMBERS:
        return is_repeated or word == "-1" or not any(map(str.isdigit, others))
    is_among_codes = word == "NA" and any(re.fullmatch("[A-Z]{2}", name) for name in others)
    return is_repeated or not is_among_codes


def _fills_up_rows(word: str, table: Proposal, columns: Sequence[int], rows: Names) -> bool:
    """Whether a row has it twice, or it ends rows of several columns in which no cell is left empty."""
    is_full = len(columns) > 1 and all(all(table.cells(index)) for index in columns)
    return is_full or any(row.count(word) > 1 for row in rows)


def _has_company(word: str, rows: Names, edges: Sequence[str]) -> bool:
    """Whether several edges of pairs have it beside a vertex. None of them would need a row for no vertex."""
    with_word = {edge for edge, own in zip(edges, rows, strict=False) if own == [word]}
    return (
        len(with_word.intersection(edge for edge, own in zip(edges, rows, strict=False) if own != [word])) > 1
    )


def _whole_numbers(names: Collection[str], known: Collection[str] | None, notes: list[str]) -> dict[str, str]:
    """pandas writes 3 as 3.0 in a column that has an empty cell. Beside 2.5, though, 3.0 is a name."""
    wholes = {name: name.removesuffix(".0") for name in filter(_WHOLE_AS_FLOAT.fullmatch, names)}
    if known is not None:
        wholes = {name: whole for name, whole in wholes.items() if name not in known and whole in known}
    elif wholes:
        has_decimals = any(_DECIMAL.fullmatch(name) for name in names if name not in wholes)
        if has_decimals or not any(map(str.isdigit, names)):
            return {}
    for name, whole in list(wholes.items())[:1]:
        notes.append(f"Took ids such as {quoted(name)} for whole numbers, such as {quoted(whole)}.")
    return wholes
