"""What a part of an audit saw."""

from dataclasses import dataclass, field
from typing import NamedTuple

from vchc_ref.audit.findings import Finding
from vchc_ref.core.rational import Number
from vchc_ref.search.cases import Case
from vchc_ref.search.climbing.climb import Peak

_MOST_FAILURES = 10  # Enough to show the different checks that one fault fails.
_MOST_TOO_SLOW = 3  # Excused time-outs in one stage. One may be bad luck, and each costs its whole wait.


class Timing(NamedTuple):
    """One request of the ladder or of the user's own. `name` is its family or its file."""

    name: str
    rung: int | None
    vertices: int
    edges: int
    k: int
    parts: int
    seconds: float
    outcome: str


class Worst(NamedTuple):
    quotient: Number
    case: Case
    source: str


@dataclass
class Tally:
    passed: int = 0
    unsupported: int = 0
    compared: int = 0
    unproved: int = 0
    """The answers that passed only in that no other cover at hand refutes them."""
    seconds: float = 0
    """That the program took for the answers that passed."""
    failures: list[Finding] = field(default_factory=list)
    inconclusive: list[Finding] = field(default_factory=list)
    too_slow: int = 0
    """The time-outs that were excused."""
    timings: list[Timing] = field(default_factory=list)
    reach: dict[str, int] = field(default_factory=dict)
    corpus_reach: dict[str, int] = field(default_factory=dict)
    """Apart, since the large cases of the corpus are easy, and say nothing of how far a search gets."""
    worst: Worst | None = None
    nearest: dict[str, Peak] = field(default_factory=dict)
    """For each check, the case that came nearest to failing it, of those from which a climb can start."""

    @property
    def is_enough(self) -> bool:
        """An audit stops early at a time-out, or when it has seen enough failures."""
        return len(self.failures) >= _MOST_FAILURES or any(found.kind == "timeout" for found in self.failures)

    @property
    def is_too_slow(self) -> bool:
        """Whether more requests of this stage would only wait for more time-outs."""
        return self.too_slow >= _MOST_TOO_SLOW

    def name_reach(self, stage: str) -> None:
        """Keep the vertices that this stage reached under its name too, where no other stage hides them."""
        if "vertices" in self.reach:
            self.reach[f"{stage}_vertices"] = self.reach["vertices"]

    def add(self, other: "Tally") -> None:
        self.passed += other.passed
        self.unsupported += other.unsupported
        self.compared += other.compared
        self.unproved += other.unproved
        self.seconds += other.seconds
        self.failures += other.failures
        self.inconclusive += other.inconclusive
        self.too_slow += other.too_slow
        self.timings += other.timings
        self.reach |= {name: count for name, count in other.reach.items() if count > self.reach.get(name, 0)}
        self.corpus_reach |= other.corpus_reach
        if other.worst and (not self.worst or other.worst.quotient > self.worst.quotient):
            self.worst = other.worst
        for check, peak in other.nearest.items():
            if check not in self.nearest or peak.score > self.nearest[check].score:
                self.nearest[check] = peak


def progress(*tallies: Tally) -> str:
    passed, failed = sum(tally.passed for tally in tallies), sum(len(tally.failures) for tally in tallies)
    return f"{passed:,} passed, {failed:,} failed"
