"""The answer as one table for a spreadsheet, by id."""

import csv
from collections.abc import Callable, Iterator
from itertools import chain

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.rational import DIGITS_OF_A_SPREADSHEET, Number, to_text
from vchc_ref.core.support.display import rounded
from vchc_ref.formats.exports.stream import Document
from vchc_ref.formats.tables.csv_cells import as_text
from vchc_ref.partial_covers import free_vertex

HEADER = ("kind", "vertex", "edge", "value", "exact")


class _Echo:
    """A file for `csv.writer`, whose `writerow` returns whatever `write` does."""

    def write(self, line: str) -> str:
        return line


def csv_document(certificate: Certificate, bom: bool = False) -> Document:
    """With `bom`, a byte-order mark tells Excel that the file is UTF-8."""
    rows = ((*labels, *number_cells(number)) for *labels, number in plan_rows(certificate, as_text))
    lines = map(csv.writer(_Echo()).writerow, chain([HEADER], rows))
    return Document(chain(["\ufeff"] if bom else [], lines), ())


def plan_rows(
    certificate: Certificate, spell: Callable[[str], str]
) -> Iterator[tuple[str, str, str, Number]]:
    """A row for each chosen vertex, each positive share of an edge, and each edge of a Hall set.

    What the free vertex of a partial cover takes is unserved, and has no vertex.
    """
    instance, cover, free = certificate.instance, certificate.cover, free_vertex(certificate.instance)
    vertices = [*map(spell, instance.vertex_ids)]
    if cover:
        for v, count in enumerate(cover.copies):
            if count and v != free:
                yield "copies", vertices[v], "", count
        for edge, members, row in zip(instance.edge_ids, instance.members, cover.assignment, strict=True):
            for v, amount in zip(members, row, strict=True):
                if amount and v == free:
                    yield "unserved", "", spell(edge), amount
                elif amount:
                    yield "assignment", vertices[v], spell(edge), amount
    for e in certificate.hall_set or ():
        yield "hall_set", "", spell(instance.edge_ids[e]), instance.demands[e]


def number_cells(value: Number) -> tuple[str, str]:
    """A decimal to calculate with, since a spreadsheet takes 1/3 for a date, and the exact number."""
    exact = to_text(value)
    return exact if value.denominator == 1 else rounded(value, DIGITS_OF_A_SPREADSHEET), exact
