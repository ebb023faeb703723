"""Seeded instances that need cliques, roundings, trees and parts."""

import math
import random
from contextlib import contextmanager
from itertools import combinations

import pytest

from tests.building import instance
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.support.budgets import until
from vchc_ref.optimizing.best import Best
from vchc_ref.optimizing.lp import highs
from vchc_ref.optimizing.summed_edges import SummedEdges

needs_highs = pytest.mark.skipif(not highs.installed(), reason="needs the extra highs")


def graph(seed, vertices, edges, top=1, copies=1):
    rng = random.Random(seed)
    pairs = rng.sample([*combinations(range(vertices), 2)], edges)
    return instance([(rng.randint(1, top), edges, copies) for _ in range(vertices)], [(p, 1) for p in pairs])


def beads(seed, count, size=9):
    """Small dense graphs, joined by paths and by edges of three: an LP with many fractional spots."""
    rng, edges = random.Random(seed), []
    for first in range(0, count * size, size):
        edges += rng.sample([*combinations(range(first, first + size - 2), 2)], size)
        edges.append((first + size - 2, first + size - 1))
        edges.append((first + rng.randrange(size - 2), first + size - 2))
        if first:
            edges.append((first + rng.randrange(size - 1), *rng.sample(range(first), rng.randint(1, 2))))
    return instance([(rng.randint(2, 3), 99, 1) for _ in range(count * size)], [(e, 1) for e in edges])


def mixed(seed, vertices=9, edges=14):
    """Binding and ample capacities, fractions, zeros, and edges of every size."""
    rng = random.Random(seed)

    def amount(low, high):
        return 0 if rng.random() < 0.06 else f"{rng.randint(low, high)}/{rng.choice([1, 1, 1, 2, 3])}"

    columns = [
        (amount(5, 30), rng.choice([amount(4, 14), 999]), rng.choice([0, 1, 1, 1, 1, 2, 2, 3, 3, 10**20]))
        for _ in range(vertices)
    ]
    sizes = rng.choice([[2], [2, 2, 3], [2, 3, 4, 5]])
    return instance(
        columns, [(rng.sample(range(vertices), rng.choice(sizes)), amount(1, 7)) for _ in range(edges)]
    )


def sites(seed, vertices, edges, near=4, copies=1, unserved=0):
    """Customers in the plane with their nearest sites. A further, free site may take some demand of all."""
    rng = random.Random(seed)
    places = [(rng.random(), rng.random()) for _ in range(vertices)]
    customers = [(rng.random(), rng.random()) for _ in range(edges)]
    nearest = [sorted(range(vertices), key=lambda v: math.dist(places[v], at))[:near] for at in customers]
    demands = [rng.randint(5, 35) for _ in customers]
    rooms = [rng.randint(30, 90) * edges // (vertices * copies) for _ in places]
    columns = [(room + rng.randint(20, 60), room, copies) for room in rooms]
    if unserved:
        columns.append((0, unserved, 1))
        nearest = [[*members, vertices] for members in nearest]
    return instance(columns, [*zip(nearest, demands, strict=True)])


def squares_of_a_cube(dimension):
    """Meet every square of the hypercube with one of its sides. From dimension 6 on it is small and hard."""
    corners, sides = range(2**dimension), {}
    squares = [
        [sides.setdefault(side, len(sides)) for side in ((c, i), (c, j), (c | 1 << j, i), (c | 1 << i, j))]
        for c in corners
        for i, j in combinations(range(dimension), 2)
        if not c & (1 << i | 1 << j)
    ]
    return instance([(1, dimension, 1)] * len(sides), [(square, 1) for square in squares])


@contextmanager
def task_for(problem):
    """The problem's largest region, ready for single steps."""
    summed = SummedEdges(problem)
    with highs.running_highs() as workers, until(math.inf):
        tasks = Best(summed, certificate_of(summed.instance, 1).cover, 1).tasks(workers, apart=True)
        yield max(tasks, key=lambda task: task.piece.size)
