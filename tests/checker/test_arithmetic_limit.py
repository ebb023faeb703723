"""The limit on arithmetic refuses short files that would exhaust time or memory, and no ordinary ones."""

import pytest

from tests.checker.cases import BRANCHED, MOVED, ROUNDED, TRIANGLE, edited, version_2
from vchc_ref.checker import Limits, verify
from vchc_ref.checker.reading.certificates import read_certificate

LONG = "1" * 300_000
REFUSAL = "the arithmetic passes the limit of 50,000,000,000; --max-work raises it"


def wide(vertices=80, edges=100):
    """Every edge holds every vertex, and "@0" is a long number."""
    return {
        "format": "vchc-certificate",
        "version": 1,
        "instance": {
            "vertices": [{"id": v, "weight": 1, "capacity": 1, "multiplicity": 1} for v in range(vertices)],
            "edges": [{"id": e, "vertices": list(range(vertices)), "demand": 1} for e in range(edges)],
        },
        "k": 1,
        "status": "cover",
        "values": [LONG, f"1/{LONG}"],
        "claims": {"cost": 0, "lower_bound": 0, "ratio": None},
        "assignment": [[0] * vertices] * edges,
        "dual": {"y": [0] * edges, "z": [0] * vertices, "eta": [0] * vertices},
    }


@pytest.mark.parametrize(
    "edits",
    [
        {"dual.y": ["@0"] * 100},
        {"dual.y.0": "@1"},
        {"dual.y": [f"1/{10**3000 + e}" for e in range(100)]},
        {"dual.z": ["@0"] * 80},
        {"dual.g": [["@0"] * 80] * 100},
        {"assignment": [["@1"] * 80] * 100},
        {"k": "@0"},
        {f"instance.edges.{e}.demand": LONG for e in range(100)},
        {f"instance.vertices.{v}.capacity": LONG for v in range(80)},
        {
            "proof": {
                "initial_assignment": [[0] * 80] * 100,
                "saturation_order": [{"vertex": 0, "time": "@1", "released": []}] * 2000,
                "charges": [[0] * 80] * 100,
            }
        },
    ],
    ids=range(10),
)
def test_a_long_number_in_many_places_is_refused(edits):
    assert verify(edited(wide(), edits), level="bound").error.endswith(REFUSAL)


def test_a_long_number_in_few_places_is_checked():
    assert verify(edited(wide(2, 2), {"dual.y.0": "@1", "dual.z.0": "@0"})).verdict == "rejected"


def test_the_limit_can_be_raised_and_lowered():
    assert read_certificate(edited(wide(), {"dual.y": ["@0"] * 100}), Limits(max_work=10**15)).k == 1
    assert "--max-work" in verify(edited(MOVED, {"claims.cost": LONG}), limits=Limits(max_work=10**6)).error


def test_the_given_instance_is_limited_too():
    given = {
        "vertices": [{"id": v} for v in range(2000)],
        "edges": [{"vertices": list(range(2000)), "demand": LONG}],
    }
    assert verify(MOVED, instance=given).error.endswith(REFUSAL)


def test_rows_that_grow_from_one_to_the_next_are_refused():
    rows = [{"rule": "rounding", "rows": [[index, "1e9999"]]} for index in range(2000)]
    grown = edited(TRIANGLE, {"bound.rows": TRIANGLE["bound"]["rows"] + rows})
    assert verify(grown, level="bound").error.endswith(REFUSAL)


def test_a_wide_row_in_very_many_nodes_is_refused():
    rows = [{"rule": "clique", "vertices": [0] * 30_000}]
    wide_rows = version_2([(1, 1, 1)], [], [], 0, rows, [{"multipliers": [[0, 1]]}] * 10_000)
    assert verify(wide_rows, level="bound").error.endswith(REFUSAL)


@pytest.mark.parametrize("certificate", [MOVED, ROUNDED, BRANCHED])
def test_short_numbers_need_little(certificate):
    assert verify(certificate, level="bound", limits=Limits(max_work=10**4))


def test_rows_with_unrelated_denominators_cost_only_what_meets_in_one_sum():
    """As `optimize` writes them for demands of 17 digits: an edge's price 1/d makes its row whole."""
    demands = [f"{10**16 + 2 * e + 1}/{10**15}" for e in range(500)]
    rows = [{"rule": "prices", "y": [[e, "/".join(d.split("/")[::-1])]]} for e, d in enumerate(demands)]
    rows.append({"rule": "rounding", "rows": [[0, "1/3"]]})
    leaf = {"multipliers": [[e, "1/1000"] for e in range(500)] + [[500, "1/2"]]}
    tree = [node for _ in range(20) for node in ({"branch": [0, 0]}, leaf)] + [leaf]
    edges = [("a", demand) for demand in demands]
    certificate = version_2([(1, 10**4, 1)], edges, [[demand] for demand in demands], 1, rows, tree)
    assert verify(certificate, level="optimum", limits=Limits(max_work=10**7))


def test_unrelated_denominators_that_do_meet_are_refused():
    rows = [{"rule": "prices", "y": [[0, f"1/{10**300 + row}"]]} for row in range(1000)]
    leaf = {"multipliers": [[row, 1] for row in range(1000)]}
    assert verify(
        version_2([(1, 1, 1)], [("a", 1)], [[1]], 1, rows, [leaf] * 5), level="bound"
    ).error.endswith(REFUSAL)
