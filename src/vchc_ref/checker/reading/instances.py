"""Read an instance, in a certificate or in a file of its own."""

from contextlib import suppress
from itertools import chain
from typing import Any

from vchc_ref.checker.bound import copies_for, totals_by_vertex
from vchc_ref.checker.display import quoted
from vchc_ref.checker.model import Instance, Malformed
from vchc_ref.checker.reading.arithmetic_limit import spend_on_entries
from vchc_ref.checker.reading.document import most_repeated
from vchc_ref.checker.reading.numerals import NumberReader
from vchc_ref.checker.reading.shapes import all_are, columns, fields, identifier, identifiers, sequences, text

_VERTEX_KEYS = ("id", "weight", "capacity", "multiplicity")
_EDGE_KEYS = ("id", "vertices", "demand")
_TEXT_KEYS = ("name", "description", "$schema")
_UNLIMITED = "unlimited"
_POSITION = object()
_VERTEX_DEFAULTS = {"weight": 1, "capacity": _UNLIMITED, "multiplicity": 1}
_EDGE_DEFAULTS = {"id": _POSITION, "demand": 1}


def spelled_out_instance(value: object, numbers: NumberReader) -> Instance:
    """The instance in a certificate: no defaults, no "unlimited", and no vertex twice in an edge."""
    top = fields(value, "instance", ("vertices", "edges"), _TEXT_KEYS)
    vertices = columns(top["vertices"], "instance.vertices", _VERTEX_KEYS, {})
    edges = columns(top["edges"], "instance.edges", _EDGE_KEYS, {})
    instance = _build(top, vertices, edges, "instance.", numbers)
    if sum(map(len, map(set, instance.members))) < sum(map(len, instance.members)):
        edge = next(edge for edge, members in enumerate(instance.members) if len(set(members)) < len(members))
        name = most_repeated(instance.vertex_ids[vertex] for vertex in instance.members[edge])
        raise Malformed(f"instance.edges[{edge}].vertices: the vertex {quoted(name)} stands twice")
    return instance


def written_instance(value: object, numbers: NumberReader) -> Instance:
    """An instance as people write it: with defaults and "unlimited". A repeated member counts once."""
    top = fields(value, "top level", ("vertices", "edges"), _TEXT_KEYS)
    ids, weights, capacities, multiplicities = columns(
        top["vertices"], "vertices", _VERTEX_KEYS, _VERTEX_DEFAULTS
    )
    edge_ids, *edges = columns(top["edges"], "edges", _EDGE_KEYS, _EDGE_DEFAULTS)
    edge_ids = [str(edge) if name is _POSITION else name for edge, name in enumerate(edge_ids)]
    limited = [
        [0 if _is_unlimited(item) else item for item in items] for items in (capacities, multiplicities)
    ]
    instance = _build(top, [ids, weights, *limited], [edge_ids, *edges], "", numbers)
    instance = instance._replace(members=[list(dict.fromkeys(members)) for members in instance.members])
    by_vertex = instance.weights, instance.capacities, instance.multiplicities
    spend_on_entries(instance.members, [instance.demands], by_vertex, numbers.meter)
    terms = ((vertex, instance.demands[edge]) for edge, row in enumerate(instance.members) for vertex in row)
    for vertex, demand in enumerate(totals_by_vertex(instance, terms)):
        if _is_unlimited(capacities[vertex]):
            instance.capacities[vertex] = demand
        if _is_unlimited(multiplicities[vertex]):
            instance.multiplicities[vertex] = copies_for(demand, instance.capacities[vertex])
    return instance


def _is_unlimited(value: object) -> bool:
    return isinstance(value, str) and value == _UNLIMITED


def _build(
    top: dict[str, Any], vertices: list[list[Any]], edges: list[list[Any]], prefix: str, numbers: NumberReader
) -> Instance:
    vertex, edge = prefix + "vertices[{}].", prefix + "edges[{}]."
    text(top.get("$schema", ""), prefix + "$schema")
    vertex_ids = identifiers(vertices[0], vertex + "id")
    return Instance(
        vertex_ids=vertex_ids,
        weights=numbers.amounts(vertices[1], vertex + "weight"),
        capacities=numbers.amounts(vertices[2], vertex + "capacity"),
        multiplicities=numbers.counts(vertices[3], vertex + "multiplicity"),
        edge_ids=identifiers(edges[0], edge + "id"),
        members=_members(edges[1], edge + "vertices", vertex_ids),
        demands=numbers.amounts(edges[2], edge + "demand"),
        name=text(top["name"], prefix + "name") if "name" in top else None,
        description=text(top["description"], prefix + "description") if "description" in top else None,
    )


def _members(values: list[Any], place: str, vertex_ids: list[str]) -> list[list[int]]:
    rows = sequences(values, place)
    position = {name: vertex for vertex, name in enumerate(vertex_ids)}
    if all_are(str, chain.from_iterable(rows)):
        with suppress(KeyError):
            return [[position[name] for name in row] for row in rows]

    def find(value: object, place: str) -> int:
        name = identifier(value, place)
        if name not in position:
            raise Malformed(f"{place}: no vertex has the id {quoted(name)}")
        return position[name]

    return [[find(value, place.format(edge)) for value in row] for edge, row in enumerate(rows)]
