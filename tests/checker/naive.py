"""The paper by brute force, sharing nothing with the checker or the solver.

`honest` runs it and makes every free choice at random. `is_valid` judges a certificate by the definitions:
it raises the dual step by step, tries every subset for a release, and tries every order of moves.
"""

from functools import partial
from itertools import combinations

from gmpy2 import mpq


def subsets(items):
    return [set(chosen) for size in range(len(items) + 1) for chosen in combinations(sorted(items), size)]


def written(value):
    """Numbers as a writer gives them, also inside lists and objects."""
    if isinstance(value, dict):
        return {key: written(item) for key, item in value.items()}
    if isinstance(value, list):
        return [written(item) for item in value]
    if isinstance(value, mpq):
        return int(value) if value.denominator == 1 and abs(value) < 2**53 else str(value)
    return value


def instance_of(vertices, edges):
    """From (weight, capacity, multiplicity) and (members, demand). The ids are a, b, ... and e0, e1, ..."""
    names = "abcdefghijklmnopqrstuvwxyz"
    return {
        "vertices": [
            {"id": name, "weight": w, "capacity": c, "multiplicity": m}
            for name, (w, c, m) in zip(names, vertices, strict=False)
        ],
        "edges": [
            {"id": f"e{index}", "vertices": list(members), "demand": demand}
            for index, (members, demand) in enumerate(edges)
        ],
    }


def random_instance(rng):
    def number(most):
        return written(mpq(rng.randint(rng.random() > 0.1, most), rng.choice([1, 1, 1, 2])))

    names = "abcde"[: rng.randint(1, 5)]
    vertices = [(number(6), number(4), rng.choice([0, 1, 1, 1, 1, 2, 3])) for _ in names]
    sizes = [min(len(names), rng.choice([1, 2, 2, 3, 3, 4])) for _ in range(rng.randint(0, 5))]
    edges = [(rng.sample(names, size), number(5)) for size in sizes]
    edges += [("", rng.randint(0, 1))] * (rng.random() < 0.05)
    return instance_of(vertices, edges)


class Problem:
    """Tables are dictionaries by (edge, vertex)."""

    def __init__(self, instance, k):
        vertices, edges = instance["vertices"], instance["edges"]
        names = [vertex["id"] for vertex in vertices]
        self.k, self.V, self.E = k, range(len(vertices)), range(len(edges))
        self.w, self.c, self.m = (
            [mpq(v[key]) for v in vertices] for key in ("weight", "capacity", "multiplicity")
        )
        self.d = [mpq(edge["demand"]) for edge in edges]
        self.members = [[names.index(name) for name in edge["vertices"]] for edge in edges]
        self.at = [[e for e in self.E if v in self.members[e]] for v in self.V]
        self.pairs = [(e, v) for e in self.E for v in self.members[e]]
        self.f = max([2, *map(len, self.members)])

    def load(self, table, v):
        return sum(table[e, v] for e in self.at[v])

    def excess(self, edges, vertices, factor):
        """By how much the edges' demand exceeds what their members among these vertices can hold."""
        members = {v for e in edges for v in self.members[e]} & set(vertices)
        return sum(self.d[e] for e in edges) - sum(factor * self.m[v] * self.c[v] for v in members)

    def shortfall(self, edges, vertices):
        """What the best flow leaves unserved, by Hall's theorem."""
        return max(self.excess(some, vertices, self.k) for some in subsets(edges))

    def hall_set(self, factor):
        return next((sorted(some) for some in subsets(self.E) if self.excess(some, self.V, factor) > 0), None)

    def claims(self, final, y, eta):
        cost = sum(self.w[v] * -(-self.load(final, v) // self.c[v]) for v in self.V if self.c[v])
        bound = sum(self.d[e] * y[e] for e in self.E) - sum(self.m[v] * eta[v] for v in self.V)
        ratio = None if self.k == 1 else max(mpq(self.f), (1 + mpq(1, self.k - 1)) * (self.f - 1))
        return {"cost": cost, "lower_bound": bound, "ratio": ratio}

    def rows(self, table):
        return [[table[e, v] for v in self.members[e]] for e in self.E]


class Ascent:
    def __init__(self, problem):
        self.p = p = problem
        self.time, self.y, self.z, self.eta = (
            mpq(0),
            [mpq(0)] * len(p.E),
            [mpq(0)] * len(p.V),
            [mpq(0)] * len(p.V),
        )
        self.g = dict.fromkeys(p.pairs, mpq(0))
        self.open = {e for e in p.E if p.d[e]}
        self.saturated, self.pending, self.was_pending = set(), set(), set()

    def open_demand(self, v):
        return sum(self.p.d[e] for e in self.p.at[v] if e in self.open)

    def next_vertices(self):
        """The time of the next saturation and the vertices that are tied for it."""
        p = self.p
        waits = {
            v: (p.w[v] - payment(p, v, self.z, self.g, self.eta)) / min(p.c[v], self.open_demand(v))
            for v in p.V
            if v not in self.saturated and p.m[v] * p.c[v] * self.open_demand(v)
        }
        least = min(waits.values(), default=0)
        return self.time + least, [v for v in waits if waits[v] == least]

    def saturate(self, u, time):
        """Raise the dual until `time`, saturate u, and return the vertices released and the edges closed."""
        p, rise, self.time = self.p, time - self.time, time
        for e in self.open:
            self.y[e] += rise
        for v in p.V:
            if self.open_demand(v) > p.c[v]:
                self.z[v] += rise
            else:
                self.g.update({(e, v): self.g[e, v] + rise for e in self.open & set(p.at[v])})
            self.eta[v] += p.c[v] * rise * (v in self.pending)
        self.saturated.add(u)
        self.pending.add(u)
        able = [some for some in subsets(self.pending) if not p.shortfall(self.near(some), some)]
        released = self.choose_release(able)
        closed = self.near(released)
        self.was_pending |= {u} - released
        self.pending -= released
        self.open -= closed
        return released, closed

    def choose_release(self, able):
        return max(able, key=len)

    def filled_last(self, u, released):
        return u

    def near(self, vertices):
        return {e for v in vertices for e in self.p.at[v]} & self.open


def payment(p, v, z, g, eta):
    return p.c[v] * z[v] + sum(p.d[e] * g[e, v] for e in p.at[v]) - eta[v]


def plain_eta(p, v, y):
    return max(0, p.c[v] * max([0, *(y[e] for e in p.at[v])]) - p.w[v])


def random_flow(p, edges, vertices, last, rng):
    """Fill one vertex after another by augmenting paths, `last` last."""
    flow = dict.fromkeys(p.pairs, mpq(0))

    def pull(v, most, seen):
        for e in rng.sample(p.at[v], len(p.at[v])):
            if e in edges - seen:
                seen.add(e)
                amount = min(most, p.d[e] - sum(flow[e, b] for b in p.members[e]))
                for b in p.members[e]:
                    if not amount and b != v and flow[e, b]:
                        amount = pull(b, min(most, flow[e, b]), seen)
                        flow[e, b] -= amount
                if amount:
                    flow[e, v] += amount
                    return amount
        return 0

    for v in [*rng.sample(sorted(vertices - {last}), len(vertices) - 1), last]:
        while (room := p.k * p.m[v] * p.c[v] - p.load(flow, v)) and pull(v, room, set()):
            pass
    return flow


def random_ell(p, v, h, y, rng):
    """Start from h and fill up to c from the edges that closed last."""
    ell = {(e, v): h[e, v] for e in p.at[v]}
    for e in sorted(p.at[v], key=lambda e: (-y[e], rng.random())):
        ell[e, v] += min(p.d[e] - ell[e, v], p.c[v] - p.load(ell, v))
    return ell


def moves(p, ascent, h, ell, now):
    """Each assignment that one move of the reassignment leads to."""
    for e, u in p.pairs:
        if u not in ascent.was_pending and now[e, u] > 0 and p.load(now, u) > p.c[u]:
            for v in p.members[e]:
                if v in ascent.saturated and p.load(h, v) < p.c[v] and now[e, v] < ell[e, v]:
                    amount = min(now[e, u], ell[e, v] - now[e, v])
                    yield now | {(e, u): now[e, u] - amount, (e, v): now[e, v] + amount}


def charge_map(p, ascent, h, final, ell):
    def charge(e, v):
        if v in ascent.was_pending:
            return h[e, v]
        if p.load(final, v) > p.c[v]:
            return 2 * final[e, v]
        if p.load(h, v) > p.c[v]:
            return h[e, v]
        return ell[e, v] if v in ascent.saturated else 0

    return {pair: charge(*pair) for pair in p.pairs}


def honest(instance, k, rng, *, with_g=True, ascend=Ascent):
    """The certificate of some run of the algorithm. A test may put a cheating ascent in its place."""
    p = Problem(instance, k)
    head = {"format": "vchc-certificate", "version": 1, "instance": instance, "k": k}
    if p.hall_set(k):
        return head | {"status": "infeasible", "hall_set": p.hall_set(k)}
    ascent, h, steps = ascend(p), dict.fromkeys(p.pairs, mpq(0)), []
    while ascent.next_vertices()[1]:
        time, tied = ascent.next_vertices()
        u = rng.choice(tied)
        released, closed = ascent.saturate(u, time)
        steps.append({"vertex": u, "time": time, "released": rng.sample(sorted(released), len(released))})
        if released:
            last = ascent.filled_last(u, released)
            flows = [random_flow(p, closed, released, last, rng) for _ in range(rng.randint(1, 2))]
            h = {pair: h[pair] + sum(flow[pair] for flow in flows) / len(flows) for pair in h}
    y, z, g, eta = ascent.y, ascent.z, ascent.g, ascent.eta
    for v in p.V:
        if not p.m[v] * p.c[v] and rng.random() < 0.5:
            z[v], eta[v] = max([0, *(y[e] for e in p.at[v])]), plain_eta(p, v, y)
            g |= {(e, v): 0 for e in p.at[v]}
        eta[v] += max(0, payment(p, v, z, g, eta) - p.w[v])
    ell = {pair: units for v in p.V for pair, units in random_ell(p, v, h, y, rng).items()}
    final = h
    while options := list(moves(p, ascent, h, ell, final)):
        final = rng.choice(options)
    charges = charge_map(p, ascent, h, final, ell)
    body = {
        "status": "cover",
        "claims": p.claims(final, y, eta),
        "assignment": p.rows(final),
        "dual": {"y": y, "z": z, "eta": eta} | ({"g": p.rows(g)} if with_g else {}),
        "proof": {"initial_assignment": p.rows(h), "saturation_order": steps, "charges": p.rows(charges)},
    }
    return head | written(body) | ({"hall_set": p.hall_set(1)} if p.hall_set(1) else {})


def number_in(certificate, item):
    if isinstance(item, str) and item.startswith("@"):
        return mpq(certificate["values"][int(item[1:])])
    return None if item is None else mpq(item)


class Reading:
    """The numbers of a well-formed certificate of a cover."""

    def __init__(self, certificate):
        self.p = Problem(certificate["instance"], certificate["k"])
        self.number = partial(number_in, certificate)
        dual = certificate["dual"]
        self.y, self.z, self.eta = ([self.number(item) for item in dual[key]] for key in ("y", "z", "eta"))
        self.g = {(e, v): max(0, self.y[e] - self.z[v]) for e, v in self.p.pairs}
        if "g" in dual:
            self.g = self.table(dual["g"])
        self.final = self.table(certificate["assignment"])

    def table(self, rows):
        return dict(zip(self.p.pairs, (self.number(item) for row in rows for item in row), strict=True))


def with_true_claims(certificate):
    """The certificate with the claims that a careful forger would write."""
    if certificate["status"] != "cover":
        return certificate
    read = Reading(certificate)
    return certificate | {"claims": written(read.p.claims(read.final, read.y, read.eta))}


def is_valid(certificate, level):
    """Whether a well-formed certificate is right."""
    p, infeasible = Problem(certificate["instance"], certificate["k"]), certificate["status"] == "infeasible"
    if "hall_set" in certificate:
        edges = certificate["hall_set"]
        if len(set(edges)) < len(edges) or p.excess(edges, p.V, p.k if infeasible else 1) <= 0:
            return False
    if infeasible:
        return True
    read = Reading(certificate)
    if not _bound_holds(read, {key: read.number(item) for key, item in certificate["claims"].items()}):
        return False
    return level == "bound" or ("proof" in certificate and _was_run(read, certificate["proof"]))


def _bound_holds(read, claims):
    p, y, z, g, eta, final = read.p, read.y, read.z, read.g, read.eta, read.final
    return (
        all(value >= 0 for value in [*final.values(), *g.values(), *y, *z, *eta])
        and all(sum(final[e, v] for v in p.members[e]) >= p.d[e] for e in p.E)
        and all(p.load(final, v) <= p.k * p.m[v] * p.c[v] for v in p.V)
        and all(y[e] <= z[v] + g[e, v] for e, v in p.pairs)
        and all(payment(p, v, z, g, eta) <= p.w[v] for v in p.V)
        and claims == p.claims(final, y, eta)
        and (p.k == 1 or claims["cost"] <= claims["ratio"] * claims["lower_bound"])
    )


def _was_run(read, proof):
    p, h, ell = read.p, read.table(proof["initial_assignment"]), read.table(proof["charges"])
    ascent, allowed = Ascent(p), set()
    for step in proof["saturation_order"]:
        u, (time, tied) = step["vertex"], ascent.next_vertices()
        if u not in tied or read.number(step["time"]) != time:
            return False
        released, closed = ascent.saturate(u, time)
        if sorted(step["released"]) != sorted(released):
            return False
        if released and p.load(h, u) != p.shortfall(closed, released - {u}):
            return False
        allowed |= {(e, v) for e in closed for v in released}
    return (
        not ascent.open
        and all(h[pair] == 0 or (h[pair] > 0 and pair in allowed) for pair in p.pairs)
        and all(sum(h[e, v] for v in p.members[e]) == p.d[e] for e in p.E)
        and all(p.load(h, v) <= p.k * p.m[v] * p.c[v] for v in p.V)
        and _same_dual(read, ascent)
        and all(
            _is_ell(read, v, h, ell) for v in ascent.saturated - ascent.was_pending if p.load(h, v) <= p.c[v]
        )
        and ell == charge_map(p, ascent, h, read.final, ell)
        and _leads_to(read.final, h, lambda now: list(moves(p, ascent, h, ell, now)))
    )


def _same_dual(read, ascent):
    """The z and g of a vertex that never saturates are free, and one without copies has a choice of η."""
    p = read.p

    def etas(v):
        least = max(0, payment(p, v, read.z, read.g, [0] * len(p.V)) - p.w[v])
        return [ascent.eta[v]] if p.m[v] else [least, plain_eta(p, v, read.y)]

    return (
        read.y == ascent.y
        and all(read.eta[v] in etas(v) for v in p.V)
        and all(read.z[v] == ascent.z[v] for v in ascent.saturated)
        and all(read.g[e, v] == ascent.g[e, v] for e, v in p.pairs if v in ascent.saturated)
    )


def _is_ell(read, v, h, ell):
    p = read.p
    return (
        all(h[e, v] <= ell[e, v] <= p.d[e] for e in p.at[v])
        and p.load(ell, v) <= p.c[v]
        and sum(ell[e, v] * read.y[e] for e in p.at[v]) == p.w[v]
    )


def _leads_to(goal, now, options):
    following = options(now)
    return any(_leads_to(goal, after, options) for after in following) if following else now == goal
