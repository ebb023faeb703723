"""The benchmark of mutants still works. Its score takes an hour, and is in docs/auditing.md."""

import shutil

import pytest

from tests.benchmarks.mutation.hunting import Hunt
from tests.benchmarks.mutation.mutants import mutants
from tests.benchmarks.mutation.subjects import OPTIONS, compiles, source_of
from vchc_ref.testing import audit


@pytest.mark.parametrize("subject", OPTIONS)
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
