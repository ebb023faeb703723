"""The way from exact numbers, which may have any length, to doubles of a size that HiGHS can work with."""

from collections.abc import Sequence

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, dot
from vchc_ref.core.support.display import leading_digits

LARGEST = 10**15
"""Doubles count by ones up to about here. A larger number is cut down to it."""
TOLERANCE = 1e-6
"""Copies that differ by less than this are taken to be equal."""
LEAST_DUAL = 1e-13
"""A smaller one is a rounding error."""


def double(value: Number, divisor: Number = 1) -> float:
    return float(min(value if divisor == 1 else Rational(value) / divisor, LARGEST))


def cost_scale(instance: Instance, copies: Sequence[int]) -> Rational:
    """The power of ten in which to count costs. The copies of a cover tell which weights matter."""
    cost = dot(copies, instance.weights)
    typical = Rational(cost, sum(copies)) if cost else max(instance.weights)
    _, exponent = leading_digits(typical or 1, 1)
    return Rational(10) ** exponent
