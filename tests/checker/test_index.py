"""Each test vector gets the verdict that the index promises."""

import json

import pytest

from tests.checker import naive, naive_trees
from tests.checker.cases import MOVED, TRIANGLE
from tests.checker.vectors import FOLDER, INDEX
from vchc_ref.checker import verify


@pytest.mark.parametrize("entry", INDEX, ids=lambda entry: entry["id"])
def test_a_vector_gets_its_verdict(entry):
    report = verify(FOLDER / entry["file"], level=entry["level"])
    assert report.verdict == entry["verdict"]
    failed = [check.name for check in report.checks if not check.holds]
    assert entry["failing_check"] in (failed or [None])


def test_the_brute_force_judge_rejects_the_rejected_vectors_too():
    for entry in (entry for entry in INDEX if entry["verdict"] == "rejected"):
        certificate = json.loads((FOLDER / entry["file"]).read_bytes())
        if certificate["version"] == 2 or entry["level"] != "optimum":
            judge = naive if certificate["version"] == 1 else naive_trees
            assert not judge.is_valid(certificate, entry["level"]), entry["id"]


def test_the_index_and_the_folders_agree():
    vectors = [file for file in FOLDER.glob("*/*") if file.parent.name != "theorem"]
    files = [file.relative_to(FOLDER).as_posix() for file in vectors]
    assert sorted(entry["file"] for entry in INDEX) == sorted(files)
    assert len({entry["id"] for entry in INDEX}) == len(INDEX)
    for entry in INDEX:
        assert list(entry) == ["id", "file", "purpose", "verdict", "level", "failing_check"]
        assert entry["file"] == f"{entry['verdict'].replace('verified', 'valid')}/{entry['id']}.json"


def test_every_check_is_failed_by_some_vector():
    names = {check.name for check in verify(MOVED).checks + verify(TRIANGLE, level="optimum").checks}
    assert {entry["failing_check"] for entry in INDEX} == {None, *names}


def test_every_erratum_has_its_vector():
    errata = {entry["id"].split("-")[1] for entry in INDEX if entry["id"].startswith("erratum-")}
    assert errata >= set("12345678")


def test_the_worked_example_of_the_docs_verifies():
    page = (FOLDER.parent / "docs" / "certificate.md").read_text(encoding="utf-8")
    report = verify(page.split("```json")[1].split("```")[0].encode())
    assert (report.verdict, report.cost, report.lower_bound) == ("verified", 14, 13)
