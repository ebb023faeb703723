"""The program's numbers as decimals, which is all that LP and MPS files can hold."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from vchc_ref.core.instance import Instance, with_limits
from vchc_ref.core.rational import DIGITS_OF_A_DOUBLE, Number, Rational, remembering, to_text
from vchc_ref.core.support.display import rounded, shown

_MOST_EXACT_DIGITS = 40
"""A decimal may have more digits than a double, for solvers that read it exactly, but must fit on a line."""
_MOST_PLACES = 23  # CBC's reader of MPS takes no more, and only 31 digits before the point.
_LAST_WHOLE_DOUBLE = 2**53
# HiGHS's defaults: small_matrix_value, large_matrix_value, and infinite_cost or infinite_bound.
_SMALL_COEFFICIENT, _LARGE_COEFFICIENT, _INFINITE = Rational(1, 10**9), 10**15, 10**20


class Numeral(NamedTuple):
    """A number as it is written. Its row, and so each h in that row, is multiplied by `scale`."""

    text: str
    scale: int = 1
    exact: bool = True


def decimal(value: Number) -> Numeral:
    """The exact decimal if there is a short one, otherwise as many digits as a double holds."""
    if value.denominator == 1 and value < _INFINITE:
        return Numeral(to_text(value))
    short = rounded(value, DIGITS_OF_A_DOUBLE)
    for text in (short, rounded(value, _MOST_EXACT_DIGITS)):
        if Rational(text) == value:
            return Numeral(_with_few_places(text))
    return Numeral(short, exact=False)


def _with_few_places(text: str) -> str:
    """The same number, with its point moved if either side of it is too long."""
    mantissa, _, exponent = text.partition("e")
    whole, _, places = mantissa.partition(".")
    if max(len(whole), len(places)) <= _MOST_PLACES:
        return text
    digits = (whole + places).lstrip("0")
    kept = min(_MOST_PLACES, len(digits) - 1)
    return f"{digits[:-kept]}.{digits[-kept:]}e{int(exponent or 0) - len(places) + kept:+}"


def scaled(value: Number) -> Numeral:
    """A demand or a capacity. No row holds two of them, so p/q becomes p if its row is multiplied by q."""
    numeral = decimal(value)
    if numeral.exact or max(value.numerator, value.denominator) >= _LARGE_COEFFICIENT:
        return numeral
    return Numeral(to_text(value.numerator), int(value.denominator))


class DecimalProgram:
    """The program with k·m copies, each number spelled, and notes on those that a reader will get wrong."""

    def __init__(self, original: Instance, k: int) -> None:
        self.instance = instance = _with_a_variable(with_limits(original, k))
        self.weights = [*map(remembering(decimal), instance.weights)]
        self.limits = [*map(remembering(decimal), instance.multiplicities)]
        self.capacities = [*map(remembering(scaled), instance.capacities)]
        self.demands = [*map(remembering(scaled), instance.demands)]
        self.notes = [
            *_notes("the weight of vertex", instance.weights, self.weights, _column_trouble),
            *_notes("the limit of vertex", instance.multiplicities, self.limits, _column_trouble),
            *_notes("the capacity of vertex", instance.capacities, self.capacities, _row_trouble),
            *_notes("the demand of edge", instance.demands, self.demands, _row_trouble),
        ]


def _with_a_variable(instance: Instance) -> Instance:
    """A row needs a variable to stand on. An instance with no vertex gets one that has no copies."""
    if instance.vertex_ids:
        return instance
    return replace(instance, vertex_ids=("",), weights=(0,), capacities=(0,), multiplicities=(0,))


def _notes(
    kind: str, values: Sequence[Number], numerals: Sequence[Numeral], trouble: Callable[[Number], str]
) -> Iterator[str]:
    """One note for each sort of remark, with the first place that it applies to."""
    remarks: dict[str, list[str]] = {}
    places: dict[str, list[int]] = {}
    for position, (value, numeral) in enumerate(zip(values, numerals, strict=True)):
        if (text := to_text(value)) not in remarks:
            remarks[text] = [*filter(None, (_spelling_remark(numeral), trouble(value * numeral.scale)))]
        for remark in remarks[text]:
            places.setdefault(remark, []).append(position)
    for remark, positions in places.items():
        others = f" The same goes for {len(positions) - 1:,} more." if len(positions) > 1 else ""
        yield f"{kind} {positions[0]}, {shown(values[positions[0]])}, {remark}.{others}"


def _spelling_remark(numeral: Numeral) -> str:
    if not numeral.exact:
        return f"cannot be written exactly; it is rounded to {DIGITS_OF_A_DOUBLE} digits"
    return "is kept exact by multiplying its rows by its denominator" if numeral.scale > 1 else ""


def _column_trouble(value: Number) -> str:
    if value >= _INFINITE:
        return "is 1e20 or more, which HiGHS and other solvers take for infinity"
    return "is above 2^53, so a solver that reads doubles may round it" if value > _LAST_WHOLE_DOUBLE else ""


def _row_trouble(value: Number) -> str:
    if value >= _LARGE_COEFFICIENT:
        return "is 1e15 or more, which HiGHS refuses as a coefficient"
    return "is 1e-9 or less, which HiGHS takes for zero" if 0 < value <= _SMALL_COEFFICIENT else ""
