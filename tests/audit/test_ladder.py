"""`--scale` takes each count past each power of two, finds faults of size, and blames no slow program."""

import json
import shutil
from dataclasses import replace
from functools import cache
from itertools import chain

import pytest

from tests.audit.planted import solver
from tests.audit.size_faults import FAULTS, FLOATS, compiled
from vchc_ref import InputError, read_instance, solve
from vchc_ref.audit.judging.saturation_times import SaturationTimes
from vchc_ref.audit.programs.command import Command
from vchc_ref.audit.programs.function import Function
from vchc_ref.audit.programs.program import Reply, allowances
from vchc_ref.audit.programs.protocol import read_request
from vchc_ref.audit.requests.ladder import ladder, rungs, steep_growth
from vchc_ref.audit.tally import Timing
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.flows.residual import Residual
from vchc_ref.core.instance import edges_at, loads
from vchc_ref.search.cases import PROFILES, Case, Scope
from vchc_ref.search.generating.families import FAMILIES, member
from vchc_ref.testing import audit

ONLY_THE_LADDER = {"instances": {"vertices": [], "edges": []}, "shrink_time": 0}


def stale_keys(case, steps):
    """The most keys that go stale in one step, and the most times that one vertex is delayed."""
    times, incident, closed = SaturationTimes(*case), edges_at(case.instance), set()
    at_once, delays = 0, [0] * len(incident)
    for u, time, released in steps:
        times.saturate(u)
        edges = {e for v in released for e in incident[v]} - closed
        closed |= edges
        before = {v: times.due(v) for e in edges for v in case.instance.members[e] if times.open_demand[v]}
        times.close(edges, time)
        delayed = [v for v, due in before.items() if times.open_demand[v] and times.due(v) > due]
        at_once = max(at_once, len(delayed))
        for v in delayed:
            delays[v] += 1
    return {"stale keys at once": at_once, "stale keys of one vertex": max(delays)}


def counts(case, paths):
    instance, certificate = case.instance, certificate_of(*case)
    sizes = {
        "vertices": len(instance.weights),
        "edges": len(instance.members),
        "degree": max(map(len, edges_at(instance))),
        "edge size": instance.f,
        "hundreds of bytes": len(case.request()) // 100,
    }
    if not (cover := certificate.cover):
        return sizes | {"Hall set": len(certificate.hall_set)}
    steps = cover.proof.saturation_order
    rows = zip(cover.assignment, cover.proof.initial_assignment, strict=True)
    moves = [sum(new > old for new, old in zip(*pair, strict=True)) for pair in rows]
    pending = most_pending = 0
    for step in steps:
        pending += 1 - len(step.released)
        most_pending = max(most_pending, pending)
    return sizes | {
        "steps": len(steps),
        "pending at once": most_pending,
        "release": max(len(step.released) for step in steps),
        "augmenting path": max(paths, default=0),
        "moves": sum(moves),
        "moves on one edge": max(moves),
        "chosen": len(cover.chosen),
        **stale_keys(case, steps),
    }


@pytest.mark.parametrize("scope", [Scope(), Scope(max_value=10**4, integers_only=True, ks=(3,))])
def test_each_rung_passes_its_power_of_two_in_every_count(scope, monkeypatch):
    paths, augment = [], Residual.augment

    def watched(self, path, wanted):
        paths.append(len(path) // 2)
        return augment(self, path, wanted)

    monkeypatch.setattr(Residual, "augment", watched)
    monkeypatch.setattr("vchc_ref.audit.requests.ladder._SMALL_RUNG", 0)
    for power, (edges, cases) in enumerate(ladder(540, scope, 0), 4):
        most = {}
        for _, case in cases:
            assert len(case.instance.members) <= edges
            paths.clear()
            for name, count in counts(case, paths).items():
                most[name] = max(most.get(name, 0), count)
        assert len(most.keys() - {"Hall set"}) == 14
        assert [name for name, count in most.items() if count <= 2**power] == []
    assert power == 9


def test_the_rungs_rise_to_the_scale():
    assert rungs(1) == [1]
    assert rungs(5000)[-2:] == [2180, 5000]
    assert [edges.bit_length() - 1 for edges in rungs(70000)] == [*range(4, 17)]


def test_sums_pass_2_to_the_31_within_a_largest_value():
    case = member("star", 2180, Scope(max_value=10**6), "seed")
    assert max(loads(case.instance, certificate_of(*case).cover.assignment)) == 2**31 + 1
    assert solve(*member("pairs", 8000, Scope(max_value=1000), "seed")).cost > 2**31


@pytest.mark.parametrize(
    "scope",
    [
        *(Scope(only=(name,)) for name in PROFILES),
        Scope(only=tuple(PROFILES), max_value=9),
        Scope(only=("no-capacities",), max_value=30),
        Scope(only=("feasible",), max_value=3, ks=(8,)),
        Scope(max_value=1, max_rank=1),
        Scope(max_value=2, max_vertices=1, ks=(2**70,)),
        Scope(max_rank=3, max_vertices=50),
        Scope(max_edges=30),
    ],
    ids=repr,
)
def test_the_ladder_keeps_within_a_scope_and_still_grows(scope):
    cases = [case for _, named in ladder(100, scope, 1) for _, case in named]
    assert all(map(scope.admits, cases))
    assert all(read_instance(case.instance.to_dict()) == case.instance for case in cases[-len(FAMILIES) :])
    assert max(len(case.instance.members) for case in cases) == (scope.max_edges or 100)


def test_a_seed_gives_its_own_ladder():
    def cases(seed):
        return [*chain.from_iterable(named for _, named in ladder(30, Scope(), seed))]

    assert cases(0) == cases(0) != cases(1)


@pytest.fixture(scope="module")
def fast_solver(tmp_path_factory):
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    return compiled(tmp_path_factory.mktemp("c"))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_of_size_is_found(fault, fast_solver):
    """With small limits. tests/benchmarks/auditing.py has the real ones."""
    limit = {"demand_sum": 2**25, "cost_sum": 2**43, "line_buffer": 2**12, "move_cap": 8}.get(fault, 32)
    timeout = 0.3 if fault == "loop_counter" else 2
    assert audit(
        [fast_solver, fault, str(limit)], scale=38, timeout=timeout, **FLOATS, **ONLY_THE_LADDER
    ).findings


def test_the_solver_without_a_fault_passes(fast_solver):
    report = audit([fast_solver], scale=300, same_dual=True, examples=100, timeout=100, **FLOATS)
    assert (report.findings, report.inconclusive) == ((), ())
    assert report.reached["degree"] == 300
    assert report.compared > 0.8 * report.passed
    assert "more than 300 edges" in str(report)


def test_another_order_of_ties_passes_at_level_proof():
    report = audit(solver(), scale=24, same_dual=True, timeout=100, **ONLY_THE_LADDER)
    assert report.passed == 1 + len(FAMILIES)


def test_a_fault_of_sheer_size_shrinks_to_its_threshold():
    def narrow(instance, k):
        assert len(instance["edges"]) <= 100
        return solve(instance, k)

    (found,) = audit(narrow, scale=5000, **ONLY_THE_LADDER | {"shrink_time": 1}).findings
    assert len(found.case.instance.members) == 101


def timed(monkeypatch, seconds):
    """Let a right program seem to take these seconds for a number of edges."""
    ask = Function.ask

    def pretend(self, case):
        taken, limit = seconds(len(case.instance.members)), self.timeout * allowances(case)
        if taken > limit:
            return Reply(b"", fault="timeout", message="no answer", seconds=limit)
        return ask(self, case)._replace(seconds=taken)

    monkeypatch.setattr(Function, "ask", pretend)
    return cache(
        lambda **options: audit(solve, scale=140, only="simple-graphs", **ONLY_THE_LADDER, **options)
    )


def test_a_slow_program_is_told_so_but_not_blamed(monkeypatch):
    report = timed(monkeypatch, lambda edges: 0.01 + (edges / 55) ** 3)()
    assert report
    assert "may be just slow" in report.inconclusive[0].message
    assert "grows much faster than the input" in str(report)


def test_a_sudden_hang_is_a_finding_unless_the_promise_is_hard_to_keep(monkeypatch):
    audited = timed(monkeypatch, lambda edges: 0.5 + edges / 10**4 if edges < 128 else 10**6)
    assert [found.kind for found in audited().findings] == ["timeout"]
    assert not audited().growth
    monkeypatch.setattr("vchc_ref.audit.examiner.accepted", lambda answer, *_: answer)
    assert audited(ratio=1, level="bound")


def test_linear_time_with_noise_is_not_steep():
    rows = [
        Timing("chain", n, n, n, 2, 4 * n, 0.2 + n / 10**4 * (1 + n % 3 / 2), "passed") for n in rungs(70000)
    ]
    assert steep_growth(rows) == {}
    assert steep_growth([row._replace(seconds=(row.edges / 10**4) ** 2) for row in rows]) == {"chain": 2.0}


def test_the_limits_grow_with_the_size():
    command = Command(arguments=["true"], folder=".")
    small, large = (command.allowing_for(member("chain", n, Scope(), "seed")) for n in (300, 5000))
    assert small == command
    assert (large.timeout, large.max_output) == (15, 3 * 2**24)


def test_a_long_request_is_plain_json_and_reads_back():
    case = member("loose", 2000, Scope(), "0")
    named = Case(replace(case.instance, name="Zürich"), case.k)
    for sent in (case, named):
        line = sent.request()
        assert line == json.dumps(json.loads(line)).encode() + b"\n"
        assert read_request(line, "request") == sent
    with pytest.raises(InputError, match="repeated"):
        read_request(case.request().replace(b', "k":', b', "k": 1, "k":'), "request")
