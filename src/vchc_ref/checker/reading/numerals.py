"""Exact numbers from a JSON document."""

import re
from decimal import Decimal
from itertools import chain
from typing import Any

from gmpy2 import mpq, mpz

from vchc_ref.checker.display import brief
from vchc_ref.checker.model import Limits, Malformed, Number, Table
from vchc_ref.checker.reading.arithmetic_limit import Meter, cost
from vchc_ref.checker.reading.shapes import all_are, describe, sequence, sequences

_NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:/([0-9]+)|(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]+))?)")


class NumberReader:
    """Reads numbers within the limits. Each spelling is parsed once, so equal times are one object."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._known: dict[str, Number] = {}
        self.meter = Meter(limits.max_work)
        self.spelled: list[Number] = []
        """Each number that was parsed from text."""
        self.tables: list[Table] = []
        """The tables that hold such numbers."""

    def define(self, values: list[Number]) -> None:
        """From now on, let "@0", "@1", ... stand for these values."""
        self._known.update({f"@{index}": value for index, value in enumerate(values)})

    def one(self, value: object, place: str) -> Number:
        """One number."""
        return self.many([value], place)[0]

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
            raise Malformed(f"{place.format(len(numbers))}: {error}") from None
        return numbers

    def vector(self, value: object, place: str, length: int | None = None) -> list[Number]:
        """A list of numbers."""
        return self.many(sequence(value, place, length), place + "[{}]")

    def table(self, value: object, place: str, sizes: list[int]) -> Table:
        """A list of rows of numbers, the rows of the given sizes."""
        rows = sequences(sequence(value, place, len(sizes)), place + "[{}]")
        if list(map(len, rows)) == sizes and all_are(int, chain.from_iterable(rows)):
            return rows
        self.tables.append([self.vector(row, f"{place}[{i}]", sizes[i]) for i, row in enumerate(rows)])
        return self.tables[-1]

    def amounts(self, values: list[Any], place: str) -> list[Number]:
        """Numbers that are not negative."""
        numbers = self.many(values, place)
        if numbers and (least := min(numbers)) < 0:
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
            self._known[value] = number = self._parse(value)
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
        sign, whole, below, decimals, exponent = match.groups("")
        if len(whole) + len(below) + len(decimals) > self._limits.max_digits:
            raise Malformed(
                f"a number has more than {self._limits.max_digits:,} digits; --max-digits raises the limit"
            )
        power = mpz(exponent or 0)
        if abs(power) > self._limits.max_exponent:
            raise Malformed(
                f"the exponent of {describe(text)} is beyond {self._limits.max_exponent:,}; "
                "--max-exponent raises the limit"
            )
        self.meter.spend(4 * cost(10 * (len(text) + int(abs(power))) // 3))
        denominator = mpz(below or 1)
        if not denominator:
            raise Malformed(f"{describe(text)} divides by zero")
        number = mpq(mpz(sign + whole + decimals), denominator)
        return number * mpq(10) ** (power - len(decimals)) if power or decimals else number
