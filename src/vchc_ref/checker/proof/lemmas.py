"""The paper's statements about a run, one function each.

D is a vertex's first load, under h, and D* its load under h*. V_S is the vertices that were pending.
The paper's m is k·m here, since the run has k times the copies.
"""

from collections import defaultdict
from collections.abc import Iterator

from vchc_ref.checker.bound import dual_feasibility, final_inequality
from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Comparison, Comparisons, PlainSides, each, once
from vchc_ref.checker.model import Number
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.sums import dot, total, totals_by_edge, totals_by_vertex

_PENDING = "pending " + VERTEX


def lemma_2(run: Run) -> Comparisons:
    """Each release is maximal: no set of pending vertices that can serve its open edges stays behind.

    Such a set B would be released later, full (Lemma 5), and so would serve all of those edges alone. So it
    is enough that every pending vertex is released, and is then reached from the saturating vertex by steps
    "a serves part of a just-closed edge that contains b": no such step enters B.
    """
    yield Comparison(
        "its release < the number of steps",
        _PENDING,
        ((run.released_at[v], run.end, v) for v in run.pending),
    )
    waited_for = {v: run.released_at[v] for v in _reached(run)}
    yield Comparison(
        "the step that it had to wait for = its release",
        _PENDING,
        ((waited_for.get(v), run.released_at[v], v) for v in run.pending),
    )


def _reached(run: Run) -> set[int]:
    """The vertices that the releases reach from their saturating vertices, by the steps of `lemma_2`."""
    reached = {step.vertex for step in run.steps if len(step.released) > 1}
    may_be_reached = reached | run.was_pending
    edges_served_by = defaultdict(list)
    for e, v, _ in run.first_shares:
        if v in may_be_reached:
            edges_served_by[v].append(e)

    unexplored = list(reached)
    crossed = set()
    while unexplored:
        for e in edges_served_by[unexplored.pop()]:
            if e in crossed:
                continue
            crossed.add(e)
            for v in run.was_pending.intersection(run.instance.members[e]):
                if v not in reached and run.released_at[v] == run.closed_at[e]:
                    reached.add(v)
                    unexplored.append(v)
    return reached


def lemma_3(run: Run) -> Comparisons:
    """Every edge closes, the release that closes it serves just its demand, and D ≤ k·m·c."""
    h = run.proof.initial_assignment
    yield Comparison("the step that closes it < the number of steps", EDGE, each(run.closed_at, run.end))
    yield run.solution.not_negative("the first share", h)
    yield Comparison(
        "the amount first served = the demand",
        EDGE,
        each(totals_by_edge(h), run.instance.demands),
    )
    yield Comparison(
        "the step that closes the edge = the vertex's release",
        "serving " + ENTRY,
        ((run.closed_at[e], run.released_at[v], (v, e)) for e, v, _ in run.first_shares),
    )
    yield Comparison("the first load <= k*m*c", VERTEX, each(run.first_loads, run.solution.room))


def proposition_4(run: Run) -> Comparisons:
    """If d^φ > c at saturation, z = y on the edges served. η > 0 only in V_S, or where m·c = 0."""
    dual = run.solution.dual
    heavy = {v for v, c in enumerate(run.instance.capacities) if run.open_demands[v] > c}
    yield Comparison(
        "z = y",
        "heavy " + ENTRY,
        ((dual.z[v], dual.y[e], (v, e)) for e, v, _ in run.first_shares if v in heavy),
    )
    usable = (v for v, room in enumerate(run.solution.room) if room)
    yield Comparison(
        "eta <= 0",
        "never pending " + VERTEX,
        ((dual.eta[v], 0, v) for v in usable if v not in run.was_pending),
    )


def lemma_5(run: Run) -> Comparisons:
    """A vertex of V_S is full, D = k·m·c, and pays for itself: w·k·m = D·y − k·m·η on each edge served."""
    yield Comparison(
        "the first load = k*m*c",
        _PENDING,
        ((run.first_loads[v], run.solution.room[v], v) for v in run.pending),
    )
    yield Comparison("the cost = load*y - k*m*eta", "pending " + ENTRY, _pending_costs_and_payments(run))


def _pending_costs_and_payments(run: Run) -> Iterator[PlainSides]:
    """Edges of a vertex that share one y give the same equation, so the last of them stands for all."""
    dual = run.solution.dual
    one_for_each_y = {(v, id(dual.y[e])): (e, v) for e, v, _ in run.first_shares if v in run.was_pending}
    for e, v in one_for_each_y.values():
        copies = run.solution.k * run.instance.multiplicities[v]
        cost = run.instance.weights[v] * copies
        payment = run.first_loads[v] * dual.y[e] - copies * dual.eta[v]
        yield cost, payment, (v, e)


def lemma_6(run: Run) -> Comparisons:
    """A saturated vertex outside V_S with D ≤ c has a map ℓ: (a) h ≤ ℓ ≤ d, (b) Σ ℓ ≤ c, (c) Σ ℓ·y = w.

    The paper gives ℓ only to vertices that saturate light, but uses it for all of these. ℓ is their charges.
    """
    solution, instance = run.solution, run.instance
    charges, has_ell = run.proof.charges, run.has_ell
    yield Comparison(
        "the charge >= the first share",
        ENTRY,
        (
            (ell, h, (v, e))
            for e, v, ell, h in solution.entries(charges, run.proof.initial_assignment)
            if v in has_ell
        ),
    )
    yield Comparison(
        "the charge <= the demand",
        ENTRY,
        ((ell, instance.demands[e], (v, e)) for e, v, ell in solution.nonzero(charges) if v in has_ell),
    )
    charged = totals_by_vertex(instance, ((v, charge) for _, v, charge in solution.nonzero(charges)))
    yield Comparison(
        "sum(charge) <= the capacity",
        VERTEX,
        ((charged[v], instance.capacities[v], v) for v in sorted(has_ell)),
    )
    yield Comparison(
        "sum(charge*y) = the weight",
        VERTEX,
        ((run.incomes[v], instance.weights[v], v) for v in sorted(has_ell)),
    )


def theorem_7(run: Run) -> Comparisons:
    """Theorem 1 again: for k ≥ 2, a cover with k·m copies costs at most ρ·LB, with the corrected ρ.

    That h* is such a cover is `cover` and `multiplicity`. Lemmas 8 to 11 prove the rest, and 11 ends here.
    """
    return final_inequality(run.solution, run.solution.lower_bound)


def lemma_8(run: Run) -> Comparisons:
    """Ψ, found with k·m copies, is feasible for the original instance: the dual's constraints have no m."""
    return dual_feasibility(run.solution)


def lemma_9(run: Run) -> Comparisons:
    """Σ w·x outside V_S ≤ (f − 1)·Σ h*·y in V_S + f·Σ h*·y outside V_S.

    First comes its proof: the charges follow its cases, each vertex outside V_S brings in its cost, and no
    edge is charged for more than f times its demand.
    """
    solution, instance = run.solution, run.instance
    f = solution.f
    yield Comparison("the charge = what its case of the lemma gives", ENTRY, _charges_beside_their_due(run))
    costs = {v: w * solution.copies[v] for v, w in enumerate(instance.weights) if v not in run.was_pending}
    yield Comparison(
        "the cost <= sum(charge*y)",
        VERTEX,
        ((cost, run.incomes[v], v) for v, cost in costs.items()),
    )
    yield Comparison(
        "sum(charge) <= f * demand",
        EDGE,
        each(totals_by_edge(run.proof.charges), [f * demand for demand in instance.demands]),
    )

    value_inside = _value_served_by_pending(run)
    value_outside = _value_served(run) - value_inside
    yield once(
        "the cost outside V_S <= (f - 1) * value served in V_S + f * value served outside",
        total(list(costs.values())),
        (f - 1) * value_inside + f * value_outside,
    )


def _charges_beside_their_due(run: Run) -> Iterator[PlainSides]:
    """In V_S: h. Else (1) 2·h* if D* > c, (2) h if D > c, and (3) any ℓ, which `lemma_6` judges. Else 0."""
    charging_h = run.was_pending | run.relieved
    entries = run.solution.entries(run.proof.charges, run.proof.initial_assignment, run.solution.assignment)
    for e, v, charge, first, final in entries:
        if v in run.several_copies:
            yield charge, 2 * final, (v, e)
        elif v in charging_h:
            yield charge, first, (v, e)
        elif charge and v not in run.has_ell:
            yield charge, 0, (v, e)


def _value_served(run: Run) -> Number:
    """Σ h*·y. If each edge gets just its demand, that is Σ d·y, which is known."""
    solution = run.solution
    if solution.served == run.instance.demands:
        return solution.demand_value
    return dot(solution.served, solution.dual.y)


def _value_served_by_pending(run: Run) -> Number:
    """Σ h*·y over V_S."""
    if not run.pending:
        return 0
    solution = run.solution
    shares, values = [], []
    for e, v, share in solution.nonzero(solution.assignment):
        if v in run.was_pending:
            shares.append(share)
            values.append(solution.dual.y[e])
    return dot(shares, values)


def lemma_10(run: Run) -> Comparisons:
    """Σ d·y ≤ k/(k − 1)·LB. Multiplied out, it has a meaning for k = 1 too: LB ≥ 0."""
    solution = run.solution
    yield once(
        "(k - 1) * sum(d*y) <= k * lower bound",
        (solution.k - 1) * solution.demand_value,
        solution.k * solution.lower_bound,
    )


def lemma_11(run: Run) -> Comparisons:
    """w(h*) ≤ f·Σ d·y − k·Σ m·η for every k, and so Theorem 7."""
    solution = run.solution
    yield once(
        "the cost <= f * sum(d*y) - k * sum(m*eta)",
        solution.cost,
        solution.f * solution.demand_value - solution.k * solution.eta_value,
    )
    yield from theorem_7(run)
