"""The random requests reach what they promise, keep within the options, and know their optimum."""

from functools import cache
from itertools import combinations, pairwise

import networkx
import pytest

from vchc_ref import optimize, read_instance
from vchc_ref.audit.requests.drawn import KS, medium_requests, near_tie_requests, small_requests, usual_ks
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.core.instance import copies, loads, supplies
from vchc_ref.core.rational import Rational, dot, parse
from vchc_ref.search.cases import PROFILES, Scope
from vchc_ref.search.generating.structures import GREEDY_TRAP, TRAP_VERTICES
from vchc_ref.search.shards.workers import Shard

FLOATS = Scope(max_value=10**6, ks=KS, tolerance=parse("1e-9"))
GRAPHS = Scope(only=tuple(PROFILES), ks=(2,))


@cache
def small(scope, count=1000):
    return [request.case for request in small_requests(scope, Shard("test", count))]


@cache
def medium(scope, count, with_optimum=False):
    return medium_requests(scope, Shard("test", count), with_optimum=with_optimum)


def steps_of(case):
    cover = certificate_of(*case).cover
    return cover.proof.saturation_order if cover else []


def gaps(pairs):
    return [abs(a - b) / Rational(max(a, b)) for a, b in pairs if a != b]


def closest_times(case):
    return min(gaps(pairwise(step.time for step in steps_of(case))), default=1)


def finest_hair(case):
    """Between the demand of one or two edges of a vertex, and its supply."""
    instance = case.instance
    pairs = []
    for v, supply in enumerate(supplies(*case)):
        demands = [d for d, edge in zip(instance.demands, instance.members, strict=True) if v in edge]
        pairs += [(supply, sum(some)) for some in combinations([0, *demands], 2)]
    return min(gaps(pairs), default=1)


def test_numbers_below_a_million_come_within_1e_8_and_no_nearer():
    assert sum(closest_times(case) < parse("2e-8") for case in small(FLOATS)) >= 5
    hairs = sorted(map(finest_hair, small(FLOATS)))
    assert parse("0.99e-8") < hairs[0] <= hairs[10] < parse("1.01e-8")


def test_whole_numbers_give_close_times_too():
    assert min(map(closest_times, small(Scope(max_value=10**6, integers_only=True)))) < parse("2e-8")


def test_vertices_of_several_copies_are_released_late_and_in_long_chains():
    def late_release(case):
        releases = [step.released for step in steps_of(case) if len(step.released) > 1]
        return max(
            (sum(case.instance.multiplicities[v] > 1 for v in late) for late in releases[1:]), default=0
        )

    assert sum(late_release(case) >= 3 for case in small(FLOATS)) >= 5


def test_the_ratio_is_often_nearly_tight_with_demand_to_reassign():
    def is_so(case):
        certificate = certificate_of(*case)
        cover = certificate.cover
        has_moves = cover and case.k > 1 and cover.assignment != cover.proof.initial_assignment
        return bool(has_moves and 10 * cover.cost > 9 * certificate.ratio * cover.lower_bound)

    assert sum(map(is_so, small(FLOATS))) >= 20


def test_every_k_is_tried_unless_the_largest_value_rules_it_out():
    assert {case.k for case in small(FLOATS)} == set(KS)
    assert (max(usual_ks(None)), max(usual_ks(100)), max(usual_ks(1))) == (1000, 12, 8)


def test_medium_graphs_are_of_every_size_and_kind():
    graphs = [networkx.Graph(request.case.instance.members) for request in medium(GRAPHS, 300)]
    assert 60 < max(map(len, graphs)) <= 70
    assert 250 < max(graph.size() for graph in graphs) <= 300

    def degrees(graph):
        return sorted(degree for _, degree in graph.degree)

    kinds = {
        "dense": lambda graph: networkx.density(graph) > 0.4,
        "near-regular": lambda graph: 3 <= degrees(graph)[0] >= degrees(graph)[-1] - 2,
        "loosely joined": lambda graph: any(networkx.articulation_points(networkx.k_core(graph, 3))),
        "in parts": lambda graph: networkx.number_connected_components(networkx.k_core(graph, 3)) > 1,
        "with twins": lambda graph: len({frozenset(graph[v]) for v in graph}) < len(graph),
    }
    assert [name for name, is_so in kinds.items() if sum(map(is_so, graphs)) < 5] == []


def test_both_greedy_rules_fall_into_the_trap_however_ties_are_broken():
    trap = networkx.Graph(GREEDY_TRAP)

    def most_left_out(graph, extreme):
        """The most vertices that the rule can leave out of its cover."""
        if not graph.size():
            return len(graph)
        degree = extreme(degree for _, degree in graph.degree)
        tied = [v for v in graph if graph.degree[v] == degree]
        if extreme is max:
            return max(most_left_out(graph.subgraph(graph.nodes - {v}), max) for v in tied)
        return 1 + max(most_left_out(graph.subgraph(graph.nodes - {v, *graph[v]}), min) for v in tied)

    _, independent = networkx.max_weight_clique(networkx.complement(trap), None)
    assert len(trap) == TRAP_VERTICES
    assert most_left_out(trap, min) < independent > most_left_out(trap, max)


@pytest.mark.parametrize(
    "scope",
    [
        Scope(),
        Scope(max_vertices=1, max_edges=1, max_value=1, ks=(1,)),
        Scope(max_vertices=2, max_edges=40),
        Scope(max_vertices=9, max_rank=3, max_value=7),
        Scope(max_rank=1, ks=(2**70,)),
        Scope(max_vertices=10**6, max_edges=10**6, integers_only=True),
        Scope(only=("no-capacities", "feasible"), max_value=5),
        Scope(only=("simple-graphs", "unit-demands", "feasible")),
        *(Scope(only=(name,)) for name in PROFILES),
        GRAPHS,
    ],
    ids=repr,
)
def test_any_scope_is_kept(scope):
    requests = [*medium(scope, 8), *medium(scope, 8, with_optimum=True)]
    requests += near_tie_requests(scope, Shard("test", 2))
    cases = [*small(scope, 60), *(request.case for request in requests)]
    assert len(cases) > 5
    assert all(map(scope.admits, cases))
    assert all(read_instance(case.instance.to_dict()) == case.instance for case in cases)


@pytest.mark.parametrize("only", [(), ("no-capacities",), tuple(PROFILES)], ids=["any", "sets", "graphs"])
def test_a_known_optimum_is_the_one_that_the_prover_proves(only):
    pytest.importorskip("highspy")
    requests = medium(Scope(max_vertices=45, max_edges=90, max_value=1000, only=only), 12, with_optimum=True)
    assert sum(request.known is not None for request in requests) >= 8
    for (instance, _), _, best in requests:
        if best is None:
            assert hall_set(instance) is not None
            continue
        assert [sum(row) for row in best.assignment] == list(instance.demands)
        assert dot(copies(instance, loads(instance, best.assignment)), instance.weights) == best.cost
        proven = optimize(instance, time_limit=100)
        assert (proven.is_optimal, proven.cost) == (True, best.cost)
