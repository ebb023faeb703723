"""Whatever a run lets through, the checker accepts at the same limit."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.building import document, instance
from vchc_ref import InputError, Limits, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.core.algorithm import ENGINES
from vchc_ref.formats.certificates import writing
from vchc_ref.formats.certificates.acceptance import most_work
from vchc_ref.solving.result import unwrapped

_WHOLE = st.integers(1, 50) | st.integers(1, 10**400)
_NUMBERS = st.sampled_from(
    [
        st.integers(1, 10**9),
        _WHOLE,
        st.floats(0.1, 1000),
        st.builds(mpq, _WHOLE, _WHOLE),
        st.just("1e-300") | _WHOLE,
    ]
)


@st.composite
def long_instances(draw):
    weights, amounts, count = draw(_NUMBERS), draw(_NUMBERS), draw(st.integers(1, 10))
    vertices = st.tuples(weights, amounts, st.sampled_from([1, 3, "unlimited"]))
    edges = st.tuples(st.sets(st.integers(0, count - 1), min_size=1), amounts)
    return instance(
        draw(st.lists(vertices, min_size=count, max_size=count)), draw(st.lists(edges, max_size=20))
    )


@given(long_instances(), st.sampled_from(ENGINES), st.booleans())
def test_the_quick_estimate_is_never_below_the_checkers(problem, engine, is_compact):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(writing, "LARGE", 0 if is_compact else writing.LARGE)
        result = solve(problem, engine=engine)
        estimate = min(most_work(unwrapped(result)), Limits().max_work)
        assert verify(result.to_bytes(), limits=Limits(max_work=estimate))


def ladder(steps):
    """The times grow by 600 digits at each step."""
    rungs = [(([i], f"{i + 1}e299"), ([i, i + 1], "1e-299")) for i in range(steps)]
    return document(
        [((i + 1) ** 2, "unlimited", 1) for i in range(steps + 1)], [e for rung in rungs for e in rung]
    )


def doubles(count, size):
    rng = random.Random(0)
    vertices = [(rng.uniform(800, 1500), rng.uniform(200, 500), 3) for _ in range(count)]
    return document(
        vertices, [(rng.sample(range(count), size), rng.uniform(1, 35)) for _ in range(5 * count)]
    )


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "problem", [ladder(6), doubles(12, 2), doubles(12, 6)], ids=["ladder", "narrow", "wide"]
)
def test_solve_refuses_just_where_the_checker_would(problem, engine):
    written, outcomes = solve(problem, engine=engine).to_bytes(), set()
    for limits in (Limits(max_work=10**power) for power in range(4, 11)):
        try:
            outcomes.add(is_solved := solve(problem, engine=engine, limits=limits).to_bytes() == written)
        except InputError as error:
            assert "--max-work raises it" in str(error)  # noqa: PT017
            outcomes.add(is_solved := False)
        assert is_solved == verify(written, limits=limits).verified
    assert outcomes == {True, False}


def test_tighten_keeps_the_old_bound_if_the_new_one_is_too_long(monkeypatch):
    weak = solve(ladder(6), k=1).to_dict()
    del weak["proof"], weak["dual"]["g"]
    weak["dual"] = {key: [0] * len(values) for key, values in weak["dual"].items()}
    weak["claims"]["lower_bound"] = 0
    limits = Limits(max_work=10**7)
    assert tighten(weak, use_highs=False).lower_bound > 0
    monkeypatch.setattr("vchc_ref.optimizing.finishing.DEFAULT_LIMITS", limits)
    result = tighten(weak, use_highs=False, limits=limits)
    assert result.lower_bound == 0
    assert verify(result, level="bound", limits=limits)
