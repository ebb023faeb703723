"""A run may be broken off at any checkpoint, and leaves a cover and a proof."""

import pytest

from tests.optimizing.families import beads, graph, needs_highs, sites
from vchc_ref import Result, optimize, solve
from vchc_ref.checker import verify
from vchc_ref.core.support import budgets
from vchc_ref.optimizing.runs import Optimization, TimeLimit
from vchc_ref.optimizing.schedule import Schedule

pytestmark = needs_highs


class Clock:
    """It stands still, and counts its readings. One of them may raise Ctrl-C."""

    def __init__(self, interrupt_at=None):
        self.interrupt_at, self.readings = interrupt_at, 0

    def monotonic(self):
        self.readings += 1
        if self.readings == self.interrupt_at:
            raise KeyboardInterrupt
        return 0


def run(optimization, clock, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(budgets, "time", clock)
        optimization.run(TimeLimit(None), use_highs=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem",
    [sites(4, 25, 40, 5), sites(2, 20, 40, 4, unserved=60), graph(1, 45, 170, 99), beads(1, 12, 14)],
    ids=repr,
)
def test_throughout_the_run(monkeypatch, problem):
    run(Optimization(problem, None), whole := Clock(), monkeypatch)
    moments = {round(whole.readings * (step / 14) ** 2) or 1 for step in range(15)}  # Early steps are short.
    first, outcomes = solve(problem, 1), set()
    for moment in moments:
        optimization = Optimization(problem, None)
        with pytest.raises(KeyboardInterrupt):
            run(optimization, Clock(moment), monkeypatch)
        result = Result(optimization.certificate())
        assert verify(result, level="bound", instance=problem)
        assert first.lower_bound <= result.lower_bound <= result.cost
        outcomes.add((result.cost, result.lower_bound))
    assert len(outcomes) > 2


def test_an_unfinished_tree_proves_its_least_leaf(monkeypatch):
    problem = graph(3, 90, 700, 99)

    def a_little_branching(_, tasks):
        [task] = tasks
        task.root.solve_lp_over_copies()
        task.root.add_cuts()
        with budgets.within(400_000):
            task.branching.branch_and_cut()

    monkeypatch.setattr(Schedule, "optimize", a_little_branching)
    result = optimize(problem, time_limit=None)
    assert not result.is_optimal
    assert len(result.to_dict()["bound"]["parts"][0]["tree"]) > 1
