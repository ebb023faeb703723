"""Shrinking what a climb finds. Its large numbers are tied to each other, so none can shrink alone."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from vchc_ref.core.rational import Number, simplest
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.climbing.moves import levelled
from vchc_ref.search.shrinking import shrink, size


def shrink_levelled(case: Case, scope: Scope, fails: Callable[[Case], bool]) -> Case:
    """Like `shrink`, but `levelled` weights follow each step, and near ties may change their unit."""

    def is_kept(case: Case) -> bool:
        return scope.admits(case) and fails(case)

    while True:
        if levelled(case) == case:
            case = min(case, levelled(shrink(case, scope, lambda case: is_kept(levelled(case)))), key=size)
        case = shrink(case, scope, fails)
        smaller = sorted((other for other in _in_smaller_units(case) if size(other) < size(case)), key=size)
        if (found := next(filter(is_kept, smaller), None)) is None:
            return case
        case = found


def _in_smaller_units(case: Case) -> Iterator[Case]:
    """Read each number as a multiple of one of them, give or take a rest. The unit shrinks; rests stay."""
    instance = case.instance
    columns = instance.weights, instance.capacities, instance.demands
    for old in sorted({q for column in columns for q in column if q > 1}):
        for new in (1, 2, 10, 100, 1000):
            w, c, d = (tuple(_converted(q, old, new) for q in column) for column in columns)
            yield Case(replace(instance, weights=w, capacities=c, demands=d), case.k)


def _converted(value: Number, old: Number, new: int) -> Number:
    return simplest(max(0, value + (2 * value + old) // (2 * old) * (new - old)))
