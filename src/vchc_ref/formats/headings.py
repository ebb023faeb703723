"""A vertex's numbers under a usual word, in a column or an attribute: none gets its default unnoticed."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import quoted
from vchc_ref.formats.choices import column_flag
from vchc_ref.formats.tables.guesser.verdict import DoubtError
from vchc_ref.formats.tables.guesser.vocabulary import is_sure_word, suggests
from vchc_ref.formats.values import has_numbers, hint_at_numbers, listed


def usual(field: str, columns: Mapping[str, Sequence[object]], noun: str) -> str | None:
    """Among columns that would be ignored, the one that surely holds the field. One that may is refused."""
    found = [
        heading
        for heading, values in columns.items()
        if suggests(heading, field)
        and (has_numbers(values) or (is_sure_word(heading, field) and any(values)))
    ]
    if not found or (len(found) == 1 and is_sure_word(found[0], field)):
        return next(iter(found), None)
    raise DoubtError(
        f"the {noun} {' or '.join(map(quoted, found[:3]))} may hold the {field}; {cure(field, found[:3])}"
    )


def cure(field: str, headings: Iterable[str]) -> str:
    flags = " or ".join(f"({column_flag(field, heading)})" for heading in headings)
    return f"read it {flags}, or go without ({column_flag(field)})"


def ignored(columns: Collection[tuple[str, Iterable[object]]], noun: str, place: str = "") -> list[str]:
    """The note on columns or attributes that were not read."""
    if not columns:
        return []
    names = listed(heading for heading, _ in columns)
    return [f"Ignored {counted(len(columns), noun)}{place}: {names}.{hint_at_numbers(columns)}"]
