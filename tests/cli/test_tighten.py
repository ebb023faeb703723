import json
import shlex

import pytest

from tests.building import instance
from vchc_ref import solve
from vchc_ref.checker.cli import main as verify_main
from vchc_ref.cli import main
from vchc_ref.optimizing.lp import highs

PATH = instance([(3, 4, 1), (5, 4, 1), (5, 4, 1)], [([0, 1], 3), ([1, 2], 1)])


@pytest.fixture
def files(tmp_path):
    solve(PATH).write(tmp_path / "cert.json")
    return tmp_path / "cert.json", tmp_path / "better one.json"


def test_it_prints_both_gaps_and_a_command_that_verifies(files, capsys):
    assert main(["tighten", str(files[0]), "-o", str(files[1])]) == 0
    *_, before, after, command = capsys.readouterr().out.splitlines()
    assert before == "Before       cost 8 with k = 2, bound 5, gap 60%"
    assert after == "After        cost 5 with k = 2, bound 5, gap 0%"
    assert verify_main(shlex.split(command.partition("vchc-verify")[2])) == 0


def test_without_the_extra_it_does_the_rest_and_says_so(files, capsys, monkeypatch):
    monkeypatch.setattr(highs, "installed", lambda: False)
    assert main(["tighten", str(files[0]), "-o", str(files[1])]) == 0
    assert "HiGHS is not installed" in capsys.readouterr().out
    assert json.loads(files[1].read_text())["claims"]["cost"] == 5


def test_strict_exits_1_with_a_hall_set(files):
    solve(instance([(1, 1, 1)], [([0], 2)])).write(files[0])
    assert main(["tighten", str(files[0]), "-o", str(files[1]), "--strict"]) == 1
    written = json.loads(files[1].read_text())
    assert (written["k"], written["status"], written["hall_set"]) == (1, "infeasible", [0])


@pytest.mark.parametrize(
    ("old", "new", "code", "cause"),
    [('"cost": 8', '"cost": 7', 1, "claims"), ('"k": 2', '"k": []', 2, "cert.json: k")],
)
def test_a_bad_certificate_is_refused(files, capsys, old, new, code, cause):
    files[0].write_text(files[0].read_text().replace(old, new))
    assert main(["tighten", str(files[0]), "-o", str(files[1])]) == code
    assert cause in capsys.readouterr().err
    assert not files[1].exists()
