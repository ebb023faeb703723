"""One sheet of a workbook, laid out for reading and printing. The layout changes no cell's value."""

import textwrap
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.cell import get_column_letter
from openpyxl.worksheet.page import PageMargins

from vchc_ref.core.rational import DIGITS_OF_A_SPREADSHEET, ceiling

# Widths are in Excel's unit, the width of a digit.
_PADDING = 2
_FILTER_BUTTON = 3  # It covers the right end of a heading, so right-aligned cells keep as far from the edge.
_BUTTON_AS_INDENT = 2  # About the same distance, in the steps of a heading's indent.
_BUTTON_AS_BLANK = "_W"  # And in a number format, as a blank. LibreOffice drops the indent of some numbers.
_WIDEST_TEXT = 60  # Longer text wraps. Two such columns and the numbers still print at a legible size.
_UPRIGHT_PAGE = 150  # An upright page holds this at about 60% of its size. A wider table prints sideways.
_MARGINS = {"left": 0.5, "right": 0.5, "top": 0.5, "bottom": 0.7, "footer": 0.3}  # In inches.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # In points: that of Calibri 11, and Excel's limit.

_MOST_PLACES = 4  # Two more than money has, so that a third is not taken for 33 cents.
_SMALLEST_PLAIN = Decimal("0.01")  # Below this, so few places would leave fewer than three digits.
_SCIENTIFIC = "0.000E+00"


class Content(NamedTuple):
    """A cell's text, or its number as a decimal. Without text the cell is empty."""

    text: str
    is_number: bool = False


def fill(sheet: Any, headings: Sequence[str], rows: Sequence[Sequence[Content]]) -> None:
    """Write a table into an empty sheet of a write-only workbook."""
    columns = [_Column(sheet, heading, {row[i] for row in rows}) for i, heading in enumerate(headings)]
    for number, column in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = column.width
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rows) + 1}"
    _set_up_pages(sheet, sum(column.width for column in columns))

    sheet.append([column.heading for column in columns])
    for number, row in enumerate(rows, 2):
        pairs = list(zip(columns, row, strict=True))
        lines = max(column.lines_of.get(content.text, 1) for column, content in pairs)
        if lines > 1:  # LibreOffice would print the lines on top of the next row.
            sheet.row_dimensions[number].height = min(lines * _LINE_HEIGHT, _TALLEST_ROW)
        sheet.append([column.cell(content) for column, content in pairs])


def _set_up_pages(sheet: Any, width: int) -> None:
    """One page wide and any number long, each with the headings, the sheet's name and its number."""
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_setup.orientation = "portrait" if width <= _UPRIGHT_PAGE else "landscape"
    sheet.page_margins = PageMargins(**_MARGINS)
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"


class _Column:
    """A column of numbers gives all the same decimal places, and is aligned right.

    Numbers among text, as in the summary, are unrelated. Each has its own places, and all is aligned left.
    """

    def __init__(self, sheet: Any, heading: str, contents: set[Content]) -> None:
        numbers = {text: Decimal(text) for text, is_number in contents if is_number}
        texts = {text: _text_width(text) for text, is_number in contents if text and not is_number}
        is_numeric = bool(numbers) and not texts
        self._sheet, self._side = sheet, "right" if is_numeric else "left"
        self._cells: dict[str, Any] = {}

        shared = max(map(_places, numbers.values())) if is_numeric else 0
        shown = {text: _shown(number, max(shared, _places(number))) for text, number in numbers.items()}
        self._formats = {text: number_format + _BUTTON_AS_BLANK for text, (number_format, _) in shown.items()}
        self.lines_of = {text: _lines(text, width) for text, width in texts.items() if width > _WIDEST_TEXT}
        """For each text that wraps."""
        self.width = _PADDING + max(
            _text_width(heading) + _FILTER_BUTTON,
            max((width + _FILTER_BUTTON for _, width in shown.values()), default=0),
            min(max(texts.values(), default=0), _WIDEST_TEXT),
        )

        self.heading = WriteOnlyCell(sheet, heading)
        self.heading.alignment = Alignment(self._side, indent=_BUTTON_AS_INDENT if is_numeric else 0)
        self.heading.font = Font(name="Calibri", size=11, bold=True)
        self.heading.fill = PatternFill("solid", fgColor="FFE7EBF1")
        self.heading.border = Border(bottom=Side("thin"))

    def cell(self, content: Content) -> Any:
        """Styling a cell is slow, and a row is written at once. So each format has one cell, used again."""
        if not content.text:
            return None
        number_format = self._formats[content.text] if content.is_number else "@"
        if (cell := self._cells.get(number_format)) is None:
            cell = self._cells[number_format] = WriteOnlyCell(self._sheet)
            cell.alignment = Alignment(self._side, "top", wrap_text=bool(self.lines_of))
            cell.number_format = number_format
        cell.value = content.text
        cell.data_type = "n" if content.is_number else "s"
        return cell


def _is_plain(number: Decimal) -> bool:
    """Whether it is shown without an exponent."""
    return not number or _SMALLEST_PLAIN <= number.copy_abs() < 10**DIGITS_OF_A_SPREADSHEET


def _places(number: Decimal) -> int:
    if not _is_plain(number):
        return 0
    return min(len(f"{number:f}".partition(".")[2].rstrip("0")), _MOST_PLACES)


def _shown(number: Decimal, places: int) -> tuple[str, int]:
    """A number format, and the width of the number in it."""
    if not _is_plain(number):
        return _SCIENTIFIC, len(f"{number:.3E}") + 1  # Excel gives an exponent at least two digits.
    return f"#,##{0:.{places}f}", len(f"{number:,.{places}f}")


def _lines(text: str, width: int) -> int:
    characters_in_a_line = _WIDEST_TEXT * len(text) // width
    return len(textwrap.wrap(text, characters_in_a_line))


def _text_width(text: str) -> int:
    """A generous estimate for Calibri."""
    return ceiling(sum(map(_tenths, text)), 10)


def _tenths(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    if character in "MW@" or unicodedata.east_asian_width(character) in ("W", "F"):
        return 21
    if character in "mw%&":
        return 16
    return (14 if character.isupper() else 10) + (0 if character.isascii() else 2)
