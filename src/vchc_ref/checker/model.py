"""A certificate as plain data, and what can be wrong with one.

Vertices and edges are positions. A table has a row per edge and in it a number per member of that edge.
The reader guarantees every length, every position's range, and that the instance's numbers are not negative.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

Number: TypeAlias = int | mpq
Table: TypeAlias = list[list[Number]]


class Instance(NamedTuple):
    """The original instance. No edge has a member twice."""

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
    """Ψ. Where g is None, it stands for max(0, y − z)."""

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
    """The record of the run: h, the steps and the charge map."""

    initial_assignment: Table
    saturation_order: list[Step]
    charges: Table


class Certificate(NamedTuple):
    """Status "cover" has claims, assignment (h*) and dual. Status "infeasible" has a Hall set."""

    instance: Instance
    k: int
    status: str
    hall_set: list[int] | None
    claims: Claims | None
    assignment: Table | None
    dual: Dual | None
    proof: Proof | None


class Failure(NamedTuple):
    """One place where a check fails. The other fields fill the braces in `text`."""

    text: str
    left: Number | None = None
    right: Number | None = None
    vertex: int | None = None
    edge: int | None = None


@dataclass(frozen=True)
class Limits:
    """How much the reader takes: bytes after decompression, nesting, and a number's digits and exponent."""

    max_bytes: int = 2**30
    max_depth: int = 100
    max_digits: int = 20_000_000
    max_exponent: int = 10_000


DEFAULT_LIMITS = Limits()


class Malformed(ValueError):
    """The input cannot be read as what it should be. The message names the place and the cause."""
