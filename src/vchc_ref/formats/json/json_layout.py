"""JSON text: laid out for a reader's eye, or streamed in compact pieces."""

import json
from collections.abc import Iterator
from itertools import islice

import msgspec

from vchc_ref.core.rational import to_json
from vchc_ref.formats.output import PIECES_PER_CHUNK

_WIDTH = 110
"""A value stands on one line if that fits in a wide editor."""
_encode = msgspec.json.Encoder(enc_hook=to_json).encode


def readable(value: object) -> bytes:
    """Lists and objects stand on one line where they fit."""
    return (_indented(value, "", 0) + "\n").encode()


def _indented(value: object, margin: str, taken: int) -> str:
    line = json.dumps(value, ensure_ascii=False)
    if len(margin) + taken + len(line) < _WIDTH or not value:
        return line
    inner = margin + "  "
    if isinstance(value, dict):
        labels = {f"{json.dumps(key, ensure_ascii=False)}: ": item for key, item in value.items()}
        lines = [inner + label + _indented(item, inner, len(label)) for label, item in labels.items()]
        return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
    if isinstance(value, list) and isinstance(value[0], dict | list):
        rows = [inner + json.dumps(item, ensure_ascii=False) for item in value]
        return "[\n" + ",\n".join(rows) + f"\n{margin}]"
    return line


def streamed(value: object) -> Iterator[bytes]:
    """Compact text, in which an iterator stands for a list that is never held whole."""
    if isinstance(value, dict):
        yield b"{"
        for index, (key, item) in enumerate(value.items()):
            yield (b",\n" if index else b"") + _encode(key) + b":"
            yield from streamed(item)
        yield b"}"
    elif isinstance(value, Iterator):
        yield b"["
        separator = b""
        while rows := list(islice(value, PIECES_PER_CHUNK)):
            yield separator + _encode(rows)[1:-1]
            separator = b",\n"
        yield b"]"
    else:
        yield _encode(value)


def gathered(value: object) -> object:
    """The plain JSON value that `streamed` would write, sharing nothing with the original."""
    return msgspec.json.decode(b"".join(streamed(value)))
