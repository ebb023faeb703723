"""The source of every choice that a generator makes: a seeded random sequence, or Hypothesis."""

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import TypeVar

_T = TypeVar("_T")


class Dice:
    """`up_to(high)` gives an integer from 0 to high. No float is involved, so all machines draw the same."""

    def __init__(self, up_to: Callable[[int], int]) -> None:
        self._up_to = up_to

    @classmethod
    def seeded(cls, seed: str) -> "Dice":
        bits = Random(seed).getrandbits

        def up_to(high: int) -> int:
            """What `randrange` would draw, in a third of its time."""
            length = (high + 1).bit_length()
            while (drawn := bits(length)) > high:
                pass
            return drawn

        return cls(up_to)

    def between(self, low: int, high: int) -> int:
        """Both ends count. An empty range gives `low`."""
        return low + self._up_to(high - low) if high > low else low

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == 1

    def pick(self, options: Sequence[_T]) -> _T:
        return options[self.between(0, len(options) - 1)]

    def sample(self, options: Iterable[_T], count: int) -> list[_T]:
        """So many different options in any order, or all if there are fewer."""
        left, up_to = list(options), self._up_to
        lasts = range(len(left) - 1, -1, -1)[: max(0, count)]
        return [left.pop(up_to(last) if last else 0) for last in lasts]

    def shuffled(self, options: Sequence[_T]) -> list[_T]:
        return self.sample(options, len(options))
