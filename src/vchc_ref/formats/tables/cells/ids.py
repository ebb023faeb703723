"""Ids that differ in a way that nobody sees, or that nobody meant."""

from collections.abc import Collection, Iterable, Sequence

from vchc_ref.core.support.errors import quoted

Names = list[list[str]]
"""The names in each row of a table."""

_LOOK = str.maketrans(dict.fromkeys("\xa0\u2007\u202f", " ") | dict.fromkeys("\u200b\u2060\ufeff\xad", ""))


def look_of(name: str) -> str:
    """What a person sees of a name: a no-break space is a space, and a character with no width is nothing."""
    return name if name.isascii() else name.translate(_LOOK).strip()


def is_row_count(cells: Sequence[str]) -> bool:
    """Whether the cells count off the rows, from 0 or from 1."""
    start = 1 if cells[:1] == ["1"] else 0
    return len(cells) > 1 and all(cell == f"{number}" for number, cell in enumerate(cells, start))


def same_looks(names: Iterable[str], known: Collection[str], notes: list[str]) -> dict[str, str]:
    """For each name that no one could tell from a known or an earlier one, that other name."""
    first = {look_of(name): name for name in reversed(list(known))}
    twins = {
        name: twin
        for name in names
        if name not in known and (twin := first.setdefault(look_of(name), name)) != name
    }
    for name, twin in list(twins.items())[:1]:
        notes.append(f"Took ids such as {quoted(name)} for {quoted(twin)}, which looks the same.")
    return twins


def same_numbers(names: Iterable[str], known: Collection[str], notes: list[str]) -> dict[str, str]:
    """For each unknown name, the one known id that differs from it only by zeros in front."""
    strangers = [name for name in names if name not in known and name.isdigit()]
    spellings: dict[str, list[str]] = {}
    for name in filter(str.isdigit, known if strangers else ()):
        spellings.setdefault(name.lstrip("0"), []).append(name)
    twins = {name: own[0] for name in strangers if len(own := spellings.get(name.lstrip("0"), [])) == 1}
    for name, twin in list(twins.items())[:1]:
        notes.append(
            f"Warning: took ids such as {quoted(name)} for {quoted(twin)}, which is the same number."
        )
    return twins
