"""Yes and no, as people and programs write them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.tables.cells.names import PLACEHOLDERS

_YES_AND_NO = (
    "yes/no y/n true/false t/f ja/nein ja/nee ja/nej ja/nei j/n wahr/falsch waar/onwaar oui/non vrai/faux "
    "sí/no si/no sì/no s/n sim/não sim/nao verdadero/falso verdadeiro/falso vero/falso tak/nie prawda/fałsz "
    "ano/ne da/ne igen/nem kyllä/ei evet/hayır да/нет истина/ложь 是/否 はい/いいえ ☑/☐ ●/○"
)
_PAIRS = [tuple(pair.split("/")) for pair in _YES_AND_NO.split()]
_TICKS = frozenset("✓✔✅√")
_CROSSES = frozenset("x×✗✘✕✖❌")
NOTHING = frozenset(("", ".", "·", "NA", *PLACEHOLDERS))
"""Ways to leave a cell unmarked."""
_ANSWERS = {word: word == yes for yes, no in _PAIRS for word in (yes, no)}
_ANSWERS |= dict.fromkeys(_TICKS | _CROSSES, True)
_DIGIT = re.compile(r"([01])(?:[.,]0*)?(?:(?<=[.,0])[eE]\+0+)?")
_PLAIN_WORDS = frozenset(("", "x", "yes", "no", "true", "false", "✓"))
"""These are marks in any matrix. The other words may be names, unless the matrix is written in them."""


def answer(cell: str) -> bool | None:
    """What the cell says on its own, or None if it is no yes or no. An empty one says no."""
    if digit := _DIGIT.fullmatch(cell):
        return digit[1] == "1"
    return False if cell in NOTHING else _ANSWERS.get(_word(cell))


def _word(cell: str) -> str:
    return cell.lower().removesuffix("\ufe0f")  # That asks for a sign to be drawn in colour.


def answers_among(cells: Iterable[str]) -> dict[str, bool]:
    """What each cell says in the company of the others. Those that say neither yes nor no are left out.

    A cross marks a cell, and so says yes. Where the other cells hold ticks, it says no.
    """
    answers = {cell: said for cell in dict.fromkeys(cells) if (said := answer(cell)) is not None}
    ticks = [cell for cell in answers if _word(cell) in _TICKS]
    crosses = [cell for cell in answers if _word(cell) in _CROSSES]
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
    has_ticks = any(_word(cell) in _TICKS for cell in counts)
    says_yes = [cell for cell in counts if answer(cell) and not (has_ticks and _word(cell) in _CROSSES)]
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
    pair = max(_PAIRS, key=lambda words: sum(by_word[word] for word in words))
    digits = sum(count for cell, count in counts.items() if _DIGIT.fullmatch(cell))
    own = {cell for cell in counts if cell in NOTHING or _word(cell) in (_TICKS | _CROSSES)}
    if sum(by_word[word] for word in pair) >= max(digits, 1):
        own |= {cell for cell in counts if _word(cell) in pair}
        for spell in (str.lower, str.upper, str.title):
            own |= set(map(spell, pair)) if not own.isdisjoint(map(spell, pair)) else set()
    return lambda cell: cell in own or cell.lower() in _PLAIN_WORDS or bool(_DIGIT.fullmatch(cell))
