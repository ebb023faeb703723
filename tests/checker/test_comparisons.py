"""A comparison tests the relation that it states."""

import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vchc_ref.checker.comparisons import VERTEX, Comparison, Sides, each, once

RELATIONS = {"=": operator.eq, "<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}


@given(st.sampled_from(list(RELATIONS)), st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_the_first_failure_and_the_tightest_sides_agree(relation, pairs):
    sides = [Sides(left, right, v) for v, (left, right) in enumerate(pairs)]
    failures = [one for one in sides if not RELATIONS[relation](one.left, one.right)]
    comparison = Comparison(f"a {relation} b", VERTEX, sides)
    assert comparison.first_failure() == next(iter(failures), None)
    if tightest := comparison.tightest():
        assert comparison.is_met(tightest) == (not failures)
        assert comparison.slack(tightest) == min(map(comparison.slack, sides))


@pytest.mark.parametrize(
    ("relation", "left", "slack"),
    [("<=", 1, 2), ("<", 4, -1), (">=", 1, -2), ("=", 1, -2), ("=", 5, -2), ("=", None, None)],
)
def test_slack_is_the_room_to_spare(relation, left, slack):
    assert once(f"a {relation} b", left, 3).slack(Sides(left, 3, ())) == slack


@pytest.mark.parametrize("right", [[1], [1, 2, 3]])
def test_lists_of_two_lengths_never_pass(right):
    with pytest.raises(ValueError, match="zip"):
        Comparison("a = b", VERTEX, each([1, 2], right)).first_failure()


def test_of_tight_sides_the_first_with_something_in_it_is_shown():
    sides = [(1, 2, 0), (0, 0, 1), (5, 5, 2), (3, 3, 3)]
    assert Comparison("a <= b", VERTEX, sides).tightest() == (5, 5, 2)
    assert Comparison("a <= b", VERTEX, sides[:2]).tightest() == (0, 0, 1)
