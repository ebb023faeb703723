"""Each way in which each named check can fail, with the message that it must give."""

import re

import pytest
from gmpy2 import mpq

from tests.checker.cases import (
    AUGMENTED,
    HEAVY,
    INFEASIBLE,
    MOVED,
    PENDING,
    REMOVE,
    SPLIT,
    UNUSABLE,
    edited,
    run_of,
    steps,
)
from vchc_ref.checker import verify
from vchc_ref.checker.proof.lemmas import lemma_9
from vchc_ref.checker.proof.reassignment import reassignment
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.checker.verdict import Examination

ORDER, INITIAL, CHARGES = "proof.saturation_order", "proof.initial_assignment", "proof.charges"
BOUND = ["cover", "multiplicity", "dual-feasibility", "claims", "final-inequality", "hall-set"]
PROOF = ["saturation-order", "lemma-2", "lemma-3", "proposition-4", "lemma-5", "lemma-6", "reassignment"]
PROOF += ["lemma-8", "lemma-9", "lemma-10", "lemma-11"]

# b serves the edge that it shares with a, which is released only later, by c.
LATE = edited(
    run_of([(1, 1, 1), (1, 1, 1), (1, 1, 1)], [("ab", 1), ("a", 1), ("c", 1)]),
    {ORDER: steps((0, 1, []), (1, 1, [1, 1]), (1, 1, [1]), (2, 1, [0, 2])), INITIAL + ".0": [0, 1]},
)
# Half a unit moves from a to b.
HALVES = run_of([(1, "1/3", 1), (9, 2, 1)], [("ab", "1/2"), ("b", 1)])
# a gives 2 units of e0 to b and 1 unit of e1 to c. It stays above its capacity only if the 2 go last.
TWO_MOVES = run_of([(1, "3/2", 1), (4, 3, 1), (5, 3, 1)], [("ab", 2), ("ac", 1), ("b", 1), ("c", 1)])

FAILURES = [
    (
        "cover",
        MOVED,
        {"assignment.0": [4, -1]},
        'vertex "b" of edge "e0": the share is -1, but must be at least 0',
    ),
    (
        "cover",
        MOVED,
        {"assignment.1": ["1/2"]},
        'edge "e1": the amount served is 1/2, but must be at least the demand, which is 1',
    ),
    (
        "multiplicity",
        PENDING,
        {"assignment.0": [3, 2]},
        'vertex "a": the load is 3, but must be at most k*m*c, which is 2',
    ),
    (
        "multiplicity",
        UNUSABLE,
        {"assignment.0": [0, 1, 1]},
        'vertex "b": the load is 1, but must be at most k*m*c, which is 0',
    ),
    (
        "multiplicity",
        UNUSABLE,
        {"assignment.0": [1, 0, 1]},
        'vertex "a": the load is 1, but must be at most k*m*c, which is 0',
    ),
    ("dual-feasibility", MOVED, {"dual.y.1": -1}, 'edge "e1": y is -1, but must be at least 0'),
    ("dual-feasibility", MOVED, {"dual.z.1": -1}, 'vertex "b": z is -1, but must be at least 0'),
    ("dual-feasibility", MOVED, {"dual.eta.1": "-1/2"}, 'vertex "b": eta is -1/2, but must be at least 0'),
    (
        "dual-feasibility",
        MOVED,
        {"dual.g.0.1": -1},
        'vertex "b" of edge "e0": g is -1, but must be at least 0',
    ),
    (
        "dual-feasibility",
        MOVED,
        {"dual.z.1": "1/4", "dual.g.0.1": "1/2"},
        'vertex "b" of edge "e0": y is 1, but must be at most z + g, which is 3/4',
    ),
    (
        "dual-feasibility",
        PENDING,
        {"dual.eta.0": 1},
        'vertex "a": c*z + sum(d*g) - eta is 2, but must be at most the weight, which is 1',
    ),
    (
        "dual-feasibility",
        MOVED,
        {"dual.y.1": 3, "dual.g": REMOVE},
        'vertex "b": c*z + sum(d*g) - eta is 6, but must be at most the weight, which is 5',
    ),
    (
        "dual-feasibility",
        MOVED,
        {"dual.y.1": 3, "dual.z.1": 1, "dual.g": REMOVE},
        'vertex "b": c*z + sum(d*g) - eta is 6, but must be at most the weight, which is 5',
    ),
    ("claims", PENDING, {"claims.cost": 13}, "the claimed cost is 13, but must be sum(w*x), which is 14"),
    (
        "claims",
        PENDING,
        {"claims.lower_bound": 11},
        "the claimed lower bound is 11, but must be the proven one, which is 13",
    ),
    (
        "claims",
        PENDING,
        {"k": 3, "claims.ratio": "3/2"},
        "the claimed ratio is 3/2, but must be rho(f, k), which is 2",
    ),
    ("claims", SPLIT, {"claims.ratio": None}, "the claimed ratio is none, but must be rho(f, k), which is 4"),
    ("claims", PENDING, {"k": 1}, "the claimed ratio is 2, but must be rho(f, k), which is none"),
    (
        "final-inequality",
        HEAVY,
        {"dual.y.0": "1/2"},
        "the cost is 4, but must be at most ratio * lower bound, which is 3",
    ),
    (
        "hall-set",
        INFEASIBLE,
        {"hall_set": [0, 1]},
        "the set's demand is 6, but must be above what its vertices hold, which is 22",
    ),
    (
        "hall-set",
        INFEASIBLE,
        {"hall_set": []},
        "the set's demand is 0, but must be above what its vertices hold, which is 0",
    ),
    (
        "hall-set",
        INFEASIBLE,
        {"instance.edges.1.demand": 4},
        "the set's demand is 4, but must be above what its vertices hold, which is 4",
    ),
    (
        "hall-set",
        INFEASIBLE,
        {"instance.edges.1.demand": 3, "hall_set": [1, 1]},
        'edge "e1": its count in the set is 2, but must be 1',
    ),
    (
        "hall-set",
        AUGMENTED,
        {"status": "infeasible"},
        "the set's demand is 3, but must be above what its vertices hold, which is 4",
    ),
    (
        "hall-set",
        PENDING,
        {"hall_set": [0]},
        "the set's demand is 5, but must be above what its vertices hold, which is 5",
    ),
    (
        "saturation-order",
        MOVED,
        {"proof": REMOVE},
        'the certificate has no "proof"; --level bound checks what it has',
    ),
    (
        "saturation-order",
        MOVED,
        {ORDER + ".0.time": -1},
        'vertex "a" in step 0: the time is -1, but must be at least the time before, which is 0',
    ),
    (
        "saturation-order",
        MOVED,
        {ORDER: steps((1, 2, [1]), (0, 1, [0]))},
        'vertex "a" in step 1: the time is 1, but must be at least the time before, which is 2',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {ORDER: steps((1, 1, []), (2, 2, [2]))},
        'vertex "b" in step 0: k*m*c is 0, but must be above 0',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER: steps((0, 1, []), (0, 1, []), (1, 3, [0, 1]))},
        'vertex "a": the step is 1, but must be its first, which is 0',
    ),
    (
        "saturation-order",
        HEAVY,
        {ORDER: steps((0, 1, [0]), (1, 1, [1]))},
        'vertex "b" in step 1: the open demand is 0, but must be above 0',
    ),
    (
        "saturation-order",
        run_of([(0, 1, 1)], []),
        {ORDER: steps((0, 0, [0]))},
        'vertex "a" in step 0: the open demand is 0, but must be above 0',
    ),
    (
        "saturation-order",
        HEAVY,
        {ORDER + ".0.released": [0, 1]},
        'vertex "b": its release is 0, but must be at least its saturation, which is 1',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER + ".1.released": [0, 1, 0]},
        'vertex "a": the number of its releases is 2, but must be 1',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER + ".1.released": [0]},
        'vertex "b" in step 1: its count in its own release is 0, but must be 1',
    ),
    (
        "saturation-order",
        MOVED,
        {"dual.y.1": "3/2"},
        'edge "e1": y is 3/2, but must be the time at which it closes, which is 2',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.y.1": 1},
        'edge "e1": y is 1, but must be the time at which it closes, which is 0',
    ),
    (
        "saturation-order",
        MOVED,
        {ORDER: []},
        'edge "e0": y is 1, but must be the time at which it closes, which is 0',
    ),
    (
        "saturation-order",
        MOVED,
        {"dual.z.1": 1},
        'saturated vertex "b": the open demand while z rises is 4, '
        "but must be above the capacity, which is 4",
    ),
    (
        "saturation-order",
        HEAVY,
        {"dual.z.0": "1/2"},
        'saturated vertex "a": the open demand when z stops is 3, '
        "but must be at most the capacity, which is 2",
    ),
    (
        "saturation-order",
        MOVED,
        {"dual.g.0.1": 2},
        'saturated vertex "b" of edge "e0": g is 2, but must be max(0, y - z), which is 1',
    ),
    (
        "saturation-order",
        PENDING,
        {"dual.eta.0": 3},
        'vertex "a": eta is 3, but must be what the steps give, which is 2',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER: steps((0, 1, []), (1, 3, [])), "dual.eta.0": 3},
        'vertex "a": eta is 3, but must be what the steps give, which is 2',
    ),
    (
        "saturation-order",
        HEAVY,
        {"dual.eta.1": 1},
        'vertex "b": eta is 1, but must be what the steps give, which is 0',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.eta.0": 10},
        'vertex "a": eta is 10, but must be what the steps give, which is 9',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.eta.0": 1, "instance.vertices.0.weight": 11},
        'vertex "a": eta is 1, but must be what the steps give, which is 0',
    ),
    (
        "saturation-order",
        run_of([(0, 1, 0)], []),
        {"dual.eta.0": 1},
        'vertex "a": eta is 1, but must be what the steps give, which is 0',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.z.1": 0, "dual.eta.1": 3},
        'vertex "b": eta is 3, but must be what the steps give, which is 0',
    ),
    (
        "saturation-order",
        MOVED,
        {"instance.vertices.1.weight": 6},
        'saturated vertex "b": c*z + sum(d*g) - eta is 5, but must be the weight, which is 6',
    ),
    (
        "lemma-2",
        MOVED,
        {ORDER: steps((0, 1, []), (1, 2, [0, 1]))},
        'pending vertex "a": the step that it had to wait for is none, but must be its release, which is 1',
    ),
    (
        "lemma-2",
        PENDING,
        {ORDER + ".1.released": [1]},
        'pending vertex "a": its release is 2, but must be below the number of steps, which is 2',
    ),
    (
        "lemma-3",
        MOVED,
        {ORDER + ".1": REMOVE},
        'edge "e1": the step that closes it is 1, but must be below the number of steps, which is 1',
    ),
    (
        "lemma-3",
        PENDING,
        {INITIAL + ".0": [-1, 6]},
        'vertex "a" of edge "e0": the first share is -1, but must be at least 0',
    ),
    (
        "lemma-3",
        PENDING,
        {INITIAL + ".0": [2, 4]},
        'edge "e0": the amount first served is 6, but must be the demand, which is 5',
    ),
    (
        "lemma-3",
        MOVED,
        {INITIAL + ".0": [2, 1]},
        'serving vertex "b" of edge "e0": the step that closes the edge is 0, '
        "but must be the vertex's release, which is 1",
    ),
    (
        "lemma-3",
        HEAVY,
        {INITIAL + ".0": [2, 1]},
        'serving vertex "b" of edge "e0": the step that closes the edge is 0, '
        "but must be the vertex's release, which is 1",
    ),
    (
        "lemma-3",
        PENDING,
        {INITIAL + ".0": [3, 2]},
        'vertex "a": the first load is 3, but must be at most k*m*c, which is 2',
    ),
    (
        "proposition-4",
        HEAVY,
        {"dual.z.0": 2},
        'heavy vertex "a" of edge "e0": z is 2, but must be y, which is 1',
    ),
    (
        "proposition-4",
        HEAVY,
        {"dual.eta.1": "1/2"},
        'never pending vertex "b": eta is 1/2, but must be at most 0',
    ),
    (
        "lemma-5",
        PENDING,
        {INITIAL + ".0": [1, 4]},
        'pending vertex "a": the first load is 1, but must be k*m*c, which is 2',
    ),
    (
        "lemma-5",
        PENDING,
        {"dual.eta.0": 1},
        'pending vertex "a" of edge "e0": the cost is 2, but must be load*y - k*m*eta, which is 4',
    ),
    (
        "lemma-6",
        MOVED,
        {CHARGES + ".1": ["1/2"]},
        'vertex "b" of edge "e1": the charge is 1/2, but must be at least the first share, which is 1',
    ),
    (
        "lemma-6",
        MOVED,
        {CHARGES + ".1": [2]},
        'vertex "b" of edge "e1": the charge is 2, but must be at most the demand, which is 1',
    ),
    (
        "lemma-6",
        SPLIT,
        {CHARGES + ".0.1": 3},
        'vertex "b": sum(charge) is 4, but must be at most the capacity, which is 3',
    ),
    (
        "lemma-6",
        MOVED,
        {CHARGES + ".0.1": 2},
        'vertex "b": sum(charge*y) is 4, but must be the weight, which is 5',
    ),
    (
        "reassignment",
        PENDING,
        {"assignment.0": [1, 4]},
        'vertex "a" of edge "e0": the share of one that cannot give is 1, '
        "but must be at least its first share, which is 2",
    ),
    (
        "reassignment",
        HEAVY,
        {"assignment.0": [0, 3], CHARGES + ".0": [3, 3]},
        'vertex "b" of edge "e0": the share is 3, but must be at most what moves can bring, which is 0',
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [2, 3, 2]},
        'vertex "b" of edge "e0": the share is 3, but must be at most what moves can bring, which is 2',
    ),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [1, 3]},
        'edge "e0": the amount served is 4, but must be the amount first served, which is 3',
    ),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [0, 0]},
        'edge "e0": the amount served is 0, but must be the amount first served, which is 3',
    ),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [2, 1]},
        'edge "e0": the number of takers left part way is 1, '
        "but must be at most that of emptied givers, which is 0",
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [4, 2, 1]},
        'edge "e0": the number of takers left part way is 1, '
        "but must be at most that of emptied givers, which is 0",
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [0, 3, 4], CHARGES + ".0": [7, 5, 5]},
        'edge "e0": the number of takers left part way is 2, '
        "but must be at most that of emptied givers, which is 1",
    ),
    (
        "reassignment",
        MOVED,
        {"instance.vertices.0.capacity": 3},
        'giving vertex "a": the load before its last move is 3, but must be above the capacity, which is 3',
    ),
    (
        "reassignment",
        SPLIT,
        {"instance.vertices.0.capacity": 5},
        'giving vertex "a": the load before its last move is 5, but must be above the capacity, which is 5',
    ),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [3, 0]},
        'vertex "b" of edge "e0": the share is 0, '
        "but must be at least what one more move could bring, which is 3",
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [5, 2, 0]},
        'vertex "c" of edge "e0": the share is 0, '
        "but must be at least what one more move could bring, which is 2",
    ),
    (
        "lemma-8",
        PENDING,
        {"dual.eta.0": 0},
        'vertex "a": c*z + sum(d*g) - eta is 3, but must be at most the weight, which is 1',
    ),
    (
        "lemma-9",
        PENDING,
        {CHARGES + ".0.0": 4},
        'vertex "a" of edge "e0": the charge is 4, but must be what its case of the lemma gives, which is 2',
    ),
    (
        "lemma-9",
        HEAVY,
        {CHARGES + ".0.0": 3},
        'vertex "a" of edge "e0": the charge is 3, but must be what its case of the lemma gives, which is 6',
    ),
    (
        "lemma-9",
        MOVED,
        {CHARGES + ".0.0": 0},
        'vertex "a" of edge "e0": the charge is 0, but must be what its case of the lemma gives, which is 3',
    ),
    (
        "lemma-9",
        HEAVY,
        {CHARGES + ".0.1": 1},
        'vertex "b" of edge "e0": the charge is 1, but must be what its case of the lemma gives, which is 0',
    ),
    (
        "lemma-9",
        HEAVY,
        {"instance.vertices.0.weight": 4},
        'vertex "a": the cost is 8, but must be at most sum(charge*y), which is 6',
    ),
    (
        "lemma-9",
        MOVED,
        {"instance.vertices.1.weight": 6},
        'vertex "b": the cost is 6, but must be at most sum(charge*y), which is 5',
    ),
    (
        "lemma-9",
        MOVED,
        {"assignment.0": [3, 0], CHARGES + ".0.0": 6},
        'edge "e0": sum(charge) is 9, but must be at most f * demand, which is 6',
    ),
    (
        "lemma-10",
        PENDING,
        {"dual.eta.0": 8},
        "(k - 1) * sum(d*y) is 15, but must be at most k * lower bound, which is 14",
    ),
    (
        "lemma-10",
        PENDING,
        {"k": 3, "dual.eta.0": 6},
        "(k - 1) * sum(d*y) is 30, but must be at most k * lower bound, which is 27",
    ),
    (
        "lemma-10",
        PENDING,
        {"k": 1, "dual.eta.0": 16},
        "(k - 1) * sum(d*y) is 0, but must be at most k * lower bound, which is -1",
    ),
    (
        "lemma-11",
        PENDING,
        {"dual.eta.0": 9},
        "the cost is 14, but must be at most f * sum(d*y) - k * sum(m*eta), which is 12",
    ),
    (
        "lemma-11",
        PENDING,
        {"k": 1, "dual.eta.0": 17},
        "the cost is 14, but must be at most f * sum(d*y) - k * sum(m*eta), which is 13",
    ),
    (
        "saturation-order",
        MOVED,
        {"instance.vertices.1.capacity": 3, "dual.z.1": 2},
        'saturated vertex "b": the open demand while z rises is 1, '
        "but must be above the capacity, which is 3",
    ),
    (
        "lemma-2",
        LATE,
        {},
        'pending vertex "a": the step that it had to wait for is none, but must be its release, which is 3',
    ),
    (
        "reassignment",
        HALVES,
        {"instance.vertices.0.capacity": "1/2"},
        'giving vertex "a": the load before its last move is 1/2, '
        "but must be above the capacity, which is 1/2",
    ),
    (
        "lemma-11",
        SPLIT,
        {"dual.eta.1": 9},
        "the cost is 13, but must be at most ratio * lower bound, which is 12",
    ),
]


def named(report, name):
    return next(check for check in report.checks if check.name == name)


@pytest.mark.parametrize("certificate", [PENDING, MOVED, HEAVY, SPLIT, UNUSABLE, AUGMENTED])
def test_an_unaltered_cover_passes_every_check_of_its_level(certificate):
    for level, names in (("bound", BOUND), ("proof", BOUND + PROOF)):
        report = verify(certificate, level=level)
        assert report.verified
        assert [(check.name, check.holds) for check in report.checks] == [(name, True) for name in names]


@pytest.mark.parametrize("level", ["bound", "proof"])
def test_infeasibility_needs_only_the_hall_set(level):
    report = verify(INFEASIBLE, level=level)
    assert report.verified
    assert [check.name for check in report.checks] == ["hall-set"]


@pytest.mark.parametrize(("name", "certificate", "edits", "message"), FAILURES)
def test_a_failure_names_its_place_and_both_sides(name, certificate, edits, message):
    forged = edited(certificate, edits)
    report = verify(forged)
    check = named(report, name)
    assert (report.verdict, check.holds, check.message) == ("rejected", False, message)
    assert {check.vertex, check.edge} - {None} == set(re.findall(r'"([a-c]|e\d)"', message))
    assert all(str(side) in message for side in (check.left, check.right) if side is not None)
    if name in BOUND:
        assert named(verify(forged, level="bound"), name) == check


def test_every_check_can_fail():
    assert {name for name, *_ in FAILURES} == {*BOUND, *PROOF}


@pytest.mark.parametrize(
    ("name", "certificate", "edits"),
    [
        ("cover", MOVED, {"assignment.1": [2]}),
        ("final-inequality", HEAVY, {"dual.y.0": "2/3"}),
        ("final-inequality", PENDING, {"k": 1, "dual.y.0": 0}),
        ("hall-set", INFEASIBLE, {"instance.edges.1.demand": "4.001"}),
        ("lemma-9", HEAVY, {"instance.vertices.0.weight": 3}),
        ("lemma-9", PENDING, {"instance.vertices.0.weight": 9}),
        ("lemma-10", PENDING, {"dual.eta.0": "15/2"}),
        ("lemma-10", PENDING, {"k": 3, "dual.eta.0": 5}),
        ("lemma-11", PENDING, {"dual.eta.0": 8}),
        ("proposition-4", MOVED, {"dual.z.1": 7}),
        ("reassignment", SPLIT, {"instance.vertices.0.capacity": "4.999"}),
        (
            "reassignment",
            SPLIT,
            {"assignment.0": [0, 5, 2], CHARGES + ".0": [7, 6, 2], "instance.vertices.1.capacity": 9},
        ),
        ("saturation-order", UNUSABLE, {"dual.z.0": 0, "dual.eta.0": 3}),
        ("saturation-order", UNUSABLE, {"dual.z.0": 0}),
        ("saturation-order", HEAVY, {"dual.g.0.1": 2}),
        ("reassignment", TWO_MOVES, {"assignment": [[0, 2], [0, 1], [1], [1]]}),
        ("reassignment", MOVED, {INITIAL + ".0": [2, 1], "instance.vertices.0.capacity": 1}),
        ("reassignment", run_of([(1, 1, 1), (4, 2, 4), (9, 3, 1)], [("abc", 7), ("c", 1)]), {}),
    ],
)
def test_a_check_holds_up_to_its_boundary(name, certificate, edits):
    assert named(verify(edited(certificate, edits)), name).holds


def test_level_bound_needs_no_proof_and_ignores_a_false_one():
    assert verify(edited(MOVED, {"proof": REMOVE}), level="bound")
    assert verify(edited(MOVED, {ORDER: []}), level="bound")


@pytest.mark.parametrize("size", [1, 33, 150])
def test_long_sums_over_unrelated_denominators_are_exact(size):
    """One edge for each leaf and the hub, and the leaves' capacities share few factors."""
    capacities = [2**64 * 3**40 * 5**20 * index + 1 for index in range(1, size)] + [2]
    times = [mpq(1, capacity) for capacity in capacities]
    certificate = {
        "format": "vchc-certificate",
        "version": 1,
        "instance": {
            "vertices": [
                {"id": index, "weight": 2, "capacity": capacity, "multiplicity": 1}
                for index, capacity in enumerate([2 * size, *capacities])
            ],
            "edges": [{"id": leaf, "vertices": [0, leaf], "demand": 2} for leaf in range(1, size + 1)],
        },
        "k": 1,
        "status": "cover",
        "claims": {"cost": 2, "lower_bound": 2 * sum(times), "ratio": None},
        "assignment": [[2, 0]] * size,
        "dual": {"y": times, "z": [0, *times], "eta": [0] * (size + 1)},
    }
    assert verify(certificate, level="bound").lower_bound == 2 * sum(times)
    report = verify(edited(certificate, {"instance.vertices.0.weight": 0}), level="bound")
    assert named(report, "dual-feasibility").left == 2 * sum(times)


@pytest.mark.parametrize(("share", "most"), [(3, 24), (4, 30)])
def test_lemma_9_ends_with_both_sides_of_the_papers_inequality(share, most):
    """At y = 3 and f = 2, the pending vertex serves 2 units, and the other its share with two copies of 6."""
    certificate = read_certificate(edited(PENDING, {"assignment": [[2, share]]}))
    *_, last = lemma_9(Examination(certificate).run)
    assert (last.left, last.relation) == ("the cost outside V_S", "<=")
    assert last.right == "(f - 1) * value served in V_S + f * value served outside"
    assert list(last.sides) == [(12, most, ())]


def test_an_edge_that_no_step_closes_has_no_giver():
    """`vchc explain` reads a check's comparisons past the first that fails."""
    run = Examination(read_certificate(edited(MOVED, {"proof.saturation_order": []}))).run
    comparisons = {comparison.left: comparison for comparison in reassignment(run)}
    assert comparisons["the share of one that cannot give"].first_failure() == (0, 3, (0, 0))
    assert list(comparisons["the load before its last move"].sides) == []


def test_version_1_has_no_rows():
    assert Examination(read_certificate(MOVED)).rows == []
