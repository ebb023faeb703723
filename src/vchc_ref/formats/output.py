"""Writing a file so that it is either whole or untouched."""

import gzip
import os
import stat
import sys
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from vchc_ref.errors import InputError, printable


def write_atomically(path: str | PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write to the path, or to standard output for "-". A name that ends in `.gz` is compressed."""
    name = os.fspath(path)
    compress = name.lower().endswith(".gz")
    try:
        if name == "-":
            sys.stdout.flush()
            _pour(chunks, sys.stdout.buffer, compress)
        elif os.path.exists(name) and not os.path.isfile(name):  # A pipe or a device must not be replaced.
            with open(name, "wb") as stream:
                _pour(chunks, stream, compress)
        else:
            _replace(Path(os.path.realpath(name)), chunks, compress)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {printable(name)}: {error.strerror or error}") from error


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
