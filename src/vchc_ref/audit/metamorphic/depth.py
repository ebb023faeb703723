"""How large the next instance may be. That grows while the program answers quickly, and falls when not."""

from collections.abc import Iterable
from dataclasses import dataclass

from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.medium import (
    FEWEST_VERTICES,
    MOST_EDGES,
    MOST_VERTICES,
    USUAL_EDGES,
    USUAL_VERTICES,
)

_EDGES_PER_VERTEX = MOST_EDGES // MOST_VERTICES
_STEP = 8
"""A step is so small a part of the size. An exponential search takes a few times as long after it, which
keeps an answer that was quick far from its time-out.
"""


def is_oversize(case: Case) -> bool:
    """Whether it is larger than every program has to take."""
    return len(case.instance.weights) > USUAL_VERTICES or len(case.instance.members) > USUAL_EDGES


@dataclass
class Depth:
    """`vertices` is the present size. It never passes `most_vertices`, which can only fall."""

    vertices: int
    most_vertices: int
    most_edges: int
    answered_edges: int = 0
    has_failed: bool = False

    @classmethod
    def within(cls, scope: Scope, too_slow: Iterable[Case] = ()) -> "Depth":
        """It stays below the cases on which the program has run out of time already."""
        below = (len(case.instance.weights) - 1 for case in too_slow)
        most = min([scope.max_vertices or MOST_VERTICES, MOST_VERTICES, *below])
        return cls(min(FEWEST_VERTICES, most), most, min(scope.max_edges or MOST_EDGES, MOST_EDGES))

    def edges_for(self, vertices: int) -> int:
        usual = USUAL_EDGES if vertices <= USUAL_VERTICES else _EDGES_PER_VERTEX * vertices
        return min(usual, self.most_edges)

    def admits(self, case: Case) -> bool:
        """A variant may be a step larger than the present size."""
        most = min(self._grown(), self.most_vertices)
        return len(case.instance.weights) <= most and len(case.instance.members) <= self.edges_for(most)

    def note_quick(self, case: Case) -> None:
        """Only an instance of about the present size shows that there is room for more."""
        self.answered_edges = max(self.answered_edges, len(case.instance.members))
        if len(case.instance.weights) >= self._shrunk():
            self.vertices = min(self._grown(), self.most_vertices)

    def note_slow(self) -> None:
        """Two steps back, so that slow answers stay few."""
        for _ in range(2):
            self.vertices = self._shrunk()

    def note_failure(self, case: Case) -> None:
        """No answer came, and the growth ends. After a second time, no oversize request is sent at all."""
        self.vertices = min(self.vertices, len(case.instance.weights))
        self.note_slow()
        self.most_edges = min(self.most_edges, max(USUAL_EDGES, self.answered_edges))
        if self.has_failed:
            self.vertices = min(self.vertices, USUAL_VERTICES)
            self.most_edges = min(self.most_edges, USUAL_EDGES)
        self.most_vertices, self.has_failed = self.vertices, True

    def _grown(self) -> int:
        return self.vertices + 1 + self.vertices // _STEP

    def _shrunk(self) -> int:
        return max(min(FEWEST_VERTICES, self.vertices), self.vertices - 1 - self.vertices // _STEP)
