"""Numbers as a spreadsheet shows them: 2,5 or 2.5, and 1.234,5 or 1,234.5 or 1 234."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from vchc_ref.core.rational import Number, parse
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column
from vchc_ref.formats.tables.grids.grid import SHOWN_DIGITS, Numeric, Padded, Rounded, Unnamed
from vchc_ref.formats.values import INFINITE, UNLIMITED, Amount, amount

_SPACERS = " '’\xa0\u202f\u2009"
_SIGN = r"[A-Z]{0,2}[$¢-¥\u20a0-\u20c0฿]|USD|EUR|GBP|CHF|JPY|zł|Kč|kr"
_PRICE = re.compile(rf"(?P<before>{_SIGN})?(?P<number>[-+0-9.,{_SPACERS}]++)(?P<after>{_SIGN})?")


def _spelling(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}([{grouping}{_SPACERS}])[0-9]{{3}}(?:\1[0-9]{{3}})*|[0-9]*+"
    return re.compile(rf"[-+]?(?:{whole})(?:[{mark}][0-9]*+)?(?:[eE][-+]?[0-9]++)?")


_SPELLINGS = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}


class NumberCells(NamedTuple):
    """The cells that hold one field, with the line of each."""

    lines: Sequence[int]
    cells: Sequence[str]


def read_numbers(
    fields: Mapping[str, NumberCells], delimiter: str | None, choices: Choices, notes: list[str]
) -> dict[str, Column]:
    """Each field's values, and None for an empty cell. All share one decimal mark and one currency."""
    typed: dict[str, int] = {}
    rounded_cells: list[tuple[int, Rounded]] = []
    for lines, cells in fields.values():
        placed: Iterable[tuple[int, str]] = zip(lines, cells, strict=True)
        if set(map(type, cells)) == {str}:  # In a text, equal cells are alike, and most come again.
            first_line = dict(zip(reversed(cells), reversed(lines), strict=True))
            placed = ((first_line[cell], cell) for cell in dict.fromkeys(cells))
        for line, cell in placed:
            if isinstance(cell, Rounded):
                rounded_cells.append((line, cell))
            elif cell and not isinstance(cell, Numeric):
                typed.setdefault(cell, line)
    bare = _without_currency(typed, notes)
    decimal = choices.decimal or _decimal_mark(typed, bare, delimiter)
    notes += _rounding_note(rounded_cells)

    @lru_cache(maxsize=None, typed=True)
    def value_of(cell: str, field: str) -> Amount:
        if cell in INFINITE and field in ("capacity", "multiplicity"):
            return UNLIMITED
        if isinstance(cell, Unnamed):
            raise InputError(
                f"{field}: {quoted(cell)} is a date or an error, not a number; "
                "format the cell as a number, and type it again"
            )
        if isinstance(cell, Numeric):
            return amount(_as_amount(cell), field, choices.limits)
        return amount(_plain(bare.get(cell, cell), decimal), field, choices.limits)

    columns: dict[str, Column] = {field: [] for field in fields}
    for field, (lines, cells) in fields.items():
        try:
            for cell in cells:
                columns[field].append(value_of(cell, field) if cell else None)
        except InputError as error:
            raise InputError(f"line {lines[len(columns[field])]}: {error}") from None
    return columns


def _as_amount(cell: str) -> str:
    if isinstance(cell, Padded):
        return cell.number
    return cell.shown if isinstance(cell, Rounded) else cell


def _rounding_note(cells: list[tuple[int, Rounded]]) -> list[str]:
    if not cells:
        return []
    line, first = cells[0]
    return [
        f"Rounded {counted(len(cells), 'number')} to the {SHOWN_DIGITS} digits that a spreadsheet shows, "
        f"first {quoted(first.stored)} on line {line} to {quoted(first.shown)}."
    ]


def short_number(cell: str) -> Number | None:
    """The value of a cell that holds a short and plain decimal, for a look at whether a row adds up."""
    text = _as_amount(cell)
    return parse(text) if re.fullmatch(r"[0-9]{1,18}(\.[0-9]{1,18})?", text) else None


def _without_currency(lines: dict[str, int], notes: list[str]) -> dict[str, str]:
    """The number in each cell that also has a currency. Two currencies cannot be added up."""
    bare: dict[str, str] = {}
    signs: dict[str, str] = {}
    for text in lines:
        if (match := _PRICE.fullmatch(text)) and bool(match["before"]) != bool(match["after"]):
            bare[text] = match["number"].strip()
            signs.setdefault(match["before"] or match["after"], text)
    if len(signs) > 1:
        one, other = list(signs.values())[:2]
        raise InputError(
            f"line {lines[other]}: {quoted(other)} has another currency "
            f"than {quoted(one)} on line {lines[one]}"
        )
    notes += [f"Left out the currency sign {quoted(sign)}." for sign in signs]
    return bare


def _decimal_mark(lines: dict[str, int], prices: dict[str, str], delimiter: str | None) -> str:
    """What the numbers prove. 1,234 proves nothing, nor does 1.234 among semicolons or as a price."""
    proofs: dict[str, str] = {}
    doubtful = None
    for text in lines:
        if "," in text or "." in text:
            number = prices.get(text, text)
            possible = [name for name, spelling in _SPELLINGS.items() if spelling.fullmatch(number)]
            if len(possible) == 1:
                proofs.setdefault(possible[0], text)
            elif possible and ("," in text or delimiter == ";" or text in prices):
                doubtful = doubtful or text
    if len(proofs) > 1:
        point, comma = proofs["point"], proofs["comma"]
        raise InputError(
            f"line {lines[comma]}: {quoted(comma)} needs a decimal comma, but {quoted(point)} on line "
            f"{lines[point]} needs a decimal point; write all numbers one way"
        )
    if doubtful and not proofs:
        raise InputError(
            f"line {lines[doubtful]}: in {quoted(doubtful)} the mark may set off decimals or thousands; "
            "say which is the decimal mark with --decimal point or --decimal comma"
        )
    return next(iter(proofs), "point")


def _plain(text: str, decimal: str) -> str:
    """The cell in the notation of JSON instances. What is no number stays as it is, to be refused."""
    if text.lower() == UNLIMITED:
        return UNLIMITED
    if spelt := _SPELLINGS[decimal].fullmatch(text):
        return text.replace(spelt[1] or "", "").replace(",", ".")
    if any(spelling.fullmatch(text) for spelling in _SPELLINGS.values()):
        raise InputError(f"{quoted(text)} is not a number with a decimal {decimal}")
    return text
