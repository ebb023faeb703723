"""A problem to try, and the bounds within which problems are made."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import le
from typing import NamedTuple

import msgspec

from vchc_ref.core.flows.shortfall import hall_set
from vchc_ref.core.instance import Instance, incident_demands
from vchc_ref.core.rational import Number, simplest, to_json
from vchc_ref.core.support.display import counted, shown
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.long_runs import collector_paused

SMALL_VERTICES, SMALL_EDGES = 12, 14  # Enumeration finds the optimum of such an instance in milliseconds.


class Case(NamedTuple):
    """An instance, and the factor k on its multiplicities."""

    instance: Instance
    k: int

    def request(self) -> bytes:
        """The line that an audited command reads."""
        with collector_paused():
            document = {"version": 1, "instance": self.instance.to_dict(), "k": to_json(self.k)}
            line = msgspec.json.format(msgspec.json.encode(document), indent=0)
            if not line.isascii():  # Only the slower encoder escapes such ids.
                line = json.dumps(document).encode()
            del document  # Or the collector would walk it as soon as it runs again.
        return line + b"\n"

    def digest(self) -> str:
        """A short name that depends on the case alone."""
        return hashlib.sha256(self.request()).hexdigest()[:8]

    def __str__(self) -> str:
        vertices = counted(len(self.instance.weights), "vertex", "vertices")
        return f"{vertices}, {counted(len(self.instance.members), 'edge')}, k = {shown(self.k)}"


def _has_no_capacities(instance: Instance) -> bool:
    around = incident_demands(len(instance.weights), instance.members, instance.demands)
    return all(instance.multiplicities) and all(map(le, around, instance.capacities))


def _is_simple_graph(instance: Instance) -> bool:
    members = instance.members
    return all(len(edge) == 2 for edge in members) and len({*map(frozenset, members)}) == len(members)


PROFILES: dict[str, Callable[[Instance], bool]] = {
    "no-capacities": _has_no_capacities,
    "unit-weights": lambda instance: instance.weights.count(1) == len(instance.weights),
    "positive-weights": lambda instance: all(instance.weights),
    "unit-demands": lambda instance: instance.demands.count(1) == len(instance.demands),
    "simple-graphs": _is_simple_graph,
    "feasible": lambda instance: hall_set(instance) is None,
}
"""The special cases that programs solve. "feasible" is within the original multiplicities."""


@dataclass(frozen=True)
class Scope:
    """What a program supports; None is no limit. `max_value` bounds every numerator and denominator."""

    max_vertices: int | None = None
    max_edges: int | None = None
    max_rank: int | None = None
    integers_only: bool = False
    max_value: int | None = None
    ks: tuple[int, ...] = (2, 1, 3, 4, 8)
    only: tuple[str, ...] = ()
    """Names of `PROFILES`."""
    min_vertices: int = 0
    tolerance: Number = 0
    """The program's relative error. Numbers that are made a hair apart stay well beyond it."""

    def __post_init__(self) -> None:
        for name in ("max_vertices", "max_edges", "max_rank", "max_value"):
            if getattr(self, name) is not None:
                require_positive(name, getattr(self, name))
        if not self.ks:
            raise InputError("no value of k is left to try")
        for k in self.ks:
            require_positive("k", k)
        for name in self.only:
            if name not in PROFILES:
                raise InputError(f"unknown profile {quoted(str(name))}; choose from {', '.join(PROFILES)}")
        if "simple-graphs" in self.only and 1 in (self.max_rank, self.max_vertices):
            raise InputError("simple-graphs needs edges of 2 vertices, which the other options rule out")

    @property
    def vertices(self) -> int:
        """The most vertices that a generated instance has; `edges` and `rank` likewise."""
        return self.max_vertices or SMALL_VERTICES

    @property
    def edges(self) -> int:
        return self.max_edges or SMALL_EDGES

    @property
    def rank(self) -> int:
        return min(self.vertices, self.max_rank or self.vertices)

    def allows(self, value: Number) -> bool:
        if self.integers_only and value.denominator != 1:
            return False
        return self.max_value is None or max(value.numerator, value.denominator) <= self.max_value

    def admits(self, case: Case) -> bool:
        return self.objection(case) is None

    def objection(self, case: Case) -> str | None:
        """The first option that rules the case out."""
        instance = case.instance
        if case.k not in self.ks:
            return "-k"
        for flag, limit, size in (
            ("--max-vertices", self.max_vertices, len(instance.weights)),
            ("--max-edges", self.max_edges, len(instance.members)),
            ("--max-rank", self.max_rank, max(map(len, instance.members), default=0)),
        ):
            if limit and size > limit:
                return flag
        if len(instance.weights) < self.min_vertices:
            return "--protocol"
        for value in numbers_of(instance) if self.integers_only or self.max_value else ():
            if not self.allows(value):
                return "--integers-only" if self.integers_only and value.denominator != 1 else "--max-value"
        return next((f"--only {name}" for name in self.only if not PROFILES[name](instance)), None)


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
