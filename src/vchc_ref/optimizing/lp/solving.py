"""The first solution of a linear program, by the method that suits its size."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from vchc_ref.core.support.budgets import work_left
from vchc_ref.optimizing.lp.engine import Call, Options
from vchc_ref.optimizing.lp.highs import BRIEF_WORK, Highs, Worker
from vchc_ref.optimizing.lp.matrix import Floats, Matrix

SIMPLEX: Options = {
    "solver": "simplex",
    "presolve": "choose",
    "dual_feasibility_tolerance": 1e-10,
    "primal_feasibility_tolerance": 1e-9,
}
_INTERIOR_POINT: Options = {"solver": "ipm"}
_FIRST_ORDER: Options = {"solver": "pdlp", "presolve": "off"}
"""Without presolve, this method has useful duals whenever it is stopped."""

_MOST_BRIEF_TERMS = 100_000
"""A larger program is seldom solved in a brief try."""
_MOST_ROWS_FOR_SIMPLEX = 2_000
_MOST_ROWS_FOR_INTERIOR_POINT = 30_000
"""Up to these sizes each method takes seconds. Past both, only the first-order method does."""
_SIMPLEX_WORK_FOR_A_ROW = 40
_LEAST_SIMPLEX_WORK = 10**6
"""With many rows the simplex method is quick only if presolve removes most. It then needs at most this."""
_SIMPLEX_SHARE = 0.4
"""The most of the budget that such a try may take from the other methods."""


class Solution(NamedTuple):
    """Where HiGHS stopped on a linear program. `status` is its own word, such as "kOptimal"."""

    status: str
    value: float
    x: Floats
    duals: Floats

    @property
    def is_optimal(self) -> bool:
        return self.status == "kOptimal"

    @property
    def is_unfinished(self) -> bool:
        """Whether its budget or the clock has stopped it."""
        return self.status in ("kIterationLimit", "kInterrupt", "kTimeLimit")


def solved_by(worker: Worker, calls: Sequence[Call], options: Options, work: float) -> Solution | None:
    """Make these calls, and then solve. None if the worker had to be stopped."""
    answer = worker.ask([*calls, ("solve", options, min(work, work_left()))])
    return Solution(*answer) if answer else None


def first_solution(
    highs: Highs, loading: Sequence[Call], matrix: Matrix, *, presolve_helps: bool
) -> tuple[Solution | None, Worker]:
    """The best that the budget allows, and the worker that now holds the program."""

    def attempt(worker: Worker, options: Options, work: float = inf) -> tuple[Solution | None, Worker]:
        worker.holder = None
        return solved_by(worker, loading, options, work), worker

    rows = len(matrix)
    if len(matrix.columns) <= _MOST_BRIEF_TERMS:
        solution, worker = attempt(highs.for_brief_work, SIMPLEX, BRIEF_WORK)
        if not work_left() or (solution and solution.status != "kIterationLimit"):
            return solution, worker
    if rows <= _MOST_ROWS_FOR_SIMPLEX:
        return attempt(highs.for_large_lp, SIMPLEX)
    if presolve_helps:
        patience = min(_LEAST_SIMPLEX_WORK + rows * _SIMPLEX_WORK_FOR_A_ROW, work_left() * _SIMPLEX_SHARE)
        solution, worker = attempt(highs.for_large_lp, SIMPLEX, patience)
        if solution and solution.is_optimal:
            return solution, worker
    return attempt(
        highs.for_large_lp, _INTERIOR_POINT if rows <= _MOST_ROWS_FOR_INTERIOR_POINT else _FIRST_ORDER
    )
