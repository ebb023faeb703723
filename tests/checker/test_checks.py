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
# a and b each give all of their 2 units. c takes 3 and is full, and d takes the last one.
TWO_GIVERS = edited(
    run_of([(1, 1, 1), (2, 1, 2), (20, 4, 1), (30, 9, 1)], [("abcd", 4), ("c", 1), ("d", 1)]),
    {
        ORDER: steps((0, 1, [0]), (1, 2, [1]), (2, 14, [2]), (3, 22, [3])),
        "assignment.0": [0, 0, 3, 1],
    },
)

FAILURES = [
    ("cover", MOVED, {"assignment.0": [4, -1]}, 'the assignment of edge "e0" at vertex "b" is -1, below 0'),
    ("cover", MOVED, {"assignment.1": ["1/2"]}, 'edge "e1" is served 1/2, less than its demand 1'),
    (
        "multiplicity",
        PENDING,
        {"assignment.0": [3, 2]},
        'vertex "a" has load 3, but k times its copies hold only 2',
    ),
    (
        "multiplicity",
        UNUSABLE,
        {"assignment.0": [0, 1, 1]},
        'vertex "b" has load 1, but k times its copies hold only 0',
    ),
    (
        "multiplicity",
        UNUSABLE,
        {"assignment.0": [1, 0, 1]},
        'vertex "a" has load 1, but k times its copies hold only 0',
    ),
    ("dual-feasibility", MOVED, {"dual.y.1": -1}, 'y of edge "e1" is -1, below 0'),
    ("dual-feasibility", MOVED, {"dual.z.1": -1}, 'z of vertex "b" is -1, below 0'),
    ("dual-feasibility", MOVED, {"dual.eta.1": "-1/2"}, 'eta of vertex "b" is -1/2, below 0'),
    ("dual-feasibility", MOVED, {"dual.g.0.1": -1}, 'g of edge "e0" at vertex "b" is -1, below 0'),
    (
        "dual-feasibility",
        MOVED,
        {"dual.z.1": "1/4", "dual.g.0.1": "1/2"},
        'y of edge "e0" is 1, above z + g = 3/4 at vertex "b"',
    ),
    (
        "dual-feasibility",
        PENDING,
        {"dual.eta.0": 1},
        'at vertex "a", c*z + sum(d*g) - eta is 2, above its weight 1',
    ),
    (
        "dual-feasibility",
        MOVED,
        {"dual.y.1": 3, "dual.g": REMOVE},
        'at vertex "b", c*z + sum(d*g) - eta is 6, above its weight 5',
    ),
    (
        "dual-feasibility",
        MOVED,
        {"dual.y.1": 3, "dual.z.1": 1, "dual.g": REMOVE},
        'at vertex "b", c*z + sum(d*g) - eta is 6, above its weight 5',
    ),
    ("claims", PENDING, {"claims.cost": 13}, "the claimed cost is 13, but it comes to 14"),
    ("claims", PENDING, {"claims.lower_bound": 11}, "the claimed lower bound is 11, but it comes to 13"),
    ("claims", PENDING, {"k": 3, "claims.ratio": "3/2"}, "the claimed ratio is 3/2, but it comes to 2"),
    ("claims", SPLIT, {"claims.ratio": None}, "the claimed ratio is none, but it comes to 4"),
    ("claims", PENDING, {"k": 1}, "the claimed ratio is 2, but it comes to none"),
    ("final-inequality", HEAVY, {"dual.y.0": "1/2"}, "the cost 4 is above ratio * lower bound = 3"),
    (
        "hall-set",
        INFEASIBLE,
        {"hall_set": [0, 1]},
        "the set's edges ask for 6, and their vertices can hold 22",
    ),
    ("hall-set", INFEASIBLE, {"hall_set": []}, "the set's edges ask for 0, and their vertices can hold 0"),
    (
        "hall-set",
        INFEASIBLE,
        {"instance.edges.1.demand": 4},
        "the set's edges ask for 4, and their vertices can hold 4",
    ),
    (
        "hall-set",
        INFEASIBLE,
        {"instance.edges.1.demand": 3, "hall_set": [1, 1]},
        'edge "e1" stands 2 times in the set, not 1',
    ),
    (
        "hall-set",
        AUGMENTED,
        {"status": "infeasible"},
        "the set's edges ask for 3, and their vertices can hold 4",
    ),
    ("hall-set", PENDING, {"hall_set": [0]}, "the set's edges ask for 5, and their vertices can hold 5"),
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
        'vertex "a" saturates at time -1, but the clock is already at 0',
    ),
    (
        "saturation-order",
        MOVED,
        {ORDER: steps((1, 2, [1]), (0, 1, [0]))},
        'vertex "a" saturates at time 1, but the clock is already at 2',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {ORDER: steps((1, 1, []), (2, 2, [2]))},
        'vertex "b" saturates, but m*c is 0, not above 0',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER: steps((0, 1, []), (0, 1, []), (1, 3, [0, 1]))},
        'vertex "a" saturates in step 1, but did so in step 0',
    ),
    (
        "saturation-order",
        HEAVY,
        {ORDER: steps((0, 1, [0]), (1, 1, [1]))},
        'vertex "b" saturates, but its open demand is 0, not above 0',
    ),
    (
        "saturation-order",
        run_of([(0, 1, 1)], []),
        {ORDER: steps((0, 0, [0]))},
        'vertex "a" saturates, but its open demand is 0, not above 0',
    ),
    (
        "saturation-order",
        HEAVY,
        {ORDER + ".0.released": [0, 1]},
        'step 0 releases vertex "b", which is not pending',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER + ".1.released": [0, 1, 0]},
        'step 1 releases vertex "a", which is not pending',
    ),
    (
        "saturation-order",
        PENDING,
        {ORDER + ".1.released": [0]},
        'step 1 releases vertices without "b", the one that saturates',
    ),
    ("saturation-order", MOVED, {"dual.y.1": "3/2"}, 'y of edge "e1" is 3/2, but the steps give 2'),
    ("saturation-order", UNUSABLE, {"dual.y.1": 1}, 'y of edge "e1" is 1, but the steps give 0'),
    ("saturation-order", MOVED, {ORDER: []}, 'y of edge "e0" is 1, but the steps give 0'),
    (
        "saturation-order",
        MOVED,
        {"dual.z.1": 1},
        'z of vertex "b" rises while its open demand 4 is within its capacity 4',
    ),
    (
        "saturation-order",
        HEAVY,
        {"dual.z.0": "1/2"},
        'z of vertex "a" stops while its open demand 3 is above its capacity 2',
    ),
    ("saturation-order", MOVED, {"dual.g.0.1": 2}, 'g of edge "e0" at vertex "b" is 2, but the steps give 1'),
    ("saturation-order", PENDING, {"dual.eta.0": 3}, 'eta of vertex "a" is 3, but the steps give 2'),
    (
        "saturation-order",
        PENDING,
        {ORDER: steps((0, 1, []), (1, 3, [])), "dual.eta.0": 3},
        'eta of vertex "a" is 3, but the steps give 2',
    ),
    ("saturation-order", HEAVY, {"dual.eta.1": 1}, 'eta of vertex "b" is 1, but the steps give 0'),
    ("saturation-order", UNUSABLE, {"dual.eta.0": 10}, 'eta of vertex "a" is 10, but the steps give 9'),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.eta.0": 1, "instance.vertices.0.weight": 11},
        'eta of vertex "a" is 1, but the steps give 0',
    ),
    (
        "saturation-order",
        run_of([(0, 1, 0)], []),
        {"dual.eta.0": 1},
        'eta of vertex "a" is 1, but the steps give 0',
    ),
    (
        "saturation-order",
        UNUSABLE,
        {"dual.z.1": 0, "dual.eta.1": 3},
        'eta of vertex "b" is 3, but the steps give 0',
    ),
    (
        "saturation-order",
        MOVED,
        {"instance.vertices.1.weight": 6},
        'vertex "b" saturates, but c*z + sum(d*g) - eta is 5, not its weight 6',
    ),
    (
        "lemma-2",
        MOVED,
        {ORDER: steps((0, 1, []), (1, 2, [0, 1]))},
        'vertex "a", pending since step 0, did not have to wait for step 1',
    ),
    (
        "lemma-2",
        PENDING,
        {ORDER + ".1.released": [1]},
        'vertex "a", pending since step 0, is not released in the 2 steps',
    ),
    (
        "lemma-3",
        MOVED,
        {ORDER + ".1": REMOVE},
        'edge "e1" is still open after the last step: its open demand is 1, not 0',
    ),
    (
        "lemma-3",
        PENDING,
        {INITIAL + ".0": [-1, 6]},
        'the initial assignment of edge "e0" at vertex "a" is -1, below 0',
    ),
    ("lemma-3", PENDING, {INITIAL + ".0": [2, 4]}, 'edge "e0" is initially served 6, not its demand 5'),
    (
        "lemma-3",
        MOVED,
        {INITIAL + ".0": [2, 1]},
        'vertex "b" serves edge "e0", closed in step 0; its release is 1',
    ),
    (
        "lemma-3",
        HEAVY,
        {INITIAL + ".0": [2, 1]},
        'vertex "b" serves edge "e0", closed in step 0; its release is none',
    ),
    (
        "lemma-3",
        PENDING,
        {INITIAL + ".0": [3, 2]},
        'vertex "a" has initial load 3, but k times its copies hold only 2',
    ),
    ("proposition-4", HEAVY, {"dual.z.0": 2}, 'heavy vertex "a" serves edge "e0", but its z is 2 and y is 1'),
    (
        "proposition-4",
        HEAVY,
        {"dual.eta.1": "1/2"},
        'vertex "b" was never pending, but its eta is 1/2, not 0',
    ),
    (
        "lemma-5",
        PENDING,
        {INITIAL + ".0": [1, 4]},
        'vertex "a" was pending, so its load must be k*m*c = 2, but it is 1',
    ),
    (
        "lemma-5",
        PENDING,
        {"dual.eta.0": 1},
        'vertex "a" was pending and costs 2, but pays 4 at edge "e0"\'s y',
    ),
    (
        "lemma-6",
        MOVED,
        {CHARGES + ".1": ["1/2"]},
        'vertex "b" charges edge "e1" for 1/2, less than the 1 that it serves',
    ),
    ("lemma-6", MOVED, {CHARGES + ".1": [2]}, 'vertex "b" charges edge "e1" for 2, more than its demand 1'),
    ("lemma-6", SPLIT, {CHARGES + ".0.1": 3}, 'vertex "b" charges for 4 in all, more than its capacity 3'),
    ("lemma-6", MOVED, {CHARGES + ".0.1": 2}, 'the charges of vertex "b" bring in 4, not its weight 5'),
    (
        "reassignment",
        PENDING,
        {"assignment.0": [1, 4]},
        'vertex "a" was pending, yet serves 1 of edge "e0" instead of 2',
    ),
    (
        "reassignment",
        HEAVY,
        {"assignment.0": [0, 3], CHARGES + ".0": [3, 3]},
        'vertex "b" serves 3 of edge "e0", but moves can bring it only to 0',
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [2, 3, 2]},
        'vertex "b" serves 3 of edge "e0", but moves can bring it only to 2',
    ),
    ("reassignment", MOVED, {"assignment.0": [1, 3]}, 'of edge "e0", 2 is given away but 3 is taken'),
    ("reassignment", MOVED, {"assignment.0": [0, 0]}, 'of edge "e0", 3 is given away but 0 is taken'),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [2, 1]},
        'a move on edge "e0" stopped short: 1 changed hands where whole moves explain 0',
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [4, 2, 1]},
        'a move on edge "e0" stopped short: 3 changed hands where whole moves explain 2',
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [0, 3, 4], CHARGES + ".0": [7, 5, 5]},
        'a move on edge "e0" stopped short: 2 vertices are left part way, by 1 moves',
    ),
    (
        "reassignment",
        MOVED,
        {"instance.vertices.0.capacity": 3},
        'vertex "a" gave demand away at a load of at most 3, within its capacity 3',
    ),
    (
        "reassignment",
        SPLIT,
        {"instance.vertices.0.capacity": 5},
        'vertex "a" gave demand away at a load of at most 5, within its capacity 5',
    ),
    (
        "reassignment",
        MOVED,
        {"assignment.0": [3, 0]},
        'a move is left: vertex "b" has 0 of edge "e0" and could have 3',
    ),
    (
        "reassignment",
        SPLIT,
        {"assignment.0": [5, 2, 0]},
        'a move is left: vertex "c" has 0 of edge "e0" and could have 2',
    ),
    ("lemma-8", PENDING, {"dual.eta.0": 0}, 'at vertex "a", c*z + sum(d*g) - eta is 3, above its weight 1'),
    (
        "lemma-9",
        PENDING,
        {CHARGES + ".0.0": 4},
        'vertex "a" charges edge "e0" for 4, but its case of the lemma gives 2',
    ),
    (
        "lemma-9",
        HEAVY,
        {CHARGES + ".0.0": 3},
        'vertex "a" charges edge "e0" for 3, but its case of the lemma gives 6',
    ),
    (
        "lemma-9",
        MOVED,
        {CHARGES + ".0.0": 0},
        'vertex "a" charges edge "e0" for 0, but its case of the lemma gives 3',
    ),
    (
        "lemma-9",
        HEAVY,
        {CHARGES + ".0.1": 1},
        'vertex "b" charges edge "e0" for 1, but its case of the lemma gives 0',
    ),
    (
        "lemma-9",
        HEAVY,
        {"instance.vertices.0.weight": 4},
        'vertex "a" costs 8, but its charges bring in only 6',
    ),
    (
        "lemma-9",
        MOVED,
        {"instance.vertices.1.weight": 6},
        'vertex "b" costs 6, but its charges bring in only 5',
    ),
    (
        "lemma-9",
        MOVED,
        {"assignment.0": [3, 0], CHARGES + ".0.0": 6},
        'edge "e0" is charged for 9, more than f times its demand, 6',
    ),
    ("lemma-10", PENDING, {"dual.eta.0": 8}, "(k - 1) * sum(d*y) is 15, above k * lower bound = 14"),
    ("lemma-10", PENDING, {"k": 3, "dual.eta.0": 6}, "(k - 1) * sum(d*y) is 30, above k * lower bound = 27"),
    ("lemma-10", PENDING, {"k": 1, "dual.eta.0": 16}, "(k - 1) * sum(d*y) is 0, above k * lower bound = -1"),
    ("lemma-11", PENDING, {"dual.eta.0": 9}, "the cost 14 is above f * sum(d*y) - k * sum(m*eta) = 12"),
    (
        "lemma-11",
        PENDING,
        {"k": 1, "dual.eta.0": 17},
        "the cost 14 is above f * sum(d*y) - k * sum(m*eta) = 13",
    ),
    (
        "saturation-order",
        MOVED,
        {"instance.vertices.1.capacity": 3, "dual.z.1": 2},
        'z of vertex "b" rises while its open demand 1 is within its capacity 3',
    ),
    ("lemma-2", LATE, {}, 'vertex "a", pending since step 0, did not have to wait for step 3'),
    (
        "reassignment",
        HALVES,
        {"instance.vertices.0.capacity": "1/2"},
        'vertex "a" gave demand away at a load of at most 1/2, within its capacity 1/2',
    ),
    ("lemma-11", SPLIT, {"dual.eta.1": 9}, "the cost 13 is above ratio * lower bound = 12"),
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
        ("reassignment", TWO_GIVERS, {}),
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
