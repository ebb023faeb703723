"""Numbers for a person to read. They are rounded without floats, and a rounded one says so."""

from typing import Literal, TypeAlias

from vchc_ref.core.rational import (
    DIGITS_OF_A_SPREADSHEET,
    DIGITS_OF_A_WORD,
    Number,
    Rational,
    ceiling,
    parse,
    to_text,
)

Way: TypeAlias = Literal["up", "down"] | None
"""How to round for display: a cost up, a lower bound down, and anything else to the nearest."""

READABLE_DIGITS = 7
"""As many as the checker shows of a number that it has to round."""
SHORT_FRACTION = 10**4
"""A person still takes in a fraction whose denominator is below this."""


def leading_digits(size: Number, digits: int, way: Way = None) -> tuple[int, int]:
    """A positive value rounded to that many digits, and the power of ten of the first."""
    size = Rational(size)
    exponent = size.numerator.num_digits() - size.denominator.num_digits() - 2
    while True:
        scaled = size * Rational(10) ** (digits - 1 - exponent)
        figures = ceiling(scaled, 1) if way == "up" else (scaled if way else scaled + Rational(1, 2)) // 1
        if figures < 10**digits:
            return int(figures), exponent
        exponent += 1


def rounded(value: Number, digits: int = READABLE_DIGITS, way: Way = None) -> str:
    """A decimal with that many significant digits, found without floats."""
    if value == 0:
        return "0"
    if value < 0:
        return "-" + rounded(-value, digits, way and ("down" if way == "up" else "up"))
    figures, exponent = leading_digits(value, digits, way)
    text = str(figures)
    if not -5 < exponent < digits:  # The rule of printf's %g.
        return f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".") + f"e{exponent:+}"
    text, point = "0" * -exponent + text, max(exponent, 0) + 1
    return f"{text[:point]}.{text[point:]}".rstrip("0").rstrip(".")


def shown(value: Number, way: Way = None) -> str:
    """The value for a person: exact if it is short, otherwise rounded and marked so."""
    longest = 10**DIGITS_OF_A_WORD if value.denominator == 1 else SHORT_FRACTION
    if abs(value.numerator) < longest and value.denominator < longest:
        return to_text(value)
    text = rounded(value, way=way)
    return (
        text if "e" not in text and parse(text) == value else f"~{text} (rounded{f' {way}' if way else ''})"
    )


def short_decimal(value: Number) -> str | None:
    """The value as a decimal, if one that a spreadsheet would keep whole is exact."""
    if 10**DIGITS_OF_A_SPREADSHEET % value.denominator:
        return None
    text = rounded(value, DIGITS_OF_A_SPREADSHEET)
    return text if "e" not in text and parse(text) == value else None


def typed(value: Number) -> str:
    """The exact value as a person would type it: 2.5, but 1/3."""
    return (value.denominator > 1 and short_decimal(value)) or to_text(value)


def readable(value: Number, way: Way = None) -> str:
    """The value as a decimal. One that is rounded has a ~, and after it the fraction if that is short."""
    if value.denominator == 1:
        return shown(value, way)
    if exact := short_decimal(value):
        return exact
    whole_digits = len(to_text(int(abs(value)))) if abs(value) < 10**DIGITS_OF_A_SPREADSHEET else 0
    decimal = rounded(value, max(READABLE_DIGITS, whole_digits + 1), way)
    is_short = max(abs(value.numerator), value.denominator) < 10**READABLE_DIGITS
    return f"~{decimal} ({to_text(value) if is_short else f'rounded {way}' if way else 'rounded'})"


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 vertex" or "2,500 edges"."""
    if not plural:
        plural = noun.removesuffix("vertex") + "vertices" if noun.endswith("vertex") else noun + "s"
    figure = f"{count:,}" if abs(count) < 10**DIGITS_OF_A_SPREADSHEET else shown(count)
    return f"{figure} {noun if count == 1 else plural}"


def way_of_bound(bound: Number, cost: Number) -> Way:
    """A cost is rounded up and its lower bound down, unless they are equal and so must look equal."""
    return "up" if bound == cost else "down"
