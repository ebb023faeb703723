"""The generators reach what they promise, and keep within a scope."""

from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given

from vchc_ref import InputError, read_instance
from vchc_ref.audit.requests.corpus import CORPUS, corpus_within
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.fuzz.branches import BRANCHES, branches
from vchc_ref.search.cases import PROFILES, Scope, numbers_of
from vchc_ref.search.generating import seeding
from vchc_ref.search.generating.seeding import sample
from vchc_ref.testing import instances


@cache
def drawn():
    return sample(Scope(), "reach", 2000)


def has_cover(case, change=0):
    """With k·m copies, after a change to the largest demand."""
    instance, k = case
    demands = list(instance.demands)
    if demands:
        demands[demands.index(max(demands))] += change
    multiplicities = tuple(k * m for m in instance.multiplicities)
    return hall_set(replace(instance, demands=tuple(demands), multiplicities=multiplicities)) is None


def longest_release(case):
    cover = certificate_of(*case).cover
    return max((len(step.released) for step in cover.proof.saturation_order), default=0) if cover else 0


def largest(case):
    return max(numbers_of(case.instance), default=0)


FEATURES = {
    "zero weight": lambda case: 0 in case.instance.weights,
    "zero capacity": lambda case: 0 in case.instance.capacities,
    "zero multiplicity": lambda case: 0 in case.instance.multiplicities,
    "zero demand": lambda case: 0 in case.instance.demands,
    "empty edge": lambda case: () in case.instance.members,
    "parallel edges": lambda case: len({*map(frozenset, case.instance.members)}) < len(case.instance.members),
    "members out of order": lambda case: any(list(edge) != sorted(edge) for edge in case.instance.members),
    "large edge": lambda case: case.instance.f >= 6,
    "barely feasible": lambda case: has_cover(case) and not has_cover(case, 1),
    "barely infeasible": lambda case: not has_cover(case) and has_cover(case, -1),
    "long chain": lambda case: longest_release(case) >= 10,
    "fraction": lambda case: any(q.denominator > 1 for q in numbers_of(case.instance)),
    "past 2^31": lambda case: 2**31 < largest(case) < 2**53,
    "past 2^53": lambda case: 2**53 < largest(case) < 2**63,
    "past 2^63": lambda case: largest(case) > 2**63,
}


@pytest.mark.parametrize("feature", FEATURES)
def test_generators_and_corpus_reach(feature):
    assert any(map(FEATURES[feature], drawn()))
    assert any(map(FEATURES[feature], CORPUS.values()))


def test_generators_and_corpus_reach_every_rare_branch():
    for cases in (drawn(), CORPUS.values()):
        assert {name for case in cases for name in branches(certificate_of(*case))} == set(BRANCHES)


def test_every_case_is_a_valid_instance_and_comes_once():
    assert len(set(drawn())) == 2000
    for instance, _ in [*drawn()[::10], *CORPUS.values()]:
        assert read_instance(instance.to_dict()) == instance


@given(instances(max_vertices=4, max_edges=3, max_rank=2, integers_only=True, max_value=50))
def test_the_options_narrow(instance):
    assert len(instance.weights) <= 4
    assert len(instance.members) <= 3
    assert instance.f == 2
    assert all(type(q) is int and 0 <= q <= 50 for q in numbers_of(instance))


@pytest.mark.parametrize(
    "scope",
    [
        Scope(max_vertices=1, max_edges=1, max_value=1, ks=(1,)),
        Scope(max_rank=1, ks=(2**70,)),
        Scope(max_value=2**31 - 1),
        Scope(only=("no-capacities", "feasible"), max_value=5),
        Scope(only=("simple-graphs", "unit-demands", "feasible")),
        Scope(only=tuple(PROFILES)),
        Scope(max_vertices=150, max_edges=120, integers_only=True),
    ],
)
def test_any_scope_is_kept(scope, monkeypatch):
    monkeypatch.setattr(seeding, "_ROUND", 100)
    cases = [*sample(scope, "scope", 120), *corpus_within(scope).values()]
    assert len(cases) > 5
    assert all(map(scope.admits, cases))
    assert not scope.only or sum(len(case.instance.members) > 3 for case in cases) > 30


@pytest.mark.parametrize("options", [{"max_vertices": 0}, {"max_value": 2.5}, {"max_rank": True}])
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        instances(**options)
