"""Which vertex to branch on: reliability branching. This is guesswork in doubles, on which no proof rests.

A vertex's pseudo-costs say how much the LP's value has risen for each copy by which a branch moved it,
down and up. Until they have been seen often enough, both branches are tried out, with a few pivots each.
"""

from collections.abc import Sequence
from math import floor

import numpy as np

from vchc_ref.optimizing.lp.doubles import LARGEST, TOLERANCE
from vchc_ref.optimizing.lp.held import HeldProgram
from vchc_ref.optimizing.lp.solving import Solution

_RELIABLE = 2
"""A vertex is tried out until both its gains have been seen so often."""
_MOST_TRIED = 8
"""At one node."""
_LEAST_GAIN = 1e-6
"""Keeps the product of two gains from forgetting one when the other is 0."""


class PseudoCosts:
    def __init__(self, relaxation: HeldProgram) -> None:
        self._relaxation = relaxation
        self._gains = np.zeros((2, len(relaxation.costs)))
        self._times = np.zeros((2, len(relaxation.costs)))
        """Both have a row for down, and one for up."""

    def learn(self, v: int, move: float, gain: float) -> None:
        if abs(move) > TOLERANCE:
            self._gains[int(move > 0), v] += min(max(gain, 0.0), LARGEST) / abs(move)
            self._times[int(move > 0), v] += 1

    def choose(self, solution: Solution, candidates: Sequence[int], cutoff: float) -> int:
        """The vertex with the best product of both gains. Call it just after the solve."""
        vertices = np.array(candidates)
        parts = solution.x[vertices] % 1
        moves = np.array([-parts, 1 - parts])
        times = self._times[:, vertices]
        mean = (self._gains.sum(axis=1, keepdims=True) + 1) / (self._times.sum(axis=1, keepdims=True) + 1)
        gains = np.abs(moves) * np.where(times > 0, self._gains[:, vertices] / np.maximum(times, 1), mean)

        likeliest = np.argsort(-np.maximum(gains, _LEAST_GAIN).prod(axis=0))[:_MOST_TRIED]
        tried = [i for i in likeliest.tolist() if times[:, i].min() < _RELIABLE]
        if len(candidates) > 1 and (
            values := self._try_out([candidates[i] for i in tried], solution, cutoff)
        ):
            gains[:, tried] = np.minimum(values, min(cutoff, LARGEST)).reshape(-1, 2).T - solution.value
            for i in tried:
                for direction in (0, 1):
                    self.learn(candidates[i], moves[direction, i], gains[direction, i])
        return candidates[int(np.maximum(gains, _LEAST_GAIN).prod(axis=0).argmax())]

    def _try_out(self, vertices: list[int], solution: Solution, cutoff: float) -> list[float] | None:
        relaxation, trials = self._relaxation, []
        for v in vertices:
            t = floor(solution.x[v])
            trials += [(v, relaxation.low[v], t), (v, t + 1, relaxation.high[v])]
        return relaxation.probe(trials, cutoff) if trials else None
