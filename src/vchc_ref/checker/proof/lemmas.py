"""The paper's statements about a run, one function each.

D is a vertex's first load, under h, and D* its load under h*. V_S is the vertices that were pending.
"""

from collections.abc import Iterator
from itertools import compress

from vchc_ref.checker.bound import (
    dot,
    dual_feasibility,
    final_inequality,
    flat,
    total,
    totals,
    totals_by_vertex,
)
from vchc_ref.checker.comparisons import (
    EDGE,
    ENTRY,
    VERTEX,
    Columns,
    Comparison,
    Comparisons,
    Sides,
    each,
    once,
)
from vchc_ref.checker.proof.replay import Run

_PENDING = "pending " + VERTEX


def lemma_2(run: Run) -> Comparisons:
    """Each release is maximal: no set of pending vertices that can serve its open edges stays behind.

    Such a set B would be released later, full (Lemma 5), and so would serve all of those edges alone. So it
    is enough that every pending vertex is released, and is then reached from the saturating vertex by steps
    "a serves part of a just-closed edge that contains b": no such step enters B.
    """
    release, reached = run.released_at, run.reached()
    yield Comparison(
        "its release < the number of steps", _PENDING, ((release[v], run.end, v) for v in run.pending)
    )
    waits = ((release[v] if v in reached else None, release[v], v) for v in run.pending)
    yield Comparison("the step that it had to wait for = its release", _PENDING, waits)


def lemma_3(run: Run) -> Comparisons:
    """Every edge closes, the release that closes it serves just its demand, and D ≤ k·m·c."""
    h, demands = run.proof.initial_assignment, run.instance.demands
    yield Comparison("the step that closes it < the number of steps", EDGE, each(run.closed_at, run.end))
    yield run.solution.not_negative("the first share", h)
    yield Comparison("the amount first served = the demand", EDGE, each(totals(h), demands))
    servers = ((run.closed_at[e], run.released_at[v], v, e) for e, v, _ in run.served)
    yield Comparison("the step that closes the edge = the vertex's release", "serving " + ENTRY, servers)
    yield Comparison("the first load <= k*m*c", VERTEX, each(run.loads, run.solution.room))


def proposition_4(run: Run) -> Comparisons:
    """If d^φ > c at saturation, z = y on the edges served. η > 0 only in V_S, or where m·c = 0."""
    (y, z, eta, _), c, room = run.solution.dual, run.instance.capacities, run.solution.room
    heavy = {v for v, demand in enumerate(run.open_demands) if demand > c[v]}
    yield Comparison("z = y", "heavy " + ENTRY, ((z[v], y[e], v, e) for e, v, _ in run.served if v in heavy))
    others = ((eta[v], 0, v) for v in range(len(eta)) if room[v] and v not in run.was_pending)
    yield Comparison("eta <= 0", "never pending " + VERTEX, others)


def lemma_5(run: Run) -> Comparisons:
    """A vertex of V_S is full, D = k·m·c, and pays for itself: w·k·m = D·y − k·m·η on each edge served."""
    (y, _, eta, _), load, room = run.solution.dual, run.loads, run.solution.room
    w, m, k = run.instance.weights, run.instance.multiplicities, run.solution.k
    yield Comparison("the first load = k*m*c", _PENDING, ((load[v], room[v], v) for v in run.pending))
    one_for_each_y = {(v, id(y[e])): (e, v) for e, v, _ in run.served if v in run.was_pending}.values()
    paid = ((w[v] * k * m[v], load[v] * y[e] - k * m[v] * eta[v], v, e) for e, v in one_for_each_y)
    yield Comparison("the cost = load*y - k*m*eta", "pending " + ENTRY, paid)


def lemma_6(run: Run) -> Comparisons:
    """A saturated vertex outside V_S with D ≤ c has a map ℓ: (a) h ≤ ℓ ≤ d, (b) Σ ℓ ≤ c, (c) Σ ℓ·y = w.

    The paper gives ℓ only to vertices that saturate light, but uses it for all of these. ℓ is their charges.
    """
    instance, ell, located = run.instance, run.proof.charges, sorted(run.has_ell)
    vertices, edges = run.solution.vertices, run.solution.edges
    h, d = list(flat(run.proof.initial_assignment)), list(map(instance.demands.__getitem__, edges))
    units, has_ell = list(flat(ell)), list(map(run.has_ell.__contains__, vertices))
    yield Comparison("the charge >= the first share", ENTRY, Columns(units, h, vertices, edges, only=has_ell))
    yield Comparison("the charge <= the demand", ENTRY, Columns(units, d, vertices, edges, only=has_ell))
    charged = totals_by_vertex(instance, compress(zip(vertices, units, strict=True), units))
    sizes = ((charged[v], instance.capacities[v], v) for v in located)
    yield Comparison("sum(charge) <= the capacity", VERTEX, sizes)
    incomes = ((run.incomes[v], instance.weights[v], v) for v in located)
    yield Comparison("sum(charge*y) = the weight", VERTEX, incomes)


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
    solution, instance, f = run.solution, run.instance, run.solution.f
    yield Comparison("the charge = what its case of the lemma gives", ENTRY, _charge_map(run))
    costs = {v: w * solution.copies[v] for v, w in enumerate(instance.weights) if v not in run.was_pending}
    yield Comparison("the cost <= sum(charge*y)", VERTEX, ((costs[v], run.incomes[v], v) for v in costs))
    most = [f * demand for demand in instance.demands]
    yield Comparison("sum(charge) <= f * demand", EDGE, each(totals(run.proof.charges), most))

    y, shares = solution.dual.y, solution.nonzero(solution.assignment) if run.pending else ()
    held = [(e, share) for e, v, share in shares if v in run.was_pending]
    inside = dot([share for _, share in held], [y[e] for e, _ in held])
    whole = solution.demand_value if solution.served == instance.demands else dot(solution.served, y)
    statement = "the cost outside V_S <= (f - 1) * value served in V_S + f * value served outside"
    yield once(statement, total(list(costs.values())), (f - 1) * inside + f * (whole - inside))


def _charge_map(run: Run) -> Iterator[Sides]:
    """Each charge beside its due. In V_S: h. Else (1) 2·h* if D* > c, (2) h if D > c, (3) any ℓ. Else 0."""
    twice, plain, has_ell = run.several_copies, run.was_pending | run.relieved, run.has_ell
    tables = run.proof.initial_assignment, run.solution.assignment, run.proof.charges
    for e, v, first, final, units in run.solution.entries(*tables):
        if v in twice:
            yield units, 2 * final, v, e
        elif v in plain:
            yield units, first, v, e
        elif units and v not in has_ell:
            yield units, 0, v, e


def lemma_10(run: Run) -> Comparisons:
    """Σ d·y ≤ k/(k − 1)·LB. Multiplied out, it has a meaning for k = 1 too: LB ≥ 0."""
    solution, k = run.solution, run.solution.k
    yield once(
        "(k - 1) * sum(d*y) <= k * lower bound", (k - 1) * solution.demand_value, k * solution.lower_bound
    )


def lemma_11(run: Run) -> Comparisons:
    """w(h*) ≤ f·Σ d·y − k·Σ m·η for every k, and so Theorem 7."""
    solution = run.solution
    most = solution.f * solution.demand_value - solution.k * solution.eta_value
    yield once("the cost <= f * sum(d*y) - k * sum(m*eta)", solution.cost, most)
    yield from theorem_7(run)
