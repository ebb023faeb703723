"""The benchmark of mutants still works. Its score takes long, and is in docs/auditing.md."""

import shutil

import pytest

from tests.benchmarks.mutation.hunting import Hunt
from tests.benchmarks.mutation.mutants import mutants
from tests.benchmarks.mutation.plain import PlainTester
from tests.benchmarks.mutation.subjects import MUTATED, OPTIONS, compiles, source_of
from tests.benchmarks.mutation.written_faults import faults
from vchc_ref.testing import audit


@pytest.mark.parametrize("subject", sorted(OPTIONS.keys() - MUTATED))
def test_each_model_written_fault_changes_its_program_in_its_own_way(subject):
    source, halves = source_of(subject), [faults(subject, half) for half in ("tuning", "held-out")]
    assert [len(half) for half in halves] == [10, 10]
    assert len({source, *(fault.applied_to(source) for half in halves for fault in half)}) == 21


@pytest.mark.parametrize("subject", MUTATED)
def test_the_two_halves_share_no_mutant_and_have_every_kind(subject):
    tuning, held_out = (mutants(source_of(subject), half) for half in ("tuning", "held-out"))
    assert set(tuning).isdisjoint(held_out)
    assert min(len(tuning), len(held_out)) > 300
    assert len({mutant.kind for mutant in held_out[:5]}) == 5


@pytest.mark.skipif(not shutil.which("c++"), reason="no C++ compiler")
@pytest.mark.parametrize(
    ("subject", "old", "new"),
    [
        ("doubles", "SAME_TIME = 1e-13", "SAME_TIME = 1e-7"),
        ("vertex_cover", "around(g, first(left)) & common", "common"),
    ],
)
def test_the_hunt_and_the_audit_tell_a_mutant_from_its_original(subject, old, new, tmp_path, monkeypatch):
    monkeypatch.setattr("tests.benchmarks.mutation.hunting.ROUND", 150)
    original, mutant = tmp_path / "original", tmp_path / "mutant"
    assert compiles(source_of(subject), original)
    assert compiles(source_of(subject).replace(old, new), mutant)
    hunt = Hunt(subject, original, 300, tmp_path)
    assert (hunt.fault_of(original), bool(hunt.fault_of(mutant))) == (None, True)
    options = OPTIONS[subject] | {
        "scale": None,
        "examples": 150 if subject == "doubles" else 15,
        "shrink_time": 0,
    }
    assert [bool(audit([program], timeout=100, **options)) for program in (original, mutant)] == [True, False]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("c++"), reason="no C++ compiler")
def test_both_testers_tell_a_model_written_fault_from_its_original(tmp_path, monkeypatch):
    monkeypatch.setattr("tests.benchmarks.mutation.plain.REQUESTS", 200)
    monkeypatch.setattr("tests.benchmarks.mutation.plain.TIMEOUT", 100)
    source, programs = source_of("hitting_set"), (tmp_path / "original", tmp_path / "faulty")
    (fault,) = (fault for fault in faults("hitting_set", "tuning") if fault.name.startswith("slack-from"))
    assert all(map(compiles, (source, fault.applied_to(source)), programs))
    tester = PlainTester("hitting_set", programs[0])
    assert [*map(tester.first_finding, programs)] == [None, "wrong-answer-ratio"]
    options = OPTIONS["hitting_set"] | {"examples": 100, "shrink_time": 0, "timeout": 100}
    assert [bool(audit([program], **options)) for program in programs] == [True, False]
