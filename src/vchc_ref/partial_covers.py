"""Plans that may leave some demand unserved, as covers of an ordinary instance.

One vertex is added to every edge. It costs nothing and has one copy, whose capacity is the *allowance*: the
most demand that may stay unserved. So the cheapest cover of the new instance is the cheapest plan that keeps
the allowance, and the solver, the certificate and the checker need to know nothing of it.

A stored certificate shows that vertex by its instance alone. It has an id in the project's own name, and
also the place and the numbers that it was given here. A user's own vertex for unmet demand, whatever it is
called, stays an ordinary vertex. The description only tells a person what was done, and decides nothing.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.flows.shortfall import Shortfall, find_shortfall
from vchc_ref.core.instance import Columns, Instance
from vchc_ref.core.rational import Number, Rational, parse, simplest, to_text, total
from vchc_ref.core.support.display import typed
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits

FREE_VERTEX_ID = "vchc:unserved"


class NamedColumns(Columns, Protocol):
    """What our `Instance` and the checker's have in common, with the vertices' ids and weights."""

    @property
    def vertex_ids(self) -> Sequence[str]: ...
    @property
    def weights(self) -> Sequence[Number]: ...


def free_vertex(instance: NamedColumns) -> int | None:
    """The position of the vertex that `with_allowance` added, if the instance has it."""
    last = len(instance.vertex_ids) - 1
    if last < 0 or instance.vertex_ids[last] != FREE_VERTEX_ID:
        return None
    has_its_numbers = instance.weights[last] == 0 and instance.multiplicities[last] == 1
    ends_every_edge = all(edge and edge[-1] == last for edge in instance.members)
    return last if has_its_numbers and ends_every_edge else None


def with_allowance(instance: Instance, unserved: object, limits: Limits = DEFAULT_LIMITS) -> Instance:
    """The instance in which an amount, or a share such as "5%", may stay unserved. None changes nothing.

    An allowance that the instance already has is replaced.
    """
    if unserved is None:
        return instance
    allowance = _allowance(unserved, total(instance.demands), limits)
    if free_vertex(instance) is not None:
        instance = _without_allowance(instance)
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


def _without_allowance(instance: Instance) -> Instance:
    description = (instance.description or "").removesuffix(_what_was_added(instance.capacities[-1]))
    return replace(
        instance,
        vertex_ids=instance.vertex_ids[:-1],
        weights=instance.weights[:-1],
        capacities=instance.capacities[:-1],
        multiplicities=instance.multiplicities[:-1],
        members=tuple(edge[:-1] for edge in instance.members),
        description=description.rstrip() or None,
    )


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
        for v, copies in enumerate(cover.copies[:free])
    ]
    routing = Routing(instance, [*limits, 0], cover.assignment)
    routing.serve_most()
    rows = zip(routing.table(), routing.unserved(), strict=True)
    assignment = [[*map(simplest, row[:-1]), simplest(left)] for row, left in rows]
    return replace(certificate, cover=replace(cover, assignment=assignment, proof=None))


def shortfall_of(certificate: Certificate) -> Shortfall:
    """What cannot be served within the original multiplicities. The free vertex serves nothing."""
    cover, free = certificate.cover, free_vertex(certificate.instance)
    if cover and cover.is_within_limits and (free is None or not cover.loads[free]):
        return Shortfall(0)
    return find_shortfall(certificate.instance, without=free)
