"""From the answer of a float program to an exactly feasible one nearby.

With the tolerance t, each entry of the assignment may be off by t times the demand of its edge, and each
dual constraint by t times its larger side. The result is not trusted: the checker gets it, exactly.

An error is measured beside the numbers at its own place. What is noise beside a huge demand may be half a
copy of a small vertex, and what is noise beside the latest y may be all of an early one.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from operator import gt

from vchc_ref.audit.judging.answers import Objection
from vchc_ref.checker import model
from vchc_ref.checker.bound import Solution, cover, multiplicity
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import Instance, Table, copies, incident_demands, loads
from vchc_ref.core.rational import Number, Rational, ceiling, dot, total
from vchc_ref.core.support.display import rounded, shown
from vchc_ref.core.support.errors import InputError, quoted

_FAR = 1000
"""A load that is off by so many times the tolerance, beside the vertex's own size, is not noise."""
_ROUNDING = Rational(1, 10**12)
"""But doubles cannot avoid an error of up to this share of the demand, after some thousand operations."""
_SINGLE_RAISES = 20  # Each takes linear time. After so many, all the copies in doubt are allowed at once.


def check_tolerance(tolerance: Number) -> None:
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance is relative, so it must be at least 0 and below 1")


def near(stated: Number | None, value: Number | None, tolerance: Number, scale: Number = 0) -> bool:
    if stated is None or value is None:
        return stated is value
    return bool(abs(stated - value) <= tolerance * max(abs(value), scale))


def _beyond(check: str, what: str, left: Number, relation: str, right: Number) -> Objection:
    sides = f"{what} {shown(left)}, {relation} {shown(right)}"
    return Objection(
        check, f"{sides}; the difference {rounded(abs(left - right), 3)} is beyond the tolerance"
    )


def tolerance_taken(given: Solution, tolerance: Number) -> dict[str, Number]:
    """For each check that the answer misses by a rounding error, the worst error over the tolerance."""
    demands, weights = given.instance.demands, given.instance.weights
    payments = zip(given.payments, given.dual.eta, weights, strict=True)
    errors = {
        "cover": [
            Rational(d - served, d) for served, d in zip(given.served, demands, strict=True) if served < d > 0
        ],
        "dual-feasibility": [Rational(paid - w, paid + max(0, eta)) for paid, eta, w in payments if paid > w],
    }
    return {check: max(relative) / tolerance for check, relative in errors.items() if relative}


def repaired_assignment(instance: Instance, given: Solution, tolerance: Number) -> Table:
    """An exact cover near the given one. A tolerance never spoils an answer that is an exact cover already:
    that is changed only to shed copies which noise alone had bought.
    """
    is_exact = _is_exact_cover(given)
    if is_exact and not _may_shed_a_copy(instance, given, tolerance):
        return given.assignment
    rows = _without_noise(instance, given.k, given.assignment, tolerance)
    if is_exact and any(map(gt, copies(instance, loads(instance, rows)), given.copies)):
        return given.assignment
    return rows


def _is_exact_cover(given: Solution) -> bool:
    return not any(comparison.first_failure() for comparison in chain(cover(given), multiplicity(given)))


def _may_shed_a_copy(instance: Instance, given: Solution, tolerance: Number) -> bool:
    """Whether some load is within noise of needing one copy fewer."""
    around = incident_demands(len(instance.weights), instance.members, instance.demands)
    vertices = zip(given.loads, instance.capacities, around, strict=True)
    return any(load and 0 < load % capacity <= tolerance * most for load, capacity, most in vertices)


def _without_noise(instance: Instance, k: int, assignment: Table, tolerance: Number) -> list[list[Number]]:
    """Take away what passes a whole number of copies by noise alone, and route what is then unserved."""
    rows = [_clamped(instance, e, row, tolerance) for e, row in enumerate(assignment)]
    # An edge that clearly gets more than its demand keeps it, since that is part of the answer's cost.
    targets = [
        served if (served := total(row)) > (1 + tolerance) * demand else demand
        for row, demand in zip(rows, instance.demands, strict=True)
    ]
    places: list[list[tuple[int, int]]] = [[] for _ in instance.weights]
    for e, members in enumerate(instance.members):
        for slot, v in enumerate(members):
            places[v].append((e, slot))
    allowances = [_trim(instance, k, v, rows, at, tolerance) for v, at in enumerate(places)]
    for row, target in zip(rows, targets, strict=True):
        if (surplus := total(row) - target) > 0:
            largest = row.index(max(row))
            row[largest] = max(0, row[largest] - surplus)
    return _routed(replace(instance, demands=tuple(targets)), rows, allowances)


def _clamped(instance: Instance, e: int, row: Sequence[Number], tolerance: Number) -> list[Number]:
    demand, least = instance.demands[e], min(row, default=0)
    if least >= 0 and total(row) == demand:
        return list(row)
    edge = f"edge {quoted(instance.edge_ids[e])}"
    if least < -tolerance * demand:
        raise _beyond("cover", f"the assignment of {edge} has the entry", least, "below", 0)
    clamped = [max(0, amount) for amount in row]
    if (served := total(clamped)) < (1 - tolerance) * demand:
        raise _beyond("cover", f"{edge} is served", served, "less than its demand", demand)
    return clamped


def _trim(
    instance: Instance,
    k: int,
    v: int,
    rows: list[list[Number]],
    places: list[tuple[int, int]],
    tolerance: Number,
) -> list[int]:
    """Cut the vertex's load to the copies that were meant. Return the copies that it may get, fewest last."""
    capacity, most = instance.capacities[v], k * instance.multiplicities[v]
    noise = {(e, slot): min(rows[e][slot], tolerance * instance.demands[e]) for e, slot in places}
    load = total(rows[e][slot] for e, slot in places)
    around = total(instance.demands[e] for e, _ in places)
    plausible = max(_FAR * tolerance * max(load, capacity), _ROUNDING * around) if capacity else load
    least = load - min(total(noise.values()), plausible)
    if least > most * capacity:
        what = f"vertex {quoted(instance.vertex_ids[v])} has load"
        raise _beyond("multiplicity", what, load, "but k times its copies hold only", most * capacity)

    def copies_for(amount: Number) -> int:
        return min(most, ceiling(amount, capacity)) if capacity else 0

    written = copies_for(load)
    meant = written - 1 if least <= (written - 1) * capacity < load < written * capacity else written
    excess = load - meant * capacity
    for e, slot in sorted(places, key=lambda place: rows[place[0]][place[1]]) if excess > 0 else ():
        cut = min(excess, noise[e, slot])
        rows[e][slot] -= cut
        excess -= cut
    conceivable = copies_for(load + tolerance * around)
    return sorted({meant, written, conceivable}, reverse=True)


def _routed(instance: Instance, rows: Table, allowances: list[list[int]]) -> list[list[Number]]:
    """A vertex gets another copy only where a Hall set shows that the copies so far cannot serve all."""
    attempts = count()
    while True:
        limits = [left[-1] * c for left, c in zip(allowances, instance.capacities, strict=True)]
        routing = Routing(instance, limits, rows)
        edges, rows = routing.complete(), routing.table()
        if edges is None:
            return rows
        around = {v for e in edges for v in instance.members[e]}
        if not (able := sorted(v for v in around if len(allowances[v]) > 1)):
            asked, held = total(instance.demands[e] for e in edges), total(limits[v] for v in around)
            raise Objection(
                "cover",
                f"no exact cover is near: edge {quoted(instance.edge_ids[edges[0]])} and those that compete "
                f"with it ask for {rounded(asked - held, 3)} more than their vertices can give",
            )
        raised = [min(able, key=lambda v: (-len(allowances[v]), instance.weights[v]))]
        if next(attempts) >= _SINGLE_RAISES:  # A copy is paid for only if it is used.
            raised = [v for v, left in enumerate(allowances) if len(left) > 1]
        for v in raised:
            allowances[v].pop()


def supported_bound(given: Solution) -> Number:
    """The given dual's bound, without what a negative η adds: times a huge m, noise could claim anything."""
    return given.demand_value - dot(given.instance.multiplicities, [max(0, eta) for eta in given.dual.eta])


def repaired_dual(instance: Instance, given: Solution, tolerance: Number) -> model.Dual:
    """Take the least g. Then either raise η or scale everything down, whichever keeps the higher bound."""
    _require_nearly_feasible(instance, given, tolerance)
    y, z, eta = ([max(0, value) for value in column] for column in given.dual[:3])
    least = model.Dual(y, z, eta, None)
    payments = (
        given if least == given.dual else Solution(given.instance, given.k, given.assignment, least)
    ).payments
    pairs = list(zip(payments, instance.weights, strict=True))
    smallest = min((Rational(w, paid) for paid, w in pairs if paid > w >= (1 - tolerance) * paid), default=1)

    def scaled(factor: Number) -> model.Dual:
        raised = [factor * old + max(0, factor * paid - w) for old, (paid, w) in zip(eta, pairs, strict=True)]
        return model.Dual([factor * value for value in y], [factor * value for value in z], raised, None)

    def bound(dual: model.Dual) -> Number:
        return dot(instance.demands, dual.y) - dot(instance.multiplicities, dual.eta)

    return max(map(scaled, dict.fromkeys((1, smallest))), key=bound)


def _require_nearly_positive(instance: Instance, dual: model.Dual, tolerance: Number) -> None:
    """y, z and g are differences of times, so each may err by a share of the latest y at its vertex."""
    if min(chain(dual.y, dual.z, *(dual.g or ())), default=0) >= 0:
        return
    latest: list[Number] = [0] * len(dual.z)
    for members, y in zip(instance.members, dual.y, strict=True):
        for v in members:
            latest[v] = max(latest[v], y)

    def require(what: str, value: Number, scale: Number) -> None:
        if value < -tolerance * scale:
            raise _beyond("dual-feasibility", f"{what} is", value, "below", 0)

    for v, z in enumerate(dual.z):
        require(f"z of vertex {quoted(instance.vertex_ids[v])}", z, latest[v])
    for e, members in enumerate(instance.members):
        edge, scale = f"edge {quoted(instance.edge_ids[e])}", max((latest[v] for v in members), default=0)
        require(f"y of {edge}", dual.y[e], scale)
        require(f"g on {edge}", min(dual.g[e], default=0) if dual.g else 0, scale)


def _require_nearly_feasible(instance: Instance, given: Solution, tolerance: Number) -> None:
    y, z, eta, g = given.dual
    check = "dual-feasibility"
    _require_nearly_positive(instance, given.dual, tolerance)
    for e, row in enumerate(g or ()):
        for v, entry in zip(instance.members[e], row, strict=True):
            if (1 - tolerance) * y[e] > max(0, z[v]) + max(0, entry):
                what = (
                    f"at vertex {quoted(instance.vertex_ids[v])}, y of edge {quoted(instance.edge_ids[e])} is"
                )
                raise _beyond(check, what, y[e], "above z + g =", z[v] + entry)
    for v, (paid, weight) in enumerate(zip(given.payments, instance.weights, strict=True)):
        if paid <= weight and eta[v] >= 0:
            continue
        allowed, where = (
            tolerance * max(weight, paid + eta[v]),
            f"at vertex {quoted(instance.vertex_ids[v])},",
        )
        if eta[v] < -allowed:
            raise _beyond(check, f"{where} eta is", eta[v], "below", 0)
        if paid - weight > allowed:
            raise _beyond(check, f"{where} c*z + sum(d*g) - eta is", paid, "above its weight", weight)
