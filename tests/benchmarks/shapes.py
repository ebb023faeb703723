"""`optimize` beside HiGHS on the shapes that planners have. Customers in a square go to their nearest sites.

town     200 sites and 2,000 customers, of whose demand 5% may stay unserved
region   2,000 sites and 20,000 customers
doubles  100 sites, and numbers with all 17 digits
orders   100,000 edges on 5 sites, so they have only 25 different sets of vertices
twins    30 places with 20 equal vehicles each, every one a vertex of its own
"""

import json
import random
import sys

from scipy.spatial import KDTree

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from tests.benchmarks.proving import gap
from tests.building import document, instance
from vchc_ref.partial_covers import with_allowance

SECONDS = 20
SEEDS = range(1, 6)


def nearest(rng, sites, customers, count):
    def points(n):
        return [(rng.random(), rng.random()) for _ in range(n)]

    return KDTree(points(sites)).query(points(customers), count)[1].tolist()


def location(rng, sites, number, copies):
    vertices = [(number(800, 1500), number(200, 500), copies) for _ in range(sites)]
    return vertices, [(near, number(1, 35)) for near in nearest(rng, sites, 10 * sites, 5)]


def twins(rng, places=30, each=20):
    kinds = [(10 * rng.randint(8, 12), rng.choice([50, 80, 100]), 1) for _ in range(places)]
    vehicles = ([p * each + i for p in near for i in range(each)] for near in nearest(rng, places, 300, 3))
    return document(
        [kind for kind in kinds for _ in range(each)], [(on, rng.randint(5, 35)) for on in vehicles]
    )


def orders(rng, sites=5, count=100_000):
    vertices = [(rng.randint(800, 1500), rng.randint(700, 1500), count // 200) for _ in range(sites)]
    edges = [(rng.sample(range(sites), rng.randint(1, 3)), rng.randint(1, 20)) for _ in range(count)]
    return document(vertices, edges)


SHAPES = {
    "town": lambda rng: with_allowance(instance(*location(rng, 200, rng.randint, 3)), "5%").to_dict(),
    "region": lambda rng: document(*location(rng, 2000, rng.randint, 3)),
    "doubles": lambda rng: document(*location(rng, 100, rng.uniform, 2)),
    "orders": orders,
    "twins": twins,
}


def run(bench):
    header("Shape", "Seed", "Cost", "HiGHS's", "Bound", "HiGHS's", "Gap", "Seconds")
    path, certificate = bench.scratch / "instance.json", bench.scratch / "cert.json"
    for name, seed in ((name, seed) for name in SHAPES if bench.only in name for seed in SEEDS):
        path.write_text(json.dumps(SHAPES[name](random.Random(seed))))
        ours = measure(VCHC, "optimize", path, "--time-limit", SECONDS, "--json", "-o", certificate)
        checked = measure(VERIFY, certificate, "--level", "bound", "--json")
        rival = json.loads(
            measure(sys.executable, "-m", "tests.benchmarks.mip_alone", "highs", path, SECONDS).output
        )
        theirs = ["none" if rival[key] is None else f"{rival[key]:.7g}" for key in ("value", "bound")]
        row(
            name,
            seed,
            checked.cost,
            theirs[0],
            checked.bound,
            theirs[1],
            gap(float(ours.figure("quotient"))),
            ours.seconds,
        )
