"""`instance` and `k` tie a certificate to the problem that was asked."""

import pytest

from tests.checker.cases import MOVED, REMOVE, edited, encoded, run_of
from vchc_ref.checker import Limits, verify
from vchc_ref.checker.reading.certificates import read_instance

GIVEN = MOVED["instance"]
SIDES = "{}, but must be the given one, which is {}"
MISSING = "the count of its id in the given instance is 0, but must be 1"
DIFFER = 'edge "e1": the number of vertices that differ from the given ones is {}, but must be 0'


def test_defaults_unlimited_and_repeated_members():
    instance = read_instance(
        {
            "vertices": [
                {"id": 1},
                {"id": "b", "capacity": "3/2", "multiplicity": "unlimited"},
                {"id": "c", "weight": 0, "capacity": 0, "multiplicity": "unlimited"},
                {"id": "d", "capacity": "unlimited", "multiplicity": "unlimited"},
                {"id": "e", "multiplicity": "unlimited"},
            ],
            "edges": [
                {"vertices": ["1", "b", 1, "c"]},
                {"id": "x", "vertices": ["d", "b", 1], "demand": 3},
                {"vertices": []},
            ],
        },
        Limits(),
    )
    assert instance.vertex_ids == ["1", "b", "c", "d", "e"]
    assert instance.weights == [1, 1, 0, 1, 1]
    assert list(map(str, instance.capacities)) == ["4", "3/2", "0", "3", "0"]
    assert instance.multiplicities == [1, 3, 0, 1, 0]
    assert instance[4:7] == (["0", "x", "2"], [[0, 1, 2], [3, 1, 0], []], [1, 3, 1])


def test_the_same_problem_in_another_order_and_under_another_name_is_accepted():
    edges = [edge | {"vertices": edge["vertices"][::-1]} for edge in reversed(GIVEN["edges"])]
    given = {"name": "other", "description": "text", "vertices": GIVEN["vertices"][::-1], "edges": edges}
    report = verify(edited(MOVED, {"instance.name": "mine"}), instance=encoded(given), k=2)
    assert report.verified
    assert [check.name for check in report.checks[:3]] == ["instance", "k", "cover"]


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"vertices": [*GIVEN["vertices"], {"id": "c"}]}, "the number of vertices is " + SIDES.format(2, 3)),
        ({"edges.1": REMOVE}, "the number of edges is " + SIDES.format(2, 1)),
        ({"vertices.0.id": "x", "edges.0.vertices.0": "x"}, 'vertex "a": ' + MISSING),
        ({"vertices.1.weight": 6}, 'vertex "b": the weight is ' + SIDES.format(5, 6)),
        ({"vertices.0.capacity": REMOVE}, 'vertex "a": the capacity is ' + SIDES.format(2, 3)),
        ({"vertices.0.multiplicity": REMOVE}, 'vertex "a": the multiplicity is ' + SIDES.format(2, 1)),
        ({"edges.1.id": REMOVE}, 'edge "e1": ' + MISSING),
        ({"edges.1.demand": "1/2"}, 'edge "e1": the demand is ' + SIDES.format(1, "1/2")),
        ({"edges.1.vertices": ["a"]}, DIFFER.format(2)),
        ({"edges.1.vertices": ["b", "a"]}, DIFFER.format(1)),
    ],
)
def test_any_other_instance_is_rejected(edits, message):
    report = verify(MOVED, instance=edited(GIVEN, edits))
    assert report.verdict == "rejected"
    assert [(check.name, check.message) for check in report.checks if not check.holds] == [
        ("instance", message)
    ]


def test_a_certificate_of_infeasibility_is_tied_too():
    assert verify(run_of([(1, 1, 1)], [("a", 3)]), instance=GIVEN).verdict == "rejected"


def test_another_k_is_rejected():
    report = verify(MOVED, k=3)
    assert (report.verdict, report.checks[0].message) == (
        "rejected",
        "k is 2, but must be the given k, which is 3",
    )


@pytest.mark.parametrize(
    ("edits", "error"),
    [
        ({"edges": REMOVE}, 'top level: the key "edges" is missing'),
        ({"vertices.0.id": REMOVE}, 'vertices[0]: the key "id" is missing'),
        ({"edges.1.demands": 1}, 'edges[1]: unknown key "demands"; did you mean "demand"?'),
        ({"edges.1.id": None}, "edges[1].id: expected text, found null"),
        ({"vertices.1.capacity": -2}, "vertices[1].capacity: -2 is negative"),
        ({"edges.0.id": 1, "edges.1.id": REMOVE}, 'edges[1].id: the id "1" is repeated'),
    ],
)
def test_a_malformed_instance_is_named_as_the_cause(edits, error):
    report = verify(MOVED, instance=edited(GIVEN, edits))
    assert (report.verdict, report.error) == ("malformed", "the given instance: " + error)


def test_the_limits_hold_for_the_instance_too():
    assert "--max-depth" in verify(MOVED, instance=encoded(GIVEN), limits=Limits(max_depth=3)).error
    assert "--max-digits" in verify(MOVED, instance=encoded(GIVEN), limits=Limits(max_digits=0)).error


def test_a_request_of_the_audit_ties_its_instance_and_not_its_k():
    request = {"version": 1, "instance": GIVEN, "k": 3}
    assert verify(MOVED, instance=encoded(request)).verified
    assert verify(MOVED, instance=edited(request, {"instance.edges.0.demand": 99})).verdict == "rejected"


@pytest.mark.parametrize(
    ("edits", "error"),
    [
        ({"version": 2}, "version: expected 1, found 2"),
        ({"version": True}, "version: expected 1, found true"),
        ({"k": 0}, "k: expected a whole number, at least 1, found 0"),
        ({"k": REMOVE}, 'top level: the key "k" is missing'),
    ],
)
def test_a_malformed_request_is_named_as_the_cause(edits, error):
    report = verify(MOVED, instance=edited({"version": 1, "instance": GIVEN, "k": 2}, edits))
    assert (report.verdict, report.error) == ("malformed", "the given instance: " + error)
