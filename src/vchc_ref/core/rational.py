"""Exact numbers: reading, writing and summing them, whatever their length.

`Rational` is the element type of SymPy's QQ on gmpy2. Naming it through gmpy2 spares every command
SymPy's import, and keeps the type fixed where SymPy is set up with other ground types. Whole numbers
stay plain `int`s, which are smaller and faster, so divide with `Rational(a, b)` and never with `a / b`.
All conversion to and from text goes through GMP, since `int` refuses more than 4,300 digits.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, starmap
from operator import add, mul
from typing import TypeAlias, TypeVar

from gmpy2 import mpq, mpz, to_binary

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits

Rational: TypeAlias = mpq
Number: TypeAlias = int | Rational

JSON_INTEGER_LIMIT = 2**53
"""Many readers of JSON hold numbers in doubles, so an integer from this size on is written as a string."""
DIGITS_OF_A_WORD = 18
"""An integer of so many digits fits in 64 bits, so `int` reads it at once. No count in a file needs more."""
DIGITS_OF_A_DOUBLE = 17
"""So many significant digits tell any two doubles apart."""
DIGITS_OF_A_SPREADSHEET = 15
"""As many as a spreadsheet shows. A decimal of so many digits survives the way through a double."""
_FEW_TERMS = 8
"""So few are added one by one, which is quicker than pairing them off."""
_T = TypeVar("_T")
_FRACTION = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def simplest(value: Number) -> Number:
    """The value as an `int` if it is whole."""
    return int(value) if value.denominator == 1 else value


def ceiling(dividend: Number, divisor: Number) -> int:
    """⌈dividend / divisor⌉."""
    return int(-(-dividend // divisor))


def total(values: Iterable[Number]) -> Number:
    """The sum, added pairwise: term by term, unrelated denominators would take quadratic time."""
    level = list(values)
    while len(level) > _FEW_TERMS:
        level = [*map(add, level[::2], level[1::2]), *level[len(level) & ~1 :]]
    return sum(level)


def dot(factors: Iterable[Number], values: Sequence[Number]) -> Number:
    """Σ factor·value, with one multiplication for each distinct object. A file could choose their hashes."""
    if set(map(type, values)) <= {int}:
        return total(starmap(mul, zip(factors, values, strict=True)))
    objects = {}
    grouped: defaultdict[int, Number] = defaultdict(int)
    for factor, value in compress(zip(factors, values, strict=True), values):
        objects[key := id(value)] = value
        grouped[key] += factor
    return total(factor * objects[key] for key, factor in grouped.items())


def key_of(value: Number) -> bytes:
    """Stands for the value in a set or a dict. A file can make numbers collide there, but not bytes."""
    return bytes(to_binary(Rational(value)))


def remembering(function: Callable[[Number], _T]) -> Callable[[Number], _T]:
    """The function, called once for each distinct value. Most equal values are one object, which is quick."""
    by_object: dict[int, _T] = {}
    by_value: dict[bytes, _T] = {}
    kept: list[Number] = []  # No other object may take the id of one that is remembered.

    def remembered(value: Number) -> _T:
        if id(value) not in by_object:
            if (key := key_of(value)) not in by_value:
                by_value[key] = function(value)
            by_object[id(value)] = by_value[key]
            kept.append(value)
        return by_object[id(value)]

    return remembered


def is_short_count(text: str) -> bool:
    """Whether the text is a few plain digits, which `int` takes without further checks."""
    return len(text) <= DIGITS_OF_A_WORD and text.isascii() and text.isdigit()


def parse(text: str, limits: Limits = DEFAULT_LIMITS) -> Number:
    """Read an integer, a decimal or "p/q" exactly as written. The caller adds the place to an error."""
    if len(text) > limits.max_digits and sum(map(text.count, "0123456789")) > limits.max_digits:
        raise InputError(f"a number has more than {limits.max_digits:,} digits; raise --max-digits")
    if is_short_count(text):
        return int(text)
    if fraction := _FRACTION.fullmatch(text):
        numerator, denominator = (mpz(part.lstrip("+")) for part in fraction.groups())
        if denominator == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return simplest(Rational(numerator, denominator))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise InputError(f"{quoted(text)} is not a number; write it like 3, 2.5 or 5/2")
    sign, whole, places, exponent_text = decimal.groups("")
    exponent = mpz(exponent_text.lstrip("+") or "0")
    if abs(exponent) > limits.max_exponent:
        raise InputError(
            f"the exponent of {quoted(text)} is beyond {limits.max_exponent:,}; raise --max-exponent"
        )
    value = mpz(whole + places) * Rational(10) ** (exponent - len(places))
    return simplest(-value if sign == "-" else value)


def to_text(value: Number) -> str:
    """The exact value as an integer or "p/q"."""
    return str(Rational(value))


def to_json(value: Number) -> int | str:
    """A JSON integer where JavaScript would lose nothing, otherwise a string."""
    if value.denominator == 1 and abs(value) < JSON_INTEGER_LIMIT:
        return int(value)
    return to_text(value)
