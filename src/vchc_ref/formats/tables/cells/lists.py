"""Cells that hold a list of names: typed by a person, or printed by Python, NumPy, JSON or R."""

import ast
import json
import re
from collections.abc import Collection
from itertools import compress, filterfalse

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.source import with_plain_backslashes
from vchc_ref.formats.tables.cells.ids import Names, look_of
from vchc_ref.formats.tables.csv_cells import from_text, from_texts
from vchc_ref.formats.values import words_of

_SEPARATORS = (";", "|", "\n", ",")
_PYTHON_LIST = re.compile(r"(?s)(?:frozenset\(\{(.*)\}\)|\[(.*)\]|\{(.*)\}|\((.*)\)|(?:frozen)?set\(\))")
_R_LIST = re.compile(r"(?s)(?:c|list)\((.*)\)|(?:character|integer|numeric)\(0\)")
_R_RANGE = re.compile(r"([0-9]{1,9}):([0-9]{1,9})")
_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_ITEM = rf"""np\.\w++\(({_STRING}|[-+.\w]++)\)|({_STRING}|[^\s,;'"()\[\]{{}}]++)"""
_ITEMS_BY_GAP = {gap: re.compile(rf"(?:(?:{_ITEM})(?:\s*+{gap}\s*+(?<=[\s,])|\Z))*+") for gap in (",", "")}
_NO_ITEMS = frozenset(("...", "nan", "None", "null"))


def printed_lists(cells: list[str], known: Collection[str] | None, limits: Limits) -> Names | None:
    """The names, if a program printed a list into each cell, and none of those is itself a vertex's id."""
    is_r = any(map(_R_LIST.fullmatch, cells))
    lists: Names = []
    room = limits.max_count
    for cell in cells:
        is_id = known is not None and from_text(cell) in known
        if is_r:
            names = [cell] if is_id else _r_list(cell, room)
        else:
            match = None if is_id else _PYTHON_LIST.fullmatch(cell or "[]")
            names = _items("".join(match.groups(""))) if match else None
        if names is None:
            return None
        room -= len(names)
        lists.append(names)
    return lists


def _r_list(cell: str, room: int) -> list[str] | None:
    """R prints one name bare, and whole numbers in a row as a range."""
    if match := _R_LIST.fullmatch(cell):
        return _items(match[1] or "")
    if match := _R_RANGE.fullmatch(cell):
        low, high = sorted(map(int, match.groups()))
        if high - low >= room:
            raise InputError(f"the range {quoted(cell)} is too long; raise --max-count")
        return [f"{number}" for number in range(low, high + 1)]
    return [] if cell in ("", "NULL", "NA") else [cell]


def _items(inside: str) -> list[str] | None:
    inside = inside.strip()
    gap = next((gap for gap, pattern in _ITEMS_BY_GAP.items() if pattern.fullmatch(inside)), None)
    if gap is None:
        return None
    items = [wrapped or bare for wrapped, bare in re.findall(_ITEM, inside)]
    is_spaced_name = gap == "" and len(items) > 1 and any(item[0].isalpha() for item in items)
    if is_spaced_name or not _NO_ITEMS.isdisjoint(items):
        return None
    return [*map(_unquoted, items)]


def _unquoted(item: str) -> str:
    if item[0] not in "'\"":
        return item
    if "\\" not in item:
        return item[1:-1]
    for decode, literal in ((json.loads, item), (ast.literal_eval, with_plain_backslashes(item))):
        try:
            return str(decode(literal).encode().decode())
        except (ValueError, SyntaxError):
            continue
    raise InputError(f"{quoted(item)} in a list is not a valid string")


def typed_lists(cells: list[str], known: Collection[str] | None) -> Names:
    """Split at the one separator that the column uses, or else at spaces. A known id is never split."""
    looks = set(map(look_of, known or ()))
    distinct = [*filter(None, set(cells))] if looks else []
    whole = set(compress(distinct, map(looks.__contains__, map(look_of, from_texts(distinct)))))
    lists = "\t".join(filterfalse(whole.__contains__, cells))
    separator = next((mark for mark in _SEPARATORS if mark in lists), None)

    def split(cell: str) -> list[str]:
        pieces = cell.split(separator) if separator else words_of(cell)
        return [*filter(None, map(str.strip, pieces))]

    return [[cell] if whole and cell in whole else split(cell) for cell in cells]
