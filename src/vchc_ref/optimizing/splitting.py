"""Splitting a connected piece whose LP is whole nearly everywhere.

One tree over many independent fractional spots would grow with their product. So the vertices are put
in groups that the LP's dual does not join, and the edges between groups are left out, which can only
lower the optimum. A group with a fractional vertex is a *spot*, and becomes a piece. Everywhere else the
LP has settled the cover, and its multipliers prove it.

If a spot's best cover does not fit the edges that were left out, it takes in the groups at their other
ends, and is solved again.
"""

from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.core.rational import Number, ceiling, total
from vchc_ref.core.support.budgets import checkpoint
from vchc_ref.core.support.groups import Groups
from vchc_ref.optimizing.covers.incumbent import Incumbent
from vchc_ref.optimizing.covers.neighbourhoods import choose_anew
from vchc_ref.optimizing.covers.rounding import rounded_up
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.multipliers import Value
from vchc_ref.optimizing.proof.recording import Record

_LEAST_TO_SPLIT = 30
"""Vertices. A smaller piece has a small tree anyway."""
_CAUTIOUS_MERGES = 2
"""So often a spot takes in only what its best cover misses. After that, all that rests on its copies."""


class _Spot(NamedTuple):
    """Where a piece lies in the one that is split."""

    vertices: list[int]
    edges: list[int]
    """All that touch it."""
    least: Number
    """Its share of the LP's L."""
    merges: int


def split_at_spots(whole: Piece, value: Value, x: Sequence[float]) -> "Split | None":
    """For a piece in which no capacity binds. None if a spot would be most of it."""
    if len(x) < _LEAST_TO_SPLIT:
        return None
    split = Split(whole, value, x)
    return split if split.is_worthwhile else None


class Split:
    def __init__(self, whole: Piece, value: Value, x: Sequence[float]) -> None:
        """From what the LP's duals prove, and its solution."""
        self._whole = whole
        self._value = value
        self._cover = Incumbent(whole.instance, 1, rounded_up(x, whole.instance.multiplicities))
        self._groups = groups = Groups(len(x))
        for row, _ in value.multipliers.rows:
            groups.join(row.vertices)
        for members in whole.instance.members:
            if max(map(x.__getitem__, members)) < 1 - TOLERANCE:
                groups.join(members)

        limits = whole.instance.multiplicities
        self._least = [min(reduced, 0) * m for reduced, m in zip(value.reduced, limits, strict=True)]
        """The terms of L, each at a vertex of its group."""
        for row, factor in value.multipliers.rows:
            self._least[row.vertices[0]] += factor * row.floor

        loose = {groups.of[v] for v, count in enumerate(self._cover.copies) if abs(x[v] - count) > TOLERANCE}
        self._waiting = dict.fromkeys(sorted(loose), 0)
        """The groups that are to become pieces, and how often each has been merged."""
        self._pieces: dict[int, Piece] = {}
        self._spots: dict[Piece, _Spot] = {}
        largest = max((len(groups.members(name)) for name in loose), default=len(x))
        self.is_worthwhile = 2 * largest < len(x)

    def pieces(self) -> list[Piece]:
        """Those of the spots as they are now."""
        while self._waiting:
            checkpoint()
            self._add_spot(*self._waiting.popitem())
        return [*self._spots]

    def holds(self, piece: Piece) -> bool:
        """False once it has been merged into another."""
        return piece in self._spots

    def _add_spot(self, name: int, merges: int) -> None:
        whole, group_of = self._whole, self._groups.of
        vertices = sorted(self._groups.members(name))
        edges = sorted({e for v in vertices for e in self._cover.incident[v]})
        inside = [e for e in edges if all(group_of[v] == name for v in whole.instance.members[e])]
        piece = Piece(
            whole.whole,
            [whole.vertices[v] for v in vertices],
            [whole.edges[e] for e in inside],
            [self._cover.copies[v] for v in vertices],
        )
        self._pieces[name] = piece
        self._spots[piece] = _Spot(vertices, edges, sum(map(self._least.__getitem__, vertices)), merges)

    def fit_in(self, highs: Highs, piece: Piece) -> None:
        """Bring a spot's cover into the whole one. If its best cover cannot be, merge it with others."""
        spot, cover = self._spots[piece], self._cover
        if self._cost(spot) > piece.cost:
            needed = {v for members in self._missed(spot, piece.incumbent.copies) for v in members}
            found = zip(spot.vertices, piece.incumbent.copies, strict=True)
            mended = [max(count, cover.copies[v]) if v in needed else count for v, count in found]
            choose_anew(highs, cover, spot.vertices, mended, piece.bound // self._whole.unit)
            self._whole.incumbent.follow(cover)
        if piece.is_closed and self._cost(spot) > piece.cost:
            counts = piece.incumbent.copies if spot.merges < _CAUTIOUS_MERGES else [0] * len(spot.vertices)
            self._merge(spot, self._missed(spot, counts))

    def _merge(self, spot: _Spot, edges: list[tuple[int, ...]]) -> None:
        names = {self._groups.of[v] for members in (spot.vertices, *edges) for v in members}
        if len(names) > 1:
            for name in names:
                self._waiting.pop(name, None)
                if name in self._pieces:
                    del self._spots[self._pieces.pop(name)]
            self._waiting[self._groups.join(names)] = spot.merges + 1

    def _missed(self, spot: _Spot, counts: list[int]) -> list[tuple[int, ...]]:
        """The edges that would have no copy, if the spot had these."""
        hoped, copies = dict(zip(spot.vertices, counts, strict=True)), self._cover.copies
        edges = map(self._whole.instance.members.__getitem__, spot.edges)
        return [members for members in edges if not any(hoped.get(v, copies[v]) for v in members)]

    def _cost(self, spot: _Spot) -> Number:
        """What the whole cover spends there."""
        weights, copies = self._whole.instance.weights, self._cover.copies
        return sum(weights[v] * copies[v] for v in spot.vertices) * self._whole.unit

    def _division(self) -> tuple[dict[Piece, _Spot], int]:
        """The spots that prove as much as the LP does there, and the LP's bound for all other vertices."""
        unit, scale = self._whole.unit, self._value.multipliers.scale
        spots = self._spots.copy()  # The thread that shows progress asks too.
        better = {piece: spot for piece, spot in spots.items() if piece.bound * scale >= spot.least * unit}
        return better, ceiling(self._value.least - sum(spot.least for spot in better.values()), scale)

    @property
    def bound(self) -> Number:
        better, rest = self._division()
        return total(piece.bound for piece in better) + rest * self._whole.unit

    def write(self, record: Record) -> None:
        better, bound = self._division()
        for piece in better:
            record.add_tree(piece)
        taken = {v for spot in better.values() for v in spot.vertices}
        multipliers = self._value.multipliers
        rows = [(row, factor) for row, factor in multipliers.rows if row.vertices[0] not in taken]
        rest = [v for v in range(len(self._least)) if v not in taken]
        record.add_leaf(self._whole, rest, bound, multipliers._replace(rows=rows))
