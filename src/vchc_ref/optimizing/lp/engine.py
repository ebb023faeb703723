"""The calls into HiGHS and CaDiCaL, each with a limit on its work.

This file is also the program of the child process that `highs.py` starts. So it imports nothing from the
package, and takes and gives only built-in types and NumPy's arrays.

Work is counted as in `core/support/budgets.py`, from the libraries' own counts and the size of the program.
The weights are fitted to the processor time on the benchmark instances, mostly to within a factor of 2.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf
from queue import SimpleQueue
from typing import IO, Any

Call = tuple[Any, ...]
"""The name of a method of `Engine`, and its arguments."""
Options = dict[str, object]
Reply = tuple[Any, float, bool, str]
"""The answer to the last call; the work of all, whether the clock stopped one, and any that was refused."""

_ALWAYS: Options = {"output_flag": False, "threads": 1}
_MOST_ITERATIONS = 2**31 - 1

# Each weight is a pair: the work of doing it once, and the further work for each term of the program.
_START = 200, 0.03
_START_WITH_PRESOLVE = 500, 1.5
_INTERIOR_POINT_STEP = 10, 0.003
"""From one call for interruption to the next, which is mostly one product with the matrix."""
_FIRST_ORDER_ITERATION = 5, 0.006
_SEARCH_STEP = 100, 0.5
"""From one call for interruption to the next, which is a node or a round of cuts, without its pivots."""
_CONFLICT = 30, 0.0001
_LITERAL = 2

_PIVOT, _PIVOT_FOR_A_TERM, _PIVOT_FOR_A_LINE = 18, 0.001, 0.012
"""The work of a pivot that passes the whole program. How much it passes depends on how full the basis is."""
_DENSE_LINES = 1500
"""With so few rows or columns it passes all. With more it passes ever less, down to the next share."""
_PASSED_WHILE_SPARSE = 0.01
_PASSED_ONCE_FULL = 0.5
_PIVOTS_TO_FILL = 0.7
"""For each row or column, whichever are fewer. An easy LP needs about so many. On a large one that
needs more, a pivot soon takes a hundred times as long as at first."""
_PIVOT_IN_A_SEARCH = 2.5
"""So many times dearer, for the cuts that a search adds."""
_PIVOTS_IN_A_SEARCH_STEP = 25
"""HiGHS tells its pivots only at the end of a search. Meanwhile each step counts as having so many."""


class _Refusal(Exception):
    """HiGHS has answered a call with an error."""


class Engine:
    """Holds one linear program, which is changed and solved again."""

    def __init__(self, report: Callable[[Any], object] | None = None) -> None:
        """`report` is told each solution that the search for whole numbers finds on its way."""
        import highspy

        self._highspy = highspy
        self._report = report
        self._highs: Any = None
        self._pivots: float = 0
        """Since the program was loaded."""
        self._deadline = inf
        self._work = 0.0
        self._is_out_of_time = False
        self._is_interrupted = False

    def run(self, calls: Sequence[Call], deadline: float) -> Reply:
        """The deadline is a `time.time()`."""
        self._deadline, self._work, self._is_out_of_time = deadline, 0.0, False
        try:
            answers = [getattr(self, name)(*arguments) for name, *arguments in calls]
        except _Refusal as refusal:
            return None, self._work, self._is_out_of_time, str(refusal)
        return answers[-1], self._work, self._is_out_of_time, ""

    def load(self, costs: Any, upper: Any, is_dense: bool = False) -> None:
        """`is_dense` says that its basis is full from the start."""
        self._highs, self._pivots = self._highspy.Highs(), inf if is_dense else 0
        self._set(_ALWAYS)
        self._call("addCols", len(costs), costs, 0 * costs, upper, 0, [], [], [])

    def add_rows(self, starts: Any, columns: Any, values: Any, floors: Any) -> None:
        self._call("addRows", len(floors), floors, floors + inf, len(columns), starts[:-1], columns, values)

    def delete_rows(self, rows: Any) -> None:
        self._call("deleteRows", len(rows), rows)

    def set_ranges(self, columns: Any, low: Any, high: Any) -> None:
        self._call("changeColsBounds", len(columns), columns, low, high)

    def set_costs(self, costs: Any) -> None:
        self._call("changeColsCost", len(costs), range(len(costs)), costs)

    def keep_only_basis(self) -> None:
        """HiGHS reads some options only when it starts anew."""
        basis = self._highs.getBasis()
        self._call("clearSolver")
        if basis.valid:
            self._call("setBasis", basis)

    def solve(self, options: Options, work: float) -> tuple[str, float, Any, Any]:
        """The status, the value, the columns and the duals, from wherever HiGHS has stopped."""
        import numpy as np

        if options["solver"] == "ipm":
            status = self._run_in_steps("cbIpmInterrupt", options, work, self._weight(_INTERIOR_POINT_STEP))
        elif options["solver"] == "pdlp":
            iteration = self._weight(_FIRST_ORDER_ITERATION)
            status = self._run(options | {"pdlp_iteration_limit": _iterations(work, iteration)})
            self._work += self._highs.getInfo().pdlp_iteration_count * iteration
        else:
            status = self._run(options | {"simplex_iteration_limit": self._most_pivots(work)})
        self._spend_on_pivots()
        solution = self._highs.getSolution()
        columns, duals = np.array(solution.col_value), np.array(solution.row_dual)
        return status, self._highs.getObjectiveValue(), columns, duals

    def probe(
        self, trials: Sequence[tuple[int, Sequence[float], Sequence[float]]], options: Options
    ) -> list[float]:
        """The LP's value for each trial: a column, the range to try, and the range to go back to."""
        basis, values = self._highs.getBasis(), []
        for column, tried, usual in trials:
            self._call("changeColBounds", column, *tried)
            status = self._run(options)
            self._spend_on_pivots()
            values.append(inf if status == "kInfeasible" else self._highs.getObjectiveValue())
            self._call("changeColBounds", column, *usual)
            self._call("setBasis", basis)
        return values

    def search(self, start: Any, integers: int, options: Options, work: float) -> tuple[bool, Any]:
        """Make the first columns whole. Return whether the search came to its end, and their best values."""
        known = self._highspy.HighsSolution()
        whole = [self._highspy.HighsVarType.kInteger] * integers
        self._call("changeColsIntegrality", integers, range(integers), whole)
        known.col_value = start
        self._call("setSolution", known)
        if report := self._report:
            self._highs.cbMipImprovingSolution += lambda event: report(
                [*map(float, event.data_out.mip_solution[:integers])]
            )
        pivots = _PIVOTS_IN_A_SEARCH_STEP * _PIVOT_IN_A_SEARCH * self._pivot(is_full=True)
        status = self._run_in_steps("cbMipInterrupt", options, work, self._weight(_SEARCH_STEP), pivots)
        self._spend_on_pivots(_PIVOT_IN_A_SEARCH)
        solution = self._highs.getSolution()
        is_finished = status not in ("kTimeLimit", "kInterrupt")
        return is_finished, solution.col_value[:integers] if solution.value_valid else None

    def satisfy(self, clauses: Sequence[Sequence[int]], most_conflicts: int, work: float) -> list[int]:
        """The variables that are true in a solution. None are, if no solution is found."""
        from pysat.solvers import Cadical153

        literals = sum(map(len, clauses))
        conflict = _CONFLICT[0] + _CONFLICT[1] * literals
        with Cadical153(bootstrap_with=clauses) as solver:
            solver.conf_budget(min(most_conflicts, _iterations(work, conflict)))
            model = solver.get_model() if solver.solve_limited() else []
            self._work += _LITERAL * literals + conflict * solver.accum_stats()["conflicts"]
        return [literal for literal in model if literal > 0]

    def aside(self, calls: Sequence[Call]) -> Any:
        """Run these calls on a program of their own, and keep the one that is held."""
        held = self._highs, self._pivots
        try:
            answers = [getattr(self, name)(*arguments) for name, *arguments in calls]
        finally:
            self._highs, self._pivots = held
        return answers[-1]

    def _call(self, method: str, *arguments: object) -> None:
        """A mere warning is about numbers that HiGHS drops for being tiny."""
        if getattr(self._highs, method)(*arguments) == self._highspy.HighsStatus.kError:
            raise _Refusal(f"{method} {arguments[0]}" if method == "setOptionValue" else method)

    def _set(self, options: Options) -> None:
        for name, value in options.items():
            self._call("setOptionValue", name, value)

    def _run(self, options: Options) -> str:
        """The model's status. HiGHS counts its time limit from the start of its first run."""
        limit = self._highs.getRunTime() + max(self._deadline - time.time(), 0.0)
        self._set(options | {"time_limit": limit})
        self._work += self._weight(_START if options.get("presolve") == "off" else _START_WITH_PRESOLVE)
        has_failed = self._highs.run() == self._highspy.HighsStatus.kError
        status = str(self._highs.getModelStatus().name)
        if status != "kTimeLimit":
            return "kSolveError" if has_failed else status
        if self._is_interrupted:  # The interior point method says so of any interruption.
            return "kInterrupt"
        self._is_out_of_time = True
        return status

    def _run_in_steps(
        self, callback: str, options: Options, work: float, step: float, unseen: float = 0
    ) -> str:
        """HiGHS asks whether to stop at places that depend on the program alone, so these can be counted."""
        steps = 0

        def count(event: Any) -> None:
            nonlocal steps
            steps += 1
            self._is_interrupted = steps * (step + unseen) > work
            event.interrupt(self._is_interrupted)

        getattr(self._highs, callback).subscribe(count)
        try:
            return self._run(options)
        finally:
            getattr(self._highs, callback).unsubscribe(count)
            self._work += steps * step
            self._is_interrupted = False

    def _spend_on_pivots(self, factor: float = 1) -> None:
        pivots = max(self._highs.getInfo().simplex_iteration_count, 0)
        sparse = min(pivots, self._sparse_pivots_left())
        self._work += factor * (
            sparse * self._pivot(is_full=False) + (pivots - sparse) * self._pivot(is_full=True)
        )
        self._pivots += pivots

    def _most_pivots(self, work: float) -> int:
        sparse = min(_iterations(work, self._pivot(is_full=False)), self._sparse_pivots_left())
        rest = max(work - sparse * self._pivot(is_full=False), 0)
        return min(sparse + _iterations(rest, self._pivot(is_full=True)), _MOST_ITERATIONS)

    def _sparse_pivots_left(self) -> int:
        lines = min(self._highs.getNumRow(), self._highs.getNumCol())
        return int(max(_PIVOTS_TO_FILL * lines - self._pivots, 0))

    def _pivot(self, *, is_full: bool) -> float:
        rows, columns = self._highs.getNumRow(), self._highs.getNumCol()
        whole = _PIVOT_FOR_A_TERM * self._highs.getNumNz() + _PIVOT_FOR_A_LINE * (rows + columns)
        passed = (_DENSE_LINES / max(min(rows, columns), _DENSE_LINES)) ** 2
        return float(_PIVOT + whole * max(passed, _PASSED_ONCE_FULL if is_full else _PASSED_WHILE_SPARSE))

    def _weight(self, weight: tuple[float, float]) -> float:
        once, for_a_term = weight
        return float(once + for_a_term * self._highs.getNumNz())


def _iterations(work: float, work_of_one: float) -> int:
    return int(min(1 + work / work_of_one, _MOST_ITERATIONS))


def forward(stream: IO[bytes], messages: SimpleQueue[Any]) -> None:
    """Put each pickled message on the queue, until the stream ends. The last may have been cut off."""
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))


def _serve() -> None:
    """Answer the calls that come on standard input. The arguments are the parent's `sys.path`."""
    sys.path[:] = sys.argv[1:]
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # HiGHS may print whatever it is told, so the messages get a descriptor of their own.
    requests: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        forward(os.fdopen(os.dup(0), "rb"), requests)
        os._exit(0)  # The parent is gone, however it went.

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), pipe)
        pipe.flush()

    engine = Engine(lambda values: send("report", values))
    threading.Thread(target=listen, daemon=True).start()
    while True:
        send("reply", engine.run(*requests.get()))


if __name__ == "__main__":
    _serve()
