"""A certificate as plain data, and what can be wrong with one.

Vertices and edges are positions, counted from 0. The reader guarantees the length of every list, the range
of every position, and that the instance's numbers are not negative. All else is left to the checks.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple, Protocol, TypeAlias

from gmpy2 import mpq

Number: TypeAlias = int | mpq
Table: TypeAlias = list[list[Number]]
"""A list for each edge, and in it a number, an *entry*, for each member of that edge."""
Sparse: TypeAlias = dict[int, Number]
"""Numbers by position. The rest are 0."""


class Instance(NamedTuple):
    """The original instance: weights w, capacities c, multiplicities m and demands d.

    `members` has the vertices of each edge, and none of them twice.
    """

    vertex_ids: list[str]
    weights: list[Number]
    capacities: list[Number]
    multiplicities: list[int]
    edge_ids: list[str]
    members: list[list[int]]
    demands: list[Number]
    name: str | None
    description: str | None


class Claims(NamedTuple):
    """What the certificate says of itself. The ratio is None where none is promised."""

    cost: Number
    lower_bound: Number
    ratio: Number | None


class Dual(NamedTuple):
    """Ψ: y by edge, and z and η by vertex. Where the table g is None, it stands for max(0, y − z)."""

    y: list[Number]
    z: list[Number]
    eta: list[Number]
    g: Table | None


class Step(NamedTuple):
    """A vertex saturates at a time. If that releases nothing, the vertex becomes pending."""

    vertex: int
    time: Number
    released: list[int]


class Proof(NamedTuple):
    """The record of the run: the assignment h before any move, the steps, and Lemma 9's charges."""

    initial_assignment: Table
    saturation_order: list[Step]
    charges: Table


class Prices(NamedTuple):
    """The rule for a row from y by edge and z by vertex."""

    y: Sparse
    z: Sparse


class Clique(NamedTuple):
    """The rule for a row from vertices that are joined two by two."""

    vertices: list[int]


class Rounding(NamedTuple):
    """The rule for a row from multipliers on earlier rows, and on x ≤ m by vertex."""

    rows: Sparse
    limits: Sparse


Rule: TypeAlias = Prices | Clique | Rounding


class Branch(NamedTuple):
    """The vertex has at most `threshold` copies in the first subtree, and more in the second."""

    vertex: int
    threshold: int


class Node(NamedTuple):
    """Multipliers by row, the vertices whose ranges they narrow, and a branch unless this is a leaf."""

    multipliers: Sparse
    narrow: list[int]
    branch: Branch | None


class Part(NamedTuple):
    """The claim that these vertices cost at least `bound` in every cover, and its tree in preorder."""

    vertices: list[int]
    bound: Number
    tree: list[Node]


class Bound(NamedTuple):
    """What version 2 has in place of Ψ. Each row is an inequality, given by the rule that derives it."""

    rows: list[Rule]
    parts: list[Part]


class Certificate(NamedTuple):
    """Status "cover" has claims, assignment (h*), and a dual or a bound. "infeasible" has a Hall set."""

    instance: Instance
    k: int
    status: str
    hall_set: list[int] | None
    claims: Claims | None
    assignment: Table | None
    dual: Dual | None
    proof: Proof | None
    bound: Bound | None = None


@dataclass(frozen=True)
class Limits:
    """The most that the checker reads. A limit can only refuse a file, so no verified claim rests on one.

    This class and `vchc_ref.Limits` can stand for each other.

    Args:
        max_bytes: The size of a file after decompression.
        max_depth: The nesting of JSON.
        max_digits: The digits in one number.
        max_exponent: The size of the exponent in a number such as 5e22.
        max_work: The arithmetic on long numbers, in about nanoseconds.

    Example:
        >>> from vchc_ref.checker import Limits, verify
        >>> verify("certificates/valid/hard-limits-k-1.json", limits=Limits(max_bytes=100)).error
        'holds more than 100 bytes; --max-bytes raises the limit'
    """

    max_bytes: int = 2**30
    max_depth: int = 100
    max_digits: int = 20_000_000
    max_exponent: int = 10_000
    max_work: int = 50_000_000_000


DEFAULT_LIMITS = Limits()


class AnyLimits(Protocol):
    """These `Limits`, or the solver's, which the checker may not import."""

    @property
    def max_work(self) -> int: ...


def own_limits(limits: AnyLimits) -> Limits:
    return Limits(*(getattr(limits, field.name) for field in fields(Limits)))


class Malformed(ValueError):
    """The input cannot be read as what it should be. The message names the place and the cause."""
