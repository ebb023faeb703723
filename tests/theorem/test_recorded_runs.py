"""Coq confirms that what the engines record are runs of Algorithm.v, and does not confirm a false record.

It also confirms that the vectors on which the ratio is tight belong to the families of its proof.
These tests need the compiled proof, so `.ci/run` runs them as a step of their own:

    certificates/theorem/check FOLDER
    VCHC_THEOREM_BUILD=FOLDER pytest tests/theorem/test_recorded_runs.py
"""

import json
import os
import random
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

from tests.building import instance
from tests.checker.vectors import FOLDER, INDEX
from tests.theorem import replaying
from tests.theorem.replaying import Record
from vchc_ref.core import incremental, literal
from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.formats.certificates.opening import open_certificate

BUILD = os.environ.get("VCHC_THEOREM_BUILD")
pytestmark = pytest.mark.skipif(
    not BUILD, reason="needs VCHC_THEOREM_BUILD, the folder of the compiled proof"
)

ASK = """Goal True.
  tryif assert (confirmed problem k steps ending)
    by (apply (replays_sound _ _ _ _ calls moves); vm_compute; reflexivity)
  then idtac "confirmed" else idtac "refused".
  exact I.
Qed.
"""
# The checks that a record fails if no run leaves it. The others are about claims and charges.
OF_THE_RUN = {"saturation-order", "lemma-2", "lemma-3", "proposition-4", "lemma-5", "lemma-6", "reassignment"}


@pytest.fixture(scope="module")
def refused(tmp_path_factory):
    """Takes records by name, and gives the names of those that Coq does not confirm."""
    folder = tmp_path_factory.mktemp("replay")
    command = ["coqc", "-q", "-Q", Path(BUILD).resolve(), "VCHC"]

    def coqc(name):
        done = subprocess.run([*command, name], cwd=folder, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    def ask(records):
        modules = (
            f"Module M{i}.\n{replaying.definitions(record)}{ASK}End M{i}.\n"
            for i, record in enumerate(records.values())
        )
        text = f"Require Import Replay.\n{''.join(modules)}Print Assumptions replays_sound.\n"
        (folder / "Records.v").write_text(text)
        *verdicts, assumptions = coqc("Records.v")
        assert assumptions == "Closed under the global context"
        return [name for name, verdict in zip(records, verdicts, strict=True) if verdict != "confirmed"]

    shutil.copy(Path(__file__).with_name("Replay.v"), folder)
    coqc("Replay.v")
    return ask


def record_of(certificate, engine="incremental"):
    """A certificate without a cover has no steps, so they are taken from the engine."""
    problem, k, cover = certificate.instance, certificate.k, certificate.cover
    if cover:
        return Record(problem, k, list(cover.proof.saturation_order), cover)
    stuck = {"incremental": incremental, "literal": literal}[engine].ascend(problem, k)
    return Record(problem, k, list(stuck.steps), None, certificate.hall_set)


def vectors(is_wanted):
    return {
        entry["id"]: record_of(open_certificate(FOLDER / entry["file"]).certificate)
        for entry in INDEX
        if entry["level"] == "proof" and is_wanted(entry)
    }


def drawn(seed):
    """Small numbers make ties. Cheap, small vertices become pending or give, and dear ones take."""
    rng = random.Random(seed)
    cheap = [(rng.randint(0, 3), rng.choice([1, 2, "3/2"]), rng.randint(0, 3)) for _ in range(4)]
    dear = [(rng.randint(2, 9), rng.randint(3, 9), 1) for _ in range(4)]
    edges = [
        ([*rng.sample(range(4), rng.randint(1, 2)), rng.randrange(4, 8)], rng.randint(0, 6)) for _ in range(5)
    ]
    edges += [([v], rng.choice([1, "1/2"])) for v in rng.sample(range(4, 8), 3)]
    edges.append((rng.sample(range(4), 2), rng.randint(1, 6)))
    return instance(cheap + dear, edges), rng.randint(1, 3)


@pytest.fixture(scope="module")
def generated():
    return {
        f"{engine} {seed}": record_of(certificate_of(*drawn(seed), engine), engine)
        for seed in range(40)
        for engine in ENGINES
    }


def test_the_valid_vectors_are_runs(refused):
    records = vectors(lambda entry: entry["verdict"] == "verified")
    assert {"interleaved-moves", "all-tied", "erratum-6-infeasible"} <= records.keys()
    assert refused(records) == []


def test_both_engines_record_runs(refused, generated):
    assert refused(generated) == []


def test_the_generated_runs_have_the_hard_cases(generated):
    seen = Counter()
    for record in generated.values():
        seen["a pending vertex"] += any(not step.released for step in record.steps)
        seen["a release of several"] += any(len(step.released) > 1 for step in record.steps)
        seen["a tie"] += any(first.time == second.time for first, second in pairwise(record.steps))
        seen["a move"] += bool(replaying.moves(record))
        seen["a recursive call"] += any(len(calls) > 1 for calls in replaying.calls_by_step(record))
        seen["no cover"] += not record.cover
    assert min(seen.values()) >= 2 * len(ENGINES), seen


def test_the_rejected_vectors_with_a_false_record_are_refused(refused):
    records = vectors(lambda entry: entry["failing_check"] in OF_THE_RUN and entry["id"] != "no-proof")
    assert {"needless-wait", "pending-vertex-not-full", "move-stops-short"} <= records.keys()
    assert refused(records) == list(records)


def tampered(record):
    """Copies of a record that has a move and a release of several vertices, each with one fault."""
    *earlier, last = steps = record.steps
    yield "last step missing", replace(record, steps=earlier)
    yield "last step late", replace(record, steps=[*earlier, last._replace(time=last.time + 1)])
    yield "steps reversed", replace(record, steps=steps[::-1])
    alone = [step._replace(released=[step.vertex] if step.released else []) for step in steps]
    yield "pending vertices left behind", replace(record, steps=alone)
    unmoved = replace(record.cover, assignment=record.cover.proof.initial_assignment)
    yield "no move made", replace(record, cover=unmoved)
    raised = replace(record.cover.dual, eta=[eta + 1 for eta in record.cover.dual.eta])
    yield "eta raised", replace(record, cover=replace(record.cover, dual=raised))


def test_a_tampered_run_is_refused(refused, generated):
    genuine = next(
        record
        for record in generated.values()
        if replaying.moves(record) and any(len(step.released) > 1 for step in record.steps)
    )
    forgeries = dict(tampered(genuine))
    assert refused({"genuine": genuine, **forgeries}) == list(forgeries)


def is_member(family, problem):
    """The claim that an instance of a Coq family has just these vertices and edges, in this order."""
    names = [vertex["id"] for vertex in problem["vertices"]]
    vertices = "; ".join("({weight}, {capacity}, {multiplicity}%N)".format(**v) for v in problem["vertices"])
    edges = "; ".join(
        f"([{'; '.join(str(names.index(v)) for v in edge['vertices'])}]%N, {edge['demand']})"
        for edge in problem["edges"]
    )
    return f"""Goal let P := {family} in
      map (fun v => (weight P v, capacity P v, multiplicity P v)) (V P) = [{vertices}] /\\
      map (fun e => (members P e, demand P e)) (E P) = [{edges}].
    Proof. split; vm_compute; reflexivity. Qed.
    """


@pytest.mark.parametrize("file", sorted(FOLDER.glob("valid/tight-*.json")), ids=lambda file: file.stem)
def test_a_tight_vector_belongs_to_a_family_of_the_proof(tmp_path, file):
    certificate = json.loads(file.read_bytes())
    problem, k, n = certificate["instance"], certificate["k"], 10**6
    f = max(len(edge["vertices"]) for edge in problem["edges"])
    family = f"near_f {f} {n}" if k >= f else f"near_published_ratio {f} {k} {n}"
    source = f"From VCHC Require Import NearF NearPublishedRatio.\n{is_member(family, problem)}"
    (tmp_path / "Member.v").write_text(source)
    command = ["coqc", "-q", "-Q", Path(BUILD).resolve(), "VCHC", "Member.v"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
