"""Lines of names, as edge lists and adjacency lists have them."""

import re

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.benchmarks.numbered import skipped_lines
from vchc_ref.formats.source import line_at
from vchc_ref.formats.values import words_of

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas"}
_COMMENT_LINE = r"(?m)^([ \t]*)(?:[#%]|//).*"
_COMMENT = r"(?m)^([0-9 \t,;]*[ \t])?(?:[#%]|//).*|[ \t][#%](?![^ \n]).*"
_TUPLE = r"\((?:[^()\n]++|\([^()\n]*+\))*+\)"
_TUPLE_OR_WORD = re.compile(rf"{_TUPLE}(?!\S)|\S+")


def without_comments(text: str, notes: list[str], whole_lines: bool = False) -> str:
    """Line numbers stay as they are. With `whole_lines`, no comment may follow data."""
    end = max(map(text.rfind, ("#", "%", "//")))
    if end < 0:
        return text
    end = text.find("\n", end) + 1 or len(text)
    if _has_hashed_names(text, end):
        notes.append("Took the words that start with # as names, since they stand on both ends of edges.")
        return text
    skipped, cut = list[str](), list[str]()

    def removed(match: re.Match[str]) -> str:
        kept = match[1] or ""
        is_whole = not kept.strip() and text[match.start() - 1 : match.start()] in ("", "\n")
        (skipped if is_whole else cut).append(match[0][len(kept) :].strip())
        return kept

    body = re.sub(_COMMENT_LINE if whole_lines else _COMMENT, removed, text[:end]) + text[end:]
    notes += skipped_lines(len(skipped), "".join(skipped[:1]))
    if cut:
        notes.append(f"Cut a comment from the end of {counted(len(cut), 'line')}, first {quoted(cut[0])}.")
    return body


def _has_hashed_names(text: str, end: int) -> bool:
    """Whether every line has two words, and one such as #12 both starts a line and ends one."""
    ends = set(re.findall(r"(?m)[^\s,;][ \t,;]++(#[^\s#,;]++)[ \t]*+$", text[:end]))
    if not ends or ends.isdisjoint(re.findall(r"(?m)^#[^\s,;]++", text)):
        return False
    return bool(re.fullmatch(r"(?:\s*+(?![#%] )[^\s,;]++[ \t,;]++[^\s,;]++[ \t]*+(?:\n|\Z))++\s*+", text))


def integer_rows(body: str) -> list[list[str]] | None:
    """The words of every line, if there is nothing but digits and separators."""
    if re.search(r"[^0-9 \t\n,;]", body):
        return None
    return [line.split() for line in body.replace(",", " ").replace(";", " ").split("\n")]


def separator_of(body: str) -> str | None:
    """Names may hold spaces where something else splits them. The commas of a tuple split nothing."""
    outside = re.sub(_TUPLE, "()", body) if "(" in body else body
    return next((mark for mark in SEPARATORS if re.search(rf"\S *+{mark}[^\S\n]*+\S", outside)), None)


def split(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return _TUPLE_OR_WORD.findall(line) if "(" in line else words_of(line)
    cells = re.findall(rf"(?:{_TUPLE}|[^{separator}])+", line) if "(" in line else line.split(separator)
    return [name for cell in cells if (name := cell.strip())]


def rows_of(body: str, notes: list[str]) -> list[list[str]]:
    """The names on every line."""
    if (rows := integer_rows(body)) is not None:
        return rows
    if quote := re.search(r'(?m)(?:^|[ \t,;])"', body):
        raise InputError(
            f"line {line_at(body, quote.end())}: an edge list has no quoted names; "
            "remove the quotes, or add a header to make it a table"
        )
    separator = separator_of(body)
    rows = [split(line, separator) for line in body.split("\n")]
    if spaced := next((name for row in rows for name in row if re.search(r"[\s,;]", name)), None):
        by = SEPARATORS.get(separator or "", "spaces")
        notes.append(f"Split the lines at {by} only, so {quoted(spaced)} is one vertex.")
    return rows
