"""The paper's program (1), with a column for each incidence: the share s = h/d that the vertex serves.

It is far larger than the LP over copies, but complete from the start. So it is what HiGHS gets when it
works alone: to search for a cover, or to price the edges where rounds of cuts converge too slowly.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from vchc_ref.core.instance import Instance, Table, edges_at
from vchc_ref.core.rational import Number, Rational, ceiling, remembering
from vchc_ref.core.support.budgets import checkpoint, work_left
from vchc_ref.optimizing.cuts.rows import Row
from vchc_ref.optimizing.lp.doubles import LEAST_DUAL, cost_scale, double
from vchc_ref.optimizing.lp.engine import Call, Options
from vchc_ref.optimizing.lp.highs import BRIEF_WORK, Highs, Worker
from vchc_ref.optimizing.lp.matrix import Line, doubles, line_of, matrix_of
from vchc_ref.optimizing.lp.solving import first_solution
from vchc_ref.optimizing.proof.duals import short

_MOST_BRIEF_TERMS = 10_000
"""On a larger integer program HiGHS may take long between two chances to stop it."""
_NEGLIGIBLE_SHARE = Rational(1, 10**9)
"""A vertex that can serve no more of an edge gets no column there. It would only spoil the scaling."""
_WORK_OF_A_SHARE = 5
_TARGET_ERROR = 1e-12
"""A cover that costs just the bound must end the search, however the doubles were rounded."""
_SEARCH: Options = {"mip_rel_gap": 0.0}
_PLAIN_SEARCH: Options = _SEARCH | {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
}
"""For a neighbourhood. Without heuristics of its own, HiGHS solves a far larger one with the work.
Also for any brief search, since HiGHS cannot be stopped within such a heuristic.
"""


class Prices(NamedTuple):
    """The LP's dual in short rationals, and the copies of the solution that it belongs to."""

    y: list[Number]
    cuts: list[tuple[Row, Number]]
    x: list[float]


class ShareProgram:
    """The columns are x, then the shares. The first rows are those of the edges with demand.

    A vertex whose one copy can serve all its edges needs no shares: its x stands for them.
    """

    def __init__(self, instance: Instance, copies: Sequence[int], k: int = 1) -> None:
        """The copies are those of a cover within k·m."""
        self._k = k
        self._instance = instance
        self._scale = cost_scale(instance, copies)
        self._useful = [0] * len(instance.weights)
        """The copies that would serve all of a vertex's edges."""
        self._shares: list[tuple[int, int]] = []
        """The edge and the vertex of each."""
        self.serving: dict[int, list[int]] = {e: [] for e, demand in enumerate(instance.demands) if demand}
        """The columns of each edge with demand."""
        limiting: list[Line] = []
        for v, edges in enumerate(edges_at(instance)):
            checkpoint(_WORK_OF_A_SHARE * (1 + len(edges)))
            if instance.capacities[v] and instance.multiplicities[v]:
                limiting += self._add_vertex(v, edges)
        self.matrix = matrix_of([*map(Line, self.serving.values()), *limiting])

    def _add_vertex(self, v: int, edges: list[int]) -> list[Line]:
        """Let v serve its edges. Return the rows that limit its shares: Σ d·s ≤ c·x, and s ≤ x."""
        capacity = self._instance.capacities[v]
        largest = self._k * self._instance.multiplicities[v] * capacity / _NEGLIGIBLE_SHARE
        edges = [e for e in edges if self._instance.demands[e] <= largest]
        demands = [self._instance.demands[e] for e in edges]
        self._useful[v] = ceiling(sum(demands), capacity)
        if self._useful[v] <= 1:
            for e in edges:
                self.serving[e].append(v)
            return []
        first = len(self._useful) + len(self._shares)
        columns = range(first, first + len(edges))
        lines = [Line([v, *columns], [1.0, *(-double(demand, capacity) for demand in demands)], 0.0)]
        for e, demand, column in zip(edges, demands, columns, strict=True):
            self._shares.append((e, v))
            self.serving[e].append(column)
            if demand < capacity and self._instance.weights[v]:  # Otherwise s ≤ x never binds.
                lines.append(Line((v, column), (1.0, -1.0), 0.0))
        return lines

    def loading(self, limits: Sequence[int]) -> list[Call]:
        costs = np.concatenate([doubles(self._instance.weights, self._scale), np.zeros(len(self._shares))])
        upper = np.concatenate([doubles(limits), np.full(len(self._shares), inf)])
        return [("load", costs, upper, bool(self._shares)), self.matrix.adding()]

    def solve(self, highs: Highs, cuts: Sequence[Row] = ()) -> Prices | None:
        """Solve the LP, with these rows on x too. If it is stopped, from wherever HiGHS has got to."""
        instance = self._instance
        lines = matrix_of([*map(line_of, cuts)])
        loading = [*self.loading(instance.multiplicities), lines.adding()]
        solution, _ = first_solution(highs, loading, self.matrix.above(lines), presolve_helps=False)
        if not solution or not len(solution.duals):
            return None
        shortened = remembering(short)

        def exact(dual: float, divisor: Number) -> Number:
            return shortened(Rational(dual) * self._scale / divisor) if LEAST_DUAL < dual < inf else 0

        duals = solution.duals.tolist()
        y: list[Number] = [0] * len(instance.demands)
        for e, dual in zip(self.serving, duals, strict=False):
            y[e] = exact(dual, instance.demands[e])
        factors = [
            (cut, exact(dual, cut.largest)) for cut, dual in zip(cuts, duals[len(self.matrix) :], strict=True)
        ]
        return Prices(y, [pair for pair in factors if pair[1]], solution.x[: len(instance.weights)].tolist())

    def search(
        self,
        highs: Highs,
        start: tuple[Sequence[int], Table],
        report: Callable[[list[int]], object],
        bound: Number,
        *,
        plainly: bool,
    ) -> bool:
        """Report ever cheaper copies, at most k·m, from a cover's copies and assignment.

        It ends at a cost of `bound`. Return whether HiGHS holds that none cheaper is left to find.
        """
        instance, (copies, assignment) = self._instance, start
        limits = [
            min(self._k * m, useful) for m, useful in zip(instance.multiplicities, self._useful, strict=True)
        ]
        shares = [
            double(assignment[e][instance.members[e].index(v)], instance.demands[e]) for e, v in self._shares
        ]
        known = [*map(double, map(min, copies, limits)), *shares]
        target = double(bound, self._scale) * (1 + _TARGET_ERROR)

        def report_whole(x: Sequence[float]) -> None:
            report([min(round(q), m) if 0 < q < inf else 0 for q, m in zip(x, limits, strict=True)])

        def attempt(worker: Worker, method: Options, work: float) -> bool:
            options = method | {"objective_target": target}
            calls = [*self.loading(limits), ("search", known, len(limits), options, work)]
            is_finished, best = worker.ask([("aside", calls)], report_whole) or (False, None)
            if best is not None:
                report_whole(best)
            return bool(is_finished)

        if len(self.matrix.columns) <= _MOST_BRIEF_TERMS:
            if attempt(highs.for_brief_work, _PLAIN_SEARCH, min(work_left(), BRIEF_WORK)):
                return True
            if work_left() < BRIEF_WORK:
                return False
        return attempt(highs.for_long_runs, _PLAIN_SEARCH if plainly else _SEARCH, work_left())
