"""The steps that look for a cheaper cover of a piece."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from vchc_ref.core.support.budgets import within, work_left, work_spent
from vchc_ref.optimizing.covers.complementary import seek_complementary_cover
from vchc_ref.optimizing.covers.rounding import rounded_up, rounded_where_needed
from vchc_ref.optimizing.covers.swaps import drop_and_swap, drop_towards, kicked
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.multipliers import Value
from vchc_ref.optimizing.steps.root import Root

if TYPE_CHECKING:
    from vchc_ref.optimizing.covers.neighbourhoods import NeighbourhoodSearch

_DIVING_SHARE = 0.7
"""Of a dive's budget. The rest is for making a cover of where it has got to."""
_LEAST_TO_SATISFY = 20_000
"""Incidences. On a smaller piece the tree soon finds a cover that meets the bound."""
_NEARLY_WHOLE = 0.01
_MOSTLY_WHOLE = 0.9
"""Where this share of the LP's solution is so near a whole number, it leads to a cover sooner."""


class Covers:
    def __init__(self, highs: Highs, piece: Piece, root: Root) -> None:
        self._highs = highs
        self._piece = piece
        self._root = root
        # Where three of the steps last started. From the same object they would only repeat themselves.
        self._swapped: Sequence[int] | None = None
        self._dropped_towards: Sequence[float] | None = None
        self._tried_to_meet: Value | None = None

    @cached_property
    def _neighbourhoods(self) -> "NeighbourhoodSearch":
        from vchc_ref.optimizing.covers.neighbourhoods import NeighbourhoodSearch

        return NeighbourhoodSearch(self._highs, self._piece.tree)

    @property
    def may_find_one(self) -> bool:
        return not self._neighbourhoods.is_exhausted

    def give_up(self) -> None:
        """It is known by other means that no cover is cheaper."""
        self._neighbourhoods.is_exhausted = True

    def drop_and_swap(self) -> None:
        incumbent = self._piece.incumbent
        if self._swapped is not incumbent.copies:
            drop_and_swap(incumbent, incumbent.copies)
            self._swapped = incumbent.copies

    def drop_towards_the_lp(self) -> None:
        x = self._root.guide.x
        if x and self._piece.crowded and self._dropped_towards is not x:
            self._dropped_towards = x
            drop_towards(self._piece.incumbent, x)

    def keep_swapping(self) -> None:
        """Where many weights are equal, a long walk of even swaps is what leads to a saving."""
        piece, incumbent = self._piece, self._piece.incumbent
        self.drop_towards_the_lp()
        drop_and_swap(incumbent, incumbent.copies)
        while not piece.is_closed:
            drop_and_swap(incumbent, kicked(incumbent))

    def exchange(self) -> None:
        from vchc_ref.optimizing.covers.exchanges import exchange

        exchange(self._piece.incumbent, self._root.guide.x)

    def round_the_lp(self) -> None:
        piece, x = self._piece, self._root.guide.x
        if x and piece.crowded:
            piece.incumbent.offer(rounded_up(x, piece.instance.multiplicities))
        elif x:
            piece.incumbent.offer(rounded_where_needed(x, piece.instance))

    def meet_the_bound(self) -> None:
        """Not with the duals of an unfinished solve, which no cover meets."""
        piece, (x, value) = self._piece, self._root.guide
        if x and not value:
            return
        whole = sum(abs(count - round(count)) < _NEARLY_WHOLE for count in x)
        is_hard = piece.size >= _LEAST_TO_SATISFY and whole < _MOSTLY_WHOLE * len(piece.vertices)
        if is_hard and self._tried_to_meet is not piece.tree.root_value:
            self._tried_to_meet = piece.tree.root_value
            seek_complementary_cover(self._highs, piece.tree)

    def dive(self) -> None:
        """What the dive ends with gets as much work for swaps as the dive took."""
        from vchc_ref.optimizing.covers.diving import Dive

        piece, guide, start = self._piece, self._root.guide, work_spent()
        if not guide.value:
            return
        dive = Dive(self._root.planes, guide.x)
        with within(work_left() * _DIVING_SHARE):
            dive.run(piece.tree.root_ranges(), piece.incumbent.random)
        copies = rounded_up(dive.x, piece.instance.multiplicities)
        piece.incumbent.offer(copies)
        if not piece.is_closed:
            with within(work_spent() - start):
                drop_and_swap(piece.incumbent, copies)

    def search_neighbourhoods(self) -> None:
        self._neighbourhoods.run(self._root.guide.x)

    def search_whole(self) -> None:
        from vchc_ref.optimizing.covers.neighbourhoods import search_whole

        search_whole(self._highs, self._piece.incumbent)
