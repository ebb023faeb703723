"""Plans that may leave some demand unserved, as covers of an ordinary instance.

One vertex is added to every edge. It costs nothing and has one copy, whose capacity is the *allowance*: the
most demand that may stay unserved. So the cheapest cover of the new instance is the cheapest plan that keeps
the allowance, and the solver, the certificate and the checker need to know nothing of it.

A stored certificate shows that vertex by its instance alone, and `checker/unserved.py` says how. A user's own
vertex for unmet demand stays an ordinary vertex. The description only tells a person what was done.
"""

from collections.abc import Iterator
from dataclasses import replace

from vchc_ref.checker.unserved import FREE_VERTEX_ID, free_vertex
from vchc_ref.core.certificate import Certificate, Cover
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.flows.shortfall import OriginalFlow, Shortfall
from vchc_ref.core.instance import Instance, sub_instance
from vchc_ref.core.rational import Number, Rational, parse, simplest, to_text, total
from vchc_ref.core.support.display import typed
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits

__all__ = [
    "FREE_VERTEX_ID",
    "free_vertex",
    "serving_most",
    "shortfall_of",
    "unserved_edges",
    "with_allowance",
]


def with_allowance(instance: Instance, unserved: object, limits: Limits = DEFAULT_LIMITS) -> Instance:
    """The instance in which an amount, or a share such as "5%", may stay unserved. None changes nothing.

    An allowance that the instance already has is replaced.
    """
    if unserved is None:
        return instance
    allowance = _allowance(unserved, total(instance.demands), limits)
    if (old := free_vertex(instance)) is not None:
        instance = _without_allowance(instance, old)
    if FREE_VERTEX_ID in instance.vertex_ids:
        raise InputError(f"--unserved needs the id {quoted(FREE_VERTEX_ID)} for itself; rename that vertex")
    free = len(instance.vertex_ids)
    return replace(
        instance,
        vertex_ids=(*instance.vertex_ids, FREE_VERTEX_ID),
        weights=(*instance.weights, 0),
        capacities=(*instance.capacities, allowance),
        multiplicities=(*instance.multiplicities, 1),
        members=tuple((*edge, free) for edge in instance.members),
        description=" ".join(filter(None, (instance.description, _what_was_added(allowance)))),
    )


def _allowance(unserved: object, demand: Number, limits: Limits) -> Number:
    """A float or a Decimal is taken as it prints, as in an instance."""
    text = to_text(unserved) if type(unserved) is int else str(unserved).strip()
    try:
        number = parse(text.removesuffix("%").rstrip(), limits)
    except InputError as error:
        raise InputError(f"--unserved takes an amount of demand, or a share such as 5%: {error}") from None
    if number < 0:
        raise InputError(f"--unserved must not be negative, but it is {quoted(text)}")
    if not text.endswith("%"):
        return number
    if number > 100:
        raise InputError(f"--unserved must be at most 100%, but it is {quoted(text)}")
    return simplest(Rational(number) * demand / 100)


def _what_was_added(allowance: Number) -> str:
    return (
        f'The free vertex "{FREE_VERTEX_ID}" was added to every edge: the demand that it takes, '
        f"at most {typed(allowance)}, stays unserved."
    )


def _without_allowance(instance: Instance, free: int) -> Instance:
    others = [v for v in range(len(instance.vertex_ids)) if v != free]
    rest = sub_instance(instance, others, range(len(instance.edge_ids)))
    description = (instance.description or "").removesuffix(_what_was_added(instance.capacities[free]))
    return replace(rest, name=instance.name, description=description.rstrip() or None, notes=instance.notes)


def unserved_edges(cover: Cover, free: int) -> Iterator[tuple[int, Number]]:
    """The edges of which the free vertex takes a share, with that share."""
    for e, (members, row) in enumerate(zip(cover.instance.members, cover.assignment, strict=True)):
        if share := row[members.index(free)]:
            yield e, share


def serving_most(certificate: Certificate) -> Certificate:
    """The same answer, in which no demand stays unserved that could be served at no further cost.

    To a solver the free vertex is as good as any, so it may give it demand for which the chosen copies have
    room. That demand is moved here. No vertex loses load, and only one of weight 0 gains copies, so the
    cost and the bound stay as they are.
    """
    instance, cover, free = certificate.instance, certificate.cover, free_vertex(certificate.instance)
    if cover is None or free is None or not cover.loads[free]:
        return certificate
    limits = [
        instance.capacities[v] * (copies if instance.weights[v] else max(copies, instance.multiplicities[v]))
        for v, copies in enumerate(cover.copies)
    ]
    limits[free] = 0
    routing = Routing(instance, limits, cover.assignment)
    routing.serve_most()
    assignment = [
        [simplest(left if v == free else share) for v, share in zip(members, row, strict=True)]
        for members, row, left in zip(instance.members, routing.table(), routing.unserved(), strict=True)
    ]
    return replace(certificate, cover=replace(cover, assignment=assignment, proof=None))


def shortfall_of(certificate: Certificate) -> Shortfall:
    """What cannot be served within the original multiplicities. The free vertex serves nothing."""
    cover, free = certificate.cover, free_vertex(certificate.instance)
    if cover and cover.is_within_limits and (free is None or not cover.loads[free]):
        return Shortfall(0)
    if certificate.original_flow and free is None:
        return certificate.original_flow.shortfall
    return OriginalFlow(certificate.instance, without=free).shortfall
