import pytest

from tests.building import instance
from vchc_ref import solve


def test_a_cover_that_needs_the_extra_copies():
    assert str(solve(instance([(1, 1, 1), (2, 1, 1)], [([0, 1], 2), ([0], 1)]))).splitlines() == [
        "Instance     2 vertices, 2 edges, f = 2, k = 2",
        'Cover        3 copies of 2 vertices: "v0" x 2, "v1" x 1',
        'Past limit   "v0" (2, limit 1)',
        "Cost         4",
        "Lower bound  5, for covers within the original limits",
        "Cost/bound   0.8; promised at most 2",
        "Warning      the original instance is infeasible, so the guarantee is empty",
        'Hall set     these edges ask for more than their vertices can give: "e0", "e1"',
        "Shortfall    1 of the demand of 3 (33.4%) has to stay unserved within the original limits",
        'Full         2 vertices are full, and more capacity there would help: "v0", "v1"',
        "Next         vchc optimize with --unserved 1 finds the cheapest plan that serves the rest",
    ]


@pytest.mark.parametrize(
    ("weight", "text"),
    [
        ("171/4", "42.75"),
        ("2951/2", "1475.5"),
        ("1/3", "~0.3333334 (1/3)"),
        ("1234567890.25", "1234567890.25"),
        ("10000000000/3", "~3333333333.4 (rounded up)"),
    ],
)
def test_a_decimal_comes_first(weight, text):
    assert f"\nCost         {text}\n" in str(solve(instance([(weight, 1, 1)], [([0], 1)])))


def test_k_1_promises_nothing():
    assert "no ratio is promised" in str(solve(instance([(1, 1, 1)], [([0], 1)]), 1))


def test_long_lists_are_cut():
    many = instance([(1, 1, 1)] * 100, [([v], 1) for v in range(100)])
    assert '"v11" x 1 and 88 more' in str(solve(many))


def test_ids_cannot_drive_the_terminal():
    name = "\x1b[2J\nCost 0"
    text = str(solve({"name": name, "vertices": [{"id": name}], "edges": [{"vertices": [name]}]}))
    assert "\x1b" not in text
    assert "\nCost 0" not in text
