"""Small instances as Hypothesis strategies."""

from functools import cache

from hypothesis import strategies as st

from vchc_ref.core.instance import Instance
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.small import small_case


def instances(
    *,
    max_vertices: int = 12,
    max_edges: int = 14,
    max_rank: int | None = None,
    integers_only: bool = False,
    max_value: int | None = None,
) -> st.SearchStrategy[Instance]:
    """Small instances, feasible or not, that reach what breaks real code.

    Among them are ties, zeros, unusable vertices, parallel, empty and large edges, demand that is
    barely feasible or barely infeasible (for k = 1, 2 or 3), long chains of pending vertices,
    fractions, and values past 2^31, 2^53 and 2^63.

    Args:
        max_vertices: The most vertices.
        max_edges: The most edges.
        max_rank: The most vertices in an edge.
        integers_only: Draw no fractions.
        max_value: The largest numerator and denominator.

    Returns:
        A Hypothesis strategy for `Instance`s, which shrink.

    Raises:
        InputError: A limit is no whole number, or is too small.

    Example:
        >>> from hypothesis import given, settings
        >>> from vchc_ref import solve
        >>> from vchc_ref.checker import verify
        >>> from vchc_ref.testing import instances
        >>> @settings(max_examples=10, database=None, deadline=None)
        ... @given(instances(max_vertices=5))
        ... def test_every_run_verifies(instance):
        ...     assert verify(solve(instance))
        >>> test_every_run_verifies()
    """
    scope = Scope(max_vertices, max_edges, max_rank, integers_only, max_value, ks=(2, 1, 3))
    return cases(scope).map(lambda case: case.instance)


@st.composite
def cases(draw: st.DrawFn, scope: Scope) -> Case:
    """An instance with the k that it was made for."""

    def up_to(high: int) -> int:
        # Every draw is one integer below 100, from a strategy that is built once. That keeps an example
        # cheap. It also keeps a seed's examples the same in every process: into draws of 100 or more,
        # Hypothesis mixes the constants of whichever modules happen to be loaded.
        if high >= 100:
            return (100 * up_to(high // 100) + up_to(99)) % (high + 1)
        return draw(_integers_up_to(high))

    return small_case(Dice(up_to), scope)


@cache
def _integers_up_to(high: int) -> st.SearchStrategy[int]:
    return st.integers(0, high)
