"""The Hypergraph Interchange Format. The rules of its schema are checked here, so nothing is fetched."""

import numbers
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from msgspec import Raw

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import DIGITS_OF_A_SPREADSHEET, Number, Rational, parse, to_json
from vchc_ref.core.support.display import counted, rounded, shown
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.graphs.attributes import Values, attribute_for, values_of
from vchc_ref.formats.headings import ignored
from vchc_ref.formats.json.json_layout import streamed
from vchc_ref.formats.values import (
    VERTEX_FIELDS,
    Amount,
    amount,
    check_choice,
    check_object,
    described,
    identifier,
    listed,
    lookalikes,
    nearest,
    unicode_text,
)

_TOP_KEYS = ("network-type", "metadata", "incidences", "nodes", "edges")
_INCIDENCE_KEYS = ("edge", "node", "weight", "direction", "attrs")
_TITLES = ("name", "description")
_NETWORK_NOTES = {
    "undirected": [],
    "directed": ["Took the directed network as undirected."],
    "asc": ["Took only the listed edges of the simplicial complex, not their faces."],
}
_Record = Mapping[str, Any]
_FIRST_UNUSED = 100
"""Attributes that are compared with ours. A file may have a new one in each record."""
_VERY_ALIKE = 0.8
"""Foreign attributes are usual in this format, so only a close likeness is taken for a misspelling."""


@dataclass
class _Side:
    """The nodes or the edges, in the order of first mention."""

    key: str
    fields: dict[str, str]
    """From an attribute's name to the field that it gives."""
    limits: Limits
    places: dict[str, tuple[int, bool]] = field(default_factory=dict)
    """Each id's position, and whether the file writes it as text."""
    values: dict[tuple[str, int], Amount] = field(default_factory=dict)
    unused: Values = field(default_factory=dict)

    def position(self, written: Any) -> int:
        is_text = isinstance(written, str)
        if type(written) is Rational and written.denominator == 1:  # To JSON Schema, 1.0 is an integer.
            written = int(written)
        name = identifier(written)
        position, was_text = self.places.setdefault(name, (len(self.places), is_text))
        if was_text != is_text:
            raise InputError(f"the {self.key} {quoted(name)} is written both as text and as an integer")
        return position

    def add(self, record: _Record) -> None:
        check_object(record, (self.key, "weight", "attrs"), [self.key])
        _check_weight_and_attrs(record)
        position = self.position(record[self.key])
        given = [*record.get("attrs", {}).items()]
        # HyperNetX gives every record the weight 1, whatever its attrs say.
        own = self.fields.get("weight")
        is_default = record.get("weight") == 1 and any(
            self.fields.get(key) == own and key != "weight" and value is not None for key, value in given
        )
        if "weight" in record and not is_default:
            given.insert(0, ("weight", record["weight"]))
        for attribute, written in given:
            if attribute not in self.fields:
                self.unused.setdefault(str(attribute), []).append(written)
            elif written is not None:
                name = self.fields[attribute]
                value = amount(written, name, self.limits)
                if (earlier := self.values.setdefault((name, position), value)) != value:
                    both = " and ".join(q if isinstance(q, str) else shown(q) for q in (earlier, value))
                    places = ", ".join(f"attrs.{key}" for key, of in self.fields.items() if of == name)
                    where = f" (weight, {places})" if name == own else ""
                    raise InputError(
                        f"the {self.key} {quoted(list(self.places)[position])} has a conflict in its "
                        f"{name}{where}: {both}"
                    )

    def columns(self) -> dict[str, Column]:
        positions = range(len(self.places))
        return {name: [self.values.get((name, i)) for i in positions] for name in self.fields.values()}

    def notes(self, records: int) -> Iterator[str]:
        if records > len(self.places):
            yield f"Merged {counted(records - len(self.places), f'repeated {self.key} record')}."
        yield from ignored(self.unused.items(), f"{self.key} attribute")
        for attribute in list(self.unused)[:_FIRST_UNUSED]:
            if meant := nearest(attribute, self.fields, _VERY_ALIKE):
                yield f'Did you mean "{meant}" by the attribute {quoted(attribute)}?'


def from_document(document: Any, choices: Choices) -> Draft:
    check_object(document, _TOP_KEYS, ["incidences"])
    network, metadata = document.get("network-type", "undirected"), document.get("metadata", {})
    check_choice("network-type", network, tuple(_NETWORK_NOTES))
    if not isinstance(metadata, Mapping):
        raise InputError(f'"metadata" must be an object, not {described(metadata)}')
    notes = [*_NETWORK_NOTES[network]]
    nodes = _Side("node", _fields(document.get("nodes"), VERTEX_FIELDS, choices, notes), choices.limits)
    edges = _Side("edge", _fields(document.get("edges"), ("demand",), choices, notes), choices.limits)
    notes += nodes.notes(_each_record(document, "nodes", nodes.add))
    notes += edges.notes(_each_record(document, "edges", edges.add))
    recorded = len(nodes.places), len(edges.places)
    members = _members(document, nodes, edges, notes)
    for side, count in zip((nodes, edges), recorded, strict=True):
        if count and (more := list(side.places)[count:]):
            notes.append(f"Added {counted(len(more), side.key)} that only incidences name: {listed(more)}.")
        notes += lookalikes(side.places, side.key)
    titles = {key: unicode_text(metadata[key]) for key in _TITLES if isinstance(metadata.get(key), str)}
    if others := [str(key) for key in metadata if key not in titles]:
        notes.append(f"Ignored the metadata {listed(others)}.")
    return Draft(
        kind="HIF",
        vertex_ids=list(nodes.places),
        edge_ids=list(edges.places),
        members=members,
        columns=nodes.columns() | edges.columns(),
        name=titles.get("name"),
        description=titles.get("description"),
        notes=notes,
    )


def _fields(records: object, fields: tuple[str, ...], choices: Choices, notes: list[str]) -> dict[str, str]:
    """From an attribute's name to the field that it gives. A record's own weight counts as "weight"."""
    valid = [r for r in records if isinstance(r, Mapping)] if isinstance(records, list | tuple) else []
    values = values_of(record["attrs"] for record in valid if isinstance(record.get("attrs"), Mapping))
    if any(record.get("weight", 1) != 1 for record in valid):
        values.setdefault("weight", [])
    found = {}
    for own in fields:
        is_chosen = any(chosen == own for chosen, _ in choices.columns)
        name = attribute_for(own, values, choices, notes) if is_chosen or own != "demand" else None
        if name is not None or not is_chosen:
            found[name or own] = own
        if own == "demand" and not is_chosen:
            found["weight"] = own
    return found


def _members(document: _Record, nodes: _Side, edges: _Side, notes: list[str]) -> list[tuple[int, ...]]:
    rows: list[list[int]] = [[] for _ in edges.places]
    extras: set[str] = set()

    def add(record: _Record) -> None:
        check_object(record, _INCIDENCE_KEYS, _INCIDENCE_KEYS[:2])
        if len(record) > 2:
            _check_weight_and_attrs(record)
            check_choice("direction", record.get("direction", "head"), ("head", "tail"))
            extras.update(key for key in _INCIDENCE_KEYS[2:] if record.get(key, {}) != {})
        if (e := edges.position(record["edge"])) == len(rows):
            rows.append([])
        rows[e].append(nodes.position(record["node"]))

    _each_record(document, "incidences", add)
    if extras:
        notes.append(f"Ignored {listed(sorted(extras))} of the incidences.")
    return [*map(tuple, rows)]


def _each_record(document: _Record, section: str, add: Callable[[_Record], None]) -> int:
    records = document.get(section, [])
    if not isinstance(records, list | tuple):
        raise InputError(f'"{section}" must be a list, not {described(records)}')
    for index, record in enumerate(records):
        try:
            add(record)
        except InputError as error:
            raise InputError(f"{section}[{index}]: {error}") from None
    return len(records)


def _check_weight_and_attrs(record: _Record) -> None:
    weight, attrs = record.get("weight", 1), record.get("attrs", {})
    if isinstance(weight, bool) or not isinstance(weight, numbers.Number):
        raise InputError(f'HIF needs a number for "weight", not {described(weight)}; use attrs.weight')
    if not isinstance(attrs, Mapping):
        raise InputError(f'"attrs" must be an object, not {described(attrs)}')


def _weight(value: Number) -> dict[str, object]:
    """HyperNetX takes `attrs.weight` for the weight, and only as a JSON number that a double keeps."""
    if isinstance(written := to_json(value), int):
        return {"weight": written}
    text = rounded(value, DIGITS_OF_A_SPREADSHEET)
    return {"weight": Raw(text.encode())} if "e" not in text and parse(text) == value else {}


def chunks(instance: Instance) -> Iterator[bytes]:
    """Numbers go into `attrs`: XGI drops a record's own weight, and the schema allows no "1/3" there."""
    vertex_ids, edge_ids = instance.vertex_ids, instance.edge_ids
    values = zip(instance.weights, instance.capacities, instance.multiplicities, strict=True)
    attrs = (
        {"weight": to_json(w), "capacity": to_json(c), "multiplicity": to_json(m)} | _weight(w)
        for w, c, m in values
    )
    demands = ({"demand": to_json(demand)} | _weight(demand) for demand in instance.demands)
    yield from streamed(
        {
            "network-type": "undirected",
            "metadata": {key: title for key in _TITLES if (title := getattr(instance, key)) is not None},
            "nodes": ({"node": name, "attrs": own} for name, own in zip(vertex_ids, attrs, strict=True)),
            "edges": ({"edge": name, "attrs": own} for name, own in zip(edge_ids, demands, strict=True)),
            "incidences": (
                {"edge": name, "node": vertex_ids[v]}
                for name, edge in zip(edge_ids, instance.members, strict=True)
                for v in edge
            ),
        }
    )
    yield b"\n"
