"""A file for each format. `read_instance` is the way in, and it imports only the reader that it needs."""

import os
import sys
from collections.abc import Mapping
from importlib import import_module
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from vchc_ref.errors import InputError, quoted
from vchc_ref.formats.draft import Draft, finish
from vchc_ref.formats.source import check_decoded, decode, name_of, read_bytes
from vchc_ref.formats.values import amount, described, suggestion
from vchc_ref.instance import Instance
from vchc_ref.limits import DEFAULT_LIMITS, Limits
from vchc_ref.long_runs import collector_paused

if TYPE_CHECKING:
    import networkx

FORMATS = ("json", "csv", "hif", "dimacs", "pace", "hmetis", "orlib", "edgelist")
Source: TypeAlias = Union[Instance, Mapping[str, Any], str, PathLike[str], "networkx.Graph[Any]"]


def read_instance(
    source: Source,
    *,
    format: str | None = None,
    capacity: object = None,
    multiplicity: object = None,
    vertices: str | PathLike[str] | None = None,
    merge_repeated: bool = False,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Instance:
    """An instance from a file."""
    if isinstance(source, Instance):
        return source
    given = {"capacity": capacity, "multiplicity": multiplicity}
    fills = {field: amount(value, field, limits) for field, value in given.items() if value is not None}
    if isinstance(source, Mapping):
        from vchc_ref.formats.json_instance import from_document

        return finish(from_document(source, limits), "a mapping", fills, merge_repeated)
    data = read_bytes(source, limits)
    try:
        text = decode(data, encoding)
        from vchc_ref.formats.detection import detect

        format = format or detect(text, os.fspath(source), limits)
        if format == "json":
            from vchc_ref.formats.json_instance import from_document, read_regular
            from vchc_ref.formats.strict_json import parse_json

            draft = read_regular(text, limits) or from_document(parse_json(text, limits), limits)
        else:
            draft = import_module(f"{__name__}.{format}").read(text, limits)
    except InputError as error:
        raise InputError(f"{name_of(source)}: {error}") from None
    return finish(draft, name_of(source), fills, merge_repeated)
