"""Cells that hold a list of names: typed by a person, or printed by Python, NumPy, JSON or R."""

import ast
import json
import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain, filterfalse

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.source import with_plain_backslashes
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS, Names, look_of
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.grids.grid import GridRow
from vchc_ref.formats.values import words_of

_SEPARATORS = (";", "|", "\n", ",")
_PYTHON_LIST = re.compile(r"(?s)(?:frozenset\(\{(.*)\}\)|\[(.*)\]|\{(.*)\}|\((.*)\)|(?:frozen)?set\(\))")
_R_LIST = re.compile(r"(?s)(?:c|list)\((.*)\)|(?:character|integer|numeric)\(0\)")
_R_RANGE = re.compile(r"([0-9]{1,9}):([0-9]{1,9})")
_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_ITEM = rf"""np\.\w++\(({_STRING}|[-+.\w]++)\)|({_STRING}|[^\s,;'"()\[\]{{}}]++)"""
_ITEMS_BY_GAP = {gap: re.compile(rf"(?:(?:{_ITEM})(?:\s*+{gap}\s*+(?<=[\s,])|\Z))*+") for gap in (",", "")}
_NO_ITEMS = frozenset(("...", "nan", "None", "null"))
_NUMBERED_NAME = re.compile(r"([^\W\d]{3,})\s(?:[0-9]++|[A-Z])")
_OPEN_BRACKET = re.compile(r"[\[{(][^\]})]*+.?|\w++\([^)]*+")


def printed_lists(cells: list[str], known: Collection[str] | None, limits: Limits) -> Names | None:
    """The ids, if a program printed a list into each cell, and none of those is itself a vertex's id."""
    is_r = any(map(_R_LIST.fullmatch, cells))
    lists: Names = []
    room = limits.max_count
    for cell in cells:
        is_id = known is not None and from_text(cell) in known
        if is_r:
            names = [from_text(cell)] if is_id else _r_list(cell, room)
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
    return [] if cell in ("", "NULL", "NA") else [from_text(cell)]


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
        return from_text(item)
    if "\\" not in item:
        return from_text(item[1:-1])
    for decode, literal in ((json.loads, item), (ast.literal_eval, with_plain_backslashes(item))):
        try:
            return from_text(decode(literal).encode().decode())
        except (ValueError, SyntaxError):
            continue
    raise InputError(f"{quoted(item)} in a list is not a valid string")


def typed_lists(cells: list[str], known: Collection[str] | None) -> Names:
    """Split at the one separator that the column uses, or else at spaces. A known id is never split."""
    looks = set(map(look_of, known or ()))
    whole = {cell for cell in set(cells) if cell and look_of(from_text(cell)) in looks} if looks else set()
    lists = "\t".join(filterfalse(whole.__contains__, cells))
    separator = next((mark for mark in _SEPARATORS if mark in lists), None)
    if separator is None and known is None:
        _check_no_numbered_names(cells)

    def split(cell: str) -> list[str]:
        pieces = cell.split(separator) if separator else words_of(cell)
        return [*filter(None, map(str.strip, pieces))]

    return [[cell] if whole and cell in whole else split(cell) for cell in cells]


def _check_no_numbered_names(cells: list[str]) -> None:
    """Split at its spaces, a column of "site 1" and "site 2" would have a vertex "site" in every edge."""
    matches = [_NUMBERED_NAME.fullmatch(cell) for cell in dict.fromkeys(filter(None, cells))]
    if len(matches) > 1 and all(matches) and len({match[1] for match in matches if match}) == 1:
        example = quoted(next(filter(None, cells)))
        raise InputError(
            f"cells such as {example} may be one name or a list of two; end a name with a semicolon, "
            "put one between two, or give the ids with --vertices"
        )


def check_no_list_is_left(names: Names, rows: Sequence[GridRow], runs_on: bool, notes: list[str]) -> None:
    """Without a vertex table, "a b" beside "a; b" may be a name, or a list that was typed another way.

    `runs_on` says that lists go on over the next cells, where a cell with a list is a row that has slipped.
    """
    distinct = dict.fromkeys(chain.from_iterable(names))
    has_numbers = any(map(str.isdigit, distinct))
    for name in filter(re.compile(r"[\s;|,(:]|^[\[{]").search, distinct):
        pieces = re.split(r"[\s;|,]+", name)
        has_own_pieces = any(piece in distinct and piece not in PLACEHOLDERS for piece in pieces)
        is_mixed = len(pieces) > 1 and (runs_on or has_own_pieces or re.search("[;|]", name))
        is_range = _R_RANGE.fullmatch(name) and has_numbers
        if is_mixed or is_range or _OPEN_BRACKET.fullmatch(name):
            line = next(row.line for row, own in zip(rows, names, strict=True) if name in own)
            raise InputError(
                f"line {line}: {quoted(name)} may be one vertex or part of a list; write every list "
                'like "a; b", or give the vertices\' ids with --vertices'
            )
    if spaced := next(filter(re.compile(r"[\s,]|^[0-9]+:[0-9]+$").search, distinct), None):
        notes.append(f"Took {quoted(spaced)} as one vertex, not as a list.")


def are_single_names(cells: list[str], is_singular: bool) -> bool:
    """A name may hold a space. But unless the heading is singular, spaces in most cells split lists."""
    joined = "\0" + "\0".join(cells)
    if any(mark in joined for mark in (";", "|", "\n", "\0[", "\0{", "\0(", "\0c(")):
        return False
    return is_singular or 2 * sum(" " in cell or "," in cell for cell in cells) < len(cells)


def are_spaced_names(cells: list[str]) -> bool:
    """Whether the cells are like "New York": over two thirds of their words come in no other company."""
    for cell in cells:
        if not re.fullmatch(r"[^\W\d]{2,}[^;|\n]*", cell) or re.match(r"\S*\d.* ", cell):
            return False
    counts = Counter(word for cell in set(cells) for word in cell.split())
    return 3 * list(counts.values()).count(1) > 2 * len(counts)
