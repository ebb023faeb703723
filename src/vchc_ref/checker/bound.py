"""The trusted core: every check of level `bound`.

Each check yields its comparisons, and holds if every case of them is met. If all hold, then h* is a
cover with at most k·m copies of each vertex, and no cover with at most m copies costs less than

    LB = Σ d·y − Σ m·η.

Why: take a cover (h, x) with x ≤ m, trimmed so that each edge gets just its demand. Then h ≤ d·x, and

    Σ d·y = Σ h·y ≤ Σ h·(z + g) ≤ Σ x·(c·z + Σ d·g) ≤ Σ x·(w + η) ≤ Σ w·x + Σ m·η.

Nothing here depends on how the certificate was found. All arithmetic is on int and mpq.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress
from typing import Any

from gmpy2 import lcm, mpq, mpz

from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Columns, Comparison, Comparisons, each, once
from vchc_ref.checker.model import Claims, Dual, Instance, Number, Table

flat = chain.from_iterable
_SHORT = 32


def total(terms: Sequence[Number]) -> Number:
    """The sum. A long list is added in halves, so that few additions meet a long denominator."""
    if len(terms) <= _SHORT:
        return sum(terms)
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:])


def totals(rows: Table) -> list[Number]:
    """The sum of each row."""
    return list(map(sum if max(map(len, rows), default=0) <= _SHORT else total, rows))


def dot(amounts: Sequence[Number], values: Sequence[Number]) -> Number:
    """Σ amount·value, with one product for each distinct object. A file could choose the values' hashes."""
    groups, objects = defaultdict(list), dict(zip(map(id, values), values, strict=True))
    for amount, key in zip(amounts, map(id, values), strict=True):
        groups[key].append(amount)
    return total([total(group) * objects[key] for key, group in groups.items()])


def scale_for(values: Sequence[Number]) -> mpz:
    """A positive factor: the common denominator, which makes the values whole, or 1 if that is very long."""
    longest = 4096 + 8 * sum(value.denominator.bit_length() for value in values) // max(1, len(values))
    scale = mpz(1)
    for value in values:
        scale = lcm(scale, value.denominator)
        if scale.bit_length() > longest:
            return mpz(1)
    return scale


def totals_by_vertex(instance: Instance, terms: Iterable[tuple[int, Number]]) -> list[Number]:
    """For each vertex, the sum of the terms that are paired with it."""
    sums: list[Number] = [0] * len(instance.vertex_ids)
    quotients = defaultdict(list)
    for vertex, term in terms:
        if type(term) is int:
            sums[vertex] += term
        else:
            quotients[vertex].append(term)
    for vertex, parts in quotients.items():
        sums[vertex] += total(parts)
    return sums


def copies_for(load: Number, capacity: Number) -> int:
    """x = ⌈D / c⌉. Without capacity it is 0, and `multiplicity` allows no load."""
    return int(-(-mpq(load) // capacity)) if load and capacity else 0


def rank(instance: Instance) -> int:
    """f, the size of the largest edge, and at least 2."""
    return max([2, *map(len, instance.members)])


class Primal:
    """An assignment h*, with its loads, copies and cost."""

    def __init__(self, instance: Instance, k: int, assignment: Table) -> None:
        self.instance, self.k, self.assignment = instance, k, assignment
        # The edge and the vertex of each entry of a table, row after row. An array spares cache misses.
        self.edges = [edge for edge, members in enumerate(instance.members) for _ in members]
        self.vertices = array("q", flat(instance.members))
        self.loads = totals_by_vertex(instance, ((v, share) for _, v, share in self.nonzero(assignment)))
        self.served = totals(assignment)
        self.room = [k * m * c for m, c in zip(instance.multiplicities, instance.capacities, strict=True)]
        self.copies = list(map(copies_for, self.loads, instance.capacities))
        self.cost = dot(self.copies, instance.weights)
        self.f = rank(instance)
        self.ratio = max(mpq(self.f), mpq(k * (self.f - 1), k - 1)) if k > 1 else None

    def entries(self, *tables: Table) -> Iterator[tuple[Any, ...]]:
        """Each vertex of each edge, as (edge, vertex, its entry in each table)."""
        return zip(self.edges, self.vertices, *map(flat, tables), strict=True)

    def nonzero(self, table: Table) -> Iterator[tuple[int, int, Number]]:
        """(edge, vertex, entry) for the entries other than 0."""
        return compress(self.entries(table), flat(table))

    def not_negative(self, name: str, table: Table) -> Comparison:
        """Every entry of the table is at least 0."""
        cases = Columns(list(flat(table)), [0] * len(self.edges), self.vertices, self.edges)
        return Comparison(f"{name} >= 0", ENTRY, cases)


class Solution(Primal):
    """An assignment h* and a dual Ψ, with all that the checks compute from them."""

    def __init__(self, instance: Instance, k: int, assignment: Table, dual: Dual) -> None:
        super().__init__(instance, k, assignment)
        self.dual = dual
        self.demand_value = dot(instance.demands, dual.y)
        self.eta_value = dot(instance.multiplicities, dual.eta)
        self.lower_bound = self.demand_value - self.eta_value

        # Any scale gives the same results. One that makes y and z whole saves a gcd for each incidence.
        times = {id(time): time for time in chain(dual.y, dual.z)}
        self.scale = mpq(scale_for([time for time in times.values() if time.denominator > 1]))
        big = {key: time * self.scale for key, time in times.items()}
        scaled = {key: int(time) if time.denominator == 1 else time for key, time in big.items()}
        self.scaled_y, self.scaled_z = [scaled[id(y)] for y in dual.y], [scaled[id(z)] for z in dual.z]
        # c·z + Σ d·g − η, the left side of each vertex's dual constraint.
        parts = zip(instance.capacities, dual.z, self._demand_times_g(), dual.eta, strict=True)
        self.payments = [capacity * z + demand_times_g - eta for capacity, z, demand_times_g, eta in parts]

    def _demand_times_g(self) -> list[Number]:
        """Σ d·g for each vertex."""
        d, y, z = self.instance.demands, self.scaled_y, self.scaled_z
        if self.dual.g is not None:
            return totals_by_vertex(self.instance, ((v, d[e] * g) for e, v, g in self.nonzero(self.dual.g)))
        terms = ((v, d[e] * (y[e] - z[v])) for e, v in self.entries() if y[e] > z[v])
        return [scaled / self.scale for scaled in totals_by_vertex(self.instance, terms)]


def cover(primal: Primal) -> Comparisons:
    """h* ≥ 0, and each edge gets its demand: Σ h* ≥ d."""
    yield primal.not_negative("the share", primal.assignment)
    yield Comparison("the amount served >= the demand", EDGE, each(primal.served, primal.instance.demands))


def multiplicity(primal: Primal) -> Comparisons:
    """Each load fits in k·m copies: D* ≤ k·m·c."""
    yield Comparison("the load <= k*m*c", VERTEX, each(primal.loads, primal.room))


def dual_feasibility(solution: Solution) -> Comparisons:
    """Ψ ≥ 0; y ≤ z + g for each vertex of each edge; and c·z + Σ d·g − η ≤ w for each vertex.

    Where g is left out it is max(0, y − z), which meets the first two by its definition.
    """
    weights, (y, z, eta, g) = solution.instance.weights, solution.dual
    yield Comparison("y >= 0", EDGE, each(y, 0))
    yield Comparison("z >= 0", VERTEX, each(z, 0))
    yield Comparison("eta >= 0", VERTEX, each(eta, 0))
    if g is not None:
        yield solution.not_negative("g", g)
        yield Comparison("y <= z + g", ENTRY, ((y[e], z[v] + gev, v, e) for e, v, gev in solution.entries(g)))
    yield Comparison("c*z + sum(d*g) - eta <= the weight", VERTEX, each(solution.payments, weights))


def claims(primal: Primal, lower_bound: Number, claimed: Claims) -> Comparisons:
    """The claims are Σ w·x, LB, and ρ = max(f, k(f − 1)/(k − 1)) with f at least 2; k = 1 has no ρ."""
    yield once("the claimed cost = sum(w*x)", claimed.cost, primal.cost)
    yield once("the claimed lower bound = the proven one", claimed.lower_bound, lower_bound)
    yield once("the claimed ratio = rho(f, k)", claimed.ratio, primal.ratio)


def final_inequality(primal: Primal, lower_bound: Number) -> Comparisons:
    """cost ≤ ρ·LB. With k = 1 nothing is promised."""
    if primal.ratio is not None:
        yield once("the cost <= ratio * lower bound", primal.cost, primal.ratio * lower_bound)


def hall_set(instance: Instance, edges: list[int] | None, factor: int) -> Comparisons:
    """Distinct edges ask for more than factor·m copies of all their vertices hold, so no such cover exists.

    A certificate of a cover need not name any, and then it makes no such claim.
    """
    if edges is not None:
        listed = Counter(edges)
        yield Comparison("its count in the set = 1", EDGE, ((listed[e], 1, e) for e in listed))
        vertices = {vertex for edge in listed for vertex in instance.members[edge]}
        demand = total([instance.demands[edge] for edge in listed])
        room = factor * total([instance.multiplicities[v] * instance.capacities[v] for v in vertices])
        yield once("the set's demand > what its vertices hold", demand, room)


def optimum(primal: Primal, lower_bound: Number) -> Comparisons:
    """The cover keeps the original multiplicities and costs just the lower bound, so none is cheaper."""
    yield Comparison("the number of copies <= m", VERTEX, each(primal.copies, primal.instance.multiplicities))
    yield once("the cost = the lower bound", primal.cost, lower_bound)
