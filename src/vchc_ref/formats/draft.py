"""What a reader found, gaps included, and the steps that make an `Instance` of it.

A file can choose numbers, positions too, that collide in a set or a dict. Python salts only the hashes of
text and bytes, so those are the keys here.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise, starmap
from operator import eq
from struct import Struct
from typing import Any

from vchc_ref.core.instance import Instance, incident_demands
from vchc_ref.core.rational import Number, ceiling
from vchc_ref.core.support.display import counted, readable
from vchc_ref.core.support.errors import first_few, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.arithmetic_limit import check_instance
from vchc_ref.formats.values import UNLIMITED, VERTEX_FIELDS, Amount, listed

Column = list[Amount | None]
"""A value for each vertex or edge, and None where the file has none."""

_SHORT_EDGE = 100
"""A file can choose numbers whose hashes collide. In an edge of up to this size, that costs nothing."""
_VERTICES_SHOWN = 5
"""Enough to recognize an edge in a note."""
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
    other_names: dict[str, list[object]] = field(default_factory=dict)
    """The values of the vertices' unread attributes, one of which a vertex table may use for ids."""
    name: str | None = None
    description: str | None = None
    notes: list[str] = field(default_factory=list)
    requested_k: int | None = None


def finish(
    draft: Draft, origin: str, fills: dict[str, Amount], merge_repeated: bool, limits: Limits
) -> Instance:
    """Fill the gaps, tidy the edges, and then work out what "unlimited" amounts to."""
    vertex_count, edge_count = len(draft.vertex_ids), len(draft.members)
    example = f" For example, {edge_in_words(draft)}." if edge_count else ""
    filled: list[str] = []
    weights, capacities, multiplicities = [
        _filled(draft, name, vertex_count, fills, filled) for name in VERTEX_FIELDS
    ]
    demands = _filled(draft, "demand", edge_count, fills, filled)
    edge_ids = draft.edge_ids or [f"{e}" for e in range(edge_count)]
    members = _without_repeated_vertices(draft.members, draft.notes)
    if dropped := _edges_to_drop(members, demands, merge_repeated, draft):
        kept = [e for e in range(edge_count) if not dropped[e]]
        edge_ids, members = [edge_ids[e] for e in kept], [members[e] for e in kept]
        demands = [demands[e] for e in kept]
    if not all(members):
        empty = [edge_ids[e] for e, edge in enumerate(members) if not edge]
        draft.notes.append(f"No vertex is in {counted(len(empty), 'edge')}, first in {quoted(empty[0])}.")
    stated = (
        [0 if q is UNLIMITED else q for q in column] for column in (weights, capacities, multiplicities)
    )
    check_instance(members, demands, stated, limits.max_work)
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
        notes=(f"Read {origin} as {draft.kind}: {size}{gaps}.{example}", *draft.notes),
        requested_k=draft.requested_k,
    )


def edge_in_words(draft: Draft, e: int = 0) -> str:
    """An edge as it was understood. A heading or a title that was taken for one would be the first."""
    demands = draft.columns.get("demand")
    stated = demands[e] if demands else None
    demand = _DEFAULTS["demand"] if stated is None else stated
    edge = distinct(draft.members[e])
    servers = (
        first_few((quoted(draft.vertex_ids[v]) for v in edge), len(edge), _VERTICES_SHOWN) or "no vertex"
    )
    name = quoted(draft.edge_ids[e] if draft.edge_ids else f"{e}")
    return f"edge {name} (demand {_in_words(demand)}) may be served by {servers}"


def _in_words(value: Amount) -> str:
    return value if isinstance(value, str) else readable(value)


def _filled(draft: Draft, name: str, count: int, fills: dict[str, Amount], filled: list[str]) -> list[Any]:
    column, value = draft.columns.get(name), fills.get(name, _DEFAULTS[name])
    gaps = count if column is None else column.count(None)
    if not gaps:
        if name in fills and count:
            draft.notes.append(f"Ignored --{name}: every vertex has its own.")
        return column or []
    scope = f" for {gaps:,} of {count:,}" if gaps < count else ""
    filled.append(f"{name} {_in_words(value)}{scope}")
    return [value] * count if column is None else [value if q is None else q for q in column]


def distinct(edge: tuple[int, ...]) -> tuple[int, ...]:
    """Each vertex once, in the edge's order."""
    if len(edge) > _SHORT_EDGE:
        return tuple(dict(zip(map(str, edge), edge, strict=True)).values())
    return edge if len(set(edge)) == len(edge) else tuple(dict.fromkeys(edge))


def fingerprints(members: Sequence[tuple[int, ...]]) -> list[bytes]:
    """For each edge a key that tells its vertices, in whatever order they stand."""
    pack = {size: Struct(f"{size}I").pack for size in set(map(len, members))}
    if pack.keys() == {2}:
        pair = pack[2]
        return [pair(u, v) if u < v else pair(v, u) for u, v in members]
    return [pack[len(edge)](*sorted(edge)) for edge in members]


def _without_repeated_vertices(members: list[tuple[int, ...]], notes: list[str]) -> list[tuple[int, ...]]:
    if set(map(len, members)) == {2} and not any(starmap(eq, members)):
        return members
    tidy = [*map(distinct, members)]
    if changed := len(members) - sum(map(eq, tidy, members)):
        notes.append(f"Counted a vertex once where an edge names it twice, in {counted(changed, 'edge')}.")
    return tidy


def _edges_to_drop(
    members: list[tuple[int, ...]], demands: list[Number], merge: bool, draft: Draft
) -> list[bool]:
    """An edge is repeated if an earlier one has the same vertices, in any order, and the same demand.

    Edges with names of their own are different customers who happen to be alike, so merging is not advised.
    """
    keys = fingerprints(members)
    if len(set(keys)) == len(keys):
        return []
    groups: dict[bytes, list[int]] = {key: [] for key, count in Counter(keys).items() if count > 1}
    for e in compress(range(len(keys)), map(groups.__contains__, keys)):
        groups[keys[e]].append(e)
    repeated, differing = [False] * len(keys), 0
    for group in groups.values():
        for earlier, e in pairwise(sorted(group, key=demands.__getitem__)):
            repeated[e] = demands[e] == demands[earlier]
            differing += not repeated[e]
    how_many = counted(count := sum(repeated), "repeated edge")
    notes, names = draft.notes, draft.edge_ids
    if not merge:
        if count and names:
            alike = "with the vertices and the demand of an earlier one"
            notes.append(f"Kept {counted(count, 'edge')} {alike}, each under its own name.")
        elif count:
            notes.append(f"Kept {how_many}, each adding its demand; --merge-repeated keeps one copy.")
        return []
    if count:
        lost = f" Their demand is gone with them: {listed(compress(names, repeated))}." if names else ""
        notes.append(f"Merged away {how_many}, which leaves {len(members) - count:,}.{lost}")
    if differing:
        notes.append(f"Kept {counted(differing, 'edge')} with an earlier edge's vertices but another demand.")
    return repeated


def _resolve_unlimited(
    capacities: list[Any], multiplicities: list[Any], members: list[tuple[int, ...]], demands: list[Number]
) -> None:
    if UNLIMITED not in capacities and UNLIMITED not in multiplicities:
        return
    for v, demand in enumerate(incident_demands(len(capacities), members, demands)):
        if capacities[v] == UNLIMITED:
            capacities[v] = demand
        if multiplicities[v] == UNLIMITED:
            multiplicities[v] = ceiling(demand, capacities[v]) if capacities[v] else 0
