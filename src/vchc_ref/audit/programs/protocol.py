"""Reading requests, for a replay and for our own solver's side of the protocol."""

import os

import msgspec

from vchc_ref.core.rational import parse
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats import read_instance
from vchc_ref.formats.json.strict_json import load_json
from vchc_ref.formats.source import decode, name_of, read_bytes
from vchc_ref.search.cases import Case, require_positive

_KEYS = {"version", "instance", "k"}


def read_requests(path: str) -> list[Case]:
    """A file with a request on each line, or with one request in any layout."""
    name, data = name_of(path), read_bytes(path)
    try:
        data = _as_utf8(data)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    lines = enumerate([data] if _is_request(data) else data.splitlines(), 1)
    if cases := [read_request(line, f"{name}, line {number}") for number, line in lines if line.strip()]:
        return cases
    raise InputError(f"{name} holds no request")


def holds_requests(path: str) -> bool:
    """A pipe can be read only once, so it is taken for an instance, whose reader also names any trouble."""
    try:
        data = _as_utf8(read_bytes(path)).lstrip() if os.path.isfile(path) else b""
    except InputError:
        return False
    return _is_request(data.partition(b"\n")[0]) or _is_request(data)


def _as_utf8(data: bytes) -> bytes:
    return decode(data).encode(errors="surrogateescape")


def _is_request(text: bytes) -> bool:
    """Whether it has the keys of a request. A certificate has more."""
    try:
        return msgspec.json.decode(text, type=dict[str, msgspec.Raw]).keys() == _KEYS
    except (msgspec.DecodeError, ValueError, RecursionError):
        return False


def read_request(line: bytes, name: str) -> Case:
    """One line, {"version": 1, "instance": ..., "k": ...}."""
    request = load_json(line, name=name)
    if not isinstance(request, dict) or request.keys() != _KEYS:
        raise InputError(f'{name}: a request is one line, an object with "version", "instance" and "k"')
    try:
        if request["version"] != 1 or not isinstance(request["instance"], dict):
            raise InputError('"version" must be 1, and "instance" an object')
        k = parse(request["k"]) if isinstance(request["k"], str) else request["k"]
        require_positive("k", k)
        return Case(read_instance(request["instance"]), k)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
