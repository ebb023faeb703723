"""Which vertex saturates next, and when.

All open edges have the same y, the time. A heavy vertex saturates at w/c. A light one saturates when
its closed edges, each at its own y, and its open ones pay its weight (Lemma 6). That moment only moves
later, so a stale key is a lower bound and a lazy heap serves.

Times are long rationals. The heap therefore holds fixed-point lower bounds, and an exact time is worked
out only for a vertex that may be next. The bounds save work; exact times decide.
"""

from array import array
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from heapq import heapify, heappop, heappush, heapreplace
from operator import gt

from gmpy2 import lcm, mpz

from vchc_ref.core.engine import BEFORE_START
from vchc_ref.core.rational import Number, Rational, total
from vchc_ref.core.support.meter import Meter

_GUARD_BITS = 24  # Of the fixed point. With so many, few bounds are too close to tell apart.
_MOST_BITS = 4096  # A coarser fixed point only sends more vertices to their exact times.
_BLOCK = 512  # Distinct times that are summed over one common denominator.
_WORD = 1 << 62  # A difference of two such numbers still fits in 64 bits.
_LONG = mpz(1) << 1024
"""Shorter times are not worth counting against the limit on arithmetic."""


def _packed(values: Sequence[int]) -> MutableSequence[Number]:
    """In machine words if they fit. An array has no objects to chase, which spares most cache misses."""
    return array("q", values) if max(values, default=0) < _WORD else list(values)


class Clock:
    """The vertices of V^φ, in the order in which they saturate."""

    def __init__(
        self,
        weights: Sequence[Number],
        capacities: Sequence[Number],
        demands: Sequence[Number],
        members: Sequence[Sequence[int]],
        incident: Sequence[Sequence[int]],
        closed_in: Sequence[int],
    ) -> None:
        self._weights, self._meter = weights, Meter()
        self._members, self._incident, self._closed_in = members, incident, closed_in
        self.times: list[Rational] = []
        """The time of each step."""
        self.light_in = array("i", [BEFORE_START]) * len(weights)
        """For each vertex, the step in which it turned light."""
        self._fractions: list[tuple[int, int]] = []  # The distinct times, as numerator and denominator.
        self._moment_of = array("i")  # For each step, which of those is its time.
        around = [sum(map(demands.__getitem__, edges)) for edges in incident]
        self._heavy = bytearray(map(gt, around, capacities))

        # In fixed point: what each vertex has yet to collect, rounded down, and the time, rounded up.
        finest = max((int(w.denominator) for w in weights), default=1)
        widest = int(max(around, default=0))
        self._one = 1 << min(_GUARD_BITS + finest.bit_length() + widest.bit_length(), _MOST_BITS)
        self._latest = 0

        # Rounding takes what is owed at most a vertex's demand below 0.
        whole = {*map(type, demands), *map(type, capacities)} == {int}
        column: Callable[[Sequence[Number]], MutableSequence[Number]] = list
        if whole and widest < _WORD:
            column = _packed
        self._capacities, self._demands = column(capacities), column(demands)
        self._open_demand = column(around)  # d^φ, or 0 outside V^φ.
        self._least_owed = column([int(w * self._one) for w in weights])

    def __iter__(self) -> Iterator[tuple[int, Number]]:
        """Each vertex as it saturates, with its d^φ. Of several at one time, the lowest position is first.

        A vertex of V^φ is in one of two heaps. In `waiting` it has a cheap lower bound on its time, and in
        `near` an exact time. Whenever the lowest bound could beat the earliest exact time, that bound is
        brought up to date or, if it is, exchanged for an exact time. So the top of `near` is next once no
        bound is below it, unless an edge has closed at that vertex meanwhile. Then it waits again.
        """
        open_demand, capacities, heavy = self._open_demand, self._capacities, self._heavy
        least_owed, n = self._least_owed, len(open_demand)
        # A key packs a lower bound on the time with the position.
        waiting = [
            int(least_owed[v] // min(q, capacities[v])) * n + v for v, q in enumerate(open_demand) if q
        ]
        heapify(waiting)
        # The few with exact times: (⌊time⌋ in fixed point, time, position, d^φ then, steps taken then).
        near: list[tuple[int, Rational, int, Number, int]] = []
        now = Rational(-1)
        moment = -1  # Counts the distinct times.
        before_now = 0  # The number of steps at earlier times.
        while waiting or near:
            if waiting and (not near or waiting[0] // n <= near[0][0]):
                key, v = divmod(waiting[0], n)
                if not (demand := open_demand[v]):
                    heappop(waiting)
                    continue
                rate = capacities[v] if heavy[v] else demand
                if (least := least_owed[v] // rate) > key:
                    heapreplace(waiting, int(least) * n + v)
                else:
                    heappop(waiting)
                    time = self._exact_time(v, rate)
                    p, q = time.numerator, time.denominator
                    if p > _LONG or q > _LONG:
                        self._meter.spend_on(time, len(self._incident[v]))
                    floor = int(p * self._one // q)
                    heappush(near, (floor, time, v, demand, len(self.times)))
                continue
            floor, time, v, demand, taken = heappop(near)
            if not open_demand[v]:
                continue
            # An edge that closed since then has delayed v, unless it closed at this very time.
            if demand != open_demand[v] and (taken < before_now or time != now):
                heappush(waiting, floor * n + v)
                continue
            if time != now:
                now = time
                moment += 1
                before_now = len(self.times)
                self._latest = floor + 1
                self._fractions.append((time.numerator, time.denominator))
            self.times.append(now)
            self._moment_of.append(moment)
            demand, open_demand[v] = open_demand[v], 0
            yield v, demand

    def release(self, vertices: Sequence[int], edges: Sequence[int]) -> None:
        """In the current step these vertices are released, and these edges stop rising."""
        open_demand, capacities, heavy = self._open_demand, self._capacities, self._heavy
        least_owed, latest = self._least_owed, self._latest
        demands, members, step = self._demands, self._members, len(self.times) - 1
        for v in vertices:
            if heavy[v]:
                self.light_in[v] = step
        for e in edges:
            demand = demands[e]
            paid = demand * latest
            for v in members[e]:
                if left := open_demand[v]:
                    left = open_demand[v] = left - demand
                    if not heavy[v]:
                        least_owed[v] -= paid
                    elif left <= capacities[v]:
                        # z_v stops here, and pays for the room beside the open edges.
                        heavy[v], self.light_in[v] = False, step
                        least_owed[v] -= (capacities[v] - left) * latest

    def _exact_time(self, v: int, rate: Number) -> Rational:
        """When v saturates unless another of its edges closes first."""
        if self._heavy[v]:
            return Rational(self._weights[v], rate)
        # ℓ_v on the closed edges, summed by time. It pads to c_v units at the time when v turned light.
        closed_in, demands, moment_of = self._closed_in, self._demands, self._moment_of
        light_in = self.light_in[v]
        amounts: dict[int, Number] = {}
        for e in self._incident[v]:
            if (step := closed_in[e]) > light_in:
                moment = moment_of[step]
                amounts[moment] = amounts.get(moment, 0) + demands[e]
        if light_in != BEFORE_START:
            padding = self._capacities[v] - rate - sum(amounts.values())
            amounts[moment_of[light_in]] = amounts.get(moment_of[light_in], 0) + padding
        moments = sorted(amounts, reverse=True)
        if len(moments) <= _BLOCK:
            paid, common = self._sum(moments, amounts)
            return Rational(self._weights[v] * common - paid, rate * common)
        # One common denominator of very many unrelated ones would take quadratic time.
        blocks = (self._sum(moments[i : i + _BLOCK], amounts) for i in range(0, len(moments), _BLOCK))
        return Rational(self._weights[v] - total(Rational(*block) for block in blocks), rate)

    def _sum(self, moments: list[int], amounts: dict[int, Number]) -> tuple[Number, int]:
        """Σ amount·time as an unreduced fraction over a running common denominator, which saves the gcds.

        The latest moment comes first, since its denominator tends to be a multiple of earlier ones.
        """
        numerator, common = 0, 1
        for moment in moments:
            p, q = self._fractions[moment]
            factor, rest = divmod(common, q)
            if rest:
                wider = lcm(common, q)
                numerator *= wider // common
                common, factor = wider, wider // q
            numerator += amounts[moment] * factor * p
        return numerator, common
