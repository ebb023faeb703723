"""The steps of a climb: small random changes to a case. None of them knows any particular instance."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from vchc_ref.core.instance import incident_demands
from vchc_ref.core.rational import Number, Rational, ceiling, simplest
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.builder import Builder

_LARGE = 10**6  # Beside it, an edge of demand 1 costs a ratio next to nothing.


def neighbour(case: Case, scope: Scope, random: Random, *, level: bool) -> Case:
    """The case after a few changes, and `levelled` if asked. It may be the same, or lie outside the scope."""
    draft = _Draft(case, scope, random)
    # Levelling sets the weights. Without it they need moves of their own, and many, as they order the steps.
    moves = _MOVES if level else (*_MOVES, *[_weight] * 7)
    for _ in range(random.choice((1, 1, 1, 2, 2, 3))):
        move = random.choice(moves)
        (move if draft.weights and (draft.members or move not in _NEED_AN_EDGE) else _grow)(draft)
    if len(scope.ks) > 1 and random.randrange(10) == 0:
        draft.k = random.choice(scope.ks)
    return levelled(draft.case()) if level else draft.case()


def levelled(case: Case) -> Case:
    """Each vertex that is not free weighs the demand that one copy can serve, so all saturate at once.

    For a fixed order of saturation, these weights solve the LP for the algorithm's largest cost / optimum;
    docs/errata.md has the proof. Capacity that no demand can use is cut off.
    """
    instance = case.instance
    around = incident_demands(len(instance.weights), instance.members, instance.demands)
    served = tuple(map(simplest, map(min, instance.capacities, around)))
    weights = tuple(most if weight else 0 for weight, most in zip(instance.weights, served, strict=True))
    return Case(replace(instance, weights=weights, capacities=served), case.k)


class _Draft(Builder):
    """A case that the moves change.

    A vertex in `unlimited` can serve all its edges with one copy, and stays so when their demands change.
    Its entry in `capacities` is out of date until `limits` is called.
    """

    def __init__(self, case: Case, scope: Scope, random: Random) -> None:
        super().__init__(**vars(Builder.of(case.instance)))
        self.scope, self.random, self.k = scope, random, case.k
        self.large = scope.max_value or _LARGE
        self.unlimited = {v for v, most in enumerate(self.around()) if self.capacities[v] == most}

    def limits(self) -> list[Number]:
        """The capacities, brought up to date."""
        around = self.around()
        for v in self.unlimited:
            self.capacities[v] = min(around[v], self.scope.max_value or around[v])
        return self.capacities

    def set_capacity(self, v: int, capacity: Number) -> None:
        self.unlimited.discard(v)
        self.capacities[v] = capacity

    def case(self) -> Case:
        self.limits()
        return Case(self.instance(), self.k)

    def any_vertex(self) -> int:
        return self.random.randrange(len(self.weights))

    def any_edge(self) -> int:
        return self.random.randrange(len(self.members))

    def toss(self) -> bool:
        return self.random.random() < 0.5

    def changed(self, value: Number, others: list[Number]) -> Number:
        """A number near this one, far from it, or equal to another, give or take 1."""
        pick = self.random.choice
        match self.random.randrange(6):
            case 0:
                return pick((1, 1, self.large // pick((1, 4, 16)) or 1))
            case 1:
                return max(0, value + pick((1, -1)))
            case 2:
                return max(0, pick(others) + pick((0, 0, 1, -1)))
            case 3:
                factor = Rational(pick((2, 2, 3, 10, 100)))
            case _:
                factor = 1 + Rational(1, 2 ** self.random.randint(1, 8))
        return min(ceiling(value * factor, 1), max(value, self.large)) if self.toss() else value // factor

    def keep_vertices(self, order: Sequence[int]) -> None:
        """An edge that loses all its vertices goes too."""
        super().keep_vertices(order)
        self.unlimited = {new for new, v in enumerate(order) if v in self.unlimited}
        self.keep_edges([e for e, edge in enumerate(self.members) if edge])

    def unlimited_vertex(self, weight: Number) -> int:
        v = self.vertex(weight, 0)
        self.unlimited.add(v)
        return v

    def twin(self, v: int) -> int:
        twin = self.vertex(self.weights[v], self.capacities[v], self.multiplicities[v])
        if v in self.unlimited:
            self.unlimited.add(twin)
        return twin

    def join(self, v: int, e: int) -> None:
        """In a full edge, the vertex takes another's place."""
        edge = self.members[e]
        if v not in edge:
            if len(edge) >= self.scope.rank:
                edge.pop(self.random.randrange(len(edge)))
            edge.append(v)


def _grow(draft: _Draft) -> None:
    draft.edge([draft.unlimited_vertex(1)], 1)


def _new_vertex(draft: _Draft) -> None:
    v = draft.unlimited_vertex(draft.random.choice(draft.weights) or 1)
    draft.join(v, draft.any_edge())
    _move_vertex(draft, v)


def _twin_vertex(draft: _Draft) -> None:
    """The twin joins each edge of a vertex, or stands in a copy of that edge."""
    v = draft.any_vertex()
    twin = draft.twin(v)
    for edge, demand in list(zip(draft.members, draft.demands, strict=True)):
        if v in edge and len(edge) < draft.scope.rank and draft.toss():
            edge.append(twin)
        elif v in edge:
            draft.edge([twin if u == v else u for u in edge], demand)
    _move_vertex(draft, twin)


def _drop_vertex(draft: _Draft) -> None:
    gone = draft.any_vertex()
    if draft.toss():
        draft.keep_edges([e for e, edge in enumerate(draft.members) if gone not in edge])
    draft.keep_vertices([v for v in range(len(draft.weights)) if v != gone])


def _move_vertex(draft: _Draft, v: int | None = None) -> None:
    """Positions break ties."""
    order = list(range(len(draft.weights)))
    order.insert(draft.any_vertex(), order.pop(draft.any_vertex() if v is None else v))
    draft.keep_vertices(order)


def _new_edge(draft: _Draft) -> None:
    count = len(draft.weights)
    size = min(count, draft.scope.rank, draft.random.choice((1, 2, 2, count)))
    draft.edge(
        draft.random.sample(range(count), size), 1 if draft.toss() else draft.demands[draft.any_edge()]
    )


def _split_edge(draft: _Draft) -> None:
    """Two edges share the demand of one. A vertex stays in both, or has a twin in the second."""
    e = draft.any_edge()
    part = draft.demands[e] // draft.random.choice((2, 2, 3, draft.k))
    draft.demands[e] -= part
    draft.edge([v if draft.toss() else draft.twin(v) for v in draft.members[e]], part)


def _drop_edge(draft: _Draft) -> None:
    e = draft.any_edge()
    del draft.members[e], draft.demands[e]


def _join_edge(draft: _Draft) -> None:
    draft.join(draft.any_vertex(), draft.any_edge())


def _leave_edge(draft: _Draft) -> None:
    e = draft.any_edge()
    if edge := draft.members[e]:
        edge.pop(draft.random.randrange(len(edge)))
    if not edge or draft.toss():
        draft.join(draft.any_vertex(), e)


def _demand(draft: _Draft) -> None:
    e = draft.any_edge()
    draft.demands[e] = draft.changed(draft.demands[e], [*draft.demands, *draft.limits()])


def _capacity(draft: _Draft) -> None:
    v, limits = draft.any_vertex(), draft.limits()
    if v not in draft.unlimited and draft.random.randrange(4) == 0:
        draft.unlimited.add(v)
    else:
        draft.set_capacity(v, draft.changed(limits[v], [*draft.demands, *limits]))


def _barely(draft: _Draft) -> None:
    """Some copies of a vertex just hold its demand, or just fail to."""
    v = draft.any_vertex()
    copies = draft.random.choice((1, draft.multiplicities[v] or 1)) * draft.random.choice((1, draft.k))
    demand = draft.around()[v]
    draft.set_capacity(v, max(0, ceiling(demand, copies) - draft.random.choice((0, 1, 1))))


def _multiplicity(draft: _Draft) -> None:
    v = draft.any_vertex()
    old = draft.multiplicities[v]
    draft.multiplicities[v] = draft.random.choice((1, 1, 2, old + 1, min(2 * old, draft.large), old // 2))


def _free(draft: _Draft) -> None:
    v = draft.any_vertex()
    draft.weights[v] = 0 if draft.weights[v] else draft.limits()[v]


def _rescale(draft: _Draft) -> None:
    """All amounts above some size grow together."""
    least, factor = draft.random.choice((0, 1, min(draft.demands))), draft.random.choice((2, 10, 100))
    if max(draft.demands) * factor <= draft.large:
        draft.demands = [d * factor if d > least else d for d in draft.demands]
        draft.capacities = [c * factor if c > least else c for c in draft.capacities]


def _weight(draft: _Draft) -> None:
    v = draft.any_vertex()
    draft.weights[v] = draft.changed(draft.weights[v], draft.weights)


_EDGE_MOVES = (_drop_edge, _join_edge, _leave_edge, _demand)
_NEED_AN_EDGE = (*_EDGE_MOVES, _new_edge, _new_edge, _split_edge, _new_vertex, _rescale, *_EDGE_MOVES)
_MOVES: tuple[Callable[[_Draft], None], ...] = (
    *_NEED_AN_EDGE,
    *(_twin_vertex, _drop_vertex, _drop_vertex, _move_vertex),
    *(_capacity, _barely, _multiplicity, _free),
)
"""A move that stands twice is made twice as often."""
