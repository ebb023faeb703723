"""A run that ends by itself writes the same bytes, however the clock goes."""

import itertools
import os
import random
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from tests.optimizing.families import beads, graph, needs_highs, sites
from vchc_ref import optimize, solve, tighten

pytestmark = needs_highs


def vans(seed):
    """All copies cost the same, so many plans are optimal."""
    problem = sites(seed, 30, 120, 5, copies=3)
    return replace(problem, weights=(1,) * 30, capacities=(150,) * 30)


PROBLEMS = [
    vans(1),
    sites(3, 40, 60, 6),
    sites(2, 25, 50, 4, unserved=60),
    graph(3, 60, 300),
    beads(1, 30, 14),
]


@pytest.mark.parametrize("problem", PROBLEMS, ids=repr)
def test_a_clock_that_jumps_changes_nothing(problem, monkeypatch):
    """Each reading is up to a second later than the last, as on a machine that is swamped."""
    calm = optimize(problem, time_limit=10**8), tighten(solve(problem), time_limit=10**8)
    assert calm[0].is_optimal
    rng = random.Random(0)
    readings = itertools.accumulate(iter(rng.random, None), initial=time.monotonic())
    monkeypatch.setattr(time, "monotonic", readings.__next__)
    swamped = optimize(problem, time_limit=10**8), tighten(solve(problem), time_limit=10**8)
    assert [result.to_bytes() for result in swamped] == [result.to_bytes() for result in calm]


def test_nor_does_another_process_with_other_hashes(tmp_path):
    solve(vans(2)).write(tmp_path / "in.json")
    command = [sys.executable, "-m", "vchc_ref", "optimize", tmp_path / "in.json", "-o", "-"]
    written = subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": "7"}, capture_output=True).stdout
    assert written == optimize(tmp_path / "in.json").to_bytes()


def test_the_assignment_depends_on_the_copies_alone():
    plan = optimize(problem := sites(1, 12, 40, 5))
    other = plan.to_dict()
    # The same copies, with each edge served as the solver would if they were the limits.
    limits = tuple(plan.copies.get(name, 0) for name in problem.vertex_ids)
    other["assignment"] = solve(replace(problem, multiplicities=limits), 1).to_dict()["assignment"]
    assert other["assignment"] != plan.to_dict()["assignment"]
    assert optimize(other).assignment == plan.assignment
