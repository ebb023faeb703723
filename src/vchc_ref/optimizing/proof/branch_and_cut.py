"""Settling nodes with the LP. Doubles choose the cuts and the branches, and the exact value decides."""

from math import floor

from vchc_ref.core.rational import Rational
from vchc_ref.core.support.budgets import checkpoint, end_if_out_of_time
from vchc_ref.optimizing.lp.matrix import fractional
from vchc_ref.optimizing.lp.solving import Solution
from vchc_ref.optimizing.proof.enumeration import Enumeration
from vchc_ref.optimizing.proof.multipliers import Value
from vchc_ref.optimizing.proof.node_programs import NodeProgram
from vchc_ref.optimizing.proof.pseudo_costs import PseudoCosts
from vchc_ref.optimizing.proof.tree import Node, Origin, Ranges, Tree

_UP_FROM = 0.3
"""A plunge takes the further copy from this fraction on. Copies lead to a cover sooner than their absence."""
_LEAST_LOSS = Rational(1, 100)
_SHARE_OF_THE_GAP = Rational(1, 200)
"""What rounding the duals may cost a node that stays open: this share of its gap, or that much of a unit."""
_FINEST_LOSS = Rational(1, 10**6)
"""The share of its margin that a node may lose, if a coarser rounding has failed to close it."""


class BranchAndCut:
    def __init__(self, tree: Tree, program: NodeProgram, enumeration: Enumeration) -> None:
        """Enumeration takes the nodes on which the LP fails."""
        self._tree = tree
        self._program = program
        self._relaxation = program.relaxation
        self.scale = program.relaxation.scale
        self._enumeration = enumeration
        self._pseudo_costs = PseudoCosts(program.relaxation)

    def run(self) -> None:
        self._tree.grow(self._settle, self._enumeration.may_go_on)

    def _settle(self, node: Node, ranges: Ranges) -> Node | None:
        tree, incumbent = self._tree, self._tree.incumbent
        solution = self._program.solve(ranges)
        if solution and solution.status == "kObjectiveBound":
            if tree.closes(value := self._value(solution, ranges)):
                tree.close(node, value.multipliers)
                self._learn(node, solution)
                return None
            solution = self._program.finish()
        if not solution or not solution.is_optimal:
            checkpoint()
            end_if_out_of_time()
            if multipliers := self._program.against_infeasibility(ranges):
                tree.close(node, multipliers)
                return None
            return self._enumeration.settle(node, ranges)

        self._learn(node, solution)
        value = self._value(solution, ranges)
        candidates = [v for v in fractional(solution.x).tolist() if ranges.low[v] < ranges.high[v]]
        if not candidates and not tree.closes(value):
            ends = zip(solution.x.tolist(), *ranges, strict=True)
            incumbent.offer([min(max(round(count), low), high) for count, low, high in ends])
            value = self._value(self._program.sharpened(solution), ranges)
        if tree.closes(value):
            tree.close(node, value.multipliers)
            return None
        if not candidates:
            return self._enumeration.settle(node, ranges, value.multipliers)
        tree.narrow(
            node, value, ranges, spared=set(candidates) if self._program.narrows else range(len(solution.x))
        )
        return self._branch(node, ranges, solution, candidates)

    def _learn(self, node: Node, solution: Solution) -> None:
        if node.origin:
            self._pseudo_costs.learn(node.branch.vertex, node.origin.move, solution.value - node.origin.value)

    def _branch(self, node: Node, ranges: Ranges, solution: Solution, candidates: list[int]) -> Node:
        cutoff = self._relaxation.cutoff(self._tree.incumbent.cost)
        v = self._pseudo_costs.choose(solution, candidates, cutoff)
        count = float(solution.x[v])
        t = min(max(floor(count), ranges.low[v]), ranges.high[v] - 1)
        down, up = self._tree.split(node, v, t, ranges, solution.value)
        down.origin = Origin(solution.value, t - count)
        up.origin = Origin(solution.value, t + 1 - count)
        return up if count - t > _UP_FROM else down

    def _value(self, solution: Solution, ranges: Ranges) -> Value:
        """Exact, and with short multipliers where the distance from the cutoff leaves room for them."""
        tree, relaxation = self._tree, self._relaxation
        margin = Rational(solution.value) * relaxation.scale - (tree.incumbent.cost - 1)
        loss = max(margin / 2, -margin * _SHARE_OF_THE_GAP, _LEAST_LOSS)
        value = tree.value(relaxation.multipliers(solution, loss), ranges)
        if margin > 0 and not tree.closes(value):
            return tree.value(relaxation.multipliers(solution, min(margin, 1) * _FINEST_LOSS), ranges)
        return value
