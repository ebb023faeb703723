"""What a search saw, in a form that adds up over shards."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from vchc_ref.search.cases import Case
from vchc_ref.search.climbing.climb import Peak
from vchc_ref.search.shrinking import size

_MOST_SHRUNK = 5  # For each claim: one start may end in a larger local minimum than another.


def higher(old: Peak | None, new: Peak) -> Peak:
    """Of equal scores, the one on the smaller case."""
    if old is None or new.score > old.score or (new.score == old.score and size(new.case) < size(old.case)):
        return new
    return old


@dataclass
class Tally:
    """What some shards saw. `tried` counts, for each claim, the cases to which it applied."""

    evaluated: int = 0
    too_large: int = 0
    tried: Counter[str] = field(default_factory=Counter)
    broken: Counter[str] = field(default_factory=Counter)
    branches: Counter[str] = field(default_factory=Counter)
    worst: dict[tuple[int, int], Peak] = field(default_factory=dict)
    """The largest cost / optimum for each f and k, on the smallest case that has it."""
    nearest: dict[str, dict[str, Peak]] = field(default_factory=dict)
    """For each claim and each of its comparisons, the case in which that came nearest to equality."""
    smallest: dict[str, list[Case]] = field(default_factory=dict)
    """A few of the smallest cases that broke each claim."""

    def note_quotient(self, new: Peak) -> None:
        key = new.case.instance.f, new.case.k
        self.worst[key] = higher(self.worst.get(key), new)

    def note_nearness(self, claim: str, comparison: str, new: Peak) -> None:
        peaks = self.nearest.setdefault(claim, {})
        peaks[comparison] = higher(peaks.get(comparison), new)

    def note_failures(self, claim: str, cases: Sequence[Case]) -> None:
        self.smallest[claim] = sorted([*self.smallest.get(claim, ()), *cases], key=size)[:_MOST_SHRUNK]

    def add(self, other: "Tally") -> None:
        self.evaluated += other.evaluated
        self.too_large += other.too_large
        self.tried += other.tried
        self.broken += other.broken
        self.branches += other.branches
        for worst in other.worst.values():
            self.note_quotient(worst)
        for claim, peaks in other.nearest.items():
            for comparison, peak in peaks.items():
                self.note_nearness(claim, comparison, peak)
        for claim, cases in other.smallest.items():
            self.note_failures(claim, cases)
