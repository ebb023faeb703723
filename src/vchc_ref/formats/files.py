"""From a path or a stream to a draft. JSON, the commonest, is read without importing any other reader."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.readers import is_json, read_text
from vchc_ref.formats.source import ZIP, File, check_decoded, decode, name_of, path_of, read_bytes

if TYPE_CHECKING:
    from vchc_ref.formats.tables.vertex_table import VertexTable


def read_file(path: File, vertices: "VertexTable | None", choices: Choices) -> Draft:
    with _content_of(path, choices) as content:
        if isinstance(content, str):
            if choices.format == "xlsx":
                raise InputError("this is text, not a workbook; leave out --format")
            if choices.format is None and is_json(content):
                return read_text(content, vertices, choices)
            from vchc_ref.formats.detection.rules import read_any

            return read_any(content, path_of(path), vertices, choices)
        if choices.format not in (None, "xlsx", "matrix"):
            raise InputError(f"this is a workbook or a zip archive, not {choices.format}; leave out --format")
        from vchc_ref.formats.tables import workbook

        return workbook.read(content, vertices, choices)


def read_vertex_table(path: File, choices: Choices) -> "VertexTable":
    with _content_of(path, choices) as content:
        if isinstance(content, str):
            from vchc_ref.formats.tables.reading import read_vertex_text

            return read_vertex_text(content, name_of(path), choices)
        from vchc_ref.formats.tables import workbook

        return workbook.read_vertices(content, choices)


@contextmanager
def _content_of(path: File, choices: Choices) -> Iterator[str | bytes]:
    """Text, or the bytes of a zip archive.

    It puts the file's name before any error, and blames the encoding where a stray byte is the cause.
    """
    content: str | bytes = read_bytes(path, choices.limits)
    try:
        if isinstance(content, bytes) and not content.startswith(ZIP):
            content = decode(content, choices.encoding)
        if not content or content.isspace():
            raise InputError("it is empty")
        try:
            yield content
        except InputError as error:
            if isinstance(content, str) and "\\udc" in str(error):
                check_decoded(content)
            raise
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
