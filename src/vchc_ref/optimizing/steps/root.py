"""The steps that bound a piece without branching. Their LP's solution guides all other steps."""

from collections.abc import Sequence
from functools import cached_property
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple

from vchc_ref.core.rational import Number
from vchc_ref.core.support.budgets import within, work_left
from vchc_ref.optimizing.cuts.rows import HallSet
from vchc_ref.optimizing.lp.doubles import double
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.multipliers import Value, greedy

if TYPE_CHECKING:
    from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes
    from vchc_ref.optimizing.lp.solving import Solution

_FIRST_BENDERS_ROUNDS = 8
"""These give a solution that is worth rounding. Later rounds go together with the other cuts."""
_STALLED_ROUNDS = 5
_STALLED_GAIN = 0.01
"""The cuts at the root end when that many rounds together have closed less than this share of the gap."""
_IDLE_SOLVES = 5
"""A cut retires sooner than in the tree, since each round adds many."""
_ROUNDS_WITH_SHARES = 3
"""Each gains about half as much as the one before, and takes as long."""
_ROUGH = 0.02
"""A solve is rough if its solution's cost and the bound differ by more than this share of the gap."""


class Guide(NamedTuple):
    """The best solution of an LP within the original limits."""

    x: Sequence[float] = ()
    value: Value | None = None
    """What its duals prove, if it is the optimum of the LP over copies. Only then can a tree start."""


class Root:
    def __init__(self, highs: Highs, piece: Piece, first_prices: Sequence[Number] = ()) -> None:
        """`first_prices` is the y of a dual of the whole instance, if there is one."""
        self._highs = highs
        self._piece = piece
        self._first_prices = first_prices
        self.guide = Guide()
        self.prices: Sequence[Number] = ()
        """The y of LP (1) for a certificate of version 1, in the piece's own positions and units."""
        self.lacked_work = False
        """Whether the LP over copies is unsolved only because its budget was too small."""
        self.needs_shares = False
        """Whether the LP over copies is of no use to a tree either."""
        self._values: list[float] = []
        """Of the LP in each round of cuts."""
        self._has_all_cuts = False
        self.has_the_whole_lp = False
        """Whether the bound is at least that of the paper's LP (1)."""

    @cached_property
    def planes(self) -> "CuttingPlanes":
        from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes

        return CuttingPlanes(self._highs, self._piece)

    @property
    def converges_slowly(self) -> bool:
        """Whether Benders cuts are still found, on a piece where that is known to go on for long."""
        piece = self._piece
        return bool(piece.crowded) and not self.has_the_whole_lp and (self.planes.is_large or piece.has_a_hub)

    def bound_without_lp(self) -> None:
        """The paper's dual knows of capacities, and a greedy packing of rows knows of cliques."""
        piece = self._piece
        if piece.crowded or not self._highs.works:
            self.offer_first_prices()
        if not piece.is_closed and not self.guide.x:
            piece.tree.offer(greedy(piece.first_rows, piece.instance.weights))

    def offer_first_prices(self) -> None:
        y, self._first_prices = self._first_prices, ()
        if y:
            self._piece.offer_prices([y[e] for e in self._piece.edges], unit=self._piece.unit)

    def solve_lp_over_copies(self) -> None:
        if self.guide.x and not self.lacked_work:
            return
        self.lacked_work = True
        for _ in range(1 if self.planes.is_large else _FIRST_BENDERS_ROUNDS):
            solution = self._solve()
            self.lacked_work = not self.guide.value and not work_left()
            if not solution or self._piece.is_closed:
                return
            if not self.planes.add_benders_cuts(solution.x, at_the_root=True):
                return

    def _solve(self) -> "Solution | None":
        """The optimum, if it is reached. Even the duals of an unfinished solve may prove much."""
        relaxation, tree = self.planes.relaxation, self._piece.tree
        relaxation.set_ranges(0 * relaxation.limits, relaxation.limits)
        if not (solution := relaxation.solve()):
            return None
        value = tree.offer(relaxation.multipliers(relaxation.sharpened(solution)))
        if solution.is_optimal:
            self.guide = Guide(solution.x.tolist(), value)
            return solution
        if not self.guide.x and value is tree.root_value and all(map(isfinite, solution.x)):
            self.guide = Guide(solution.x.tolist())
        return None

    def add_cuts(self) -> None:
        """Rounds of cuts of every kind, for as long as they pay."""
        if not self.guide.value or self._has_all_cuts or self.needs_shares or self._piece.tree.root.children:
            return
        planes, relaxation = self.planes, self.planes.relaxation
        while not self._piece.is_closed and (solution := self._solve()):
            self._values.append(solution.value)
            if self._has_stalled():
                break
            is_short = planes.add_benders_cuts(solution.x, at_the_root=True)
            self.has_the_whole_lp |= not is_short
            if not any([is_short, planes.add_cuts_at_the_root(solution.x), relaxation.recall(solution.x)]):
                break
            relaxation.retire_idle_cuts(_IDLE_SOLVES)
        self._has_all_cuts = work_left() > 0

    def _has_stalled(self) -> bool:
        values = self._values
        gap = self.planes.relaxation.cutoff(self._piece.incumbent.cost) - values[-1]
        return (
            len(values) > _STALLED_ROUNDS and values[-1] - values[-1 - _STALLED_ROUNDS] < _STALLED_GAIN * gap
        )

    def finish_with_shares(self) -> None:
        """Where Benders cuts converge too slowly, LP (1) stands for all of them at once.

        A large piece gets no tree. So it goes on with rounds of cuts at the solution of that LP.
        """
        from vchc_ref.optimizing.lp.shares import ShareProgram

        piece, planes = self._piece, self.planes
        if self.has_the_whole_lp:
            return
        self.has_the_whole_lp, self.needs_shares = True, piece.has_a_hub
        program = ShareProgram(piece.instance, piece.incumbent.copies)
        cuts = [cut for cut in planes.relaxation.cuts_in_use() if not isinstance(cut.reason, HallSet)]
        rounds_left = _ROUNDS_WITH_SHARES if planes.is_large else 1
        while rounds_left and not piece.is_closed:
            prices, before = None, piece.bound
            with within(work_left() / rounds_left):
                prices = program.solve(self._highs, cuts)
            if not prices:
                return
            piece.offer_prices(prices.y, prices.cuts)
            if piece.bound > before:
                self.guide = Guide(prices.x, None if planes.is_large else self.guide.value)
                self._has_all_cuts = True
            rounds_left -= 1
            if rounds_left:
                cuts += planes.roundings_at(prices.x)
            if rounds_left and self._is_rough(prices.x):
                rounds_left = 1

    def _is_rough(self, x: Sequence[float]) -> bool:
        """Whether the solve was stopped so early that a longer one would gain more than further cuts."""
        relaxation, piece = self.planes.relaxation, self._piece
        value = float((relaxation.costs * x).sum())
        bound, cost = (
            double(figure, relaxation.scale) for figure in (piece.tree.bound, piece.incumbent.cost)
        )
        return not abs(value - bound) <= _ROUGH * (cost - bound)

    def find_prices(self) -> None:
        from vchc_ref.optimizing.lp.shares import ShareProgram

        incumbent = self._piece.incumbent
        if prices := ShareProgram(incumbent.instance, incumbent.copies).solve(self._highs):
            self.prices = prices.y
