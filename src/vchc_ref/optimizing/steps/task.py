"""A piece with its three kinds of steps, and the smaller problems that stand in for it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from vchc_ref.core.rational import Number, Rational
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.recording import Record
from vchc_ref.optimizing.steps.branching import Branching
from vchc_ref.optimizing.steps.covers import Covers
from vchc_ref.optimizing.steps.root import Root
from vchc_ref.optimizing.twins import Twins

if TYPE_CHECKING:
    from vchc_ref.optimizing.splitting import Split

_ESTIMATE_DIGITS = 4
"""A change in later decimals of the LP's value is no progress."""


class Task:
    def __init__(self, highs: Highs, piece: Piece, first_prices: Sequence[Number] = ()) -> None:
        """`first_prices` is the y of a dual of the whole instance, if there is one."""
        self.highs = highs
        self.piece = piece
        self.root = Root(highs, piece, first_prices)
        self.covers = Covers(highs, piece, self.root)
        self.branching = Branching(highs, piece, self.root)
        self.split: Split | None = None
        self._spots: dict[Piece, Task] = {}

    @property
    def bound(self) -> Number:
        return max(self.piece.bound, self.split.bound) if self.split else self.piece.bound

    @property
    def is_closed(self) -> bool:
        return bool(self.bound >= self.piece.cost)

    @property
    def gap(self) -> Number:
        """Where the bound moves in whole units, the LP's value at the weakest node shows progress sooner."""
        piece, weakest = self.piece, self.piece.tree.weakest_estimate
        if self.split or not weakest:
            return piece.cost - self.bound
        scale = self.branching.lp_scale
        return piece.cost - Rational(round(weakest, _ESTIMATE_DIGITS)) * scale * piece.unit

    def spots(self) -> list["Task"]:
        """A task for each fractional spot as they are now, if splitting at them is worthwhile."""
        from vchc_ref.optimizing.splitting import split_at_spots

        x, value = self.root.guide
        if self.split is None and value and not self.piece.tree.root.children:
            self.split = split_at_spots(self.piece, value, x)
        pieces = self.split.pieces() if self.split else []
        self._spots = {piece: self._spots.get(piece) or Task(self.highs, piece) for piece in pieces}
        return [*self._spots.values()]

    @cached_property
    def twins(self) -> Twins:
        return Twins(self.piece.instance)

    @cached_property
    def merged(self) -> "Task":
        """The same problem with equal vertices merged. It is only searched for covers."""
        instance, copies = self.twins.merged(), self.twins.merged_copies(self.piece.incumbent.copies)
        return Task(self.highs, Piece(instance, range(len(copies)), range(len(instance.members)), copies))

    def pieces(self) -> Iterator[Piece]:
        """Those whose trees the proof may hold."""
        yield self.piece
        yield from self._spots

    def write(self, record: Record) -> None:
        if not self.is_closed:
            self.root.offer_first_prices()
        if self.split and self.split.bound > self.piece.bound:
            self.split.write(record)
        else:
            record.add_tree(self.piece)
