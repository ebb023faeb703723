"""Comparing an answer's dual with the reference's, as far as the run determines it.

y does not depend on the order of ties: all that saturate at one time end up releasing the same largest
self-contained set. The rest follows from y. η is what a vertex earns beyond its weight. z is the time at
which its open demand fell to its capacity, and g = max(0, y − z).

As at level proof, z and g are free at a vertex that did not saturate, where a fast program never works them
out. So is all at a vertex with m·c = 0, of which the paper says nothing.

An exact answer is compared on every instance. A float answer is compared unless the run has a near tie, at
which errors within the tolerance could move y far.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from vchc_ref.audit.judging.answers import Answer, Objection
from vchc_ref.audit.judging.saturation_times import SaturationTimes
from vchc_ref.checker import model
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Dual, Step
from vchc_ref.core.instance import Instance, edges_at
from vchc_ref.core.rational import DIGITS_OF_A_DOUBLE, Number, Rational
from vchc_ref.core.support.display import rounded
from vchc_ref.core.support.errors import quoted

_MARGIN = 100
"""A quantity is safe from rounding if it is this many times its possible error."""


class _Entry(NamedTuple):
    """A number of the answer's dual, the reference's, and how far apart they may be."""

    name: str
    theirs: Number
    ours: Number
    allowed: Number
    edge: int | None = None
    vertex: int | None = None


def compare_dual(answer: Answer, loads: Sequence[Number], tolerance: Number) -> Number | None:
    """Object to the first entry that differs. `loads` are those of the answer's cover, free of noise.

    Return the largest share of its allowed error that an entry takes, or None if nothing could be compared.
    """
    if answer.parts.dual is None:
        raise model.Malformed('the answer has no "dual", which --same-dual needs')
    instance, k = answer.instance, answer.parts.k
    cover = certificate_of(instance, k).cover
    if cover is None or cover.proof is None:
        return None
    steps = cover.proof.saturation_order
    closings = _closings(instance, steps)
    errors = _errors(instance, k, steps, closings, tolerance) if tolerance else [0] * len(steps)
    if errors is None or (tolerance and _amounts_nearly_tie(instance, k, steps, tolerance)):
        return None

    duals = _Duals(instance, answer.parts.dual, cover.dual, tolerance, steps, closings, errors)
    taken: Number = 0
    for entry in duals.entries(loads):
        if (difference := abs(entry.theirs - entry.ours)) > entry.allowed:
            raise Objection("same-dual", _difference(instance, entry))
        if difference:
            taken = max(taken, Rational(difference) / entry.allowed)
    return taken


def _difference(instance: Instance, entry: _Entry) -> str:
    theirs, ours = rounded(entry.theirs, DIGITS_OF_A_DOUBLE), rounded(entry.ours, DIGITS_OF_A_DOUBLE)
    edge = entry.edge is not None and f"edge {quoted(instance.edge_ids[entry.edge])}"
    vertex = entry.vertex is not None and f"vertex {quoted(instance.vertex_ids[entry.vertex])}"
    return {
        "y": f"y of {edge} is {theirs}, but it closes at {ours}, when {vertex} saturates",
        "z": f"z of {vertex} is {theirs}, but its open demand falls to its capacity at {ours}",
        "eta": f"eta of {vertex} is {theirs}, but its capacity times the time that it is pending is {ours}",
        "g": f"g of {vertex} on {edge} is {theirs}, but max(0, y - z) is {ours}",
    }[entry.name]


class _Duals:
    """The two duals side by side. `errors` says how far the time of each of our steps may move."""

    def __init__(
        self,
        instance: Instance,
        theirs: model.Dual,
        ours: Dual,
        tolerance: Number,
        steps: Sequence[Step],
        closings: list[list[int]],
        errors: list[Number],
    ) -> None:
        self.instance, self.theirs, self.ours, self.tolerance = instance, theirs, ours, tolerance
        self.incident = edges_at(instance)
        self.closed_by = {e: step.vertex for step, edges in zip(steps, closings, strict=True) for e in edges}
        self.saturation_error = {step.vertex: error for step, error in zip(steps, errors, strict=True)}
        self.y_error = {e: self.saturation_error[v] for e, v in self.closed_by.items()}

    def entries(self, loads: Sequence[Number]) -> Iterator[_Entry]:
        """The edges come first, in the order in which they close: the earliest difference is the cause."""
        instance, theirs, ours = self.instance, self.theirs, self.ours
        for e, v in self.closed_by.items():
            yield _Entry("y", theirs.y[e], ours.y[e], self.y_error[e], e, v)
        for e, demand in enumerate(instance.demands):
            if not demand and theirs.y[e]:
                raise Objection(
                    "same-dual", f"y of edge {quoted(instance.edge_ids[e])}, which is never open, is not 0"
                )
        for v, (capacity, copies) in enumerate(
            zip(instance.capacities, instance.multiplicities, strict=True)
        ):
            if capacity and copies:
                yield _Entry("eta", theirs.eta[v], ours.eta[v], self._eta_error(v), vertex=v)
        # Of several tied vertices, the answer's run may have taken others. It took those that serve demand.
        saturated = {v for v in self.saturation_error if loads[v]}
        for v in sorted(saturated):
            if theirs.z[v] != ours.z[v]:
                yield _Entry("z", theirs.z[v], ours.z[v], self._z_error(v, theirs.z[v] > ours.z[v]), vertex=v)
        for e, row in enumerate(theirs.g or ()):
            for v, g in zip(instance.members[e], row, strict=True):
                if v in saturated:
                    yield _Entry("g", g, max(0, theirs.y[e] - theirs.z[v]), self.y_error.get(e, 0), e, v)

    def _eta_error(self, v: int) -> Number:
        """What one copy earns moves with each y, and a pending vertex's start with its own time."""
        capacity, demands = self.instance.capacities[v], self.instance.demands
        if not self.tolerance or self.theirs.eta[v] == self.ours.eta[v]:
            return 0
        earned = sum(min(capacity, demands[e]) * self.y_error[e] for e in self.incident[v])
        start = capacity * self.saturation_error[v] if self.ours.eta[v] else 0
        return self.tolerance * self.instance.weights[v] + earned + start

    def _z_error(self, v: int, is_later: bool) -> Number:
        """z jumps where the open demand is just the capacity. Floats can tell that only in integers."""
        capacity, demands = self.instance.capacities[v], self.instance.demands
        blur = _MARGIN * self.tolerance * capacity
        if blur < 1 and all(q.denominator == 1 for q in (capacity, *(demands[e] for e in self.incident[v]))):
            blur = 0
        sign = 1 if is_later else -1
        closings = [(self.ours.y[e] + sign * self.y_error[e], demands[e]) for e in self.incident[v]]
        open_demand: Number = 0
        for time, demand in sorted(closings, reverse=True):
            open_demand += demand
            if open_demand > capacity - sign * blur:
                return abs(time - self.ours.z[v])
        return self.ours.z[v]


def _closings(instance: Instance, steps: Sequence[Step]) -> list[list[int]]:
    """The edges that each step closes."""
    incident, closed, closings = edges_at(instance), set[int](), []
    for step in steps:
        edges = {e for v in step.released for e in incident[v]} - closed
        closed |= edges
        closings.append(sorted(edges))
    return closings


def _errors(
    instance: Instance, k: int, steps: Sequence[Step], closings: list[list[int]], tolerance: Number
) -> list[Number] | None:
    """How far each step's time can move if each weight is off by the tolerance; None if one moves far.

    A vertex inherits the errors of its closed edges. A step has the largest error of the vertices that could
    change places with its own.
    """
    times, errors = SaturationTimes(instance, k), []
    noise = [tolerance * weight for weight in instance.weights]
    saturated: dict[int, tuple[Number, Number]] = {}

    def timing(v: int) -> tuple[Number, Number]:
        return saturated.get(v) or (times.due(v), noise[v] / times.rate(v))

    for (u, time, _), edges in zip(steps, closings, strict=True):
        _, own = saturated[u] = timing(u)
        times.saturate(u)
        rates = {v: times.rate(v) for e in edges for v in instance.members[e]}
        rivals = [timing(v) for v, rate in rates.items() if rate or v in saturated]
        error = max([own, *(other for due, other in rivals if abs(due - time) <= own + other)])
        if _MARGIN * error > time:
            return None
        errors.append(error)
        times.close(edges, time)
        for v, rate in rates.items():
            noise[v] += (rate - times.rate(v)) * error
    return errors


def _amounts_nearly_tie(instance: Instance, k: int, steps: Sequence[Step], tolerance: Number) -> bool:
    """Whether rounding could lose an amount in a sum, or decide if vertices have room for their edges."""
    demands, capacities, slack = instance.demands, instance.capacities, _MARGIN * tolerance
    around = [[demands[e] for e in edges] for edges in edges_at(instance)]
    if any(slack * sum(row) > min(row) for row in around if row):
        return True
    if all(q.denominator == 1 for q in (*demands, *capacities)) and slack * max(demands, default=0) < 1:
        return False
    for factor in (1 - slack, 1 + slack):
        moved = certificate_of(replace(instance, capacities=tuple(factor * c for c in capacities)), k).cover
        if not (moved and moved.proof) or _releases(moved.proof.saturation_order) != _releases(steps):
            return True
    return False


def _releases(steps: Sequence[Step]) -> set[tuple[int, ...]]:
    return {tuple(step.released) for step in steps if step.released}
