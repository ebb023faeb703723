import json
import subprocess
import sys
from pathlib import Path

import pytest

from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.core.algorithm import ENGINES

CLINICS = str(Path(__file__).parents[2] / "docs" / "examples" / "clinics.json")


@pytest.mark.parametrize("name", ["cert.json", "cert.json.gz"])
@pytest.mark.parametrize("engine", ENGINES)
def test_solve_writes_a_certificate_that_verifies(tmp_path, capsys, name, engine):
    assert main(["solve", CLINICS, "-o", str(tmp_path / name), "--engine", engine, "-k", "3"]) == 0
    assert "Lower bound" in capsys.readouterr().out
    assert verify(tmp_path / name, instance=CLINICS, k=3).verified


def test_without_o_nothing_is_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["solve", CLINICS, "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["cost"], summary["lower_bound"], summary["copies"]["Old Town"]) == (5850, "49190/11", 2)
    assert not list(tmp_path.iterdir())


def test_it_works_in_a_pipe_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "vchc_ref", "solve", "-", "-o", "-"]
    done = subprocess.run(command, input=Path(CLINICS).read_bytes(), capture_output=True, check=True)
    assert verify(done.stdout).verified
    assert b"Lower bound" in done.stderr
    assert not any(name in done.stderr for name in (b"sympy", b"networkx", b"hypothesis"))


def test_infeasible_exits_1_with_its_certificate(tmp_path, capsys):
    (path := tmp_path / "in.json").write_text('{"vertices": [], "edges": [{"vertices": []}]}')
    assert main(["solve", str(path), "-o", str(tmp_path / "cert.json")]) == 1
    assert "Infeasible" in capsys.readouterr().out
    assert verify(tmp_path / "cert.json").status == "infeasible"


@pytest.mark.parametrize(
    ("output", "cause"),
    [("in.json", "also an input"), (".", "it is a folder"), ("no/c.json", "does not exist")],
)
def test_a_harmful_or_hopeless_output_is_refused(tmp_path, monkeypatch, capsys, output, cause):
    monkeypatch.chdir(tmp_path)
    Path("in.json").write_text(text := Path(CLINICS).read_text())
    assert main(["solve", "in.json", "-o", output]) == 2
    assert cause in capsys.readouterr().err
    assert Path("in.json").read_text() == text


@pytest.mark.parametrize(
    "arguments", [[], ["solve"], ["solve", CLINICS, "-k", "0"], ["solve", CLINICS, "-k", "3/2"]]
)
def test_wrong_usage_exits_2(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2


@pytest.mark.parametrize(
    ("fault", "code"), [(ZeroDivisionError, 3), (KeyboardInterrupt, 130), (MemoryError, 2)]
)
def test_a_fault_is_one_line_and_never_an_answer(tmp_path, monkeypatch, capsys, fault, code):
    def failing(*_):
        raise fault

    monkeypatch.setattr("vchc_ref.solving.api.certificate_of", failing)
    assert main(["solve", CLINICS, "-o", str(tmp_path / "cert.json")]) == code
    assert capsys.readouterr().err.splitlines()[-1].startswith("vchc: ")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("extra", [[], ["--capacity", "2"]])
def test_scp41(shared, tmp_path, extra):
    source, target = shared / "data" / "orlib" / "scp41.txt", tmp_path / "cert.json"
    assert main(["solve", str(source), "--format", "orlib", "-o", str(target), *extra]) == 0
    report = verify(target)
    assert report.verified
    assert extra or report.lower_bound <= 429 <= report.cost
