"""What a run proves, as plain data. docs/certificate.md describes the file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from vchc_ref.core.flows.shortfall import OriginalFlow
from vchc_ref.core.instance import Instance, Table, copies, loads
from vchc_ref.core.rational import Number, Rational, dot, simplest, total


class Step(NamedTuple):
    """A vertex saturates. If it releases nothing, it becomes pending and so belongs to V_S."""

    vertex: int
    time: Number
    released: Sequence[int]


@dataclass(frozen=True)
class Dual:
    """Ψ, a solution of LP (2). Without the table `g`, g = max(0, y − z)."""

    y: Sequence[Number]
    z: Sequence[Number]
    eta: Sequence[Number]
    g: Table | None = None


@dataclass(frozen=True)
class Proof:
    """The record of a run: h, the steps, and the charge map of Lemma 9."""

    initial_assignment: Table
    saturation_order: Sequence[Step]
    charges: Table


Sparse = Mapping[int, Number]
"""Numbers by position. All others are 0."""


class Prices(NamedTuple):
    """The row Σ (c_v·z_v + Σ d_e·max(0, y_e − z_v))·x_v ≥ Σ d·y."""

    y: Sparse
    z: Sparse


class Clique(NamedTuple):
    """The row Σ x ≥ |Q| − 1, where each two vertices of Q are an edge."""

    vertices: Sequence[int]


class Rounding(NamedTuple):
    """A sum of earlier rows and of rows −x_v ≥ −m_v, with every number rounded up."""

    rows: Sparse
    limits: Sparse


class Node(NamedTuple):
    """Multipliers on the rows, the vertices whose ranges they narrow, and a split at (vertex, t)."""

    multipliers: Sparse
    narrow: Sequence[int]
    branch: tuple[int, int] | None


class Part(NamedTuple):
    """Every cover spends at least `bound` on these vertices. The tree is in preorder."""

    vertices: Sequence[int]
    bound: Number
    tree: Sequence[Node]


class Bound(NamedTuple):
    """A lower bound that needs more than Ψ: version 2, which docs/certificate.md describes."""

    rows: Sequence[Prices | Clique | Rounding]
    parts: Sequence[Part]

    @property
    def value(self) -> Number:
        return simplest(total(part.bound for part in self.parts))


def weight_unit(weights: Iterable[Number]) -> Number:
    """δ, the greatest common divisor, of which every cost is a multiple. It is 1 if all weights are 0."""
    distinct = {id(weight): weight for weight in weights}.values()
    numerator = gcd(*(int(weight.numerator) for weight in distinct))
    return simplest(Rational(numerator or 1, lcm(*(int(weight.denominator) for weight in distinct))))


@dataclass(frozen=True)
class Cover:
    """An assignment h* within k·m copies, and what bounds the optimum from below.

    That is `bound` if there is one, and then the file leaves out the dual, which is feasible but weaker.
    """

    instance: Instance
    assignment: Table
    dual: Dual
    proof: Proof | None = None
    bound: Bound | None = None

    @cached_property
    def loads(self) -> list[Number]:
        return loads(self.instance, self.assignment)

    @cached_property
    def copies(self) -> list[int]:
        return copies(self.instance, self.loads)

    @property
    def is_within_limits(self) -> bool:
        """Whether it is a cover of the original instance too."""
        return all(x <= m for x, m in zip(self.copies, self.instance.multiplicities, strict=True))

    @cached_property
    def cost(self) -> Number:
        return dot(self.copies, self.instance.weights)

    @cached_property
    def lower_bound(self) -> Number:
        return self.bound.value if self.bound else lower_bound(self.instance, self.dual)

    @property
    def is_optimal(self) -> bool:
        """Whether it keeps the original multiplicities, and no such cover is cheaper."""
        return self.is_within_limits and self.cost == self.lower_bound

    @property
    def quotient(self) -> Rational | None:
        """cost / lower_bound, if the bound is positive."""
        return Rational(self.cost) / self.lower_bound if self.lower_bound > 0 else None

    @cached_property
    def chosen(self) -> dict[str, int]:
        """The ids of the vertices with a copy, and their copies."""
        return {self.instance.vertex_ids[v]: count for v, count in enumerate(self.copies) if count}

    @cached_property
    def over_limit(self) -> dict[str, int]:
        """The ids of the vertices with more copies than their multiplicity, and that multiplicity."""
        rows = zip(self.instance.vertex_ids, self.copies, self.instance.multiplicities, strict=True)
        return {name: limit for name, count, limit in rows if count > limit}


@dataclass(frozen=True)
class Certificate:
    """Without a cover, `hall_set` shows that k·m copies give none; with one, that m copies give none."""

    instance: Instance
    k: int
    cover: Cover | None
    hall_set: Sequence[int] | None = None
    meta: object = None
    original_flow: OriginalFlow | None = field(default=None, compare=False)
    """The flow that looked for `hall_set`, from which the search for the shortfall goes on."""

    @property
    def ratio(self) -> Rational | None:
        return promised_ratio(self.instance.f, self.k) if self.cover else None

    @property
    def hall_ids(self) -> tuple[str, ...] | None:
        return None if self.hall_set is None else tuple(self.instance.edge_ids[e] for e in self.hall_set)


def zero_dual(instance: Instance) -> Dual:
    """It is feasible, and proves only the bound 0."""
    zeros = [0] * len(instance.weights)
    return Dual([0] * len(instance.demands), zeros, zeros)


def lower_bound(instance: Instance, dual: Dual) -> Number:
    """LB = Σ d·y − Σ m·η, with the original m."""
    return dot(instance.demands, dual.y) - dot(instance.multiplicities, dual.eta)


def g_table(instance: Instance, dual: Dual) -> Table:
    """The table g, spelled out."""
    if dual.g is not None:
        return dual.g
    z = dual.z
    return [[max(0, y - z[v]) for v in members] for members, y in zip(instance.members, dual.y, strict=True)]


def promised_ratio(f: int, k: int) -> Rational | None:
    """ρ(f, k) = max(f, k(f − 1)/(k − 1)); see docs/errata.md. With k = 1 nothing is promised."""
    return None if k == 1 else max(Rational(f), Rational(k * (f - 1), k - 1))
