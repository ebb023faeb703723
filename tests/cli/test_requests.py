"""Every command that reads an instance takes the `request.json` of an audit."""

import io
import json
from pathlib import Path

import pytest

from vchc_ref import InputError, read_instance, solve
from vchc_ref.checker import verify
from vchc_ref.cli import main

INSTANCE = {"vertices": [{"id": "a", "capacity": 1}], "edges": [{"vertices": ["a"], "demand": 3}]}
REQUEST = {"version": 1, "instance": INSTANCE, "k": 3}


@pytest.fixture(autouse=True, params=[None, 2], ids=["one line", "indented"])
def _saved(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = json.dumps(REQUEST, indent=request.param)
    Path("request.json").write_text(text)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


@pytest.mark.parametrize("file", ["request.json", "-"])
def test_solve_takes_the_k_of_the_request(file, capsys):
    assert main(["solve", file, "-o", "cert.json"]) == 0
    assert "Took k = 3 from the request" in capsys.readouterr().err
    assert verify("cert.json", instance="request.json", k=3).verified


def test_the_users_k_wins():
    assert main(["solve", "request.json", "-k", "2", "-o", "cert.json"]) == 1
    assert verify("cert.json", instance="request.json", k=2).verified


def test_certify_takes_the_k_of_the_request():
    Path("answer.json").write_text('{"status": "cover", "assignment": [[3]]}')
    assert main(["certify", "request.json", "answer.json", "-o", "cert.json"]) == 0
    assert verify("cert.json", level="bound", k=3).verified
    assert main(["certify", "request.json", "answer.json", "-k", "2", "-o", "other.json"]) == 1


def test_commands_without_a_k_take_the_instance():
    assert main(["optimize", "request.json", "--no-highs"]) == 1
    assert main(["convert", "request.json", "-o", "instance.json"]) == 0
    assert read_instance("instance.json") == read_instance(INSTANCE)


def test_python_keeps_its_default_and_names_the_requested_k():
    result = solve(REQUEST)
    assert (result.k, result.instance.requested_k) == (2, 3)
    assert "asks for k = 3" in result.instance.notes[-1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "must be 1"),
        ({"k": 0}, "at least 1"),
        ({"k": "3/2"}, "at least 1"),
        ({"k": True}, "expected a number"),
        ({"seed": 1}, 'unknown key "seed"'),
        ({"instance": []}, "expected an object"),
    ],
)
def test_a_damaged_request_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        read_instance(REQUEST | change)
