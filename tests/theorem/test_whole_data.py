"""Erratum 7: with whole demands and capacities, both engines give a whole h and a whole h*.

Coq's `whole_data_whole_cover` says that some run does. These tests hold the engines to being such a run.
"""

import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vchc_ref import solve
from vchc_ref.testing import instances

both_engines = pytest.mark.parametrize("engine", ["incremental", "literal"])


def fractional_shares(result):
    """The shares of h and h* that are not whole. A certificate writes those as "p/q" or as a reference."""
    certificate = result.to_dict()
    tables = certificate["proof"]["initial_assignment"] + certificate["assignment"]
    shares = (str(share) for row in tables for share in row)
    values = certificate.get("values", [])
    spelled_out = (str(values[int(share[1:])]) if share.startswith("@") else share for share in shares)
    return [share for share in spelled_out if not share.isdigit()]


@both_engines
@given(instance=instances(integers_only=True), k=st.integers(1, 4), data=st.data())
def test_whole_data_give_a_whole_assignment_whatever_the_weights(engine, instance, k, data):
    problem = solve(instance, k).to_dict()["instance"]
    for vertex in problem["vertices"]:
        vertex["weight"] = f"{vertex['weight']}/{data.draw(st.integers(1, 7))}"
    result = solve(problem, k, engine=engine)
    if result.status == "cover":
        assert fractional_shares(result) == []


def crowded(seed):
    """Cheap, small vertices become pending or give demand away. Dear ones turn light, and take it."""
    rng = random.Random(seed)
    cheap = [(f"{rng.randint(0, 9)}/3", rng.randint(1, 3), rng.randint(1, 3)) for _ in range(4)]
    dear = [(f"{rng.randint(4, 19)}/2", rng.randint(3, 9), 9) for _ in range(4)]
    edges = [
        ([*rng.sample(range(4), rng.randint(1, 2)), rng.randrange(4, 8)], rng.randint(1, 7)) for _ in range(7)
    ]
    edges += [([v], 1) for v in range(4, 8)]
    return {
        "vertices": [
            {"id": v, "weight": w, "capacity": c, "multiplicity": m}
            for v, (w, c, m) in enumerate(cheap + dear)
        ],
        "edges": [{"vertices": members, "demand": demand} for members, demand in edges],
    }


@both_engines
def test_the_steps_that_split_demand_keep_it_whole(engine):
    """A fraction could only come from the flow of a release, or from a move up to a padded map ℓ."""
    seen = Counter()
    for seed in range(200):
        result = solve(crowded(seed), 2, engine=engine)
        assert fractional_shares(result) == [], seed
        certificate = result.to_dict()
        proof = certificate["proof"]
        moved = [
            row
            for row, was in zip(certificate["assignment"], proof["initial_assignment"], strict=True)
            if row != was
        ]
        seen["a release of several"] += any(len(step["released"]) > 1 for step in proof["saturation_order"])
        seen["a move"] += bool(moved)
        seen["a move that splits an edge"] += any(sum(map(bool, row)) > 1 for row in moved)
    assert min(seen.values()) >= 10, seen


@both_engines
@pytest.mark.parametrize(("demand", "capacity"), [("5/2", 1), (3, "3/4")])
def test_one_fraction_among_the_data_can_force_one_in_the_assignment(engine, demand, capacity):
    vertices = [{"id": "a", "weight": 0, "capacity": capacity}, {"id": "b"}]
    problem = {"vertices": vertices, "edges": [{"vertices": ["a", "b"], "demand": demand}]}
    assert fractional_shares(solve(problem, 2, engine=engine)) != []
