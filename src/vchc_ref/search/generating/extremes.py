"""The two families on which the algorithm's cost / optimum tends to ρ(f, k) as n grows.

docs/errata.md has the proofs. They are for corpora and tests, and never seed a search. No two vertices
that share an edge saturate at the same time, so any way of breaking ties buys the same vertices.
"""

from collections.abc import Sequence

from vchc_ref.core.instance import incident_demands
from vchc_ref.search.cases import Case, plain_instance


def near_f(f: int, k: int, n: int = 10**6) -> Case:
    """For f ≥ 2 and any k, the quotient tends to f, which is ρ for k ≥ f.

    The algorithm buys all f vertices of one edge, where the last would do. There are f edges, and no
    number is above n + 2f.
    """
    last = f - 1
    edges = [(range(f), n), *(((v, last), 1) for v in range(1, last)), ((last,), 1)]
    return _unlimited([n, *[n + 2] * (f - 2), n + 2 * f], edges, k)


def near_published_ratio(f: int, k: int, n: int = 10**6) -> Case:
    """For f ≥ 2 and k ≥ 2, the quotient tends to k(f − 1)/(k − 1), which is ρ for k ≤ f.

    A free vertex lies in k edges, each with f − 1 vertices of its own. The algorithm buys all of those, and
    the optimum k − 1 of them and a hub. There are k(f − 1) + 2 vertices and kf − 1 edges, and no number is
    above max(n + 3, 3kf).
    """
    hub, demands = k * (f - 1) + 1, [n + 1, *[n] * (k - 1)]
    edges = [((0, *range(1 + e * (f - 1), 1 + (e + 1) * (f - 1))), d) for e, d in enumerate(demands)]
    weights = [0, n + 1, *(demands[(v - 1) // (f - 1)] + 2 for v in range(2, hub)), 3 * k * f]
    return _unlimited(weights, [*edges, *(((v, hub), 1) for v in range(2, hub))], k, first_capacity=n)


def _unlimited(
    weights: Sequence[int], edges: Sequence[tuple[Sequence[int], int]], k: int, first_capacity: int = 0
) -> Case:
    members, demands = zip(*edges, strict=True)
    capacities = incident_demands(len(weights), members, demands)
    capacities[0] = first_capacity or capacities[0]
    return Case(plain_instance(weights, capacities, [1] * len(weights), members, demands), k)
