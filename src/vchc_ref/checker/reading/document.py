"""From a file to a JSON document: gzip, encodings, the limits on size and depth, and strict JSON."""

import gzip
import io
import json
import os
import re
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any, NoReturn, Protocol, TypeAlias, TypeVar, cast

from vchc_ref.checker.display import printable, quoted
from vchc_ref.checker.model import Limits, Malformed


class Stream(Protocol):
    """Anything that reads bytes: a file, buffered or not, or a wrapper such as a temporary file."""

    def read(self, size: int, /) -> bytes | None: ...


class Document(Protocol):
    """An object that gives its JSON document, as the solver's results and instances do. It gets no trust."""

    def to_dict(self) -> dict[str, Any]: ...


_File: TypeAlias = str | os.PathLike[str] | bytes | Stream
Source: TypeAlias = _File | Document | dict[str, Any]

_Name = TypeVar("_Name", str, int)
_CHUNK = 2**16
"""The bytes that are read at a time, and so the most by which reading can pass the limit on size."""
_GZIP_MAGIC = b"\x1f\x8b"
_ALL_BUT_QUOTES_AND_BRACKETS = bytes(set(range(256)) - set(b'"[]{}'))
_BRACKETS_TO_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
"""As signed bytes, an opening bracket becomes +1 and a closing one −1."""


class Numeral(str):
    """A bare JSON number, kept as written so that it can be read exactly."""

    __slots__ = ()


def load(source: Source, limits: Limits) -> object:
    """The JSON document of a source. What is of no known kind is taken as already parsed."""
    if not (isinstance(source, str | os.PathLike | bytes) or _has_method(source, "read")):
        return _document_of(cast(Document, source)) if _has_method(source, "to_dict") else source
    file = cast(_File, source)
    text = _decode(_decompress(_read(file, limits), limits))  # Unnamed, so that the bytes are freed.
    _check_depth(text, limits)
    try:
        return _parse(text, limits)
    except json.JSONDecodeError as error:
        cause = "more follows the end of the document" if error.msg == "Extra data" else error.msg
        raise Malformed(f"not JSON at line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise Malformed("nested more deeply than Python can read") from None


def _document_of(source: Document) -> object:
    try:
        return source.to_dict()
    except ValueError as error:  # Such as an instance that was built by hand, and is none.
        raise Malformed(printable(str(error))) from None


def _has_method(source: object, name: str) -> bool:
    """`isinstance` with a protocol would miss one that a wrapper passes on, as a temporary file does."""
    return callable(getattr(source, name, None))


def _read(source: _File, limits: Limits) -> bytes:
    if isinstance(source, bytes):
        _check_size(len(source), limits)
        return source
    try:
        if not isinstance(source, str | os.PathLike):
            return b"".join(_chunks(source, limits))
        _check_size(os.path.getsize(source), limits)
        with open(source, "rb") as file:
            return b"".join(_chunks(file, limits))
    except OSError as error:
        raise Malformed(f"cannot be read: {error.strerror or printable(str(error))}") from None
    except Malformed:  # It is a ValueError too.
        raise
    except ValueError as error:  # A closed stream, or a path that cannot exist.
        raise Malformed(f"cannot be read: {printable(str(error))}") from None


def _chunks(stream: Stream, limits: Limits) -> Iterator[bytes]:
    size = 0
    while (chunk := stream.read(_CHUNK)) != b"":
        if not isinstance(chunk, bytes):
            raise Malformed('the stream gives no bytes; open it in mode "rb", and blocking')
        size += len(chunk)
        _check_size(size, limits)
        yield chunk


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.max_bytes:
        raise Malformed(f"holds more than {limits.max_bytes:,} bytes; --max-bytes raises the limit")


def _decompress(data: bytes, limits: Limits) -> bytes:
    if not data.startswith(_GZIP_MAGIC):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            # Measure first and keep nothing, so that a small file cannot fill the memory.
            size = sum(map(len, _chunks(stream, limits)))
            stream.rewind()
            return stream.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise Malformed(f"damaged gzip data: {printable(str(error))}") from None


def _decode(data: bytes) -> str:
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise Malformed(
            f"not {error.encoding.upper()} text at byte {error.start}; save the file as UTF-8"
        ) from None
    if not text or text.isspace():
        raise Malformed("the file is empty")
    return text


def _check_depth(text: str, limits: Limits) -> None:
    """Count the brackets outside strings, before the parser recurses into them.

    A loop over the characters would be slow on a large file, so each line works on the whole text.
    Once the escapes are gone, every quote opens or closes a string. Most strings hold no bracket, and so
    shrink to two quotes in a row. Dropping those leaves each bracket on its side, and few pieces to split.
    """
    unescaped = re.sub(rb"\\.", b"", text.encode())
    marks = unescaped.translate(_BRACKETS_TO_STEPS, delete=_ALL_BUT_QUOTES_AND_BRACKETS)
    pieces = marks.replace(b'""', b"").split(b'"')
    outside_strings = b"".join(pieces[::2])
    depths = accumulate(memoryview(outside_strings).cast("b"))
    if limits.max_depth + 1 in depths:
        raise Malformed(f"nested more than {limits.max_depth:,} deep; --max-depth raises the limit")


def _parse(text: str, limits: Limits) -> object:
    """JSON without repeated keys, NaN or floats. A decimal or a long integer becomes a `Numeral`.

    The parser is much faster if it makes the integers itself. That is safe while Python's own limit on their
    digits is within ours. It refuses a longer one with a plain ValueError, and then the text is parsed again.
    """

    def parse(integer: Callable[[str], object]) -> object:
        return json.loads(
            text, object_pairs_hook=_object, parse_int=integer, parse_float=Numeral, parse_constant=_constant
        )

    if 0 < sys.get_int_max_str_digits() <= limits.max_digits:
        try:
            return parse(int)
        except ValueError as error:
            if type(error) is not ValueError:  # A fault in the JSON, which a second try would not mend.
                raise
    # Python converts this many digits, whatever its limit is set to.
    short = min(limits.max_digits, sys.int_info.str_digits_check_threshold)
    return parse(lambda digits: int(digits) if len(digits) <= short else Numeral(digits))


def most_repeated(names: Iterable[_Name]) -> _Name:
    """The name to show when some name is repeated."""
    [(name, _)] = Counter(names).most_common(1)
    return name


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = most_repeated(key for key, _ in pairs)
        owner = result.get("id")
        place = f"the object with id {quoted(owner)}" if isinstance(owner, str) else "one object"
        raise Malformed(f"the key {quoted(key)} is repeated in {place}")
    return result


def _constant(word: str) -> NoReturn:
    raise Malformed(f"not JSON: {word} is not a number")
