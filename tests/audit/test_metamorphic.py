"""Testing a program against itself: the relations, the findings, the growth, and whom it must not accuse."""

import json
import sys
from pathlib import Path

import pytest

from vchc_ref import read_instance
from vchc_ref.audit.judging.ratio import Rivals
from vchc_ref.audit.judging.witness import witness_within
from vchc_ref.audit.metamorphic import relations
from vchc_ref.audit.metamorphic.instances import hard_instance, kinds_within
from vchc_ref.audit.metamorphic.relations import Solved, Variant
from vchc_ref.audit.programs.command import _CommandSession
from vchc_ref.audit.programs.function import Function
from vchc_ref.audit.programs.program import Reply
from vchc_ref.audit.settings import Settings
from vchc_ref.checker import verify
from vchc_ref.core.instance import with_limits
from vchc_ref.core.rational import dot
from vchc_ref.search.cases import PROFILES, Case, Scope, plain_instance
from vchc_ref.search.generating.dice import Dice
from vchc_ref.testing import audit, optimum

GRAPHS = {"only": "no-capacities,unit-demands,unit-weights,simple-graphs", "timeout": 100}
MAY_LEAVE_SLACK = (relations.cheaper_vertices, relations.dominated_vertices)
ANY_COVER = 10**40  # A ratio that no cover breaks, unless the optimum is 0.


@pytest.fixture(autouse=True)
def only_this_stage_and_no_clock(monkeypatch):
    for stage in ("small_requests", "near_tie_requests", "medium_requests", "_climbs"):
        monkeypatch.setattr(f"vchc_ref.audit.stages.{stage}", lambda *_, **__: [])
    monkeypatch.setattr("vchc_ref.audit.stages.corpus_within", lambda _: {})
    for session in (Function, _CommandSession):
        monkeypatch.setattr(session, "ask", lambda *given, ask=session.ask: ask(*given)._replace(seconds=0))


def answer(instance, copies):
    return {"status": "cover", "copies": dict(zip(instance.vertex_ids, copies, strict=True))}


def exact(instance, k=1):
    problem = with_limits(read_instance(instance), k)
    return answer(problem, optimum(problem).copies)


def greedy(instance, k):
    """Without capacities. It takes the cheapest vertex of each edge that is not hit yet."""
    weights, taken = {vertex["id"]: vertex["weight"] for vertex in instance["vertices"]}, {}
    for edge in instance["edges"]:
        if taken.keys().isdisjoint(edge["vertices"]):
            taken[min(edge["vertices"], key=weights.get)] = 1
    return {"status": "cover", "copies": taken}


def united(dice, scope, variant):
    other = hard_instance(dice, scope, kinds_within(scope)[0], 4, 5)
    relations.united(Solved(other, optimum(other).copies), dice, scope, variant)


RELATIONS = [
    *relations.of_the_numbers(Scope()),
    *relations.of_the_structure(Scope()),
    relations.half_taken,
    relations.reordered,
    united,
]


@pytest.mark.parametrize("relate", RELATIONS, ids=lambda relate: relate.__name__)
def test_a_cheapest_cover_stays_one_there_and_back(relate):
    changed = 0
    for scope in (Scope(max_value=1000), Scope(only=("no-capacities",))):
        for kind in kinds_within(scope):
            dice = Dice.seeded(str(kind))
            instance = hard_instance(dice, scope, kind, 6, 7)
            best = optimum(instance)
            relate(dice, scope, variant := Variant.of(Solved(instance, best.copies)))
            other = variant.instance()
            other_best = optimum(other)
            carried = witness_within(other, variant.cover)
            assert carried
            assert dot(variant.back(variant.cover), instance.weights) == best.cost
            if variant.is_uncapacitated or relate not in MAY_LEAVE_SLACK:
                assert carried.cost == other_best.cost
                assert witness_within(instance, variant.back(other_best.copies))
            changed += other != instance
    assert changed >= 5


@pytest.mark.parametrize("rival", [[0, 0, 0], [2, 0, 0], [0, 0, 1]], ids=["no cover", "past m", "no cheaper"])
def test_only_a_cheaper_cover_within_the_multiplicities_refutes(rival):
    instance = plain_instance([1, 9, 9], [1, 2, 2], [1, 1, 1], [[0, 1, 2]], [2])
    examiner = Settings(solver=lambda *_: answer(instance, [0, 1, 0]), narrowing=Scope(), ratio=1).examiner
    with examiner.program.session() as session:
        assert examiner.put(session, Case(instance, 2), Rivals([rival])) is None


@pytest.mark.parametrize("takes_all_it_may", [False, True])
def test_an_exact_program_passes_whether_it_takes_k_times_the_copies_or_not(takes_all_it_may):
    def solver(instance, k):
        return exact(instance, k if takes_all_it_may and len(instance["edges"]) % 2 else 1)

    report = audit(solver, ratio=1, k=2, examples=80, max_vertices=5, max_edges=6, max_value=50, timeout=100)
    assert (report.findings, report.inconclusive) == ((), ())
    assert f"a proof of the ratio for {report.passed} answers" in "; ".join(report.not_tried)


@pytest.mark.parametrize("ratio", [1, "1.05"])
def test_a_fault_on_large_instances_is_refuted_shrunk_and_replayed(ratio, tmp_path, monkeypatch):
    def gives_up(instance, k):
        return (greedy if len(instance["vertices"]) > 14 else exact)(instance, k)

    monkeypatch.setattr("vchc_ref.audit.metamorphic.rivals._STEPS", 0)
    monkeypatch.setattr("vchc_ref.audit.reduction._SHRINK_ATTEMPTS", 100)
    monkeypatch.delattr("vchc_ref.audit.judging.ratio._by_search")
    monkeypatch.delattr("vchc_ref.audit.judging.ratio._by_enumeration")
    (found,) = audit(gives_up, ratio=ratio, out=tmp_path, **GRAPHS).to_dict()["findings"]
    assert (found["check"], found["source"], found["repeatable"]) == ("ratio", "the metamorphic stage", True)
    assert len(found["request"]["instance"]["vertices"]) == 15

    request, cheaper = (Path(found["folder"], name) for name in ("request.json", "cheaper.json"))
    proof = verify(cheaper, level="bound", instance=request, k=1)
    assert proof.verified
    assert (
        proof.cost == found["cheaper_cover"]["cost"] < len(greedy(found["request"]["instance"], 1)["copies"])
    )
    for files in ({"replay": request}, {"instances": tmp_path}):
        assert not audit(gives_up, ratio=ratio, **files)


def test_a_later_answer_refutes_the_first_of_its_round():
    sent = []

    def poor_at_first(instance, k):
        sent.append(instance)
        everything = {vertex["id"]: 1 for vertex in instance["vertices"]}
        return {"status": "cover", "copies": everything} if len(sent) == 1 else exact(instance)

    (found,) = audit(poor_at_first, ratio=1, shrink_time=0, **GRAPHS).findings
    assert (found.check, found.case.instance.to_dict()) == ("ratio", sent[0])


def test_a_search_that_gives_up_the_same_way_in_any_order_is_refuted(monkeypatch):
    def gives_up(instance, k):
        """On a large instance it buys every vertex that has an edge."""
        if len(instance["edges"]) < 20:
            return exact(instance)
        return {"status": "cover", "copies": {v: 1 for edge in instance["edges"] for v in edge["vertices"]}}

    monkeypatch.setattr(relations, "of_the_structure", lambda _: [])
    monkeypatch.setattr(relations, "united", lambda *_: None)
    (found,) = audit(gives_up, ratio=1, examples=10, shrink_time=0, **GRAPHS).findings
    assert found.check == "ratio"


def sizes_sent(solver, **options):
    sizes = []

    def recorded(instance, k):
        sizes.append(len(instance["vertices"]))
        return solver(instance, k)

    return audit(recorded, ratio=ANY_COVER, shrink_time=0, **options), sizes


@pytest.mark.parametrize("failure", [lambda: 1 // 0, lambda: "garbage"], ids=["crash", "garbage"])
def test_past_the_usual_size_only_a_wrong_answer_is_a_finding(failure):
    def holding(most, failure):
        return lambda instance, k: greedy(instance, k) if len(instance["vertices"]) <= most else failure()

    report, sizes = sizes_sent(holding(90, failure), examples=100, **GRAPHS)
    assert (report.findings, len(report.inconclusive)) == ((), 1)
    assert sum(size > 90 for size in sizes) == 1
    assert 70 < report.reached["metamorphic_vertices"] <= 90
    assert not sizes_sent(holding(30, failure), **GRAPHS)[0]


def test_a_wrong_answer_counts_at_any_size():
    def overflows(instance, k):
        return greedy(instance, k) if len(instance["vertices"]) <= 90 else {"status": "infeasible"}

    assert [found.check for found in sizes_sent(overflows, **GRAPHS)[0].findings] == ["infeasibility"]


def test_the_size_follows_the_time_that_the_program_takes(monkeypatch):
    ask = Function.ask

    def doubling(self, case):
        """A second at 30 vertices, and twice as long for each one more."""
        seconds = 2.0 ** (len(case.instance.weights) - 30)
        return Reply(b"", fault="timeout") if seconds > 5 else ask(self, case)._replace(seconds=seconds)

    monkeypatch.setattr(Function, "ask", doubling)
    report, sizes = sizes_sent(greedy, examples=100, **GRAPHS | {"timeout": 5})
    assert (report.findings, report.inconclusive) == ((), ())
    assert len(sizes) > 100
    assert 22 < max(sizes) < 30


STREAM = """
import json, sys
most = 0
for request in map(json.loads, sys.stdin):
    names = [vertex["id"] for vertex in request["instance"]["vertices"]]
    most = max(most, len(names))
    print(json.dumps({"status": "cover", "copies": dict.fromkeys(names, 1)}), flush=True)
sys.exit(most > int(sys.argv[1]))
"""


@pytest.mark.parametrize(("room", "kinds"), [(70, []), (20, ["crash"])])
def test_a_crash_at_the_end_counts_unless_it_takes_an_oversize_request(room, kinds):
    command = [sys.executable, "-S", "-c", STREAM, str(room)]
    report = audit(command, stream=True, ratio=ANY_COVER, examples=40, shrink_time=0, **GRAPHS)
    assert report.reached["vertices"] > 70
    assert ([found.kind for found in report.findings], len(report.inconclusive)) == (kinds, not kinds)


@pytest.mark.parametrize(
    "options",
    [
        {"max_vertices": 2, "max_edges": 1, "max_value": 1, "k": 1},
        {"max_vertices": 9, "max_edges": 11, "max_rank": 3, "max_value": 7},
        {"max_rank": 1, "k": 2**70},
        {"integers_only": True, "only": "no-capacities,feasible", "max_value": 5},
        {"only": "simple-graphs,unit-demands"},
        *({"only": name} for name in PROFILES),
    ],
    ids=json.dumps,
)
def test_every_request_keeps_the_narrowing_options(options):
    cases = []

    def buys_all_that_is_free_first(instance, k):
        cases.append(Case(problem := read_instance(instance), k))
        free = [m * (not weight) for m, weight in zip(problem.multiplicities, problem.weights, strict=True)]
        return answer(problem, free if witness_within(problem, free) else problem.multiplicities)

    count = 28 if "no-capacities" in options.get("only", "") else 80
    audit(buys_all_that_is_free_first, ratio=ANY_COVER, examples=count, **options).assert_clean()
    limits = {name: value for name, value in options.items() if name not in ("k", "only")}
    only = tuple(filter(None, options.get("only", "").split(",")))
    scope = Scope(**limits, only=only, ks=(options["k"],) if "k" in options else tuple({c.k for c in cases}))
    assert len(cases) >= 40
    assert [*filter(None, map(scope.objection, cases))] == []
