"""Yes and no, as people and programs write them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, compress

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.tables.cells.body import body_of
from vchc_ref.formats.tables.grids.grid import Grid, Padded
from vchc_ref.formats.tables.guesser.vocabulary import (
    CROSSES,
    NO_DISTANCE,
    NO_MARK,
    PLAIN_MARKS,
    TICKS,
    YES_AND_NO,
)
from vchc_ref.formats.tables.statement import Statement

SAMPLE_ROWS = 200
"""So many rows tell what kind of cells a table has."""
_ANSWERS = {word: word == yes for yes, no in YES_AND_NO for word in (yes, no)}
_ANSWERS |= dict.fromkeys(TICKS | CROSSES, True)
_DIGIT = re.compile(r"([01])(?:[.,]0*)?(?:[eE]\+0+)?")


def with_answers(statement: Statement, grid: Grid, has_distances: bool) -> Statement:
    """The statement with the meanings of the cells that it says are marks or distances.

    That is a matter of spelling and no guess, so a table that is stated gets it too.
    """
    body = body_of(grid, statement.rows_without_data())
    answers: dict[str, bool] = {}
    if (column := statement.column("covers")) is not None:
        answers = _answers_among(dict.fromkeys(body.cells(column)))
        if any(not said and cell not in NO_MARK for cell, said in answers.items()):
            # An empty cell says no beside marks for yes. Beside a written no, it says nothing.
            answers = {cell: said for cell, said in answers.items() if cell not in NO_MARK}
    elif not has_distances and (columns := set(statement.columns.get("entries", ()))):
        is_entry = [index in columns for index in range(max(columns) + 1)]
        cells = dict.fromkeys(chain.from_iterable(compress(row.cells, is_entry) for row in body.rows))
        is_short = any(len(row.cells) < len(is_entry) for row in body.rows)
        answers = _answers_among([*cells, ""] if is_short else cells)
    return replace(statement, answers=answers, no_distance=NO_DISTANCE)


def answer(cell: str) -> bool | None:
    """What the cell says on its own, or None if it is no yes or no. An empty one says no."""
    if digit := _digit(cell):
        return digit[1] == "1"
    return False if cell in NO_MARK else _ANSWERS.get(_word(cell))


def _digit(cell: str) -> re.Match[str] | None:
    return _DIGIT.fullmatch(cell.number if isinstance(cell, Padded) else cell)


def is_plain_mark(cell: str) -> bool:
    return cell.lower() in PLAIN_MARKS or bool(_digit(cell))


def _word(cell: str) -> str:
    return cell.lower().removesuffix("\ufe0f")  # That asks for a sign to be drawn in colour.


def _answers_among(cells: Iterable[str]) -> dict[str, bool]:
    """What each cell says in the company of the others. Those that say neither yes nor no are left out.

    A cross marks a cell, and so says yes. Where the other cells hold ticks, it says no.
    """
    answers = {cell: said for cell in cells if (said := answer(cell)) is not None}
    ticks = [cell for cell in answers if _word(cell) in TICKS]
    crosses = [cell for cell in answers if _word(cell) in CROSSES]
    if not (ticks and crosses):
        return answers
    if not all(answers.values()):
        raise InputError(
            f"{quoted(crosses[0])} may mean yes or no beside {quoted(ticks[0])}; write each answer in one way"
        )
    return answers | dict.fromkeys(crosses, False)


def count_of_no(filled: Sequence[str], length: int) -> int:
    """In how many of its `length` rows a column says no. It is 0 unless the column is one of yes and no."""
    if not all(answer(cell) is not None for cell in filled[:1]):
        return 0
    counts = Counter(filled)
    if any(answer(cell) is None for cell in counts) or not any(map(answer, counts)):
        return 0
    has_ticks = any(_word(cell) in TICKS for cell in counts)
    says_yes = [cell for cell in counts if answer(cell) and not (has_ticks and _word(cell) in CROSSES)]
    return length - sum(counts[cell] for cell in says_yes)


def is_word_for_answer(cell: str) -> bool:
    """Whether it is a yes or a no in words or signs, where a digit might as well be an id."""
    return _word(cell) in _ANSWERS


def mark_test(cells: Iterable[str]) -> Callable[[str], bool]:
    """How to tell a mark from a name, in a matrix that has these cells.

    "Y" is a mark among Y and N, but among 0 and 1 it names a row or a column. So only the commonest pair of
    words is taken for marks, as it is spelt there, and only if it is at least as common as the digits.
    """
    counts = Counter(cells)
    by_word: Counter[str] = Counter()
    for cell, count in counts.items():
        by_word[_word(cell)] += count
    pair = max(YES_AND_NO, key=lambda words: sum(by_word[word] for word in words))
    digits = sum(count for cell, count in counts.items() if _digit(cell))
    own = {cell for cell in counts if cell in NO_MARK or _word(cell) in (TICKS | CROSSES)}
    if sum(by_word[word] for word in pair) >= max(digits, 1):
        own |= {cell for cell in counts if _word(cell) in pair}
        for spell in (str.lower, str.upper, str.title):
            own |= set(map(spell, pair)) if not own.isdisjoint(map(spell, pair)) else set()
    return lambda cell: cell in own or is_plain_mark(cell)
