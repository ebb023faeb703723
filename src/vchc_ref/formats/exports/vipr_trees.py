"""The bound of version 2 as derivations of VIPR, whose rules are fewer and take more steps.

A part supposes that its cost is at most the cutoff, derives 0 ≥ a positive number at every leaf, and so
discharges the assumptions of its branches, and at last that first one.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from vchc_ref.core.certificate import Bound, Clique, Node, Part, Prices, Rounding, Sparse, weight_unit
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, ceiling, to_text, total
from vchc_ref.formats.exports.program import incident_edges

Terms = Iterable[tuple[int, Number]]


class _Row(NamedTuple):
    """The constraint with this index says a·x ≥ b."""

    place: int
    a: Sparse
    b: Number


class _End(NamedTuple):
    """One end of a vertex's range, and the index of the constraint that says so."""

    value: int
    place: int


class Derivations:
    """`lines` ends with OBJ ≥ the bound. The indices of the problem's rows are those of vipr.py."""

    def __init__(self, instance: Instance, bound: Bound) -> None:
        self._instance, self._incident = instance, incident_edges(instance)
        vertices, edges = len(instance.weights), len(instance.demands)
        *self._low_h, self._demand = accumulate(map(len, instance.members), initial=2 * vertices)
        self._capacity = self._demand + edges
        self._low_h_to_link = self._capacity - vertices
        self._first = self._demand + self._low_h_to_link
        self.lines: list[str] = []
        self._pairs = {
            frozenset(members): e for e, members in enumerate(instance.members) if instance.demands[e]
        }
        self._pair_rows: dict[int, int] = {}
        self._low = [_End(0, 2 * v) for v in range(vertices)]
        self._high = [_End(m, 2 * v + 1) for v, m in enumerate(instance.multiplicities)]
        self._trail: list[tuple[list[_End], int, _End]] = []

        self._rows: list[_Row] = []
        for rule in bound.rows:
            if isinstance(rule, Prices):
                self._rows.append(self._priced(rule))
            else:
                self._rows.append(self._clique(rule) if isinstance(rule, Clique) else self._rounded(rule))
        parts = [part for part in bound.parts if part.bound > 0]
        inside = {v for part in parts for v in part.vertices}
        reason = [(2 * v, w) for v, w in enumerate(instance.weights) if v not in inside]
        reason += map(self._part, parts)
        self.lines.append(f"lower_bound G {to_text(bound.value)} OBJ {{ lin {listed(reason)} }} -1\n")

    def _derive(self, name: str, sense: str, side: Number, a: Sparse, reason: str) -> int:
        place = self._first + len(self.lines)
        self.lines.append(f"{name}_{place} {sense} {to_text(side)} {listed(a.items())} {{ {reason} }} -1\n")
        return place

    def _row(self, name: str, a: Sparse, b: Number, rule: str, reason: Terms) -> _Row:
        return _Row(self._derive(name, "G", b, a, f"{rule} {listed(reason)}"), a, b)

    def _priced(self, rule: Prices) -> _Row:
        """Demands count y, capacities z and links g. The rows h ≥ 0 cancel what is left of each h."""
        instance, (y, z) = self._instance, rule
        a = defaultdict(int, {v: instance.capacities[v] * fee for v, fee in z.items()})
        reason = [(self._demand + e, price) for e, price in y.items()]
        reason += [(self._capacity + v, fee) for v, fee in z.items()]
        for e in sorted({*y, *(e for v in z for e in self._incident[v])}):
            for low_h, v in enumerate(instance.members[e], self._low_h[e]):
                g = y.get(e, 0) - z.get(v, 0)
                reason.append((low_h + self._low_h_to_link, g) if g > 0 else (low_h, -g))
                a[v] += instance.demands[e] * max(g, 0)
        return self._row("prices", a, total(instance.demands[e] * q for e, q in y.items()), "lin", reason)

    def _clique(self, rule: Clique) -> _Row:
        """A vertex joins q others: its q edges and q − 1 times their row, divided by q and rounded."""
        first = dict.fromkeys(rule.vertices[:1], 1)
        row = self._row("clique", first, len(first) - 1, "lin", [(2 * v, 1) for v in first])
        for q, v in enumerate(rule.vertices[1:], 1):
            reason = [(self._pair(u, v), Rational(1, q)) for u in rule.vertices[:q]]
            row = self._row("clique", {**row.a, v: 1}, q, "rnd", [*reason, (row.place, Rational(q - 1, q))])
        return row

    def _pair(self, u: int, v: int) -> int:
        """x_u + x_v ≥ 1."""
        e = self._pairs[frozenset((u, v))]
        if e not in self._pair_rows:
            self._pair_rows[e] = self._priced(Prices({e: Rational(1) / self._instance.demands[e]}, {})).place
        return self._pair_rows[e]

    def _rounded(self, rule: Rounding) -> _Row:
        a, b, reason = self._combined(rule.rows)
        for v, factor in rule.limits.items():
            a[v] -= factor
            b -= factor * self._instance.multiplicities[v]
            reason.append((2 * v + 1, -factor))
        whole = {v: ceiling(entry, 1) for v, entry in a.items()}
        reason += [(2 * v, whole[v] - entry) for v, entry in a.items()]
        return self._row("rounding", whole, ceiling(b, 1), "rnd", reason)

    def _combined(self, factors: Sparse) -> tuple[dict[int, Number], Number, list[tuple[int, Number]]]:
        a: dict[int, Number] = defaultdict(int)
        for index, factor in factors.items():
            for v, entry in self._rows[index].a.items():
                a[v] += factor * entry
        b = total(factor * self._rows[index].b for index, factor in factors.items())
        return a, b, [(self._rows[index].place, factor) for index, factor in factors.items()]

    def _part(self, part: Part) -> tuple[int, Number]:
        """The index of the row that bounds the part's cost, counted in δ; and δ."""
        unit = weight_unit(map(self._instance.weights.__getitem__, part.vertices))
        costs = {v: self._instance.weights[v] // unit for v in part.vertices}
        least = ceiling(part.bound, unit)
        cheaper = _Row(self._derive("cheaper", "L", least - 1, costs, "asm"), costs, least - 1)
        refuted = self._refute(part.tree, cheaper, unit)
        dearer = self._derive("dearer", "G", least, costs, "asm")
        return self._derive(
            "part", "G", least, costs, f"uns {refuted} {cheaper.place} {dearer} {dearer}"
        ), unit

    def _refute(self, tree: Sequence[Node], cheaper: _Row, unit: Number) -> int:
        """The index of an absurdity that rests on `cheaper` alone."""
        nodes, branched = iter(tree), -1
        # For each branch above: the trail's length, the vertex, t, and the indices for its reason so far.
        above: list[tuple[int, int, int, list[int]]] = []
        while True:
            node = next(nodes)
            absurd = self._empty(branched) or self._value(node, cheaper, unit)
            if not absurd and node.branch:
                branched, t = node.branch
                above.append((len(self._trail), branched, t, [self._suppose(self._high, branched, t)]))
                continue
            waiting = 2 * bool(node.branch)  # A node that is closed early needs no subtrees.
            while waiting:
                waiting += 1 if next(nodes).branch else -1
            while above and len(above[-1][3]) == 3:
                down, first, up = above.pop()[3]
                absurd = self._derive("both", "G", 1, {}, f"uns {first} {down} {absurd} {up}")
            self._go_back(above[-1][0] if above else 0)
            if not above:
                return absurd
            _, branched, t, reason = above[-1]
            reason += [absurd, self._suppose(self._low, branched, t + 1)]

    def _suppose(self, ends: list[_End], v: int, value: int) -> int:
        place = self._derive("branch", "G" if ends is self._low else "L", value, {v: 1}, "asm")
        if value > ends[v].value if ends is self._low else value < ends[v].value:
            self._move(ends, v, _End(value, place))
        return place

    def _move(self, ends: list[_End], v: int, end: _End) -> None:
        self._trail.append((ends, v, ends[v]))
        ends[v] = end

    def _go_back(self, length: int) -> None:
        while len(self._trail) > length:
            ends, v, before = self._trail.pop()
            ends[v] = before

    def _empty(self, v: int) -> int:
        """An absurdity if the last branch has left no value for v, or else 0."""
        if v < 0 or (low := self._low[v]).value <= (high := self._high[v]).value:
            return 0
        return self._row("empty", {}, low.value - high.value, "lin", [(low.place, 1), (high.place, -1)]).place

    def _value(self, node: Node, cheaper: _Row, unit: Number) -> int:
        """An absurdity if L > C. Otherwise narrow the ranges, and return 0."""
        a, b, reason = self._combined(node.multipliers)  # With `cheaper`, this becomes −r·x ≥ λ·b − C.
        for v, cost in cheaper.a.items():
            a[v] -= unit * cost
        b, reason = b - unit * cheaper.b, [*reason, (cheaper.place, -unit)]
        ends = {v: (self._low if entry < 0 else self._high)[v] for v, entry in a.items() if entry}
        excess = b - total(a[v] * end.value for v, end in ends.items())
        if excess > 0:
            return self._only([], a, b, reason, ends).place
        narrow = [v for v in dict.fromkeys(node.narrow) if abs(a[v]) * self._width(v) > -excess]
        # Halving what is kept makes k narrowings cost k·log k terms, and not k times the whole row.
        work = [(narrow, a, b, reason)] if narrow else []
        while work:
            kept, a, b, reason = work.pop()
            row, half = self._only(kept, a, b, reason, ends), len(kept) // 2
            if half:
                work += [(part, dict(row.a), row.b, [(row.place, 1)]) for part in (kept[:half], kept[half:])]
            else:
                self._narrow(row, kept[0])
        return 0

    def _width(self, v: int) -> int:
        return self._high[v].value - self._low[v].value

    def _only(self, kept: list[int], a: Sparse, b: Number, reason: Terms, ends: Mapping[int, _End]) -> _Row:
        """a·x ≥ b, with all but the kept vertices put at the end of their range that favours it."""
        gone = [v for v in a.keys() - kept if a[v]]
        side = b - total(a[v] * ends[v].value for v in gone)
        reason = [*reason, *((ends[v].place, -a[v]) for v in gone)]
        return self._row("node", {v: a[v] for v in kept}, side, "lin", reason)

    def _narrow(self, row: _Row, v: int) -> None:
        factor = Rational(1) / row.a[v]
        ends, sense = (self._low, "G") if factor > 0 else (self._high, "L")
        value = ceiling(row.b, row.a[v]) if factor > 0 else int(row.b // row.a[v])
        place = self._derive("narrow", sense, value, {v: 1}, f"rnd {listed([(row.place, factor)])}")
        self._move(ends, v, _End(value, place))


def listed(terms: Terms) -> str:
    pairs = [f" {place} {to_text(number)}" for place, number in terms if number]
    return f"{len(pairs)}{''.join(pairs)}"
