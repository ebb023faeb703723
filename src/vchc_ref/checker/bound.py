"""The checks on a cover, on a dual and on a Hall set. The claims of version 1 rest on this file.

An edge has a demand d. A vertex has a weight w, a capacity c and a multiplicity m. An assignment h says how
much of each edge each of its vertices serves, and x is the number of copies that a vertex needs for that.

If the checks of level `bound` hold, then h* is a cover with at most k·m copies of each vertex, and no cover
with at most m copies costs less than

    LB = Σ d·y − Σ m·η.

Why: take a cover (h, x) with x ≤ m, trimmed so that each edge gets just its demand. A vertex serves at most
c·x in all. It serves at most d·x of each edge, since it needs a copy to serve any. So

    Σ d·y = Σ h·y                   as each edge gets its demand,
          ≤ Σ h·(z + g)             as y ≤ z + g,
          ≤ Σ x·(c·z + Σ d·g)       as z, g ≥ 0,
          ≤ Σ x·(w + η)             by each vertex's dual constraint,
          ≤ Σ w·x + Σ m·η           as η ≥ 0.

Nothing here depends on how the certificate was found. All arithmetic is on int and mpq.
"""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, compress, repeat
from typing import Any

from gmpy2 import lcm, mpq, mpz

from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Comparison, Comparisons, each, once
from vchc_ref.checker.model import Claims, Dual, Instance, Number, Table
from vchc_ref.checker.sums import dot, flat, total, totals_by_edge, totals_by_vertex

_SCALE_BITS = 4096
"""A common denominator of this many bits is always used: a product with it takes only microseconds."""
_SCALE_GROWTH = 8
"""Beyond that it may be so many times as long as the mean denominator, which keeps memory in proportion."""


def copies_for(load: Number, capacity: Number) -> int:
    """x = ⌈load / c⌉. Without capacity it is 0, and the check `multiplicity` allows no load."""
    if not load or not capacity:
        return 0
    return ceiling(mpq(load) / capacity)


def ceiling(value: Number) -> int:
    """⌈value⌉, which is −⌊−value⌋."""
    return int(-(-value // 1))


def rank(instance: Instance) -> int:
    """f, the size of the largest edge, and at least 2."""
    return max([2, *map(len, instance.members)])


def promised_ratio(f: int, k: int) -> Number | None:
    """ρ = max(f, k(f − 1)/(k − 1)), which is Lemma 11 as docs/errata.md corrects it. k = 1 has none."""
    if k < 2:
        return None
    return max(mpq(f), mpq(k * (f - 1), k - 1))


class Primal:
    """An assignment h*, with its loads, copies and cost."""

    def __init__(self, instance: Instance, k: int, assignment: Table) -> None:
        self.instance = instance
        self.k = k
        self.assignment = assignment
        self.f = rank(instance)
        self.ratio = promised_ratio(self.f, k)

        # The edge and the vertex of each entry of a table, in the table's order. The vertices come in no
        # order, so a list would fetch each one's int from elsewhere in memory. An array holds them in place.
        self._edges = [e for e, members in enumerate(instance.members) for _ in members]
        self._vertices = array("q", flat(instance.members))

        # By edge: how much of it is served.
        self.served = totals_by_edge(assignment)
        # By vertex: its load D*, the load that k·m copies hold, and the copies x that it needs.
        self.loads = totals_by_vertex(instance, ((v, share) for _, v, share in self.nonzero(assignment)))
        self.room = [k * m * c for m, c in zip(instance.multiplicities, instance.capacities, strict=True)]
        self.copies = [copies_for(load, c) for load, c in zip(self.loads, instance.capacities, strict=True)]
        self.cost = dot(self.copies, instance.weights)

    def entries(self, *tables: Table) -> Iterator[tuple[Any, ...]]:
        """Each vertex of each edge, as (edge, vertex, its entry in each of the tables)."""
        return zip(self._edges, self._vertices, *map(flat, tables), strict=True)

    def nonzero(self, table: Table) -> Iterator[tuple[int, int, Number]]:
        """(edge, vertex, entry) for the entries other than 0."""
        return compress(self.entries(table), flat(table))

    def not_negative(self, name: str, table: Table) -> Comparison:
        """Every entry of the table is at least 0."""
        zeros = repeat(0, len(self._edges))
        positions = zip(self._vertices, self._edges, strict=True)
        return Comparison(f"{name} >= 0", ENTRY, zip(flat(table), zeros, positions, strict=True))


class Solution(Primal):
    """An assignment h* and a dual Ψ, with all that the checks compute from them.

    `scaled_y` and `scaled_z` are y and z times `scale`. Each entry of a table compares or subtracts a y and
    a z, and fractions would need a gcd every time. Times their common denominator they are integers, and
    one division for each vertex undoes that. No result depends on the choice of the scale, as long as it is
    positive: the products are exact, and one that is not whole stays a fraction.
    """

    def __init__(self, instance: Instance, k: int, assignment: Table, dual: Dual) -> None:
        super().__init__(instance, k, assignment)
        self.dual = dual
        self.demand_value = dot(instance.demands, dual.y)  # Σ d·y
        self.eta_value = dot(instance.multiplicities, dual.eta)  # Σ m·η
        self.lower_bound = self.demand_value - self.eta_value

        # Each distinct value is scaled once. As in `dot`, values are told apart by `id`.
        distinct = {id(value): value for value in chain(dual.y, dual.z)}
        self.scale = mpq(scale_for([value for value in distinct.values() if value.denominator > 1]))
        scaled = {key: _int_if_whole(value * self.scale) for key, value in distinct.items()}
        self.scaled_y = [scaled[id(y)] for y in dual.y]
        self.scaled_z = [scaled[id(z)] for z in dual.z]

        # By vertex: c·z + Σ d·g − η, the left side of its dual constraint.
        demand_times_g = self._demand_times_g()
        self.payments = [
            c * dual.z[v] + demand_times_g[v] - dual.eta[v] for v, c in enumerate(instance.capacities)
        ]

    def _demand_times_g(self) -> list[Number]:
        """Σ d·g for each vertex. Where g is left out, it is max(0, y − z)."""
        d = self.instance.demands
        if self.dual.g is not None:
            return totals_by_vertex(self.instance, ((v, d[e] * g) for e, v, g in self.nonzero(self.dual.g)))
        y, z = self.scaled_y, self.scaled_z
        terms = ((v, d[e] * (y[e] - z[v])) for e, v in self.entries() if y[e] > z[v])
        return [scaled / self.scale for scaled in totals_by_vertex(self.instance, terms)]


def scale_for(values: Sequence[Number]) -> mpz:
    """A positive factor: the common denominator, which makes the values whole, or 1 if that is very long.

    The common denominator of unrelated fractions is as long as all of theirs together. Each scaled value
    would then be that long too, so they are better left as they are.
    """
    denominator_bits = sum(value.denominator.bit_length() for value in values)
    most_bits = _SCALE_BITS + _SCALE_GROWTH * denominator_bits // max(1, len(values))
    scale = mpz(1)
    for value in values:
        scale = lcm(scale, value.denominator)
        if scale.bit_length() > most_bits:
            return mpz(1)
    return scale


def _int_if_whole(value: mpq) -> Number:
    return int(value) if value.denominator == 1 else value


def cover(primal: Primal) -> Comparisons:
    """h* ≥ 0, and each edge gets its demand: Σ h* ≥ d."""
    yield primal.not_negative("the share", primal.assignment)
    yield Comparison("the amount served >= the demand", EDGE, each(primal.served, primal.instance.demands))


def multiplicity(primal: Primal) -> Comparisons:
    """Each load fits in k·m copies: D* ≤ k·m·c."""
    yield Comparison("the load <= k*m*c", VERTEX, each(primal.loads, primal.room))


def dual_feasibility(solution: Solution) -> Comparisons:
    """Ψ ≥ 0; y ≤ z + g for each vertex of each edge; and c·z + Σ d·g − η ≤ w for each vertex.

    Where g is left out it is max(0, y − z), which has g ≥ 0 and y ≤ z + g by its definition.
    """
    dual = solution.dual
    yield Comparison("y >= 0", EDGE, each(dual.y, 0))
    yield Comparison("z >= 0", VERTEX, each(dual.z, 0))
    yield Comparison("eta >= 0", VERTEX, each(dual.eta, 0))
    if dual.g is not None:
        yield solution.not_negative("g", dual.g)
        yield Comparison(
            "y <= z + g",
            ENTRY,
            ((dual.y[e], dual.z[v] + g, (v, e)) for e, v, g in solution.entries(dual.g)),
        )
    yield Comparison(
        "c*z + sum(d*g) - eta <= the weight",
        VERTEX,
        each(solution.payments, solution.instance.weights),
    )


def claims(primal: Primal, lower_bound: Number, claimed: Claims) -> Comparisons:
    """The claims are Σ w·x, LB and ρ."""
    yield once("the claimed cost = sum(w*x)", claimed.cost, primal.cost)
    yield once("the claimed lower bound = the proven one", claimed.lower_bound, lower_bound)
    yield once("the claimed ratio = rho(f, k)", claimed.ratio, primal.ratio)


def final_inequality(primal: Primal, lower_bound: Number) -> Comparisons:
    """cost ≤ ρ·LB. With k = 1 nothing is promised."""
    if primal.ratio is not None:
        yield once("the cost <= ratio * lower bound", primal.cost, primal.ratio * lower_bound)


def hall_set(instance: Instance, edges: list[int] | None, factor: int) -> Comparisons:
    """Distinct edges ask for more than factor·m copies of all their vertices hold, so no such cover exists.

    A certificate of a cover need not name any edges, and then it makes no such claim.
    """
    if edges is None:
        return
    times_listed = Counter(edges)
    yield Comparison("its count in the set = 1", EDGE, ((count, 1, e) for e, count in times_listed.items()))

    vertices = {v for e in times_listed for v in instance.members[e]}
    demand = total([instance.demands[e] for e in times_listed])
    room = factor * total([instance.multiplicities[v] * instance.capacities[v] for v in vertices])
    yield once("the set's demand > what its vertices hold", demand, room)


def optimum(primal: Primal, lower_bound: Number) -> Comparisons:
    """The cover keeps the original multiplicities and costs just the lower bound, so none is cheaper."""
    yield Comparison("the number of copies <= m", VERTEX, each(primal.copies, primal.instance.multiplicities))
    yield once("the cost = the lower bound", primal.cost, lower_bound)
