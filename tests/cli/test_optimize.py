import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.building import instance
from tests.checker.cases import edited
from tests.optimizing.families import graph, needs_highs, squares_of_a_cube
from vchc_ref import solve
from vchc_ref.checker import verify
from vchc_ref.checker.cli import main as verify_main
from vchc_ref.cli import main
from vchc_ref.optimizing.lp import highs

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(problem, *options):
    Path("in.json").write_text(json.dumps(problem.to_dict()))
    return main(["optimize", "in.json", "-o", "the cert.json", *options])


def verifies(line):
    return verify_main(shlex.split(line.partition("vchc-verify")[2])) == 0


@pytest.mark.parametrize("example", [["clinics.json"], ["jobs.csv", "--vertices", "sites.csv"]], ids=str)
def test_the_examples_end_with_optimal_and_a_command_that_verifies(example, capsys):
    arguments = [word if word.startswith("-") else str(DOCS / "examples" / word) for word in example]
    assert main(["optimize", *arguments, "-o", "cert.json"]) == 0
    *_, result, command = capsys.readouterr().out.splitlines()
    assert result.startswith("Result       optimal")
    assert "--level optimum" in command
    assert verifies(command)


def test_the_worked_example_of_the_manual_verifies():
    example = (DOCS / "certificate.md").read_text().rpartition("```json")[2].partition("```")[0]
    assert verify(example.encode(), level="optimum").lower_bound == 13


def test_at_the_time_limit_it_ends_with_the_gap(capsys):
    assert run(squares_of_a_cube(3), "--time-limit", "0") == 0
    *_, result, command = capsys.readouterr().out.splitlines()
    assert result.startswith("Result       gap ")
    assert result.endswith("at the time limit")
    assert verifies(command)


def test_a_hall_set_exits_1(capsys):
    assert run(instance([(1, 1, 1)], [([0], 2)])) == 1
    assert verifies(capsys.readouterr().out.splitlines()[-1])


def test_json(capsys):
    assert run(graph(1, 8, 14), "--json") == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["optimal"], summary["cost"]) == (True, summary["lower_bound"])


def test_without_the_extra_it_does_what_it_can_and_says_so(capsys, monkeypatch):
    monkeypatch.setattr(highs, "installed", lambda: False)
    problem = graph(1, 300, 1500)
    assert run(problem) == 0
    assert "HiGHS is not installed" in capsys.readouterr().out
    assert verify("the cert.json", level="bound").lower_bound > solve(problem, 1).lower_bound


def test_a_certificate_is_a_start(capsys):
    run(graph(1, 12, 30, 9))
    assert main(["optimize", "the cert.json", "--time-limit", "0"]) == 0
    output = capsys.readouterr()
    assert "starts from its answer" in output.err
    assert "ignored" not in output.err
    assert output.out.splitlines()[-1].startswith("Result       optimal")


@pytest.mark.parametrize(
    ("edits", "options", "reason"),
    [
        ({}, ["--max-work", "1"], "The checker does not read it: the cert.json: .*--max-work raises it"),
        ({"claims.cost": 0}, [], "It fails the check claims: the claimed cost is 0"),
        ({"assignment": []}, [], "The checker does not read it: .*assignment"),
        ({}, ["--unserved", "1"], "It answers another problem"),
    ],
)
def test_an_answer_that_is_dropped_is_dropped_with_its_reason(edits, options, reason, capsys):
    run(graph(1, 12, 30, 9))
    certificate = Path("the cert.json")
    certificate.write_text(json.dumps(edited(json.loads(certificate.read_text()), edits)))
    capsys.readouterr()
    assert main(["optimize", "the cert.json", "--time-limit", "0", *options]) == 0
    assert re.search(
        f"its answer is dropped, and the search starts afresh. {reason}", capsys.readouterr().err
    )


def test_so_is_one_from_a_pipe_and_a_cover_past_the_limits(capsys, monkeypatch):
    solve(instance([(1, 1, 1), (9, 1, 1)], [([0, 1], 2)])).write("cert.json")
    assert main(["optimize", "cert.json"]) == 0
    assert "Its cover is dropped, as it passes the multiplicities." in capsys.readouterr().err
    with open("cert.json") as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        assert main(["optimize", "-"]) == 0
    assert "A pipe or a stream can be read only once" in capsys.readouterr().err


def test_the_command_to_verify_with_has_the_limits_that_were_raised(capsys):
    assert run(graph(1, 8, 14), "--max-work", "1e12", "--max-depth", "50") == 0
    command = capsys.readouterr().out.splitlines()[-1]
    assert command.endswith("--level optimum --max-work 1000000000000 'the cert.json'")
    assert verifies(command)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


@pytest.mark.slow
@needs_highs
@pytest.mark.skipif(
    not os.path.exists(f"/proc/self/task/{os.getpid()}/children"), reason="needs Linux's /proc"
)
@pytest.mark.parametrize(
    ("command", "number", "code"),
    [
        ("optimize", signal.SIGINT, 0),
        ("tighten", signal.SIGINT, 130),
        ("tighten", signal.SIGTERM, 143),
        ("optimize", signal.SIGHUP, 129),
        ("optimize", signal.SIGKILL, -9),
    ],
)
def test_a_signal_stops_highs_on_a_small_hard_program(command, number, code):
    solve(squares_of_a_cube(6)).write("cert.json")
    straight_to_highs = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL);"
        "from vchc_ref.cli import main; from vchc_ref.optimizing import schedule;"
        "schedule.OPTIMIZE[:] = schedule.TIGHTEN; sys.exit(main())"
    )
    arguments = [command, "cert.json", "-o", "out.json", "--time-limit", "1000"]
    with subprocess.Popen(
        [sys.executable, "-c", straight_to_highs, *arguments], stdout=subprocess.PIPE
    ) as process:
        try:
            child = wait_for(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text).strip()
            time.sleep(0.3)
            process.send_signal(number)
            output = process.communicate(timeout=120)[0]
        finally:
            process.kill()
    wait_for(lambda: not is_running(child))
    assert process.returncode == code
    assert os.path.exists("out.json") == (code == 0)
    assert code != 0 or (b"when interrupted" in output and verify("out.json", level="bound").verified)
