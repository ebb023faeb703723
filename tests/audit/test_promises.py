"""Answers as copies, a program's own ratio, the same dual, and the first wrong step."""

import json
from contextlib import nullcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.audit.planted import solver
from tests.audit.samples import EDGE, cover
from tests.building import crowded
from vchc_ref import InputError, solve
from vchc_ref.audit.judging.answers import Objection, read_answer
from vchc_ref.audit.judging.judge import accepted
from vchc_ref.audit.judging.ratio import Promise
from vchc_ref.audit.judging.same_dual import compare_dual
from vchc_ref.audit.judging.wrong_step import first_wrong_step
from vchc_ref.audit.requests.corpus import CORPUS
from vchc_ref.checker import Limits
from vchc_ref.checker.model import Malformed
from vchc_ref.core.rational import Rational, parse, to_text
from vchc_ref.search.cases import Scope, plain_instance
from vchc_ref.search.generating.families import member
from vchc_ref.testing import audit, instances, optimum

NOISE = parse("1e-9")


def read(instance, answer, k=2):
    return read_answer(json.dumps(answer, default=to_text).encode(), instance, k, Limits())


def is_compared(answer, tolerance):
    return compare_dual(answer, answer.solution.loads, tolerance) is not None


def copies(**counts):
    return {"status": "cover", "copies": counts}


def test_copies_get_our_flow():
    instance = plain_instance([1, 1], [3, 3], [1, 1], [[0, 1], [0]], [3, 3])
    assert accepted(read(instance, copies(v0=1, v1="1.0")), "cover").assignment == [[0, 3], [3]]
    assert accepted(read(EDGE, copies(v0=0.9999999999)), "cover", NOISE).cost == 1


@pytest.mark.parametrize(
    ("answer", "check"),
    [
        (copies(), "cover"),
        (copies(v0=0.5), "cover"),
        (copies(v0=1, v1=-1), "cover"),
        (copies(v0=3), "multiplicity"),
        (copies(v0=1, v1=1), "ratio"),  # An idle copy is paid for.
        (copies(v0=2) | {"claims": {"cost": 1}}, "claims"),
        (copies(v0=1) | cover([0, 3]), "claims"),
    ],
)
@pytest.mark.parametrize("tolerance", [0, NOISE])
def test_wrong_copies(answer, check, tolerance):
    with pytest.raises(Objection) as caught:
        accepted(read(EDGE, answer), "cover", tolerance)
    assert caught.value.check == check


@pytest.mark.parametrize("stated", [["v0"], {"v9": 1}, {"v0": True}, {"v0": None}, {"v0": [1]}])
def test_copies_that_cannot_be_read(stated):
    with pytest.raises(Malformed, match="copies"):
        read(EDGE, {"status": "cover", "copies": stated})


def test_copies_do_not_reach_level_bound():
    with pytest.raises(Malformed, match="--level cover"):
        accepted(read(EDGE, copies(v0=1)), "bound")


def test_unsupported_is_counted_apart_and_alone_is_bad_usage():
    def graphs_only(instance, k):
        is_graph = all(len(edge["vertices"]) == 2 for edge in instance["edges"])
        return solve(instance, k) if is_graph else {"status": "unsupported"}

    report = audit(graphs_only, examples=0).to_dict()
    assert report["unsupported"] > 10
    assert report["passed"] + report["unsupported"] == len(CORPUS)
    assert report["reached"]["edge_size"] == 2
    with pytest.raises(InputError, match="nothing was audited"):
        audit(lambda instance, k: {"status": "unsupported"}, examples=0)


@pytest.mark.parametrize("level", ["cover", "bound", "proof"])
@pytest.mark.parametrize("k", [1, 2])
def test_the_own_ratio_holds_at_any_k_and_level(level, k):
    instance = CORPUS["published-ratio-fails"].instance
    answer = read(instance, solve(instance, k).to_dict(), k)
    assert accepted(answer, level, 0, Promise(Rational(8, 5))).bound == 5
    with pytest.raises(Objection, match="ratio"):
        accepted(answer, level, 0, Promise(Rational(3, 2)))


def test_the_own_ratio_may_be_weaker_than_the_papers():
    answer = read(EDGE, cover([0, 3], dual={"y": [0], "z": [0, 0], "eta": [0, 0]}, claims={"ratio": 5}))
    assert accepted(answer, "bound", 0, Promise(5)).bound == 1


def test_past_enumeration_a_cheaper_cover_refutes_and_a_bound_clears():
    pytest.importorskip("highspy")
    instance = member("dense", 3000, Scope(only=("no-capacities",)), "seed").instance
    half = len(instance.weights) // 2
    sides = sorted(
        (range(half), range(half, 2 * half)), key=lambda side: sum(instance.weights[v] for v in side)
    )
    best, other = (read(instance, copies(**{f"v{v}": 1 for v in side})) for side in sides)
    assert accepted(best, "cover", 0, Promise(1, 100)).bound == best.cost
    with pytest.raises(Objection, match="ratio"):
        accepted(other, "cover", 0, Promise(1, 100))


def test_the_climb_finds_what_the_corpus_misses(only_the_corpus_and_the_climb):
    def wasteful(instance, k):
        weights = sorted(parse(str(vertex["weight"])) for vertex in instance["vertices"])
        best = optimum(instance)
        spare = [
            vertex["id"] for vertex, count in zip(instance["vertices"], best.copies, strict=True) if not count
        ]
        bought = {
            vertex["id"]: count for vertex, count in zip(instance["vertices"], best.copies, strict=True)
        }
        is_distinct = len(weights) > 3 and len({*weights}) == len(weights) and best.cost
        return copies(**bought | dict.fromkeys(spare[:1] if is_distinct else (), 1))

    options = {"only": "no-capacities,feasible", "max_vertices": 5, "max_value": 10**4, "shrink_time": 0}
    (found,) = audit(wasteful, ratio=300, examples=250, **options).findings
    assert (found.check, found.source) == ("ratio", "the climb")


@settings(max_examples=100)
@given(instances(max_vertices=7), st.integers(1, 3))
def test_neither_y_nor_a_verdict_on_the_steps_depends_on_the_order_of_ties(instance, k):
    answer = read(instance, solver()(instance.to_dict(), k), k)
    assert first_wrong_step(answer) is None
    assert answer.parts.status == "infeasible" or is_compared(answer, 0)


def with_y(instance, factor):
    answer = solve(instance).to_dict()
    answer["dual"]["y"] = [factor * parse(str(y)) for y in answer["dual"]["y"]]
    return read(instance, answer)


def test_y_may_be_off_by_the_tolerance_and_no_more():
    instance = crowded(1, 20, 40, 3)
    assert is_compared(with_y(instance, 1 - NOISE / 2), NOISE)
    for tolerance in (0, NOISE):
        with pytest.raises(Objection, match="same-dual"):
            is_compared(with_y(instance, 1 - 3 * NOISE), tolerance)


@pytest.mark.parametrize(
    "instance",
    [
        plain_instance([1, 9], [Rational(3, 20), 1], [1, 1], [[0, 1]] * 2, [Rational(1, 10), Rational(1, 5)]),
        plain_instance([1, 9], [2**60, 2**61], [1, 1], [[0, 1], [1]], [2**60, 1]),
    ],
    ids=["room is just the demand", "a unit is lost in a sum"],
)
def test_a_near_tie_is_not_compared(instance):
    assert not is_compared(with_y(instance, 2), NOISE)


PENDING = plain_instance([1, 6, 50], [1, 3, 9], [1, 1, 1], [[0, 1], [1, 2], [1]], [3, 1, 2])


@pytest.mark.parametrize("tolerance", [0, NOISE])
@pytest.mark.parametrize(
    ("name", "place"), [("eta", 0), ("eta", 1), ("eta", 2), ("z", 0), ("z", 1), ("g", 1)]
)
def test_all_of_the_dual_that_the_run_determines_is_compared(name, place, tolerance):
    answer = solve(PENDING).to_dict()
    assert is_compared(read(PENDING, answer), tolerance)
    column = answer["dual"][name][0] if name == "g" else answer["dual"][name]
    column[place] = parse(str(column[place])) + 100 * NOISE
    with pytest.raises(Objection, match=f'same-dual: {name} of vertex "v{place}"'):
        is_compared(read(PENDING, answer), tolerance)


def test_z_is_free_at_a_vertex_that_never_saturates():
    answer = solve(PENDING).to_dict()
    answer["dual"]["z"][2] = 1
    assert is_compared(accepted(read(PENDING, answer), "proof"), 0)


@pytest.mark.parametrize(("unit", "passes"), [(1, False), (Rational(1, 10), True)])
def test_z_may_take_either_end_of_its_range_only_where_floats_cannot_tell(unit, passes):
    """The open demand of v1 is just its capacity, from time 1 to its saturation."""
    instance = plain_instance([unit, 9 * unit], [unit, 3 * unit], [1, 1], [[0, 1], [1]], [unit, 3 * unit])
    answer = solve(instance).to_dict()
    answer["dual"] = {"y": [1, 3], "z": [0, 3], "eta": [0, 0]}
    with nullcontext() if passes else pytest.raises(Objection, match="z of vertex"):
        assert is_compared(read(instance, answer), NOISE)


def test_the_same_dual_finds_what_level_bound_lets_pass():
    def timid(instance, k):
        answer = solve(instance, k).to_dict()
        if len(instance["edges"]) == 1 and instance["edges"][0]["demand"] == 1 and "dual" in answer:
            answer["dual"]["y"] = [parse(str(y)) * Rational(99, 100) for y in answer["dual"]["y"]]
        return {key: answer[key] for key in answer.keys() - {"claims"}}

    assert audit(timid, tolerance="1e-9", examples=0)
    assert [found.check for found in audit(timid, tolerance="1e-9", examples=0, same_dual=True).findings] == [
        "same-dual"
    ]


@pytest.mark.parametrize(
    ("fault", "case", "words"),
    [
        ("the heap gives the largest", "one-edge", "step 0: you took v1 at time 5; v0 saturates at 1"),
        (
            "the rate is always the capacity",
            "stale-key",
            "step 0: you took v0 at time 1/2; v0 saturates at 1",
        ),
        ("a full vertex is released at once", "pending-vertex", "released v0; this step does not release it"),
        ("keys are never updated", "stale-key", "step 1: you took v1 at time 2; v1 saturates at 3"),
    ],
)
def test_the_first_wrong_step_is_named(fault, case, words):
    (found,) = audit(solver(fault), replay=json.loads(CORPUS[case].request())).findings
    assert words in found.message
