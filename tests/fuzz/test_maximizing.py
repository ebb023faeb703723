"""`vchc_ref.testing.maximize`."""

from decimal import Decimal

import pytest
import sympy

from vchc_ref import InputError
from vchc_ref.checker import verify
from vchc_ref.core.rational import Rational
from vchc_ref.fuzz import maximizing
from vchc_ref.testing import maximize, optimum


def quotient(instance, result):
    return result.cost / optimum(instance).cost


def test_it_finds_the_worst_case_with_its_certificate():
    found = maximize(quotient, max_rank=2, k=3, examples=800)
    assert Rational(199, 100) < found.value == quotient(found.instance, found.result) <= 2
    assert (found.result.k, found.instance.f) == (3, 2)
    assert verify(found.result.to_bytes(), instance=found.instance.to_dict()).verified


def test_the_instance_is_shrunk():
    found = maximize(lambda instance, result: min(3, len(result.copies)), examples=100)
    assert (found.value, len(found.instance.weights)) == (3, 3)
    assert max(found.instance.weights) <= 1


def test_infeasible_instances_come_only_if_asked_for():
    def is_infeasible(instance, result):
        return result.hall_set is not None

    assert [maximize(is_infeasible, examples=60, feasible=flag).value for flag in (True, False)] == [0, 1]


def test_jobs_find_the_same(monkeypatch):
    monkeypatch.setattr(maximizing, "_SHARD_SIZE", 50)
    here, there = (maximize(quotient, examples=150, seed=5, jobs=jobs) for jobs in (1, 2))
    assert here.result.to_bytes() == there.result.to_bytes()


@pytest.mark.parametrize("value", [-0.25, Decimal("-0.25"), sympy.Rational(-1, 4), Rational(-1, 4)], ids=repr)
def test_any_kind_of_number_is_taken_exactly(value):
    assert maximize(lambda *_: value, examples=20).value == Rational(-1, 4)


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (lambda *_: float("nan"), {}, "finite number"),
        (lambda *_: float("-inf"), {}, "finite number"),
        (lambda *_: "3", {}, "finite number"),
        (lambda *_: None, {}, "for no instance"),
        (lambda *_: 1, {"jobs": 2}, "top level"),
        (quotient, {"jobs": 2, "scheduler": "any"}, "not both"),
        (quotient, {"examples": 0}, "examples"),
        (quotient, {"k": 0}, "k must"),
        (quotient, {"seed": "a"}, "seed"),
        (3, {}, "callable"),
    ],
)
def test_bad_use_is_named(function, options, words):
    with pytest.raises(InputError, match=words):
        maximize(function, **{"examples": 20, **options})


def test_an_error_of_the_function_comes_with_its_instance():
    with pytest.raises(KeyError) as raised:
        maximize(lambda instance, result: result.copies["absent"], examples=20)
    assert "'vertices'" in raised.value.__notes__[0]
