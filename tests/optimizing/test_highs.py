"""HiGHS runs beside the caller, and leaves the caller's process as it was."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

from tests.building import crowded
from tests.optimizing.families import needs_highs, sites
from vchc_ref import optimize, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.optimizing.lp import engine, highs, shares, solving

pytestmark = needs_highs

CALLER = """
import multiprocessing, threading
import highspy
from tests.optimizing.families import sites
from vchc_ref import optimize

def proves(seed):
    return optimize(sites(seed, 20, 40)).is_optimal

def own_model(threads):
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", threads)
    model.addVar(0, 1)
    return model.run() == highspy.HighsStatus.kOk

assert proves(1)
assert threading.active_count() == 1
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(proves, [1]).get(100)
assert own_model(3), "our number of threads has stuck"
assert proves(1), "the caller's number of threads is in our way"
"""


def run_python(program):
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_forks_and_the_callers_own_models_work_afterwards():
    run_python(CALLER)


def test_if_highspy_cannot_be_imported_here_a_child_does_all_the_work(monkeypatch):
    def clash(name):
        raise ImportError("undefined symbol")

    monkeypatch.setattr(highs, "import_module", clash)
    monkeypatch.setattr(highs, "_Thread", None)
    assert optimize(sites(4, 25, 40, 5)).is_optimal


def test_large_programs_are_solved_in_child_processes(monkeypatch):
    monkeypatch.setattr(solving, "_MOST_BRIEF_TERMS", 0)
    monkeypatch.setattr(shares, "_MOST_BRIEF_TERMS", 0)
    monkeypatch.setattr(highs.Highs, "for_brief_work", None)
    before = solve(crowded(2, 40, 120, 3))
    after = tighten(before, time_limit=1000)
    assert verify(after.to_bytes(), level="bound").verified
    assert after.cost < before.cost
    assert after.lower_bound > before.lower_bound


@pytest.mark.parametrize("command", [optimize, tighten])
def test_a_failing_child_is_reported_and_survived(command, tmp_path, monkeypatch):
    (broken := tmp_path / "broken.py").write_text("raise SystemExit('no licence')")
    monkeypatch.setattr(engine, "__file__", str(broken))
    monkeypatch.setattr(highs, "_loads_into_this_process", lambda: False)
    before = solve(sites(4, 25, 40, 5), 1)
    with pytest.warns(UserWarning, match="HiGHS failed.*status 1.*no licence"):
        assert command(before).cost < before.cost


def test_without_the_extra_nothing_of_it_is_imported():
    run_python(
        "import sys; sys.modules.update(dict.fromkeys(['highspy', 'numpy', 'scipy', 'pysat']));"
        "from tests.optimizing.families import sites; from vchc_ref import optimize, solve, tighten;"
        "assert optimize(sites(1, 9, 24)).is_optimal; tighten(solve(sites(1, 9, 24)))"
    )


def test_a_capacity_that_is_a_rounding_residue_loses_nothing(recwarn):
    problem = sites(2, 30, 60)
    tiny, none = (replace(problem, capacities=(c, *problem.capacities[1:])) for c in (0.1 + 0.2 - 0.3, 0))
    with_tiny, without = (tighten(solve(each), strict=True, time_limit=None) for each in (tiny, none))
    assert abs(with_tiny.lower_bound - without.lower_bound) < 1e-3
    assert with_tiny.cost == without.cost == optimize(tiny, time_limit=None).cost
    assert not recwarn


@pytest.mark.parametrize("command", [optimize, tighten])
def test_a_call_that_highs_refuses_is_reported_and_survived(command, monkeypatch):
    monkeypatch.setitem(solving.SIMPLEX, "no_such_option", 1)
    before = solve(sites(4, 12, 30), 1)
    with pytest.warns(UserWarning, match="HiGHS refused the call setOptionValue no_such_option"):
        assert command(before, time_limit=None).cost < before.cost


def test_a_refused_row_is_no_silent_loss():
    import numpy as np

    calls = [("load", np.ones(1), np.ones(1)), ("add_rows", np.array([0, 1]), [0], [1e15], np.ones(1))]
    answer, _, _, refusal = engine.Engine().run([*calls, ("solve", solving.SIMPLEX, 1000)], inf)
    assert (answer, refusal) == (None, "addRows")


def test_a_thread_may_outlive_the_main_one():
    run_python(
        """
import os, threading
from tests.optimizing.families import sites
from vchc_ref import optimize

def late():
    threading.main_thread().join()
    try:
        os._exit(not optimize(sites(4, 25, 40, 5)).is_optimal)
    finally:
        import traceback; traceback.print_exc(); os._exit(2)

threading.Thread(target=late).start()
"""
    )


def test_where_no_thread_can_be_started_highs_runs_in_the_callers(monkeypatch):
    monkeypatch.setattr(highs, "_may_start_threads", lambda: False)
    monkeypatch.setattr(highs, "_Here", type("Here", (highs._Here,), {"stop": lambda _: stops.append(1)}))
    stops, problem = [], sites(4, 25, 40, 5)
    with ThreadPoolExecutor(1) as pool:  # So that HiGHS's scheduler does not stay with the tests' thread.
        assert pool.submit(optimize, problem).result().is_optimal
    assert stops


def test_a_child_finds_what_the_caller_has_on_its_path(tmp_path, monkeypatch):
    (tmp_path / "highspy.py").write_text("raise SystemExit('the one on the path')")
    monkeypatch.setattr(highs, "_loads_into_this_process", lambda: False)
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    with pytest.warns(UserWarning, match="the one on the path"):
        optimize(sites(4, 25, 40, 5))


def test_a_large_lp_is_not_pivoted_on_for_ever_within_a_small_budget():
    """Its pivots get dearer as the basis fills, which no count of HiGHS's shows."""
    import numpy as np

    lines, each = 20_000, np.arange(20_000)
    rows = (
        "add_rows",
        np.arange(0, 2 * lines + 1, 2),
        np.c_[each, np.roll(each, 1)].ravel(),
        np.ones(2 * lines),
        np.ones(lines),
    )
    program = engine.Engine()
    program.run([("load", np.ones(lines), np.ones(lines)), rows], inf)
    with_little, with_four_times = program._most_pivots(500_000), program._most_pivots(2_000_000)
    assert lines / 2 < with_little < with_four_times < 2 * with_little
