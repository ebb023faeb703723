"""The limit on arithmetic. A short file can use one huge number in many places, so work is estimated first.

An operation on n words of 64 bits counts n·min(n, 4096), which is roughly its time in nanoseconds. This
file can only refuse a certificate, so no verdict rests on it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, repeat

from gmpy2 import lcm, mpz

from vchc_ref.checker.bound import flat, scale_for
from vchc_ref.checker.model import (
    Bound,
    Certificate,
    Clique,
    Instance,
    Malformed,
    Number,
    Prices,
    Sparse,
    Table,
)
from vchc_ref.checker.reading.shapes import all_are

PER_SUM = 32
"""The operations that a vertex's sums count for, as their fractions have to be reduced."""
_SHORT = 256
"""With no number of more bits, the work is in proportion to the text."""
_PER_TERM = 200
"""The work of a term of a row, however short its numbers."""


def bits(number: Number) -> int:
    return int(number.numerator.bit_length() + number.denominator.bit_length())


def cost(length: int) -> int:
    """Of one operation on this many bits."""
    words = length // 64
    return words * min(words, 4096)


class Meter:
    """The work that may still be spent."""

    refusal: type[ValueError] = Malformed

    def __init__(self, limit: int) -> None:
        self.limit = self.left = limit

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise self.refusal(
                "the numbers are so long, and used so often, that the arithmetic passes the limit of "
                f"{self.limit:,}; --max-work raises it"
            )


def spend_on_entries(
    members: Sequence[Sequence[int]],
    by_edge: Iterable[Sequence[Number]],
    by_vertex: Iterable[Sequence[Number]],
    meter: Meter,
    y: Sequence[Number] = (),
) -> None:
    """Each number of an edge meets each of its vertices, and unrelated denominators add up at a vertex.

    The numbers come in columns. Those of `y` are brought to their common denominator, if that is short.
    """
    scale = scale_for([time for time in _objects(y).values() if time.denominator > 1]).bit_length() - 1
    lengths, below, all_below = _measured([*by_edge, *([] if scale or not y else [y])])
    if scale:
        lengths = [length + scale for length in _longer(lengths, _measured([y])[0])]
    meter.spend(sum(count * (size + 1) * cost(length) for (size, length), count in _tally(members, lengths)))

    degrees, sums = Counter(flat(members)), defaultdict[int, int](int)
    for row, denominator in compress(zip(members, below, strict=False), below):
        for v in row:
            sums[v] += denominator
    for v, (length, denominator) in enumerate(zip(*_measured(by_vertex)[:2], strict=False)):
        meter.spend(
            (degrees[v] + 4) * cost(length) + PER_SUM * cost(min(sums[v], all_below) + denominator + scale)
        )


def _objects(column: Sequence[Number]) -> dict[int, Number]:
    return dict(zip(map(id, column), column, strict=True))


def _measured(columns: Iterable[Sequence[Number]]) -> tuple[list[int], list[int], int]:
    """At each position the longest number and denominator, in bits; and all distinct denominators' bits."""
    lengths: list[int] = []
    below: list[int] = []
    all_below = 0
    for column in columns:
        objects = (
            {} if all_are(int, column) and max(map(abs, column), default=0) < 2**64 else _objects(column)
        )
        whole = {key: bits(number) for key, number in objects.items()}
        lower = {key: number.denominator.bit_length() - 1 for key, number in objects.items()}
        lengths = _longer(lengths, list(map(whole.get, map(id, column), repeat(0))))
        below = _longer(below, list(map(lower.get, map(id, column), repeat(0))))
        all_below += sum(lower.values())
    return lengths, below, all_below


def _longer(first: list[int], second: list[int]) -> list[int]:
    return list(map(max, first, second)) if any(first) else second


def _tally(members: Sequence[Sequence[int]], lengths: list[int]) -> Iterable[tuple[tuple[int, int], int]]:
    return Counter(zip(map(len, members), lengths, strict=True)).items()


def spend_on_certificate(
    certificate: Certificate, spelled: Sequence[Number], tables: Sequence[Table], meter: Meter
) -> None:
    """Plain JSON integers are short and cost their text. The others are `spelled`, and in these `tables`."""
    instance, k, *_, dual, proof, bound = certificate
    if max(map(bits, [k, *spelled])) > _SHORT:
        by_edge = [instance.demands, *([max(row, key=bits, default=0) for row in table] for table in tables)]
        by_vertex = (
            instance.weights,
            instance.capacities,
            instance.multiplicities,
            [k] * len(instance.weights),
        )
        y, z, eta = dual[:3] if dual else ([], [], [])
        spend_on_entries(instance.members, by_edge, [*by_vertex, *filter(None, (z, eta))], meter, y)
        meter.spend(sum(cost(bits(step.time)) for step in proof.saturation_order) if proof else 0)
    if bound:
        _spend_on_rows(instance, bound, meter)


def _spend_on_rows(instance: Instance, bound: Bound, meter: Meter) -> None:
    """Follow how many terms each row of version 2 can have, and how long they can be."""
    terms: list[int] = []
    lengths: list[int] = []
    columns = instance.weights, instance.capacities, instance.multiplicities, instance.demands
    base = sum(max(map(bits, column), default=0) for column in columns)
    common = _common(flat(columns), mpz(1), meter)

    def combined(multipliers: Sparse, more_terms: int, more: Iterable[Number]) -> tuple[int, int]:
        factors = [*multipliers.values(), *more]
        length = max(map(lengths.__getitem__, multipliers), default=base) + max(map(bits, factors), default=0)
        count = sum(map(terms.__getitem__, multipliers)) + len(factors) + more_terms
        meter.spend(count * (_PER_TERM + cost(length + 2 * _common(factors, common, meter).bit_length())))
        return min(count, len(instance.vertex_ids)), length

    for rule in bound.rows:
        if isinstance(rule, Clique):
            count, length = len(rule.vertices), base
        elif isinstance(rule, Prices):
            prices = [*rule.y.values(), *rule.z.values()]
            count, length = combined({}, sum(len(instance.members[e]) for e in rule.y), prices)
            common = _common(prices, common, meter)
        else:
            count, length = combined(rule.rows, 0, rule.limits.values())
        terms.append(count)
        lengths.append(length)
    for part in bound.parts:
        largest_t = max((node.branch[1] for node in part.tree if node.branch), default=0)
        for node in part.tree:
            combined(node.multipliers, len(node.narrow), [part.bound, largest_t])


def _common(numbers: Iterable[Number], common: mpz, meter: Meter) -> mpz:
    """A common multiple of `common` and the numbers' denominators."""
    for number in numbers:
        if common % number.denominator:
            common = lcm(common, number.denominator)
            meter.spend(cost(common.bit_length()))
    return common
