"""Coq confirms what is exported, refuses what is false, and gives the verdicts of the Python checker."""

import random
import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest
from gmpy2 import mpq

from tests.checker import naive, test_branching, test_forgery
from tests.checker.cases import (
    AUGMENTED,
    BRANCHED,
    INFEASIBLE,
    PENDING,
    REMOVE,
    ROUNDED,
    TRIANGLE,
    edited,
    run_of,
)
from tests.checker.vectors import with_verdict
from vchc_ref import read_instance
from vchc_ref.checker import verify
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.cli import main
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.formats.certificates.opening import open_certificate
from vchc_ref.formats.exports import coq

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")]
CLINICS = Path(__file__).parents[3] / "docs" / "examples" / "clinics.json"
CLOSED = "Closed under the global context\n"


def coqc(folder, text, name="Proof"):
    (folder / f"{name}.v").write_text(text, encoding="utf-8")
    return subprocess.run(["coqc", f"{name}.v"], cwd=folder, capture_output=True, text=True, timeout=600)


def whole_file(certificate):
    return b"".join(coq.coq_document(certificate).chunks()).decode()


def own_part(source):
    """The exported file after the development."""
    return whole_file(open_certificate(source).verified()).removeprefix(coq.development())


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs texts, each in a module of its own, after a development that is compiled once."""
    folder = tmp_path_factory.mktemp("coq")
    assert coqc(folder, coq.development(), "Soundness").returncode == 0
    start = "Require Import List QArith Soundness. Import ListNotations. Set Printing Width 10000.\n"
    return lambda *texts: coqc(
        folder, start + "".join(f"Module M{i}.\n{text}\nEnd M{i}.\n" for i, text in enumerate(texts))
    )


def test_an_export_stands_alone_and_rests_on_no_axiom(tmp_path):
    certificate, proof = str(tmp_path / "cert.json"), tmp_path / "Exported.v"
    assert main(["solve", str(CLINICS), "-o", certificate]) == 0
    assert main(["export", certificate, "--to", "coq", "-o", str(proof)]) == 0
    result = coqc(tmp_path, proof.read_text())
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.endswith(CLOSED)
    assert f"```text\n{result.stdout}```" in (CLINICS.parents[1] / "coq.md").read_text()


BOUNDED = "(forall h : assignment, cover problem 1 h -> {} <= cost problem h)"
OPTIMAL = r"cover problem 1 plan /\ " + BOUNDED.format("cost problem plan")


@pytest.mark.parametrize(
    ("certificate", "claims", "is_optimal"),
    [
        (INFEASIBLE, ["forall h : assignment, ~ cover problem 2 h"], False),
        (
            PENDING,
            ["cover problem 2 plan", "cost problem plan == 14", BOUNDED.format(13), "14 <= 2 * 13"],
            False,
        ),
        (BRANCHED, ["cover problem 1 plan", "cost problem plan == 7", BOUNDED.format(7)], True),
        (
            run_of([("3/2", 1, 1)], [("a", 1)], k=3),
            [
                "cover problem 3 plan",
                "cost problem plan == 3 # 2",
                BOUNDED.format("3 # 2"),
                "3 # 2 <= 2 * (3 # 2)",
            ],
            True,
        ),
    ],
)
def test_the_theorem_states_the_claims(run, certificate, claims, is_optimal):
    printed = run(own_part(certificate)).stdout
    assert re.findall(r"^ +: (.*)", printed, re.MULTILINE) == [r" /\ ".join(claims), *[OPTIMAL] * is_optimal]
    assert printed.endswith(CLOSED)


def test_every_valid_vector_gives_a_theorem(run):
    texts = [own_part(source) for source in [*with_verdict("verified"), AUGMENTED, TRIANGLE, ROUNDED]]
    result = run(*(text.partition("Print Assumptions")[0] for text in texts))  # It takes half a second.
    assert (result.stderr, result.stdout.count("verdict\n")) == ("", len(texts))
    assert r"/\ (forall h : assignment, ~ cover problem 1 h)" in result.stdout


def test_g_is_written_only_where_it_is_not_the_least(run):
    least = run_of([(2, 2, 2), (9, 4, 1)], [("ab", 3)])
    larger = edited(least, {"dual.g.0.1": 2, "proof": REMOVE})
    assert "Dual y z eta None" in own_part(least)
    assert "Dual y z eta (Some" in own_part(larger)
    assert assert_agreement(run, [larger, edited(least, {"dual.g.0.1": 4})]) == [True, False]


def test_long_numbers_bring_a_note():
    instances = (run_of([(weight, 1, 1)], [("a", 1)])["instance"] for weight in (10**400, 10**600))
    documents = (coq.coq_document(certificate_of(read_instance(instance), 2)) for instance in instances)
    assert [len(document.notes) for document in documents] == [0, 1]


@pytest.mark.parametrize(
    ("certificate", "true", "false"),
    [
        (PENDING, "Vertex 6 2 2", "Vertex 5 2 2"),
        (PENDING, "Vertex 1 1 1", "Vertex 1 1 2"),
        (PENDING, "%N 5", "%N 6"),
        (PENDING, "%N 5", "%N 4"),
        (PENDING, "== 14", "== 13"),
        (PENDING, "13", "14"),
        (PENDING, "14 <= 2 *", "14 <= 1 *"),
        (PENDING, "cover problem 2 plan", "cover problem 1 plan"),
        (PENDING, "cover problem 1 h", "cover problem 2 h"),
        (BRANCHED, "Vertex 9 1 1", "Vertex 1 1 1"),
        (BRANCHED, "-> 7 <=", "-> 8 <="),
        (INFEASIBLE, "%N 5", "%N 4"),
        (INFEASIBLE, "cover problem 2", "cover problem 3"),
    ],
)
def test_an_edit_that_makes_the_theorem_false_fails(run, certificate, true, false):
    text = own_part(certificate)
    assert true in text
    result = run(text.replace(true, false))
    assert (result.returncode, result.stdout) == (1, "")
    assert "Syntax" not in result.stderr


def test_names_stay_inside_their_comments(run):
    names = ["*) Axiom no : False. (*", '"', "(*", "(", "*", ")", "a\nb\0", "\\u{2a})", "Größe \u202e"]
    certificate = run_of([(1, 1, 1)], [("a", 0)] * len(names))
    edits = {f"instance.edges.{e}.id": name for e, name in enumerate(names)}
    text = own_part(edited(certificate, edits | {"instance.name": "".join(names)}))
    assert r"(* 0: \u{2a}) Axiom no : False. (\u{2a} *)" in text
    assert r"(* 8: Größe \u{202e} *)" in text
    assert run(text + "Fail Check no.").returncode == 0


def test_long_lists_are_written_in_pieces_and_keep_their_order(run, monkeypatch):
    monkeypatch.setattr(coq, "_LONGEST_LIST", 2)
    result = run(own_part(BRANCHED), own_part(test_forgery.SPLIT))
    assert "(concat (concat" in own_part(BRANCHED)
    assert (result.stderr, result.stdout.count(CLOSED)) == ("", 2)


def question(source):
    """Asks for `check` on a certificate with the claims that it makes, true or not."""
    certificate, claims = open_certificate(source).certificate, read_certificate(source).claims
    numbers = [None if claim is None else coq.number(claim) for claim in claims or [None] * 3]
    term = coq.certificate_term(certificate, *numbers)
    return "".join(coq.definitions(certificate)) + f"Eval vm_compute in check problem {certificate.k} {term}."


def assert_agreement(run, sources):
    result = run(*map(question, sources))
    assert result.stderr == ""
    answers = re.findall(r"= (true|false)", result.stdout)
    verdicts = [verify(source, level="bound").verified for source in sources]
    assert [s for s, a, v in zip(sources, answers, verdicts, strict=True) if (a == "true") != v] == []
    return verdicts


def test_both_checkers_agree_on_the_vectors(run):
    assert set(assert_agreement(run, with_verdict("verified", "rejected"))) == {True, False}


def test_both_checkers_accept_honest_runs_and_trees(run):
    assert all(assert_agreement(run, [*test_forgery.random_runs(60), *test_branching.random_proofs(80)]))


def forgeries_of_version_1():
    for control in test_forgery.CONTROLS:
        for forged in test_forgery.corruptions({key: control[key] for key in control if key != "proof"}):
            yield forged
            yield naive.with_true_claims(forged)


def forgeries_of_version_2():
    for control in [TRIANGLE, ROUNDED, BRANCHED, *test_branching.branching_proofs()]:
        yield from test_branching.corruptions(control)
        yield from test_branching.corruptions(test_branching.overclaimed(control, mpq(1, 100)))


@pytest.mark.parametrize(
    ("forgeries", "checks"),
    [
        (forgeries_of_version_1, "cover multiplicity dual-feasibility claims final-inequality hall-set"),
        (forgeries_of_version_2, "cover multiplicity rows tree claims"),
    ],
)
def test_both_checkers_agree_on_forgeries(run, forgeries, checks):
    """Those tell most that fail one comparison or none, so each such comparison gets its share."""
    kinds = defaultdict(list)
    for forged in forgeries():
        report = verify(forged, level="bound")
        failed = [check for check in report.checks if not check.holds]
        if report.verdict != "malformed" and len(failed) <= 1:
            kinds[tuple((c.name, re.sub(r'".*?"|[-\d/]+', "", c.message)) for c in failed)].append(forged)
    assert {name for kind in kinds for name, _ in kind} == set(checks.split())
    rng = random.Random(0)
    chosen = [
        forged
        for kind, some in kinds.items()
        for forged in rng.sample(some, min(len(some), 25 if kind else 100))
    ]
    assert len(assert_agreement(run, chosen)) >= 250
