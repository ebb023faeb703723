"""An instance under construction, and how it is brought inside a scope."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from vchc_ref.core.instance import Instance, incident_demands
from vchc_ref.core.rational import Number, ceiling
from vchc_ref.search.cases import PROFILES, Case, Scope, plain_instance
from vchc_ref.search.generating.dice import Dice


@dataclass
class Builder:
    """The columns of an `Instance`, as lists that can be changed. It has no ids."""

    weights: list[Number] = field(default_factory=list)
    capacities: list[Number] = field(default_factory=list)
    multiplicities: list[int] = field(default_factory=list)
    members: list[list[int]] = field(default_factory=list)
    demands: list[Number] = field(default_factory=list)

    @classmethod
    def of(cls, instance: Instance) -> "Builder":
        return cls(
            weights=list(instance.weights),
            capacities=list(instance.capacities),
            multiplicities=list(instance.multiplicities),
            members=[list(edge) for edge in instance.members],
            demands=list(instance.demands),
        )

    def vertex(self, weight: Number, capacity: Number, multiplicity: int = 1) -> int:
        """Add a vertex, and return its position."""
        self.weights.append(weight)
        self.capacities.append(capacity)
        self.multiplicities.append(multiplicity)
        return len(self.weights) - 1

    def edge(self, members: Iterable[int], demand: Number) -> None:
        self.members.append(list(members))
        self.demands.append(demand)

    def edges_at(self, v: int) -> list[int]:
        return [e for e, edge in enumerate(self.members) if v in edge]

    def around(self) -> list[Number]:
        """For each vertex, the demand of all its edges."""
        return incident_demands(len(self.weights), self.members, self.demands)

    def keep_vertices(self, order: Sequence[int]) -> None:
        """Keep these vertices, in this order. The others leave their edges."""
        position = {v: new for new, v in enumerate(order)}
        self.weights = [self.weights[v] for v in order]
        self.capacities = [self.capacities[v] for v in order]
        self.multiplicities = [self.multiplicities[v] for v in order]
        self.members = [[position[v] for v in edge if v in position] for edge in self.members]

    def keep_edges(self, order: Sequence[int]) -> None:
        """Keep these edges, in this order."""
        self.members = [self.members[e] for e in order]
        self.demands = [self.demands[e] for e in order]

    def shuffled(self, dice: Dice) -> "Builder":
        """Itself, in a random order. Positions break ties and order loops, so no role may keep its place."""
        self.keep_vertices(dice.shuffled(range(len(self.weights))))
        self.keep_edges(dice.shuffled(range(len(self.members))))
        self.members = [dice.shuffled(edge) for edge in self.members]
        return self

    def within(self, scope: Scope) -> Instance:
        """The instance, once its numbers are cut to the scope's and it has the scope's profiles."""
        if scope.integers_only or scope.max_value:
            most = scope.max_value
            for column in (self.weights, self.capacities, self.multiplicities, self.demands):
                column[:] = [q if scope.allows(q) else min(int(q), most or int(q)) for q in column]
        return self.profiled(scope)

    def profiled(self, scope: Scope) -> Instance:
        """The instance, changed no more than the scope's profiles need."""
        if "simple-graphs" in scope.only:
            self._make_simple()
        if "unit-weights" in scope.only:
            self.weights = [1] * len(self.weights)
        if "positive-weights" in scope.only:
            self.weights = [weight or 1 for weight in self.weights]
        if "unit-demands" in scope.only:
            self._make_unit_demands()
        if "no-capacities" in scope.only:
            self._lift_capacities(scope)
        instance = self.instance()
        if "feasible" in scope.only and not PROFILES["feasible"](instance):
            self._make_feasible(scope)
            return self.instance()
        return instance

    def instance(self) -> Instance:
        return plain_instance(self.weights, self.capacities, self.multiplicities, self.members, self.demands)

    def _take_edges(self) -> list[tuple[list[int], Number]]:
        edges = list(zip(self.members, self.demands, strict=True))
        self.members, self.demands = [], []
        return edges

    def _make_simple(self) -> None:
        """A long edge keeps two vertices, and a singleton gains the next one."""
        seen = set()
        for members, demand in self._take_edges():
            pair = [*members, *((v + 1) % len(self.weights) for v in members[:1])][:2]
            if len(ends := frozenset(pair)) == 2 and ends not in seen:
                seen.add(ends)
                self.edge(pair, demand)

    def _make_unit_demands(self) -> None:
        """Capacities shrink with the mean demand, so that those that were scarce stay so."""
        asked, count = sum(self.demands), len(self.demands)
        if asked > count:
            self.capacities = [ceiling(c * count, asked) for c in self.capacities]
        self.demands = [1] * count

    def _lift_capacities(self, scope: Scope) -> None:
        """A capacity is the vertex's whole demand. Where that is too large a number, the demand gives way."""
        if most := scope.max_value:
            degrees = incident_demands(len(self.weights), self.members, [1] * len(self.members))
            room = [most] * len(degrees)
            for members, demand in self._take_edges():
                share = min((max(1, most // degrees[v]) for v in members), default=most)
                if (whole := min(ceiling(demand, 1), share)) <= min((room[v] for v in members), default=most):
                    self.edge(members, min(demand, share))
                    for v in members:
                        room[v] -= whole
        around = self.around()
        self.capacities = [q if q and scope.allows(q) else max(1, ceiling(q, 1)) for q in around]
        self.multiplicities = [1] * len(around)

    def _make_feasible(self, scope: Scope) -> None:
        """Each edge goes whole to the vertex with the most room, which gets the copies that this takes."""
        c, m = self.capacities, self.multiplicities
        load: list[Number] = [0] * len(c)
        for members, demand in self._take_edges():
            if not members:
                continue
            v = max(members, key=lambda v: m[v] * c[v] - load[v])
            capacity = c[v] or 1
            if scope.allows(copies := max(m[v], ceiling(load[v] + demand, capacity))):
                c[v], m[v] = capacity, copies
                load[v] += demand
                self.edge(members, demand)


def profiled(case: Case, scope: Scope) -> Case:
    """The case with the scope's profiles. It keeps its ids."""
    if not scope.only:
        return case
    return Case(with_ids_of(case.instance, Builder.of(case.instance).profiled(scope)), case.k)


def with_ids_of(old: Instance, new: Instance) -> Instance:
    """The new instance has the old one's vertices, and no more edges."""
    return replace(new, vertex_ids=old.vertex_ids, edge_ids=old.edge_ids[: len(new.members)])
