"""Cells that name an edge or a vertex, and those that only seem to."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.grids.grid import GridRow, Numeric, Unnamed
from vchc_ref.formats.values import listed, listed_lines

Names = list[list[str]]
"""The names in each row of a table."""

PLACEHOLDERS = frozenset(
    ("-", "--", "---", "–", "—", "−", "n/a", "N/A", "n.a.", "N.A.", "<NA>", "NaN", "\\N")
)
"""What stands for nothing, and is never a name."""
_LIKELY_PLACEHOLDERS = frozenset(
    ("NA", "nan", "None", "none", "NONE", "NULL", "null", "nil", "(none)", "(blank)", "TBD", "tbd", "?", ".")
)
"""These may be names too, as NA is among continents."""
_PADDING_NUMBERS = ("0", "-1")
_DITTO = frozenset(('"', "''", "〃", "”", "„", '-"-', "ditto", "Ditto", "idem", "dito"))
_ERRORS = frozenset(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#NV"))
_NO_NAMES = _DITTO | _ERRORS
_LOOK = str.maketrans(dict.fromkeys("\xa0\u2007\u202f", " ") | dict.fromkeys("\u200b\u2060\ufeff\xad", ""))
_WHOLE_AS_FLOAT = re.compile(r"-?[0-9]+\.0")
_DECIMAL = re.compile(r"-?[0-9]+\.[0-9.]+")


def look_of(name: str) -> str:
    """What a person sees of a name: a no-break space is a space, and a character with no width is nothing."""
    return name if name.isascii() else name.translate(_LOOK).strip()


def is_row_count(cells: Sequence[str]) -> bool:
    """Whether the cells count off the rows, from 0 or from 1."""
    start = 1 if cells[:1] == ["1"] else 0
    return len(cells) > 1 and all(cell == f"{number}" for number, cell in enumerate(cells, start))


def check_stored_as_id(cell: str, line: int) -> None:
    """A spreadsheet turns 1-2 into a date and 1,2 into a fraction, and what was typed is lost."""
    if isinstance(cell, Unnamed) or (isinstance(cell, Numeric) and not cell.lstrip("-").isdigit()):
        raise InputError(
            f"line {line}: {quoted(cell)} is a date, a fraction or an error, not an id; "
            "format the column as text, and type it again"
        )


def check_are_ids(cells: Sequence[str], rows: Sequence[GridRow], fault: str, literally: bool = False) -> None:
    """For cells that have to name something. Taken `literally`, even a dash does."""
    no_ids = {""} if literally else {"", *PLACEHOLDERS, *_NO_NAMES}
    for cell in filter(no_ids.__contains__, cells):
        only = f", only {quoted(cell)}; if that is its id, add --literal-ids" if cell else ""
        raise InputError(f"line {rows[cells.index(cell)].line}: {fault}{only}")


def vertex_names(
    cells: Names,
    rows: Sequence[GridRow],
    known: Collection[str] | None,
    notes: list[str],
    *,
    literally: bool,
    may_pad: bool = False,
) -> Names:
    """The ids that the cells stand for. `known` are those of a vertex table, which are ids whatever they are.

    With `may_pad`, the cells come from several columns, where a program may fill up short rows with a number.
    """
    distinct = dict.fromkeys(chain.from_iterable(cells))
    unlisted = [cell for cell in distinct if from_text(cell) not in known] if known else [*distinct]
    if literally:
        unlisted = []
    for cell in filter(_NO_NAMES.__contains__, unlisted):
        raise InputError(
            f"line {_lines_with({cell}, cells, rows)[0]}: {quoted(cell)} is no id; write the vertex itself, "
            "or add --literal-ids if that is its id"
        )
    nothing = {cell for cell in unlisted if cell in PLACEHOLDERS}
    for cell in unlisted:
        if cell not in _LIKELY_PLACEHOLDERS and not (may_pad and cell in _PADDING_NUMBERS):
            continue
        if not _stands_for_nothing(cell, cells, distinct):
            notes += [f"Took {quoted(cell)} as a vertex's id."] if cell in _LIKELY_PLACEHOLDERS else []
        elif known is not None:
            nothing.add(cell)
        else:
            raise InputError(
                f"line {_lines_with({cell}, cells, rows)[0]}: {quoted(cell)} may be a vertex or stand for "
                "none; take it as an id (--literal-ids), or leave such cells empty, or give the vertices' "
                "ids with --vertices"
            )
    if nothing:
        lines = listed_lines(_lines_with(nothing, cells, rows))
        notes.append(
            f"Took {listed(sorted(nothing))} for no vertex, on {lines}; --literal-ids keeps such ids."
        )
    ids = {cell: from_text(cell) for cell in distinct if cell not in nothing}
    if not nothing and all(cell is name for cell, name in ids.items()):
        return _respelt(cells, distinct, known, notes)
    return respelt([[ids[cell] for cell in row if cell in ids] for row in cells], known, notes)


def _lines_with(wanted: set[str], cells: Names, rows: Sequence[GridRow]) -> list[int]:
    return [row.line for row, own in zip(rows, cells, strict=True) if not wanted.isdisjoint(own)]


def _stands_for_nothing(word: str, cells: Names, distinct: Collection[str]) -> bool:
    """A word for nothing fills up the end of a row, or all of it. An id would stand before others too."""
    holders = [row for row in cells if word in row]
    if any(set(row[row.index(word) :]) != {word} for row in holders):
        return False
    is_repeated = any(row.count(word) > 1 for row in holders)
    others = [name for name in distinct if name != word]
    if word in _PADDING_NUMBERS:
        return is_repeated or word == "-1" or not any(map(str.isdigit, others))
    is_among_codes = word == "NA" and any(re.fullmatch("[A-Z]{2}", name) for name in others)
    return is_repeated or not is_among_codes


def respelt(names: Names, known: Collection[str] | None, notes: list[str]) -> Names:
    """The rows with one spelling for each id."""
    return _respelt(names, dict.fromkeys(chain.from_iterable(names)), known, notes)


def _respelt(
    names: Names, distinct: Collection[str], known: Collection[str] | None, notes: list[str]
) -> Names:
    spelling = _whole_numbers(distinct, known, notes) | same_looks(distinct, known or (), notes)
    return [[spelling.get(name, name) for name in row] for row in names] if spelling else names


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


def same_looks(names: Iterable[str], known: Collection[str], notes: list[str]) -> dict[str, str]:
    """For each name that no one could tell from a known or an earlier one, that other name."""
    first = {look_of(name): name for name in reversed(list(known))}
    twins = {
        name: twin
        for name in names
        if name not in known and (twin := first.setdefault(look_of(name), name)) != name
    }
    for name, twin in list(twins.items())[:1]:
        notes.append(f"Took ids such as {quoted(name)} for {quoted(twin)}, which looks the same.")
    return twins
