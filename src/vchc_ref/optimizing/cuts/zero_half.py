"""Zero-half cuts (Caprara and Fischetti): half the sum of some rows, rounded. Odd cycles are among them.

Rounding gains ½ where the sum has even coefficients and an odd floor, and loses half the rows' slack.
Elimination modulo 2 finds such sums, and takes the rows with least slack first. An odd coefficient can
also be mended by the nearer end of its vertex's range, whose slack is the distance from that end.
"""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from typing import NamedTuple

import numpy as np

from vchc_ref.core.support.budgets import checkpoint, spend
from vchc_ref.optimizing.cuts.rows import LEAST_VIOLATION, Row, rounding
from vchc_ref.optimizing.lp.doubles import TOLERANCE, double
from vchc_ref.optimizing.lp.matrix import Floats
from vchc_ref.optimizing.lp.relaxation import Relaxation

_MOST_SLACK = 1 - 2 * LEAST_VIOLATION
"""A sum with the slack s gives a cut that is violated by (1 − s)/2."""
_MOST_TERMS = 120
"""A longer sum slows the LP more than it helps."""
_TRIES_FOR_A_CUT = 4
"""Most sums turn out too long or too slack."""
_WORK_OF_A_SUMMAND = 4
_WORK_OF_A_PIVOT = 0.02
"""A summand meets only a few of the pivots that there are."""


class _Summand(NamedTuple):
    slack: float
    parities: int
    """Bit 0 is the floor's. The others are those of the vertices that are at neither end of their range."""
    row: Row | None
    """None for an end of a range."""


def zero_half_cuts(relaxation: Relaxation, x: Floats, limits: Sequence[int], most: int) -> list[Row]:
    """Up to `most` of them, from the sums of fewest rows."""
    at_top = set(np.flatnonzero(2 * x > relaxation.limits).tolist())
    summands = _summands(relaxation, x, at_top, limits)
    cuts: list[Row] = []
    for used in nsmallest(_TRIES_FOR_A_CUT * most, _odd_sums(summands), key=int.bit_count):
        checkpoint(_WORK_OF_A_SUMMAND * used.bit_count())
        chosen = [summands[i] for i in _bits(used)]
        sources = [summand.row for summand in chosen if summand.row]
        is_short = sum(len(row.vertices) for row in sources) <= _MOST_TERMS
        if is_short and len(cuts) < most and sum(summand.slack for summand in chosen) < _MOST_SLACK:
            cuts.append(rounding(sources, 2, at_top, limits))
    return cuts


def _summands(relaxation: Relaxation, x: Floats, at_top: set[int], limits: Sequence[int]) -> list[_Summand]:
    matrix, distances = relaxation.matrix, np.minimum(x, relaxation.limits - x)
    is_inner = distances > TOLERANCE
    bit = {v: 2 << i for i, v in enumerate(np.flatnonzero(is_inner).tolist())}
    summands = [_Summand(float(distances[v]), mask, None) for v, mask in bit.items()]
    slacks = matrix.slacks(x)
    has_inner = matrix.sums(is_inner[matrix.columns].astype(float)) > 0
    spend(len(x) + len(matrix))
    is_candidate = has_inner & (slacks < _MOST_SLACK) & (2 * matrix.lengths <= _MOST_TERMS)
    for i in np.flatnonzero(is_candidate).tolist():
        row = relaxation.rows[i]
        slack = max(float(slacks[i]), 0.0) * double(row.largest)
        if slack < _MOST_SLACK:
            odd = [v for v, coefficient in row.terms() if coefficient % 2]
            if mask := sum(bit.get(v, 0) for v in odd):
                floor = row.floor + sum(limits[v] for v in odd if v in at_top)
                summands.append(_Summand(slack, mask | int(floor % 2), row))
    # Slacks that differ only by rounding errors count as equal, so that the shorter row goes first.
    return sorted(summands, key=lambda summand: (round(summand.slack, 6), summand.parities.bit_count()))


def _odd_sums(summands: Sequence[_Summand]) -> Iterator[int]:
    """Sets of summands, as bits, in whose sum only the floor is odd."""
    pivots: dict[int, tuple[int, int]] = {}
    for i, summand in enumerate(summands):
        checkpoint(_WORK_OF_A_SUMMAND + _WORK_OF_A_PIVOT * len(pivots))
        parities, used = summand.parities, 1 << i
        while parities > 1 and (pivot := pivots.get(parities.bit_length())):
            parities ^= pivot[0]
            used ^= pivot[1]
        if parities > 1:
            pivots[parities.bit_length()] = parities, used
        elif parities:
            yield used


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (position := number.bit_length() - 1)
        number ^= 1 << position
