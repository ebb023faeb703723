"""How much demand has to stay unserved within the original multiplicities, and what stands in its way."""

from collections.abc import Sequence
from functools import cached_property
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


class OriginalFlow:
    """One flow within the original multiplicities, which is taken only as far as the questions need.

    A Hall set shows at the first dead end. The shortfall takes a maximum flow, which goes on from there.
    """

    def __init__(self, instance: Columns, without: int | None = None) -> None:
        """The vertex `without` serves nothing."""
        self._instance = instance
        self._supply = supplies(instance, 1)
        if without is not None:
            self._supply[without] = 0
        self._unfinished: list[Routing] = []

    def hall_set(self) -> list[int] | None:
        """Edges that ask for more than m copies of their vertices can give, if there are such edges."""
        with stage("testing the original instance"):
            routing = Routing(self._instance, self._supply)
            edges = routing.complete()
        if edges is not None:
            self._unfinished.append(routing)
        return edges

    @cached_property
    def shortfall(self) -> Shortfall:
        supply, members = self._supply, self._instance.members
        try:  # Taking it out is atomic, so two threads never work on one flow.
            routing = self._unfinished.pop()
        except IndexError:
            routing = Routing(self._instance, supply)
        with collector_paused(), stage("finding how much can be served"):
            cut = routing.serve_most()
        unserved = routing.unserved()
        short = [e for e, left in enumerate(unserved) if left]
        return Shortfall(
            amount=simplest(total(unserved[e] for e in short)),
            out_of_reach=[e for e in short if not any(supply[v] for v in members[e])],
            full=sorted(v for v in cut if supply[v]),
        )


def hall_set(instance: Columns) -> list[int] | None:
    """A Hall set against the original multiplicities, for a caller who needs no shortfall."""
    return OriginalFlow(instance).hall_set()
