"""A second solver, in which faults can be planted. Without one it is right, but breaks ties differently."""

import time
from ctypes import c_int32, c_int64

from vchc_ref.core.rational import Rational as Q
from vchc_ref.core.rational import ceiling, parse

LATE_ETA = "eta rises with the multiplicity in a later release"
EPSILONS = {  # The latest time that counts as tied with the earliest.
    "times within 1e-7 count as tied": lambda time: time * (1 + Q(1, 10**7)),
    "times below 1e-9 count as 0": lambda time: max(time, Q(1, 10**9)),
}


def solver(fault=None):
    return lambda instance, k: Run(instance, k, fault).answer()


class Run:
    def __init__(self, instance, k, fault):
        self.fault, self.k = fault, k
        if fault == "k is read as one digit":
            k = int(str(k)[0])
        vertices, edges = instance["vertices"], instance["edges"]
        self.w, self.c, self.m = (
            [self.read(vertex[key]) for vertex in vertices] for key in ("weight", "capacity", "multiplicity")
        )
        self.d = [self.read(edge["demand"]) for edge in edges]
        position = {vertex["id"]: v for v, vertex in enumerate(vertices)}
        if fault == "numeric ids are taken for positions":
            position |= {name: int(name) for name in position if name.isdigit() and int(name) < len(vertices)}
        self.members = [[position[name] for name in edge["vertices"]] for edge in edges]
        if fault == "rows are in the order of the vertices":
            self.members = [sorted(edge) for edge in self.members]
        if fault == "the last edge is lost" and edges:
            self.d[-1] = Q(0)
        if fault == "a parallel edge is lost":
            sets = list(map(set, self.members))
            self.d = [Q(0) if sets[e] in sets[:e] else demand for e, demand in enumerate(self.d)]
        self.V, self.E = range(len(vertices)), range(len(edges))
        self.at = [[e for e in self.E if v in self.members[e]] for v in self.V]
        factor = 1 if fault == "k is ignored" else k
        self.supply = [factor * self.m[v] * self.c[v] for v in self.V]
        if fault == "k*m*c overflows 64 bits":
            self.supply = [Q(c_int64(int(q)).value) if q.denominator == 1 else q for q in self.supply]

    def read(self, number):
        value = Q(parse(str(number)))
        if self.fault == "numbers are read into 32 bits" and value.denominator == 1:
            return Q(c_int32(int(value)).value)
        if self.fault == "numbers are read into doubles" and value.denominator == 1:
            return Q(float(value))
        return value

    def search(self):
        """The pending vertices that unserved demand reaches, each with its edge and the vertex before it."""
        reached, queue = {}, [None]
        for u in queue:
            for e in sorted(self.open, reverse=True):
                if self.h[e][u] > 0 if u is not None else self.unserved[e] > 0:
                    for v in self.members[e]:
                        if v in self.pending and v not in reached:
                            reached[v] = e, u
                            if self.fault != "demand is never rerouted":
                                queue.append(v)
        return reached

    def fill(self, u):
        room = self.supply[u]
        if self.fault == "a demand within 1e-7 of the supply fits":
            asked = sum(self.unserved[e] for e in self.open.intersection(self.at[u]))
            room = asked if room < asked <= room * (1 + Q(1, 10**7)) else room
        while u in (reached := self.search()) and room > 0:
            path = [(*reached[u], u)]
            while (giver := path[-1][1]) is not None:
                path.append((*reached[giver], giver))
            amount = min(room, *(self.unserved[e] if a is None else self.h[e][a] for e, a, _ in path))
            for e, giver, taker in path:
                self.h[e][taker] += amount
                if giver is None:
                    self.unserved[e] -= amount
                else:
                    self.h[e][giver] -= amount
            room -= amount
        return reached

    def ascend(self):
        fault, c, V = self.fault, self.c, self.V
        self.y, self.z, self.eta = [Q(0) for _ in self.E], [Q(0) for _ in V], [Q(0) for _ in V]
        self.h = [dict.fromkeys(V, 0) for _ in self.E]
        self.open, self.unserved = {e for e in self.E if self.d[e] > 0}, list(self.d)
        self.pending, self.steps, self.closed_in, self.light_in = set(), [], {}, {}
        usable = [
            v for v in V if self.supply[v] > 0 or (fault == "zero capacity is divided by" and self.m[v])
        ]
        slack, clock = {v: self.w[v] for v in usable}, Q(0)
        while self.open:
            demand = [sum(self.d[e] for e in self.at[v] if e in self.open) for v in V]
            rate = {v: min(c[v], demand[v]) for v in slack if demand[v]}
            if fault == "the rate is always the capacity":
                rate = {v: c[v] for v in rate}
            if not rate:
                return
            if fault == "keys are never updated":
                rate = {v: min(c[v], sum(self.d[e] for e in self.at[v])) for v in rate}
            choose = max if fault == "the heap gives the largest" else min
            u = choose(reversed(rate), key=lambda v: slack[v] / rate[v])
            if fault in EPSILONS:
                times = {v: clock + slack[v] / rate[v] for v in rate}
                u = min(v for v in rate if times[v] <= EPSILONS[fault](times[u]))
            rise = Q(slack[u] // rate[u]) if fault == "integer division" else slack[u] / rate[u]
            while fault == "a step of length zero never ends" and not rise and not clock:
                time.sleep(0.01)
            clock += rise
            for e in self.open:
                self.y[e] = clock
            for v in V:
                if demand[v] > c[v] or (fault == ">= for > in the test for heavy" and demand[v] == c[v]):
                    self.z[v], self.light_in[v] = clock, len(self.steps)
                if v in self.pending and fault != "eta never rises":
                    is_late = fault == LATE_ETA and len(self.pending) > 1 and self.closed_in
                    self.eta[v] += c[v] * rise * (self.m[v] if is_late else 1)
            for v in rate:
                slack[v] -= rate[v] * rise
            del slack[u]
            self.release(u, clock)

    def release(self, u, clock):
        self.pending.add(u)
        if self.fault == "a fixed array holds 16 pending vertices" and len(self.pending) > 16:
            raise IndexError("pending[16]")
        released = self.pending - self.fill(u).keys()
        if self.fault == "a full vertex is released at once":
            released = {u}
        self.pending -= released
        for e in self.open & {e for v in released for e in self.at[v]}:
            self.open.remove(e)
            self.closed_in[e] = len(self.steps)
        self.steps.append({"vertex": u, "time": clock, "released": sorted(released, reverse=True)})

    def located(self, load):
        maps = {}
        for step in self.steps:
            if step["released"] and load[v := step["vertex"]] <= self.c[v]:
                light = self.light_in.get(v, -1)
                ell = {
                    e: self.d[e] if self.closed_in.get(e, -1) > light else self.h[e][v] for e in self.at[v]
                }
                for e in reversed(self.at[v]):
                    if self.closed_in.get(e) == light and self.fault != "the map l is not padded":
                        ell[e] += min(self.c[v] - sum(ell.values()), self.d[e] - ell[e])
                if self.fault == "the map l takes the dearest edges, whichever it serves":
                    ell, room = {}, self.c[v]
                    for e in sorted(self.at[v], key=lambda e: -self.y[e]):
                        ell[e] = max(self.h[e][v], min(room, self.d[e]))
                        room = max(0, room - ell[e])
                maps[v] = ell
        return maps

    def reassigned(self, load, maps, full):
        final, load = [dict(row) for row in self.h], list(load)
        if self.fault == "unsaturated vertices take demand":
            idle = set(self.V).difference(step["vertex"] for step in self.steps)
            maps = maps | {v: {e: self.d[e] for e in self.at[v]} for v in idle if self.supply[v] > 0}
        for e in reversed(self.E) if self.fault != "reassignment is skipped" else ():
            for u in self.members[e]:
                for v in self.members[e]:
                    if u not in full and load[u] > self.c[u] and v in maps and u not in maps:
                        amount = min(final[e][u], maps[v][e] - final[e][v])
                        final[e][u], final[e][v] = final[e][u] - amount, final[e][v] + amount
                        load[u], load[v] = load[u] - amount, load[v] + amount
                        if amount and self.fault == "a giver moves once on each edge":
                            break
            if self.fault == "only the first edge with a giver is reassigned" and final[e] != self.h[e]:
                break
        return final, load

    def answer(self):
        self.ascend()
        if self.open:
            return {"status": "infeasible", "hall_set": sorted(self.open)}
        w, c, V = self.w, self.c, self.V
        full = {step["vertex"] for step in self.steps if not step["released"]}
        load = [sum(self.h[e][v] for e in self.at[v]) for v in V]
        maps = self.located(load)
        final, final_load = self.reassigned(load, maps, full)

        def charge(e, v):
            if v not in full and final_load[v] > c[v]:
                return 2 * final[e][v]
            return maps[v][e] if v in maps else self.h[e][v]

        for v in V:
            if not self.m[v] and self.fault != "vertices without copies get no eta":
                paid = c[v] * self.z[v] + sum(self.d[e] * max(0, self.y[e] - self.z[v]) for e in self.at[v])
                self.eta[v] = max(0, paid - w[v])
        copies = [ceiling(final_load[v], c[v]) if final_load[v] else 0 for v in V]
        if self.fault == "copies are load // c + 1":
            copies = [final_load[v] // c[v] + 1 if final_load[v] else 0 for v in V]
        f, k = max([2, *map(len, self.members)]), self.k
        ratio = Q(k * (f - 1), k - 1) if k > 1 else None
        return {
            "status": "cover",
            "claims": {
                "cost": sum(w[v] * copies[v] for v in V),
                "lower_bound": sum(self.d[e] * self.y[e] for e in self.E)
                - sum(self.m[v] * self.eta[v] for v in V),
                "ratio": ratio
                and (ratio if self.fault == "the published ratio is claimed" else max(f, ratio)),
            },
            "assignment": self.table(lambda e, v: final[e][v]),
            "dual": {"y": self.y, "z": self.z, "eta": self.eta},
            "proof": {
                "initial_assignment": self.table(lambda e, v: self.h[e][v]),
                "saturation_order": self.steps,
                "charges": self.table(charge),
            },
        }

    def table(self, entry):
        return [[entry(e, v) for v in self.members[e]] for e in self.E]
