"""CSV as spreadsheets save it: any delimiter, a title above the header, empty rows, stray spaces."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from vchc_ref.errors import InputError, quoted
from vchc_ref.formats.csv_cells import from_text
from vchc_ref.formats.values import counted, listed, nearest

HEADER_HINT = 'such as "id,demand,vertices" or "id,weight,capacity,multiplicity"'
Row = tuple[int, list[str]]
"""A row's line number and its trimmed cells."""

_NAMES = {
    "id": "id",
    "name": "name",
    "kind": "kind",
    "edge": "edge edgeid hyperedge",
    "demand": "demand demands",
    "weight": "weight weights cost",
    "capacity": "capacity capacities",
    "multiplicity": "multiplicity multiplicities",
    "vertices": "vertices members nodes",
    "vertex": "vertex node member vertexid nodeid",
    "end": "source target from to u v src dst",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_NUMBERED = re.compile(r"(?:vertex|vertices|node|member|endpoint|v)[0-9]+|(?:vertex|node|endpoint)[a-z]")
_DELIMITERS = ",;\t|"
_LINES_SEARCHED = 50


@dataclass(frozen=True)
class Table:
    delimiter: str
    line: int
    headings: list[str]
    roles: list[str]
    """What each heading means: a key of `_NAMES`, "" for no heading, or "other"."""
    rows: list[Row]
    skipped: int
    """Titles and comments."""

    def column(self, *roles: str) -> int | None:
        """The column of the first of these roles that the header has."""
        for role in roles:
            found = [index for index, own in enumerate(self.roles) if own == role]
            if len(found) > 1:
                twins = " and ".join(quoted(self.headings[index]) for index in found[:2])
                raise InputError(f"line {self.line}: the columns {twins} mean the same; keep one")
            if found:
                return found[0]
        return None

    def columns(self, roles: Iterable[str]) -> dict[str, int]:
        return {role: index for role in roles if (index := self.column(role)) is not None}

    def check_spelling(self, roles: Iterable[str]) -> None:
        """A misspelt heading must not pass for a column of remarks."""
        missing = [role for role in roles if role not in self.roles]
        for heading, role in zip(self.headings, self.roles, strict=True):
            if role == "other" and (meant := _meant(_plain(heading), missing)):
                raise InputError(
                    f'line {self.line}: unknown column {quoted(heading)}; did you mean "{meant}"?'
                )

    def check_widths(self) -> None:
        """A value past the last heading means that the row has slipped, as an unquoted 2,5 makes it."""
        width = self.width()
        for line, cells in self.rows:
            if len(cells) > width and any(cells[width:]):
                raise InputError(
                    f"line {line}: {quoted(next(filter(None, cells[width:])))} stands past the last heading; "
                    f"add one, or put quotes round a cell that holds {quoted(self.delimiter)}"
                )

    def width(self) -> int:
        return max(index for index, role in enumerate(self.roles) if role) + 1

    def ids(self, index: int, noun: str) -> dict[str, int]:
        """Each row's id, with its line."""
        lines: dict[str, int] = {}
        for line, cells in self.rows:
            if index >= len(cells) or not cells[index]:
                raise InputError(f"line {line}: the {noun} has no id")
            if lines.setdefault(name := from_text(cells[index]), line) != line:
                raise InputError(
                    f"line {line}: the {noun} id {quoted(name)} is repeated from line {lines[name]}"
                )
        return lines

    def ignored(self, used: Iterable[int], origin: str) -> list[str]:
        """Notes on what else the table holds."""
        unused = set(range(self.width())).difference(used)
        filled = unused.intersection(
            i for _, cells in self.rows for i, cell in enumerate(cells) if cell and unused
        )
        notes = []
        if names := [self.headings[i] for i in sorted(unused) if self.headings[i] or i in filled]:
            notes.append(f"Ignored {counted(len(names), 'column')} of {origin}: {listed(names)}.")
        if self.skipped:
            notes.append(f"Ignored {counted(self.skipped, 'title or comment line')} of {origin}.")
        return notes


def _meant(plain: str, roles: list[str]) -> str | None:
    """Catches "capcity", and also "cap" and "max capacity"."""
    related = (role for role in roles if role in plain or (len(plain) > 2 and role.startswith(plain)))
    return nearest(plain, roles, 0.75) or next(related, None)


def has_header(text: str) -> bool:
    return _find_header(text) is not None


def read_table(text: str) -> Table:
    found = _find_header(text)
    if found is None:
        raise InputError(f"no row is a header {HEADER_HINT}")
    delimiter, start = found
    above = text[:start].split("\n")[:-1]
    (line, headings), *rows = _rows(text[start:], delimiter, len(above) + 1)
    kept = [row for row in rows if not is_comment(row[1])]
    skipped = len(rows) - len(kept) + sum(bool(title.strip(_DELIMITERS + ' "')) for title in above)
    return Table(delimiter, line, headings, [*map(_role, headings)], kept, skipped)


def is_comment(cells: list[str]) -> bool:
    """An id such as #12 starts no comment, as long as more follows it."""
    return cells[0].startswith("#") and (cells[0].startswith("# ") or not any(cells[1:]))


def _plain(heading: str) -> str:
    """Without case, spaces, marks and a unit in brackets."""
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", heading[:200].casefold())


def _role(heading: str) -> str:
    plain = _plain(heading)
    return _ROLES.get(plain) or ("end" if _NUMBERED.fullmatch(plain) else "other" if heading else "")


def _find_header(text: str) -> tuple[str, int] | None:
    """The delimiter and offset of the first line with two known headings, or else with one."""
    fallback = None
    for _, line in zip(range(_LINES_SEARCHED), re.finditer(r"(?m)^.+", text), strict=False):
        if line[0].startswith(("# ", "%", "//")):
            continue
        roles = {mark: [*map(_role, line[0][:5000].split(mark)[:100])] for mark in _DELIMITERS}
        known = {mark: [role for role in found if role not in ("", "other")] for mark, found in roles.items()}
        delimiter = max(known, key=lambda mark: (len(known[mark]), len(roles[mark])))
        only_ends = set(known[delimiter]) <= {"end"}
        # Further down, `v1,v2` is an edge of a list and not a header; so it is wherever v1 comes again.
        if only_ends and known[delimiter] and _recurs(line[0].split(delimiter), text, line.end()):
            break
        if len(known[delimiter]) > 1:
            return delimiter, line.start()
        if not only_ends and (fallback is None or len(roles[delimiter]) > fallback[0]):
            fallback = len(roles[delimiter]), delimiter, line.start()
    return fallback and fallback[1:]


def _recurs(cells: list[str], text: str, start: int) -> bool:
    """Whether cells that could be headings, such as v1 and v2, look like the vertices below them."""
    if any(_role(cell) == "other" for cell in cells) or not all(
        re.match(r"\W*[uv]\d*\W*$", c) for c in cells
    ):
        return False
    return bool(re.search(r"\b[uv][0-9]*\b", text[start : start + 10_000]))


def _rows(text: str, delimiter: str, first_line: int) -> Iterator[Row]:
    """The rows that are not empty. The csv module would do, but its limit on a cell's size is global."""
    mark = re.escape(delimiter)
    cell = re.compile(rf' *+(?:"((?:[^"]++|"")*+)" *+|(?!")([^{mark}\n]*+))({mark}|\n|\Z)')
    offset, number = 0, first_line
    while offset < len(text):
        start, offset = offset, text.find("\n", offset) + 1 or len(text)
        line = text[start:offset]
        if '"' not in line or line.startswith("# "):
            cells = line.split(delimiter)
        else:
            cells, offset = _quoted_row(text, start, cell, number)
        if any(cells := [*map(str.strip, cells)]):
            yield number, cells
        number += text.count("\n", start, offset)


def _quoted_row(text: str, offset: int, cell: re.Pattern[str], number: int) -> tuple[list[str], int]:
    cells = []
    while match := cell.match(text, offset):
        cells.append(match[2] if match[1] is None else match[1].replace('""', '"'))
        offset = match.end()
        if match[3] in ("\n", ""):
            return cells, offset
    raise InputError(f"line {number}: the quotes of cell {len(cells) + 1} do not close where the cell ends")
