"""The way from exact numbers, which may have any length, to doubles of a size that HiGHS can work with."""

from collections.abc import Sequence

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, dot
from vchc_ref.core.support.display import leading_digits

LARGEST = 10**14
"""A larger number is cut down to this. Doubles count by ones here, and HiGHS refuses a term of 10^15."""
TOLERANCE = 1e-6
"""Copies that differ by less than this are taken to be equal."""
LEAST_DUAL = 1e-13
"""A smaller one is a rounding error."""
_DUAL_BITS = 60
"""A dual is taken with this many bits after the point, which is all that a double near 1 has."""


def double(value: Number, divisor: Number = 1) -> float:
    return float(min(value if divisor == 1 else Rational(value) / divisor, LARGEST))


def cost_scale(instance: Instance, copies: Sequence[int]) -> Rational:
    """The power of ten in which to count costs. The copies of a cover tell which weights matter."""
    cost = dot(copies, instance.weights)
    typical = Rational(cost, sum(copies)) if cost else max(instance.weights)
    _, exponent = leading_digits(typical or 1, 1)
    return Rational(10) ** exponent


def on_grid(dual: float, grid: int, divisor: Number) -> int:
    """dual·grid/divisor, rounded. The product may be far beyond a float."""
    scaled = int(int(dual * 2**_DUAL_BITS) * grid // divisor)
    return (scaled + (1 << _DUAL_BITS - 1)) >> _DUAL_BITS
