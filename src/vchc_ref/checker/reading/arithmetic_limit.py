"""The limit on arithmetic, `--max-work`.

A short file can use one huge number in many places, and GMP ends the whole process when its memory runs out.
So the work of the checks is estimated from the lengths of the numbers, before any of it is done. One unit of
work is roughly a nanosecond. The estimate is coarse: it has to let every ordinary certificate pass, and to
stop those that would take hours.

This file can only refuse a certificate, so no verified claim rests on it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, repeat
from typing import NamedTuple

from gmpy2 import lcm, mpz

from vchc_ref.checker.bound import scale_for
from vchc_ref.checker.model import (
    Bound,
    Certificate,
    Clique,
    Instance,
    Malformed,
    Number,
    Part,
    Prices,
    Rule,
    Sparse,
    Table,
)
from vchc_ref.checker.reading.shapes import all_are
from vchc_ref.checker.sums import flat

PER_SUM = 32
"""The operations that a vertex's sums count for, as their fractions have to be reduced."""
_PER_VERTEX = 4
"""The operations on a vertex's own numbers, apart from those for its edges: room, copies, cost, payment."""
_PER_TERM = 200
"""The work of a term of a row, however short its numbers: about what Python takes for one step of a loop."""
SHORT_BITS = 256
"""If no number has more bits, the work is in proportion to the text, which `--max-bytes` limits."""
_WORD_BITS = 64
_MOST_WORK_PER_WORD = 4096
"""Work on n words counts n² only up to this n. GMP's methods for longer numbers are nearly linear."""


def bits(number: Number) -> int:
    """The length of a number: that of its numerator and its denominator together."""
    return int(number.numerator.bit_length() + number.denominator.bit_length())


def cost(length: int) -> int:
    """The work of one operation on this many bits. Below one word it is 0."""
    words = length // _WORD_BITS
    return words * min(words, _MOST_WORK_PER_WORD)


class Meter:
    """The work that may still be spent."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.left = limit

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise Malformed(
                "the numbers are so long, and used so often, that the arithmetic passes the limit of "
                f"{self.limit:,}; --max-work raises it"
            )


def spend_on_certificate(
    certificate: Certificate, spelled: Sequence[Number], tables: Sequence[Table], meter: Meter
) -> None:
    """Plain JSON integers are short and cost their text. The others are `spelled`, and in these `tables`."""
    if max(map(bits, [certificate.k, *spelled])) > SHORT_BITS:
        _spend_on_long_numbers(certificate, tables, meter)
    if certificate.bound is not None:
        _BoundEstimate(certificate.instance, meter).spend_on(certificate.bound)


def _spend_on_long_numbers(certificate: Certificate, tables: Sequence[Table], meter: Meter) -> None:
    instance = certificate.instance
    by_edge = [instance.demands]
    for table in tables:
        by_edge.append([max(entries, key=bits, default=0) for entries in table])
    k_by_vertex = [certificate.k] * len(instance.vertex_ids)
    by_vertex: list[Sequence[Number]] = [
        instance.weights,
        instance.capacities,
        instance.multiplicities,
        k_by_vertex,
    ]
    y: Sequence[Number] = ()
    if certificate.dual is not None:
        by_vertex += [certificate.dual.z, certificate.dual.eta]
        y = certificate.dual.y
    spend_on_entries(instance.members, by_edge, by_vertex, meter, y)
    if certificate.proof is not None:
        meter.spend(sum(cost(bits(step.time)) for step in certificate.proof.saturation_order))


def spend_on_entries(
    members: Sequence[Sequence[int]],
    by_edge: Iterable[Sequence[Number]],
    by_vertex: Iterable[Sequence[Number]],
    meter: Meter,
    y: Sequence[Number] = (),
) -> None:
    """Each number of an edge meets each of its vertices, and unrelated denominators add up at a vertex.

    The numbers come in columns. The checks multiply `y` by its scale, as `bound.Solution` explains. That
    makes each y longer by the scale, and takes its denominator out of the sums.
    """
    scale = scale_for([value for value in _distinct(y).values() if value.denominator > 1])
    scale_bits = scale.bit_length() - 1
    y_keeps_its_denominators = bool(y) and scale == 1
    edges = _lengths([*by_edge, y] if y_keeps_its_denominators else by_edge)
    edge_bits = edges.number_bits
    if scale > 1:
        edge_bits = [length + scale_bits for length in _larger(edge_bits, _lengths([y]).number_bits)]

    # An edge's longest number is used once by the edge itself, and once for each member.
    alike = Counter(zip(map(len, members), edge_bits, strict=True))
    meter.spend(sum(count * (size + 1) * cost(length) for (size, length), count in alike.items()))

    # At worst a sum's denominator is the product of its terms', but each distinct one counts only once.
    gathered_bits: dict[int, int] = defaultdict(int)
    for e in compress(range(len(members)), edges.denominator_bits):
        for v in members[e]:
            gathered_bits[v] += edges.denominator_bits[e]
    degrees = Counter(flat(members))
    vertices = _lengths(by_vertex)
    for v, length in enumerate(vertices.number_bits):
        sum_bits = min(gathered_bits[v], edges.all_denominator_bits) + vertices.denominator_bits[v]
        meter.spend((degrees[v] + _PER_VERTEX) * cost(length) + PER_SUM * cost(sum_bits + scale_bits))


class _Lengths(NamedTuple):
    """Of some columns: the longest number and denominator at each position, and all distinct denominators."""

    number_bits: list[int]
    denominator_bits: list[int]
    all_denominator_bits: int


def _lengths(columns: Iterable[Sequence[Number]]) -> _Lengths:
    """Each distinct number is measured once. A column of integers of one word counts as 0 throughout."""
    number_bits: list[int] = []
    denominator_bits: list[int] = []
    all_denominator_bits = 0
    for column in columns:
        is_short = all_are(int, column) and max(map(abs, column), default=0) < 2**_WORD_BITS
        distinct = {} if is_short else _distinct(column)
        numbers = {key: bits(number) for key, number in distinct.items()}
        denominators = {key: number.denominator.bit_length() - 1 for key, number in distinct.items()}
        number_bits = _larger(number_bits, _by_position(numbers, column))
        denominator_bits = _larger(denominator_bits, _by_position(denominators, column))
        all_denominator_bits += sum(denominators.values())
    return _Lengths(number_bits, denominator_bits, all_denominator_bits)


def _distinct(column: Sequence[Number]) -> dict[int, Number]:
    """The numbers by their `id`, since a file could make their own hashes collide."""
    return dict(zip(map(id, column), column, strict=True))


def _by_position(length_by_id: dict[int, int], column: Sequence[Number]) -> list[int]:
    return list(map(length_by_id.get, map(id, column), repeat(0)))


def _larger(first: list[int], second: list[int]) -> list[int]:
    """The larger length at each position. The first list may still be empty."""
    return list(map(max, first, second)) if any(first) else second


class _Size(NamedTuple):
    """Of some numbers: each is below 2^`magnitude`, and whole once it is multiplied by `denominator`."""

    magnitude: int
    denominator: mpz

    def times(self, other: "_Size") -> "_Size":
        return _Size(self.magnitude + other.magnitude, self.denominator * other.denominator)

    @property
    def bits(self) -> int:
        """The most that one of them can have. The denominator lengthens both parts of a fraction."""
        return int(max(self.magnitude, 0) + 2 * self.denominator.bit_length())


class _Row(NamedTuple):
    """How many terms an inequality can have, and their size."""

    terms: int
    size: _Size


_WHOLE = mpz(1)
_ONE = _Size(1, _WHOLE)


def _size(number: Number) -> _Size:
    denominator = mpz(number.denominator)
    return _Size(number.numerator.bit_length() - denominator.bit_length() + 1, denominator)


class _BoundEstimate:
    """The work of version 2, found by following the size of each row without working the row out.

    A rounding multiplies earlier rows, so numbers can grow from row to row, and a node costs all the terms
    of the rows that it names. Neither shows in the length of the file. Each row has a size of its own, since
    only the denominators of the rows in one sum ever meet, and a rounded row has none.
    """

    def __init__(self, instance: Instance, meter: Meter) -> None:
        self._instance = instance
        self._meter = meter
        self._rows: list[_Row] = []
        self._amounts = self._common([*instance.demands, *instance.capacities])
        self._copies = _size(max(instance.multiplicities, default=0))

    def spend_on(self, bound: Bound) -> None:
        for rule in bound.rows:
            self._rows.append(self._spend_on_row(rule))
        for part in bound.parts:
            self._spend_on_tree(part)

    def _spend_on_row(self, rule: Rule) -> _Row:
        if isinstance(rule, Clique):
            return _Row(len(rule.vertices), _size(len(rule.vertices)))
        if isinstance(rule, Prices):
            return self._spend_on_prices(rule)
        limits = self._common(rule.limits.values()).times(self._copies)
        terms, size = self._spend_on_sum([*self._multiples(rule.rows), _Row(len(rule.limits), limits)])
        return _Row(terms, _Size(max(size.magnitude, 1), _WHOLE))

    def _spend_on_prices(self, rule: Prices) -> _Row:
        """The terms are d·y, d·z and c·z."""
        instance = self._instance
        y, z = _distinct([*rule.y.values()]).values(), _distinct([*rule.z.values()]).values()
        terms = sum(map(len, map(instance.members.__getitem__, rule.y))) + len(rule.y) + len(rule.z)
        self._meter.spend(terms * cost(max(map(bits, [*y, *z]), default=0) + self._amounts.bits))
        if all(price.denominator == 1 for price in y):
            payments = self._common(y).times(self._amounts)
        else:  # Each d·y is worked out, since y = 1/d is common, and cancels.
            payments = self._common([instance.demands[e] * price for e, price in rule.y.items()])
        if not z:
            return self._spend_on_sum([_Row(terms, payments)])
        return self._spend_on_sum([_Row(terms, payments), _Row(0, self._common(z).times(self._amounts))])

    def _spend_on_tree(self, part: Part) -> None:
        """Every node also meets the part's weights and its bound, and multiplies by the ends of ranges."""
        weights = self._common([part.bound, *(self._instance.weights[v] for v in part.vertices)])
        self._meter.spend(len(part.vertices) * cost(weights.bits))
        threshold = max((node.branch.threshold for node in part.tree if node.branch), default=0)
        ends = max(self._copies, _size(threshold))
        for node in part.tree:
            self._spend_on_sum([*self._multiples(node.multipliers), _Row(len(node.narrow), weights)], ends)

    def _multiples(self, multipliers: Sparse) -> Iterator[_Row]:
        for row, multiplier in multipliers.items():
            terms, size = self._rows[row]
            if (length := bits(multiplier) + size.bits) > SHORT_BITS:  # The product of the sizes is work too.
                self._meter.spend(cost(length))
            yield _Row(terms + 1, size.times(_size(multiplier)))

    def _spend_on_sum(self, summands: Sequence[_Row], factor: _Size = _ONE) -> _Row:
        """Spend on adding up the terms, and on multiplying each sum by a factor. Give the sum's size."""
        terms = sum([row.terms for row in summands])
        magnitude = max([row.size.magnitude for row in summands]) + terms.bit_length()
        size = _Size(magnitude, self._common_multiple([row.size.denominator for row in summands]))
        self._meter.spend((terms + 1) * (_PER_TERM + cost(size.bits + factor.magnitude)))
        return _Row(min(terms, len(self._instance.vertex_ids)), size)

    def _common(self, numbers: Iterable[Number]) -> _Size:
        """A size that holds for each of the numbers."""
        distinct = _distinct(list(numbers)).values()
        largest = max(map(abs, distinct), default=0)
        return _Size(_size(largest).magnitude, self._common_multiple([q.denominator for q in distinct]))

    def _common_multiple(self, denominators: Iterable[int]) -> mpz:
        """Finding it is work too."""
        common = _WHOLE
        for denominator in denominators:
            if common % denominator:
                common = lcm(common, denominator)
                self._meter.spend(cost(common.bit_length()))
        return common
