"""The exact optimum. Enumeration shares no code with the solver, so that it can judge it.

The numbers of copies are enumerated in boxes, low ≤ x ≤ high. A box is dropped when even fractional
copies cost as much as the best cover so far, and split otherwise. So a multiplicity of 2^64 is not
counted through. Where no capacity binds, hitting_sets.py is much faster, and is used instead.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import compress
from math import lcm

from vchc_ref.core.instance import Instance, Table
from vchc_ref.core.rational import Number, Rational, ceiling, dot, simplest
from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats import Source, read_instance
from vchc_ref.search.hitting_sets import MOST_VERTICES, cheapest_hitting_set

_FEW_STEPS = 2_000_000  # About a second, after which `optimize` is the better bet.


class TooLargeError(InputError):
    """The optimum would take more steps or time than were allowed. It is an `InputError`.

    Example:
        >>> from vchc_ref.testing import TooLargeError, optimum
        >>> try:
        ...     optimum("docs/examples/clinics.json", max_steps=1)
        ... except TooLargeError:
        ...     print("one step is too few")
        one step is too few
    """


@dataclass(frozen=True)
class Optimum:
    """A cheapest cover within the original multiplicities, by position, as `optimum` returns it.

    Attributes:
        cost: The weight of all copies.
        copies: The number of copies of each vertex.
        assignment: The witness: a row for each edge, and in it the amount that each of its vertices serves.

    Example:
        >>> from vchc_ref.testing import optimum
        >>> best = optimum({"vertices": [{"id": "a", "weight": 3}], "edges": [{"vertices": ["a"]}]})
        >>> print(best.cost, best.copies)
        3 (1,)
    """

    cost: Number
    copies: tuple[int, ...]
    assignment: Table


def optimum(
    instance: Source, *, max_steps: int | None = None, time_limit: float | None = None
) -> Optimum | None:
    """A cheapest cover with at most m copies of each vertex: an oracle for small instances.

    It enumerates, with no code of the solver's. If that takes too long it asks `vchc_ref.optimize`, whose
    proof the checker verifies.

    Args:
        instance: An `Instance`, a path, or anything else that `read_instance` takes.
        max_steps: How far to enumerate. The default takes about a second. Without `time_limit`, a given
            number also rules out `optimize`.
        time_limit: The seconds for `optimize`, by default 60.

    Returns:
        An `Optimum`, or None if there is no cover.

    Raises:
        TooLargeError: The optimum stays open.
        InputError: The input is bad.

    Example:
        >>> from vchc_ref.testing import optimum
        >>> print(optimum("docs/examples/clinics.json").cost)
        4800
    """
    problem = read_instance(instance)
    try:
        return enumerated_optimum(problem, max_steps=_FEW_STEPS if max_steps is None else max_steps)
    except TooLargeError:
        if max_steps is not None and time_limit is None:
            raise
    from vchc_ref.optimizing import OPTIMIZE_SECONDS, optimize
    from vchc_ref.solving.result import unwrapped

    cover = unwrapped(
        optimize(problem, time_limit=OPTIMIZE_SECONDS if time_limit is None else time_limit)
    ).cover
    if cover is None or cover.is_optimal:
        return Optimum(simplest(cover.cost), tuple(cover.copies), cover.assignment) if cover else None
    if max_steps is None:
        with suppress(TooLargeError):  # Enumeration does better where numbers are beyond floats.
            return enumerated_optimum(problem)
    raise TooLargeError(
        f"the optimum of {problem!r} lies between {shown(cover.lower_bound)} and {shown(cover.cost)}; "
        "raise time_limit or max_steps, and install the extra highs if it is missing"
    )


def enumerated_optimum(instance: Source, *, max_steps: int = 20_000_000) -> Optimum | None:
    """`optimum` by enumeration alone.

    The time is exponential in the number of vertices. Past `max_steps` (a step is a visit to a vertex
    of an edge; the default takes some seconds) it raises `TooLargeError`.
    """
    search = _Search(read_instance(instance), max_steps)
    return search.by_hitting_sets() if search.suits_hitting_sets else search.by_boxes()


class _Search:
    """Amounts and weights are scaled to integers."""

    def __init__(self, instance: Instance, max_steps: int) -> None:
        self.instance, self.steps_left = instance, max_steps
        self.unit = lcm(*(int(q.denominator) for q in (*instance.capacities, *instance.demands)))
        self.coin = lcm(*(int(w.denominator) for w in instance.weights))
        self.weights = [int(w * self.coin) for w in instance.weights]
        self.demands = [int(d * self.unit) for d in instance.demands]
        self.places: list[list[tuple[int, int]]] = [[] for _ in self.weights]
        for e, members in enumerate(instance.members):
            for slot, v in enumerate(members):
                self.places[v].append((e, slot))
        incident = [sum(self.demands[e] for e, _ in places) for places in self.places]
        self.capacities = [
            min(int(c * self.unit), most) for c, most in zip(instance.capacities, incident, strict=True)
        ]
        self.useful_copies = [
            min(m, ceiling(most, c)) if c else 0
            for m, c, most in zip(instance.multiplicities, self.capacities, incident, strict=True)
        ]
        usable = [v for v, x in enumerate(self.useful_copies) if x]
        self.by_price = sorted(usable, key=lambda v: Rational(self.weights[v], self.capacities[v]))
        self.suits_hitting_sets = len(usable) <= MOST_VERTICES and all(
            self.capacities[v] == incident[v] for v in usable
        )

    def by_hitting_sets(self) -> Optimum | None:
        """One copy of any vertex serves all its edges, so each edge with demand needs one chosen vertex."""
        members, demands = self.instance.members, self.instance.demands
        edges = [[v for v in edge if self.useful_copies[v]] for edge in compress(members, demands)]
        chosen = cheapest_hitting_set(self.weights, edges, self.spend)
        if chosen is None:
            return None
        servers = [next((v for v in edge if v in chosen), None) for edge in members]
        rows = zip(members, demands, servers, strict=True)
        assignment = [[demand if v == server else 0 for v in edge] for edge, demand, server in rows]
        used = set(compress(servers, demands))
        copies = tuple(int(v in used) for v in range(len(self.weights)))
        return Optimum(simplest(dot(copies, self.instance.weights)), copies, assignment)

    def by_boxes(self) -> Optimum | None:
        weights, capacities = self.weights, self.capacities
        best: tuple[int, list[int], list[list[int]]] | None = None
        boxes = [([0] * len(weights), self.useful_copies)]
        while boxes:
            low, high = boxes.pop()
            relaxed = self.cheapest_flow(low, high)
            if relaxed is None:
                continue
            load, flow = relaxed
            copies = [ceiling(q, c) if q else 0 for q, c in zip(load, capacities, strict=True)]
            cost = sum(w * x for w, x in zip(weights, copies, strict=True))
            if best is None or cost < best[0]:
                best = cost, copies, flow
            partial = [v for v in self.by_price if copies[v] > low[v] and load[v] % capacities[v]]
            whole = sum(weights[v] * max(low[v], copies[v]) for v in self.by_price)
            unused = sum(Rational(weights[v] * (-load[v] % capacities[v]), capacities[v]) for v in partial)
            if whole - unused <= best[0] - 1:  # Costs are integers, so a better one is lower by at least 1.
                v = min(partial, key=lambda v: (high[v] - low[v], -weights[v]))
                boxes.append((low, [*high[:v], copies[v] - 1, *high[v + 1 :]]))
                boxes.append(([*low[:v], copies[v], *low[v + 1 :]], high))
        if best is None:
            return None
        assignment = [[simplest(Rational(amount, self.unit)) for amount in row] for row in best[2]]
        return Optimum(simplest(Rational(best[0], self.coin)), tuple(best[1]), assignment)

    def cheapest_flow(
        self, low: Sequence[int], high: Sequence[int]
    ) -> tuple[list[int], list[list[int]]] | None:
        """The loads and the assignment of a cheapest fractional cover in the box, if there is one.

        The loads that a flow can have form a polymatroid, so greed is optimal: fill the copies that
        are paid for already, and then the others by their price per unit.
        """
        flow = [[0] * len(members) for members in self.instance.members]
        unserved, load = list(self.demands), [0] * len(low)
        self.spend(len(flow) + len(load))
        for limit in (low, high):
            for v in self.by_price:
                while (room := limit[v] * self.capacities[v] - load[v]) and (
                    gained := self.augment(v, room, flow, unserved)
                ):
                    load[v] += gained
        return None if any(unserved) else (load, flow)

    def augment(self, start: int, room: int, flow: list[list[int]], unserved: list[int]) -> int:
        """Bring unserved demand to `start` along a shortest path, leaving other loads as they are."""
        gives: dict[int, tuple[int, int, int, int]] = {}  # Vertex: edge, its slot, the taker's slot, taker.
        queue = [start]
        for v in queue:
            for e, slot in self.places[v]:
                if unserved[e]:
                    path, u = [], v
                    while u != start:
                        path.append(gives[u])
                        u = gives[u][3]
                    amount = min(room, unserved[e], *(flow[edge][source] for edge, source, _, _ in path))
                    for edge, source, target, _ in path:
                        flow[edge][source] -= amount
                        flow[edge][target] += amount
                    flow[e][slot] += amount
                    unserved[e] -= amount
                    return amount
                self.spend(len(flow[e]))
                for other, u in enumerate(self.instance.members[e]):
                    if flow[e][other] and u != start and u not in gives:
                        gives[u] = e, other, slot, v
                        queue.append(u)
        return 0

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise TooLargeError(
                f"{self.instance!r} is too large for the exact optimum by enumeration; raise max_steps"
            )
