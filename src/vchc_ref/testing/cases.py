"""A problem to try, and the bounds within which problems are made."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vchc_ref.errors import InputError
from vchc_ref.instance import Instance
from vchc_ref.rational import Number, simplest


class Case(NamedTuple):
    """An instance, and the factor k on its multiplicities."""

    instance: Instance
    k: int


@dataclass(frozen=True, kw_only=True)
class Scope:
    """What a program supports. `max_value` bounds the numerator and denominator of every number."""

    max_vertices: int = 12
    max_edges: int = 14
    max_rank: int | None = None
    integers_only: bool = False
    max_value: int | None = None
    ks: tuple[int, ...] = (2, 1, 3, 4, 8)

    def __post_init__(self) -> None:
        for name in ("max_vertices", "max_edges", "max_rank", "max_value"):
            if getattr(self, name) is not None or name in ("max_vertices", "max_edges"):
                require_positive(name, getattr(self, name))
        if not self.ks:
            raise InputError("no value of k is left to try")
        for k in self.ks:
            require_positive("k", k)

    @property
    def rank(self) -> int:
        return min(self.max_vertices, self.max_rank or self.max_vertices)

    def allows(self, value: Number) -> bool:
        if self.integers_only and value.denominator != 1:
            return False
        return self.max_value is None or max(value.numerator, value.denominator) <= self.max_value

    def admits(self, case: Case) -> bool:
        instance = case.instance
        return (
            case.k in self.ks
            and len(instance.weights) <= self.max_vertices
            and len(instance.members) <= self.max_edges
            and all(len(edge) <= self.rank for edge in instance.members)
            and all(map(self.allows, numbers_of(instance)))
        )


def require_positive(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise InputError(f"{name} must be an integer of at least 1")


def numbers_of(instance: Instance) -> tuple[Number, ...]:
    return (*instance.weights, *instance.capacities, *instance.multiplicities, *instance.demands)


def plain_instance(
    weights: Sequence[Number],
    capacities: Sequence[Number],
    multiplicities: Sequence[int],
    members: Sequence[Sequence[int]],
    demands: Sequence[Number],
) -> Instance:
    """The instance with these columns, and with ids v0, v1, ... and e0, e1, ..."""
    return Instance(
        vertex_ids=tuple(f"v{v}" for v in range(len(weights))),
        weights=tuple(map(simplest, weights)),
        capacities=tuple(map(simplest, capacities)),
        multiplicities=tuple(multiplicities),
        edge_ids=tuple(f"e{e}" for e in range(len(members))),
        members=tuple(map(tuple, members)),
        demands=tuple(map(simplest, demands)),
    )
