"""The climb keeps its promises to a black box, and its weights lose nothing."""

import subprocess
import sys
from dataclasses import replace

import pytest

from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.rational import Rational
from vchc_ref.search.cases import Case, Scope, plain_instance
from vchc_ref.search.climbing.climb import climb, with_room
from vchc_ref.search.climbing.moves import levelled
from vchc_ref.search.climbing.shrinking import shrink_levelled
from vchc_ref.search.enumeration import optimum
from vchc_ref.search.generating.seeding import sample


def quotient(case):
    best = optimum(case.instance)
    return Rational(certificate_of(*case).cover.cost, best.cost) if best and best.cost else None


def recorded(score, scope, seed, evaluations, **options):
    asked = []
    peak = climb(lambda case: asked.append(case) or score(case), scope, seed, evaluations, **options)
    return peak, asked


@pytest.mark.parametrize(
    "scope",
    [Scope(), Scope(3, 2, 2, ks=(3,)), Scope(max_rank=1), Scope(integers_only=True, max_value=7)],
    ids=["default", "small", "singletons", "digits"],
)
def test_the_score_is_asked_about_distinct_cases_of_the_scope(scope):
    peak, asked = recorded(quotient, scope, "0", 200)
    assert len(set(asked)) == len(asked) == 200
    assert all(map(scope.admits, asked))
    assert all(len(set(edge)) == len(edge) for case in asked for edge in case.instance.members)
    assert peak.score == quotient(peak.case) == max(filter(None, map(quotient, asked)))


def test_the_seed_alone_decides():
    first, again, other = (recorded(quotient, Scope(), seed, 60)[1] for seed in "aab")
    assert first == again != other


def test_it_ends_when_the_score_is_enough():
    peak, asked = recorded(quotient, Scope(max_rank=3, ks=(3,)), "0", 5000, enough=lambda q: 10 * q > 27)
    assert 10 * peak.score > 27
    assert asked[-1] == peak.case


def test_it_ends_when_the_scope_has_no_more_cases():
    peak, asked = recorded(lambda case: None, Scope(1, 1, 1, True, 1, (2,)), "0", 10**6)
    assert peak is None
    assert 5 < len(asked) < 100


def test_a_profile_is_kept():
    def unit_weights(case):
        instance = replace(case.instance, weights=(1,) * len(case.instance.weights))
        return Case(instance, case.k) if optimum(instance) else None

    peak, asked = recorded(quotient, Scope(max_rank=2, ks=(2,)), "0", 300, fit=unit_weights)
    assert all(unit_weights(case) == case for case in asked)
    assert peak.score > 1


def test_given_starts_come_first():
    start = Case(plain_instance([7], [7], [7], [[0]], [7]), 2)
    assert recorded(quotient, Scope(), "0", 5, starts=[start])[1][0] == start


@pytest.mark.parametrize(("offset", "unit"), [(0, 1), (10**9, 1), (-5, Rational(1, 10**9))])
def test_neither_the_scale_nor_the_sign_of_a_score_matters(offset, unit):
    def score(case):
        return offset - unit * abs(sum(case.instance.weights) - 7777)

    assert climb(score, Scope(max_vertices=3), "0", 1500).score >= offset - 5 * unit


def levelled_for(case, steps, free):
    """The construction of docs/errata.md, with the first `free` steps at time 0."""
    old, first = case.instance, [step.vertex for step in steps]
    gone = {v for step in steps[:free] for v in step.released}
    order = [v for v in dict.fromkeys([*first, *range(len(old.weights))]) if v not in gone]
    edges = [e for e, edge in enumerate(old.members) if gone.isdisjoint(edge)]
    instance = plain_instance(
        [int(v not in first[:free]) for v in order],
        [old.capacities[v] for v in order],
        [old.multiplicities[v] for v in order],
        [[order.index(v) for v in old.members[e]] for e in edges],
        [old.demands[e] for e in edges],
    )
    return levelled(Case(instance, case.k))


def test_levelled_weights_are_as_bad_as_any():
    cases = [case for case in sample(Scope(), "levelled", 300) if quotient(case)]
    assert len(cases) > 100
    for case in cases:
        steps = certificate_of(*case).cover.proof.saturation_order
        assert max(quotient(levelled_for(case, steps, j)) or 0 for j in range(len(steps))) >= quotient(case)


def test_levelled_weights_follow_the_shrinking():
    edges, demands = [[0, 1, 2], [1, 2], [2]], [987_654, 17, 5]
    case = levelled(Case(plain_instance([1] * 3, [10**7] * 3, [1] * 3, edges, demands), 2))
    small = shrink_levelled(case, Scope(ks=(2,)), lambda case: 10 * (quotient(case) or 0) > 27)
    assert 10 * quotient(small) > 27
    assert max(small.instance.weights) < 30


def test_near_ties_survive_in_a_smaller_unit():
    unit = 28_246_576_862_867_750_915
    case = Case(plain_instance([1, 1], [unit, 3 * unit], [1, 1], [[0, 1]], [4 * unit - 1]), 2)

    def is_near_tie(case):
        capacities, demands = case.instance.capacities, case.instance.demands
        return (
            len(capacities) == 2 and demands and 12 * capacities[0] == 4 * capacities[1] == 3 * demands[0] + 3
        )

    small = shrink_levelled(case, Scope(), is_near_tie).instance
    assert (small.capacities, small.demands) == ((1, 3), (3,))


def test_only_the_default_sizes_grow_with_the_rank():
    roomy, given = with_room(Scope(max_rank=20)), with_room(Scope(5, 6, 20))
    assert (roomy.rank, given.vertices, given.edges, with_room(Scope()).vertices) == (20, 5, 6, 12)


def test_no_search_loads_the_extreme_families():
    code = "import sys, vchc_ref.cli.fuzz, vchc_ref.search.climbing; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "search.climbing" in loaded
    assert "extremes" not in loaded
