"""`optimize` has the checker verify each result, so a result that comes back has a valid proof."""

import json
import random
from dataclasses import replace

import pytest
from hypothesis import given

from tests.building import crowded, instance
from tests.optimizing.families import beads, graph, mixed, needs_highs, sites, squares_of_a_cube, task_for
from vchc_ref import InputError, Limits, optimize, read_instance, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.core.certificate import lower_bound
from vchc_ref.core.rational import Rational
from vchc_ref.core.support.budgets import within
from vchc_ref.optimizing import finishing, schedule, splitting
from vchc_ref.optimizing.proof import tree
from vchc_ref.optimizing.proof.duals import feasible_dual
from vchc_ref.optimizing.steps.root import Root
from vchc_ref.search.enumeration import enumerated_optimum
from vchc_ref.solving.result import unwrapped
from vchc_ref.testing import instances

TRIANGLE = instance([(1, 2, 1)] * 3, [([0, 1], 1), ([1, 2], 1), ([0, 2], 1)])


def assert_proves_the_optimum(problem, **options):
    result, best = optimize(problem, time_limit=1000, **options), enumerated_optimum(problem)
    assert verify(result.to_bytes(), level="optimum", instance=problem.to_dict(), k=1).verified
    assert result.cost == result.lower_bound == (best and best.cost)
    assert result.is_optimal == (best is not None)
    return result


def bound_of(result):
    cover = unwrapped(result).cover
    return cover and cover.bound


@needs_highs
@given(instances(max_value=10**6))
def test_the_proven_optimum_is_that_of_enumeration(problem):
    assert_proves_the_optimum(problem)


@given(instances())
def test_numbers_beyond_floats_leave_the_optimum_between_bound_and_cost(problem):
    result, best = optimize(problem, time_limit=2), enumerated_optimum(problem)
    assert result.lower_bound <= best.cost <= result.cost if best else result.hall_set


@pytest.mark.parametrize("use_highs", [False, pytest.param(True, marks=needs_highs)])
def test_fractions_and_zeros_under_trees(use_highs, monkeypatch):
    monkeypatch.setattr(Root, "add_cuts", lambda _: None)  # With all its cuts the root leaves few trees.
    bounds = [bound_of(assert_proves_the_optimum(mixed(seed), use_highs=use_highs)) for seed in range(60)]
    assert sum(any(len(part.tree) > 1 for part in bound.parts) for bound in bounds if bound) > 3


@needs_highs
def test_every_rule_comes_into_use():
    problems = (
        graph(1, 50, 200, 9),
        graph(2, 24, 70, 5, copies=3),
        crowded(1, 9, 20, 2),
        sites(3, 40, 60, 6),
        *map(mixed, range(30)),
    )
    results = [optimize(problem, time_limit=1000) for problem in problems]
    assert all(result.is_optimal or result.hall_set for result in results)
    text = "".join(json.dumps(result.to_dict().get("bound")) for result in results)
    assert all(
        f'"{word}"' in text for word in ("prices", "z", "clique", "rounding", "limits", "narrow", "branch")
    )


@needs_highs
@pytest.mark.parametrize("seed", range(3))
def test_splitting_at_the_fractional_spots_keeps_the_optimum(seed, monkeypatch):
    split = optimize(beads(seed, 80, 14), time_limit=1000)
    monkeypatch.setattr(splitting, "_LEAST_TO_SPLIT", 10**9)
    whole = optimize(beads(seed, 80, 14), time_limit=1000)
    assert split.cost == split.lower_bound == whole.cost == whole.lower_bound
    assert len(bound_of(split).parts) > len(bound_of(whole).parts)


@needs_highs
def test_weights_with_all_the_digits_of_a_double_need_no_tree():
    problem, rng = beads(1, 100), random.Random(1)
    result = optimize(replace(problem, weights=tuple(Rational(rng.random()) for _ in problem.weights)))
    assert result.is_optimal
    assert max(len(part.tree) for part in bound_of(result).parts) < 10


def test_each_connected_part_rounds_up_by_itself():
    edges = [([first + i, first + (i + 1) % 5], 1) for first in (0, 5) for i in range(5)]
    result = optimize(instance([(2, 2, 1)] * 5 + [("1/3", 2, 1)] * 5, edges))
    assert [part["bound"] for part in result.to_dict()["bound"]["parts"]] == [6, 1]


@needs_highs
def test_version_1_where_the_dual_proves_as_much():
    path = instance([(3, 4, 1), (5, 4, 1), (5, 4, 1)], [([0, 1], 3), ([1, 2], 1)])
    assert [optimize(problem).to_dict()["version"] for problem in (path, TRIANGLE)] == [1, 2]


@needs_highs
@pytest.mark.parametrize("demand", [4_853_046, 10**9 + 2, 10**12 + 2])
def test_millions_of_copies_need_no_tree(demand):
    problem = instance([(12, 4, demand), (49, 16, demand), (12, 4, demand)], [([0, 1, 2], demand)])
    result = optimize(problem, time_limit=20)
    assert result.cost == result.lower_bound == 3 * (demand + 2)
    assert len(bound_of(result).parts[0].tree) == 1


@needs_highs
@pytest.mark.parametrize("options", [{}, {"copies": 3}, {"unserved": 40}, {"unserved": "121/3"}], ids=str)
def test_sites_against_enumeration(options):
    bounds = [bound_of(assert_proves_the_optimum(sites(seed, 9, 24, **options))) for seed in range(5)]
    assert any(bounds)


@needs_highs
def test_demands_with_a_very_long_common_denominator():
    problem = sites(1, 9, 24)
    demands = tuple(demand + Rational(1, 10**12 + e) for e, demand in enumerate(problem.demands))
    assert bound_of(assert_proves_the_optimum(replace(problem, demands=demands)))


def test_no_time_gives_the_run_with_k_1():
    result, plain = optimize(squares_of_a_cube(4), time_limit=0), solve(squares_of_a_cube(4), 1)
    assert (result.k, result.cost, result.lower_bound) == (1, plain.cost, plain.lower_bound)
    assert not result.is_optimal


@pytest.mark.parametrize("form", ["result", "document", "file"])
def test_it_starts_from_the_answer_of_a_certificate(form, tmp_path):
    known = optimize(graph(1, 12, 30, 9))
    known.write(path := tmp_path / "cert.json")
    source = {"result": known, "document": known.to_dict(), "file": path}[form]
    assert optimize(source, time_limit=0).is_optimal
    assert not optimize(known.instance, time_limit=0).is_optimal


def test_a_false_answer_or_one_with_extra_copies_is_not_taken():
    forged = optimize(TRIANGLE).to_dict()
    forged["claims"]["lower_bound"] = forged["bound"]["parts"][0]["bound"] = 3
    with pytest.warns(UserWarning, match="answer is dropped.*fails the check tree"):
        assert optimize(forged).lower_bound == 2
    cheap = tighten(solve(instance([(1, 1, 1), (9, 1, 1)], [([0, 1], 2)])))
    assert (cheap.cost, optimize(cheap).cost) == (2, 10)
    assert optimize(solve(instance([(1, 1, 1)], [([0], 2)]))).hall_set == ("e0",)


def test_tighten_keeps_a_bound_of_version_2():
    assert tighten(optimize(TRIANGLE).to_bytes()).is_optimal


def test_a_faulty_proof_is_never_returned(monkeypatch):
    monkeypatch.setattr(tree.Tree, "proof", lambda self: (2, [tree.Node(None, own=2)]))
    with pytest.raises(RuntimeError, match="checker does not accept"):
        optimize(TRIANGLE)


def test_a_bad_time_limit_is_refused():
    with pytest.raises(InputError, match="time limit"):
        optimize(TRIANGLE, time_limit=-1)


@needs_highs
@pytest.mark.parametrize(
    ("name", "best", "version"),
    [
        ("orlib/scp41.txt", 429, 1),
        ("pace2019/vc-exact_001.gr", 2586, 2),
        ("capacitated/orlib-capc-5000.json", 4_758_605, 2),
    ],
)
def test_public_files(shared, name, best, version):
    result = optimize(read_instance(shared / "data" / name), time_limit=1000)
    assert (result.cost, result.lower_bound, result.to_dict()["version"]) == (best, best, version)


@needs_highs
def test_an_lp_that_lacked_work_is_solved_in_the_next_turn():
    with task_for(sites(3, 25, 50, 5)) as task:
        with within(0):
            task.root.solve_lp_over_copies()
        assert (task.root.lacked_work, task.branching.is_possible) == (True, False)
        schedule.Schedule(1000).optimize([task])
        assert task.is_closed


@needs_highs
@pytest.mark.parametrize("seed", range(4))
def test_a_tree_on_the_lp_with_shares_proves_the_optimum(seed, monkeypatch):
    """Without cuts the LP over copies does not converge, as on a large instance with unserved demand."""
    monkeypatch.setattr(Root, "add_cuts", lambda _: None)
    bound = bound_of(assert_proves_the_optimum(sites(seed, 9, 24, unserved="121/3")))
    assert len(bound.parts[0].tree) > 1
    assert all(len(node.multipliers) <= 1 for node in bound.parts[0].tree[1:])


@needs_highs
def test_the_bound_beside_a_free_vertex_reaches_the_plain_lp():
    problem = sites(1, 120, 400, 5, copies=3, unserved=400)
    with task_for(problem) as task:
        task.root.find_prices()
        lp = task.piece.unit * lower_bound(
            task.piece.instance, feasible_dual(task.piece.instance, task.root.prices)
        )
    with task_for(problem) as task, within(10**6):
        schedule.Schedule(2).optimize([task])
    assert solve(problem, 1).lower_bound < lp <= task.bound


@needs_highs
@pytest.mark.parametrize("limit", ["max_work", "max_bytes"])
def test_a_proof_that_the_checker_would_refuse_is_cut_back(limit, monkeypatch):
    problem = sites(3, 40, 60, 6)
    whole = optimize(problem, time_limit=None)
    limits = Limits(**{limit: 10**5 if limit == "max_work" else len(whole.to_bytes()) - 1000})
    assert "--max-" in verify(whole.to_bytes(), level="optimum", limits=limits).error
    monkeypatch.setattr(finishing, "DEFAULT_LIMITS", limits)
    with pytest.warns(UserWarning, match="cut back to a lower bound.*--max-"):
        cut = optimize(problem, time_limit=None, limits=limits)
    assert verify(cut.to_bytes(), level="bound", limits=limits)
    assert solve(problem, 1).lower_bound <= cut.lower_bound < cut.cost == whole.cost


def test_a_certificate_that_cannot_be_cut_back_is_not_returned(monkeypatch):
    monkeypatch.setattr(finishing, "DEFAULT_LIMITS", Limits(max_bytes=100))
    with pytest.raises(InputError, match=r"would refuse.*--max-bytes"):
        optimize(TRIANGLE, limits=Limits(max_bytes=100))
