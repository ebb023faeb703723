"""Generators that the audit does not use. They are plain on purpose, and rely on their numbers."""

import networkx

from vchc_ref.core.instance import incident_demands
from vchc_ref.core.rational import Rational
from vchc_ref.search.cases import Case, plain_instance

LARGEST = 10**6


def number_source(random):
    top = random.choice((1, 2, 3, 5, 10, 30, 100, 10**4))
    match random.randrange(8):
        case 0:
            return lambda: int(LARGEST ** random.random())
        case 1:
            return lambda: Rational(random.randint(1, top), random.randint(1, 6))
        case 2:
            return lambda: random.randint(1, 3) * 10 * top + random.randint(-2, 2)
        case 3:
            return lambda: random.randint(0, top)
    return lambda: random.randint(1, top)


def hypergraph(random):
    size = random.choice((3, 3, 4, 4, 5, 6, 8, 10, 14)) if random.randrange(12) else random.randint(15, 60)
    count, rank = random.randint(1, size), random.choice((2, 2, 3, 4, 6))
    sizes = [min(count, random.randint(1, rank)) for _ in range(random.randint(1, size * 3 // 2))]
    members = [random.sample(range(count), size) for size in sizes]
    weight, amount = number_source(random), number_source(random)
    demands = [amount() if random.randrange(4) else 1 for _ in members]
    capacities = [amount() for _ in range(count)]
    most = random.choice((1, 2, 4, 10, 100))
    multiplicities = [random.randint(1, most) if random.randrange(30) else 0 for _ in range(count)]
    weights = [weight() for _ in range(count)]
    if random.randrange(3) == 0 and all(type(q) is int for q in (*demands, *capacities)):
        # All saturate at about one time, and many have just about one copy's worth of demand.
        around = incident_demands(count, members, demands)
        capacities = [
            min(LARGEST, max(1, random.choice((c, q, q - 1, q // 2))))
            for c, q in zip(capacities, around, strict=True)
        ]
        weights = [min(LARGEST, c + random.randint(0, 2)) for c in capacities]
    k = random.choice((1, 2, 2, 2, 3, random.randint(4, 40)))
    return Case(plain_instance(weights, capacities, multiplicities, members, demands), k)


def graph(random):
    count, seed = random.randint(5, random.choice((12, 20, 30, 45, 64))), random.randrange(2**32)
    match random.randrange(6):
        case 0:
            made = networkx.barabasi_albert_graph(count, random.randint(1, 4), seed)
        case 1:
            made = networkx.watts_strogatz_graph(count, 4, random.random(), seed)
        case 2:
            made = networkx.powerlaw_cluster_graph(count, random.randint(2, 4), random.random(), seed)
        case 3:
            parts = [networkx.gnp_random_graph(count // 3 + 2, 0.5, seed + i) for i in range(3)]
            made = networkx.disjoint_union_all(parts)
        case _:
            made = networkx.gnm_random_graph(count, int(count * random.uniform(1, 5)), seed)
    count = len(made)
    place = random.sample(range(count), count)
    members = [(place[u], place[v]) for u, v in made.edges]
    return Case(plain_instance([1] * count, [count] * count, [1] * count, members, [1] * len(members)), 2)


def set_system(random):
    count, rank = random.randint(3, random.choice((12, 20, 30, 45, 64))), random.choice((2, 3, 4, 6))
    sizes = [min(count, random.randint(2, rank)) for _ in range(int(count * random.uniform(1, 4)))]
    members = [random.sample(range(count), size) for size in sizes]
    top, ones = random.choice((1, 3, 10, 100, 10**4, LARGEST)), [1] * len(members)
    weights = [random.randint(1, top) for _ in range(count)]
    return Case(plain_instance(weights, [len(members)] * count, [1] * count, members, ones), 2)
