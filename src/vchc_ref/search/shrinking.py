"""Making a failing case small.

Hypothesis shrinks only what it generated itself, and for as long as it likes. An audit also has to
shrink cases of the corpus, and to bound the number of attempts, since one may last a whole time-out.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any

from gmpy2 import gcd, lcm

from vchc_ref.core.instance import Instance, sub_instance
from vchc_ref.core.rational import Number, Rational, ceiling, simplest
from vchc_ref.search.cases import Case, Scope, numbers_of, plain_instance

_COLUMNS = ("multiplicities", "weights", "capacities", "demands")
_UNITS = (("weights",), ("capacities", "demands"))
_FEW_PARTS = 40  # Vertices or edges. Up to here it is quick enough to try every block of every length.
# Small numbers, and the limits of common number types: a fault of overflow should shrink to its own.
_LANDMARKS = (1, 0, 2, 3, 2**16, 2**31, 2**32, 2**53 + 1, 2**63, 2**64)


def size(case: Case) -> tuple[Number, ...]:
    """Smaller is simpler: vertices, edges, incidences, fractions, and then the numbers themselves."""
    instance, numbers = case.instance, numbers_of(case.instance)
    return (
        len(instance.weights),
        len(instance.members),
        sum(map(len, instance.members)),
        sum(q.denominator != 1 for q in numbers),
        sum(q.numerator + q.denominator for q in numbers),
        case.k,
        instance != _renamed(instance),
    )


def shrink(
    case: Case, scope: Scope, fails: Callable[[Case], bool], spent: Callable[[], bool] = lambda: False
) -> Case:
    """A failing case within the scope with no simpler failing neighbour, or the best so far once `spent`."""
    tried = {hash(case)}

    def first_failing(candidates: Iterator[Case]) -> Case | None:
        limit = size(case)
        for candidate in candidates:
            if spent():
                break
            if hash(candidate) not in tried and size(candidate) < limit and scope.admits(candidate):
                tried.add(hash(candidate))
                if fails(candidate):
                    return candidate
        return None

    def holds(instance: Instance) -> bool:
        return first_failing(iter([Case(instance, case.k)])) is not None

    for smaller in _in_bulk(case.instance, holds, spent):
        case = Case(smaller, case.k)
    while True:
        start = case
        for moves in (_fewer_parts, _smaller_units, _fewer_members, _smaller_numbers, _plainer):
            while simpler := first_failing(Case(instance, case.k) for instance in moves(case.instance)):
                case = simpler
        case = first_failing(Case(case.instance, k) for k in sorted(scope.ks)) or case
        if case == start:
            return case


def _without(instance: Instance, vertices: Collection[int], edges: Collection[int]) -> Instance:
    kept = [v for v in range(len(instance.weights)) if v not in vertices]
    left = [e for e in range(len(instance.members)) if e not in edges]
    return sub_instance(instance, kept, left)


def _in_bulk(
    instance: Instance, fails: Callable[[Instance], bool], spent: Callable[[], bool]
) -> Iterator[Instance]:
    """Ever smaller failing parts of a large instance: halves, then its ends, then ever shorter blocks.

    Cutting the ends finds the threshold of a fault that needs sheer size, in a logarithmic number of tries.
    """
    for ends_only in (True, False):
        parts = 2
        while (count := max(len(instance.weights), len(instance.members))) > _FEW_PARTS and parts < 2 * count:
            before = instance
            for cut in (_without_edges, _without_vertices, _without_members):
                for block in (parts - 1, 0) if ends_only else reversed(range(parts)):
                    if spent():
                        return
                    if fails(smaller := cut(instance, block, parts)):
                        yield (instance := smaller)
            if instance is before:
                parts *= 2
            elif not ends_only:
                parts = max(2, parts // 2)


def _block(count: int, block: int, parts: int) -> range:
    return range(count * block // parts, count * (block + 1) // parts)


def _without_edges(instance: Instance, block: int, parts: int) -> Instance:
    """The vertices that are left with no edge go too."""
    edges = _block(len(instance.members), block, parts)
    used = instance.members[: edges.start] + instance.members[edges.stop :]
    return _without(instance, set(range(len(instance.weights))).difference(*used), edges)


def _without_vertices(instance: Instance, block: int, parts: int) -> Instance:
    """Their edges go too."""
    vertices = {*_block(len(instance.weights), block, parts)}
    edges = {e for e, edge in enumerate(instance.members) if not vertices.isdisjoint(edge)}
    return _without(instance, vertices, edges)


def _without_members(instance: Instance, block: int, parts: int) -> Instance:
    """An edge that keeps some of its vertices stays, and asks for less in proportion."""
    vertices = _block(len(instance.weights), block, parts)
    kept = [sum(v not in vertices for v in edge) for edge in instance.members]
    rows = zip(instance.demands, kept, instance.members, strict=True)
    demands = tuple(d if left == len(edge) else ceiling(d * left, len(edge)) for d, left, edge in rows)
    emptied = {e for e, edge in enumerate(instance.members) if edge and not kept[e]}
    return _without(replace(instance, demands=demands), vertices, emptied)


def _blocks(count: int) -> Iterator[range]:
    """Halves, quarters and so on, down to single positions."""
    length = count
    while length:
        length = (length + 1) // 2
        yield from (range(start, min(count, start + length)) for start in range(0, count, length))
        if length == 1:
            return


def _fewer_parts(instance: Instance) -> Iterator[Instance]:
    count = len(instance.weights)
    yield _without(instance, set(range(count)).difference(*instance.members), ())
    yield _parallel_edges_merged(instance)
    for block in _blocks(count):
        touching = {e for e, edge in enumerate(instance.members) if any(v in block for v in edge)}
        yield _without(instance, block, touching)
        yield _without(instance, block, ())
    for block in _blocks(len(instance.members)):
        yield _without(instance, (), block)


def _parallel_edges_merged(instance: Instance) -> Instance:
    first: dict[frozenset[int], int] = {}
    demands = list(instance.demands)
    for e, edge in enumerate(instance.members):
        if (twin := first.setdefault(frozenset(edge), e)) != e:
            demands[twin] = simplest(demands[twin] + demands[e])
    return _without(
        replace(instance, demands=tuple(demands)), (), set(range(len(demands))) - {*first.values()}
    )


def _fewer_members(instance: Instance) -> Iterator[Instance]:
    members = instance.members
    for e, edge in enumerate(members):
        for block in _blocks(len(edge)):
            shorter = edge[: block.start] + edge[block.stop :]
            yield replace(instance, members=(*members[:e], shorter, *members[e + 1 :]))


def _smaller_units(instance: Instance) -> Iterator[Instance]:
    """All weights, or all amounts, change together, which keeps ties and tight limits."""
    for names in _UNITS:
        values = [Rational(q) for name in names for q in getattr(instance, name) if q]
        if values:
            common = Rational(gcd(*(q.numerator for q in values)), lcm(*(q.denominator for q in values)))
            # First the exact change of unit, then roundings up, from the coarsest to a mere halving.
            for unit in (common, max(values) / 4, max(values) / 64, 2**16, 2):
                yield _mapped(instance, names, lambda q, unit=unit: int(-(-q // unit)))


def _smaller_numbers(instance: Instance) -> Iterator[Instance]:
    """Equal numbers change together first, and then each number alone."""
    for value in sorted(set(numbers_of(instance)), reverse=True):
        for simpler in _simpler(value):
            yield _mapped(instance, _COLUMNS, lambda q, old=value, new=simpler: new if q == old else q)
    for name in _COLUMNS:
        column = getattr(instance, name)
        for place, value in enumerate(column):
            for simpler in _simpler(value):
                changed: dict[str, Any] = {name: (*column[:place], simpler, *column[place + 1 :])}
                yield replace(instance, **changed)


def _simpler(value: Number) -> list[Number]:
    if value.denominator != 1:
        return [1, int(value), int(value) + 1, Rational(1, 2), Rational(1, 3)]
    if value <= 1:
        return [0]
    return [*(q for q in _LANDMARKS if q < value), value // 2, *([value - 1] if value <= 64 else [])]


def _mapped(instance: Instance, names: Collection[str], change: Callable[..., Number]) -> Instance:
    columns: dict[str, Any] = {
        name: tuple(simplest(change(q)) for q in getattr(instance, name)) for name in names
    }
    return replace(instance, **columns)


def _plainer(instance: Instance) -> Iterator[Instance]:
    yield _renamed(instance)


def _renamed(instance: Instance) -> Instance:
    columns = instance.weights, instance.capacities, instance.multiplicities
    return plain_instance(*columns, instance.members, instance.demands)
