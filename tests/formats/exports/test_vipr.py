"""The VIPR file, read back and checked in exact arithmetic by the format's own rules."""

import re
from collections import Counter

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.building import instance
from tests.checker.test_branching import random_proofs
from tests.checker.vectors import with_verdict
from tests.explain.samples import CLINICS, NO_COVER, ONLY_WITH_EXTRA_COPIES, awkward
from tests.formats.exports.writing import written
from tests.optimizing.families import beads, graph, mixed, needs_highs
from vchc_ref import InputError, optimize, read_instance, solve
from vchc_ref.formats.certificates.opening import open_certificate
from vchc_ref.formats.exports.vipr import bound_document
from vchc_ref.solving.result import unwrapped
from vchc_ref.testing import instances

SIGNS = {"G": 1, "L": -1}


class Vipr:
    """A row is its sense, its right side, and its terms by name."""

    def __init__(self, text):
        comments, body = re.split(r"^VER 1\.0\n", text, maxsplit=1, flags=re.MULTILINE)
        assert all(line.startswith("% ") for line in comments.splitlines())
        self.words = iter(body.split())
        self.names = [next(self.words) for _ in range(self.count("VAR"))]
        self.integers = {self.names[self.count()] for _ in range(self.count("INT"))}
        self.expect("OBJ", "min")
        self.objective = self.terms(next(self.words))
        count, bounds = self.count("CON"), self.count()
        self.rows = [self.row() for _ in range(count)]
        assert all(list(terms.values()) == [1] for _, _, terms in self.rows[:bounds])
        self.expect("RTP")
        self.claim, self.cost = next(self.words), "inf"
        if self.claim == "range":
            self.claim, self.cost = self.number(), next(self.words)
        solutions = [(next(self.words), self.terms(next(self.words)))[1] for _ in range(self.count("SOL"))]
        assert [str(value(self.objective, x)) for x in solutions] == [self.cost] * (self.cost != "inf")
        for x in solutions:
            assert all(SIGNS[sense] * (value(terms, x) - side) >= 0 for sense, side, terms in self.rows)
            assert all(x.get(name, 0) % 1 == 0 for name in self.integers)
        self.known = [(row, frozenset()) for row in self.rows]
        self.rules = Counter(self.derive() for _ in range(self.count("DER")))
        assert next(self.words, None) is None

    def expect(self, *words):
        assert [next(self.words) for _ in words] == list(words)

    def count(self, *after):
        self.expect(*after)
        return int(next(self.words))

    def number(self):
        word = next(self.words)
        assert re.fullmatch(r"-?\d+(/\d+)?", word)
        return mpq(word)

    def terms(self, count):
        if count == "OBJ":
            return self.objective
        terms = {self.names[self.count()]: self.number() for _ in range(int(count))}
        assert len(terms) == int(count)
        return terms

    def row(self):
        next(self.words)
        return next(self.words), self.number(), self.terms(next(self.words))

    def derive(self):
        stated = self.row()
        self.expect("{")
        rule, assumed = next(self.words), {len(self.known)}
        if rule == "uns":
            places = [self.count() for _ in range(4)]
            (first, one), (low, _), (second, other), (high, _) = map(self.known.__getitem__, places)
            assert (low[0], high) == ("L", ("G", low[1] + 1, low[2]))
            assert self.is_whole(low[2])
            assert dominates(first, stated)
            assert dominates(second, stated)
            assumed = (one - {places[1]}) | (other - {places[3]})
        elif rule != "asm":
            self.multipliers = [(self.count(), self.number()) for _ in range(self.count())]
            sense, side, terms = stated[0], *self.combined(stated[0])
            if rule == "rnd":
                assert self.is_whole(terms)
                side = -SIGNS[sense] * (-SIGNS[sense] * side // 1)
            assert dominates((sense, side, terms), stated)
            assumed = set().union(*(self.known[index][1] for index, _ in self.multipliers))
        self.expect("}", "-1")
        self.known.append((stated, assumed))
        return rule

    def combined(self, wanted):
        assert len(dict(self.multipliers)) == len(self.multipliers)
        left, right = Counter(), 0
        for index, factor in self.multipliers:
            sense, side, terms = self.known[index][0]
            assert factor * SIGNS[sense] * SIGNS[wanted] >= 0
            right += factor * side
            left.update({name: factor * entry for name, entry in terms.items()})
        return right, {name: entry for name, entry in left.items() if entry}

    def is_whole(self, terms):
        return all(name in self.integers and entry % 1 == 0 for name, entry in terms.items())

    def proved(self):
        """The lower bound, or "infeas"."""
        (sense, side, terms), assumed = self.known[-1]
        assert (sense, assumed) == ("G", set())
        if self.claim == "infeas":
            assert not terms
            assert side > 0
        else:
            assert terms is self.objective
            assert side == self.claim
        return self.claim


def value(terms, x):
    return sum(entry * x.get(name, 0) for name, entry in terms.items())


def dominates(row, other):
    sense, side, terms = row
    is_absurd = not terms and SIGNS[sense] * side > 0
    return is_absurd or ((sense, terms) == other[::2] and SIGNS[sense] * (side - other[1]) >= 0)


def assert_states_the_program(file, problem, k):
    """LP (1), written down again from the paper."""
    edges = list(enumerate(zip(problem.members, problem.demands, strict=True)))
    rows = [("G", d, {f"h_{e}_{v}": 1 for v in members}) for e, (members, d) in edges]
    for v, (c, m) in enumerate(zip(problem.capacities, problem.multiplicities, strict=True)):
        x, own = f"x_{v}", {f"h_{e}_{v}": d for e, (members, d) in edges if v in members}
        rows += [("G", 0, {x: 1}), ("L", k * m, {x: 1}), ("G", 0, {x: c} | dict.fromkeys(own, -1))]
        rows += [("G", 0, terms) for h, d in own.items() for terms in ({h: 1}, {x: d, h: -1})]

    rows = rows or [("G", 0, {})]

    def as_bag(rows):
        return Counter(
            (sense, side, frozenset(t for t in terms.items() if t[1])) for sense, side, terms in rows
        )

    assert as_bag(file.rows) == as_bag(rows)
    assert file.objective == {f"x_{v}": w for v, w in enumerate(problem.weights) if w}
    assert file.integers == {f"x_{v}" for v in range(len(problem.weights))}


@given(instances(), st.integers(1, 3))
def test_the_file_proves_the_certificates_claim_about_the_true_program(problem, k):
    result, file = solve(problem, k), Vipr(written(problem, "vipr", k)[0])
    assert file.proved() == (result.lower_bound if result.status == "cover" else "infeas")
    assert_states_the_program(file, problem, 1 if result.status == "cover" else k)


def test_a_positive_eta_goes_on_the_limit():
    file = Vipr(written(CLINICS, "vipr")[0])
    assert file.proved() == mpq(49190, 11)
    assert [(file.rows[row], factor) for row, factor in file.multipliers if factor < 0] == [
        (("L", 1, {"x_1": 1}), mpq(-3340, 33))
    ]


def test_an_infeasible_certificate_is_confirmed_against_the_extra_copies():
    file = Vipr(written(NO_COVER, "vipr")[0])
    assert file.proved() == "infeas"
    assert ("L", 2, {"x_0": 1}) in file.rows


def test_a_cover_with_a_hall_set_proves_either_claim_about_the_original():
    text, (note,) = written(ONLY_WITH_EXTRA_COPIES, "vipr")
    assert Vipr(text).proved() == solve(ONLY_WITH_EXTRA_COPIES).lower_bound
    assert "--hall-set" in note
    file = Vipr(written(ONLY_WITH_EXTRA_COPIES, "vipr", hall_set=True)[0])
    assert file.proved() == "infeas"
    assert_states_the_program(file, read_instance(ONLY_WITH_EXTRA_COPIES), 1)


def test_without_a_hall_set_there_is_no_infeasibility_to_prove():
    with pytest.raises(InputError, match="no Hall set"):
        written(CLINICS, "vipr", hall_set=True)


def test_the_empty_instance_has_a_row_as_viprchk_demands():
    file = Vipr(written(instance([], []), "vipr")[0])
    assert (file.rows, file.proved()) == ([("G", 0, {})], 0)


def test_ids_stay_in_comments():
    text, _ = written(awkward(), "vipr")
    assert text.isascii()
    assert Vipr(text).proved() == 10


def test_numbers_may_have_any_length():
    weight = "7" * 5000 + "/3"
    assert Vipr(written(instance([(weight, 1, 1)], [([0], 1)]), "vipr")[0]).proved() == mpq(weight)


def file_of(cover):
    return Vipr("".join(bound_document(cover).pieces))


@needs_highs
def test_version_2_carries_the_whole_proof_and_the_cover():
    rules = Counter()
    for problem in (graph(1, 50, 200, 9), beads(1, 8), *map(mixed, range(30))):
        if cover := unwrapped(optimize(problem, time_limit=1000)).cover:
            file = file_of(cover)
            assert file.proved() == mpq(file.cost) == cover.cost
            assert_states_the_program(file, problem, 1)
            rules += file.rules
    assert rules.keys() == {"lin", "rnd", "asm", "uns"}


def test_proofs_that_the_prover_did_not_write():
    """The random trees have empty ranges, idle branches, and vertices outside their part."""
    for source in (*with_verdict("verified"), *random_proofs(150)):
        if cover := open_certificate(source).verified().cover:
            assert file_of(cover).proved() == cover.lower_bound
