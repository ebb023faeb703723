"""The fast engine where its shortcuts matter: large pending sets, long paths, near ties, long numbers."""

import gc
import random
import sys

import pytest
from sympy import primerange

from tests.building import crowded, instance
from tests.core.agreement import assert_engines_agree
from vchc_ref import InputError, Limits, Result, solve
from vchc_ref.checker import verify
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.flows import residual
from vchc_ref.core.rational import Rational


@pytest.mark.parametrize("seed", range(0, 150, 4))
def test_the_shortcuts_for_large_inputs_change_no_step(monkeypatch, seed):
    problem, k = crowded(seed, 60, 50 + seed, 2 + seed % 3, top=1 + seed % 5), 1 + seed // 4 % 2
    expected = certificate_of(problem, k).cover.proof.saturation_order
    monkeypatch.setattr(residual, "_FEW", seed % 3)
    monkeypatch.setattr(residual, "_CHAIN", 2 + seed % 5)
    certificate = certificate_of(problem, k)
    assert certificate.cover.proof.saturation_order == expected
    assert verify(Result(certificate).to_dict()).verified


@pytest.mark.parametrize("slope", [1, -1, 7919])
def test_a_growing_chain_is_not_walked_again_and_again(monkeypatch, slope):
    n, walked, search = 2000, [], residual.Residual.search

    def recording(graph, *arguments):
        path, cut_off = search(graph, *arguments)
        walked.append(len(path))
        return path, cut_off

    monkeypatch.setattr(residual.Residual, "search", recording)
    vertices = [(1 + v * slope % n, 1, 1) for v in range(n)] + [(10**9, 3 * n, 1)]
    assert (
        solve(instance(vertices, [([v, (v + 1) % n, n], 2 + (v == 0)) for v in range(n)])).status == "cover"
    )
    assert 0 < sum(walked) < 4 * n


@pytest.mark.parametrize("seed", range(12))
def test_engines_agree_on_crowded_instances(seed):
    assert_engines_agree(crowded(seed, 24, 60, 2 + seed % 3), 1 + seed % 2)


@pytest.mark.parametrize(
    ("size", "top", "k"), [(2, 10**8, 1), (2, 10**8, 2), (3, 1, 1), (5, 10, 1), (5, 10, 2)]
)
def test_large_crowded_instances_verify(size, top, k):
    result = solve(crowded(size, 600, 3000, size, top), k)
    assert result.hall_set is None
    assert verify(result.to_bytes()).verified


def test_a_chain_longer_than_the_stack_is_released_in_one_step():
    n = 3 * sys.getrecursionlimit()
    vertices = [(1 + v * 7919 % n, 1, 1) for v in range(n)] + [(10**9, 5, 1)]
    # Each vertex can serve one edge, so only the last vertex makes room for the extra unit at the far end.
    result = solve(instance(vertices, [([v + 1, v], 2 + (v == 0)) for v in range(n)]))
    certificate = result.to_dict()
    assert certificate["proof"]["saturation_order"][-1]["released"] == list(range(n + 1))
    assert verify(certificate).verified


def test_times_closer_than_the_fixed_point_are_told_apart():
    tiny = Rational(1, 10**2000)
    vertices = [(1 + tiny * rank, 9, 1) for rank in (3, 1, 2, 0)]
    close = instance(vertices, [([v], 1) for v in range(4)])
    assert [step.vertex for step in certificate_of(close, 2).cover.proof.saturation_order] == [3, 1, 2, 0]


def test_a_near_tie_is_worked_out_again_when_an_edge_closes():
    tiny = Rational(1, 10**2000)
    vertices = [(1, 9, 1), (2 + 2 * tiny, 9, 1), (1 + 3 * tiny / 2, 9, 1)]
    close = instance(vertices, [([0, 1], 1), ([1], 1), ([2], 1)])
    assert [step.vertex for step in certificate_of(close, 2).cover.proof.saturation_order] == [0, 2, 1]
    assert_engines_agree(close, 2)


def test_unrelated_denominators_are_not_scaled():
    primes = list(primerange(10**6, 10**6 + 800))
    edges = [([e % 7, (3 * e + 1) % 7], 1 + Rational(1, p)) for e, p in enumerate(primes)]
    unrelated = instance([(1 + v, 5, 1) for v in range(7)], edges)
    assert_engines_agree(unrelated, 2)
    assert verify(solve(unrelated).to_bytes()).verified


def test_a_hub_sums_very_many_distinct_times():
    leaves = 1300
    vertices = [(Rational(1, v + 2), 1, 1) for v in range(leaves)] + [(1000, "unlimited", 1)]
    star = instance(vertices, [([v, leaves], 1) for v in range(leaves)] + [([leaves], 1)])
    last = certificate_of(star, 2).cover.proof.saturation_order[-1]
    assert last.time == 1000 - sum(Rational(1, v + 2) for v in range(leaves))


def test_long_numbers_pass_without_touching_the_interpreter():
    limit, huge = sys.get_int_max_str_digits(), 10**5000 + 1
    result = solve(instance([(huge, huge, huge), (Rational(huge, 7), 3, 1)], [([0, 1], huge * huge)]), huge)
    assert verify(result.to_bytes(), k=huge).verified
    assert "(rounded)" in str(result)
    assert sys.get_int_max_str_digits() == limit
    assert gc.isenabled()


def ladder(steps):
    """Each step's time has 20,000 digits more than the one before."""
    rungs = [[([i], f"{i + 1}e9999"), ([i, i + 1], "1e-9999")] for i in range(steps)]
    return instance(
        [((i + 1) ** 2, "unlimited", 1) for i in range(steps + 1)], [edge for rung in rungs for edge in rung]
    )


@pytest.mark.parametrize("engine", ["incremental", "literal"])
def test_a_run_stops_when_its_numbers_grow_past_the_limit(engine):
    with pytest.raises(InputError, match="--max-work raises it"):
        solve(ladder(40), engine=engine, limits=Limits(max_work=10**9))
    assert solve(ladder(1), engine=engine, limits=Limits(max_work=10**9)).status == "cover"


def test_a_search_ends_at_a_vertex_that_is_known_to_be_reached():
    """Giver 0 has stock, and feeds taker 3 only through giver 1 and taker 2."""
    graph = residual.Residual([2, 1], [[1, 0], [1]])
    graph.take_nearby(2, 1)
    assert graph.search(3, {2}.__contains__) == ([3, 1, 2], [])
    assert graph.search(3) == ([3, 1, 2, 0], [])


@pytest.mark.parametrize("seed", range(6))
def test_grids_with_just_enough_room_verify(seed):
    side, rng = 30, random.Random(seed)
    pairs = [[v, v + 1] for v in range(side**2) if (v + 1) % side] + [
        [v, v + side] for v in range(side**2 - side)
    ]
    grid = instance([(rng.randint(1, 100), 1, 1) for _ in range(side**2)], [(pair, 1) for pair in pairs])
    assert verify(solve(grid).to_bytes()).verified
