"""`vchc_ref.testing` as a user of pytest meets it."""

import re
import subprocess
import sys
import tempfile
from dataclasses import fields
from decimal import Decimal

import pytest

import vchc_ref
from tests.audit.samples import EDGE, cover
from tests.building import crowded
from vchc_ref import InputError, solve, testing
from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.settings import Settings
from vchc_ref.core.incremental.clock import Clock
from vchc_ref.core.rational import Rational
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.families import member
from vchc_ref.testing import audit


def test_three_lines():
    audit(solve, examples=10).assert_clean()


def test_a_finding_fails_the_test_with_the_request_in_the_message():
    with pytest.raises(AssertionError, match=r'(?s)WRONG ANSWER.*infeasibility.*"vertices": \[\]'):
        audit(lambda instance, k: {"status": "infeasible"}, level="cover").assert_clean()


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (lambda instance, k: None, "garbage"),
        (lambda instance, k: {"status": {1, 2}}, "garbage"),
        (lambda instance, k: "", "garbage"),
        (lambda instance, k: 1 // 0, "crash"),
        (lambda instance, k: sys.exit(0), "crash"),
    ],
)
def test_what_is_no_answer(solver, kind):
    report = audit(solver)
    assert not report
    assert [found.kind for found in report.findings] == [kind]
    assert report.stopped_early


def test_an_answer_may_be_text_or_hold_other_exact_numbers():
    def with_decimals(instance, k):
        result = solve(instance, k)
        answer = result.to_dict()
        return answer | {"k": Decimal(k), "meta": (result.cost,)}

    assert audit(with_decimals, examples=0)
    assert audit(lambda instance, k: solve(instance, k).to_bytes(), examples=0)


def test_a_callable_that_changes_its_argument_is_judged_by_what_was_sent():
    def lazy(instance, k):
        instance["edges"].clear()
        return solve(instance, k)

    assert [found.check for found in audit(lazy).findings] == ["instance"]


def test_a_failure_that_does_not_come_again_is_still_a_finding():
    calls = []

    def once(instance, k):
        calls.append(k)
        return solve(instance, k) if len(calls) > 1 else None

    (found,) = (report := audit(once, examples=0)).findings
    assert not found.repeatable
    assert "did not fail again" in str(report)


def test_a_command_can_be_audited_too():
    command = [sys.executable, "-m", "vchc_ref.testing.reference"]
    assert audit(command, stream=True, examples=0, k=3, timeout=100).passed > 50


@pytest.mark.parametrize(
    "options",
    [
        {"level": "all"},
        {"level": "proof", "tolerance": 1e-9},
        {"tolerance": 1},
        {"tolerance": "small"},
        {"examples": -1},
        {"timeout": 0},
        {"k": []},
        {"k": 0},
        {"ratio": 0.5},
        {"scale": 0},
        {"only": "trees"},
        {"protocol": "pace"},
        {"instances": []},
        {"shrink_time": -1},
        {"solver": "./solver --fast"},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        audit(**{"solver": solve} | options)


def test_the_public_names_load_without_pytest():
    script = "import sys; sys.modules['pytest'] = None; from vchc_ref.testing import *; print(audit.__name__)"
    assert subprocess.check_output([sys.executable, "-c", script]) == b"audit\n"
    assert dir(testing) == sorted(testing.__all__)
    assert not hasattr(testing, "no_such_name")


@pytest.mark.parametrize("edges", [1, 30])
def test_the_failure_says_how_to_replay_it(edges, tmp_path, monkeypatch):
    def solver(instance, k):
        return solve(instance, k) if len(instance["edges"]) < edges else {"status": "infeasible"}

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(AssertionError) as caught:
        audit(solver, level="cover", instances=crowded(0, 20, 40, 2), shrink_time=0.2).assert_clean()
    call = re.search(r"replay +(.*)", str(caught.value))[1]
    assert eval(call, {"vchc_ref": vchc_ref, "solver": solver}).findings
    assert eval(call, {"vchc_ref": vchc_ref, "solver": solve}).passed == 1


def test_a_replay_gets_every_option_by_which_answers_are_judged():
    every_option = Settings(
        solver=solve, narrowing=Scope(), tolerance=Rational(1, 9), ratio=2, same_dual=True
    )
    judging = {field.name for field in fields(Examiner)} - {"program", "scope"}
    assert every_option.standard().keys() == {*judging, "tolerance"}


def test_a_stale_key_on_5000_edges_shrinks_to_a_few(tmp_path, monkeypatch):
    def stale(self, v, rate):
        """The key that a vertex had at the start."""
        whole = sum(self._demands[e] for e in self._incident[v])
        return Rational(self._weights[v], min(whole, self._capacities[v]))

    def solver(instance, k):
        with monkeypatch.context() as patched:
            patched.setattr(Clock, "_exact_time", stale)
            return solve(instance, k)

    report = audit(
        solver, instances=member("loose", 5000, Scope(), "seed").instance, timeout=100, out=tmp_path
    )
    (found,), (folder,) = report.findings, tmp_path.iterdir()
    assert len(found.case.instance.members) <= 10
    assert (folder / "request.json").read_bytes() == found.case.request()


@pytest.mark.parametrize("turned", [False, True])
def test_a_known_optimum_refutes_an_answer_in_any_order_of_the_instance(turned):
    """Turned round, this instance has the same member positions, but they are other vertices."""

    def dear(instance, k):
        if turned:
            instance["vertices"].reverse()
            instance["edges"][0]["vertices"].reverse()
        return cover([3, 0] if turned else [0, 3], instance=instance)

    examiner = Settings(solver=dear, narrowing=Scope(), ratio=1).examiner
    with examiner.program.session() as session:
        finding = examiner.put(session, Case(EDGE, 2), testing.optimum(EDGE))
    assert finding.message == "the cost 5 is above 1 times the optimum 1"
