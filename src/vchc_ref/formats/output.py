"""Writing a file so that it is either whole or untouched."""

import gzip
import os
import stat
import sys
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from vchc_ref.core.support.errors import InputError, printable

PIECES_PER_CHUNK = 2000
"""Rows that a writer joins: so many that a write costs little, and so few that they take little memory."""
_MOST_LINKS = 40
"""As many symbolic links in a row as Linux follows. A circle of links would never end."""


def write_atomically(path: str | PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write to the path, or to standard output for "-". A name that ends in `.gz` is compressed."""
    name = os.fspath(path)
    compress = name.lower().endswith(".gz")
    try:
        if (descriptor := descriptor_of(name)) == 1:
            sys.stdout.flush()
            _pour(chunks, sys.stdout.buffer, compress)
        elif descriptor is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                _pour(chunks, stream, compress)
        elif os.path.exists(name) and not os.path.isfile(name):  # A pipe or a device must not be replaced.
            with open(name, "wb") as stream:
                _pour(chunks, stream, compress)
        else:
            check_writable(name)
            _replace(Path(os.path.realpath(name)), chunks, compress)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {printable(name)}: {error.strerror or error}") from error


def descriptor_of(name: str) -> int | None:
    """The open stream that "-" or a name such as /dev/stdout stands for. It may append to a file."""
    if name == "-":
        return 1
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def check_writable(name: str) -> None:
    """Renaming would replace a read-only file, which its owner meant to keep."""
    if os.path.isfile(name) and not (os.access(name, os.W_OK) and os.stat(name).st_mode & 0o222):
        raise InputError(f"cannot write {printable(name)}: it is read-only")


def _replace(target: Path, chunks: Iterable[bytes], compress: bool) -> None:
    draft = target.with_name(f".vchc-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            _pour(chunks, stream, compress)
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _pour(chunks: Iterable[bytes], stream: BinaryIO, compress: bool) -> None:
    if compress:  # No name and no time in the header, so the same input gives the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as packed:
            packed.writelines(chunks)
    else:
        stream.writelines(chunks)
    stream.flush()
