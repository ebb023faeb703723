"""The steps that grow the tree of a piece."""

from functools import cached_property
from typing import TYPE_CHECKING

from vchc_ref.core.rational import Number
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.enumeration import Enumeration
from vchc_ref.optimizing.steps.root import Root

if TYPE_CHECKING:
    from vchc_ref.optimizing.proof.branch_and_cut import BranchAndCut
    from vchc_ref.optimizing.proof.node_programs import NodeProgram

_MOST_TO_ENUMERATE = 2_000
"""Incidences."""


class Branching:
    def __init__(self, highs: Highs, piece: Piece, root: Root) -> None:
        self._highs = highs
        self._piece = piece
        self._root = root
        self._enumeration = Enumeration(piece.tree)

    @property
    def is_possible(self) -> bool:
        """With the LP."""
        return self._root.guide.value is not None and self._enumeration.may_go_on()

    @cached_property
    def _branch_and_cut(self) -> "BranchAndCut":
        from vchc_ref.optimizing.proof.branch_and_cut import BranchAndCut

        return BranchAndCut(self._piece.tree, self._program(), self._enumeration)

    def _program(self) -> "NodeProgram":
        from vchc_ref.optimizing.lp.share_relaxation import ShareRelaxation
        from vchc_ref.optimizing.proof.node_programs import OverCopies, WithShares

        if self._root.needs_shares:
            return WithShares(self._piece.tree, ShareRelaxation(self._highs, self._piece))
        return OverCopies(self._piece.tree, self._root.planes)

    @property
    def lp_scale(self) -> Number:
        """The cost that a value of 1 stands for, in the LP at the nodes."""
        return self._branch_and_cut.scale

    def branch_and_cut(self) -> None:
        """The root's cuts come first, if their budget ran out before."""
        self._root.add_cuts()
        self._branch_and_cut.run()

    def enumerate(self) -> None:
        if self._piece.size <= _MOST_TO_ENUMERATE:
            self._enumeration.run()
