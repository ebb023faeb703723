"""Exact numbers from a JSON document."""

import re
from decimal import Decimal
from typing import Any

from gmpy2 import mpq, mpz

from vchc_ref.checker.display import brief
from vchc_ref.checker.model import Limits, Malformed, Number, Table
from vchc_ref.checker.reading.arithmetic_limit import Meter, cost
from vchc_ref.checker.reading.shapes import all_are, describe, sequence, sequences
from vchc_ref.checker.sums import flat

_NUMBER = re.compile(
    r"""
    (?P<sign> [+-]? )
    (?= \.? [0-9] )                             # A digit comes first, or just after the point.
    (?P<whole> [0-9]*+ )                        # *+ never backtracks, so a long mismatch fails at once.
    (?:
        / (?P<denominator> [0-9]+ )             # 5/2
    |
        (?: \. (?P<decimals> [0-9]*+ ) )?       # 2.5
        (?: [eE] (?P<exponent> [+-]? [0-9]+ ) )?
    )
    """,
    re.VERBOSE,
)
_OPERATIONS_TO_PARSE = 4
"""Converting the numerator, converting the denominator, the power of ten, and reducing the fraction."""


class NumberReader:
    """Reads numbers within the limits.

    Each spelling is parsed once, and gives the same object every time. A long time that stands at thousands
    of edges is thus stored once, and the checks can tell by its `id` that they have met it before.
    """

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._known: dict[str, Number] = {}
        self.meter = Meter(limits.max_work)
        # For the limit on arithmetic: each number that was parsed from text, and the tables that hold any.
        self.spelled: list[Number] = []
        self.tables: list[Table] = []

    def define(self, values: list[Number]) -> None:
        """From now on, let "@0", "@1", ... stand for these values."""
        self._known.update({f"@{index}": value for index, value in enumerate(values)})

    def one(self, value: object, place: str) -> Number:
        """One number."""
        [number] = self.many([value], place)
        return number

    def many(self, values: list[Any], place: str) -> list[Number]:
        """A number for each value. `place` has `{}` for the index."""
        if all_are(int, values):
            return values
        known = self._known
        numbers: list[Number] = []
        try:
            for value in values:
                if type(value) is int:
                    numbers.append(value)
                elif type(value) is str and value in known:
                    numbers.append(known[value])
                else:
                    numbers.append(self._convert(value))
        except Malformed as error:
            index = len(numbers)
            raise Malformed(f"{place.format(index)}: {error}") from None
        return numbers

    def vector(self, value: object, place: str, length: int | None = None) -> list[Number]:
        """A list of numbers."""
        return self.many(sequence(value, place, length), place + "[{}]")

    def table(self, value: object, place: str, sizes: list[int]) -> Table:
        """A list of numbers for each edge, of that edge's size."""
        lists = sequences(sequence(value, place, len(sizes)), place + "[{}]")
        if list(map(len, lists)) == sizes and all_are(int, flat(lists)):
            return lists
        table = [self.vector(entries, f"{place}[{e}]", sizes[e]) for e, entries in enumerate(lists)]
        self.tables.append(table)
        return table

    def amounts(self, values: list[Any], place: str) -> list[Number]:
        """Numbers that are not negative."""
        numbers = self.many(values, place)
        least = min(numbers, default=0)
        if least < 0:
            raise Malformed(f"{place.format(numbers.index(least))}: {brief(least)} is negative")
        return numbers

    def counts(self, values: list[Any], place: str) -> list[int]:
        """Whole numbers that are not negative."""
        numbers = self.amounts(values, place)
        for index, number in enumerate(numbers):
            if number.denominator != 1:
                raise Malformed(f"{place.format(index)}: {brief(number)} is not a whole number")
        return list(map(int, numbers))

    def _convert(self, value: object) -> Number:
        if isinstance(value, mpq | mpz):
            return mpq(value)
        if isinstance(value, float | Decimal):
            # A float in a parsed document is read as `json.dump` would write it.
            value = str(value)
        if not isinstance(value, str):
            raise Malformed(f"expected a number, found {describe(value)}")
        if value not in self._known:
            number = self._parse(value)
            self._known[value] = number
            self.spelled.append(number)
        return self._known[value]

    def _parse(self, text: str) -> Number:
        match = _NUMBER.fullmatch(text)
        if not match:
            if text.startswith("@"):
                raise Malformed(
                    f'{describe(text)} names no entry of "values" (and none counts in "instance" or "values")'
                )
            raise Malformed(f'{describe(text)} is not a number such as 3, 2.5 or "5/2"')
        piece = match.groupdict(default="")
        digits = piece["whole"] + piece["decimals"]
        if len(digits) + len(piece["denominator"]) > self._limits.max_digits:
            raise Malformed(
                f"a number has more than {self._limits.max_digits:,} digits; --max-digits raises the limit"
            )
        exponent = mpz(piece["exponent"] or 0)
        if abs(exponent) > self._limits.max_exponent:
            raise Malformed(
                f"the exponent of {describe(text)} is beyond {self._limits.max_exponent:,}; "
                "--max-exponent raises the limit"
            )
        self.meter.spend(_OPERATIONS_TO_PARSE * cost(_bits_in(len(text) + int(abs(exponent)))))

        denominator = mpz(piece["denominator"] or 1)
        if denominator == 0:
            raise Malformed(f"{describe(text)} divides by zero")
        number = mpq(mpz(piece["sign"] + digits), denominator)
        power = exponent - len(piece["decimals"])
        return number * mpq(10) ** power if power else number


def _bits_in(digits: int) -> int:
    """A decimal digit holds just under 10/3 bits."""
    return 10 * digits // 3
