"""How large the next instance may be: that grows while the program answers quickly, and falls when not.

A search takes exponential time, so a step too far costs a whole time-out. Each kind of instance therefore has
its own size, and only the hardest instances of that size, the *probes*, can raise it. Until the first slow
answer every round is a probe and the steps are long. After that, probes are few and the steps are short.
"""

from vchc_ref.audit.metamorphic.instances import Kind, kinds_within
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.medium import (
    MOST_EDGES,
    MOST_VERTICES,
    USUAL_EDGES,
    USUAL_VERTICES,
)

_FEWEST_VERTICES = 8  # Even a program that tries every subset answers at once.
_EDGES_PER_VERTEX = MOST_EDGES // MOST_VERTICES
# A step is the size over one of these. A search takes up to ten times as long after a long one, and about
# twice as long after a short one.
_LONG_STEP, _SHORT_STEP = 4, 10


def is_oversize(case: Case) -> bool:
    """Whether it is larger than every program has to take."""
    return len(case.instance.weights) > USUAL_VERTICES or len(case.instance.members) > USUAL_EDGES


class Depth:
    """The present number of vertices for each kind. The limits on all of them can only fall."""

    def __init__(self, scope: Scope, most_vertices: int = MOST_VERTICES) -> None:
        self._most_vertices = min(scope.max_vertices or most_vertices, most_vertices)
        self._most_edges = min(scope.max_edges or MOST_EDGES, MOST_EDGES)
        self.kinds = kinds_within(scope) if self._most_vertices > 1 else []
        self._sizes = dict.fromkeys(self.kinds, _FEWEST_VERTICES)
        self._slowed: set[Kind] = set()
        self._timed_out: set[Kind] = set()
        self._answered = USUAL_VERTICES, USUAL_EDGES
        self._has_stopped = False

    def vertices(self, kind: Kind) -> int:
        return min(self._sizes[kind], self._most_vertices)

    def edges_for(self, vertices: int) -> int:
        usual = USUAL_EDGES if vertices <= USUAL_VERTICES else _EDGES_PER_VERTEX * vertices
        return min(usual, self._most_edges)

    def is_rising(self, kind: Kind) -> bool:
        return kind not in self._slowed and self._sizes[kind] < self._most_vertices

    def admits(self, kind: Kind, case: Case) -> bool:
        """A variant may be a short step larger than the present size."""
        most = min(self._sizes[kind] + self._step(kind, _SHORT_STEP), self._most_vertices)
        return len(case.instance.weights) <= most and len(case.instance.members) <= self.edges_for(most)

    def grow(self, kind: Kind, *, is_instant: bool) -> None:
        """A probe was answered quickly, or even in a small part of that time."""
        if kind not in self._timed_out:
            step = self._step(kind, _LONG_STEP if is_instant and self.is_rising(kind) else _SHORT_STEP)
            self._sizes[kind] = min(self._sizes[kind] + step, self._most_vertices)

    def note_answer(self, case: Case) -> None:
        vertices, edges = self._answered
        self._answered = max(vertices, len(case.instance.weights)), max(edges, len(case.instance.members))

    def note_slow(self, kind: Kind, *, by_far: bool) -> None:
        self._slowed.add(kind)
        step = self._step(kind, _LONG_STEP if by_far else _SHORT_STEP)
        self._sizes[kind] = max(_FEWEST_VERTICES, self.vertices(kind) - step)

    def note_timeout(self, kind: Kind) -> None:
        self._timed_out.add(kind)
        self.note_slow(kind, by_far=True)

    def stop_below(self, case: Case) -> None:
        """An oversize case got no answer. Sizes that did are left, and after a second time the usual ones."""
        vertices, edges = (USUAL_VERTICES, USUAL_EDGES) if self._has_stopped else self._answered
        below = max(USUAL_VERTICES, len(case.instance.weights) - 1)
        self._most_vertices = min(self._most_vertices, vertices, below)
        self._most_edges = min(self._most_edges, edges)
        self._has_stopped = True

    def _step(self, kind: Kind, divisor: int) -> int:
        return 1 + self.vertices(kind) // divisor
