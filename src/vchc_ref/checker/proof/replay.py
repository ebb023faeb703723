"""What the steps of a proof say happened, worked out once for the lemmas.

Nothing is judged here, and any list of steps gives a result. Steps are numbered from 0, since steps that
share a time still have an order. `START` is before the first, and `end`, after the last, means never.

h is the assignment that the releases produce, and D a vertex's load under it. h* and D* are what the moves
of Section 4 make of them. V_S is the set of vertices that were ever pending.
"""

from array import array

from vchc_ref.checker.bound import Solution
from vchc_ref.checker.model import Number, Proof
from vchc_ref.checker.sums import totals_by_vertex

START = -1


class Run:
    """A run of Dual-VCHC with k·m copies."""

    def __init__(self, solution: Solution, proof: Proof) -> None:
        self.solution = solution
        self.instance = instance = solution.instance
        self.proof = proof
        self.steps = steps = proof.saturation_order
        self.end = len(steps)

        # By step: its time. Two more follow, so that `end` and `START`, which is −1, are indices too.
        time_at_end = steps[-1].time if steps else 0
        self.time_at = [*(step.time for step in steps), time_at_end, 0]

        # By vertex: the step at which it first saturates, and the one at which it is first released.
        # They are looked up in no order, and arrays spare that a cache miss.
        self.saturated_at = array("q", [self.end]) * len(instance.vertex_ids)
        self.released_at = array("q", [self.end]) * len(instance.vertex_ids)
        for index in reversed(range(self.end)):
            self.saturated_at[steps[index].vertex] = index
            for v in steps[index].released:
                self.released_at[v] = index
        self.saturated = [v for v, index in enumerate(self.saturated_at) if index < self.end]

        # V_S, as a set and in order.
        self.was_pending = {step.vertex for step in steps if not step.released}
        self.pending = sorted(self.was_pending)

        self.closed_at = self._closing_steps()
        self.open_demands = self._open_demands()
        self.incomes = self._incomes()

        # The entries of h other than 0, and D.
        self.first_shares = list(solution.nonzero(proof.initial_assignment))
        self.first_loads = totals_by_vertex(instance, ((v, share) for _, v, share in self.first_shares))

        # The three cases of Lemma 9, all outside V_S: (1) D* > c, (2) else D > c, and (3) saturated with
        # D ≤ c. These last are the vertices that have a map ℓ, by Lemma 6 as docs/errata.md repairs it.
        c = instance.capacities
        outside = set(range(len(instance.vertex_ids))) - self.was_pending
        self.several_copies = {v for v in outside if solution.loads[v] > c[v]}
        self.relieved = {v for v in outside if self.first_loads[v] > c[v]} - self.several_copies
        self.has_ell = {v for v in self.saturated if v in outside and self.first_loads[v] <= c[v]}

    def _closing_steps(self) -> list[int]:
        """By edge: it closes with the first release of one of its vertices. Without demand it never opens."""
        closed_at = [self.end if demand else START for demand in self.instance.demands]
        released_at = self.released_at
        for e, v in self.solution.entries():
            if released_at[v] < closed_at[e]:
                closed_at[e] = released_at[v]
        return closed_at

    def _open_demands(self) -> list[Number]:
        """By vertex: d^φ when it saturates, the demand of its edges that no earlier step has closed."""
        d, closed_at, saturated_at = self.instance.demands, self.closed_at, self.saturated_at
        terms = ((v, d[e]) for e, v in self.solution.entries() if closed_at[e] >= saturated_at[v])
        return totals_by_vertex(self.instance, terms)

    def _incomes(self) -> list[Number]:
        """By vertex: what its charges bring in, Σ charge·y."""
        y = self.solution.scaled_y
        terms = ((v, charge * y[e]) for e, v, charge in self.solution.nonzero(self.proof.charges))
        return [scaled / self.solution.scale for scaled in totals_by_vertex(self.instance, terms)]
