"""Numbers and lists, short enough for a table."""

from collections.abc import Sequence

from vchc_ref.errors import quoted
from vchc_ref.rational import Number, Rational, Way, rounded, short_decimal, to_text

MOST_NAMED = 6
"""How many ids a sentence names."""


def figure(value: Number, way: Way = None) -> str:
    """The exact value if it is short, as a decimal if it has one. Any other value is rounded.

    A cost or a bound, which has a way to be rounded, is a decimal even where its fraction is short.
    """
    if value.denominator > 1 and (exact := short_decimal(value)):
        return exact
    short = abs(value.numerator) < (10**15 if value.denominator == 1 else 10**7) and value.denominator < 10**4
    if not short:
        return decimal(value, 7, way)
    return f"{decimal(value, 7, way)} ({to_text(value)})" if way and value.denominator > 1 else to_text(value)


def optional_figure(value: Number | None) -> str:
    return "none" if value is None else figure(value)


def decimal(value: Number, digits: int = 6, way: Way = None) -> str:
    """A decimal, after "~" if it is rounded. Below 10^12 it keeps every digit before the point."""
    if abs(value) < 10**12:
        digits = max(digits, len(to_text(int(abs(value)))))
    text = rounded(value, digits, way)
    return text if Rational(text) == value else f"~{text}"


def named(ids: Sequence[str], positions: Sequence[int]) -> str:
    """The first few ids at these positions, in quotes."""
    names = ", ".join(quoted(ids[position]) for position in positions[:MOST_NAMED])
    return names if len(positions) <= MOST_NAMED else f"{names} and {len(positions) - MOST_NAMED:,} more"
