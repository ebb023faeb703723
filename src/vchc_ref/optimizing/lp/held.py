"""A linear program that a worker holds, so that each solve goes on from the last one's basis."""

from collections.abc import Sequence
from math import inf

import numpy as np

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.budgets import work_left
from vchc_ref.optimizing.lp.doubles import LARGEST, cost_scale, double
from vchc_ref.optimizing.lp.engine import Call, Options
from vchc_ref.optimizing.lp.highs import BRIEF_WORK, Highs, Worker
from vchc_ref.optimizing.lp.matrix import Floats, Matrix, doubles
from vchc_ref.optimizing.lp.solving import SIMPLEX, Solution, first_solution, solved_by

_AGAIN: Options = SIMPLEX | {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}
"""For a solve from the last basis. Scaling and steepest-edge weights would be worked out anew each time."""
_CUTOFF_ERROR = 1e-9
"""HiGHS's value may be off by about this share."""


class HeldProgram:
    """Its first columns are the copies x of an instance with whole weights, within ranges that change."""

    probing_pivots = 30
    """Enough to tell a good branch from a poor one."""

    def __init__(self, highs: Highs, instance: Instance, copies: Sequence[int]) -> None:
        """The copies are those of a cover."""
        self._highs = highs
        self.scale = cost_scale(instance, copies)
        """A value of 1 in the LP stands for this cost."""
        self.costs = doubles(instance.weights, self.scale)
        self.limits = doubles(instance.multiplicities)
        self._is_free = np.array([not weight for weight in instance.weights])
        self.low, self.high = self.limits * self._is_free, self.limits
        self._worker: Worker | None = None
        self._unsent: list[Call] = []

    def _holder(self) -> Worker | None:
        """None if no worker has this program any more."""
        return self._worker if self._worker and self._worker.holder is self else None

    def set_ranges(self, low: Floats, high: Floats) -> None:
        """A vertex of weight 0 gets all its copies, which spares the LP a choice that makes no difference."""
        low = np.where(self._is_free, high, low)
        changed = np.flatnonzero((low != self.low) | (high != self.high))
        self.low, self.high = low, high.copy()
        if len(changed):
            self._unsent.append(("set_ranges", changed.astype(np.int32), low[changed], high[changed]))

    def _solve_afresh(
        self, loading: Sequence[Call], matrix: Matrix, *, presolve_helps: bool
    ) -> Solution | None:
        ranges = "set_ranges", np.arange(len(self.costs), dtype=np.int32), self.low, self.high
        self._unsent = []
        solution, self._worker = first_solution(
            self._highs, [*loading, ranges], matrix, presolve_helps=presolve_helps
        )
        if solution and not solution.is_unfinished:
            self._worker.holder = self
            self._unsent.append(("keep_only_basis",))
        return solution

    def _solve_again(self, worker: Worker, cutoff: float) -> Solution | None:
        """The simplex method goes on where it was stopped, so brief work can go on in further turns."""
        turn = inf if worker is self._highs.for_large_lp else BRIEF_WORK
        while True:
            calls, self._unsent = self._unsent, []
            solution = solved_by(worker, calls, _AGAIN | {"objective_bound": cutoff}, turn)
            if not solution or solution.status != "kIterationLimit" or not work_left():
                return solution

    def probe(self, trials: Sequence[tuple[int, float, float]], cutoff: float) -> list[float] | None:
        """Just after a solve: a quick estimate of the value with each of these ranges of one vertex."""
        if not (worker := self._holder()):
            return None
        options = _AGAIN | {"objective_bound": cutoff, "simplex_iteration_limit": self.probing_pivots}
        ranges = [(v, (low, high), (self.low[v], self.high[v])) for v, low, high in trials]
        values: list[float] | None = worker.ask([("probe", ranges, options)])
        return values

    def cutoff(self, cost: Number) -> float:
        """A value above which no whole cost is below `cost`, with room to spare for rounding errors."""
        cutoff = double(cost - Rational(9, 10), self.scale)
        return cutoff * (1 + _CUTOFF_ERROR) if cutoff < LARGEST else inf
