"""Single values of an instance, checked, and the words for what is wrong with one."""

import numbers
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Final, Literal, TypeAlias

from vchc_ref.core.rational import Number, Rational, parse, simplest, to_text
from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import InputError, first_few, printable, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.libraries import as_scalar

UNLIMITED: Final = "unlimited"
INFINITE = frozenset(("inf", "Inf", "INF", "infinity", "Infinity", "∞"))
"""As programs and people write it in a table or an option."""
Amount: TypeAlias = Number | Literal["unlimited"]
VERTEX_FIELDS = ("weight", "capacity", "multiplicity")
_MOST_CANDIDATES = 5000
"""Names that are compared with a misspelt one. Comparing is slow, and an error should come at once."""
_MOST_RUNS = 20
"""Ranges of numbers in a message: about one line."""
_LONGEST_CANDIDATE = 100
"""Characters. Comparing two names takes time quadratic in their length."""
_ALIKE = 0.7
"""The likeness, by difflib, from which a word is suggested: one wrong letter in four passes."""
_NUMBER = re.compile(r"(?:[A-Z]{3} |[A-Z]{0,2}[^\w\s] ?)?[-+]?[0-9][-+0-9.,'/eE\s]{0,400}+\D{0,12}")
_FIRST_VALUES = 200
"""The start of a column shows what it holds, which spares a pass over a huge one."""
_MOST_LISTED = 5
"""Names in a message: enough to see what kind they are."""


def amount(value: object, field: str, limits: Limits) -> Amount:
    """A weight, capacity, multiplicity or demand, as `field` says. The caller adds the place to an error."""
    if type(value) is int and value >= 0:
        return value
    value = as_scalar(value)
    if isinstance(value, str) and value.lower() == UNLIMITED:
        if field not in ("capacity", "multiplicity"):
            raise InputError(f"the {field} cannot be unlimited")
        if value != UNLIMITED:
            raise InputError(f'{field}: write "{UNLIMITED}" in lower case')
        return UNLIMITED
    if field in ("capacity", "multiplicity") and _is_infinite(value):
        return UNLIMITED
    try:
        number = _number(value, limits)
    except InputError as error:
        hint = f', or "{UNLIMITED}"' if field in ("capacity", "multiplicity") and "5/2" in str(error) else ""
        raise InputError(f"{field}: {error}{hint}") from None
    if number < 0:
        raise InputError(f"the {field} must not be negative, but it is {shown(number)}")
    if field == "multiplicity" and not isinstance(number, int):
        raise InputError(f"the multiplicity must be a whole number, but it is {shown(number)}")
    return number


def _is_infinite(value: object) -> bool:
    """For a float of any width or a Decimal. No text is infinite, since JSON instances have a word for it."""
    is_inexact = isinstance(value, numbers.Number) and not isinstance(value, numbers.Rational)
    return is_inexact and str(value) in ("inf", "Infinity")


def _number(value: object, limits: Limits) -> Number:
    if isinstance(value, str):
        return parse(value, limits)
    if type(value) is Rational:
        return simplest(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Number):
        raise InputError(f"expected a number, not {described(value)}")
    if isinstance(value, numbers.Rational):
        return simplest(Rational(int(value.numerator), int(value.denominator)))
    return parse(str(value), limits)  # A float or a Decimal, as it prints.


def identifier(value: object) -> str:
    """An id: text, or an integer that stands for its digits."""
    if isinstance(value, str):
        return unicode_text(value)
    if type(value) is int and value.bit_length() < 64:
        return str(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return to_text(int(value))
    raise InputError(f"an id must be text or an integer, not {described(value)}")


def unicode_text(value: object) -> str:
    """Text that can be written again, which half of a surrogate pair cannot."""
    if not isinstance(value, str):
        raise InputError(f"expected text, not {described(value)}")
    try:
        return value.encode().decode()
    except UnicodeEncodeError:
        raise InputError(f"{quoted(value)} holds a lone surrogate, which is not a character") from None


def described(value: object) -> str:
    """A value of the wrong kind, in JSON's words."""
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, int) or type(value) is Rational:
        return f"the {'number' if isinstance(value, int) else 'decimal'} {shown(value)}"
    if isinstance(value, Mapping | list):
        return "a list" if isinstance(value, list) else "an object"
    return f"a value of type {printable(type(value).__name__)}"


def nearest(word: str, known: Iterable[str], cutoff: float = _ALIKE) -> str | None:
    """The known word that was probably meant."""
    from difflib import get_close_matches

    candidates = {
        name.casefold(): name for name in islice(known, _MOST_CANDIDATES) if len(name) < _LONGEST_CANDIDATE
    }
    matches = get_close_matches(word[:_LONGEST_CANDIDATE].strip().casefold(), candidates, n=1, cutoff=cutoff)
    return candidates[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    meant = nearest(word, known)
    return "" if meant is None else f"; did you mean {quoted(meant)}?"


def lookalikes(ids: Iterable[str], noun: str) -> list[str]:
    """A note on ids that may be one name typed in two ways, for formats in which naming an id creates it."""
    from unicodedata import normalize

    first: dict[str, str] = {}
    for name in ids:
        look = normalize("NFKC", name).casefold().strip(" .\u200b\ufeff").removesuffix(".0")
        if (twin := first.setdefault(look, name)) != name:
            return [f"Kept apart the {noun} ids {quoted(twin)} and {quoted(name)}, which look alike."]
    return []


def words_of(text: str) -> list[str]:
    """Split at spaces. Where plain ones do that job, a no-break space after a letter is part of a name."""
    if text.isascii() or not re.search(r"\S[ \t]++\S", text):
        return text.split()
    return re.findall(r"(?:\S|(?<=[^\W\d]|\.)[\xa0\u202f](?=\S))++", text)


def has_numbers(values: Iterable[object]) -> bool:
    """Whether an early value is a number, perhaps with a currency or a unit."""
    return any(
        _NUMBER.fullmatch(value.strip()) if isinstance(value, str) else _is_number(value)
        for value in islice((value for value in values if value not in ("", None)), _FIRST_VALUES)
    )


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def hint_at_numbers(columns: Iterable[tuple[str, Iterable[object]]]) -> str:
    """A sentence for the note on ignored columns, if one of them holds numbers."""
    heading = next((heading for heading, values in columns if heading and has_numbers(values)), None)
    return f" To read numbers such as {quoted(heading)}, use --column FIELD=HEADING." if heading else ""


def check_object(value: object, keys: Iterable[str], required: Iterable[str]) -> None:
    """An object that has the required keys, and none but the given ones."""
    if not isinstance(value, Mapping):
        raise InputError(f"expected an object, not {described(value)}")
    for key in value:
        if not isinstance(key, str):
            raise InputError(f"a key must be text, not {described(key)}")
        if key not in keys:
            hint = suggestion(key, keys) or f"; the keys are {', '.join(keys)}"
            raise InputError(f"unknown key {quoted(key)}{hint}")
    for key in required:
        if key not in value:
            raise InputError(f'the key "{key}" is missing')


def check_choice(key: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f'"{key}" must be one of {", ".join(choices)}, not {described(value)}')


def listed(names: Iterable[str]) -> str:
    """The first few names in quotes."""
    every = list(names)
    return first_few(map(quoted, every), len(every), _MOST_LISTED)


def listed_lines(numbers: Iterable[int]) -> str:
    """Rising line numbers in runs, such as "lines 2-4, 9". After many runs, only the last line is given."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number <= runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [f"{first}" if first == last else f"{first}-{last}" for first, last in runs[:_MOST_RUNS]]
    rest = f" and more up to {runs[-1][1]}" if len(runs) > _MOST_RUNS else ""
    return f"{'line' if runs[0][0] == runs[-1][1] else 'lines'} {', '.join(texts)}{rest}"
