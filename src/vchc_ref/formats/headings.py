"""The words that people use for a vertex's numbers, so that none falls back to its default unnoticed."""

import numbers
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import column_flag, plain
from vchc_ref.formats.values import listed

_SURE = {
    "weight": "weight cost costs price prices fixedcost fixedcosts openingcost setupcost",
    "capacity": "capacity capacities",
    "multiplicity": "multiplicity copies maxcopies",
}
_WORDS = {
    "weight": r".*(weight|cost|price|kosten|preis|gewicht)s?|(cost|price)per.*|wt|wgt|fees?|rent|rental|"
    r"expenses?|charges?|tariff|capex|opex|co[uû]ts?|prix|poids|cost[eo]s?|custo|precio|pre[cç]o|prezzo|peso",
    "capacity": r".*(capaci[td]|kapazit).*|(max)?caps?|supply|throughput",
    "multiplicity": r".*(multiplicit|copies).*|mult",
}
_MEASURE = re.compile(
    r".*(?:distan[cz]|entfernung|duration|minutes|miles|met(?:er|re)s).*|dist|km|mins?|"
    r"(?:dist|travel|driv(?:e|ing)|walk(?:ing)?)(?:k?m|mi|min|time(?:s|secs?|mins?|h)?)"
)
_NUMBER = re.compile(r"(?:[A-Z]{3} |[A-Z]{0,2}[^\w\s] ?)?[-+]?[0-9][-+0-9.,'/eE\s]{0,400}+\D{0,12}")
_LONGEST_HEADING, _FIRST_VALUES = 200, 200
"""The start of a heading or a column shows what it holds, which spares a pass over a huge one."""


def suggests(heading: str, field: str) -> bool:
    """Whether one word of the heading is a usual one for the field."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST_HEADING]).lower())
    return any(re.fullmatch(_WORDS[field], word) for word in words)


def is_sure_word(heading: str, field: str) -> bool:
    return plain(heading) in _SURE[field].split()


def is_measure(heading: str) -> bool:
    """Whether the heading is one for a distance or a time, so that the cells below are no ids."""
    return bool(_MEASURE.fullmatch(plain(heading)))


def has_numbers(values: Iterable[object]) -> bool:
    """Whether an early value is a number, perhaps with a currency or a unit."""
    return any(
        _NUMBER.fullmatch(value.strip()) if isinstance(value, str) else _is_number(value)
        for value in islice((value for value in values if value not in ("", None)), _FIRST_VALUES)
    )


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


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
    raise InputError(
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


def hint_at_numbers(columns: Iterable[tuple[str, Iterable[object]]]) -> str:
    """A sentence for the note on ignored columns, if one of them holds numbers."""
    heading = next((heading for heading, values in columns if heading and has_numbers(values)), None)
    return f" To read numbers such as {quoted(heading)}, use --column FIELD=HEADING." if heading else ""
