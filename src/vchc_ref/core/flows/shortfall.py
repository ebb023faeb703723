"""How much demand has to stay unserved within the original multiplicities, and what stands in its way."""

from collections.abc import Sequence
from typing import NamedTuple

from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import Columns, supplies
from vchc_ref.core.rational import Number, simplest, total
from vchc_ref.core.support.long_runs import collector_paused, stage


class Shortfall(NamedTuple):
    """Why an instance has no cover within its multiplicities. Edges and vertices are given by position."""

    amount: Number
    """The least demand that has to stay unserved."""
    out_of_reach: Sequence[int] = ()
    """The edges with demand of which no vertex can serve any."""
    full: Sequence[int] = ()
    """The vertices at which more capacity would lower the amount, leaving out those that have none."""


def find_shortfall(instance: Columns, without: int | None = None) -> Shortfall:
    """The shortfall within the original multiplicities, if the vertex `without` serves nothing."""
    supply = supplies(instance, 1)
    if without is not None:
        supply[without] = 0
    with collector_paused(), stage("finding how much can be served"):
        routing = Routing(instance, supply)
        cut = routing.serve_most()
    unserved = routing.unserved()
    short = [e for e, left in enumerate(unserved) if left]
    return Shortfall(
        amount=simplest(total(unserved[e] for e in short)),
        out_of_reach=[e for e in short if not any(supply[v] for v in instance.members[e])],
        full=sorted(v for v in cut if supply[v]),
    )
