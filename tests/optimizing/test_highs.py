"""HiGHS runs beside the caller, and leaves the caller's process as it was."""

import subprocess
import sys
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
