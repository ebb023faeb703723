"""Faults that only medium instances, related numbers or a climb can show, and what a clean report advises."""

import json
import re

import pytest
from hypothesis import configuration

from tests.audit.planted import solver
from vchc_ref import read_instance, solve
from vchc_ref.audit.programs.function import Function
from vchc_ref.audit.programs.program import Reply
from vchc_ref.audit.requests.corpus import CORPUS
from vchc_ref.core.rational import Rational, parse
from vchc_ref.testing import audit, maximize, optimum

FLOATS = {"tolerance": "1e-9", "same_dual": True, "max_value": 10**6, "shrink_time": 0, "timeout": 100}
GRAPHS = {"only": "no-capacities,unit-weights,unit-demands,simple-graphs", "ratio": 1, "timeout": 100}


@pytest.fixture(autouse=True)
def stop_at_the_first_failure(monkeypatch):
    monkeypatch.setattr("vchc_ref.audit.tally._MOST_FAILURES", 1)


@pytest.mark.parametrize(
    "fault",
    [
        "times within 1e-7 count as tied",
        "a demand within 1e-7 of the supply fits",
        "times below 1e-9 count as 0",
        "eta rises with the multiplicity in a later release",
        "k is read as one digit",
        "the map l takes the dearest edges, whichever it serves",
        "only the first edge with a giver is reassigned",
    ],
)
def test_a_fault_that_the_corpus_misses_is_found_in_a_float_program(fault):
    def without_proof(instance, k):
        answer = solver(fault)(instance, k)
        return {key: answer[key] for key in answer.keys() - {"claims", "proof"}}

    (found,) = audit(without_proof, **FLOATS).findings
    assert found.source == "the generator"


def smallest_cover(instance, k):
    problem = read_instance(instance)
    return {"status": "cover", "copies": dict(zip(problem.vertex_ids, optimum(problem).copies, strict=True))}


def test_a_wrong_reduction_rule_is_found_without_a_search(monkeypatch):
    def takes_a_vertex_that_almost_dominates(instance, k):
        """The rule needs N[u] within N[v]. This one overlooks one vertex, where the degree is 5 or more."""
        closed = {vertex["id"]: {vertex["id"]} for vertex in instance["vertices"]}
        pairs = [edge["vertices"] for edge in instance["edges"]]
        for u, v in pairs:
            closed[u].add(v)
            closed[v].add(u)
        taken = set([v for u, v in pairs if len(closed[u]) > 5 and len(closed[u] - closed[v]) <= 1][:1])
        instance["edges"] = [edge for edge in instance["edges"] if taken.isdisjoint(edge["vertices"])]
        return {"status": "cover", "copies": smallest_cover(instance, k)["copies"] | dict.fromkeys(taken, 1)}

    monkeypatch.delattr("vchc_ref.audit.judging.ratio._by_search")
    report = audit(
        takes_a_vertex_that_almost_dominates, examples=100, max_vertices=25, shrink_time=0, **GRAPHS
    )
    assert [(found.check, found.source) for found in report.findings] == [("ratio", "a medium instance")]
    assert report.findings[0].repeatable


def test_a_time_out_on_a_medium_instance_is_inconclusive_and_soon_ends_the_stage(monkeypatch):
    ask, corpus = Function.ask, {len(case.instance.weights) for case in CORPUS.values()}

    def exponential(self, case):
        if len(case.instance.weights) > 25 and len(case.instance.weights) not in corpus:
            return Reply(b"", fault="timeout", message="no answer")
        return ask(self, case)

    monkeypatch.setattr(Function, "ask", exponential)
    report = audit(smallest_cover, examples=20, **GRAPHS)
    assert (report.findings, len(report.inconclusive)) == ((), 3)
    assert "raise --timeout" in report.not_tried[0]
    assert 20 < report.reached["vertices"] <= 25  # The corpus went to 70, but with easy instances.


def test_the_climb_leads_a_small_error_past_the_tolerance(only_the_corpus_and_the_climb):
    def drifting(instance, k):
        """Its y is too low by up to 4e-9, more as the first two weights near a ratio of 7777."""
        answer = solve(instance, k).to_dict()
        first, second = (
            parse(str(vertex["weight"])) for vertex in [*instance["vertices"], *[{"weight": 0}] * 2][:2]
        )
        if "dual" in answer and first and second:
            nearness = min(Rational(first, 7777 * second), Rational(7777 * second, first))
            drift = parse("4e-9") * nearness
            answer["dual"]["y"] = [parse(str(y)) * (1 - drift) for y in answer["dual"]["y"]]
        return answer

    report = audit(drifting, examples=2000, max_vertices=3, max_edges=3, **FLOATS)
    assert [found.source for found in report.findings] == ["the climb"]


def test_a_program_without_a_ratio_of_its_own_is_climbed_too(only_the_corpus_and_the_climb):
    sent = []
    audit(lambda instance, k: sent.append(solve(instance, k)) or sent[-1], examples=200, k=2, max_rank=2)
    quotients = [
        result.cost / result.lower_bound for result in sent[-80:] if result.cost and result.lower_bound
    ]
    assert sorted(quotients)[len(quotients) // 2] > parse("1.6")


@pytest.mark.parametrize(
    ("options", "first", "absent"),
    [
        (GRAPHS, "--examples 2500", "--scale"),
        ({}, "--scale 70000", "--max-vertices"),
        ({"tolerance": "1e-9"}, "--same-dual", "--level proof"),
        ({"level": "bound", "same_dual": True}, "--level proof", "--same-dual"),
    ],
)
def test_the_report_first_names_what_would_help_most(options, first, absent):
    report = audit(smallest_cover if options is GRAPHS else solve, examples=0, max_value=9, **options)
    assert first in report.not_tried[0]
    assert absent not in " ".join(report.not_tried)


def test_no_weight_is_0_for_a_program_that_takes_that_for_forbidden():
    def forbids(instance, k):
        for vertex in instance["vertices"]:
            vertex["multiplicity"] = vertex["multiplicity"] if vertex["weight"] else 0
        return {
            key: item for key, item in solve(instance, k).to_dict().items() if key in ("status", "assignment")
        }

    assert not audit(forbids, level="cover", examples=100, shrink_time=0)
    audit(forbids, level="cover", examples=40, scale=20, only="positive-weights").assert_clean()


def test_the_callers_home_folder_for_hypothesis_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(configuration, "__hypothesis_home_directory", tmp_path)
    audit(solve, examples=4, max_vertices=2)
    maximize(lambda instance, result: result.cost, examples=20, max_value=3)
    assert vars(configuration)["__hypothesis_home_directory"] == tmp_path


@pytest.mark.parametrize("forgotten", ["weight", "capacity", "multiplicity", "demand", "k"])
def test_a_cache_whose_key_leaves_out_one_column_is_found(forgotten, monkeypatch):
    monkeypatch.setattr("vchc_ref.audit.stages.corpus_within", lambda _: {})
    last = {}

    def remembers(instance, k):
        key = re.sub(rf'"{forgotten}": [^,}}]*', "", json.dumps({"instance": instance, "k": k}))
        if key not in last or len(instance["edges"]) < 3:  # Smaller ones follow each other by chance.
            last.clear()
            last[key] = solve(instance, k).to_dict()
        return {name: part for name, part in last[key].items() if name not in ("instance", "k")}

    (found,) = audit(remembers, shrink_time=0).findings
    assert found.source == "the generator"


@pytest.mark.parametrize(("gap", "sources"), [(None, ["the near ties"]), (0, [])])
def test_highs_is_refuted_just_if_it_keeps_its_default_gap(gap, sources, monkeypatch):
    highspy = pytest.importorskip("highspy")
    for stage in ("small_requests", "medium_requests", "_climbs", "_metamorphic_rounds"):
        monkeypatch.setattr(f"vchc_ref.audit.stages.{stage}", lambda *_, **__: [])
    monkeypatch.setattr("vchc_ref.audit.stages.corpus_within", lambda _: {})

    def mip(instance, k):
        model = highspy.Highs()
        model.silent()
        if gap is not None:
            model.setOptionValue("mip_rel_gap", gap)
        vertices = {vertex["id"]: vertex for vertex in instance["vertices"]}
        bought = {
            v: model.addIntegral(ub=k * it["multiplicity"], obj=it["weight"]) for v, it in vertices.items()
        }
        rows = [{v: model.addVariable() for v in edge["vertices"]} for edge in instance["edges"]]
        for row, edge in zip(rows, instance["edges"], strict=True):
            model.addConstr(model.qsum(row.values()) >= edge["demand"])
        for v, it in vertices.items():
            model.addConstr(model.qsum(row[v] for row in rows if v in row) <= it["capacity"] * bought[v])
        model.run()
        return {"status": "cover", "copies": {v: round(model.val(x)) for v, x in bought.items()}}

    options = {"integers_only": True, "max_value": 1000, "shrink_time": 0, "timeout": 100}
    assert [found.source for found in audit(mip, ratio=1, examples=400, **options).findings] == sources
