"""Honest runs must verify, and on anything else the checker must agree with the brute-force judge."""

import copy
import random
from collections import Counter
from itertools import permutations, product

import pytest
from gmpy2 import mpq

from tests.checker import naive
from tests.checker.cases import (
    AUGMENTED,
    HEAVY,
    INFEASIBLE,
    MOVED,
    PENDING,
    SPLIT,
    UNUSABLE,
    edited,
    parts,
    run_of,
)
from tests.checker.strategies import forgeries, runs
from tests.tallying import holds_and_reaches
from vchc_ref.checker import verify

# As docs/checker.md says of level proof.
NEVER_ALONE = [
    "multiplicity",
    "dual-feasibility",
    "final-inequality",
    "proposition-4",
    "lemma-8",
    "lemma-10",
    "lemma-11",
]


def features(certificate):
    if certificate["status"] == "infeasible":
        return {"infeasible"}
    proof, instance = certificate["proof"], certificate["instance"]
    times = [step["time"] for step in proof["saturation_order"]]
    found = {
        "moved": proof["initial_assignment"] != certificate["assignment"],
        "release of three": any(len(step["released"]) > 2 for step in proof["saturation_order"]),
        "tie": len(set(times)) < len(times),
        "no edges": not instance["edges"],
        "empty edge": any(not edge["vertices"] for edge in instance["edges"]),
        "no copies": any(not vertex["multiplicity"] for vertex in instance["vertices"]),
        "no capacity": any(not vertex["capacity"] for vertex in instance["vertices"]),
        "original infeasible": "hall_set" in certificate,
    }
    return {name for name, present in found.items() if present}


def test_every_honest_run_verifies():
    def verifies(certificate):
        assert verify(certificate), certificate
        return features(certificate)

    wanted = ["infeasible", "original infeasible", "moved", "release of three", "tie"]
    wanted += ["no edges", "empty edge", "no copies", "no capacity"]
    holds_and_reaches(runs(), verifies, wanted, examples=500)


def test_the_certificates_of_another_implementation_verify(shared):
    files = sorted((shared / "examples").glob("*.json"))
    assert files
    for file, level in product(files, ["bound", "proof"]):
        assert verify(file, level=level), file


def verdict_agrees(certificate):
    """Compare the checker with the judge at both levels, and return the verdict at level proof."""
    for level in ("bound", "proof"):
        report = verify(certificate, level=level)
        assert report.verdict != "malformed", report.error
        assert report.verified == naive.is_valid(certificate, level), (level, certificate)
    failed = [check.name for check in report.checks if not check.holds]
    assert len(failed) != 1 or failed[0] not in NEVER_ALONE, certificate
    return report.verdict


def other_values(certificate, path, value):
    """Well-formed replacements for one field."""
    vertices, edges = certificate["instance"]["vertices"], certificate["instance"]["edges"]
    key = next((key for key in reversed(path.split(".")) if not key.isdigit()), "")
    if isinstance(value, list) and key in ("saturation_order", "released", "hall_set"):
        for index in range(len(value)):
            yield value[:index] + value[index + 1 :]
            yield [*value, value[index]]
            yield [value[index], *value[:index], *value[index + 1 :]]
        if key != "saturation_order":
            yield from ([*value, extra] for extra in range(len(vertices if key == "released" else edges)))
    elif isinstance(value, list | dict) or key in ("format", "version", "status", "id"):
        return
    elif key in ("vertex", "released", "hall_set"):
        yield from range(len(edges if key == "hall_set" else vertices))
    elif key == "vertices":
        members = edges[int(path.split(".")[2])]["vertices"]
        yield from (vertex["id"] for vertex in vertices if vertex["id"] not in members)
    elif key in ("k", "multiplicity"):
        yield from (value + 1, max(value - 1, int(key == "k")))
    else:
        number, tiny = naive.number_in(certificate, value or 0), mpq(1, 10**30)
        for other in {number + 1, number - 1, number + tiny, number - tiny, mpq(0)}:
            if other >= 0 or not path.startswith("instance"):
                yield naive.written(other)


def changes(certificate):
    for path, value in parts(certificate):
        yield from ((path, other) for other in other_values(certificate, path, value) if other != value)


def corruptions(certificate):
    return (edited(certificate, {path: other}) for path, other in changes(certificate))


def test_drawn_forgeries_get_the_verdict_of_the_judge():
    def both_agree(forged):
        return {verdict_agrees(forged), verdict_agrees(naive.with_true_claims(forged))}

    holds_and_reaches(
        forgeries(runs(), changes), both_agree, ["verified", "rejected"], times=20, examples=300
    )


def random_runs(count):
    """Controls, which are the same each time."""
    for seed in range(count):
        rng = random.Random(seed)
        yield naive.honest(naive.random_instance(rng), rng.choice([1, 2, 2, 3, 5]), rng, with_g=seed % 2)


def rich_runs():
    """The first random run with each feature that has something to corrupt."""
    wanted = {"moved", "release of three", "tie", "no copies", "original infeasible"}
    for certificate in random_runs(200):
        if features(certificate) & wanted:
            wanted -= features(certificate)
            yield certificate


WITH_VALUES = edited(PENDING, {"values": [3, 2], "dual.y.0": "@0", "dual.z.1": "@0", "dual.eta.0": "@1"})
CONTROLS = [PENDING, MOVED, HEAVY, SPLIT, UNUSABLE, AUGMENTED, INFEASIBLE, WITH_VALUES, *rich_runs()]


@pytest.mark.parametrize("control", CONTROLS)
def test_every_field_is_corrupted_at_every_position(control):
    assert verdict_agrees(control) == "verified"
    verdicts = Counter()
    for forged in corruptions(control):
        verdicts[verdict_agrees(forged)] += 1
        if (careful := naive.with_true_claims(forged)) not in (forged, control):
            verdicts[verdict_agrees(careful)] += 1
    assert verdicts["rejected"] > 0


@pytest.mark.parametrize("control", [MOVED, INFEASIBLE, WITH_VALUES])
def test_a_value_of_the_wrong_kind_is_malformed_at_every_position(control):
    for path, value in list(parts(control))[1:]:
        wrong = [True, [None], {"": 0}, float("nan"), *([] if path.endswith(".id") else ["x"])]
        if path != "claims.ratio":
            wrong.append(None)
        if value and isinstance(value, list) and has_fixed_length(path):
            wrong += [value[1:], value + value[:1]]
        for other in wrong:
            assert verify(edited(control, {path: other})).verdict == "malformed", (path, other)


def has_fixed_length(path):
    return path.startswith(("assignment", "dual", "proof.initial_assignment", "proof.charges"))


class PassesOver(naive.Ascent):
    def next_vertices(self):
        self.saturated.add(0)
        try:
            return super().next_vertices()
        finally:
            self.saturated.discard(0)


class PassesOverOnce(naive.Ascent):
    def next_vertices(self):
        return super().next_vertices() if self.saturated else PassesOver(self.p).next_vertices()


class ReleasesTooFew(naive.Ascent):
    def choose_release(self, able):
        return min((some for some in able if some), key=len, default=set())


class WaitsNeedlessly(naive.Ascent):
    def choose_release(self, able):
        return super().choose_release(able) if len(self.saturated) > 1 else set()


class NeverWaits(naive.Ascent):
    def choose_release(self, able):
        return set(self.pending)


class OverloadsTheNewVertex(naive.Ascent):
    def filled_last(self, u, released):
        return min(released)


@pytest.mark.parametrize(
    "cheat",
    [PassesOver, PassesOverOnce, ReleasesTooFew, WaitsNeedlessly, NeverWaits, OverloadsTheNewVertex],
)
def test_a_consistent_record_of_another_algorithm_is_rejected(cheat):
    holds_and_reaches(runs(cheat), verdict_agrees, ["rejected"], examples=200)


def with_assignment(certificate, rows):
    """The certificate with another h*, and with the claims and charges that go with it."""
    forged = naive.with_true_claims(copy.deepcopy(certificate) | {"assignment": naive.written(rows)})
    read, proof = naive.Reading(forged), forged["proof"]
    ascent = naive.Ascent(read.p)
    for step in proof["saturation_order"]:
        ascent.saturate(step["vertex"], mpq(step["time"]))
    h, ell = read.table(proof["initial_assignment"]), read.table(proof["charges"])
    proof["charges"] = naive.written(read.p.rows(naive.charge_map(read.p, ascent, h, read.final, ell)))
    return forged


def splits(demand, size):
    return [list(row) for row in product(range(demand + 1), repeat=size) if sum(row) == demand]


@pytest.mark.parametrize(
    ("control", "reachable"),
    [
        (MOVED, 1),
        (SPLIT, 1),
        # Either of a's two edges may move, and then a is within its capacity.
        (run_of([(2, 2, 2), (4, 3, 1), (5, 3, 1)], [("ab", 2), ("ac", 2), ("b", 1), ("c", 1)]), 2),
        # Either of b and c may take its 2 units first, and then a is within its capacity.
        (run_of([(2, 2, 2), (4, 3, 1), (5, 3, 1)], [("abc", 3), ("b", 1), ("c", 1)]), 2),
        # The same with 3 units: the one unit that stays must not move on, though the first move was larger.
        (run_of([(1, 1, 2), (5, 4, 1), (6, 4, 1)], [("abc", 4), ("b", 1), ("c", 1)]), 2),
    ],
)
def test_just_the_assignments_that_moves_lead_to_are_accepted(control, reachable):
    choices = [splits(edge["demand"], len(edge["vertices"])) for edge in control["instance"]["edges"]]
    verdicts = Counter(verdict_agrees(with_assignment(control, list(rows))) for rows in product(*choices))
    assert verdicts["verified"] == reachable


def test_demand_is_shifted_between_every_two_members_of_every_edge():
    def verdicts(control):
        for edge, row in enumerate(control.get("assignment", ())):
            for giver, taker in permutations(range(len(row)), 2):
                shifted = [mpq(share) for share in row]
                shifted[taker] += shifted[giver] / 2
                shifted[giver] /= 2
                rows = edited(control, {f"assignment.{edge}": shifted})["assignment"]
                yield verdict_agrees(with_assignment(control, rows))
                both = edited(control, {f"proof.initial_assignment.{edge}": naive.written(shifted)})
                yield verdict_agrees(with_assignment(both, rows))

    holds_and_reaches(runs(), verdicts, ["verified", "rejected"], times=100, examples=60)
