"""The check `saturation-order`: the steps are a dual ascent, and Ψ is the dual that it leaves.

That no vertex was passed over needs no search. While a usable vertex has an open edge, the ascent raises
its c·z + Σ d·g strictly, and the ascent's z makes that sum least. So a vertex that should have saturated
earlier is not tight at its step or, if it has no step, breaks `dual-feasibility` with η = 0 whatever its z.
"""

from collections.abc import Iterator
from operator import ne

from .bound import where
from .model import Failure, Number
from .run import NEVER, START, Run


def saturation_order(run: Run) -> Iterator[Failure]:
    """The steps are legal and tight, and yield exactly this y and η, and the saturated vertices' z and g."""
    for part in (_saturations, _releases, _y, _z, _g, _eta, _tightness):
        yield from part(run)


def _saturations(run: Run) -> Iterator[Failure]:
    """The clock runs forward from 0, and each step takes a vertex of V^φ: usable, new, with an open edge."""
    clock: Number = 0
    for index, (vertex, time, _) in enumerate(run.steps):
        if time < clock:
            text = "vertex {vertex} saturates at time {left}, but the clock is already at {right}"
            yield Failure(text, time, clock, vertex)
        clock = time
        if not run.solution.room[vertex]:
            yield Failure("vertex {vertex} saturates, but m*c is {left}, not above {right}", 0, 0, vertex)
        if run.saturated_at[vertex] != index:
            text = "vertex {vertex} saturates in step {left}, but did so in step {right}"
            yield Failure(text, index, run.saturated_at[vertex], vertex)
        if max(map(run.closed_at.__getitem__, run.solution.edges_at[vertex]), default=START) < index:
            text = "vertex {vertex} saturates, but its open demand is {left}, not above {right}"
            yield Failure(text, 0, 0, vertex)


def _releases(run: Run) -> Iterator[Failure]:
    """A release holds the vertex that saturates and, each once, vertices that are pending."""
    pending = set()
    for index, (saturating, _, released) in enumerate(run.steps):
        pending.add(saturating)
        for vertex in released:
            if vertex not in pending:
                yield Failure(
                    "step {left} releases vertex {vertex}, which is not pending", index, vertex=vertex
                )
            pending.discard(vertex)
        if released and saturating in pending:
            text = "step {left} releases vertices without {vertex}, the one that saturates"
            yield Failure(text, index, vertex=saturating)


def _y(run: Run) -> Iterator[Failure]:
    """y is the time at which the edge closes, and 0 if it has no demand."""
    y, times = run.solution.dual.y, list(map(run.time_at.__getitem__, run.closed_at))
    if y != times:
        edge = next(where(ne, y, times))
        yield Failure(
            "y of edge {edge} is {left}, but the steps give {right}", y[edge], times[edge], edge=edge
        )


def _z(run: Run) -> Iterator[Failure]:
    """A saturated vertex's z rises until its open demand falls to c or below, as it does on release."""
    z = run.solution.dual.z
    for vertex, index in run.light_at.items():
        if z[vertex] != run.time_at[index]:
            text = "z of vertex {vertex} is {left}, but the steps give {right}"
            yield Failure(text, z[vertex], run.time_at[index], vertex)


def _g(run: Run) -> Iterator[Failure]:
    """A saturated vertex's g rises from then on: g = max(0, y − z). A larger g could fake tightness."""
    solution, (y, z, _, _) = run.solution, run.solution.dual
    if solution.g_at is None:
        return
    for vertex in run.saturated_at:
        for edge, entry in zip(solution.edges_at[vertex], solution.g_at[vertex], strict=True):
            if entry != (risen := max(0, y[edge] - z[vertex])):
                text = "g of edge {edge} at vertex {vertex} is {left}, but the steps give {right}"
                yield Failure(text, entry, risen, vertex, edge)


def _eta(run: Run) -> Iterator[Failure]:
    """η rises at rate c while the vertex is pending, and is 0 otherwise.

    A vertex without copies takes no part in the ascent, and its η costs nothing. That η is
    max(0, c·(its largest y) − w), or else the least that keeps the vertex's constraint.
    """
    solution, instance = run.solution, run.instance
    for vertex, eta in enumerate(solution.dual.eta):
        expected: Number = 0
        if vertex in run.was_pending:
            waited = run.time_at[run.released_at.get(vertex, NEVER)] - run.time_at[run.saturated_at[vertex]]
            expected = instance.capacities[vertex] * waited
        elif eta and not instance.multiplicities[vertex]:
            if solution.payments[vertex] == instance.weights[vertex]:
                continue
            largest = max((solution.dual.y[edge] for edge in solution.edges_at[vertex]), default=0)
            expected = max(0, instance.capacities[vertex] * largest - instance.weights[vertex])
        if eta != expected:
            yield Failure(
                "eta of vertex {vertex} is {left}, but the steps give {right}", eta, expected, vertex
            )


def _tightness(run: Run) -> Iterator[Failure]:
    """A vertex saturates when c·z + Σ d·g − η = w, and from then on that sum stays as it is."""
    payments, weights = run.solution.payments, run.instance.weights
    for vertex in run.saturated_at:
        if payments[vertex] != weights[vertex]:
            text = "vertex {vertex} saturates, but c*z + sum(d*g) - eta is {left}, not its weight {right}"
            yield Failure(text, payments[vertex], weights[vertex], vertex)
