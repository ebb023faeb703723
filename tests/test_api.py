"""The public API, tried as a new user would in a notebook."""

import doctest
import inspect
import json
import pickle
import re
import typing
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

import vchc_ref
from tests.building import instance
from vchc_ref import InputError, Instance, checker, optimize, read_instance, solve, testing, tighten
from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.core.flows.routing import Routing

ROOT = Path(__file__).parents[1]
CLINICS = ROOT / "docs" / "examples" / "clinics.json"
JOBS = ROOT / "docs" / "examples" / "jobs.csv"
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (vchc_ref, checker, testing)
    for name in module.__all__
}
BY_HAND = Instance(
    vertex_ids=("a", "b"),
    weights=(3, 5),
    capacities=(4, 4),
    multiplicities=(1, 1),
    edge_ids=("ab", "b"),
    members=((0, 1), (1,)),
    demands=(3, 2),
)
SHORT = instance([(10, 4, 1), (7, 5, 2)], [([0], 6), ([1], 3), ([], 0)])


@pytest.mark.parametrize("name", PUBLIC)
def test_each_name_has_an_example_that_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", [name for name, value in PUBLIC.items() if inspect.isfunction(value)])
def test_each_function_says_what_it_takes_returns_and_raises(name):
    takes, _, rest = inspect.getdoc(PUBLIC[name]).partition("Args:")[2].partition("Returns:")
    assert re.findall(r"(?m)^    (\w+):", takes) == [*inspect.signature(PUBLIC[name]).parameters]
    assert "Raises:" in rest


@pytest.mark.parametrize("name", PUBLIC)
def test_the_type_hints_can_be_evaluated(name):
    value = PUBLIC[name]
    members = vars(value).values() if inspect.isclass(value) else ()
    for each in (value, *filter(inspect.isfunction, members)):
        assert typing.get_type_hints(each).keys() >= inspect.get_annotations(each).keys()


def test_the_checker_takes_a_result_and_an_instance():
    clinics = read_instance(CLINICS)
    assert verify(solve(CLINICS)) == verify(solve(CLINICS).to_bytes())
    assert verify(solve(CLINICS), instance=clinics, k=2)
    assert verify(optimize(clinics, unserved=59), level="optimum", instance=clinics, unserved="10%")
    assert verify(solve(CLINICS), instance=BY_HAND).verdict == "rejected"
    assert "this is an instance" in verify(clinics).error


def test_the_checker_does_not_trust_a_result():
    class Flattering(vchc_ref.Result):
        def to_dict(self):
            document = super().to_dict()
            document["claims"]["cost"] = 1
            return document

    result = solve(CLINICS)
    result.__class__ = Flattering
    assert verify(result).verdict == "rejected"


@pytest.mark.parametrize("limits", [vchc_ref.Limits, checker.Limits])
def test_either_class_of_limits_works_everywhere(limits, tmp_path):
    solve(JOBS).write(certificate := tmp_path / "cert.json")
    for function, source in (
        (solve, JOBS),
        (read_instance, JOBS),
        (optimize, JOBS),
        (optimize, certificate),
        (tighten, certificate),
    ):
        assert function(source, limits=limits())
        with pytest.raises(InputError, match="--max-bytes"):
            function(source, limits=limits(max_bytes=10))
    assert verify(certificate, limits=limits())
    assert "--max-bytes" in verify(certificate, limits=limits(max_bytes=10)).error
    with pytest.raises(InputError, match="limits must be a Limits"):
        solve(JOBS, limits={"max_bytes": 10})


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"weights": (-1, 5)}, "weight.*negative"),
        ({"capacities": (4, mpq(-1, 2))}, "capacity.*negative"),
        ({"demands": (3, float("nan"))}, "demand.*not a number"),
        ({"demands": (3, None)}, "demand.*expected a number"),
        ({"weights": (True, 5)}, "weight.*expected a number"),
        ({"multiplicities": (1, mpq(3, 2))}, "multiplicity.*(whole|integer)"),
        ({"vertex_ids": ("a", "a")}, '"a"'),
        ({"edge_ids": ("e", "e")}, '"e"'),
        ({"edge_ids": ("e", "\ud800")}, "surrogate"),
        ({"members": ((0, 2), (1,))}, r"members\[0\] must list positions"),
        ({"members": ((0, 1), (-1,))}, r"members\[1\] must list positions"),
        ({"members": (("a", "b"), ("b",))}, r"members\[0\] must list positions"),
        ({"members": (0, 1)}, r"members\[0\] must list positions"),
        ({"weights": (3,)}, "weights has 1 entries, but vertex_ids has 2"),
        ({"demands": 3}, "demands must be a sequence"),
        ({"weights": {"a": 3, "b": 5}}, "weights must be a sequence"),
        ({"weights": {3, 5}}, "weights must be a sequence"),
        ({"name": 3}, "name"),
    ],
)
def test_an_instance_built_by_hand_is_checked_before_use(changes, cause):
    faulty = replace(read_instance(BY_HAND), **changes)
    for use in (solve, optimize, read_instance, testing.optimum, lambda p: testing.audit(solve, instances=p)):
        with pytest.raises(InputError, match=cause):
            use(faulty)
    assert verify(solve(BY_HAND), instance=faulty).verdict == "malformed"


def test_an_instance_built_by_hand_may_hold_lists_arrays_and_other_numbers():
    loose = replace(
        BY_HAND,
        weights=[3.0, Decimal(5)],
        capacities=np.array([4, 4]),
        members=[[0, 1, 0], np.array([1])],
        demands=("3", 2),
    )
    assert solve(loose).to_bytes() == solve(BY_HAND).to_bytes()
    assert verify(solve(BY_HAND), instance=loose)
    assert read_instance(BY_HAND) is BY_HAND


def test_a_result_displays_its_verdict_and_figures():
    assert repr(solve(BY_HAND)) == "<Result: cover, cost 8, lower bound 6, gap 33.4%, k = 2>"
    assert repr(solve(SHORT, 1)) == "<Result: infeasible, k = 1>"
    assert repr(solve(SHORT)).startswith("<Result: cover past the limits, cost 27, ")
    assert repr(solve(SHORT)).endswith(", original instance infeasible, k = 2>")
    partial = optimize(SHORT, unserved=2)
    assert repr(partial) == "<Result: optimal cover, cost 17, lower bound 17, gap 0%, 2 unserved, k = 1>"


def test_the_gap():
    assert solve(BY_HAND).gap == mpq(1, 3)
    assert optimize(BY_HAND).gap == 0
    assert solve(SHORT, 1).gap is solve(instance([(0, 1, 1)], [([0], 1)])).gap is None


@pytest.mark.parametrize("k", [1, 2])
def test_full_and_out_of_reach_are_those_of_the_summary(k, tmp_path, capsys):
    unreachable = instance([(10, 4, 1), (7, 5, 0)], [([0], 6), ([1], 3)])
    for problem, full, out_of_reach in (BY_HAND, [], []), (SHORT, ["v0"], []), (unreachable, ["v0"], ["e1"]):
        (tmp_path / "a.json").write_text(json.dumps(problem.to_dict()))
        main(["solve", str(tmp_path / "a.json"), "--json", "-k", str(k)])
        told, result = json.loads(capsys.readouterr().out), solve(problem, k)
        assert (
            (result.full, result.out_of_reach) == (told["full"], told["out_of_reach"]) == (full, out_of_reach)
        )


def test_one_flow_gives_the_hall_set_and_the_shortfall(monkeypatch):
    flows, start = [], Routing.__init__
    monkeypatch.setattr(Routing, "__init__", lambda *arguments: flows.append(start(*arguments)))
    result = solve(SHORT)
    assert pickle.loads(pickle.dumps(result)).shortfall == 2
    assert (result.hall_set, result.shortfall, result.full) == (("e0",), 2, ["v0"])
    assert "Shortfall    2 of" in str(result)
    assert len(flows) == 1


def test_no_time_limit():
    assert optimize(CLINICS, time_limit=None).is_optimal
    assert tighten(solve(CLINICS), time_limit=None).cost < solve(CLINICS).cost


@pytest.mark.parametrize("time_limit", ["10", -1, float("nan"), Decimal("nan"), [1]])
def test_a_bad_time_limit_is_refused(time_limit):
    with pytest.raises(InputError, match="time limit"):
        optimize(CLINICS, time_limit=time_limit)


@pytest.mark.parametrize("source", [BY_HAND, BY_HAND.to_dict(), CLINICS, None, 3], ids=range(5))
def test_tighten_says_that_it_needs_a_certificate(source):
    with pytest.raises(InputError, match=r"certificate.*solve"):
        tighten(source)
