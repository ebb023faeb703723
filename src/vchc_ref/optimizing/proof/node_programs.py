"""The two LPs that can bound a node of the tree. `branch_and_cut.py` works with either."""

from typing import Protocol

from vchc_ref.core.rational import Number
from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes
from vchc_ref.optimizing.lp.matrix import doubles
from vchc_ref.optimizing.lp.relaxation import Relaxation
from vchc_ref.optimizing.lp.share_relaxation import ShareRelaxation
from vchc_ref.optimizing.lp.solving import Solution
from vchc_ref.optimizing.proof.multipliers import Multipliers, overwhelming
from vchc_ref.optimizing.proof.tree import Ranges, Tree

_BENDERS_ROUNDS = 1
"""At a node. With none, and with three, the bound rose more slowly on the public instances."""
_NODES_BETWEEN_ROUNDINGS = 6
"""The search for roundings takes as long as a few nodes, and the pool serves them to the nodes between."""


class NodeProgram(Protocol):
    narrows: bool
    """Whether narrowing a node's ranges is worth keeping its multipliers for the certificate."""

    @property
    def relaxation(self) -> Relaxation | ShareRelaxation: ...

    def solve(self, ranges: Ranges) -> Solution | None:
        """The LP within these ranges. It stops early where it passes the cutoff."""

    def finish(self) -> Solution | None:
        """Go on to the optimum, after such an early stop."""

    def sharpened(self, solution: Solution) -> Solution:
        """With duals that lose less in rounding, if there are such."""

    def against_infeasibility(self, ranges: Ranges) -> Multipliers | None:
        """If the LP has no solution in these ranges, and shows why: multipliers that close the node."""


class OverCopies:
    """With cuts, which hold at every node."""

    narrows = True

    def __init__(self, tree: Tree, planes: CuttingPlanes) -> None:
        self._tree = tree
        self._planes = planes
        self.relaxation = planes.relaxation
        self._nodes = 0
        self._cost_at_last_look: Number | None = None

    def solve(self, ranges: Ranges) -> Solution | None:
        planes, relaxation, cost = self._planes, self.relaxation, self._tree.incumbent.cost
        if cost != self._cost_at_last_look:
            self._cost_at_last_look = cost
            relaxation.forget(self._tree.root_ranges().high)
        relaxation.retire_idle_cuts()
        relaxation.set_ranges(doubles(ranges.low), doubles(ranges.high))
        cutoff = relaxation.cutoff(cost)
        solution = planes.solve(cutoff, _BENDERS_ROUNDS)
        if solution and solution.is_optimal and solution.value < cutoff:
            self._nodes += 1
            if self._nodes % _NODES_BETWEEN_ROUNDINGS == 0 and planes.add_cuts_at_a_node(solution.x):
                return planes.solve(cutoff)
        return solution

    def finish(self) -> Solution | None:
        return self._planes.solve()

    def sharpened(self, solution: Solution) -> Solution:
        return self.relaxation.sharpened(solution)

    def against_infeasibility(self, ranges: Ranges) -> Multipliers | None:
        return overwhelming(self.relaxation.unmet_row(), ranges.high, self._tree.incumbent.cost)


class WithShares:
    """The paper's LP (1), which is complete without cuts."""

    narrows = False

    def __init__(self, tree: Tree, relaxation: ShareRelaxation) -> None:
        self._tree = tree
        self.relaxation = relaxation

    def solve(self, ranges: Ranges) -> Solution | None:
        self.relaxation.set_ranges(doubles(ranges.low), doubles(ranges.high))
        return self.relaxation.solve(self.relaxation.cutoff(self._tree.incumbent.cost))

    def finish(self) -> Solution | None:
        return self.relaxation.solve()

    def sharpened(self, solution: Solution) -> Solution:
        return solution

    def against_infeasibility(self, ranges: Ranges) -> Multipliers | None:
        """Enumeration finds the Hall set."""
        return None
