"""The summary that `vchc solve` prints, as text and as JSON."""

from collections.abc import Iterable, Iterator, Sequence

from vchc_ref.core.certificate import Certificate, Cover
from vchc_ref.core.flows.shortfall import Shortfall
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number, Rational, to_json, total
from vchc_ref.core.support.display import Way, counted, readable, rounded, shown, typed, way_of_bound
from vchc_ref.core.support.errors import first_few, quoted
from vchc_ref.partial_covers import FREE_VERTEX_ID, free_vertex, shortfall_of, unserved_edges

_MOST_LISTED = 12
"""Ids in a line of the summary, which then wraps at most a few times. `--json` has all."""
_LONGEST_OPTION = 40
"""A number with more characters is not one that a person would copy into a command."""

Line = tuple[str, str]
"""A label and its text."""


def summary(certificate: Certificate) -> str:
    return _laid_out(_lines(certificate))


def in_brief(certificate: Certificate) -> str:
    """The verdict and the figures in one line."""
    cover, free = certificate.cover, free_vertex(certificate.instance)
    if cover is None:
        return f"infeasible, k = {shown(certificate.k)}"
    verdict = "optimal cover" if cover.is_optimal else "cover"
    way = way_of_bound(cover.lower_bound, cover.cost)
    facts = [
        verdict if cover.is_within_limits else "cover past the limits",
        f"cost {readable(cover.cost, 'up')}",
        f"lower bound {readable(cover.lower_bound, way)}",
        f"gap {_gap(cover.cost, cover.lower_bound)}",
    ]
    if free is not None:
        facts.append(f"{readable(cover.loads[free])} unserved")
    if certificate.hall_set is not None:
        facts.append("original instance infeasible")
    return ", ".join([*facts, f"k = {shown(certificate.k)}"])


def _laid_out(lines: Iterable[Line]) -> str:
    return "\n".join(f"{label:<13}{text}" for label, text in lines)


def _lines(certificate: Certificate) -> Iterator[Line]:
    instance, free = certificate.instance, free_vertex(certificate.instance)
    title = f"{quoted(instance.name)}: " if instance.name else ""
    vertices = counted(len(instance.vertex_ids) - (free is not None), "vertex")
    added = "" if free is None else " and one for unserved demand"
    edges = counted(len(instance.edge_ids), "edge")
    yield "Instance", f"{title}{vertices}{added}, {edges}, f = {instance.f}, k = {shown(certificate.k)}"
    if certificate.cover:
        yield from _cover_lines(certificate, certificate.cover, free)
    else:
        goal = "cover"
        if free is not None:
            goal = f"plan that leaves at most {readable(instance.capacities[free])} unserved"
        limits = "within the multiplicities" if certificate.k == 1 else "even with k times the multiplicities"
        yield "Infeasible", f"there is no {goal}, {limits}"
    if certificate.hall_set is not None:
        edges = _named(instance.edge_ids, certificate.hall_set)
        yield "Hall set", f"these edges ask for more than their vertices can give: {edges}"
        yield from _shortfall_lines(instance, shortfall_of(certificate))


def _cover_lines(certificate: Certificate, cover: Cover, free: int | None) -> Iterator[Line]:
    copies, over = chosen_copies(cover), cover.over_limit
    chosen = _listed((f"{quoted(name)} x {shown(count)}" for name, count in copies.items()), len(copies))
    size = f"{counted(sum(copies.values()), 'copy', 'copies')} of {counted(len(copies), 'vertex')}"
    yield "Cover", f"{size}: {chosen}" if copies else "no copies are needed"
    if free is not None:
        yield "Unserved", _unserved(cover, free)
    beyond = (f"{quoted(name)} ({shown(cover.chosen[name])}, limit {shown(m)})" for name, m in over.items())
    yield "Past limit", _listed(beyond, len(over))
    way = way_of_bound(cover.lower_bound, cover.cost)
    yield "Cost", readable(cover.cost, "up")
    yield "Lower bound", f"{readable(cover.lower_bound, way)}, for covers within the original limits"
    quotient = "undefined" if cover.quotient is None else readable(cover.quotient, "up")
    promise = "no ratio is promised for k = 1"
    if certificate.ratio is not None:
        promise = f"promised at most {readable(certificate.ratio, 'up')}"
    yield "Cost/bound", f"{quotient}; {promise}"
    if certificate.hall_set is not None:
        yield "Warning", "the original instance is infeasible, so the guarantee is empty"


def chosen_copies(cover: Cover) -> dict[str, int]:
    """The copies of each chosen vertex. The free vertex of a partial cover is none that anyone buys."""
    is_partial = free_vertex(cover.instance) is not None
    return {
        name: count for name, count in cover.chosen.items() if not (is_partial and name == FREE_VERTEX_ID)
    }


def _unserved(cover: Cover, free: int) -> str:
    instance, amount = cover.instance, cover.loads[free]
    allowed = f"{readable(instance.capacities[free])} may be"
    if not amount:
        return f"none, though {allowed}"
    edges = [*unserved_edges(cover, free)]
    shares = (f"{quoted(instance.edge_ids[e])} {readable(share)}" for e, share in edges)
    return f"{_share_of_demand(instance, amount)}, where {allowed}: {_listed(shares, len(edges))}"


def _shortfall_lines(instance: Instance, shortfall: Shortfall) -> Iterator[Line]:
    amount, out_of_reach, full = shortfall
    share = _share_of_demand(instance, amount, "up")
    yield "Shortfall", f"{share} has to stay unserved within the original limits"
    if out_of_reach:
        edges = _named(instance.edge_ids, out_of_reach)
        yield "Out of reach", f"no vertex can serve {counted(len(out_of_reach), 'edge')}: {edges}"
    if full:
        count, vertices = counted(len(full), "vertex is", "vertices are"), _named(instance.vertex_ids, full)
        yield "Full", f"{count} full, and more capacity there would help: {vertices}"
    enough = typed(amount) if len(typed(amount)) <= _LONGEST_OPTION else rounded(amount, way="up")
    yield "Next", f"vchc optimize with --unserved {enough} finds the cheapest plan that serves the rest"


def _share_of_demand(instance: Instance, amount: Number, way: Way = None) -> str:
    """The percentage is rounded up, so that as an allowance it is enough."""
    demand = total(instance.demands)
    percent = rounded(100 * Rational(amount) / demand, 3, "up")
    part = readable(amount, None if amount == demand else way)
    return f"{part} of the demand of {readable(demand)} ({percent}%)"


def comparison(before: Certificate, after: Certificate) -> str:
    """The summary of a tightened result, then its gap beside the one that it started from."""
    lines = list(_lines(after))
    for label, certificate in (("Before", before), ("After", after)):
        if cover := certificate.cover:
            lines.append(
                (label, standing(cover.cost, cover.lower_bound, f" with k = {shown(certificate.k)}"))
            )
    return _laid_out(lines)


def standing(cost: Number, bound: Number, remark: str = "") -> str:
    """How far an optimization has got."""
    way = way_of_bound(bound, cost)
    return f"cost {readable(cost, 'up')}{remark}, bound {readable(bound, way)}, gap {_gap(cost, bound)}"


def outcome(certificate: Certificate, cause: str) -> str:
    """The summary of an optimization. `cause` says why it ended, if a gap is left."""
    lines = [
        (label, text) for label, text in _lines(certificate) if label not in ("Past limit", "Cost/bound")
    ]
    if (cover := certificate.cover) and cover.is_optimal:
        rivals = "cover within the multiplicities"
        if free_vertex(certificate.instance) is not None:
            rivals = "plan within the multiplicities and the allowed unserved demand"
        lines.append(("Result", f"optimal: no {rivals} is cheaper"))
    elif cover:
        lines.append(("Result", f"gap {_gap(cover.cost, cover.lower_bound)}, {cause}"))
    return _laid_out(lines)


def _gap(cost: Number, bound: Number) -> str:
    return f"{rounded(100 * (Rational(cost) / bound - 1), 3, 'up')}%" if bound > 0 else "undefined"


def summary_document(certificate: Certificate) -> dict[str, object]:
    """The summary of a run of `solve` or `optimize`, with nothing cut or rounded.

    Those write a Hall set whenever there is one, which spares the search for a shortfall where there is none.
    """
    instance, cover, free = certificate.instance, certificate.cover, free_vertex(certificate.instance)
    numbers = {key: cover and getattr(cover, key) for key in ("cost", "lower_bound", "quotient")}
    numbers["ratio"] = certificate.ratio
    if free is not None:
        numbers["unserved"] = cover and cover.loads[free]
    chosen, over = (chosen_copies(cover), cover.over_limit) if cover else ({}, {})
    shortfall = Shortfall(0) if certificate.hall_set is None and free is None else shortfall_of(certificate)
    return {
        "status": "cover" if cover else "infeasible",
        "vertices": len(instance.vertex_ids),
        "edges": len(instance.edge_ids),
        "f": instance.f,
        "k": to_json(certificate.k),
        **{key: None if value is None else to_json(value) for key, value in numbers.items()},
        "copies": {name: to_json(count) for name, count in chosen.items()},
        "over_limit": {name: to_json(limit) for name, limit in over.items()},
        "hall_set": certificate.hall_ids,
        "shortfall": to_json(shortfall.amount),
        "out_of_reach": [instance.edge_ids[e] for e in shortfall.out_of_reach],
        "full": [instance.vertex_ids[v] for v in shortfall.full],
        "notes": instance.notes,
    }


def _named(ids: Sequence[str], positions: Sequence[int]) -> str:
    return _listed((quoted(ids[position]) for position in positions), len(positions))


def _listed(items: Iterable[str], count: int) -> str:
    return first_few(items, count, _MOST_LISTED) or "none"
