"""The paper's LP (1) as the relaxation of a tree, for a piece on which the LP over copies does not converge.

That happens beside a free vertex on many edges, as for unserved demand. Each Hall row of a small set counts
on all of that vertex's capacity, so only the rows of large unions say anything, and those are too many.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from vchc_ref.core.rational import Number, ceiling, simplest, to_text, total
from vchc_ref.core.support.budgets import checkpoint, spend
from vchc_ref.optimizing.lp.doubles import LARGEST, LEAST_DUAL, on_grid
from vchc_ref.optimizing.lp.held import HeldProgram
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.lp.shares import ShareProgram
from vchc_ref.optimizing.lp.solving import Solution
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.multipliers import Multipliers

_WORK_OF_A_TERM = 0.02
_WORK_OF_A_PRICE = 3
"""With what it will take to write and to check: unlike a multiplier, each leaf has one for every edge."""


class ShareRelaxation(HeldProgram):
    probing_pivots = 150
    """A copy more or less moves many shares."""

    def __init__(self, highs: Highs, piece: Piece) -> None:
        super().__init__(highs, piece.instance, piece.incumbent.copies)
        self._instance = piece.instance
        self._program = ShareProgram(piece.instance, piece.incumbent.copies)
        self._demand = total(piece.instance.demands)

    def solve(self, cutoff: float = inf) -> Solution | None:
        """The copies of the optimum, and the duals of the edges. It may stop at a value above the cutoff."""
        program = self._program
        checkpoint(_WORK_OF_A_TERM * len(program.matrix.columns))
        if worker := self._holder():
            solution = self._solve_again(worker, cutoff)
        else:
            loading = program.loading(self._instance.multiplicities)
            solution = self._solve_afresh(loading, program.matrix, presolve_helps=False)
        if not solution or len(solution.duals) != len(program.matrix):
            return None
        return solution._replace(
            x=solution.x[: len(self.costs)], duals=solution.duals[: len(program.serving)]
        )

    def multipliers(self, solution: Solution, loss: Number) -> Multipliers:
        """The prices on the coarsest decimal grid that should cost the bound no more than `loss`."""
        demands: Sequence[Number] = self._instance.demands
        spend(_WORK_OF_A_PRICE * len(demands))
        grid = 10 ** len(to_text(ceiling(2 * self._demand * self.scale, loss)))
        duals = np.where((solution.duals > LEAST_DUAL) & (solution.duals < LARGEST), solution.duals, 0)
        y = [on_grid(dual, grid, demand) for dual, demand in zip(duals.tolist(), demands, strict=True)]
        return Multipliers(simplest(grid / self.scale), (), y)
