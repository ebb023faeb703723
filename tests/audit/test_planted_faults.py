"""The audit finds each planted fault and shrinks it, and clears solvers that are right."""

from functools import partial

import pytest

from tests.audit.planted import solver
from vchc_ref import solve
from vchc_ref.audit.requests.corpus import CORPUS
from vchc_ref.search.cases import numbers_of
from vchc_ref.testing import audit

FAULTS = {  # A finding that must be among them, and the most vertices and edges that it may have.
    "reassignment is skipped": ("wrong-answer-reassignment", 2, 3),
    "a giver moves once on each edge": ("wrong-answer-reassignment", 3, 3),
    "keys are never updated": ("wrong-answer-saturation-order", 3, 2),
    "unsaturated vertices take demand": ("wrong-answer-final-inequality", 2, 1),
    "the map l is not padded": ("wrong-answer-lemma-6", 2, 1),
    "eta never rises": ("wrong-answer-dual-feasibility", 2, 1),
    "vertices without copies get no eta": ("wrong-answer-dual-feasibility", 2, 1),
    "a full vertex is released at once": ("wrong-answer-cover", 1, 1),
    "demand is never rerouted": ("wrong-answer-hall-set", 2, 2),
    ">= for > in the test for heavy": ("wrong-answer-saturation-order", 1, 1),
    "the heap gives the largest": ("wrong-answer-dual-feasibility", 2, 1),
    "the rate is always the capacity": ("wrong-answer-final-inequality", 1, 1),
    "integer division": ("wrong-answer-final-inequality", 1, 1),
    "k is ignored": ("wrong-answer-hall-set", 1, 1),
    "numbers are read into 32 bits": ("wrong-answer-cover", 1, 1),
    "numbers are read into doubles": ("wrong-answer-cover", 1, 1),
    "k*m*c overflows 64 bits": ("wrong-answer-hall-set", 1, 1),
    "the last edge is lost": ("wrong-answer-cover", 1, 1),
    "a parallel edge is lost": ("wrong-answer-cover", 1, 2),
    "rows are in the order of the vertices": ("wrong-answer-claims", 2, 1),
    "numeric ids are taken for positions": ("wrong-answer-dual-feasibility", 2, 1),
    "copies are load // c + 1": ("wrong-answer-claims", 1, 1),
    "the published ratio is claimed": ("wrong-answer-claims", 1, 1),
    "zero capacity is divided by": ("crash", 1, 1),
    "a fixed array holds 16 pending vertices": ("crash", 17, 17),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_short_audit_finds_and_shrinks(fault):
    name, vertices, edges = FAULTS[fault]
    findings = {found.name: found for found in audit(solver(fault), examples=40, timeout=100).findings}
    instance = findings[name].case.instance
    assert len(instance.weights) <= vertices
    assert len(instance.members) <= edges
    assert all(found.repeatable for found in findings.values())
    if "bits" not in fault and "doubles" not in fault:
        assert max(numbers_of(instance), default=0) < 20


def test_a_hang_is_found_and_shrunk():
    (found,) = audit(solver("a step of length zero never ends"), timeout=0.5).findings
    assert (found.kind, found.case.instance.weights) == ("timeout", (0,))


@pytest.mark.parametrize(
    ("fault", "check"),
    [
        ("the heap gives the largest", "ratio"),
        ("unsaturated vertices take demand", "ratio"),
        ("k is ignored", "infeasibility"),
        ("the last edge is lost", "cover"),
    ],
)
def test_level_cover_finds_faults_from_the_assignment_alone(fault, check):
    def bare(instance, k):
        return {
            key: item for key, item in solver(fault)(instance, k).items() if key in ("status", "assignment")
        }

    assert check in [found.check for found in audit(bare, level="cover", timeout=100).findings]


def test_narrowing_clears_a_program_within_its_limits():
    narrow = solver("numbers are read into 32 bits")
    report = audit(narrow, max_value=2**31 - 1, examples=100, timeout=100)
    assert report
    assert report.skipped > 0


@pytest.mark.parametrize(
    "right",
    [partial(solve, engine="literal"), partial(solve, engine="incremental"), solver()],
    ids=["literal", "incremental", "another tie order and flow"],
)
def test_the_audit_clears(right):
    report = audit(right, examples=80, timeout=100)
    report.assert_clean()
    assert (report.passed, report.inconclusive) == (len(CORPUS) + 80 + 20 + 40, ())


@pytest.mark.parametrize(
    ("level", "tolerance"), [("bound", 0), ("cover", 0), ("bound", "1e-9"), ("cover", "0.1")]
)
def test_every_level_clears_a_right_answer(level, tolerance):
    report = audit(solver(), level=level, tolerance=tolerance, examples=100, timeout=100)
    assert (report.findings, report.inconclusive) == ((), ())
