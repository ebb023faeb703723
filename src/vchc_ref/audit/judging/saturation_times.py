"""The state of an ascent whose steps are given, in any order of ties."""

from collections.abc import Iterable

from vchc_ref.core.instance import Instance, edges_at, supplies
from vchc_ref.core.rational import Number, Rational


class SaturationTimes:
    """When each vertex of V^φ would saturate if no more edges closed."""

    def __init__(self, instance: Instance, k: int) -> None:
        self.instance, self.supplies = instance, supplies(instance, k)
        self.incident = [
            edges if most else [] for edges, most in zip(edges_at(instance), self.supplies, strict=True)
        ]
        self.open_demand = [sum(map(instance.demands.__getitem__, edges)) for edges in self.incident]
        """d^φ, or 0 outside V^φ."""
        self._owed = list(instance.weights)  # The rate times the time at which the vertex is due.

    def rate(self, v: int) -> Number:
        return min(self.open_demand[v], self.instance.capacities[v])

    def due(self, v: int) -> Rational:
        return Rational(self._owed[v]) / self.rate(v)

    def saturate(self, v: int) -> None:
        self.open_demand[v] = 0

    def close(self, edges: Iterable[int], time: Number) -> None:
        for e in edges:
            for v in self.instance.members[e]:
                if rate := self.rate(v):
                    self.open_demand[v] -= self.instance.demands[e]
                    self._owed[v] -= (rate - self.rate(v)) * time
