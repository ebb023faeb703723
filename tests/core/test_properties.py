"""What holds for every instance, against oracles that share no code with the solver."""

from dataclasses import replace
from math import lcm

import networkx as nx
import pytest
from hypothesis import Phase, assume, find, given, settings
from hypothesis import strategies as st

from tests.core.agreement import assert_engines_agree
from vchc_ref import solve
from vchc_ref.checker import verify
from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.core.instance import loads
from vchc_ref.core.literal import self_containment
from vchc_ref.core.rational import Rational, simplest
from vchc_ref.testing import TooLargeError, instances, optimum

ks = st.sampled_from([2, 1, 3, 5])
factors = st.builds(Rational, st.integers(1, 50), st.integers(1, 50))


@pytest.mark.parametrize("engine", ENGINES)
@given(instance=instances(), k=ks)
def test_every_certificate_verifies(engine, instance, k):
    result = solve(instance, k, engine=engine)
    report = verify(result.to_bytes(), instance=instance.to_dict(), k=k)
    assert report.verified, str(report)
    assert (report.cost, report.lower_bound) == (result.cost, result.lower_bound)


@given(instances(max_vertices=6), ks)
def test_the_optimum_lies_where_the_theorem_says(instance, k):
    try:
        best = optimum(instance)
    except TooLargeError:
        assume(False)
    result = solve(instance, k)
    assert (best is None) == (result.hall_set is not None)
    if best is not None:
        assert result.lower_bound <= best.cost
        assert result.cost >= best.cost if k == 1 else result.cost <= result.ratio * best.cost


def serves_all(instance, k):
    scale = lcm(*(int(q.denominator) for q in instance.demands + instance.capacities))
    graph = nx.DiGraph()
    graph.add_nodes_from("st")
    for e, (members, demand) in enumerate(zip(instance.members, instance.demands, strict=True)):
        graph.add_edge("s", ("edge", e), capacity=int(demand * scale))
        graph.add_edges_from((("edge", e), v) for v in members)
    for v, (c, m) in enumerate(zip(instance.capacities, instance.multiplicities, strict=True)):
        graph.add_edge(v, "t", capacity=int(k * m * c * scale))
    return nx.maximum_flow_value(graph, "s", "t") == sum(instance.demands) * scale


@pytest.mark.parametrize("engine", ENGINES)
@given(instance=instances(), k=ks)
def test_the_verdict_is_that_of_a_plain_max_flow(engine, instance, k):
    result = solve(instance, k, engine=engine)
    assert (result.status == "cover") == serves_all(instance, k)
    assert (result.hall_set is None) == serves_all(instance, 1)


def times(column, factor):
    return tuple(simplest(value * factor) for value in column)


@given(instances(), ks, factors)
def test_scaling_the_weights_scales_cost_and_bound(instance, k, factor):
    before = solve(instance, k)
    after = solve(replace(instance, weights=times(instance.weights, factor)), k)
    assert (after.status, after.assignment) == (before.status, before.assignment)
    if before.status == "cover":
        assert (after.cost, after.lower_bound) == (factor * before.cost, factor * before.lower_bound)


@given(instances(), ks, factors)
def test_scaling_demands_with_capacities_scales_the_assignment(instance, k, factor):
    scaled = replace(
        instance, demands=times(instance.demands, factor), capacities=times(instance.capacities, factor)
    )
    before, after = solve(instance, k), solve(scaled, k)
    assert (after.cost, after.lower_bound, after.hall_set) == (
        before.cost,
        before.lower_bound,
        before.hall_set,
    )
    assert after.assignment == {
        edge: {v: amount * factor for v, amount in row.items()} for edge, row in before.assignment.items()
    }


@given(instances(), ks)
def test_the_engines_agree(instance, k):
    assert_engines_agree(instance, k)


def outside_s(cover):
    """(D(v), D*(v), c_v) for the vertices that saturated without becoming pending."""
    load = loads(cover.instance, cover.proof.initial_assignment)
    vertices = [step.vertex for step in cover.proof.saturation_order if step.released]
    return [(load[v], cover.loads[v], cover.instance.capacities[v]) for v in vertices]


RARE_CASES = {
    "a pending vertex": lambda cover: any(not step.released for step in cover.proof.saturation_order),
    "a release of three": lambda cover: any(len(step.released) >= 3 for step in cover.proof.saturation_order),
    "a reassignment": lambda cover: cover.assignment != cover.proof.initial_assignment,
    "case 1 of Lemma 9": lambda cover: any(final > c for _, final, c in outside_s(cover)),
    "case 2 of Lemma 9": lambda cover: any(first > c >= final > 0 for first, final, c in outside_s(cover)),
    "case 3 of Lemma 9": lambda cover: any(first <= c for first, _, c in outside_s(cover)),
}
FIRST_FOUND = settings(max_examples=5000, phases=[Phase.generate], derandomize=True)


@pytest.mark.parametrize("case", RARE_CASES)
def test_the_generator_reaches(case):
    def shows_it(instance):
        cover = certificate_of(instance, 2).cover
        return cover is not None and RARE_CASES[case](cover)

    assert verify(solve(find(instances(), shows_it, settings=FIRST_FOUND)).to_dict()).verified


def test_the_generator_reaches_recursion_in_self_containment(monkeypatch):
    calls, max_flow = [], self_containment.max_flow

    def recording(instance, supply, edges, vertices, u):
        calls.append(u)
        return max_flow(instance, supply, edges, vertices, u)

    def recurses_twice(instance):
        calls.clear()
        solve(instance, engine="literal")
        return any(calls.count(u) >= 3 for u in calls)

    monkeypatch.setattr(self_containment, "max_flow", recording)
    assert_engines_agree(find(instances(), recurses_twice, settings=FIRST_FOUND), 2)
