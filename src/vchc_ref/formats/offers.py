"""Where a file can be read in several ways, the refusal offers them. Each was tried, so its options work."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices, Reading
from vchc_ref.formats.draft import Draft, distinct, edge_in_words
from vchc_ref.formats.tables.guesser.marks import answer, is_word_for_answer

_EDGES_COMPARED = 20
"""So many edges of a reading show what it is like, and where it differs from the others."""
_MEASURE = re.compile(r"[-+]?[0-9]*+[.,][0-9]*[1-9]0*+|[0-9.,]++ ?(?:k?m|mi|min|h|s|ms|%)")
_LONGEST_MEASURE = 50
"""Characters, which no distance needs. It keeps the pattern from running over a huge id."""


class Fit(NamedTuple):
    """A reading that succeeded, with what it found."""

    reading: Reading
    draft: Draft


def fitting(readings: Iterable[Reading], read: Callable[[Choices], Draft], choices: Choices) -> list[Fit]:
    fits = []
    for reading in readings:
        trial = choices.trying(reading)
        try:
            draft = read(trial)
        except InputError:
            continue
        if not (trial.ignores_within() and trial.format in (None, "csv", "xlsx")):
            fits.append(Fit(reading, draft))
    return fits


def same(one: Draft, other: Draft) -> bool:
    return (one.vertex_ids, one.members, one.columns) == (other.vertex_ids, other.members, other.columns)


def distinct_fits(fits: Iterable[Fit]) -> list[Fit]:
    """The first of those that find the same."""
    kept: list[Fit] = []
    for fit in fits:
        if not any(same(fit.draft, earlier.draft) for earlier in kept):
            kept.append(fit)
    return kept


def sensible(fits: Iterable[Fit]) -> list[Fit]:
    """Those that do more than parse: they do not make vertices of marks or of measurements."""
    return [fit for fit in fits if not _has_marks_as_ids(fit.draft) and not _has_measures_as_ids(fit.draft)]


def _has_marks_as_ids(draft: Draft) -> bool:
    """Letters such as "y" and "n" are fair names. Marks are all there is, or come again within most edges."""
    if 0 < len(draft.vertex_ids) <= 2 and all(map(is_word_for_answer, draft.vertex_ids)):
        return any(answer(name) is False for name in draft.vertex_ids)
    sample = draft.members[:_EDGES_COMPARED]
    return 2 * sum(len(distinct(edge)) < len(edge) > 2 for edge in sample) > len(sample)


def _has_measures_as_ids(draft: Draft) -> bool:
    """Ids such as 1.2 are fair too, but they come again, where most distances stand only once."""
    is_measure = [bool(_MEASURE.fullmatch(name[:_LONGEST_MEASURE])) for name in draft.vertex_ids]
    if 3 * sum(is_measure) < max(len(is_measure), 1):
        return False
    has_decimals_only = all(is_measure) and not any(name[-1].isalpha() for name in draft.vertex_ids)
    return not has_decimals_only or 2 * sum(map(len, draft.members)) < 3 * len(is_measure)


def offered(fits: Sequence[Fit]) -> str:
    """Each reading with its size, its options and one edge in words, by which a person sees nonsense."""
    shared = min(_EDGES_COMPARED, *(len(fit.draft.members) for fit in fits))
    telling = max(range(shared), key=lambda e: len({edge_in_words(fit.draft, e) for fit in fits}), default=0)
    return "it has " + "; or ".join(_offer(fit, telling) for fit in fits)


def _offer(fit: Fit, e: int) -> str:
    reading, draft = fit
    size = f"{counted(len(draft.vertex_ids), 'vertex')} and {counted(len(draft.members), 'edge')}"
    example = f", where {edge_in_words(draft, e)}" if draft.members else ""
    return f"{size} as {reading.label} ({reading.flags()}){example}"
