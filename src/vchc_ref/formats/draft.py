"""What a reader found, gaps included, and the steps that make an `Instance` of it."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import chain, compress, starmap
from operator import eq
from typing import Any

from vchc_ref.errors import quoted
from vchc_ref.formats.values import UNLIMITED, VERTEX_FIELDS, Amount
from vchc_ref.instance import Instance
from vchc_ref.rational import Number, ceiling, counted, shown, simplest, total

Column = list[Amount | None]
"""A value for each vertex or edge, and None where the file has none."""

_BATCH = 500
_DEFAULTS: dict[str, Amount] = {"weight": 1, "capacity": UNLIMITED, "multiplicity": 1, "demand": 1}


@dataclass(kw_only=True, slots=True)
class Draft:
    """Ids are distinct and values are checked, but an edge may still hold a vertex twice."""

    kind: str
    """The format, for a person."""
    vertex_ids: list[str]
    members: list[tuple[int, ...]]
    edge_ids: list[str] | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    """By field: weight, capacity, multiplicity, demand. One that the file lacks is left out."""
    lists_vertices: bool = True
    """False if the vertices are known only from the edges, so that a vertex table may add more."""
    name: str | None = None
    description: str | None = None
    notes: list[str] = field(default_factory=list)


def finish(draft: Draft, origin: str, fills: dict[str, Amount], merge_repeated: bool) -> Instance:
    """Fill the gaps, tidy the edges, and then work out what "unlimited" amounts to."""
    vertex_count, edge_count = len(draft.vertex_ids), len(draft.members)
    filled: list[str] = []
    weights, capacities, multiplicities = [
        _filled(draft, name, vertex_count, fills, filled) for name in VERTEX_FIELDS
    ]
    demands = _filled(draft, "demand", edge_count, fills, filled)
    edge_ids = draft.edge_ids or [f"{e}" for e in range(edge_count)]
    members = draft.members
    fingerprints, has_loops = _fingerprints(members, vertex_count)
    if has_loops:
        members = _without_repeated_vertices(members, draft.notes)
    if dropped := _edges_to_drop(members, demands, fingerprints, merge_repeated, draft.notes):
        kept = [e for e in range(edge_count) if e not in dropped]
        edge_ids, members = [edge_ids[e] for e in kept], [members[e] for e in kept]
        demands = [demands[e] for e in kept]
    if not all(members):
        empty = [edge_ids[e] for e, edge in enumerate(members) if not edge]
        draft.notes.append(f"No vertex is in {counted(len(empty), 'edge')}, first in {quoted(empty[0])}.")
    _resolve_unlimited(capacities, multiplicities, members, demands)
    size = f"{counted(vertex_count, 'vertex')}, {counted(edge_count, 'edge')}"
    gaps = f"; filled in {', '.join(filled)}" if filled else ""
    return Instance(
        vertex_ids=tuple(draft.vertex_ids),
        weights=tuple(weights),
        capacities=tuple(capacities),
        multiplicities=tuple(multiplicities),
        edge_ids=tuple(edge_ids),
        members=tuple(members),
        demands=tuple(demands),
        name=draft.name,
        description=draft.description,
        notes=(f"Read {origin} as {draft.kind}: {size}{gaps}.", *draft.notes),
    )


def _filled(draft: Draft, name: str, count: int, fills: dict[str, Amount], filled: list[str]) -> list[Any]:
    column, value = draft.columns.get(name), fills.get(name, _DEFAULTS[name])
    gaps = count if column is None else column.count(None)
    if not gaps:
        if name in fills and count:
            draft.notes.append(f"Ignored --{name}: every vertex has its own.")
        return column or []
    scope = f" for {gaps:,} of {count:,}" if gaps < count else ""
    filled.append(f"{name} {value if isinstance(value, str) else shown(value)}{scope}")
    return [value] * count if column is None else [value if q is None else q for q in column]


def _fingerprints(members: list[tuple[int, ...]], vertex_count: int) -> tuple[list[int], bool]:
    """For each edge a number that depends only on its set of vertices; and whether one has a vertex twice."""
    if set(map(len, members)) == {2}:
        keys = [u * vertex_count + v if u < v else v * vertex_count + u for u, v in members]
        return keys, any(starmap(eq, members))
    keys, distinct = [], 0
    for start in range(0, len(members), _BATCH):
        sets = [*map(frozenset, members[start : start + _BATCH])]
        keys += map(hash, sets)
        distinct += sum(map(len, sets))
    return keys, distinct < sum(map(len, members))


def _without_repeated_vertices(members: list[tuple[int, ...]], notes: list[str]) -> list[tuple[int, ...]]:
    tidy = [edge if len(set(edge)) == len(edge) else tuple(dict.fromkeys(edge)) for edge in members]
    changed = len(members) - sum(map(eq, tidy, members))
    notes.append(f"Counted a vertex once where an edge names it twice, in {counted(changed, 'edge')}.")
    return tidy


def _edges_to_drop(
    members: list[tuple[int, ...]], demands: list[Number], keys: list[int], merge: bool, notes: list[str]
) -> set[int]:
    """An edge is repeated if an earlier one has the same vertices, in any order, and the same demand."""
    if len(set(keys)) == len(keys):
        return set()
    shared = {key for key, count in Counter(keys).items() if count > 1}
    first: dict[tuple[Number, ...], int] = {}
    suspects = compress(range(len(keys)), map(shared.__contains__, keys))
    repeated = {e for e in suspects if first.setdefault((demands[e], *sorted(members[e])), e) != e}
    how_many = counted(len(repeated), "repeated edge")
    if not merge:
        if repeated:
            notes.append(f"Kept {how_many}, each adding its demand; --merge-repeated keeps one copy.")
        return set()
    if repeated:
        notes.append(f"Merged away {how_many}, which leaves {len(members) - len(repeated):,}.")
    if differing := len(first) - len({key[1:] for key in first}):
        notes.append(f"Kept {counted(differing, 'edge')} with an earlier edge's vertices but another demand.")
    return repeated


def _resolve_unlimited(
    capacities: list[Any], multiplicities: list[Any], members: list[tuple[int, ...]], demands: list[Number]
) -> None:
    if UNLIMITED not in capacities and UNLIMITED not in multiplicities:
        return
    for v, demand in enumerate(_incident_demands(len(capacities), members, demands)):
        if capacities[v] == UNLIMITED:
            capacities[v] = demand
        if multiplicities[v] == UNLIMITED:
            multiplicities[v] = ceiling(demand, capacities[v]) if capacities[v] else 0


def _incident_demands(count: int, members: list[tuple[int, ...]], demands: list[Number]) -> list[Number]:
    if demands.count(1) == len(demands):
        degrees = Counter(chain.from_iterable(members))
        return [degrees.get(v, 0) for v in range(count)]
    terms: list[list[Number]] = [[] for _ in range(count)]
    for edge, demand in zip(members, demands, strict=True):
        for v in edge:
            terms[v].append(demand)
    return [simplest(total(row)) for row in terms]
