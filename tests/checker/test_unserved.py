"""A plan that leaves demand unserved says so, and can be tied to the problem that was asked."""

import json
from decimal import Decimal

import pytest
from gmpy2 import mpq

from tests.checker.cases import MOVED, edited, run_of
from tests.checker.naive import instance_of, with_true_claims
from vchc_ref.checker import verify

ASKED = instance_of([(5, 6, 1)], [("a", 6), ("a", 2)])


def partial(allowance, k=1):
    """The run on the instance that was asked, with a free vertex."""
    text = json.dumps(run_of([(5, 6, 1), (0, allowance, 1)], [("ab", 6), ("ab", 2)], k))
    return json.loads(text.replace('"b"', '"vchc:unserved"'))


def lines(certificate, **options):
    return str(verify(certificate, **options)).split("\n  ")


def test_a_plan_that_serves_nothing_says_so():
    assert lines(partial(8), level="optimum") == [
        "VERIFIED certificate (level optimum; 1 vertex, 2 edges, k = 1)",
        "The assignment is a partial cover of cost 0, within the original multiplicities.",
        "It leaves 8 of the demand of 8 unserved, where 8 may be.",
        "It is optimal: no cheaper partial cover that leaves at most 8 unserved exists within the original "
        "multiplicities.",
    ]


def test_the_amounts_come_from_the_numbers_and_not_the_description():
    lying = edited(partial(3), {"instance.description": "At most 0 stays unserved."})
    assert lines(lying)[2:4] == [
        "It leaves 3 of the demand of 8 unserved, where 3 may be.",
        "No partial cover within the original multiplicities that leaves at most 3 unserved costs less than "
        "25/6.",
    ]
    assert [verify(lying).to_dict()[key] for key in ("unserved", "allowance")] == [3, 3]
    assert "unserved" not in str(verify(edited(MOVED, {"instance.description": "3 stays unserved."})))


def test_the_order_of_the_vertices_hides_nothing():
    whole = partial(8)
    whole["instance"]["vertices"].reverse()
    whole["instance"]["edges"][0]["vertices"].reverse()
    whole["assignment"][0].reverse()
    whole["dual"] = {"y": [0, 0], "z": [0, 0], "eta": [0, 0]}
    report = verify(whole, level="optimum", instance=ASKED, unserved="100%")
    assert (report.verified, report.unserved, report.vertex_count) == (True, 8, 1)


def test_what_the_free_vertex_takes_beyond_the_demand_is_not_unserved():
    generous = edited(partial(3), {"assignment": [[6, 1], [0, 2]]})
    assert verify(generous, level="bound").unserved == 2


def test_extra_copies_of_the_free_vertex_pass_the_allowance():
    told = lines(partial(3, k=2))
    assert told[2] == (
        "It leaves 6 of the demand of 8 unserved, where 3 may be. "
        "It passes that allowance, which k multiplies too."
    )
    assert told[-1].startswith("The guarantee is empty unless a partial cover")
    assert lines(partial(1, k=2))[-1].endswith("it has no partial cover that leaves at most 1 unserved.")


def test_infeasibility_names_the_allowance():
    assert "no partial cover that leaves at most 1 of the demand of 8 unserved" in lines(partial(1))[1]


@pytest.mark.parametrize(
    "edits", [{"instance.vertices.1.multiplicity": 2}, {"instance.vertices.1.weight": 1}]
)
def test_a_vertex_with_other_numbers_is_an_ordinary_one(edits):
    report = verify(with_true_claims(edited(partial(3), edits)), level="bound")
    assert (report.verified, report.unserved, report.allowance, report.vertex_count) == (True, 0, None, 2)


@pytest.mark.parametrize("unserved", [2, "2", " 25 %", "4/2", 2.0, Decimal("2.0"), mpq(2)], ids=repr)
def test_an_amount_or_a_share_ties_the_plan_to_the_problem(unserved):
    assert verify(partial(2), instance=ASKED, unserved=unserved)
    assert verify(partial(2), instance=partial(7)["instance"], unserved=unserved)
    for other in (partial(3), partial("3/2"), run_of([(5, 6, 1)], [("a", 6), ("a", 2)])):
        assert verify(other, instance=ASKED, unserved=unserved).verdict == "rejected"
    other_demands = edited(ASKED, {"edges.0.demand": 5, "edges.1.demand": 3})
    assert verify(partial(2), instance=other_demands, unserved=unserved).verdict == "rejected"


def test_without_unserved_a_partial_cover_answers_another_problem():
    message = "instance: the allowance for unserved demand is 8, but must be the given one, which is none"
    assert lines(partial(8), instance=ASKED)[1] == message
    assert verify(partial(2), instance=partial(2)["instance"])


@pytest.mark.parametrize("unserved", [-1, "101%", "some", "", "%", True, float("nan"), [3]], ids=repr)
def test_a_bad_allowance_is_malformed(unserved):
    assert "--unserved" in verify(partial(2), instance=ASKED, unserved=unserved).error


def test_the_id_of_the_free_vertex_cannot_be_shared():
    taken = {"vertices": [{"id": "vchc:unserved"}], "edges": []}
    assert "rename that vertex" in verify(partial(2), instance=taken, unserved=2).error


def test_an_allowance_needs_an_instance():
    with pytest.raises(ValueError, match="unserved needs instance"):
        verify(partial(2), unserved=2)
