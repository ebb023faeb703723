import pytest
from hypothesis import given
from hypothesis import strategies as st

from vchc_ref import InputError, Limits
from vchc_ref.core.rational import Rational, dot, parse, remembering, to_json, to_text, total
from vchc_ref.core.support.display import rounded, shown

rationals = st.builds(Rational, st.integers(), st.integers(min_value=1))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("007", 7),
        ("0.1", Rational(1, 10)),
        ("5.16e+22", 516 * 10**20),
        ("-.5E-1", Rational(-1, 20)),
        ("2.", 2),
        ("+6/4", Rational(3, 2)),
        ("010/02", 5),
        ("00.0100", Rational(1, 100)),
    ],
)
def test_numbers_are_read_as_written(text, value):
    assert parse(text) == value
    assert type(parse(text)) is type(value)


@pytest.mark.parametrize(
    "text", ["", ".", "e5", "nan", "inf", "1/0", "1/-2", "1_0", "0x10", " 1", "1\n", "٣", "1.5/2"]
)
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_limits_name_their_flag():
    with pytest.raises(InputError, match="--max-exponent"):
        parse("1e" + "9" * 5000)
    with pytest.raises(InputError, match="--max-digits"):
        parse("1234", Limits(max_digits=3))
    assert parse("1.23", Limits(max_digits=3)) == Rational(123, 100)


@given(rationals)
def test_text_round_trips(value):
    assert parse(to_text(value)) == value


def test_json_integers_end_where_doubles_do():
    assert [to_json(q) for q in (2**53 - 1, 2**53, Rational(4, 2), Rational(1, 2))] == [
        2**53 - 1,
        str(2**53),
        2,
        "1/2",
    ]


@given(rationals, st.integers(1, 12))
def test_rounding_is_to_the_nearest(value, digits):
    assert abs(parse(rounded(value, digits)) - value) <= abs(value) * 5 / Rational(10) ** digits


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (429, "429"),
        (Rational(7, 3), "7/3"),
        (Rational(31457, 2), "15728.5"),
        (Rational(10**6, 7), "~142857.1 (rounded)"),
        (Rational(1, 3 * 10**9), "~3.333333e-10 (rounded)"),
        (Rational(10) ** 5000 - 1, "~1e+5000 (rounded)"),
    ],
    ids=range(6),
)
def test_long_values_are_marked_as_rounded(value, text):
    assert shown(value) == text


@given(st.lists(st.tuples(rationals, st.sampled_from([0, 1, Rational(1), Rational(2, 3)])), max_size=40))
def test_sums(pairs):
    assert total(a for a, _ in pairs) == sum(a for a, _ in pairs)
    assert dot([a for a, _ in pairs], [b for _, b in pairs]) == sum(a * b for a, b in pairs)


def test_values_are_remembered_without_their_hash():
    class Unhashable(int):
        __hash__ = None

    calls = []
    doubled = remembering(lambda value: calls.append(value) or 2 * value)
    assert [doubled(q) for q in (Unhashable(7), Rational(7), Unhashable(8), 7)] == [14, 14, 16, 14]
    assert calls == [7, 8]
    assert dot([1, 2], [Unhashable(3), Unhashable(4)]) == 11
