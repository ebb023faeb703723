"""OR-Library set cover: `ROWS COLUMNS`, and then one of two layouts, whose lines may wrap anywhere.

By rows: each column's cost, then each row's length and columns. By columns, as in the rail files: each
column's cost, length and rows. A row is an edge and a column a vertex.
"""

from collections.abc import Callable, Iterator
from itertools import chain, islice

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, declared, edges_of
from vchc_ref.formats.choices import Choices, Reading
from vchc_ref.formats.draft import Column, Draft, distinct
from vchc_ref.formats.offers import Fit, offered
from vchc_ref.formats.values import amount

_FIRST_LINES = 50
"""That so many lines each state their own length is no chance."""


def read(text: str, choices: Choices) -> Draft:
    rows, limits = choices.take_rows(), choices.limits
    if rows == "neighbours":
        raise InputError("OR-Library's files list edges or vertices, never neighbours")
    if rows:
        return (_by_rows if rows == "edges" else _by_columns)(text, limits)
    if not _has_a_column_on_each_line(text):
        try:
            return _by_rows(text, limits)
        except InputError:
            if (draft := _attempt(_by_columns, text, limits)) and _is_sound(draft):
                return draft
            raise
    by_rows = _attempt(_by_rows, text, limits)
    if not (by_columns := _attempt(_by_columns, text, limits)):
        return by_rows or _by_columns(text, limits)
    if not by_rows or any(distinct(edge) != edge for edge in by_rows.members):
        return by_columns
    if (by_rows.members, by_rows.columns) == (by_columns.members, by_columns.columns):
        return by_rows
    fits = [
        Fit(Reading("rows", "orlib", "edges"), by_rows),
        Fit(Reading("columns", "orlib", "vertices"), by_columns),
    ]
    raise InputError(f"both of OR-Library's layouts fit; {offered(fits)}")


def _attempt(layout: Callable[[str, Limits], Draft], text: str, limits: Limits) -> Draft | None:
    try:
        return layout(text, limits)
    except InputError:
        return None


def _is_sound(draft: Draft) -> bool:
    """A damaged file of rows may pass for wrapped columns, but hardly for ones that cover each row."""
    return all(edge and distinct(edge) == edge for edge in draft.members)


def _has_a_column_on_each_line(text: str) -> bool:
    start = list(islice(Lines(text), 1, _FIRST_LINES))
    return bool(start) and all(words[1:2] == [f"{len(words) - 2}"] for words in start)


def _by_rows(text: str, limits: Limits) -> Draft:
    with Lines(text) as lines:
        words = chain.from_iterable(lines)
        row_count, column_count = _header(words, limits)
        costs: Column = [amount(word, "weight", limits) for word in islice(words, column_count)]
        check_count(column_count, len(costs), "column cost")
        column = Numbering(column_count)
        members = [_list(word, words, column, ("row", "column"), limits) for word in islice(words, row_count)]
        _check_end(words, row_count, len(members), "row")
    draft = column.draft("OR-Library set cover", members, lines)
    draft.columns["weight"] = costs
    return draft


def _by_columns(text: str, limits: Limits) -> Draft:
    with Lines(text) as lines:
        words = chain.from_iterable(lines)
        row_count, column_count = _header(words, limits)
        costs: Column = []
        row, columns = Numbering(row_count, "row"), []
        for word in islice(words, column_count):
            costs.append(amount(word, "weight", limits))
            columns.append(_list(next(words, ""), words, row, ("column", "row"), limits))
        _check_end(words, column_count, len(columns), "column")
    draft = Numbering(column_count).draft("OR-Library set cover, by columns", edges_of(columns, row), lines)
    draft.columns["weight"] = costs
    return draft


def _header(words: Iterator[str], limits: Limits) -> tuple[int, int]:
    header = list(islice(words, 2))
    if len(header) < 2:
        raise InputError('expected the header "ROWS COLUMNS"')
    return declared(header[0], "rows", limits), declared(header[1], "columns", limits)


def _list(
    length_word: str, words: Iterator[str], numbering: Numbering, nouns: tuple[str, str], limits: Limits
) -> tuple[int, ...]:
    owner, item = nouns
    length = declared(length_word, f"{item}s in a {owner}", limits)
    found = tuple(map(numbering.__getitem__, islice(words, length)))
    if len(found) < length:
        raise InputError(
            f"a {owner} declares {counted(length, item)}, but the file ends after {len(found):,}"
        )
    return found


def _check_end(words: Iterator[str], promised: int, found: int, noun: str) -> None:
    check_count(promised, found, noun)
    for word in words:
        raise InputError(f"the header declares {counted(promised, noun)}, but {quoted(word)} follows")
