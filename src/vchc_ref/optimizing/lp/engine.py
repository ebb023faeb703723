"""The calls into HiGHS and CaDiCaL.

This file is also the program of the child process that `highs.py` starts. So it imports nothing from the
package, and takes and gives only built-in types and NumPy's arrays.
"""

import os
import pickle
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

_ALWAYS: Options = {"output_flag": False, "threads": 1}


class Engine:
    """Holds one linear program, which is changed and solved again. A deadline is a `time.time()`."""

    def __init__(self, report: Callable[[Any], object] | None = None) -> None:
        """`report` is told each solution that the search for whole numbers finds on its way."""
        import highspy

        self._highspy = highspy
        self._report = report
        self._highs: Any = None

    def run(self, calls: Sequence[Call]) -> Any:
        """The answer of the last call."""
        answers = [getattr(self, name)(*arguments) for name, *arguments in calls]
        return answers[-1]

    def load(self, costs: Any, upper: Any) -> None:
        self._highs = self._highspy.Highs()
        self._set(_ALWAYS)
        self._highs.addCols(len(costs), costs, 0 * costs, upper, 0, [], [], [])

    def add_rows(self, starts: Any, columns: Any, values: Any, floors: Any) -> None:
        self._highs.addRows(len(floors), floors, floors + inf, len(columns), starts[:-1], columns, values)

    def delete_rows(self, rows: Any) -> None:
        self._highs.deleteRows(len(rows), rows)

    def set_ranges(self, columns: Any, low: Any, high: Any) -> None:
        self._highs.changeColsBounds(len(columns), columns, low, high)

    def set_costs(self, costs: Any) -> None:
        self._highs.changeColsCost(len(costs), range(len(costs)), costs)

    def keep_only_basis(self) -> None:
        """HiGHS reads some options only when it starts anew."""
        basis = self._highs.getBasis()
        self._highs.clearSolver()
        self._highs.setBasis(basis)

    def solve(self, options: Options, deadline: float) -> tuple[str, float, Any, Any]:
        """The status, the value, the columns and the duals, from wherever HiGHS has stopped."""
        import numpy as np

        status = self._run(options, deadline)
        solution = self._highs.getSolution()
        columns, duals = np.array(solution.col_value), np.array(solution.row_dual)
        return status, self._highs.getObjectiveValue(), columns, duals

    def probe(
        self,
        trials: Sequence[tuple[int, Sequence[float], Sequence[float]]],
        options: Options,
        deadline: float,
    ) -> list[float]:
        """The LP's value for each trial: a column, the range to try, and the range to go back to."""
        basis, values = self._highs.getBasis(), []
        for column, tried, usual in trials:
            self._highs.changeColBounds(column, *tried)
            status = self._run(options, deadline)
            values.append(inf if status == "kInfeasible" else self._highs.getObjectiveValue())
            self._highs.changeColBounds(column, *usual)
            self._highs.setBasis(basis)
        return values

    def search(self, start: Any, integers: int, options: Options, deadline: float) -> tuple[bool, Any]:
        """Make the first columns whole. Return whether the search came to its end, and their best values."""
        highs, known = self._highs, self._highspy.HighsSolution()
        whole = [self._highspy.HighsVarType.kInteger] * integers
        highs.changeColsIntegrality(integers, range(integers), whole)
        known.col_value = start
        highs.setSolution(known)
        if report := self._report:
            highs.cbMipImprovingSolution += lambda event: report(
                [*map(float, event.data_out.mip_solution[:integers])]
            )
        status = self._run(options, deadline)
        solution = highs.getSolution()
        return status != "kTimeLimit", solution.col_value[:integers] if solution.value_valid else None

    def satisfy(self, clauses: Sequence[Sequence[int]], most_conflicts: int) -> list[int]:
        """The variables that are true in a solution. None are, if no solution is found."""
        from pysat.solvers import Cadical153

        with Cadical153(bootstrap_with=clauses) as solver:
            solver.conf_budget(most_conflicts)
            return (
                [literal for literal in solver.get_model() if literal > 0] if solver.solve_limited() else []
            )

    def aside(self, calls: Sequence[Call]) -> Any:
        """Run these calls on a program of their own, and keep the one that is held."""
        return Engine(self._report).run(calls)

    def _set(self, options: Options) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _run(self, options: Options, deadline: float) -> str:
        """HiGHS counts its time limit from the start of its first run."""
        limit = self._highs.getRunTime() + max(deadline - time.time(), 0.0)
        self._set(options | {"time_limit": limit})
        self._highs.run()
        return str(self._highs.getModelStatus().name)


def forward(stream: IO[bytes], messages: SimpleQueue[Any]) -> None:
    """Put each pickled message on the queue, until the stream ends. The last may have been cut off."""
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))


def _serve() -> None:
    """Answer the calls that come on standard input."""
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
        send("answer", engine.run(requests.get()))


if __name__ == "__main__":
    _serve()
