"""Ctrl-C at any checkpoint leaves a cover and a proof."""

import sys
import time
from types import SimpleNamespace

import pytest

from tests.optimizing.families import beads, graph, needs_highs, sites
from vchc_ref import Result, solve
from vchc_ref.checker import verify
from vchc_ref.core.support import long_runs
from vchc_ref.optimizing import steps
from vchc_ref.optimizing.best import Optimization
from vchc_ref.optimizing.proof.branch_and_cut import BranchAndCut
from vchc_ref.solving.result import unwrapped

pytestmark = needs_highs


class Clock:
    """It moves only at checkpoints, so a run takes the same way each time. One of them may raise Ctrl-C."""

    def __init__(self, interrupt_at=None):
        self.interrupt_at, self.places = interrupt_at, []

    def monotonic(self):
        if (frame := sys._getframe(1)).f_code is long_runs.checkpoint.__code__:
            if len(self.places) == self.interrupt_at:
                raise KeyboardInterrupt
            self.places.append((frame.f_back.f_code, frame.f_back.f_lineno))
        return len(self.places) / 10_000


def run(optimization, clock, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(long_runs, "time", clock)
        patch.setattr(steps, "time", clock)
        optimization.run(time.monotonic() + 10**6, use_highs=True)


@pytest.mark.parametrize("problem", [sites(4, 25, 40, 5), graph(1, 45, 170, 99), beads(1, 12, 14)], ids=repr)
def test_at_each_place_and_throughout_the_run(monkeypatch, problem):
    run(Optimization(problem, None), whole := Clock(), monkeypatch)
    last_at_each_place = {place: moment for moment, place in enumerate(whole.places)}
    moments = {*last_at_each_place.values(), *range(0, len(whole.places), len(whole.places) // 4)}
    first, outcomes = solve(problem, 1), set()
    for moment in moments:
        optimization = Optimization(problem, None)
        with pytest.raises(KeyboardInterrupt):
            run(optimization, Clock(moment), monkeypatch)
        result = Result(optimization.certificate())
        assert verify(result.to_bytes(), level="bound").verified
        assert first.lower_bound <= result.lower_bound <= result.cost <= first.cost
        outcomes.add((result.cost, result.lower_bound))
    assert len(outcomes) > 2


def test_an_unfinished_tree_proves_its_least_leaf(monkeypatch):
    settle, calls = BranchAndCut._settle, SimpleNamespace(count=0)

    def only_a_few(*arguments):
        calls.count += 1
        if calls.count > 8:
            raise KeyboardInterrupt
        return settle(*arguments)

    monkeypatch.setattr(BranchAndCut, "_settle", only_a_few)
    monkeypatch.setattr(steps.Task, "_has_stalled", lambda _: True)
    optimization = Optimization(graph(3, 90, 700, 99), None)
    with pytest.raises(KeyboardInterrupt):
        optimization.run(float("inf"), use_highs=True)
    result = Result(optimization.certificate())
    assert verify(result.to_bytes(), level="bound").verified
    assert not result.is_optimal
    assert len(unwrapped(result).cover.bound.parts[0].tree) > 1
