"""Diving: rounding the LP's solution up a little at a time.

The LP makes up for each rounding elsewhere, so a dive ends far cheaper than rounding all at once.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes
from vchc_ref.optimizing.lp.matrix import doubles, fractional
from vchc_ref.optimizing.proof.tree import Ranges

_FRACTIONAL_FOR_A_ROUNDING = 15
"""A step rounds one vertex up, and one more for so many that are fractional, to keep large dives short."""
_BENDERS_ROUNDS = 2
"""After each step. Further rounds would mostly move x about at the same cost."""
_NOISE = 0.3
"""A vertex's fraction counts for up to this share more at random, so that each dive takes another way."""


class Dive:
    def __init__(self, planes: CuttingPlanes, x: Sequence[float]) -> None:
        self._planes = planes
        self.x = x
        """The last solution so far."""

    def run(self, ranges: Ranges, random: Random) -> None:
        """Give a further copy to the vertices that are nearest to one, until the solution is whole."""
        relaxation = self._planes.relaxation
        low, high = doubles(ranges.low), doubles(ranges.high)
        noise = 1 + _NOISE * np.random.default_rng(random.getrandbits(32)).random(len(low))
        while True:
            relaxation.retire_idle_cuts()
            relaxation.set_ranges(low, high)
            solution = self._planes.solve(rounds=_BENDERS_ROUNDS)
            if not solution or not solution.is_optimal:
                return
            x, self.x = solution.x, solution.x.tolist()
            loose = fractional(x)
            loose = loose[np.ceil(x[loose]) > low[loose]]
            if not len(loose):
                return
            order = np.argsort(-(x[loose] % 1) * noise[loose])
            chosen = loose[order[: 1 + len(loose) // _FRACTIONAL_FOR_A_ROUNDING]]
            low[chosen] = np.ceil(x[chosen])
