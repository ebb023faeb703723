"""The checks `rows` and `tree`. The lower bound of version 2 rests on this file.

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

from vchc_ref.checker.bound import ceiling
from vchc_ref.checker.comparisons import VERTEX, Comparison, Comparisons, PlainSides
from vchc_ref.checker.model import (
    Bound,
    Branch,
    Clique,
    Instance,
    Node,
    Number,
    Part,
    Prices,
    Rounding,
    Rule,
    Sparse,
)
from vchc_ref.checker.sums import total

_NODE = "node {node} of part {part}"


class Inequality(NamedTuple):
    """a·x ≥ b, with a by vertex."""

    a: Sparse
    b: Number


def lower_bound(bound: Bound) -> Number:
    """The sum of the parts' bounds."""
    return total([part.bound for part in bound.parts])


def derived(instance: Instance, bound: Bound) -> list[Inequality]:
    """The inequality that each row's rule gives. Every cover meets them if the check `rows` holds."""
    known: list[Inequality] = []
    for rule in bound.rows:
        if isinstance(rule, Prices):
            known.append(_from_prices(instance, rule))
        elif isinstance(rule, Clique):
            known.append(_from_clique(rule))
        else:
            known.append(_from_rounding(instance, rule, known))
    return known


def _from_prices(instance: Instance, rule: Prices) -> Inequality:
    """Σ x·(c·z + Σ d·g) ≥ Σ d·y."""
    a: Sparse = defaultdict(int)
    for v, z in rule.z.items():
        a[v] = instance.capacities[v] * z
    for e, y in rule.y.items():
        for v in instance.members[e]:
            g = max(0, y - rule.z.get(v, 0))
            a[v] += instance.demands[e] * g
    b = total([instance.demands[e] * y for e, y in rule.y.items()])
    return Inequality(a, b)


def _from_clique(rule: Clique) -> Inequality:
    """Σ x ≥ |Q| − 1, over Q."""
    return Inequality(a=dict.fromkeys(rule.vertices, 1), b=len(rule.vertices) - 1)


def _from_rounding(instance: Instance, rule: Rounding, earlier: list[Inequality]) -> Inequality:
    """A sum of earlier rows and of −x ≥ −m, with both sides rounded up."""
    a, b = _combined(rule.rows, earlier)
    for v, multiplier in rule.limits.items():
        a[v] = a.get(v, 0) - multiplier
        b -= multiplier * instance.multiplicities[v]
    return Inequality(a={v: ceiling(coefficient) for v, coefficient in a.items()}, b=ceiling(b))


def _combined(multipliers: Sparse, known: list[Inequality]) -> Inequality:
    """λ·a ≥ λ·b."""
    a: Sparse = defaultdict(int)
    for row, multiplier in multipliers.items():
        for v, coefficient in known[row].a.items():
            a[v] += multiplier * coefficient
    b = total([multiplier * known[row].b for row, multiplier in multipliers.items()])
    return Inequality(a, b)


def rows(instance: Instance, bound: Bound) -> Comparisons:
    """No price or multiplier is negative, and each vertex of a clique is joined to all its others."""
    yield Comparison(
        "a price or multiplier >= 0",
        "row {row}",
        ((number, 0, row) for row, rule in enumerate(bound.rows) for number in _numbers_in(rule)),
    )
    yield Comparison(
        "the number of its neighbours there = |Q| - 1",
        "vertex {vertex} of row {row}",
        _neighbours_in_cliques(instance, bound),
    )


def _numbers_in(rule: Rule) -> list[Number]:
    if isinstance(rule, Prices):
        return [*rule.y.values(), *rule.z.values()]
    if isinstance(rule, Rounding):
        return [*rule.rows.values(), *rule.limits.values()]
    return []


def _neighbours_in_cliques(instance: Instance, bound: Bound) -> Iterator[PlainSides]:
    """For each vertex of each clique, how many of the others it is joined to, and |Q| − 1.

    |Q| is the length of the list, as in the inequality. So a clique that lists a vertex twice fails.
    """
    neighbours = defaultdict(set)
    for members, demand in zip(instance.members, instance.demands, strict=True):
        if demand and len(members) == 2:
            u, v = members
            neighbours[u].add(v)
            neighbours[v].add(u)
    for row, rule in enumerate(bound.rows):
        if isinstance(rule, Clique):
            clique = set(rule.vertices)
            for v in clique:
                yield len(neighbours[v] & clique), len(rule.vertices) - 1, (v, row)


def tree(instance: Instance, bound: Bound, known: list[Inequality]) -> Comparisons:
    """The parts are disjoint, each tree is whole, λ ≥ 0, and L > C at each leaf that a cover could reach."""
    times_listed = Counter(v for part in bound.parts for v in part.vertices)
    yield Comparison(
        "its count in the parts = 1",
        VERTEX,
        ((count, 1, v) for v, count in times_listed.items()),
    )
    yield Comparison(
        "the number of nodes = that of a whole tree",
        "part {part}",
        ((len(part.tree), _whole_size(part.tree), p) for p, part in enumerate(bound.parts)),
    )
    yield Comparison(
        "a multiplier >= 0",
        _NODE,
        (
            (multiplier, 0, (n, p))
            for p, part in enumerate(bound.parts)
            for n, node in enumerate(part.tree)
            for multiplier in node.multipliers.values()
        ),
    )
    yield Comparison(
        "the leaf's value > the cutoff",
        _NODE,
        (
            (leaf.value, leaf.cutoff, (leaf.node, p))
            for p, part in enumerate(bound.parts)
            for leaf in leaves(instance, part, known)
        ),
    )


def _whole_size(nodes: Iterable[Node]) -> int:
    """After how many nodes the tree ends, if each subtree that is missing were a leaf.

    This is the length of the list just if no subtree is missing and no node follows the tree's end.
    """
    size = 0
    missing = 1  # The subtrees that are still to come, at first the whole tree.
    for node in nodes:
        if missing == 0:
            break
        size += 1
        missing -= 1
        if node.branch is not None:
            missing += 2
    return size + missing


def cutoff(instance: Instance, part: Part) -> Number:
    """C, the most that the part can cost below its bound. If all its weights are 0, δ = 1 divides them."""
    weights = [instance.weights[v] for v in part.vertices]
    numerator = gcd(*(w.numerator for w in weights)) or 1
    denominator = lcm(*(w.denominator for w in weights))
    delta = mpq(numerator, denominator)
    return delta * (ceiling(part.bound / delta) - 1)


class Leaf(NamedTuple):
    """A leaf's value L, its part's cutoff C, and its position in the tree."""

    value: Number
    cutoff: Number
    node: int


class _OpenBranch(NamedTuple):
    """A branch whose second subtree is still to come, and the mark of the ranges that both start from."""

    branch: Branch
    mark: int


def leaves(instance: Instance, part: Part, known: list[Inequality]) -> Iterator[Leaf]:
    """Each leaf whose ranges are not empty.

    The nodes are in preorder. So after a branch comes the root of its first subtree, and after a leaf the
    root of the second subtree of the latest branch that is still open.
    """
    most_cost = cutoff(instance, part)
    ranges = _Ranges(instance, part)
    open_branches: list[_OpenBranch] = []
    for n, node in enumerate(part.tree):
        inequality = _combined(node.multipliers, known)
        value = ranges.value(inequality)
        for v in node.narrow:
            ranges.narrow(v, inequality, spare=most_cost - value)

        if node.branch is not None:
            open_branches.append(_OpenBranch(node.branch, ranges.mark()))
            ranges.at_most(node.branch.vertex, node.branch.threshold)
            continue
        if not ranges.is_empty:
            yield Leaf(value, most_cost, n)
        if open_branches:
            latest = open_branches.pop()
            ranges.go_back_to(latest.mark)
            ranges.at_least(latest.branch.vertex, latest.branch.threshold + 1)


class _Before(NamedTuple):
    """All that a change to one vertex's range overwrites."""

    vertex: int
    low: int
    high: int
    least_cost: Number
    is_empty: bool


class _Ranges:
    """low ≤ x ≤ high for each vertex, at the node that the walk has reached.

    A copy for each node would cost the whole instance every time. So there is one set of ranges, which
    stores only those that are not 0 ≤ x ≤ m, and a trail of what each change overwrote. Undoing the trail
    down to a mark restores the ranges just as they were at that mark. Nothing else ever widens a range.
    """

    def __init__(self, instance: Instance, part: Part) -> None:
        self._multiplicities = instance.multiplicities
        self._weights = {v: instance.weights[v] for v in part.vertices}  # w is 0 outside the part.
        self._changed: dict[int, tuple[int, int]] = {}
        self._trail: list[_Before] = []
        self._least_cost: Number = 0  # Σ w·low
        self.is_empty = False  # Whether some vertex has low > high.

    def value(self, inequality: Inequality) -> Number:
        """L = b + Σ min(r·low, r·high), with r = w − a.

        A vertex that is not in the inequality has r = w ≥ 0, and adds w·low. So L is b + Σ w·low, with that
        term replaced for each vertex that is in it.
        """
        terms = [inequality.b, self._least_cost]
        for v, coefficient in inequality.a.items():
            low, high = self._range(v)
            w = self._weights.get(v, 0)
            r = w - coefficient
            cheaper_end = low if r > 0 else high
            terms.append(r * cheaper_end - w * low)
        return total(terms)

    def narrow(self, v: int, inequality: Inequality, spare: Number) -> None:
        """Keep x_v within ⌊spare / |r_v|⌋ steps of its cheaper end. That end stays, and so L does."""
        low, high = self._range(v)
        r = self._weights.get(v, 0) - inequality.a.get(v, 0)
        if r == 0:
            return
        steps = int(spare // abs(r))
        if r > 0:
            self.at_most(v, low + steps)
        else:
            self.at_least(v, high - steps)

    def at_most(self, v: int, most: int) -> None:
        low, high = self._range(v)
        self._change(v, low, min(high, most))

    def at_least(self, v: int, least: int) -> None:
        low, high = self._range(v)
        self._change(v, max(low, least), high)

    def mark(self) -> int:
        return len(self._trail)

    def go_back_to(self, mark: int) -> None:
        while len(self._trail) > mark:
            before = self._trail.pop()
            self._changed[before.vertex] = before.low, before.high
            self._least_cost = before.least_cost
            self.is_empty = before.is_empty

    def _range(self, v: int) -> tuple[int, int]:
        return self._changed.get(v, (0, self._multiplicities[v]))

    def _change(self, v: int, low: int, high: int) -> None:
        old_low, old_high = self._range(v)
        self._trail.append(_Before(v, old_low, old_high, self._least_cost, self.is_empty))
        self._changed[v] = low, high
        self._least_cost += self._weights.get(v, 0) * (low - old_low)
        if low > high:
            self.is_empty = True
