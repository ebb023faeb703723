"""Numbers and lists, short enough for a table."""

from collections.abc import Sequence

from vchc_ref.core.rational import DIGITS_OF_A_SPREADSHEET, Number, Rational, to_text
from vchc_ref.core.support.display import READABLE_DIGITS, SHORT_FRACTION, Way, rounded, short_decimal
from vchc_ref.core.support.errors import first_few, quoted

MOST_NAMED = 6
"""How many ids a sentence names."""
_SPELLED_OUT = 10**12
"""Below this, a number is easier to read with all its digits than with an exponent."""


def figure(value: Number, way: Way = None) -> str:
    """The exact value if it is short, as a decimal if it has one. Any other value is rounded.

    A cost or a bound, which has a way to be rounded, is a decimal even where its fraction is short.
    """
    if value.denominator > 1 and (exact := short_decimal(value)):
        return exact
    digits = DIGITS_OF_A_SPREADSHEET if value.denominator == 1 else READABLE_DIGITS
    is_short = abs(value.numerator) < 10**digits and value.denominator < SHORT_FRACTION
    if not is_short:
        return decimal(value, READABLE_DIGITS, way)
    if way and value.denominator > 1:
        return f"{decimal(value, READABLE_DIGITS, way)} ({to_text(value)})"
    return to_text(value)


def optional_figure(value: Number | None) -> str:
    return "none" if value is None else figure(value)


def decimal(value: Number, digits: int = 6, way: Way = None) -> str:
    """A decimal, after "~" if it is rounded. It keeps every digit before the point, unless it is huge."""
    if abs(value) < _SPELLED_OUT:
        digits = max(digits, len(to_text(int(abs(value)))))
    text = rounded(value, digits, way)
    return text if Rational(text) == value else f"~{text}"


def headline(value: Number, way: Way = None) -> str:
    """A decimal alone, which is exact wherever a spreadsheet would keep it whole."""
    return short_decimal(value) or decimal(value, way=way)


def named(ids: Sequence[str], positions: Sequence[int]) -> str:
    """The first few ids at these positions, in quotes."""
    return first_few((quoted(ids[position]) for position in positions), len(positions), MOST_NAMED)
