from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix
from sympy.solvers.simplex import linprog

from tests.building import crowded, instance
from tests.optimizing.families import needs_highs
from vchc_ref import InputError, read_instance, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.core.certificate import lower_bound
from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.core.rational import Rational
from vchc_ref.optimizing import runs, schedule
from vchc_ref.optimizing.proof.duals import feasible_dual, short
from vchc_ref.testing import instances, optimum

ks = st.sampled_from([2, 1, 3])


def assert_valid_and_no_worse(before, after):
    report = verify(after.to_bytes(), level="bound", instance=before.instance.to_dict(), k=before.k)
    assert report.verified, str(report)
    assert (after.status, after.hall_set) == (before.status, before.hall_set)
    if before.status == "cover":
        assert after.cost <= before.cost
        assert after.lower_bound >= before.lower_bound


@pytest.mark.parametrize("use_highs", [False, pytest.param(True, marks=needs_highs)])
@given(problem=instances(), k=ks)
def test_the_result_verifies_and_is_never_worse(use_highs, problem, k):
    before = solve(problem, k)
    assert_valid_and_no_worse(before, tighten(before.to_bytes(), use_highs=use_highs, time_limit=3))


@given(instances(max_value=50), ks)
def test_no_copy_is_left_that_could_be_dropped(problem, k):
    copies = tighten(solve(problem, k), use_highs=False).copies
    for name in copies:
        fewer = tuple(copies.get(v, 0) - (v == name) for v in problem.vertex_ids)
        if problem.weights[problem.vertex_ids.index(name)]:
            assert hall_set(replace(problem, multiplicities=fewer)) is not None


@given(instances(), ks)
def test_strict_keeps_to_the_original_limits(problem, k):
    before = solve(problem, k)
    after = tighten(before, strict=True, use_highs=False)
    assert verify(after.to_bytes(), level="bound", k=1).verified
    assert (after.status == "cover") == (before.hall_set is None)
    assert after.status == "infeasible" or after.lower_bound >= before.lower_bound


def exact_lp_value(problem):
    """LP (2), whole, by SymPy's simplex. The variables are y, z, η and g."""
    n, m = len(problem.weights), len(problem.demands)
    pins = [(e, v) for e, members in enumerate(problem.members) for v in members]
    rows = Matrix.zeros(n + len(pins), m + 2 * n + len(pins))
    for v, capacity in enumerate(problem.capacities):
        rows[v, m + v], rows[v, m + n + v] = capacity, -1
    for i, (e, v) in enumerate(pins):
        rows[v, m + 2 * n + i] = problem.demands[e]
        rows[n + i, e], rows[n + i, m + v], rows[n + i, m + 2 * n + i] = 1, -1, -1
    costs = [-d for d in problem.demands] + [0] * n + list(problem.multiplicities) + [0] * len(pins)
    value, _ = linprog(Matrix([costs]), rows, Matrix([*problem.weights, *[0] * len(pins)]))
    return -Rational(value.p, value.q)


small = instances(max_vertices=5, max_edges=5, max_value=1000).filter(lambda p: p.members and not hall_set(p))


@needs_highs
@settings(max_examples=settings.default.max_examples // 2)
@given(small)
def test_highs_gives_the_lp_value_and_the_optimum(problem):
    after = tighten(solve(problem), strict=True)
    assert 0 <= exact_lp_value(problem) - after.lower_bound <= Rational(1, 10**6)
    assert after.cost == optimum(problem).cost


def test_no_time_returns_what_was_given():
    before = solve(crowded(1, 30, 90, 3))
    after = tighten(before, time_limit=0)
    assert (after.assignment, after.lower_bound) == (before.assignment, before.lower_bound)


@pytest.mark.parametrize("work", [1, 500, 1500, 4000, 9000])
def test_a_search_broken_off_anywhere_leaves_a_cover(monkeypatch, work):
    steps = [step._replace(budget=schedule.Budget(1, work)) for step in schedule.TIGHTEN]
    before = solve(crowded(4, 60, 200, 3))
    unhurried = tighten(before, use_highs=False)
    monkeypatch.setattr(runs, "TIGHTEN", steps)
    after = tighten(before, use_highs=False)
    assert_valid_and_no_worse(before, after)
    assert work > 1000 or after.cost > unhurried.cost


def test_the_dual_of_a_k_1_run_is_used():
    problem = crowded(5, 30, 90, 3)
    assert (
        tighten(solve(problem), use_highs=False).lower_bound
        == solve(problem, 1).lower_bound
        > solve(problem).lower_bound
    )


def test_a_missing_hall_set_is_added():
    certificate = solve(instance([(1, 1, 1)], [([0], 2)])).to_dict()
    del certificate["hall_set"]
    assert tighten(certificate).hall_set == ("e0",)


def test_very_many_copies_are_dropped_at_once():
    certificate = solve(instance([(1, 1, 10**30)], [([0], 10**20)])).to_dict()
    certificate["assignment"], certificate["claims"]["cost"] = [[2 * 10**20]], 2 * 10**20
    assert tighten(certificate, use_highs=False).cost == 10**20


@pytest.mark.parametrize("limit", [-1, float("nan")])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        tighten(solve(crowded(1, 3, 3, 2)), time_limit=limit)


def test_a_rounding_error_is_not_multiplied_by_a_huge_multiplicity():
    problem = instance([(1, 1, 10**18)], [([0], 3)])
    dual = feasible_dual(problem, [1 + Rational(1, 10**9)])
    assert 0 <= 3 - lower_bound(problem, dual) < Rational(1, 10**9)


def test_prices_are_short():
    assert short(Rational(1 / 3)) == Rational(1, 3)
    assert short(Rational(2**0.5) * 10**30) == 14142135623731 * 10**17


@pytest.mark.slow
@needs_highs
@pytest.mark.parametrize(("name", "best"), [("scp41", 429), ("scpa1", 253)])
def test_or_library(shared, name, best):
    before = solve(read_instance(shared / "data" / "orlib" / f"{name}.txt"))
    after = tighten(before, time_limit=1000)
    assert_valid_and_no_worse(before, after)
    assert after.cost == best <= Rational(106, 100) * after.lower_bound
