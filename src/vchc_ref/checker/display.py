"""Numbers and untrusted text, made fit for a message or for JSON."""

import json
import re
from decimal import Decimal
from typing import Literal, TypeAlias

from gmpy2 import mpq, mpz

from vchc_ref.checker.model import Number

_LONGEST_TEXT = 80
"""The characters of a text that a message shows: about a line."""
_LONGEST_NUMBER = 10**20
"""A numerator or denominator is shown only below this, which takes in every integer of 64 bits."""
_SHORT_FRACTION = len("-99/100")
"""A fraction of so few characters is easier to read than its decimal."""
_FIGURES = 7
"""The significant figures of a decimal: enough to compare two by eye."""
_LEAST_DECIMALS = 2
"""A decimal has more figures if it needs them to show its whole part and so many places after it."""
_MOST_DECIMALS = _FIGURES + 4
"""With more places a decimal would start with over four zeros after the point, so it gets an exponent."""
_EXACT_IN_JAVASCRIPT = 2**53

_Way: TypeAlias = Literal["up", "down"] | None


def printable(text: str) -> str:
    """Escape what a terminal would act on, and the one word that scripts look for."""
    safe = "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in text)
    return safe.replace("VERIFIED", r"\u0056ERIFIED")


def quoted(text: str) -> str:
    """Text from a file, in quotes, escaped, and cut short if it is long."""
    shown = printable(json.dumps(text[:_LONGEST_TEXT], ensure_ascii=False))
    return shown if len(text) <= _LONGEST_TEXT else f"{shown}... ({len(text):,} characters)"


def is_long(number: Number) -> bool:
    """Whether `brief` leaves out the exact value."""
    return bool(abs(number.numerator) >= _LONGEST_NUMBER or number.denominator >= _LONGEST_NUMBER)


def brief(number: Number, way: _Way = None) -> str:
    """A number for a person: exact if it is short, else a decimal first, which says how it was rounded."""
    if not is_long(number) and (number.denominator == 1 or len(str(number)) <= _SHORT_FRACTION):
        return str(number)
    value = mpq(number)
    decimals = _decimal_places(value)
    shifted = value * mpq(10) ** decimals
    figures = _rounded(shifted, way)
    text = _decimal(figures, decimals)
    if figures == shifted:
        return text
    note = f"rounded {way}" if way else "rounded"
    if not is_long(number):
        note += f" from {value}"
    return f"{text} ({note})"


def _decimal_places(value: mpq) -> int:
    """How far the point must move to the right, to bring all the figures that are shown before it."""
    whole_digits = len(str(int(abs(value)))) if abs(value) < _LONGEST_NUMBER else 0
    figures = max(_FIGURES, whole_digits + _LEAST_DECIMALS)
    # GMP may count one digit too many, and a quotient's length is one off too. So start high, and come down.
    magnitude = value.numerator.num_digits() - value.denominator.num_digits()
    decimals: int = figures - magnitude + 2
    while abs(value * mpq(10) ** decimals) >= 10**figures:
        decimals -= 1
    return decimals


def _rounded(value: mpq, way: _Way) -> mpz:
    if way == "up":
        return -(-value // 1)
    if way == "down":
        return value // 1
    return (2 * value + 1) // 2


def _decimal(figures: mpz, decimals: int) -> str:
    """figures / 10^decimals, without zeros at its end. A `Decimal` that is made from text is exact."""
    layout = "f" if 0 < decimals <= _MOST_DECIMALS else "e"
    text = format(Decimal(f"{figures}e{-decimals}"), layout)
    return re.sub(r"\.?0*(?=e|$)", "", text, count=1)


def exact(number: Number | None) -> int | str | None:
    """A number for JSON: an integer if every reader keeps it whole, else a string."""
    if number is None:
        return None
    if number.denominator == 1 and abs(number) < _EXACT_IN_JAVASCRIPT:
        return int(number)
    return str(mpq(number))


def counted(count: int, one: str, many: str) -> str:
    """A count with its noun."""
    return f"{count:,} {one if count == 1 else many}"
