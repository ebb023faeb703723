"""The pieces of a JSON document, each read strictly: objects, lists, text and positions.

A `place` says where a value stands, such as `dual.y`. For a list of values it has `{}` for the index.
Long lists are first tested whole, which is fast, and walked only if that test fails.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import Any, TypeAlias

from gmpy2 import mpz

from vchc_ref.checker.display import brief, counted, quoted
from vchc_ref.checker.model import Malformed
from vchc_ref.checker.reading.document import Numeral, most_repeated
from vchc_ref.checker.sums import flat

Columns: TypeAlias = dict[str, list[Any]]
"""A list of objects that have the same keys, turned into one list of values for each key."""

_LONGEST_TYPO = 100
"""The characters of an unknown key that are compared with the known ones. No key is nearly that long."""


def describe(value: object) -> str:
    """A value as a message shows it."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Numeral):
        return quoted(value).replace('"', "")
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, int):
        return brief(value)
    if isinstance(value, list):
        return "a list"
    if isinstance(value, dict):
        return "an object"
    return f"a Python {type(value).__name__}"


def unexpected(place: str, wanted: str, value: object) -> Malformed:
    """The error for a value of the wrong kind."""
    return Malformed(f"{place}: expected {wanted}, found {describe(value)}")


def all_are(kind: type, values: Iterable[object]) -> bool:
    """Whether each value has exactly this type. A boolean is not an int, and a Numeral is not a str."""
    return set(map(type, values)) <= {kind}


def fields(
    value: object, place: str, required: Sequence[str], optional: Iterable[str] = ()
) -> dict[str, Any]:
    """An object with every required key and no unknown one."""
    if not isinstance(value, dict):
        raise unexpected(place, "an object", value)
    known = (*required, *optional)
    for key in value:
        if key not in known:
            raise Malformed(f"{place}: unknown key {describe(key)}; {_suggestion(key, known)}")
    for key in required:
        if key not in value:
            raise Malformed(f'{place}: the key "{key}" is missing')
    return value


def _suggestion(key: object, known: Sequence[str]) -> str:
    from difflib import get_close_matches  # Slow to import, and only needed for an error.

    close = get_close_matches(key[:_LONGEST_TYPO].lower(), known) if isinstance(key, str) else []
    return f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(known)}"


def sequence(value: object, place: str, length: int | None = None) -> list[Any]:
    """A list, of the given length if there is one."""
    if not isinstance(value, list):
        raise unexpected(place, "a list", value)
    if length is not None and len(value) != length:
        raise Malformed(f"{place}: expected {counted(length, 'entry', 'entries')}, found {len(value):,}")
    return value


def sequences(values: list[Any], place: str) -> list[list[Any]]:
    """Lists, of any length."""
    if all_are(list, values):
        return values
    return [sequence(value, place.format(index)) for index, value in enumerate(values)]


def columns(value: object, place: str, keys: Sequence[str], defaults: Mapping[str, object]) -> Columns:
    """A list of objects with just these keys, of which those with a default may be left out."""
    records = sequence(value, place)
    # An object that has each of the keys, and just as many as they are, has no other.
    if all_are(dict, records) and set(map(len, records)) == {len(keys)}:
        with suppress(KeyError):
            return {key: list(map(itemgetter(key), records)) for key in keys}
    required = [key for key in keys if key not in defaults]
    for index, record in enumerate(records):
        fields(record, f"{place}[{index}]", required, defaults)
    return {key: [record.get(key, defaults.get(key)) for record in records] for key in keys}


def text(value: object, place: str) -> str:
    """A string that can be written as Unicode."""
    if not isinstance(value, str) or isinstance(value, Numeral):
        raise unexpected(place, "text", value)
    if not _is_unicode(value):
        raise Malformed(f"{place}: {quoted(value)} holds a lone surrogate, which is not text")
    return value


def _is_unicode(value: str) -> bool:
    return value.isascii() or not re.search("[\ud800-\udfff]", value)


def identifier(value: object, place: str) -> str:
    """An id: text, or an integer that stands for its digits."""
    if type(value) is int or (isinstance(value, Numeral) and value.lstrip("-").isdigit()):
        return str(mpz(value))
    return text(value, place)


def identifiers(values: list[Any], place: str) -> list[str]:
    """Ids, no two the same."""
    if not (all_are(str, values) and _is_unicode("".join(values))):
        values = [identifier(value, place.format(index)) for index, value in enumerate(values)]
    if len(set(values)) < len(values):
        name = most_repeated(values)
        first = values.index(name)
        second = values.index(name, first + 1)
        raise Malformed(f"{place.format(second)}: the id {describe(name)} is repeated")
    return values


def _are_positions(values: list[Any], count: int) -> bool:
    return not values or (all_are(int, values) and min(values) >= 0 and max(values) < count)


def positions(values: list[Any], place: str, count: int) -> list[int]:
    """JSON integers from 0 to count − 1."""
    if not _are_positions(values, count):
        index = next(index for index, value in enumerate(values) if not _are_positions([value], count))
        raise unexpected(place.format(index), f"a position, at least 0 and below {count:,}", values[index])
    return values


def position_lists(values: list[Any], place: str, count: int) -> list[list[int]]:
    """Lists of positions."""
    lists = sequences(values, place)
    if _are_positions(list(flat(lists)), count):
        return lists
    return [positions(items, place.format(index) + "[{}]", count) for index, items in enumerate(lists)]
