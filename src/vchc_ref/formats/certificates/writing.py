"""Writing certificates, and instances in the form that a certificate holds them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, cast

import msgspec

from vchc_ref.core.certificate import (
    Bound,
    Certificate,
    Clique,
    Cover,
    Node,
    Prices,
    Rounding,
    g_table,
    promised_ratio,
)
from vchc_ref.core.instance import Instance, Table, incidences
from vchc_ref.core.rational import JSON_INTEGER_LIMIT, Number, remembering, to_json
from vchc_ref.formats.json.json_layout import gathered, readable, streamed

LARGE = 10_000
"""Above this many vertices, edges and incidences together, a file is compact: `values`, and no `g`."""
_MANY_NODES = 100
"""A file with a larger proof is compact too: nobody reads such a tree, and its layout would cost time."""
_RULES = {Prices: "prices", Clique: "clique", Rounding: "rounding"}


class _Vertex(msgspec.Struct):
    id: str
    weight: object
    capacity: object
    multiplicity: object


class _Edge(msgspec.Struct):
    id: str
    vertices: list[str]
    demand: object


def certificate_chunks(certificate: Certificate) -> Iterator[bytes]:
    bound = certificate.cover and certificate.cover.bound
    nodes = sum(len(part.tree) for part in bound.parts) if bound else 0
    return _chunks(_certificate(certificate), _is_large(certificate.instance) or nodes > _MANY_NODES)


def certificate_document(certificate: Certificate) -> dict[str, Any]:
    return cast("dict[str, Any]", gathered(_certificate(certificate)))


def instance_chunks(instance: Instance) -> Iterator[bytes]:
    return _chunks(_instance(instance), _is_large(instance))


def has_table_g(cover: Cover) -> bool:
    """Whether its file spells out g."""
    return cover.dual.g is not None or not _is_large(cover.instance)


def _is_large(instance: Instance) -> bool:
    return len(instance.vertex_ids) + len(instance.edge_ids) + incidences(instance) > LARGE


def _chunks(document: dict[str, object], compact: bool) -> Iterator[bytes]:
    if compact:
        yield from streamed(document)
        yield b"\n"
    else:
        yield readable(gathered(document))


def _instance(instance: Instance) -> dict[str, object]:
    name_of = instance.vertex_ids.__getitem__
    columns = map(_column, (instance.weights, instance.capacities, instance.multiplicities))
    names = ([*map(name_of, members)] for members in instance.members)
    titles = {"name": instance.name, "description": instance.description}
    return {
        **{key: text for key, text in titles.items() if text is not None},
        "vertices": map(_Vertex, instance.vertex_ids, *columns),
        "edges": map(_Edge, instance.edge_ids, names, _column(instance.demands)),
    }


def _certificate(certificate: Certificate) -> dict[str, object]:
    document: dict[str, object] = {
        "format": "vchc-certificate",
        "version": 2 if certificate.cover and certificate.cover.bound else 1,
        "instance": _instance(certificate.instance),
        "k": to_json(certificate.k),
        "status": "cover" if certificate.cover else "infeasible",
    }
    if certificate.hall_set is not None:
        document["hall_set"] = list(certificate.hall_set)
    if certificate.cover:
        document |= _cover(certificate.cover, certificate.k)
    if certificate.meta is not None:
        document["meta"] = certificate.meta
    return document


def _cover(cover: Cover, k: int) -> dict[str, object]:
    instance, large = cover.instance, _is_large(cover.instance)
    pool: list[Number] = []
    write = _pooled(pool) if large else to_json
    ratio = promised_ratio(instance.f, k)
    document: dict[str, object] = {
        "claims": {
            "cost": to_json(cover.cost),
            "lower_bound": to_json(cover.lower_bound),
            "ratio": None if ratio is None else to_json(ratio),
        },
        "assignment": _table(cover.assignment),
    }
    if cover.bound:
        return document | {"bound": _bound(cover.bound)}
    dual: dict[str, object] = {
        key: [write(q) if q else 0 for q in getattr(cover.dual, key)] for key in ("y", "z", "eta")
    }
    if has_table_g(cover):
        dual["g"] = iter([[*map(write, row)] for row in g_table(instance, cover.dual)])
    document["dual"] = dual
    if cover.proof:
        order = cover.proof.saturation_order
        steps = [{"vertex": u, "time": write(time), "released": released} for u, time, released in order]
        document["proof"] = {
            "initial_assignment": _table(cover.proof.initial_assignment),
            "saturation_order": iter(steps),
            "charges": _table(cover.proof.charges),
        }
    if pool:
        document["values"] = map(to_json, pool)
    return document


def _bound(bound: Bound) -> dict[str, object]:
    parts = (
        {"vertices": vertices, "bound": to_json(least), "tree": [*map(_filled, tree)]}
        for vertices, least, tree in bound.parts
    )
    return {"rows": ({"rule": _RULES[type(row)]} | _filled(row) for row in bound.rows), "parts": parts}


def _filled(entry: Prices | Clique | Rounding | Node) -> dict[str, object]:
    """The fields of a row or a node, without the optional ones that are empty."""
    fields: dict[str, object] = {}
    for key, value in entry._asdict().items():
        if isinstance(value, Mapping) and (value or key in ("y", "rows")):
            fields[key] = [*zip(value, _column([*value.values()]), strict=True)]
        elif value or key == "vertices":
            fields[key] = (value[0], to_json(value[1])) if key == "branch" else value
    return fields


def _pooled(listed: list[Number]) -> Callable[[Number], int | str]:
    """How each number is written: a small integer as itself, any other as a reference into `listed`."""

    @remembering
    def written(value: Number) -> int | str:
        if value.denominator == 1 and abs(value) < JSON_INTEGER_LIMIT:
            return int(value)
        listed.append(value)
        return f"@{len(listed) - 1}"

    return written


def _plain(numbers: Iterable[Number]) -> bool:
    """Whether none is a long integer. The encoder takes care of fractions."""
    return max(map(abs, numbers), default=0) < JSON_INTEGER_LIMIT


def _column(numbers: Sequence[Number]) -> Iterable[object]:
    return numbers if _plain(numbers) else map(to_json, numbers)


def _table(table: Table) -> Iterator[object]:
    return iter(table) if _plain(chain.from_iterable(table)) else ([*map(to_json, row)] for row in table)
