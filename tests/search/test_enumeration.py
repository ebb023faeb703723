"""The exact optimum, held against plain enumeration with Hall's condition."""

import subprocess
import sys
from itertools import combinations, product

import pytest
from hypothesis import given

from tests.optimizing.families import graph, needs_highs, squares_of_a_cube
from vchc_ref.core.instance import loads
from vchc_ref.search import enumeration
from vchc_ref.search.cases import Scope, plain_instance
from vchc_ref.search.enumeration import enumerated_optimum
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.medium import medium_instance
from vchc_ref.testing import TooLargeError, instances, optimum


def optimum_by_halls_condition(instance):
    vertices = range(len(instance.weights))
    sets = [set(chosen) for size in range(len(vertices) + 1) for chosen in combinations(vertices, size)]
    edges = list(zip(instance.members, instance.demands, strict=True))
    needs = [(chosen, sum(d for edge, d in edges if chosen.issuperset(edge))) for chosen in sets]
    costs = [
        sum(w * count for w, count in zip(instance.weights, x, strict=True))
        for x in product(*(range(m + 1) for m in instance.multiplicities))
        if all(sum(x[v] * instance.capacities[v] for v in chosen) >= need for chosen, need in needs)
    ]
    return min(costs, default=None)


@given(instances(max_vertices=5).filter(lambda instance: max(instance.multiplicities) < 10))
def test_equals_plain_enumeration(instance):
    best = enumerated_optimum(instance)
    assert (best and best.cost) == optimum_by_halls_condition(instance)


@given(instances())
def test_the_witness_is_a_cover_of_that_cost(instance):
    best = enumerated_optimum(instance)
    if best is None:
        return
    assert [sum(row) for row in best.assignment] == list(instance.demands)
    assert all(amount >= 0 for row in best.assignment for amount in row)
    columns = loads(instance, best.assignment), best.copies, instance.capacities, instance.multiplicities
    assert all(load <= x * c and x <= m for load, x, c, m in zip(*columns, strict=True))
    assert best.cost == sum(w * x for w, x in zip(instance.weights, best.copies, strict=True))


@pytest.mark.parametrize("seed", range(40))
def test_hitting_sets_agree_with_boxes(seed):
    scope = Scope(max_vertices=13, max_edges=40, only=("no-capacities",))
    instance = medium_instance(Dice.seeded(str(seed)), scope, 2).within(scope)
    search = enumeration._Search(instance, 10**9)
    assert search.suits_hitting_sets
    assert search.by_hitting_sets().cost == search.by_boxes().cost


def test_huge_multiplicities_are_not_counted_through():
    instance = plain_instance([5, 2], [3, 1], [2**80, 2**80], [[0, 1]], [3 * 2**64 + 1])
    best = enumerated_optimum(instance)
    assert (best.cost, best.copies) == (5 * 2**64 + 2, (2**64, 1))


def test_takes_the_json_format():
    best = optimum({"vertices": [{"id": "a", "weight": "5/2"}], "edges": [{"vertices": ["a"]}]})
    assert (2 * best.cost, best.assignment) == (5, [[1]])


def test_says_when_an_instance_is_too_large():
    edges = list(combinations(range(30), 2))
    instance = plain_instance([1] * 30, [20] * 30, [1] * 30, edges, [1] * len(edges))
    with pytest.raises(TooLargeError, match=r"30 vertices.*max_steps"):
        optimum(instance, max_steps=10_000)


@needs_highs
def test_the_prover_takes_over_where_enumeration_gives_up():
    instance = graph(1, 14, 40, 9)
    proven = optimum(instance, max_steps=0, time_limit=1000)
    assert proven.cost == enumerated_optimum(instance).cost
    assert proven.cost == sum(w * x for w, x in zip(instance.weights, proven.copies, strict=True))
    assert optimum(plain_instance([1], [1], [1], [[0]], [2]), max_steps=0, time_limit=1000) is None
    clique = plain_instance([1] * 30, [20] * 30, [1] * 30, [*combinations(range(30), 2)], [1] * 435)
    assert optimum(clique).cost == 29


def test_an_open_gap_is_no_optimum():
    with pytest.raises(TooLargeError, match=r"lies between.*time_limit"):
        optimum(squares_of_a_cube(4), max_steps=0, time_limit=0)


def test_enumeration_loads_nothing_of_the_solver():
    program = (
        "import sys; from vchc_ref.testing import optimum; optimum({'vertices': [], 'edges': []});"
        "sys.exit('vchc_ref.core.algorithm' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
