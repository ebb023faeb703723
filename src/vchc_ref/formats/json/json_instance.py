"""The JSON instance format, from text or from the same structure in memory."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from operator import attrgetter
from typing import Any, TypeVar

import msgspec

from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.json.strict_json import decimal_reader, int_keeps, structure
from vchc_ref.formats.libraries import as_list
from vchc_ref.formats.values import (
    VERTEX_FIELDS,
    amount,
    check_object,
    described,
    identifier,
    suggestion,
    unicode_text,
)

_T = TypeVar("_T")
_Columns = dict[str, list[Any]]
_ABSENT: Any = object()
_KEYS = {"vertices": ("id", *VERTEX_FIELDS), "edges": ("id", "vertices", "demand")}
_REQUIRED = {"vertices": "id", "edges": "vertices"}
_TITLES = ("name", "description")
_REQUEST_KEYS = ("version", "instance", "k")
_DEPTH = 4
"""The nesting of a plain instance: the document, its edges, one edge, and its vertices."""


class AnswerIgnored(str):
    """The note on an instance that came from a certificate. `optimize` then goes back for the answer."""


class _Vertex(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    id: str | int
    weight: Any = _ABSENT
    capacity: Any = _ABSENT
    multiplicity: Any = _ABSENT


class _Edge(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    vertices: tuple[str | int, ...]
    id: str | int = _ABSENT
    demand: Any = _ABSENT


class _Document(msgspec.Struct, forbid_unknown_fields=True):
    vertices: list[_Vertex]
    edges: list[_Edge]
    name: str = _ABSENT
    description: str = _ABSENT
    schema: str = msgspec.field(default=_ABSENT, name="$schema")


def read_regular(text: str, limits: Limits) -> Draft | None:
    """The bulk path. None if the text is anything but a plain instance: `from_document` then says why."""
    if limits.max_depth < _DEPTH or not int_keeps(limits):
        return None
    decimal = decimal_reader(limits)
    try:
        document = msgspec.json.Decoder(_Document, float_hook=decimal).decode(text)
    except (msgspec.DecodeError, ValueError, RecursionError):
        return None
    titles = {key: title for key in _TITLES if (title := getattr(document, key)) is not _ABSENT}
    vertices, edges = [
        {key: [*map(attrgetter(key), getattr(document, section))] for key in keys}
        for section, keys in _KEYS.items()
    ]
    top_keys = len(_KEYS) + len(titles) + (document.schema is not _ABSENT)
    del document
    # msgspec lets a repeated key pass. Each key has its colon, so a repeat leaves one colon too many.
    columns = (*vertices.values(), *edges.values())
    keys = top_keys + sum(len(column) - column.count(_ABSENT) for column in columns)
    if text.count(":") != keys and structure(text).count(b":") != keys:
        return None
    return _draft(vertices, edges, titles, limits)


def from_document(document: object, choices: Choices) -> Draft:
    """An instance, or the instance that a certificate or a request of the audit holds."""
    if not isinstance(document, Mapping):
        raise InputError(f'expected an object with "vertices" and "edges", not {described(document)}')
    if "incidences" in document:
        raise InputError('"incidences" belongs to HIF; use --format hif')
    if "instance" not in document or "vertices" in document:
        return _from_instance(document, choices.limits)
    if document.get("format") == "vchc-certificate":
        draft = _from_instance(document["instance"], choices.limits)
        note = "This is a certificate: took its instance, and ignored its k and its answer."
        draft.notes.append(AnswerIgnored(note))
        return draft
    return _from_request(document, choices.limits)


def _from_request(request: Mapping[str, Any], limits: Limits) -> Draft:
    check_object(request, _REQUEST_KEYS, _REQUEST_KEYS)
    version = request["version"]
    if type(version) is not int or version != 1:
        raise InputError(f'the "version" of a request must be 1, not {described(version)}')
    k = amount(request["k"], "k", limits)
    if not isinstance(k, int) or k < 1:
        raise InputError(f'"k" must be an integer of at least 1, not {described(request["k"])}')
    draft = _from_instance(request["instance"], limits)
    draft.requested_k = k
    draft.notes.append(f"This is a request of the audit, which asks for k = {shown(k)}.")
    return draft


def _from_instance(instance: Any, limits: Limits) -> Draft:
    check_object(instance, (*_KEYS, *_TITLES, "$schema"), _KEYS)
    if not isinstance(instance.get("$schema", ""), str):
        raise InputError(f'"$schema" must be text, not {described(instance["$schema"])}')
    titles = {key: instance[key] for key in _TITLES if key in instance}
    return _draft(_columns(instance, "vertices"), _columns(instance, "edges"), titles, limits)


def _columns(document: Mapping[str, Any], section: str) -> _Columns:
    records, keys, required = as_list(document[section]), _KEYS[section], _REQUIRED[section]
    if not isinstance(records, list | tuple):
        raise InputError(f'"{section}" must be a list, not {described(records)}')
    allowed = set(keys).issuperset
    if not all([type(record) is dict and allowed(record) and required in record for record in records]):  # noqa: C419
        _each(section, records, lambda record: check_object(record, keys, [required]))
    return {key: [record.get(key, _ABSENT) for record in records] for key in keys}


def _draft(vertices: _Columns, edges: _Columns, titles: dict[str, Any], limits: Limits) -> Draft:
    vertex_ids, edge_ids = _ids("vertices", vertices["id"]), _ids("edges", edges["id"])
    columns = {name: _amounts("vertices", vertex_ids, name, vertices[name], limits) for name in VERTEX_FIELDS}
    columns["demand"] = _amounts("edges", edge_ids, "demand", edges["demand"], limits)
    members = _members(edges["vertices"], edge_ids, vertex_ids)
    draft = Draft(kind="JSON", vertex_ids=vertex_ids, members=members, columns=columns)
    if any(name is not _ABSENT for name in edges["id"]):
        draft.edge_ids = edge_ids
    for key, title in titles.items():
        try:
            setattr(draft, key, unicode_text(title))
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    return draft


def _each(
    section: str, values: Sequence[Any], convert: Callable[[Any], _T], ids: Sequence[str] = ()
) -> list[_T]:
    """The careful path: convert the values one by one, and name the place of a bad one."""
    converted: list[_T] = []
    try:
        for value in values:
            converted.append(convert(value))
    except InputError as error:
        index = len(converted)
        raise InputError(
            f"{section}[{index}]{f' (id {quoted(ids[index])})' if ids else ''}: {error}"
        ) from None
    return converted


def _ids(section: str, values: list[Any]) -> list[str]:
    ids = values
    if not (set(map(type, values)) <= {str} and all(map(str.isascii, values))):
        ids = _each(section, [i if value is _ABSENT else value for i, value in enumerate(values)], identifier)
    if len(set(ids)) < len(ids):
        first: dict[str, int] = {}
        again = next(i for i, name in enumerate(ids) if first.setdefault(name, i) != i)
        earlier = first[ids[again]]
        unnamed = values[again] is _ABSENT or values[earlier] is _ABSENT
        hint = " (an edge without an id is named by its position)" if unnamed else ""
        raise InputError(
            f"{section}[{again}]: the id {quoted(ids[again])} is repeated from {section}[{earlier}]{hint}"
        )
    return ids


def _amounts(section: str, ids: list[str], field: str, values: list[Any], limits: Limits) -> Column:
    if set(map(type, values)) <= {int} and (not values or min(values) >= 0):
        return values
    convert = partial(amount, field=field, limits=limits)
    from_text = cache(convert) if len(values) > 100 else convert
    return _each(
        section,
        values,
        lambda q: None if q is _ABSENT else from_text(q) if type(q) is str else convert(q),
        ids,
    )


def _members(rows: list[Any], edge_ids: list[str], vertex_ids: list[str]) -> list[tuple[int, ...]]:
    position = {name: v for v, name in enumerate(vertex_ids)}
    position_of = position.__getitem__
    if set(map(type, rows)) <= {list, tuple}:
        try:
            return [tuple(map(position_of, row)) for row in rows]
        except (KeyError, TypeError):
            pass

    def positions(row: object) -> tuple[int, ...]:
        row = as_list(row)
        if not isinstance(row, list | tuple):
            raise InputError(f'"vertices" must be a list of ids, not {described(row)}')
        try:
            return tuple(map(position_of, map(identifier, row)))
        except KeyError as error:
            name = error.args[0]
            raise InputError(f"unknown vertex {quoted(name)}{suggestion(name, position)}") from None

    return _each("edges", rows, positions, edge_ids)
