"""Equal edges are summed, and equal vertices merged. The certificate is about the instance as given."""

import json

from hypothesis import given
from hypothesis import strategies as st

from tests.building import instance
from tests.optimizing.families import needs_highs, sites, task_for
from vchc_ref import optimize, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.core.rational import Rational
from vchc_ref.optimizing.schedule import Schedule
from vchc_ref.optimizing.summed_edges import SummedEdges
from vchc_ref.optimizing.twins import Twins
from vchc_ref.testing import instances, optimum


@st.composite
def with_split_edges(draw):
    """Each edge in up to three pieces, some without demand, each with its own order of the vertices."""
    problem, edges = draw(instances(max_vertices=6, max_edges=7, max_value=1000)), []
    for members, demand in zip(problem.members, problem.demands, strict=True):
        parts = [*draw(st.lists(st.integers(0, 3), max_size=2)), 1]
        edges += [(draw(st.permutations(members)), Rational(part * demand, sum(parts))) for part in parts]
    vertices = zip(problem.weights, problem.capacities, problem.multiplicities, strict=True)
    return problem, instance(vertices, draw(st.permutations(edges)))


@needs_highs
@given(with_split_edges())
def test_split_edges_leave_the_optimum_and_its_proof(problems):
    whole, split = problems
    best, result = optimum(whole), optimize(split, time_limit=None)
    assert verify(result, level="optimum", instance=split)
    assert result.cost == (best and best.cost)
    assert verify(tighten(solve(split)), level="bound", instance=split)


@needs_highs
def test_a_tree_is_brought_back_to_the_split_edges():
    problem = sites(3, 25, 50, 5)
    edges = [
        (edge[::way], Rational(d, 2))
        for edge, d in zip(problem.members, problem.demands, strict=True)
        for way in (1, -1)
    ]
    halves = instance(zip(problem.weights, problem.capacities, problem.multiplicities, strict=True), edges)
    assert SummedEdges(halves).instance.demands == SummedEdges(problem).instance.demands
    result = optimize(halves, time_limit=None)
    assert (result.is_optimal, result.cost) == (True, optimize(problem).cost)
    assert {row["rule"] for row in result.to_dict()["bound"]["rows"]} >= {"prices", "rounding"}


def one_row_for_each_copy(problem):
    places = [v for v, m in enumerate(problem.multiplicities) for _ in range(m)]
    vertices = [(problem.weights[v], problem.capacities[v], 1) for v in places]
    rows = zip(problem.members, problem.demands, strict=True)
    return instance(vertices, [([i for i, v in enumerate(places) if v in edge], d) for edge, d in rows])


def test_only_vertices_that_agree_in_all_are_merged():
    vertices = [(2, 3, 1), (2, 3, 4), (1, 3, 1), (2, 4, 1), (2, 3, 1)]
    twins = Twins(instance(vertices, [([0, 1, 2, 3, 4], 9), ([0, 1, 2, 3], 1)]))
    assert twins.groups == [[0, 1], [2], [3], [4]]
    assert twins.merged().multiplicities == (5, 1, 1, 1)
    assert twins.original_copies([3, 0, 1, 0]) == [1, 2, 0, 1, 0]


@needs_highs
def test_the_search_with_equal_vertices_merged_finds_the_optimum():
    problem = sites(1, 15, 60, 3, copies=8)
    with task_for(one_row_for_each_copy(problem)) as task:
        Schedule(1000).search_merged(task)
        task.piece.incumbent.flow()
        assert (task.piece.cost, task.covers.may_find_one) == (optimize(problem).cost, False)


@needs_highs
def test_an_open_proof_comes_with_the_advice_to_use_a_multiplicity(tmp_path, capsys, monkeypatch):
    def a_first_bound(schedule, tasks):
        for task in tasks:
            task.root.bound_without_lp()

    problem = sites(1, 15, 60, 3, copies=8)
    monkeypatch.setattr(Schedule, "optimize", a_first_bound)
    for given_as, is_advised in (one_row_for_each_copy(problem), True), (problem, False):
        (tmp_path / "in.json").write_text(json.dumps(given_as.to_dict()))
        assert main(["optimize", str(tmp_path / "in.json")]) == 0
        assert ("one vertex with a multiplicity" in capsys.readouterr().err) == is_advised
