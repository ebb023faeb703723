"""What `vchc explain` shows, chosen once for the text and the page. No list is longer than `rows`."""

from collections.abc import Callable, Sequence, Set
from heapq import nlargest
from typing import NamedTuple

from vchc_ref.checker.bound import Primal, Solution, rank
from vchc_ref.checker.model import Certificate
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.verdict import Examination
from vchc_ref.core.flows.shortfall import OriginalFlow
from vchc_ref.core.instance import shortage
from vchc_ref.core.rational import Number, Rational, total
from vchc_ref.core.support.display import Way, counted, way_of_bound
from vchc_ref.core.support.errors import quoted
from vchc_ref.explain.checks import accounts
from vchc_ref.explain.derivation import Derivation
from vchc_ref.explain.figures import figure
from vchc_ref.explain.steps import Event, events

DEFAULT_ROWS = 30
"""Of a table: about one screen."""


class Listing(NamedTuple):
    """The positions to show, and a sentence on how they were picked if they are not all."""

    positions: list[int]
    note: str


class Explanation:
    """A checked certificate, in the checker's own numbers.

    `plan` is None without a cover, `solution` without a dual, `run` without a proof, and `derivation`
    unless the bound is of version 2. `free` is the vertex that takes the unserved demand of a partial cover.
    """

    def __init__(self, examination: Examination, rows: int = DEFAULT_ROWS) -> None:
        self.report, self.rows = examination.judge(_level(examination.certificate)), rows
        certificate = examination.certificate
        instance, k = certificate.instance, certificate.k
        hall_set, bound = certificate.hall_set, certificate.bound
        self.instance, self.k, self.f = instance, k, rank(instance)
        self.plan = plan = examination.primal if certificate.status == "cover" else None
        self.solution = plan if isinstance(plan, Solution) else None
        self.run = examination.run if plan else None
        self.lower_bound = examination.lower_bound if plan else 0
        self.free = examination.free
        self.bound_way = way_of_bound(self.lower_bound, plan.cost if plan else 0)
        self.chosen = [v for v, load in enumerate(plan.loads) if load and v != self.free] if plan else []
        self.copies = sum(plan.copies[v] for v in self.chosen) if plan else 0
        self.demand = total(instance.demands)
        self.unserved_of = examination.unserved if plan else []
        self.unserved = total(self.unserved_of)
        self.costs = [x * w for x, w in zip(plan.copies, instance.weights, strict=True)] if plan else []
        self.events = events(self.run) if self.run else []
        self.derivation = (
            Derivation(instance, bound, examination.rows, self.costs, rows) if plan and bound else None
        )
        factor = 1 if plan else k
        self.shortage = None if hall_set is None else shortage(instance, hall_set, factor)
        self.shortfall = None if hall_set is None else OriginalFlow(instance, without=self.free).shortfall
        is_all_short = self.shortfall and self.shortfall.amount == self.demand
        self.shortfall_way: Way = None if is_all_short else "up"
        self.accounts = list(accounts(examination, self.report))
        self.failures = [check for check in self.report.checks if not check.holds]
        self.faulty_vertices = _positions(instance.vertex_ids, {check.vertex for check in self.failures})
        self.faulty_edges = _positions(instance.edge_ids, {check.edge for check in self.failures})

    def steps(self) -> list[tuple[int, Event]]:
        """The first and last steps and those of faulty vertices, each after the number skipped before it."""
        count = len(self.events)
        faulty = {event.vertex: event.number for event in self.events if event.vertex in self.faulty_vertices}
        last = max(1, self.rows // 4)
        ends = *range(min(count, self.rows - last)), *range(max(0, count - last), count)
        kept = sorted({*ends, *faulty.values()})
        return [(at - before - 1, self.events[at]) for before, at in zip([-1, *kept], kept, strict=False)]

    def run_totals(self, run: Run) -> str:
        pending = counted(len(run.pending), "vertex was", "vertices were")
        tables = run.proof.initial_assignment, run.solution.assignment
        amount = total(final - first for _, _, first, final in run.solution.entries(*tables) if final > first)
        moved = f"moved {figure(amount)} of the demand" if amount else "found nothing to move"
        return f"The run took {counted(run.end, 'step')}, and {pending} pending. The reassignment {moved}."

    def loaded(self, plan: Primal) -> Listing:
        return self._vertices(self.chosen, lambda v: self.use(plan, v), "most used")

    def use(self, plan: Primal, v: int) -> Number:
        """The load as a share of what the original multiplicity holds. Load with no room counts as k + 1."""
        return Rational(self.k * plan.loads[v], plan.room[v]) if plan.room[v] else self.k + 1

    def past_limit(self, plan: Primal) -> list[int]:
        return [v for v in self.chosen if plan.copies[v] > self.instance.multiplicities[v]]

    def served(self) -> Listing:
        demands, solution = self.instance.demands, self.solution
        if not solution:
            return self._edges(range(len(demands)), demands.__getitem__, "most demanding")
        return self._edges(range(len(demands)), lambda e: demands[e] * solution.dual.y[e], "most valuable")

    def shares(self, plan: Primal, e: int) -> list[tuple[int, Number]]:
        """The vertices that serve the edge, and how much each serves."""
        pairs = zip(self.instance.members[e], plan.assignment[e], strict=True)
        return [(v, amount) for v, amount in pairs if amount]

    def unserved_edges(self) -> Listing:
        edges = [e for e, amount in enumerate(self.unserved_of) if amount]
        return self._edges(edges, self.unserved_of.__getitem__, "least served")

    def vertex_name(self, v: int) -> str:
        """In a list of who serves an edge. With no quotes, the word for the free vertex is nobody's id."""
        return "unserved" if v == self.free else quoted(self.instance.vertex_ids[v])

    def paid(self) -> Listing:
        return self._vertices(self.chosen, self.costs.__getitem__, "costliest")

    def hall_edges(self, edges: Sequence[int]) -> Listing:
        return self._edges(edges, self.instance.demands.__getitem__, "most demanding")

    def hall_vertices(self, vertices: Sequence[int]) -> Listing:
        instance = self.instance
        return self._vertices(
            vertices, lambda v: instance.multiplicities[v] * instance.capacities[v], "largest"
        )

    def _vertices(self, positions: Sequence[int], size: Callable[[int], Number], order: str) -> Listing:
        return _listing(
            positions, size, self.faulty_vertices, self.rows, f"{order} of {len(positions):,} vertices"
        )

    def _edges(self, positions: Sequence[int], size: Callable[[int], Number], order: str) -> Listing:
        return _listing(positions, size, self.faulty_edges, self.rows, f"{order} of {len(positions):,} edges")


def _level(certificate: Certificate) -> str:
    """The level that the certificate was written for."""
    if certificate.proof or certificate.status == "infeasible":
        return "proof"
    closed = certificate.claims and certificate.claims.cost == certificate.claims.lower_bound
    return "optimum" if certificate.bound and certificate.k == 1 and closed else "bound"


def _positions(ids: Sequence[str], wanted: Set[str | None]) -> set[int]:
    return {position for position, name in enumerate(ids) if name in wanted}


def _listing(
    positions: Sequence[int], size: Callable[[int], Number], faulty: Set[int], rows: int, which: str
) -> Listing:
    """All positions in order if they fit; otherwise those where a check fails, then the largest."""
    if len(positions) <= rows:
        return Listing(list(positions), "")
    picked = nlargest(rows, positions, key=lambda position: (position in faulty, size(position)))
    first = ", but first any where a check fails" if picked[0] in faulty else ""
    return Listing(picked, f"The {rows:,} {which}{first}")
