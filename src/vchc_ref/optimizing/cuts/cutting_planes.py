"""The LP over copies together with the search for its cuts. A new kind of cut is called from here."""

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from vchc_ref.optimizing.cuts.cliques import clique_cuts
from vchc_ref.optimizing.cuts.rows import Row
from vchc_ref.optimizing.cuts.zero_half import zero_half_cuts
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.lp.matrix import Floats, fractional, line_of, matrix_of
from vchc_ref.optimizing.lp.relaxation import Relaxation
from vchc_ref.optimizing.lp.solving import Solution
from vchc_ref.optimizing.piece import Piece

if TYPE_CHECKING:
    from vchc_ref.optimizing.cuts.hall_cuts import HallCuts

_LEAST_VIOLATION = 1e-7
"""In copies. A cut that x misses by less is within HiGHS's own tolerance."""
_MOST_TERMS = 1000
"""Longer rows slow the simplex method so much that they are added only if there are no others."""
_CUTS_AT_THE_ROOT = 30
_VERTICES_FOR_A_FURTHER_CUT = 80
"""A round at the root adds that many cuts of a kind, and one more for so many vertices."""
_SEEDS_FOR_A_CUT = 2
"""Seeds that lie close together lead to the same cut."""
_CUTS_AT_A_NODE = 8
_SEEDS_AT_A_NODE = 20
"""Both are small, as each cut slows the nodes that follow."""
_ROUGHLY_WHOLE = 1e-3
_VERTICES_FOR_A_SEED = 3
_TRIES = 2
"""Where a solve takes far longer than the search for cuts, that search is made wide, and repeated."""


class CuttingPlanes:
    def __init__(self, highs: Highs, piece: Piece) -> None:
        self._piece = piece
        self.relaxation = Relaxation(highs, piece.instance, piece.incumbent.copies, piece.first_rows)
        self.is_large = len(piece.vertices) > _MOST_TERMS
        """Whether the Hall rows of large sets are too long for the LP."""
        self.hall: HallCuts | None = None
        """None where no capacity binds, so that the first rows say everything."""
        if piece.crowded:
            from vchc_ref.optimizing.cuts import hall_cuts

            self.hall = hall_cuts.HallCuts(piece.instance, self.relaxation)
            all_edges = self.hall.network.hall_row(np.arange(len(piece.edges)))
            self.relaxation.add([all_edges], matrix_of([line_of(all_edges)]))

    def solve(self, cutoff: float = inf, rounds: int = 0) -> Solution | None:
        """Solve, with up to so many rounds of Benders cuts, and more for as long as the solution is whole.

        So a whole solution is a cover, as far as doubles can tell.
        """
        while True:
            solution = self.relaxation.solve(cutoff)
            if not solution or not solution.is_optimal or solution.value > cutoff:
                return solution
            if self.relaxation.recall(solution.x):
                continue
            rounds -= 1
            if rounds < 0 and len(fractional(solution.x)):
                return solution
            if not self.add_benders_cuts(solution.x):
                return solution

    def add_benders_cuts(self, x: Floats, *, at_the_root: bool = False) -> bool:
        """This method and the next two return whether they have added any."""
        if not self.hall or not (cuts := self.hall.benders.cuts(x)):
            return False
        if at_the_root and self.is_large:
            cuts += self.hall.benders.local_cuts(x, self.relaxation.costs, self.hall.random)
            if self._add([cut for cut in cuts if len(cut.vertices) <= _MOST_TERMS], x):
                return True
        elif at_the_root:
            cuts += self.hall.benders.steadier_cuts(x)
        return self._add(cuts, x)

    def add_cuts_at_the_root(self, x: Floats) -> bool:
        most = _CUTS_AT_THE_ROOT + len(x) // _VERTICES_FOR_A_FURTHER_CUT
        cuts = [*clique_cuts(self._piece.graph, x.tolist())]
        cuts += zero_half_cuts(self.relaxation, x, self._piece.instance.multiplicities, most)
        if self.hall:
            cuts += self.hall.rounded(x, most, _SEEDS_FOR_A_CUT * most)
        return self._add(cuts, x)

    def roundings_at(self, rough: Sequence[float]) -> list[Row]:
        """Many cuts for another LP, whose solution is only roughly known. They are not added here."""
        x = np.clip(np.nan_to_num(rough), 0, self.relaxation.limits)
        x = np.where(np.abs(x - np.rint(x)) < _ROUGHLY_WHOLE, np.rint(x), x)
        seeds = len(x) // _VERTICES_FOR_A_SEED
        found = (
            [cut for _ in range(_TRIES) for cut in self.hall.rounded(x, seeds, seeds)] if self.hall else []
        )
        return [*{str(sorted(cut.terms())): cut for cut in found if cut.vertices}.values()]

    def add_cuts_at_a_node(self, x: Floats) -> bool:
        """These too hold at every node, as a rounding uses only the original limits."""
        if not self.hall:
            return False
        return self._add(self.hall.rounded(x, _CUTS_AT_A_NODE, _SEEDS_AT_A_NODE), x)

    def _add(self, cuts: Sequence[Row], x: Floats) -> bool:
        """Doubles have proposed the cuts, so the exact rows may turn out not to be violated."""
        cuts = [cut for cut in cuts if cut.vertices]
        matrix = matrix_of([*map(line_of, cuts)])
        violated = np.flatnonzero(matrix.slacks(x) < -_LEAST_VIOLATION)
        self.relaxation.add([cuts[i] for i in violated], matrix.take(violated))
        return bool(len(violated))
