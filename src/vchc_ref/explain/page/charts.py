"""The geometry of the page's charts. Lengths are exact shares, rounded only when they are written."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.checker.bound import Primal
from vchc_ref.core.rational import Number, Rational
from vchc_ref.explain.explanation import Explanation

_HUES = 8
"""The colours that the style sheet defines."""
_MOST_COLOURED = 4 * _HUES
"""Vertices. With more, so many share a colour that it no longer tells them apart."""
_MOST_POINTS = 240
"""Of a curve: one for every few pixels, however long the run."""
_QUARTERS = [Rational(quarter, 4) for quarter in (1, 2, 3, 4, 6, 8)]
"""The upper ends of the bands, but for the last, which has none."""
_BANDS = ("up to 25%", "25–50%", "50–75%", "75–100%", "100–150%", "150–200%", "over 200%")


class Band(NamedTuple):
    label: str
    vertices: int
    past_limit: bool


class Curve(NamedTuple):
    """A count over the steps, as the points of a polygon in a box of 100 by 100."""

    points: str
    peak: int


def percent(part: Number, whole: Number) -> str:
    """The share in percent, kept within 0 and 100 whatever a rejected certificate holds."""
    hundredths = min(max(10_000 * part // whole, 0), 10_000) if whole > 0 else 0
    return f"{hundredths // 100}.{int(hundredths % 100):02}".rstrip("0").rstrip(".")


def hues(explanation: Explanation) -> dict[int, int]:
    """A colour for each chosen vertex, the same in every chart, if there are few enough to follow."""
    chosen = explanation.chosen
    return {v: index % _HUES for index, v in enumerate(chosen)} if len(chosen) <= _MOST_COLOURED else {}


def release_times(explanation: Explanation) -> dict[int, Number]:
    return {v: event.time for event in explanation.events for v in event.released}


def curve(counts: Sequence[int]) -> Curve:
    """Each point is the highest count of its stretch of steps, so no peak is lost."""
    peak, stride = max(counts), -(-len(counts) // _MOST_POINTS)
    points = ["0,100"]
    for start in range(0, len(counts), stride):
        height = percent(peak - max(counts[start : start + stride]), peak) if peak else "100"
        points += [f"{percent(at, len(counts))},{height}" for at in (start, start + stride)]
    return Curve(" ".join([*points, "100,100"]), peak)


def use_bands(explanation: Explanation, plan: Primal) -> list[Band]:
    """The chosen vertices, counted by their load as a share of the original limit."""
    counts = [0] * len(_BANDS)
    for v in explanation.chosen:
        counts[bisect_left(_QUARTERS, explanation.use(plan, v))] += 1
    within = _QUARTERS.index(1)
    bands = [Band(_BANDS[index], count, index > within) for index, count in enumerate(counts)]
    return bands if counts[-1] else bands[:-1]


def load_scale(plan: Primal, vertices: Sequence[int]) -> Number:
    """How many times its original limit the longest bar holds, so that all limits fall on one line."""
    limits = plan.instance.multiplicities
    return max([1, *(Rational(plan.copies[v], limits[v]) for v in vertices if limits[v])])
