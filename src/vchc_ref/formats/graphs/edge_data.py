"""Edge lists with data: `U V WEIGHT`, or `U V {'weight': 3}` as networkx writes them.

networkx's reader is not used: it ends a line at the # of a name or a colour, drops a line of one word,
and rounds the numbers.
"""

import ast
import re

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.attributes import Record, add_attributes
from vchc_ref.formats.graphs.edgelist import check_snap_counts, from_names, is_header, snap_counts
from vchc_ref.formats.graphs.names import separator_of, split, without_comments
from vchc_ref.formats.source import line_at, with_plain_backslashes

DICTIONARY = r"^[^{\n]*+(?<=[ \t,;])\{(?:\}|['\"].*\})[ \t]*$"


def read(text: str, choices: Choices) -> Draft:
    notes: list[str] = []
    rows: list[list[str]] = []
    records: list[Record] = []
    body = without_comment_lines(text, notes) if has_dictionaries(text) else without_comments(text, notes)
    separator = separator_of(re.sub(r"\{.*", "{", body))
    with Lines(body, words_of=lambda line: [line.rstrip()] if line.strip() else []) as lines:
        for (line,) in lines:
            names, record = named_data(line, separator, choices.limits)
            if not rows and len(names) > 1 and is_header(names[:2], body):
                notes.append(f"Ignored the header {quoted(line)} on line {lines.number}.")
                continue
            if len(names) < 2 or (record is not None and len(names) > 2):
                hint = "; if a name holds a space, split the lines by tabs" * (len(names) > 2)
                raise InputError(f"expected two vertices and then their data, but found {quoted(line)}{hint}")
            rows.append(names[:2])
            records.append(
                {f"{i}": word for i, word in enumerate(names[2:], 3)} if record is None else record
            )
    if rows and not records[0] and rows[0][1] == f"{len(rows) - 1}" and all("3" in r for r in records[1:]):
        notes.append(f"Took the first line, {quoted(' '.join(rows.pop(0)))}, as the counts.")
        del records[0]
    draft = from_names("an edge list with data", text, rows, notes)
    if not any(own == "demand" and heading for own, heading in choices.columns):
        records = [{"weight" if key == "3" else key: value for key, value in r.items()} for r in records]
    add_attributes(draft, [], records, choices)
    if snap_counts(text):
        check_snap_counts(text, draft)
    return draft


def has_dictionaries(text: str) -> bool:
    return "{" in text and bool(re.search(DICTIONARY, text, re.MULTILINE))


def without_comment_lines(text: str, notes: list[str]) -> str:
    """Beside dictionaries no comment follows data, and one that ends like an edge may be one."""
    if hidden := re.search(r"(?m)^(?:[#%]|//)\S.*\}[ \t]*$", text):
        raise InputError(
            f"line {line_at(text, hidden.start())} may be an edge or a comment; put a space after the mark "
            "of a comment, or write a graph with such names as GraphML"
        )
    return without_comments(text, notes, whole_lines=True)


def named_data(line: str, separator: str | None, limits: Limits) -> tuple[list[str], Record | None]:
    """The names on a line, and the dictionary that ends it."""
    start = line.find("{")
    if start < 0:
        return split(line, separator), None
    return split(line[:start], separator), _dictionary(line[start:].rstrip(), limits)


def _dictionary(source: str, limits: Limits) -> Record:
    """Nothing is evaluated: a value that is not a string stays as it is written."""
    if source == "{}":
        return {}
    literal = with_plain_backslashes(source)
    try:
        tree = ast.parse(literal, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        tree = None
    if not isinstance(tree, ast.Dict) or not all(isinstance(key, ast.Constant) for key in tree.keys):
        raise InputError(f"{quoted(source)} is not a dictionary of attributes")
    level: list[ast.AST] = [tree]
    for _ in range(limits.max_depth + 1):
        if not (
            level := [c for node in level for c in ast.iter_child_nodes(node) if isinstance(c, ast.expr)]
        ):
            break
    else:
        raise InputError(f"the data is nested more than {limits.max_depth:,} deep; raise --max-depth")
    data = literal.encode()

    def written(node: ast.expr) -> str:
        if isinstance(node, ast.Call) and len(node.args) == 1 and data.startswith(b"np.", node.col_offset):
            node = node.args[0]  # NumPy prints np.float64(2.5).
        if isinstance(node, ast.Constant) and isinstance(node.value, str | None):
            return node.value or ""
        return data[node.col_offset : node.end_col_offset].decode()

    return {written(key): written(value) for key, value in zip(tree.keys, tree.values, strict=True) if key}
