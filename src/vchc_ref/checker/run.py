"""What the steps of a proof say happened, worked out once for the lemmas.

Nothing is judged here, and any list of steps gives a result. Steps are numbered from 0, since steps that
share a time still have an order. `NEVER` is later than every step and `START` is earlier.
"""

import sys
from itertools import compress

from .bound import Solution, by_vertex, flat, total, totals
from .model import Number, Proof

START = -1
NEVER = sys.maxsize


class Run:
    """A run of Dual-VCHC with k·m copies. Lists by vertex follow the order of `solution.edges_at`."""

    def __init__(self, solution: Solution, proof: Proof) -> None:
        instance = solution.instance
        self.solution, self.instance, self.proof = solution, instance, proof
        self.steps = proof.saturation_order
        self.shares = by_vertex(instance, flat(proof.initial_assignment))
        self.charges = by_vertex(instance, flat(proof.charges))
        self.loads = totals(self.shares)
        self.income = [self._income(vertex) if any(row) else 0 for vertex, row in enumerate(self.charges)]
        self.served = list(map(list, map(compress, solution.edges_at, self.shares)))

        # The step at which each vertex first saturates, and the one at which it is first released.
        self.saturated_at: dict[int, int] = {}
        self.released_at: dict[int, int] = {}
        for index, step in enumerate(self.steps):
            self.saturated_at.setdefault(step.vertex, index)
            for vertex in step.released:
                self.released_at.setdefault(vertex, index)

        # An edge closes with the first release of one of its vertices. Without demand it is never open.
        self.closed_at = [NEVER if demand else START for demand in instance.demands]
        for vertex, index in self.released_at.items():
            for edge in solution.edges_at[vertex]:
                if self.closed_at[edge] == NEVER:
                    self.closed_at[edge] = index

        # The clock. An edge that never closes rises until the last step.
        self.time_at: dict[int, Number] = {index: step.time for index, step in enumerate(self.steps)}
        self.time_at |= {START: 0, NEVER: self.steps[-1].time if self.steps else 0}

        self.light_at = {vertex: self._turns_light(vertex) for vertex in self.saturated_at}
        # V_S, and the vertices that have a map ℓ: those that saturated outside V_S and have D ≤ c.
        self.was_pending = {step.vertex for step in self.steps if not step.released}
        self.has_ell = {
            vertex
            for vertex in self.saturated_at
            if vertex not in self.was_pending and self.loads[vertex] <= instance.capacities[vertex]
        }

    def _turns_light(self, vertex: int) -> int:
        """The step at which the vertex's open demand d^φ falls to its capacity or below."""
        demands, spare = self.instance.demands, self.instance.capacities[vertex]
        for edge in sorted(self.solution.edges_at[vertex], key=self.closed_at.__getitem__, reverse=True):
            spare -= demands[edge]
            if spare < 0:
                return self.closed_at[edge]
        return START

    def _income(self, vertex: int) -> Number:
        """What the vertex's charges bring in: Σ charge·y."""
        y = self.solution.scaled_y
        charges = zip(self.solution.edges_at[vertex], self.charges[vertex], strict=True)
        return total([units * y[edge] for edge, units in charges if units]) / self.solution.scale
