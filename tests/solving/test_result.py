"""The public API, as a caller sees it."""

import json
import subprocess
import sys

import pytest
from sympy import QQ

import vchc_ref
from tests.building import instance
from vchc_ref import InputError, solve

CROWDED = instance([(0, 1, 1), (1, 2, 1), (9, 1, 1)], [([0, 1], 3)])


def test_a_result_speaks_by_id():
    result = solve(CROWDED)
    assert (result.status, result.k, result.f, result.hall_set) == ("cover", 2, 2, None)
    assert (result.cost, result.lower_bound, result.quotient, result.ratio) == (1, 1, 1, 2)
    assert result.copies == {"v0": 2, "v1": 1}
    assert result.over_limit == {"v0": 1}
    assert result.assignment == {"e0": {"v0": 2, "v1": 1}}
    assert json.loads(result.to_bytes()) == result.to_dict()


@pytest.mark.parametrize("engine", ["literal", "incremental"])
def test_numbers_are_elements_of_sympys_qq(engine):
    result = solve(CROWDED, engine=engine)
    assert all(
        map(QQ.of_type, (result.cost, result.lower_bound, result.ratio, result.assignment["e0"]["v0"]))
    )


def test_the_literal_engine_runs_when_sympy_has_other_ground_types(monkeypatch):
    monkeypatch.setenv("SYMPY_GROUND_TYPES", "python")
    script = f"import vchc_ref; print(vchc_ref.solve({CROWDED.to_dict()}, engine='literal').to_dict())"
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert printed.strip() == str(solve(CROWDED).to_dict())


def test_an_infeasible_result_is_empty_but_for_its_hall_set():
    result = solve(instance([(1, 1, 1)], [([0], 1), ([], 1)]))
    assert (result.status, result.hall_set) == ("infeasible", ("e1",))
    assert (result.cost, result.lower_bound, result.quotient, result.ratio) == (None,) * 4
    assert result.copies == result.over_limit == result.assignment == {}


def test_nothing_to_cover_costs_nothing():
    result = solve({"vertices": [], "edges": []})
    assert (result.status, result.cost, result.quotient) == ("cover", 0, None)


@pytest.mark.parametrize("k", [0, -1, 1.5, True, "2", None])
def test_a_bad_k_is_refused(k):
    with pytest.raises(InputError, match="k must be an integer"):
        solve(CROWDED, k)


def test_an_unknown_engine_is_refused():
    with pytest.raises(InputError, match="choose from incremental, literal"):
        solve(CROWDED, engine="fast")


def test_every_public_name_loads_and_no_other():
    assert all(getattr(vchc_ref, name).__name__ == name for name in vchc_ref.__all__)
    with pytest.raises(AttributeError):
        _ = vchc_ref.certificate_of


def test_the_separately_written_examples_are_reproduced(shared):
    paths = sorted((shared / "examples").glob("*.json"))
    assert paths
    for path in paths:
        theirs = json.loads(path.read_text())
        ours = solve(theirs["instance"], theirs["k"], engine="literal").to_dict()
        keys = theirs.keys() - {"meta"} - ({"values", "dual", "proof"} if "values" in theirs else set())
        assert {key: ours[key] for key in keys} == {key: theirs[key] for key in keys}
