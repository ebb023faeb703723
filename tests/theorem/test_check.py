"""certificates/theorem/check passes a proof only if nothing is assumed, and no file can pass for another.

The script is tried on a stand-in for the proof that compiles at once. `.ci/run` runs it on the real one.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
THEOREM = ROOT / "certificates" / "theorem"
NAMES = re.findall(r"(?m)^Theorem (\w+)", (THEOREM / "Theorems.v").read_text())
PROVED = "Lemma used : True. Proof. exact I. Qed.\n"
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")


def checkout(folder, lemmas):
    """The script in a checkout whose theorems follow from the lemma `used`."""
    theorems = "".join(f"Theorem {name} : True. Proof. exact used. Qed.\n" for name in NAMES)
    sources = {
        "src/vchc_ref/formats/exports/soundness.v": "",
        "certificates/theorem/Algorithm.v": "From VCHC Require Soundness.\n",
        "certificates/theorem/proofs/Lemmas.v": lemmas,
        "certificates/theorem/Theorems.v": f"From VCHC Require Import Lemmas.\n{theorems}",
    }
    for name, text in sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return shutil.copy(THEOREM / "check", folder / "certificates" / "theorem")


def run(*command, cwd, **environment):
    return subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)


def refusal(script, **environment):
    """The message with which the script refuses a checkout."""
    done = run(script, cwd=Path(script).parent, **environment)
    assert done.returncode == 1
    assert "Closed under the global context" not in done.stdout
    return done.stderr


@needs_coq
def test_a_proof_passes_from_anywhere_and_leaves_nothing_behind(tmp_path):
    script, elsewhere = checkout(tmp_path / "a checkout", PROVED), tmp_path / "elsewhere"
    elsewhere.mkdir()
    before = sorted(tmp_path.rglob("*"))
    done = run(os.path.relpath(script, elsewhere), cwd=elsewhere, TMPDIR=str(elsewhere))
    assert (done.returncode, done.stderr) == (0, "")
    assert re.findall(r"(\w+)\s+: True\nClosed under the global context\n", done.stdout) == NAMES
    assert len(NAMES) == 6
    assert sorted(tmp_path.rglob("*")) == before


@needs_coq
@pytest.mark.parametrize(
    ("lemmas", "message"),
    [
        ("Axiom used : True.", "corrected_ratio_holds rests on an assumption"),
        ("Lemma used : True. Admitted.", "corrected_ratio_holds rests on an assumption"),
        (PROVED + "Lemma unused : False. Admitted.", "VCHC.Lemmas.unused"),
        (PROVED + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "VCHC.Lemmas.loop"),
        ("Lemma used : False. Proof. exact I. Qed.", "Lemmas.v does not compile"),
    ],
    ids=["axiom", "admitted", "admitted but unused", "endless recursion", "wrong proof"],
)
def test_an_assumption_or_a_wrong_proof_fails(tmp_path, lemmas, message):
    done = run(checkout(tmp_path, lemmas), cwd=tmp_path)
    assert done.returncode == 1
    assert message in done.stderr
    assert "are proved" not in done.stdout


@needs_coq
@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("proofs/Algorithm.v", "proofs/Algorithm.v would be compiled in place of Algorithm.v"),
        ("proofs/deep/Theorems.v", "proofs/deep/Theorems.v would be compiled in place of Theorems.v"),
        ("proofs/algorithm.v", "proofs/algorithm.v would be compiled in place of Algorithm.v"),
        ("proofs/Algorithm.V", "proofs/Algorithm.V would be compiled in place of Algorithm.v"),
        ("proofs/Problem.v", "proofs/Problem.v would be compiled in place of Problem.v"),
        ("proofs/deep/Lemmas.v", "Lemmas.v would be compiled in place of proofs/"),
        ("Soundness.v", "Soundness.v would be compiled in place of soundness.v of the exports"),
        ("proofs/Question.v", "proofs/Question.v would be compiled in place of the question"),
        ("proofs/.Hidden.v", "proofs/.Hidden.v is not a file with a plain Coq name"),
        ("proofs/Other.V", "proofs/Other.V is not a file with a plain Coq name"),
        ("proofs/Two words.v", "proofs/Two words.v is not a file with a plain Coq name"),
        ("proofs/\u0410lgorithm.v", "lgorithm.v is not a file with a plain Coq name"),
        ("proofs/Folder.v/Inner.v", "proofs/Folder.v is not a file with a plain Coq name"),
    ],
)
def test_a_file_that_could_pass_for_another_is_refused(tmp_path, path, message):
    script = Path(checkout(tmp_path, PROVED))
    (script.parent / path).parent.mkdir(exist_ok=True)
    (script.parent / path).write_text(PROVED)
    assert message in refusal(script)


@needs_coq
@pytest.mark.parametrize("path", ["Algorithm.v", "proofs"])
def test_a_link_is_refused(tmp_path, path):
    script = Path(checkout(tmp_path, PROVED))
    link = script.parent / path
    link.symlink_to(link.rename(tmp_path / "elsewhere"))
    assert f"{path} is a link" in refusal(script)


@needs_coq
@pytest.mark.parametrize(
    "command",
    ['Load "{}/Outside.v".', 'Add LoadPath "{}" as VCHC.', 'Cd "{}".', 'Declare ML Module "ltac_plugin".'],
)
def test_a_command_that_reads_other_files_is_refused(tmp_path, command):
    (tmp_path / "Outside.v").write_text("")
    assert "Lemmas.v:2:" in refusal(checkout(tmp_path, PROVED + command.format(tmp_path)))


@needs_coq
def test_a_proof_that_overwrites_a_source_is_refused(tmp_path):
    lemmas = f'From VCHC Require Algorithm.\n{PROVED}Print Universes "Algorithm.v".'
    assert "Algorithm.v changed while the proof was compiled" in refusal(checkout(tmp_path, lemmas))


@needs_coq
def test_a_theorem_has_to_stand_in_the_file_of_the_theorems(tmp_path):
    script = Path(checkout(tmp_path, PROVED))
    (script.parent / "Theorems.v").rename(script.parent / "proofs" / "Others.v")
    (script.parent / "Theorems.v").write_text("From VCHC Require Export Others.\n")
    assert f"Theorems.v has no theorem {NAMES[0]}" in refusal(script)


@needs_coq
@pytest.mark.parametrize("variable", ["COQPATH", "XDG_DATA_HOME", "XDG_DATA_DIRS"])
def test_a_library_that_the_environment_offers_is_not_used(tmp_path, variable):
    library = tmp_path / "data" / "coq" / "VCHC"
    library.mkdir(parents=True)
    (library / "Outside.v").write_text(PROVED)
    assert run("coqc", "-Q", ".", "VCHC", "Outside.v", cwd=library).returncode == 0
    script = checkout(tmp_path, "From VCHC Require Export Outside.")
    offered = library.parent if variable == "COQPATH" else tmp_path / "data"
    assert "Lemmas.v does not compile" in refusal(script, **{variable: str(offered)})


@needs_coq
def test_a_folder_that_holds_files_is_not_built_in(tmp_path):
    done = run(checkout(tmp_path, PROVED), "src", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (2, "check: src is not a new or empty folder\n")


def test_it_says_that_coq_is_missing(tmp_path):
    done = run(shutil.which("bash"), THEOREM / "check", cwd=tmp_path, PATH=str(tmp_path))
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("check: coqc is missing. Install Coq 8.16")


def test_the_coq_names_in_the_map_of_the_paper_exist():
    sources = [*THEOREM.rglob("*.v"), ROOT / "src" / "vchc_ref" / "formats" / "exports" / "soundness.v"]
    declaration = r"(?:Theorem|Lemma|Definition|Record|Inductive) (\w+)"
    declared = {name for file in sources for name in re.findall(declaration, file.read_text())}
    section = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8").partition("## Statements")[2]
    last_cells = re.findall(r"(?m)([^|\n]*)\|$", section)
    named = {name for cell in last_cells for name in re.findall(r"`(\w+)`", cell)}
    assert set(NAMES) <= named <= declared
