"""All cuts that come from Hall sets. Only a piece whose capacities bind needs them, and with them SciPy."""

import numpy as np

from vchc_ref.core.instance import Instance
from vchc_ref.optimizing.cuts.benders import Benders, short_sets
from vchc_ref.optimizing.cuts.hall_rounding import HallRounding
from vchc_ref.optimizing.cuts.network import EdgeSets, Network, edge_sets, joined
from vchc_ref.optimizing.cuts.rows import HallSet, Rounding, Row
from vchc_ref.optimizing.cuts.tight_sets import tight_sets
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.matrix import Floats, fractional
from vchc_ref.optimizing.lp.relaxation import Relaxation

_GROUP_SIZE = 12
"""Larger groups of vertices gave no better cuts on the public instances."""
_ROUNDED_DOWN = 0.4
"""The chance that a fractional x is rounded down, and not up, on the way to a set that is then short."""
_MOST_SLACK = 0.5
"""In copies. A row of the LP with more is not rounded again."""


class HallCuts:
    def __init__(self, instance: Instance, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self.random = np.random.default_rng(0)
        self.network = Network(instance)
        self.benders = Benders(self.network, relaxation.limits)
        self._rounding = HallRounding(self.network, instance.multiplicities, relaxation.limits, self.random)

    def rounded(self, x: Floats, most: int, seeds: int) -> list[Row]:
        """Up to `most` roundings that x violates. New sets are grown from this many vertices."""
        families = [self._sets_in_use(x)]
        if seeds and len(loose := fractional(x)):
            at_stake = self._relaxation.costs[loose] * np.abs(x[loose] - np.rint(x[loose]))
            chosen = loose[np.argsort(-at_stake * self.random.random(len(loose)))[:seeds]]
            families.append(tight_sets(self.network, x, chosen, _GROUP_SIZE, self.random))
            goes_down = self.random.random(len(x)) < _ROUNDED_DOWN
            whole = np.where(goes_down, np.floor(x + TOLERANCE), np.ceil(x - TOLERANCE))
            families.append(short_sets(self.network, whole))
        return self._rounding.cuts(joined(families), x, most)

    def _sets_in_use(self, x: Floats) -> EdgeSets:
        """The sets behind the LP's rows that are nearly tight."""
        relaxation, sets = self._relaxation, []
        for i in np.flatnonzero(relaxation.matrix.slacks(x) < _MOST_SLACK).tolist():
            reason = relaxation.rows[i].reason
            if isinstance(reason, Rounding):
                reason = reason.sources[0].reason
            if isinstance(reason, HallSet):
                sets.append(reason.edges)
        return edge_sets(sets)
