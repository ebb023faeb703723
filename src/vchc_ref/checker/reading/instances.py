"""Read an instance, in a certificate or in a file of its own."""

from contextlib import suppress
from typing import Any

from vchc_ref.checker.bound import copies_for
from vchc_ref.checker.display import quoted
from vchc_ref.checker.model import Instance, Malformed
from vchc_ref.checker.reading.arithmetic_limit import spend_on_entries
from vchc_ref.checker.reading.document import most_repeated
from vchc_ref.checker.reading.numerals import NumberReader
from vchc_ref.checker.reading.shapes import (
    Columns,
    all_are,
    columns,
    fields,
    identifier,
    identifiers,
    sequences,
    text,
)
from vchc_ref.checker.sums import flat, totals_by_vertex

_VERTEX_KEYS = ("id", "weight", "capacity", "multiplicity")
_EDGE_KEYS = ("id", "vertices", "demand")
_TEXT_KEYS = ("name", "description", "$schema")
_UNLIMITED = "unlimited"
_ITS_POSITION = object()
"""Stands for an edge's id where that is left out. No value in a file can be taken for it."""
_VERTEX_DEFAULTS = {"weight": 1, "capacity": _UNLIMITED, "multiplicity": 1}
_EDGE_DEFAULTS = {"id": _ITS_POSITION, "demand": 1}


def spelled_out_instance(value: object, numbers: NumberReader) -> Instance:
    """The instance in a certificate: no defaults, no "unlimited", and no vertex twice in an edge."""
    top = fields(value, "instance", ("vertices", "edges"), _TEXT_KEYS)
    vertices = columns(top["vertices"], "instance.vertices", _VERTEX_KEYS, {})
    edges = columns(top["edges"], "instance.edges", _EDGE_KEYS, {})
    instance = _build(top, vertices, edges, "instance.", numbers)
    for e, members in enumerate(instance.members):
        if len(set(members)) < len(members):
            name = most_repeated(instance.vertex_ids[v] for v in members)
            raise Malformed(f"instance.edges[{e}].vertices: the vertex {quoted(name)} stands twice")
    return instance


def written_instance(value: object, numbers: NumberReader) -> Instance:
    """An instance as people write it: with defaults and "unlimited". A repeated member counts once."""
    top = fields(value, "top level", ("vertices", "edges"), _TEXT_KEYS)
    vertices = columns(top["vertices"], "vertices", _VERTEX_KEYS, _VERTEX_DEFAULTS)
    edges = columns(top["edges"], "edges", _EDGE_KEYS, _EDGE_DEFAULTS)
    edges["id"] = [str(e) if name is _ITS_POSITION else name for e, name in enumerate(edges["id"])]

    # What "unlimited" means depends on the edges. It is read as 0, and filled in once they are known.
    limited = dict(vertices)
    for key in ("capacity", "multiplicity"):
        limited[key] = [0 if _is_unlimited(amount) else amount for amount in vertices[key]]
    instance = _build(top, limited, edges, "", numbers)
    instance = instance._replace(members=[list(dict.fromkeys(members)) for members in instance.members])

    by_vertex = instance.weights, instance.capacities, instance.multiplicities
    spend_on_entries(instance.members, [instance.demands], by_vertex, numbers.meter)
    _fill_in_unlimited(instance, vertices)
    return instance


def _is_unlimited(value: object) -> bool:
    return isinstance(value, str) and value == _UNLIMITED


def _fill_in_unlimited(instance: Instance, written: Columns) -> None:
    """An unlimited capacity or multiplicity is just enough for the vertex to serve all its edges alone."""
    terms = ((v, instance.demands[e]) for e, members in enumerate(instance.members) for v in members)
    for v, demand in enumerate(totals_by_vertex(instance, terms)):
        if _is_unlimited(written["capacity"][v]):
            instance.capacities[v] = demand
        if _is_unlimited(written["multiplicity"][v]):
            instance.multiplicities[v] = copies_for(demand, instance.capacities[v])


def _build(
    top: dict[str, Any], vertices: Columns, edges: Columns, prefix: str, numbers: NumberReader
) -> Instance:
    """`prefix` is the place of the instance in its file."""
    of_vertex = prefix + "vertices[{}]."
    of_edge = prefix + "edges[{}]."
    text(top.get("$schema", ""), prefix + "$schema")
    vertex_ids = identifiers(vertices["id"], of_vertex + "id")
    return Instance(
        vertex_ids=vertex_ids,
        weights=numbers.amounts(vertices["weight"], of_vertex + "weight"),
        capacities=numbers.amounts(vertices["capacity"], of_vertex + "capacity"),
        multiplicities=numbers.counts(vertices["multiplicity"], of_vertex + "multiplicity"),
        edge_ids=identifiers(edges["id"], of_edge + "id"),
        members=_members(edges["vertices"], of_edge + "vertices", vertex_ids),
        demands=numbers.amounts(edges["demand"], of_edge + "demand"),
        name=text(top["name"], prefix + "name") if "name" in top else None,
        description=text(top["description"], prefix + "description") if "description" in top else None,
    )


def _members(values: list[Any], place: str, vertex_ids: list[str]) -> list[list[int]]:
    """For each edge, the positions of the vertices that it names."""
    edges = sequences(values, place)
    position = {name: v for v, name in enumerate(vertex_ids)}
    if all_are(str, flat(edges)):
        with suppress(KeyError):  # The walk below finds the place of an unknown id.
            return [[position[name] for name in names] for names in edges]

    def find(value: object, place: str) -> int:
        name = identifier(value, place)
        if name not in position:
            raise Malformed(f"{place}: no vertex has the id {quoted(name)}")
        return position[name]

    return [[find(value, place.format(e)) for value in names] for e, names in enumerate(edges)]
