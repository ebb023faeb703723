"""The second trusted file: the lower bound of version 2, by the checks `rows` and `tree`.

Take any cover (h, x) within the original multiplicities, trimmed so that each edge gets just its demand.
Then x is whole, 0 ≤ x ≤ m, h ≤ d·x, and a vertex serves at most c·x. It meets every row a·x ≥ b:

- Prices. With y, z ≥ 0 and g = max(0, y − z):  Σ d·y = Σ h·y ≤ Σ h·(z + g) ≤ Σ x·(c·z + Σ d·g).
- Clique. If two vertices are all the members of an edge with demand, one of them has a copy. So at most
  one vertex of Q has none, and Σ x ≥ |Q| − 1.
- Rounding. A sum of earlier rows and of −x ≥ −m, with multipliers ≥ 0, holds. Rounding a up keeps it,
  as x ≥ 0. Then the left side is whole, so b may be rounded up too.

A part claims that its vertices cost at least B; let w be 0 outside it. That cost is a multiple of δ, the
weights' greatest common divisor. So if it is below B, it is at most the cutoff C = δ·(⌈B/δ⌉ − 1). Suppose
so. Then x lies within the ranges of the root, and we follow it down the tree. For multipliers λ ≥ 0 on
rows, let r = w − λ·a. Within a node's ranges

    C ≥ w·x ≥ λ·b + r·x ≥ λ·b + Σ min(r·low, r·high) = L, the node's value.

- Narrowing. Each step of x_v away from its cheaper end adds |r_v| to L, so it takes at most (C − L)/|r_v|.
- Branch. x_v is whole, so it is at most t or at least t + 1.
- Leaf. x arrives at one, so its ranges are not empty and L ≤ C. But the check asks for L > C.

No vertex is in two parts and w·x ≥ 0, so the parts' bounds add up. Nothing here searches or recurses.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq

from vchc_ref.checker.bound import flat, total
from vchc_ref.checker.comparisons import VERTEX, Comparison, Comparisons, Sides
from vchc_ref.checker.model import Bound, Clique, Instance, Node, Number, Part, Prices, Rounding, Sparse


class Inequality(NamedTuple):
    """a·x ≥ b."""

    a: Sparse
    b: Number


def lower_bound(bound: Bound) -> Number:
    return total([part.bound for part in bound.parts])


def derived(instance: Instance, bound: Bound) -> list[Inequality]:
    """The row that each rule gives. They hold if the check `rows` does."""
    known: list[Inequality] = []
    for rule in bound.rows:
        if isinstance(rule, Prices):
            known.append(_priced(instance, rule))
        elif isinstance(rule, Clique):
            known.append(Inequality(dict.fromkeys(rule.vertices, 1), len(rule.vertices) - 1))
        else:
            known.append(_rounded(instance, rule, known))
    return known


def _priced(instance: Instance, rule: Prices) -> Inequality:
    a: Sparse = defaultdict(int, {v: instance.capacities[v] * z for v, z in rule.z.items()})
    for e, y in rule.y.items():
        for v in instance.members[e]:
            a[v] += instance.demands[e] * max(0, y - rule.z.get(v, 0))
    return Inequality(a, total([instance.demands[e] * y for e, y in rule.y.items()]))


def _rounded(instance: Instance, rule: Rounding, earlier: list[Inequality]) -> Inequality:
    a, b = _combined(rule.rows, earlier)
    for v, factor in rule.limits.items():
        a[v] -= factor
        b -= factor * instance.multiplicities[v]
    return Inequality({v: _ceiling(entry) for v, entry in a.items()}, _ceiling(b))


def _combined(multipliers: Sparse, known: list[Inequality]) -> Inequality:
    """λ·a and λ·b."""
    a: Sparse = defaultdict(int)
    for index, factor in multipliers.items():
        for v, entry in known[index].a.items():
            a[v] += factor * entry
    return Inequality(a, total([factor * known[index].b for index, factor in multipliers.items()]))


def _ceiling(value: Number) -> int:
    return int(-(-value // 1))


def rows(instance: Instance, bound: Bound) -> Comparisons:
    """No price or multiplier is negative, and each vertex of a clique is joined to all its others."""
    signs = (
        (number, 0, index)
        for index, rule in enumerate(bound.rows)
        if not isinstance(rule, Clique)
        for numbers in rule
        for number in numbers.values()
    )
    yield Comparison("a price or multiplier >= 0", "row {row}", signs)
    neighbours = defaultdict(set)
    for members, demand in zip(instance.members, instance.demands, strict=True):
        if demand and len(members) == 2:
            neighbours[members[0]].add(members[1])
            neighbours[members[1]].add(members[0])
    cliques = (
        (i, rule.vertices, set(rule.vertices))
        for i, rule in enumerate(bound.rows)
        if isinstance(rule, Clique)
    )
    joined = (
        (len(neighbours[v] & group), len(listed) - 1, v, i) for i, listed, group in cliques for v in group
    )
    yield Comparison("the number of its neighbours there = |Q| - 1", "vertex {vertex} of row {row}", joined)


def tree(instance: Instance, bound: Bound, known: list[Inequality]) -> Comparisons:
    """The parts are disjoint, each tree is whole, λ ≥ 0, and L > C at each leaf that a cover could reach."""
    parts, node = list(enumerate(bound.parts)), "node {node} of part {part}"
    listed = Counter(flat(part.vertices for part in bound.parts))
    yield Comparison("its count in the parts = 1", VERTEX, ((listed[v], 1, v) for v in listed))
    sizes = ((len(part.tree), _whole_size(part.tree), p) for p, part in parts)
    yield Comparison("the number of nodes = that of a whole tree", "part {part}", sizes)
    signs = (
        (factor, 0, n, p)
        for p, part in parts
        for n, (multipliers, _, _) in enumerate(part.tree)
        for factor in multipliers.values()
    )
    yield Comparison("a multiplier >= 0", node, signs)
    values = ((*case, p) for p, part in parts for case in leaves(instance, part, known))
    yield Comparison("the leaf's value > the cutoff", node, values)


def _whole_size(nodes: Iterable[Node]) -> int:
    """After how many nodes the tree ends, if each subtree that is missing were a leaf."""
    size, waiting = 0, 1
    for node in nodes:
        if waiting:
            size, waiting = size + 1, waiting + (1 if node.branch else -1)
    return size + waiting


def cutoff(instance: Instance, part: Part) -> Number:
    """C, the most that the part can cost below its bound."""
    weights = [instance.weights[v] for v in part.vertices]
    step = mpq(gcd(*(w.numerator for w in weights)) or 1, lcm(*(w.denominator for w in weights)))
    return step * (_ceiling(part.bound / step) - 1)


class _Ranges:
    """low ≤ x ≤ high at a node, with a trail of the changes that leads back to its ancestors."""

    def __init__(self, instance: Instance, part: Part) -> None:
        self.limits, self.weights = instance.multiplicities, {v: instance.weights[v] for v in part.vertices}
        self.changed: dict[int, tuple[int, int]] = {}
        self.least_cost: Number = 0  # Σ w·low
        self.is_empty = False
        self.trail: list[tuple[int, tuple[int, int], Number, bool]] = []

    def of(self, v: int) -> tuple[int, int]:
        return self.changed.get(v, (0, self.limits[v]))

    def restrict(self, v: int, at_least: int, at_most: int) -> None:
        low, high = self.of(v)
        self.trail.append((v, (low, high), self.least_cost, self.is_empty))
        at_least, at_most = self.changed[v] = max(low, at_least), min(high, at_most)
        self.least_cost += self.weights.get(v, 0) * (at_least - low)
        self.is_empty |= at_least > at_most

    def go_back(self, length: int) -> None:
        while len(self.trail) > length:
            v, old, self.least_cost, self.is_empty = self.trail.pop()
            self.changed[v] = old

    def value(self, row: Inequality) -> Number:
        """L for the row λ·a ≥ λ·b: that is λ·b + Σ w·low, corrected where r is not w."""
        terms = [row.b, self.least_cost]
        for v, entry in row.a.items():
            (low, high), w = self.of(v), self.weights.get(v, 0)
            terms.append((w - entry) * (low if w > entry else high) - w * low)
        return total(terms)


def leaves(instance: Instance, part: Part, known: list[Inequality]) -> Iterator[Sides]:
    """(L, C, node) for each leaf whose ranges are not empty."""
    ranges, most = _Ranges(instance, part), cutoff(instance, part)
    second_children: list[tuple[int, int, int]] = []
    for index, (multipliers, narrow, branch) in enumerate(part.tree):
        row = _combined(multipliers, known)
        value = ranges.value(row)
        for v in narrow:
            (low, high), r = ranges.of(v), ranges.weights.get(v, 0) - row.a.get(v, 0)
            if r > 0:
                ranges.restrict(v, low, low + int((most - value) // r))
            elif r < 0:
                ranges.restrict(v, high - int((most - value) // -r), high)
        if branch:
            second_children.append((len(ranges.trail), *branch))
            ranges.restrict(branch[0], 0, branch[1])
            continue
        if not ranges.is_empty:
            yield value, most, index
        if second_children:
            length, v, t = second_children.pop()
            ranges.go_back(length)
            ranges.restrict(v, t + 1, ranges.limits[v])
