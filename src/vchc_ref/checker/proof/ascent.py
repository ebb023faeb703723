"""The check `saturation-order`: the steps are a dual ascent, and Ψ is the dual that it leaves.

That no vertex was passed over needs no search. While a usable vertex has an open edge, the ascent raises
its c·z + Σ d·g strictly, and the ascent's z makes that sum least. So a vertex that should have saturated
earlier is not tight at its step or, if it has no step, breaks `dual-feasibility` with η = 0 whatever its z.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import compress

from vchc_ref.checker.bound import totals_by_vertex
from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Comparison, Comparisons, Sides, each
from vchc_ref.checker.model import Number
from vchc_ref.checker.proof.replay import Run

_STEP, _SATURATED = "vertex {vertex} in step {step}", "saturated " + VERTEX


def saturation_order(run: Run) -> Comparisons:
    """The steps are legal and tight, and yield exactly this y and η, and the saturated vertices' z and g."""
    yield from _saturations(run)
    yield from _releases(run)
    yield from _dual(run)
    # A vertex saturates when its constraint is tight, and from then on it stays so.
    sums = ((run.solution.payments[v], run.instance.weights[v], v) for v in run.saturated)
    yield Comparison("c*z + sum(d*g) - eta = the weight", _SATURATED, sums)


def _saturations(run: Run) -> Comparisons:
    """The clock runs forward from 0, and each step takes a vertex of V^φ: usable, new, with an open edge."""
    steps, time = [(step.vertex, i) for i, step in enumerate(run.steps)], run.time_at
    yield Comparison("the time >= the time before", _STEP, ((time[i], time[i - 1], v, i) for v, i in steps))
    yield Comparison("k*m*c > 0", _STEP, ((run.solution.room[v], 0, v, i) for v, i in steps))
    yield Comparison("the step = its first", VERTEX, ((i, run.saturated_at[v], v) for v, i in steps))
    yield Comparison("the open demand > 0", _STEP, ((run.open_demands[v], 0, v, i) for v, i in steps))


def _releases(run: Run) -> Comparisons:
    """A release holds the vertex that saturates and, each once, vertices that saturated before it."""
    releases = [(i, step) for i, step in enumerate(run.steps) if step.released]
    released = [(v, i) for i, step in releases for v in step.released]
    counts = Counter(v for v, _ in released)
    yield Comparison(
        "its release >= its saturation", VERTEX, ((i, run.saturated_at[v], v) for v, i in released)
    )
    yield Comparison("the number of its releases = 1", VERTEX, ((counts[v], 1, v) for v in counts))
    own = ((step.released.count(step.vertex), 1, step.vertex, i) for i, step in releases)
    yield Comparison("its count in its own release = 1", _STEP, own)


def _dual(run: Run) -> Comparisons:
    """y is the time at which the edge closes, and 0 without demand. A saturated vertex's z rises just as
    long as its open demand is above c, and g from then on; a larger g could fake tightness.

    The edges open just after time z are those with y > z, and just before it those with y ≥ z.
    """
    solution, instance, d, c = run.solution, run.instance, run.instance.demands, run.instance.capacities
    times = list(map(run.time_at.__getitem__, run.closed_at))
    yield Comparison("y = the time at which it closes", EDGE, each(solution.dual.y, times))

    y, z = solution.scaled_y, solution.scaled_z
    after = totals_by_vertex(instance, ((v, d[e]) for e, v in solution.entries() if y[e] > z[v]))
    stopped = ((after[v], c[v], v) for v in run.saturated)
    yield Comparison("the open demand when z stops <= the capacity", _SATURATED, stopped)
    raised = compress(solution.entries(), map(z.__getitem__, solution.vertices))
    before = totals_by_vertex(instance, ((v, d[e]) for e, v in raised if y[e] >= z[v]))
    rising = ((before[v], c[v], v) for v in run.saturated if z[v])
    yield Comparison("the open demand while z rises > the capacity", _SATURATED, rising)

    y, z, _, g = solution.dual
    if g is not None:
        entries = ((e, v, entry) for e, v, entry in solution.entries(g) if run.saturated_at[v] < run.end)
        risen = ((entry, max(0, y[e] - z[v]), v, e) for e, v, entry in entries)
        yield Comparison("g = max(0, y - z)", "saturated " + ENTRY, risen)
    yield Comparison("eta = what the steps give", VERTEX, _eta(run))


def _eta(run: Run) -> Iterator[Sides]:
    """η rises at rate c while the vertex is pending, and is 0 otherwise.

    A vertex without copies takes no part in the ascent, and its η costs nothing. That η is
    max(0, c·(its largest y) − w), or else the least that keeps the vertex's constraint.
    """
    solution, c, w, time = run.solution, run.instance.capacities, run.instance.weights, run.time_at
    largest_y: dict[int, Number] = {v: 0 for v, m in enumerate(run.instance.multiplicities) if not m}
    for e, v in solution.entries() if largest_y else ():
        if v in largest_y:
            largest_y[v] = max(largest_y[v], solution.dual.y[e])
    for v, eta in enumerate(solution.dual.eta):
        if v in run.was_pending:
            yield eta, c[v] * (time[run.released_at[v]] - time[run.saturated_at[v]]), v
        elif not (eta and v in largest_y):
            yield eta, 0, v
        elif solution.payments[v] != w[v]:
            yield eta, max(0, c[v] * largest_y[v] - w[v]), v
