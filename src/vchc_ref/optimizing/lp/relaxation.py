"""The LP over copies: least w·x within given ranges, subject to rows that speak of x alone.

It starts with a row for each edge, and takes in cuts. A cut that has long been idle slows every solve,
so it retires to a pool. It comes back from there when a solution violates it, which is far cheaper than
finding it again.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, ceiling, simplest, to_text
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.optimizing.cuts.rows import OneEdge, Row
from vchc_ref.optimizing.lp.doubles import LARGEST, LEAST_DUAL, TOLERANCE, on_grid
from vchc_ref.optimizing.lp.held import HeldProgram
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.lp.matrix import Floats, Matrix, doubles, line_of, matrix_of
from vchc_ref.optimizing.lp.solving import Solution
from vchc_ref.optimizing.proof.multipliers import Multipliers

_IDLE_SOLVES = 20
"""A cut may retire when it has had no dual in so many solves."""
_LEAST_TO_RETIRE = 20
"""HiGHS has to factor the basis again after that, so cuts retire in batches."""
_MOST_POOL_TERMS = 300_000
"""Weighing this many takes about as long as a solve."""
_MOST_RECALLED = 30
_LEAST_RECALLED_VIOLATION = 0.15
"""In copies. Each recall takes another solve, so it brings back a few dozen cuts, and only clear cases."""
_LEAST_LOSS = Rational(1, 10**6)
"""In units of weight: what rounding the duals may cost the bound at the root."""
_FINE_WEIGHTS = 10**7
"""From this many units to a weight, HiGHS's rounding errors can add up to a unit."""
_NUDGE = 1e-8
"""Far above those errors, and small enough to leave the solution where it is."""
_WORK_OF_A_SOLVE = 150
_WORK_OF_A_TERM = 0.008
"""What we do around each solve: the ranges, the idle cuts, and weighing the pool."""


class Relaxation(HeldProgram):
    """The instance has whole weights. `rows` and `matrix` say the same, exactly and in doubles."""

    def __init__(self, highs: Highs, instance: Instance, copies: Sequence[int], rows: Sequence[Row]) -> None:
        """The copies are those of a cover. These first rows never retire."""
        super().__init__(highs, instance, copies)
        self.rows = list(rows)
        self.matrix = matrix_of([*map(line_of, rows)])
        self._permanent = len(rows)
        self._idle = np.zeros(len(rows), np.intp)
        self._pool: list[Row] = []
        self._pool_matrix = matrix_of([])
        self._wanted = np.ones(len(self.limits), bool)

    def add(self, cuts: Sequence[Row], matrix: Matrix) -> None:
        """The matrix has the `line_of` each cut."""
        if not cuts:
            return
        self.rows += cuts
        self.matrix = self.matrix.above(matrix)
        self._idle = np.concatenate([self._idle, np.zeros(len(cuts), np.intp)])
        self._unsent.append(matrix.adding(self._wanted))

    def recall(self, x: Floats) -> bool:
        """Bring back from the pool the cuts that x violates most. True if there are any."""
        slacks = self._pool_matrix.slacks(x)
        violated = np.flatnonzero(slacks < -_LEAST_RECALLED_VIOLATION)
        if not len(violated):
            return False
        matrix = self._pool_matrix.take(violated)
        depths = slacks[violated] / np.sqrt(matrix.sums(matrix.values**2))
        chosen = violated[np.argsort(depths)[:_MOST_RECALLED]]
        self.add([self._pool[i] for i in chosen], self._pool_matrix.take(chosen))
        self._pool_matrix.floors[chosen] = -inf  # Marks the places as empty, until the pool is next rebuilt.
        return True

    def retire_idle_cuts(self, solves: int = _IDLE_SOLVES) -> None:
        """This renumbers the rows, so the duals of earlier solutions are void after it."""
        is_idle = self._idle > solves
        is_idle[: self._permanent] = False
        idle, kept = np.flatnonzero(is_idle), np.flatnonzero(~is_idle)
        if len(idle) < _LEAST_TO_RETIRE:
            return
        pool = self._pool + [self.rows[i] for i in idle]
        matrix = self._pool_matrix.above(self.matrix.take(idle))
        filled = np.flatnonzero(matrix.floors > -inf)
        newest = filled[np.cumsum(matrix.lengths[filled][::-1])[::-1] <= _MOST_POOL_TERMS]
        self._pool, self._pool_matrix = [pool[i] for i in newest.tolist()], matrix.take(newest)
        self.rows, self.matrix = [self.rows[i] for i in kept.tolist()], self.matrix.take(kept)
        self._idle = self._idle[kept]
        self._unsent.append(("delete_rows", idle.astype(np.int32)))

    def cuts_in_use(self) -> list[Row]:
        """The rows, but for those of single edges, that are new or have had a dual in the last two solves."""
        rows = (self.rows[i] for i in np.flatnonzero(self._idle < 2).tolist())
        return [row for row in rows if not isinstance(row.reason, OneEdge)]

    def forget(self, high: Sequence[int]) -> None:
        """These limits hold from now on. If they close many vertices, HiGHS gets the rows without them."""
        wanted = doubles(high) > 0
        if np.any(wanted & ~self._wanted) or 4 * wanted.sum() < 3 * self._wanted.sum():
            self._wanted = wanted
            if worker := self._holder():
                worker.holder = None

    def solve(self, cutoff: float = inf) -> Solution | None:
        """The optimum. It may stop at a value above the cutoff, and does when its budget is spent."""
        checkpoint(
            _WORK_OF_A_SOLVE + _WORK_OF_A_TERM * (len(self.matrix.columns) + len(self._pool_matrix.columns))
        )
        if worker := self._holder():
            solution = self._solve_again(worker, cutoff)
        else:
            loading = [("load", self.costs, self.limits), self.matrix.adding(self._wanted)]
            solution = self._solve_afresh(loading, self.matrix, presolve_helps=True)
        if solution and len(solution.duals) != len(self.rows):
            return None
        if solution and solution.is_optimal:
            self._idle = np.where(solution.duals > LEAST_DUAL, 0, self._idle + 1)
        return solution

    def unmet_row(self) -> Row:
        """No coefficient is negative. So if the LP has no solution, the most copies fall short of a row."""
        return self.rows[int(np.argmin(self.matrix.slacks(self.high)))]

    def sharpened(self, solution: Solution) -> Solution:
        """The last solution, with duals whose rounding costs nothing where x is at an end of its range.

        That matters if the weights have more digits than a double. A vertex loses nothing as long as its
        reduced cost has the right sign. So the LP is solved with each cost nudged against that sign.
        """
        worker, x = self._holder(), solution.x
        if self.scale < _FINE_WEIGHTS or not solution.is_optimal or not worker:
            return solution
        signs = (x + TOLERANCE > self.high).astype(float) - (x - TOLERANCE < self.low)
        self._unsent.append(("set_costs", self.costs + signs * _NUDGE * (1 + self.costs)))
        nudged = self._solve_again(worker, inf)
        self._unsent.append(("set_costs", self.costs))
        if nudged and nudged.is_optimal and np.abs(nudged.x - x).max() < TOLERANCE:
            return solution._replace(duals=nudged.duals)
        return solution

    def multipliers(self, solution: Solution, loss: Number = _LEAST_LOSS) -> Multipliers:
        """The duals on the coarsest decimal grid that should cost the bound no more than `loss`."""
        places = np.flatnonzero((solution.duals > LEAST_DUAL) & (solution.duals < LARGEST))
        rows = [self.rows[i] for i in places.tolist()]
        spread = sum([row.floor for row in rows]) + 1
        grid = 10 ** len(to_text(ceiling(spread * self.scale, loss)))
        duals = solution.duals[places].tolist()
        factors = [(row, on_grid(dual, grid, row.largest)) for row, dual in zip(rows, duals, strict=True)]
        return Multipliers(simplest(grid / self.scale), [(row, factor) for row, factor in factors if factor])
