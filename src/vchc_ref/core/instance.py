"""The problem, as plain data."""

from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, compress
from numbers import Integral
from numbers import Rational as AnyRational
from typing import Any, NamedTuple, Protocol

from vchc_ref.core.rational import Number, Rational, ceiling, simplest, to_json, total
from vchc_ref.core.support.errors import InputError

Table = Sequence[Sequence[Number]]
"""A row for each edge, and in it a number for each vertex of that edge, in the edge's order."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Instance:
    """A hypergraph with demands, in columns indexed by position: Π = (V, E, d, w, c, m).

    `read_instance` makes one from a file or a table. One that is built by hand is checked by each function
    that takes it, which raises `InputError` for a negative number, a repeated id or a wrong position. Its
    numbers may then be of any kind that `read_instance` takes; a float counts as it prints.

    Args:
        vertex_ids: Distinct names.
        weights: The cost w of one copy of each vertex.
        capacities: The demand c that one copy can serve.
        multiplicities: The most copies m that may be used.
        edge_ids: Distinct names.
        members: For each edge, the positions of the vertices that can serve it.
        demands: The demand d of each edge.
        name: A title, if there is one.
        description: Free text, if there is any.
        notes: What the reader read, filled in and ignored, as sentences for a person.
        requested_k: The k of the audit's request that the instance was read from, if it was.

    Example:
        >>> from vchc_ref import Instance, solve
        >>> instance = Instance(
        ...     vertex_ids=("a", "b"), weights=(3, 5), capacities=(4, 4), multiplicities=(1, 1),
        ...     edge_ids=("ab",), members=((0, 1),), demands=(3,),
        ... )
        >>> solve(instance).copies
        {'a': 1}
    """

    vertex_ids: tuple[str, ...]
    weights: tuple[Number, ...]
    capacities: tuple[Number, ...]
    multiplicities: tuple[int, ...]
    edge_ids: tuple[str, ...]
    members: tuple[tuple[int, ...], ...]
    demands: tuple[Number, ...]
    name: str | None = None
    description: str | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    requested_k: int | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.vertex_ids)} vertices, {len(self.edge_ids)} edges, f = {self.f}>"

    @cached_property
    def f(self) -> int:
        """The size of the largest edge, but at least 2, which Lemma 9 needs."""
        return max(2, max(map(len, self.members), default=0))

    def to_dict(self) -> dict[str, Any]:
        """The JSON instance format, with every field spelled out."""
        self._check_shape()
        names, titles = self.vertex_ids, {"name": self.name, "description": self.description}
        columns = (map(_written, column) for column in (self.weights, self.capacities, self.multiplicities))
        edges = zip(self.edge_ids, self.members, map(_written, self.demands), strict=True)
        return {
            **{key: text for key, text in titles.items() if text is not None},
            "vertices": [
                {"id": name, "weight": w, "capacity": c, "multiplicity": m}
                for name, w, c, m in zip(names, *columns, strict=True)
            ],
            "edges": [
                {"id": name, "vertices": [names[v] for v in members], "demand": d}
                for name, members, d in edges
            ],
        }

    def _check_shape(self) -> None:
        """The faults that only an instance in columns can have. A reader of its JSON finds all others."""
        for ids, others in _COLUMNS.items():
            for name in (ids, *others):
                if not _is_column(column := getattr(self, name)):
                    raise InputError(f"Instance.{name} must be a sequence, not {type(column).__name__}")
                if len(column) != (count := len(getattr(self, ids))):
                    raise InputError(f"Instance.{name} has {len(column):,} entries, but {ids} has {count:,}")
        count = len(self.vertex_ids)
        for e, members in enumerate(self.members):
            if not (_is_column(members) and all(_is_position(v, count) for v in members)):
                raise InputError(f"Instance.members[{e}] must list positions, at least 0 and below {count:,}")


_COLUMNS = {"vertex_ids": ("weights", "capacities", "multiplicities"), "edge_ids": ("members", "demands")}


def _is_column(value: object) -> bool:
    return type(value) is tuple or (
        isinstance(value, Collection) and not isinstance(value, str | Mapping | Set)
    )


def _is_position(value: Any, count: int) -> bool:
    is_integer = type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))
    return is_integer and 0 <= int(value) < count


def _written(value: Any) -> object:
    """An exact number as JSON has it. Anything else is left for the reader to take or refuse."""
    if type(value) is int or type(value) is Rational:
        return to_json(value)
    if isinstance(value, AnyRational) and not isinstance(value, bool):
        return to_json(Rational(int(value.numerator), int(value.denominator)))
    return value


class Columns(Protocol):
    """What our `Instance` and the checker's have in common."""

    @property
    def members(self) -> Sequence[Sequence[int]]: ...
    @property
    def demands(self) -> Sequence[Number]: ...
    @property
    def capacities(self) -> Sequence[Number]: ...
    @property
    def multiplicities(self) -> Sequence[int]: ...


def incidences(instance: Instance) -> int:
    """Σ |e|, the measure of an instance's size."""
    return sum(map(len, instance.members))


def edges_at(instance: Instance) -> list[list[int]]:
    """E[v] for each vertex, without the edges that have no demand."""
    edges: list[list[int]] = [[] for _ in instance.vertex_ids]
    for e, (members, demand) in enumerate(zip(instance.members, instance.demands, strict=True)):
        if demand:
            for v in members:
                edges[v].append(e)
    return edges


def sub_instance(instance: Instance, vertices: Sequence[int], edges: Sequence[int]) -> Instance:
    """These vertices, and what these edges have of them, numbered in the given order."""
    place = {v: i for i, v in enumerate(vertices)}
    return Instance(
        vertex_ids=tuple(map(instance.vertex_ids.__getitem__, vertices)),
        weights=tuple(map(instance.weights.__getitem__, vertices)),
        capacities=tuple(map(instance.capacities.__getitem__, vertices)),
        multiplicities=tuple(map(instance.multiplicities.__getitem__, vertices)),
        edge_ids=tuple(map(instance.edge_ids.__getitem__, edges)),
        members=tuple([tuple([place[v] for v in instance.members[e] if v in place]) for e in edges]),
        demands=tuple(map(instance.demands.__getitem__, edges)),
    )


def with_limits(instance: Instance, k: int) -> Instance:
    """The instance with k·m copies."""
    return replace(instance, multiplicities=tuple(k * m for m in instance.multiplicities))


def supplies(instance: Columns, k: int) -> list[Number]:
    """k·m_v·c_v: the most that each vertex can serve."""
    return [k * m * c for m, c in zip(instance.multiplicities, instance.capacities, strict=True)]


def loads(instance: Instance, assignment: Table) -> list[Number]:
    """D(v): the demand that each vertex serves."""
    load: list[Number] = [0] * len(instance.vertex_ids)
    amounts = [*chain.from_iterable(assignment)]
    servers = compress(chain.from_iterable(instance.members), amounts)
    for v, amount in zip(servers, filter(None, amounts), strict=True):
        load[v] += amount
    return load


def copies(instance: Instance, load: Sequence[Number]) -> list[int]:
    """x_v = ⌈D(v) / c_v⌉, and 0 for a vertex with no load."""
    return [ceiling(q, c) if q else 0 for q, c in zip(load, instance.capacities, strict=True)]


def incident_demands(count: int, members: Sequence[Sequence[int]], demands: Sequence[Number]) -> list[Number]:
    """For each of `count` vertices, the demand of all its edges."""
    if demands.count(1) == len(demands):
        degrees: list[Number] = [0] * count
        for v in chain.from_iterable(members):
            degrees[v] += 1
        return degrees
    terms: list[list[Number]] = [[] for _ in range(count)]
    for edge, demand in zip(members, demands, strict=True):
        for v in edge:
            terms[v].append(demand)
    return [simplest(total(row)) for row in terms]


def crowded(instance: Instance) -> list[int]:
    """The vertices whose one copy can serve some of the demand of their edges, but not all."""
    asked = incident_demands(len(instance.weights), instance.members, instance.demands)
    return [v for v, capacity in enumerate(instance.capacities) if 0 < capacity < asked[v]]


class Shortage(NamedTuple):
    """A Hall set: its edges, their vertices, and what they ask for and give with factor·m copies."""

    factor: int
    edges: list[int]
    vertices: list[int]
    demand: Number
    supply: Number


def shortage(instance: Columns, hall_set: Sequence[int], factor: int) -> Shortage:
    edges = sorted(set(hall_set))
    vertices = sorted({v for e in edges for v in instance.members[e]})
    supply = factor * total(instance.multiplicities[v] * instance.capacities[v] for v in vertices)
    return Shortage(factor, edges, vertices, total(instance.demands[e] for e in edges), supply)
