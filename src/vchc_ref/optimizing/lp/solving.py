"""The first solution of a linear program, by the method that suits its size."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.core.support.long_runs import seconds_left
from vchc_ref.optimizing.lp.engine import Call, Options
from vchc_ref.optimizing.lp.highs import BRIEF_SECONDS, Highs, Worker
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
_SIMPLEX_ROWS_A_SECOND = 25_000
"""With many rows the simplex method is quick only if presolve removes most. It then keeps this pace."""
_SIMPLEX_SHARE = 0.4
"""The most of the time that such a try may take from the other methods."""
_OVERRUN = 0.15
"""HiGHS starts its clock after its own preparations, so it may answer later by this share of its time."""


class Solution(NamedTuple):
    """Where HiGHS stopped on a linear program. `status` is its own word, such as "kOptimal"."""

    status: str
    value: float
    x: Floats
    duals: Floats

    @property
    def is_optimal(self) -> bool:
        return self.status == "kOptimal"


def solved_by(worker: Worker, calls: Sequence[Call], options: Options, seconds: float) -> Solution | None:
    """Make these calls, and then solve. None if the worker had to be stopped."""
    deadline = time.time() + seconds
    answer = worker.ask([*calls, ("solve", options, deadline)], deadline + _OVERRUN * seconds)
    return Solution(*answer) if answer else None


def first_solution(
    highs: Highs, loading: Sequence[Call], matrix: Matrix, *, presolve_helps: bool
) -> tuple[Solution | None, Worker]:
    """The best that the time allows, and the worker that now holds the program."""

    def attempt(worker: Worker, options: Options, seconds: float) -> tuple[Solution | None, Worker]:
        worker.holder = None
        return solved_by(worker, loading, options, min(seconds, seconds_left())), worker

    rows = len(matrix)
    if len(matrix.columns) <= _MOST_BRIEF_TERMS:
        solution, worker = attempt(highs.for_brief_work, SIMPLEX, BRIEF_SECONDS)
        if seconds_left() <= 0 or (solution and solution.status != "kTimeLimit"):
            return solution, worker
    if rows <= _MOST_ROWS_FOR_SIMPLEX:
        return attempt(highs.for_large_lp, SIMPLEX, seconds_left())
    if presolve_helps:
        patience = min(1 + rows / _SIMPLEX_ROWS_A_SECOND, seconds_left() * _SIMPLEX_SHARE)
        solution, worker = attempt(highs.for_large_lp, SIMPLEX, patience)
        if solution and solution.is_optimal:
            return solution, worker
    method = _INTERIOR_POINT if rows <= _MOST_ROWS_FOR_INTERIOR_POINT else _FIRST_ORDER
    return attempt(highs.for_large_lp, method, seconds_left())
