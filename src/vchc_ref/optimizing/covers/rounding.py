"""Covers straight from the LP's solution x."""

from collections.abc import Sequence
from math import ceil

from vchc_ref.core.instance import Instance
from vchc_ref.optimizing.lp.doubles import TOLERANCE

_NEARLY_A_COPY = 0.9
"""A rough solution has this where the true one has 1. Smaller values get a copy only if an edge needs it."""


def rounded_up(x: Sequence[float], limits: Sequence[int]) -> list[int]:
    """A cover, if x has an assignment in LP (1)."""
    return [min(max(ceil(count - TOLERANCE), 0), limit) for count, limit in zip(x, limits, strict=True)]


def rounded_where_needed(x: Sequence[float], instance: Instance) -> list[int]:
    """Where no capacity binds: an edge that has no copy yet gets one of its vertex with the largest x.

    That is a cover even if x is only the rough solution of an unfinished solve.
    """
    copies = [int(count > _NEARLY_A_COPY) for count in x]
    for members in instance.members:
        if not any(map(copies.__getitem__, members)):
            copies[max(members, key=x.__getitem__)] = 1
    return copies
