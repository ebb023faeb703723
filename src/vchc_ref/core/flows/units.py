"""Whole units of demand, so that flows run in integers."""

from collections.abc import Iterable, Sequence
from itertools import chain, filterfalse

from gmpy2 import lcm

from vchc_ref.core.rational import Number, Rational, simplest

_LONGEST_SCALE_BITS = 512  # Past this, every amount would be longer than most rationals are.


class Units:
    """Counts amounts in their common denominator.

    Many unrelated denominators would make every amount as long as their product. Then the amounts
    stay rational, which the flow code takes as well.
    """

    def __init__(self, *columns: Iterable[Number]) -> None:
        self._scale = 1
        for amount in filterfalse(int.__instancecheck__, chain.from_iterable(columns)):
            self._scale = int(lcm(self._scale, amount.denominator))
            if self._scale.bit_length() > _LONGEST_SCALE_BITS:
                self._scale = 1
                break

    def count(self, amounts: Sequence[Number]) -> Sequence[Number]:
        """The amounts in units."""
        return amounts if self._scale == 1 else [int(amount * self._scale) for amount in amounts]

    def count_weights(self, weights: Sequence[Number]) -> Sequence[Number]:
        """The weights scaled alike, so that a time, which is weight per demand, keeps its value."""
        return weights if self._scale == 1 else [simplest(weight * self._scale) for weight in weights]

    def restore(self, table: list[list[Number]]) -> list[list[Number]]:
        """A table in units, back in the instance's own measure."""
        if self._scale == 1:
            return table
        return [[count and simplest(Rational(count, self._scale)) for count in row] for row in table]
