"""Ids in CSV cells: written so that a spreadsheet runs no formula, and read back unchanged."""

import json
import re
from unicodedata import is_normalized, normalize

_FORMULA = re.compile(r"'*[-=+@＝＋－＠]")
# Some spreadsheets start a new cell at a semicolon, or drop a leading quote.
_UNSAFE = re.compile(r"""^'+"|(?:^"|;)[ "]*+[-=+@]""")


def as_text(name: str) -> str:
    """The cell for an id. Most ids stand as they are, and one like `=A1` gets an apostrophe before it."""
    is_plain = name and name == name.strip() and name.isprintable() and is_normalized("NFC", name)
    if not is_plain or _UNSAFE.search(name):
        return escaped(name)
    return "'" + name if _FORMULA.match(name) else name


def escaped(name: str) -> str:
    """The form for an id that a cell would not keep: an apostrophe, then a JSON string."""
    characters = (json.dumps(c, ensure_ascii=not c.isprintable())[1:-1] for c in name)
    return "'\"" + "".join(characters).replace(";", "\\u003b") + '"'


def from_text(cell: str) -> str:
    """The id in a trimmed cell: the inverse of `as_text` and `escaped`. Other apostrophes stay.

    An accent is joined to its letter (NFC), so that tables from different programs agree on a name.
    """
    if cell.startswith("'\""):
        try:
            return str(json.loads(cell[1:]).encode().decode())
        except ValueError:
            pass
    return normalize("NFC", cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else str(cell))


def from_texts(cells: list[str]) -> list[str]:
    """The same for a column. Most columns are ASCII with no apostrophe, so that each cell is its id."""
    joined = "".join(cells)
    return [*map(str if joined.isascii() and "'" not in joined else from_text, cells)]
