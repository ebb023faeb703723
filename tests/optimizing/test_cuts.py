"""Each kind of cut lifts the bound at the root where no other does. The checker confirms each bound."""

from dataclasses import replace
from itertools import combinations
from math import inf

import pytest

pytest.importorskip("scipy")

import numpy as np

from tests.building import instance
from tests.optimizing.families import graph, needs_highs, sites, task_for
from vchc_ref import Result, solve
from vchc_ref.checker import verify
from vchc_ref.core.certificate import lower_bound
from vchc_ref.core.support.budgets import within
from vchc_ref.optimizing.cuts import benders, cutting_planes, hall_cuts, hall_rounding
from vchc_ref.optimizing.cuts.network import Network, edge_sets
from vchc_ref.optimizing.proof.duals import feasible_dual
from vchc_ref.optimizing.proof.recording import Record
from vchc_ref.optimizing.summed_edges import SummedEdges
from vchc_ref.solving.result import unwrapped

pytestmark = needs_highs


def nothing(*_):
    return []


def no_sets(*_):
    return edge_sets([])


def root_bound(problem, *, with_shares=False, cutting_work=inf):
    with task_for(problem) as task:
        task.covers.drop_and_swap()
        task.root.solve_lp_over_copies()
        with within(cutting_work):
            task.root.add_cuts()
        if with_shares:
            task.root.finish_with_shares()
        (record := Record()).add_tree(task.piece)
    plain, bound = unwrapped(solve(problem, 1)), SummedEdges(problem).original_bound(record.bound())
    report = verify(
        Result(replace(plain, cover=replace(plain.cover, proof=None, bound=bound))), level="bound"
    )
    assert report.verified
    return report.lower_bound


def lp_value(problem):
    with task_for(problem) as task:
        task.root.find_prices()
    piece = task.piece
    return piece.unit * lower_bound(piece.instance, feasible_dual(piece.instance, task.root.prices))


def without(monkeypatch, *kinds):
    stubs = {
        "cliques": (cutting_planes, "clique_cuts", nothing),
        "zero-half": (cutting_planes, "zero_half_cuts", nothing),
        "Benders": (benders.Benders, "cuts", nothing),
        "roundings": (hall_rounding.HallRounding, "cuts", nothing),
        "tight sets": (hall_cuts, "tight_sets", no_sets),
        "sets of rounded copies": (hall_cuts, "short_sets", no_sets),
    }
    for kind in kinds:
        monkeypatch.setattr(*stubs[kind])


def test_zero_half_cuts_close_an_odd_cycle(monkeypatch):
    cycle = instance([(20, 2, 1)] * 4 + [(21, 2, 1)], [([v, (v + 1) % 5], 1) for v in range(5)])
    assert root_bound(cycle) == 60
    without(monkeypatch, "zero-half")
    assert root_bound(cycle) == 51


def test_clique_cuts_find_what_the_first_cliques_miss(monkeypatch):
    without(monkeypatch, "zero-half")
    problem = graph(1, 40, 350, 99)
    with_them = root_bound(problem)
    without(monkeypatch, "cliques")
    assert root_bound(problem) < with_them


def test_benders_cuts_reach_the_value_of_the_lp_with_shares(monkeypatch):
    problem = sites(1, 30, 60)
    value = lp_value(problem)
    without(monkeypatch, "zero-half", "roundings")
    assert value <= root_bound(problem) < value + 1
    without(monkeypatch, "Benders")
    assert root_bound(problem) < value


@pytest.mark.parametrize(
    ("kind", "others"),
    [
        ("roundings", ()),
        ("tight sets", ("sets of rounded copies",)),
        ("sets of rounded copies", ("tight sets",)),
    ],
)
def test_rounded_hall_rows_lift_the_bound(monkeypatch, kind, others):
    problem = sites(3, 40, 60, 6)
    without(monkeypatch, "zero-half", *others)
    with_it = root_bound(problem)
    without(monkeypatch, kind)
    assert root_bound(problem) < with_it


def test_a_large_piece_gets_local_cuts_and_then_the_lp_with_shares(monkeypatch):
    problem = sites(2, 40, 60, 6)
    monkeypatch.setattr(cutting_planes, "_MOST_TERMS", 10)
    with_cuts = root_bound(problem, cutting_work=20_000)
    assert root_bound(problem, cutting_work=20_000, with_shares=True) > max(with_cuts, lp_value(problem))


def test_local_cuts_take_apart_what_the_minimum_cut_joins():
    """A path that is short of room all along, since each fourth vertex, a dear one, has almost no copy."""
    problem = instance([(1, 4, 1)] * 40, [([v, v + 1], 4) for v in range(39)])
    x = np.array([0.1 if v % 4 == 0 else 0.9 for v in range(40)])
    finder = benders.Benders(Network(problem), np.ones(40))
    [whole] = finder.cuts(x)
    local = finder.local_cuts(x, np.where(x < 0.5, 1000.0, 1.0), np.random.default_rng(0))
    assert len(whole.vertices) == 40
    assert any(len(cut.vertices) < 20 for cut in local)


def test_a_minimum_cut_finds_a_violated_hall_row_if_there_is_one():
    network, random, outcomes = Network(sites(3, 6, 7, 3)), np.random.default_rng(0), set()
    rows = [
        network.hall_row(np.array(edges)) for size in range(1, 8) for edges in combinations(range(7), size)
    ]
    for x in random.uniform(0.1, 1, (40, 6)):
        found = benders.Benders(network, np.ones(6)).cuts(x)
        violated = [row for row in rows + found if sum(a * x[v] for v, a in row.terms()) < row.floor]
        assert set(found) <= set(violated)
        assert bool(found) == bool(violated)
        outcomes.add(bool(found))
    assert outcomes == {False, True}
