"""What an .xlsx file stores, in the transitional and the strict form of Office Open XML (ECMA-376).

The two forms differ in their namespaces, which are not looked at. Every part has to pass through our own
parser anyway, for its limits, and the libraries leave out what `sheet.py` needs: when openpyxl streams it
tells no merges, tables or hidden rows, and python-calamine gives an error such as #N/A as an empty cell.
"""

import io
import posixpath
import zipfile
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel
from openpyxl.utils.escape import unescape

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.safe_xml import Builder, Watcher
from vchc_ref.formats.tables.grids.grid import SHOWN_DIGITS, GridRow, Numeric, Padded, Rounded, Unnamed
from vchc_ref.formats.tables.grids.number_formats import BUILT_IN, is_date, padded, padding_of

_AS_SHOWN = Context(prec=SHOWN_DIGITS, rounding=ROUND_HALF_UP)
_TRUE = ("1", "true")
_CHUNK = 2**16
"""Bytes of XML that are parsed at a time, so that a sheet is never held as text."""
_ALTERNATIVES = ("AlternateContent", "Fallback")
_UNREAD = ("Choice", "extLst", "rPh")
"""A choice and an extension need namespaces that we do not know. rPh is a guide to pronunciation."""


class Area(NamedTuple):
    """A rectangle of cells, with its last line and column. Lines count from 1, and columns from 0."""

    top: int
    bottom: int
    left: int
    right: int


class Formula(NamedTuple):
    line: int
    column: int
    saved: str | None
    """The value that the writing program saved with it."""

    def place(self) -> str:
        return f"{get_column_letter(self.column + 1)}{self.line}"


@dataclass
class StoredSheet:
    rows: list[GridRow] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)
    totals: list[Area] = field(default_factory=list)
    """The rows that a table declares to hold its totals."""
    hidden_lines: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    doubtful_formulas: list[Formula] = field(default_factory=list)
    """Those that were saved with no value, or with 0."""
    formula_count: int = 0
    size: int = 0
    """The cells that it spans so far, empty ones included."""

    def grow(self, cells: int, limits: Limits) -> None:
        self.size += cells
        if self.size > limits.max_count:
            raise InputError(f"it spans more than {limits.max_count:,} cells; raise --max-count")


class SheetEntry(NamedTuple):
    part: str
    is_visible: bool


class Relation(NamedTuple):
    kind: str
    part: str


class Package:
    """An opened workbook. The caller turns the errors of a damaged one into an `InputError`."""

    def __init__(self, data: bytes, limits: Limits) -> None:
        self.archive, self.limits = zipfile.ZipFile(io.BytesIO(data)), limits
        self.parts = {_part_name(name): name for name in self.archive.namelist()}
        if "[content_types].xml" not in self.parts:
            raise InputError("this is a zip archive, but no Excel workbook; unpack it, or save it as .xlsx")
        if sum(part.file_size for part in self.archive.infolist()) > limits.max_bytes:
            raise InputError(f"it holds more than {limits.max_bytes:,} bytes; raise --max-bytes")
        main = next(iter(self._related("", "officeDocument")), "xl/workbook.xml")
        if not main.endswith(".xml") or (book := self._tree(main)).tag != "workbook":
            raise InputError("this is an Office file, but no .xlsx workbook; save it as one")
        self.sheets = self._sheets(main, book)
        self.wants_recalculation = _is_set(book.find("calcPr"), "fullCalcOnLoad")
        is_1904 = _is_set(book.find("workbookPr"), "date1904")
        self.epoch = CALENDAR_MAC_1904 if is_1904 else CALENDAR_WINDOWS_1900
        codes = self._format_codes(main)
        self.date_styles = {style for style, code in codes.items() if is_date(code)}
        self.paddings = {style: pieces for style, code in codes.items() if (pieces := padding_of(code))}
        self.strings: list[str] = []
        for part in self._related(main, "sharedStrings")[:1]:
            self._parse(part, _StringsReader(limits, self.strings))

    def sheet(self, name: str) -> StoredSheet:
        part, reader = self.sheets[name].part, _SheetReader(self)
        self._parse(part, reader)
        for table in map(self._tree, self._related(part, "table")):
            if count := int(table.get("totalsRowCount", 0)):
                area = _area(table.attrib["ref"])
                reader.sheet.totals.append(area._replace(top=max(area.top, area.bottom - count + 1)))
        return reader.sheet

    def _parse(self, part: str, target: Watcher) -> Any:
        with self.archive.open(self.parts.get(part, part)) as stream:
            return target.parse(iter(partial(stream.read, _CHUNK), b""))

    def _tree(self, part: str) -> Element:
        root: Element = self._parse(part, Builder(self.limits))
        _take_fallbacks(root)
        return root

    def _relations(self, part: str) -> dict[str, Relation]:
        """The parts that a part points to, by the ids that it has for them."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        relations = {}
        for link in self._tree(listing) if listing in self.parts else ():
            target = _part_name(posixpath.join(folder, link.attrib["Target"].replace("\\", "/")))
            relations[link.attrib["Id"]] = Relation(posixpath.basename(link.attrib["Type"]), target)
        return relations

    def _related(self, part: str, kind: str) -> list[str]:
        """Each part once, and only those that exist."""
        found = (relation.part for relation in self._relations(part).values() if relation.kind == kind)
        return [part for part in dict.fromkeys(found) if part in self.parts]

    def _sheets(self, main: str, book: Element) -> dict[str, SheetEntry]:
        relations, sheets = self._relations(main), dict[str, SheetEntry]()
        for sheet in book.iterfind("sheets/sheet"):
            link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
            if link and relations[link].kind == "worksheet":
                is_visible = sheet.get("state", "visible") == "visible"
                sheets[_text(sheet.attrib["name"])] = SheetEntry(relations[link].part, is_visible)
        if len({entry.part for entry in sheets.values()}) < len(sheets):
            raise InputError("two of its sheets are stored in the same part")
        return sheets

    def _format_codes(self, main: str) -> dict[str, str]:
        """The number format of each style. Only that tells a date from a number."""
        for styles in map(self._tree, self._related(main, "styles")[:1]):
            own = {
                form.attrib["numFmtId"]: form.get("formatCode", "")
                for form in styles.iterfind("numFmts/numFmt")
            }
            codes = BUILT_IN | own
            return {
                f"{i}": codes.get(xf.get("numFmtId", ""), "")
                for i, xf in enumerate(styles.iterfind("cellXfs/xf"))
            }
        return {}


def _part_name(name: str) -> str:
    """Names are the same whatever their case and their escapes (ECMA-376 Part 2, 6.2.2)."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()


def _take_fallbacks(element: Element) -> None:
    """Of alternative content, what is meant for a program that knows no extension (ECMA-376 Part 3)."""
    children = []
    for child in element:
        if child.tag != "Choice":
            _take_fallbacks(child)
            children += [*child] if child.tag in _ALTERNATIVES else [child]
    element[:] = children


class _PartReader(Watcher):
    """Streams a large part. It keeps the open elements, and the text of a value or a string.

    Of alternative content it sees only the fallback, as if that stood there alone.
    """

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self.path = ["", ""]
        self.pieces: list[str] = []
        self.unread_depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        super().start(tag, attributes)
        name = tag.rpartition("}")[2]
        if self.unread_depth or name in _UNREAD:
            self.unread_depth += 1
        elif name not in _ALTERNATIVES:
            self.path.append(name)
            self.opened(attributes)

    def data(self, text: str) -> None:
        if self.path[-1] in ("v", "t"):
            self.pieces.append(text)

    def end(self, tag: str) -> None:
        super().end(tag)
        if self.unread_depth:
            self.unread_depth -= 1
        elif tag.rpartition("}")[2] not in _ALTERNATIVES:
            self.closing()
            self.path.pop()

    def opened(self, attributes: dict[str, str]) -> None:
        """The last element of the path has begun."""

    def closing(self) -> None:
        """It is about to end."""

    def take_text(self) -> str:
        text = "".join(self.pieces)
        self.pieces.clear()
        return text


class _StringsReader(_PartReader):
    def __init__(self, limits: Limits, strings: list[str]) -> None:
        super().__init__(limits)
        self.strings = strings

    def closing(self) -> None:
        if self.path[-1] == "si":
            self.strings.append(_text(self.take_text()).strip())


class _SheetReader(_PartReader):
    def __init__(self, package: Package) -> None:
        super().__init__(package.limits)
        self.package, self.sheet = package, StoredSheet()
        self.row = GridRow(0, [])
        self.column = -1
        self.cell: dict[str, str] = {}
        self.has_formula = self.has_value = False
        self.row_attributes: dict[str, str] | None = None
        """Those of a row that has not yet been placed."""

    def opened(self, attributes: dict[str, str]) -> None:
        match self.path[-2:]:
            case ["row", "c"]:
                self._start_cell(attributes)
            case ["c", "f"]:
                self.has_formula = True
            case ["c", "v"]:
                self.has_value = True
            case ["c", "is"]:
                self.has_value = True
                self.pieces.clear()
            case ["sheetData", "row"]:
                self.row_attributes = attributes
            case ["mergeCells", "mergeCell"]:
                self.sheet.merges.append(_area(attributes["ref"]))
            case ["cols", "col"] if attributes.get("hidden") in _TRUE:
                self.sheet.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def closing(self) -> None:
        if self.path[-2:] == ["row", "c"]:
            self._end_cell()
        elif self.path[-2:] == ["sheetData", "row"]:
            self._place_row(None)

    def _place_row(self, line_of_cell: int | None) -> None:
        """A row need not have a number. Then it is where its first cell says, or else the next."""
        attributes, self.row_attributes = self.row_attributes, None
        if attributes is None:
            return
        line = (
            int(attributes["r"].removesuffix(".0"))
            if "r" in attributes
            else line_of_cell or self.row.line + 1
        )
        if line <= self.row.line:
            raise InputError(f"its row {line} is stored after row {self.row.line}")
        self.sheet.grow(line - self.row.line, self.limits)
        self.row, self.column = GridRow(line, []), -1
        if attributes.get("hidden") in _TRUE:
            self.sheet.hidden_lines.append(line)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        line, number = coordinate_to_tuple(attributes["r"]) if "r" in attributes else (None, None)
        self._place_row(line)
        if line not in (None, self.row.line):
            raise InputError(f"its cell {quoted(attributes['r'])} is stored in row {self.row.line}")
        self.column = self.column + 1 if number is None else number - 1
        self.cell, self.has_formula, self.has_value = attributes, False, False
        self.pieces.clear()

    def _end_cell(self) -> None:
        kind, stored = self.cell.get("t", "n"), self.take_text()
        value = self._value(kind, stored) if stored.strip() else ""
        if self.has_formula:
            self.sheet.formula_count += 1
            # Only text can be empty, and even that is saved.
            is_unsaved = not stored.strip() and not (self.has_value and kind in ("str", "inlineStr"))
            if is_unsaved or value == "0":
                self.sheet.doubtful_formulas.append(Formula(self.row.line, self.column, value or None))
            if is_unsaved:  # Its place still tells what kind of table the sheet holds.
                value = Numeric("0")
        if not value:
            return
        cells = self.row.cells
        if not cells:
            self.sheet.rows.append(self.row)
        missing = max(0, self.column + 1 - len(cells))
        self.sheet.grow(missing, self.limits)
        cells += [""] * missing
        cells[self.column] = value

    def _value(self, kind: str, stored: str) -> str:
        if kind == "s":
            return self.package.strings[abs(int(stored))]
        if kind == "b":
            return "TRUE" if stored.strip().lower() in _TRUE else "FALSE"
        if kind in ("e", "d"):
            return Unnamed(stored)
        if kind != "n":
            return _text(stored).strip()
        style = self.cell.get("s", "0")
        if style not in self.package.date_styles:
            return _as_shown(_number(stored.strip()), self.package.paddings.get(style))
        try:
            return Unnamed(from_excel(float(stored), self.package.epoch))
        except (OverflowError, ValueError):
            return Unnamed("#VALUE!")


def _number(stored: str) -> Numeric:
    """A file may spell the double nearest to 1.1 as 1.1000000000000001. That alone is not called rounding."""
    if stored.isascii() and stored.isdigit():
        shortest = stored.lstrip("0") or "0"
    else:
        shortest = repr(float(stored)).removesuffix(".0")
    if len(shortest) <= SHOWN_DIGITS:
        return Numeric(shortest)
    shown = _AS_SHOWN.normalize(Decimal(stored))
    if shown == Decimal(shortest):
        return Numeric(shortest)
    cell = Rounded(shortest if shortest.isdigit() else f"{shown:f}")
    cell.stored, cell.shown = shortest, f"{shown:f}"
    return cell


def _as_shown(number: Numeric, padding: list[str | None] | None) -> Numeric:
    if padding is None or not number.isdigit() or (shown := padded(number, padding)) == number:
        return number
    cell = Padded(shown)
    cell.number = str(number)
    return cell


def _text(stored: str) -> str:
    """Text with its escapes decoded, such as _x000D_ for a carriage return, and with one kind of line end."""
    if "_x" in stored:  # Two escapes may be the halves of one character.
        stored = unescape(stored).encode("utf-16", "surrogatepass").decode("utf-16")
    return stored.replace("\r\n", "\n").replace("\r", "\n")


def _area(reference: str) -> Area:
    left, top, right, bottom = range_boundaries(reference)
    return Area(min(top, bottom), max(top, bottom), min(left, right) - 1, max(left, right) - 1)


def _is_set(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in _TRUE
