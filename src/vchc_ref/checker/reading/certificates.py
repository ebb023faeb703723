"""Read a certificate strictly. Whatever passes has the shape that model.py describes."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gmpy2 import mpq, mpz

from vchc_ref.checker.model import (
    DEFAULT_LIMITS,
    Certificate,
    Claims,
    Dual,
    Instance,
    Limits,
    Malformed,
    Number,
    Proof,
    Step,
)
from vchc_ref.checker.reading.arithmetic_limit import spend_on_certificate
from vchc_ref.checker.reading.bound_section import read_bound
from vchc_ref.checker.reading.document import Source, load
from vchc_ref.checker.reading.instances import spelled_out_instance, written_instance
from vchc_ref.checker.reading.numerals import NumberReader
from vchc_ref.checker.reading.shapes import (
    columns,
    fields,
    position_lists,
    positions,
    sequence,
    text,
    unexpected,
)
from vchc_ref.checker.sums import total
from vchc_ref.checker.unserved import with_allowance

__all__ = ["Certificate", "Limits", "Malformed", "read_certificate"]

_FORMAT = "vchc-certificate"
_ALWAYS = ("format", "version", "instance", "k", "status")
_OPTIONAL = ("hall_set", "claims", "assignment", "values", "meta", "$schema")
_EVIDENCE = {1: "dual", 2: "bound"}
"""By version, the section that backs a cover's lower bound. No other version may have it."""
_FURTHER = {1: ("proof",), 2: ()}
"""By version, the further sections that it may have."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector, which would walk millions of lists again and again and find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_certificate(source: Source, limits: Limits = DEFAULT_LIMITS) -> Certificate:
    """Read a path, bytes, a binary stream or a parsed document. Raise `Malformed` if it is no certificate."""
    with collector_paused():
        numbers = NumberReader(limits)
        certificate = _certificate(load(source, limits), numbers)
        spend_on_certificate(certificate, numbers.spelled, numbers.tables, numbers.meter)
        return certificate


def read_instance(source: Source, limits: Limits, unserved: object = None) -> Instance:
    """Read the instance that a certificate should be about, from its own file or an audit's request.

    `unserved` is the demand that may stay unserved: an amount, or a share such as "5%".
    """
    try:
        with collector_paused():
            document = load(source, limits)
            numbers = NumberReader(limits)
            if isinstance(document, dict) and "instance" in document:
                document = _requested_instance(document, numbers)
            instance = written_instance(document, numbers)
            if unserved is None:
                return instance
            return with_allowance(instance, _allowance(unserved, total(instance.demands), numbers))
    except Malformed as error:
        raise Malformed(f"the given instance: {error}") from None


def _allowance(unserved: object, demand: Number, numbers: NumberReader) -> Number:
    written = str(mpz(unserved) if type(unserved) is int else unserved).strip()
    [number] = numbers.amounts([written.removesuffix("%").rstrip()], "--unserved")
    if not written.endswith("%"):
        return number
    if number > 100:
        raise unexpected("--unserved", "at most 100%", written)
    return mpq(number) * demand / 100


def _requested_instance(document: object, numbers: NumberReader) -> object:
    """A request's k must be sound, but it ties nothing: only the caller's own `k` does."""
    request = fields(document, "top level", ("version", "instance", "k"))
    version = request["version"]
    if type(version) is not int or version != 1:
        raise unexpected("version", "1", version)
    _k(request["k"], numbers)
    return request["instance"]


def _certificate(document: object, numbers: NumberReader) -> Certificate:
    version = _version(document)
    top = fields(document, "top level", _ALWAYS, (*_OPTIONAL, _EVIDENCE[version], *_FURTHER[version]))
    text(top.get("$schema", ""), "$schema")
    status = _status(top, version)
    instance = spelled_out_instance(top["instance"], numbers)
    # The values are defined only now, so that neither the instance nor they themselves can refer to one.
    numbers.define(numbers.vector(top.get("values", []), "values"))
    vertex_count = len(instance.vertex_ids)
    edge_count = len(instance.edge_ids)
    sizes = [len(members) for members in instance.members]
    return Certificate(
        instance=instance,
        k=_k(top["k"], numbers),
        status=status,
        hall_set=_hall_set(top["hall_set"], edge_count) if "hall_set" in top else None,
        claims=_claims(top["claims"], numbers) if "claims" in top else None,
        assignment=numbers.table(top["assignment"], "assignment", sizes) if "assignment" in top else None,
        dual=_dual(top["dual"], vertex_count, sizes, numbers) if "dual" in top else None,
        proof=_proof(top["proof"], vertex_count, sizes, numbers) if "proof" in top else None,
        bound=read_bound(top["bound"], vertex_count, edge_count, numbers) if "bound" in top else None,
    )


def _status(top: dict[str, Any], version: int) -> str:
    """The status, once the sections that it needs are known to be there."""
    status = top["status"]
    needs = {"cover": ["claims", "assignment", _EVIDENCE[version]], "infeasible": ["hall_set"]}
    if not isinstance(status, str) or status not in needs:
        raise unexpected("status", '"cover" or "infeasible"', status)
    for key in needs[status]:
        if key not in top:
            raise Malformed(f'top level: the key "{key}" is missing, which status "{status}" needs')
    return status


def _version(document: object) -> int:
    """Format and version come first: another kind of file would only give puzzling errors about keys.

    A document that is no object, or lacks either key, passes as version 1 here, and `fields` refuses it next.
    """
    if not isinstance(document, dict):
        return 1
    if "vertices" in document and "format" not in document:
        raise Malformed("this is an instance, not a certificate; `vchc solve FILE -o CERT` writes one")
    name = document.get("format", _FORMAT)
    version = document.get("version", 1)
    if not isinstance(name, str) or name != _FORMAT:
        raise unexpected("format", f'"{_FORMAT}"', name)
    if type(version) is not int or version not in _EVIDENCE:
        raise unexpected("version", "1 or 2, the versions that this checker knows", version)
    return version


def _k(value: object, numbers: NumberReader) -> int:
    k = numbers.one(value, "k")
    if k < 1 or k.denominator != 1:
        raise unexpected("k", "a whole number, at least 1", value)
    return int(k)


def _hall_set(value: object, edge_count: int) -> list[int]:
    return positions(sequence(value, "hall_set"), "hall_set[{}]", edge_count)


def _claims(value: object, numbers: NumberReader) -> Claims:
    claims = fields(value, "claims", ("cost", "lower_bound", "ratio"))
    return Claims(
        cost=numbers.one(claims["cost"], "claims.cost"),
        lower_bound=numbers.one(claims["lower_bound"], "claims.lower_bound"),
        ratio=None if claims["ratio"] is None else numbers.one(claims["ratio"], "claims.ratio"),
    )


def _dual(value: object, vertex_count: int, sizes: list[int], numbers: NumberReader) -> Dual:
    dual = fields(value, "dual", ("y", "z", "eta"), ("g",))
    return Dual(
        y=numbers.vector(dual["y"], "dual.y", len(sizes)),
        z=numbers.vector(dual["z"], "dual.z", vertex_count),
        eta=numbers.vector(dual["eta"], "dual.eta", vertex_count),
        g=numbers.table(dual["g"], "dual.g", sizes) if "g" in dual else None,
    )


def _proof(value: object, vertex_count: int, sizes: list[int], numbers: NumberReader) -> Proof:
    proof = fields(value, "proof", ("initial_assignment", "saturation_order", "charges"))
    return Proof(
        saturation_order=_steps(proof["saturation_order"], vertex_count, numbers),
        initial_assignment=numbers.table(proof["initial_assignment"], "proof.initial_assignment", sizes),
        charges=numbers.table(proof["charges"], "proof.charges", sizes),
    )


def _steps(value: object, vertex_count: int, numbers: NumberReader) -> list[Step]:
    place = "proof.saturation_order"
    steps = columns(value, place, ("vertex", "time", "released"), {})
    vertices = positions(steps["vertex"], place + "[{}].vertex", vertex_count)
    times = numbers.many(steps["time"], place + "[{}].time")
    released = position_lists(steps["released"], place + "[{}].released", vertex_count)
    return list(map(Step, vertices, times, released))
