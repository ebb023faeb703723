"""Solve, then export."""

from vchc_ref import read_instance
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.formats.exports.choosing import exported


def written(source, to, k=2, **flags):
    """The file's text, and the notes on it."""
    document = exported(certificate_of(read_instance(source), k), to, **flags)
    return b"".join(document.chunks()).decode(), list(document.notes)
