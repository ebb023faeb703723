"""Each way to a cheaper cover, by itself. `flow` raises an error if the incumbent is no cover."""

import random

import pytest

from tests.building import instance
from tests.optimizing.families import graph, needs_highs, sites, task_for
from vchc_ref import optimize
from vchc_ref.core.support.budgets import within
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.covers.rounding import rounded_where_needed
from vchc_ref.optimizing.covers.swaps import drop_and_swap, drop_towards, kicked
from vchc_ref.optimizing.steps import covers

pytestmark = needs_highs


def cost_of(task):
    piece = task.piece
    flow, problem = piece.incumbent.flow(), piece.instance
    assert [sum(row) for row in flow.assignment] == list(problem.demands)
    rows = zip(flow.loads, flow.copies, problem.capacities, problem.multiplicities, strict=True)
    assert all(load <= copies * capacity and copies <= m for load, copies, capacity, m in rows)
    assert sum(x * w for x, w in zip(flow.copies, problem.weights, strict=True)) == piece.incumbent.cost
    return piece.cost


@pytest.mark.parametrize(
    "problem", [graph(1, 150, 300, 9), sites(2, 60, 90, 5), sites(1, 60, 90, 5, 2, unserved=30)], ids=repr
)
def test_neighbourhoods_are_chosen_anew(problem):
    from vchc_ref.optimizing.covers.neighbourhoods import choose_anew

    with task_for(problem) as task:
        costs, count = [cost_of(task)], len(task.piece.vertices)
        for first in range(0, count, 15):
            assert choose_anew(task.highs, task.piece.incumbent, range(first, min(first + 15, count)))
            costs.append(cost_of(task))
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


def test_a_neighbourhood_that_holds_everything_ends_the_search():
    problem = sites(1, 20, 40)
    with task_for(problem) as task:
        task.covers.search_neighbourhoods()
        assert not task.covers.may_find_one
        assert cost_of(task) == optimize(problem).lower_bound


def test_a_dive_beats_rounding_up(monkeypatch):
    monkeypatch.setattr(covers, "drop_and_swap", lambda *_: None)
    with task_for(sites(2, 60, 80, 6)) as task:
        task.root.solve_lp_over_copies()
        task.covers.round_the_lp()
        rounded = cost_of(task)
        task.covers.dive()
        assert cost_of(task) < rounded


def test_dropping_towards_the_lp_trades_a_dear_copy_for_many_cheap_ones():
    star = instance([(10, 3, 1)] + [(3, 1, 1)] * 3, [([0, leaf], 1) for leaf in (1, 2, 3)])
    with task_for(star) as task:
        incumbent = Incumbent(task.piece.instance, 1, [1, 0, 0, 0])
        drop_and_swap(incumbent, incumbent.copies)
        assert incumbent.cost == 10
        drop_towards(incumbent, [0, 1, 1, 1])
        assert incumbent.cost == 9


def test_a_cover_that_meets_the_bound_is_found_by_satisfiability(monkeypatch):
    """A triangle for each clause and an edge for each variable, with a solution planted."""
    pytest.importorskip("pysat")
    rng, variables, clauses = random.Random(1), 40, 150
    edges = [(2 * i, 2 * i + 1) for i in range(variables)]
    for first in range(2 * variables, 2 * variables + 3 * clauses, 3):
        signs = [0, rng.randrange(2), rng.randrange(2)]
        literals = [2 * i + sign for i, sign in zip(rng.sample(range(variables), 3), signs, strict=True)]
        edges += [(first + i, first + (i + 1) % 3) for i in range(3)]
        edges += [(first + i, literal) for i, literal in enumerate(literals)]
    problem = instance([(1, 99, 1)] * (2 * variables + 3 * clauses), [(edge, 1) for edge in edges])
    monkeypatch.setattr(covers, "_LEAST_TO_SATISFY", 0)
    with task_for(problem) as task:
        task.root.bound_without_lp()
        assert cost_of(task) > task.bound == variables + 2 * clauses
        task.covers.meet_the_bound()
        assert cost_of(task) == task.bound


def test_rounding_a_rough_solution_gives_a_cover():
    path = instance([(1, 9, 1)] * 5, [([v, v + 1], 1) for v in range(4)])
    assert rounded_where_needed([0.02, 0.95, 0.3, 0.6, 0.01], path) == [0, 1, 0, 1, 0]


def test_kicks_lead_out_of_a_local_optimum_of_the_swaps():
    star = instance([(10, 3, 1)] + [(3, 1, 1)] * 3, [([0, leaf], 1) for leaf in (1, 2, 3)])
    assert kicked(Incumbent(star, 1, [1, 0, 0, 0])) == [0, 1, 1, 1]


def test_an_exchange_trades_two_copies_for_two_where_no_swap_gains():
    from vchc_ref.optimizing.covers.exchanges import exchange

    problem = instance([(10, 10, 1), (10, 10, 1), (13, 14, 1), (6, 6, 1)], [([0, 1, 2, 3], 20)])
    with task_for(problem) as task:
        incumbent = Incumbent(task.piece.instance, 1, [1, 1, 0, 0])
        drop_and_swap(incumbent, incumbent.copies)
        assert incumbent.cost == 20
        with within(100_000):
            exchange(incumbent, ())
        assert incumbent.flow().copies == [0, 0, 1, 1]


@pytest.mark.parametrize("problem", [sites(2, 60, 90, 5), sites(1, 60, 90, 5, 2, unserved="91/3")], ids=repr)
def test_exchanges_improve_on_swaps(problem):
    with task_for(problem) as task:
        task.covers.drop_and_swap()
        swapped = cost_of(task)
        with within(300_000):
            task.covers.exchange()
        assert cost_of(task) < swapped
