"""The repairs of docs/errata.md: the algebra for symbolic f and k, and the instances that show the need."""

from dataclasses import replace

import pytest
import sympy

from tests.building import instance
from vchc_ref import solve
from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.core.certificate import promised_ratio
from vchc_ref.core.rational import Rational
from vchc_ref.search.generating.extremes import near_f, near_published_ratio
from vchc_ref.testing import optimum

# P = Σ d·y and H = Σ m·η, so LB = P − H. Lemmas 5 and 9 give cost ≤ f·P − k·H.
a, b, H, slack = sympy.symbols("a b H slack", nonnegative=True)
N = 10**6


def test_the_published_ratio_fails_with_unit_weights():
    path = instance([(1, 100, 1)] * 7, [([v, v + 1], d) for v, d in enumerate([1, 7, 5, 5, 3, 2])])
    assert (solve(path, 3).cost, optimum(path).cost) == (5, 3)


def test_lemma_11_for_k_up_to_f():
    k = 2 + a
    f = k + b
    P = k * H + slack  # Lemma 10, rearranged: k·H ≤ P.
    assert sympy.simplify(k / (k - 1) * (P - H) - P - slack / (k - 1)) == 0
    ratio = k * (f - 1) / (k - 1)
    assert sympy.factor(ratio * (P - H) - (f * P - k * H)).is_nonnegative
    assert sympy.factor(ratio - f).is_nonnegative


def test_lemma_11_for_k_from_f_on():
    f = 2 + a
    k = f + b
    P = sympy.Symbol("P")
    assert sympy.expand(f * (P - H) - (f * P - k * H)).is_nonnegative
    assert sympy.factor(f - k * (f - 1) / (k - 1)).is_nonnegative


def test_the_published_step_goes_the_wrong_way_for_k_above_f():
    f, positive = 2 + a, sympy.Symbol("positive", positive=True)
    k, P = f + 1 + b, (f + 1 + b) * H + positive
    assert sympy.factor(k * (f - 1) / (k - 1) * (P - H) - (f * P - k * H)).is_negative


@pytest.mark.parametrize(
    ("f", "k", "ratio"), [(2, 1, None), (2, 2, 2), (2, 3, 2), (3, 2, 4), (4, 3, Rational(9, 2)), (3, 9, 3)]
)
def test_the_promised_ratio(f, k, ratio):
    assert promised_ratio(f, k) == ratio


def test_the_published_ratio_fails():
    path = instance([(3, 4, 1), (5, 4, 1), (5, 4, 1)], [([0, 1], 3), ([1, 2], 1)])
    assert (solve(path, 3).cost, optimum(path).cost) == (8, 5)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("f", "k"), [(2, 1), (2, 2), (3, 3), (3, 100), (5, 8)])
def test_the_ratio_f_is_tight_for_any_k(f, k, engine):
    """The last vertex alone covers everything, yet all are bought."""
    case = near_f(f, k, N)
    result, least = solve(*case, engine=engine), optimum(case.instance).cost
    assert (result.f, result.cost, least) == (f, f * N + 4 * f - 4, N + 2 * f)
    assert f - Rational(1, 1000) < result.cost / least < f


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("f", "k"), [(2, 2), (3, 2), (3, 3), (4, 2), (4, 3), (5, 2), (5, 4)])
def test_the_published_ratio_is_tight_for_k_up_to_f(f, k, engine):
    """All but the hub are bought, where the free vertex, the hub and k − 1 others would do."""
    case, own = near_published_ratio(f, k, N), k * (f - 1)
    result, least = solve(*case, engine=engine), optimum(case.instance).cost
    assert (result.f, len(case.instance.members)) == (f, k * f - 1)
    assert list(result.copies.values()) == [k, *[1] * own]
    assert result.cost == own * (N + 2) + f - 3
    assert least <= (k - 1) * (N + 2) - 1 + 3 * k * f
    assert result.ratio - Rational(1, 1000) < result.cost / least <= result.ratio


def test_the_assignment_before_reassignment_misses_its_published_ratio():
    problem, k = instance([(9, 9, 1), (12, 11, 1)], [([0, 1], 10), ([1], 1)]), 6
    cover = certificate_of(problem, k).cover
    before = replace(cover, assignment=cover.proof.initial_assignment)
    assert (before.cost, cover.cost, optimum(problem).cost) == (30, 12, 12)
    assert before.cost > Rational(k, k - 1) * problem.f * 12
