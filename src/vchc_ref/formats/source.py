"""From a path to bytes, and from bytes to text."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import IO

from vchc_ref.core.support.errors import InputError, printable, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits

_CHUNK = 2**20
"""Bytes that are read at a time, and so the most by which reading can pass `--max-bytes`."""
_HELD_WHILE_COUNTING = 2**27
"""Bytes that are unpacked before the whole size is known. Most files are smaller, and are unpacked once."""
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It starts with UTF-16's mark, so it comes first.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
ZIP = b"PK\x03\x04"
_CONTAINERS = {
    ZIP: "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx without a password",
    b"\xfd7zXZ\x00": "compressed with xz; unpack it first",
    b"BZh91AY&SY": "compressed with bzip2; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"\x1f\x8b": "compressed twice; unpack it first",
}
_STRAY_BYTE = "[\udc80-\udcff]"


File = str | PathLike[str] | IO[str] | IO[bytes]
"""A path, or a stream that is open for reading."""
_HEAD = 4096
"""Bytes that are looked at to tell an encoding. A few lines are enough."""
_ESCAPE = re.compile(r"""\b[rR]('[^']*'|"[^"]*")|\\[\n\\'"abfnrtv0-7xNuU]|(?P<unknown>\\)""")
"""A raw string, an escape that Python knows, or any other backslash."""
_LONGEST_CAUSE = 150
"""Characters of a library's message, which may quote the whole file."""


def is_file(value: object) -> bool:
    return isinstance(value, str | PathLike) or callable(getattr(value, "read", None))


def path_of(file: File) -> str:
    """For a stream, that of its file if it has one, and otherwise nothing."""
    path = file if isinstance(file, str | PathLike) else getattr(file, "name", "")
    return os.fsdecode(path) if isinstance(path, str | PathLike) else ""


def name_of(file: File) -> str:
    """What messages call the file."""
    name = path_of(file)
    if not name and not isinstance(file, str | PathLike):
        return "a stream"
    return "standard input" if name == "-" else printable(name)


def read_bytes(path: File, limits: Limits = DEFAULT_LIMITS) -> bytes:
    """The content of a file, or of standard input for "-", unpacked if it is gzip.

    The text of a stream is already decoded. It comes as UTF-8 with a byte-order mark, which overrules any
    other word on its encoding.
    """
    try:
        if not isinstance(path, str | PathLike):
            data = _whole(path, 0, limits)
        elif os.fspath(path) != "-":
            with open(path, "rb") as stream:
                data = _whole(stream, os.fstat(stream.fileno()).st_size, limits)
        elif sys.stdin is None:
            raise InputError("it is closed")
        else:
            data = _whole(sys.stdin.buffer, 0, limits)
        return _unpacked(data, limits) if data.startswith(b"\x1f\x8b") else data
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {name_of(path)}: {cause}") from error


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.max_bytes:
        raise InputError(f"it holds more than {limits.max_bytes:,} bytes; raise --max-bytes")


def _chunks(stream: IO[bytes] | IO[str] | io.BufferedIOBase, limits: Limits) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(_CHUNK):
        data = chunk if isinstance(chunk, bytes) else chunk.encode("utf-8" if size else "utf-8-sig")
        size += len(data)
        _check_size(size, limits)
        yield data


def _whole(stream: IO[bytes] | IO[str], known_size: int, limits: Limits) -> bytes:
    _check_size(known_size, limits)
    held = io.BytesIO()
    held.writelines(_chunks(stream, limits))
    return held.getvalue()


def _unpacked(packed: bytes, limits: Limits) -> bytes:
    """A large content is counted first and unpacked again, so that a bomb is never held."""
    import gzip
    import zlib

    held, size = io.BytesIO(), 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
            for chunk in _chunks(stream, limits):
                size += len(chunk)
                if size <= _HELD_WHILE_COUNTING:
                    held.write(chunk)
            if size > _HELD_WHILE_COUNTING:
                stream.seek(held.tell())
                held.writelines(_chunks(stream, limits))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from error
    return held.getvalue()


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with "\\n" for every kind of line end. A byte-order mark overrules `encoding`.

    A byte that is not UTF-8 stays as a lone surrogate: it does no harm in a comment or a title, and the
    caller refuses it elsewhere with `check_decoded`.
    """
    for magic, what in _CONTAINERS.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    # A tar archive has its mark at this offset, and not at its start.
    if data[257:263] == b"ustar\0" or data[257:265] == b"ustar  \0":
        raise InputError("this is a tar archive; unpack it first")
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked_encoding(data)
    try:
        text = data.decode(codec, "surrogateescape" if codec == "utf-8" else "strict")
    except LookupError:
        raise InputError(f"{quoted(codec)} is not an encoding; try cp1252, latin-1 or utf-16") from None
    except ValueError as error:
        raise InputError(f"this is not {printable(codec)} text ({error}); choose with --encoding") from None
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))} holds a zero byte, so this is not text")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _unmarked_encoding(data: bytes) -> str:
    """XML declares its own. Every format is mostly ASCII, so zero bytes give UTF-16 and UTF-32 away."""
    head = data[:_HEAD]
    if declared := re.match(rb"""<\?xml[^>]*encoding=["'](?![Uu][Tt][Ff])([-\w]+)""", head):
        return declared[1].decode()
    even, odd = head[::2].count(0), head[1::2].count(0)
    many = len(head) // 8  # A quarter of the bytes at even places, or of those at odd ones.
    if min(even, odd) > many:
        return "utf-32-le" if head[0] else "utf-32-be"
    if max(even, odd) > many:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def check_decoded(text: str, part: str | None = None) -> None:
    """Refuse a byte that is not UTF-8 in the text, or only in the given part of it."""
    part = text if part is None else part
    if not part.isascii() and (stray := re.search(_STRAY_BYTE, part)):
        raise InputError(
            f"line {line_at(text, text.find(stray[0]))}: the byte 0x{ord(stray[0]) & 0xFF:02X} is not UTF-8, "
            "and a file does not tell its code page; save it as UTF-8, or name the encoding, "
            "as in --encoding cp1252 (Windows in Western Europe and the Americas)"
        )


def with_plain_backslashes(literal: str) -> str:
    """The same Python literal, in which a backslash that starts no escape, as in 'C:\\data', is doubled.

    Python's parser would warn of it. Filters for warnings belong to the whole process, so we never set one.
    """
    return _ESCAPE.sub(lambda match: "\\" + match[0] if match["unknown"] else match[0], literal)


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """For a library's parser, which meets a damaged file with an error of any type."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"this is not valid {kind}: {printable(cause[:_LONGEST_CAUSE])}") from None


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the place before the message of any error in the input."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
