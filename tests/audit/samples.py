"""Instances and answers that several tests use."""

from itertools import combinations

from vchc_ref import solve
from vchc_ref.search.cases import plain_instance

EDGE = plain_instance([1, 5], [3, 3], [1, 1], [[0, 1]], [3])


def cover(*rows, **more):
    return {"status": "cover", "assignment": list(rows), **more}


def without_a_search(instance, seconds):
    """Stands in for a search for the optimum that runs out of time at once."""
    return solve(instance, 1)


def clique_with_a_dear_edge(weight):
    """The optimum is 5, and no dual proves more than 3. The answer costs 5 and the weight."""
    edges = list(combinations(range(6), 2))
    instance = plain_instance([*[1] * 6, 0, weight], [5] * 8, [1] * 8, [*edges, (6, 7)], [1] * 16)
    return instance, cover(*[[1, 0]] * 15, [0, 1])
