"""The check `saturation-order`: the steps are a dual ascent, and Ψ is the dual that it leaves.

That no vertex was passed over needs no search. While a usable vertex has an open edge, the ascent raises
its c·z + Σ d·g strictly, and the ascent's z makes that sum least. So a vertex that should have saturated
earlier is not tight at its step or, if it has no step, breaks `dual-feasibility` with η = 0 whatever its z.
"""

from collections import Counter
from collections.abc import Iterator

from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Comparison, Comparisons, PlainSides, each
from vchc_ref.checker.model import Number
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.sums import totals_by_vertex

_STEP = "vertex {vertex} in step {step}"
_SATURATED = "saturated " + VERTEX


def saturation_order(run: Run) -> Comparisons:
    """The steps are legal and tight, and yield exactly this y and η, and the saturated vertices' z and g."""
    yield from _saturations(run)
    yield from _releases(run)
    yield from _y(run)
    yield from _z(run)
    yield from _g(run)
    yield Comparison("eta = what the steps give", VERTEX, _eta_beside_its_due(run))
    # A vertex saturates when its constraint is tight, and from then on it stays so.
    yield Comparison(
        "c*z + sum(d*g) - eta = the weight",
        _SATURATED,
        ((run.solution.payments[v], run.instance.weights[v], v) for v in run.saturated),
    )


def _saturations(run: Run) -> Comparisons:
    """The clock runs forward from 0, and each step takes a vertex of V^φ: usable, new, with an open edge."""
    steps = [(step.vertex, i) for i, step in enumerate(run.steps)]
    yield Comparison(
        "the time >= the time before",
        _STEP,
        ((run.time_at[i], run.time_at[i - 1], (v, i)) for v, i in steps),  # Before step 0 is `START`.
    )
    yield Comparison("k*m*c > 0", _STEP, ((run.solution.room[v], 0, (v, i)) for v, i in steps))
    yield Comparison("the step = its first", VERTEX, ((i, run.saturated_at[v], v) for v, i in steps))
    yield Comparison("the open demand > 0", _STEP, ((run.open_demands[v], 0, (v, i)) for v, i in steps))


def _releases(run: Run) -> Comparisons:
    """A release holds the vertex that saturates and, each once, vertices that saturated before it."""
    yield Comparison(
        "its release >= its saturation",
        VERTEX,
        ((i, run.saturated_at[v], v) for i, step in enumerate(run.steps) for v in step.released),
    )
    times_released = Counter(v for step in run.steps for v in step.released)
    yield Comparison(
        "the number of its releases = 1",
        VERTEX,
        ((count, 1, v) for v, count in times_released.items()),
    )
    yield Comparison(
        "its count in its own release = 1",
        _STEP,
        (
            (step.released.count(step.vertex), 1, (step.vertex, i))
            for i, step in enumerate(run.steps)
            if step.released
        ),
    )


def _y(run: Run) -> Comparisons:
    """y rises with the clock until the edge closes. Without demand it is 0."""
    closing_times = [run.time_at[step] for step in run.closed_at]
    yield Comparison("y = the time at which it closes", EDGE, each(run.solution.dual.y, closing_times))


def _z(run: Run) -> Comparisons:
    """A saturated vertex's z rises with the clock just as long as its open demand is above c.

    The edges open just after time z are those with y > z, and just before it those with y ≥ z.
    A vertex with z = 0 has no time before.
    """
    solution, instance = run.solution, run.instance
    d, c = instance.demands, instance.capacities
    y, z = solution.scaled_y, solution.scaled_z

    open_after = totals_by_vertex(instance, ((v, d[e]) for e, v in solution.entries() if y[e] > z[v]))
    yield Comparison(
        "the open demand when z stops <= the capacity",
        _SATURATED,
        ((open_after[v], c[v], v) for v in run.saturated),
    )
    terms = ((v, d[e]) for e, v in solution.entries() if z[v] and y[e] >= z[v])
    open_before = totals_by_vertex(instance, terms)
    yield Comparison(
        "the open demand while z rises > the capacity",
        _SATURATED,
        ((open_before[v], c[v], v) for v in run.saturated if z[v]),
    )


def _g(run: Run) -> Comparisons:
    """A saturated vertex's g rises from when z stops until the edge closes. More could fake tightness."""
    dual = run.solution.dual
    if dual.g is not None:
        yield Comparison(
            "g = max(0, y - z)",
            "saturated " + ENTRY,
            (
                (g, max(0, dual.y[e] - dual.z[v]), (v, e))
                for e, v, g in run.solution.entries(dual.g)
                if run.saturated_at[v] < run.end
            ),
        )


def _eta_beside_its_due(run: Run) -> Iterator[PlainSides]:
    """η rises at rate c while the vertex is pending, and is 0 otherwise.

    A vertex with m = 0 takes no part in the ascent, and its η costs nothing. That η may also be
    max(0, c·(its largest y) − w), or the least that keeps the vertex's constraint, which makes that tight.
    """
    solution = run.solution
    c, w = run.instance.capacities, run.instance.weights
    largest_y = _largest_y_without_copies(run)
    for v, eta in enumerate(solution.dual.eta):
        if v in run.was_pending:
            time_pending = run.time_at[run.released_at[v]] - run.time_at[run.saturated_at[v]]
            yield eta, c[v] * time_pending, v
        elif run.instance.multiplicities[v] > 0 or eta == 0:
            yield eta, 0, v
        elif solution.payments[v] != w[v]:
            yield eta, max(0, c[v] * largest_y[v] - w[v]), v


def _largest_y_without_copies(run: Run) -> dict[int, Number]:
    """For each vertex with m = 0, the largest y of its edges, and at least 0."""
    largest: dict[int, Number] = {v: 0 for v, m in enumerate(run.instance.multiplicities) if m == 0}
    if largest:
        for e, v in run.solution.entries():
            if v in largest:
                largest[v] = max(largest[v], run.solution.dual.y[e])
    return largest
