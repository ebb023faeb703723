"""Matrix Market files: the adjacency matrix of a graph, or the incidence matrix of a hypergraph."""

import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

from vchc_ref.core.rational import is_short_count, parse
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.benchmarks.numbered import Lines, check_count, declared
from vchc_ref.formats.choices import Choices, matrix_readings
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.arcs import Arc, add_arcs, from_incidences
from vchc_ref.formats.offers import fitting, offered

BANNER = r"(?i)\s*+%+[ \t]*MatrixMarket\b(.*)"
_TYPE = (
    r"matrix (coordinate|array) (real|double|(?:unsigned-)?integer|pattern|complex) "
    r"(general|(?:skew-)?symmetric|hermitian)"
)


def read(text: str, choices: Choices) -> Draft:
    banner = re.match(BANNER, text)
    words = " ".join(banner[1].lower().split()) if banner else "matrix coordinate real general"
    if not (kind := re.fullmatch(_TYPE, words)):
        raise InputError(f"line 1: {quoted(words)} is not a type of Matrix Market")
    is_half = kind[3] != "general"
    with Lines(
        text[: banner.start(1)].count("\n") * "\n" + text[banner.end() :] if banner else text
    ) as lines:
        height, width, entries = _matrix(lines, kind, choices.limits)
    arcs = [entry for entry in entries if entry[2]]
    notes = lines.skipped()
    if zeros := kind[1] == "coordinate" and len(entries) - len(arcs):
        notes.append(f"Skipped {counted(zeros, 'entry', 'entries')} with the value 0.")

    def oriented(choices: Choices) -> Draft:
        rows = choices.take_rows() or "neighbours"
        if rows != "neighbours":
            mirrored = [(v, u, value) for u, v, value in arcs if is_half and u != v]
            draft = from_incidences("Matrix Market", _ids(height), _ids(width), arcs + mirrored, rows)
            draft.edge_ids = None
        elif height != width:
            raise InputError(f"a graph's matrix is square, but this one is {height:,} by {width:,}")
        else:
            draft = Draft(kind="Matrix Market", vertex_ids=_ids(height), members=[])
            add_arcs(draft, arcs, choices)
        draft.notes += notes
        return draft

    if not choices.rows and (not is_half or 0 < height <= sum(u == v for u, v, _ in arcs)):
        fits = fitting(matrix_readings(None), oriented, choices)
        raise InputError(f"the matrix does not tell what its rows stand for; {offered(fits)}")
    return oriented(choices)


def _ids(count: int) -> list[str]:
    return [f"{v + 1}" for v in range(count)]


def _matrix(lines: Lines, kind: re.Match[str], limits: Limits) -> tuple[int, int, list[Arc]]:
    """The size and the stored entries. Of a complex value, only whether it is zero is kept."""
    names = ["rows", "columns", "entries"][: 2 if kind[1] == "array" else 3]
    words = next(iter(lines), [])
    if len(words) != len(names):
        raise InputError(
            f'expected the size "{" ".join(names).upper()}", but found {quoted(" ".join(words))}'
        )
    height, width, *stated = (declared(word, name, limits) for word, name in zip(words, names, strict=True))
    if kind[3] != "general" and height != width:
        raise InputError(f"a {kind[3]} matrix is square, but this one is {height:,} by {width:,}")
    number = cache(partial(parse, limits=limits))
    places, entries = _places(height, width, kind[3]), list[Arc]()
    for words in lines:
        if stated:
            if len(words) < 2:
                raise InputError("an entry needs a row and a column")
            place, words = (_index(words[0], height, "row"), _index(words[1], width, "column")), words[2:]
        elif not (place := next(places, None)):  # type: ignore[assignment]
            raise InputError(f"more values follow than a matrix of {height:,} by {width:,} holds")
        if len(words) > 1 + (kind[2] == "complex"):
            raise InputError(f"{quoted(words[-1])} follows the entry's value")
        entries.append((*place, int(any(map(number, words))) if words[1:] else number("".join(words) or "1")))
    if stated:
        check_count(stated[0], len(entries), "entry", "entries")
    elif any(islice(places, 1)):
        raise InputError(f"the file ends after {counted(len(entries), 'value')}")
    return height, width, entries


def _places(height: int, width: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """An array goes down each column, from the diagonal or from below it if the rest is implied."""
    for column in range(width):
        start = 0 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        yield from ((row, column) for row in range(start, height))


def _index(word: str, count: int, noun: str) -> int:
    if not (is_short_count(word) and 0 < (number := int(word)) <= count):
        raise InputError(f"there is no {noun} {quoted(word)}: they run from 1 to {count:,}")
    return number - 1
