"""The answer as an Excel workbook, in which an id stays text whatever it looks like."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count, islice
from typing import Any, NamedTuple

from openpyxl import Workbook as Book
from openpyxl.writer.excel import ExcelWriter

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.rational import to_text
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.exports.plan import HEADER, number_cells, plan_rows
from vchc_ref.formats.exports.plan_tables import Cell, PlanTable, plan_tables
from vchc_ref.formats.exports.worksheet import Content, fill
from vchc_ref.formats.tables.csv_cells import escaped

_ROWS_PER_SHEET = 2**20 - 1  # Excel's limit, less the headings.
_LONGEST_CELL = 32_767  # Excel's limit, in characters.
_EPOCH = (1980, 1, 1, 0, 0, 0)  # The earliest time that a zip archive can hold.
_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A.


class Workbook(NamedTuple):
    """Stands in for a `Document`, though a zip archive is whole before its first byte is written."""

    certificate: Certificate
    notes: Sequence[str] = ()

    def chunks(self) -> Iterator[bytes]:
        book = Book(write_only=True)
        book.properties.creator = "vchc"
        book.properties.created = book.properties.modified = datetime(*_EPOCH)
        plan = (
            (*labels, number, to_text(number)) for *labels, number in plan_rows(self.certificate, _id_text)
        )
        _add_sheets(book, "Plan", PlanTable(HEADER, plan))
        for name, table in plan_tables(self.certificate, _id_text).items():
            _add_sheets(book, name.capitalize(), table)
        plain = io.BytesIO()
        ExcelWriter(book, zipfile.ZipFile(plain, "w")).save()
        yield _packed(plain)


def _add_sheets(book: Any, title: str, table: PlanTable) -> None:
    """A table that is too long for one sheet goes on in the next."""
    for number in count(1):
        rows = [[*map(_content, row)] for row in islice(table.rows, _ROWS_PER_SHEET)]
        if not rows and number > 1:
            return
        fill(book.create_sheet(title if number == 1 else f"{title} {number}"), table.headings, rows)


def _content(cell: Cell) -> Content:
    """A number beyond the range of a double stays text."""
    if cell is None or isinstance(cell, str):
        return Content(_fitting(cell or ""))
    decimal, _ = number_cells(cell)
    # A double ends near 10^308, so fewer than 300 digits and an exponent below 300 are safe.
    fits_a_double = len(decimal) < 300 and not re.search("e[-+](?:[3-9][0-9]{2}|[0-9]{4})", decimal)
    return Content(_fitting(decimal), fits_a_double)


def _id_text(name: str) -> str:
    """A text cell runs no formula, so only an id that XML would not keep is escaped."""
    is_kept = name and name.isprintable() and not name.startswith("'\"") and not _CODE.search(name)
    return _fitting(name if is_kept else _CODE.sub(r"\\u005f", escaped(name)))


def _fitting(text: str) -> str:
    if len(text) > _LONGEST_CELL:
        raise InputError(f"{quoted(text)} is too long for a cell of a workbook; use --to csv")
    return text


def _packed(plain: io.BytesIO) -> bytes:
    """Compressed, and without the time of day, so that the same input gives the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(plain) as parts, zipfile.ZipFile(packed, "w") as archive:
        for name in parts.namelist():
            archive.writestr(zipfile.ZipInfo(name, _EPOCH), parts.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
