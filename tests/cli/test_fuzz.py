"""`vchc fuzz`."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from vchc_ref import read_instance, solve
from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.instance import loads
from vchc_ref.core.rational import Rational, dot, parse
from vchc_ref.fuzz import campaign, claims, trial
from vchc_ref.testing import optimum


@pytest.fixture
def fuzz(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def fuzz(options):
        code = main(["fuzz", "--json", *options.split()])
        report = json.loads(capsys.readouterr().out)
        assert code == bool(report["findings"])
        return report

    return fuzz


def test_the_published_ratio_falls_to_a_small_certified_counterexample(fuzz):
    (found,) = fuzz("--claim published-ratio --examples 1000")["findings"]
    report, document = verify(found["file"]), json.loads(Path(found["file"]).read_text())
    instance, k, witness = read_instance(document["instance"]), document["k"], document["meta"]["optimum"]
    assert report.verified
    assert len(instance.weights) <= 5

    rows = [[parse(str(q)) for q in row] for row in witness["assignment"]]
    assert list(map(sum, rows)) == list(instance.demands)
    columns = loads(instance, rows), witness["copies"], instance.capacities, instance.multiplicities
    assert all(load <= x * c and x <= m for load, x, c, m in zip(*columns, strict=True))
    assert (k - 1) * report.cost > k * (instance.f - 1) * dot(witness["copies"], instance.weights)


def test_by_default_all_that_should_hold_is_tried_and_holds(fuzz, tmp_path, monkeypatch):
    monkeypatch.setattr(campaign, "_FIRST_CLIMB", 50)
    report = fuzz("--examples 400")
    assert report["evaluated"] == 400
    assert {claim["name"] for claim in report["claims"]} == set(claims.CLAIMS) - {"published-ratio"}
    assert all(100 < claim["tried"] <= 400 and not claim["broken"] for claim in report["claims"])
    assert 0 < report["branches"]["pending"] < 400
    assert report["worst"]
    for worst in report["worst"]:
        result = solve(worst["instance"], worst["k"])
        assert (result.f, result.cost) == (
            worst["f"],
            parse(str(worst["quotient"])) * optimum(result.instance).cost,
        )
    assert not list(tmp_path.iterdir())
    without = [claim["name"] for claim in report["claims"] if claim["nearness"] is None]
    assert without == ["engines-agree", "certificate-verifies"]


def number(value):
    return parse(str(value))


def test_a_lemma_is_climbed_towards_equality(fuzz, monkeypatch):
    monkeypatch.setattr(campaign, "_SHARD_SIZE", 350)
    (claim,) = fuzz("--claim lemma-10 -k 3 --max-rank 2 --examples 1400")["claims"]
    (nearest,) = claim["comparisons"]
    cover = certificate_of(read_instance(nearest["instance"]), 3).cover
    share = Rational(2 * dot(cover.instance.demands, cover.dual.y), 3 * cover.lower_bound)
    assert Rational(99, 100) < share == number(nearest["nearness"]) == number(claim["nearness"]) < 1


@pytest.mark.parametrize(("ratio", "f", "k"), [("2.7", 3, 2), ("18/5", 4, 8), ("2", 3, 1)])
def test_a_false_ratio_is_refuted(ratio, f, k, fuzz):
    report = fuzz(f"--ratio {ratio} --max-rank {f} -k {k}")
    (found,) = report["findings"]
    instance, checked = read_instance(found["instance"]), verify(found["file"])
    assert (checked.verified, checked.k, found["claim"]) == (True, k, "conjectured-ratio")
    assert checked.cost > parse(ratio) * optimum(instance).cost
    assert instance.f <= f
    assert len(instance.weights) <= f + 2
    assert report["evaluated"] < campaign.DEFAULT_FOR_RATIO
    assert report["claims"][0]["broken"] == 1


def test_a_true_ratio_is_approached(fuzz, capsys):
    options = "--ratio 2 --max-rank 2 -k 3 --examples 700"
    report = fuzz(options)
    (claim,), (worst,) = report["claims"], report["worst"]
    assert (report["findings"], report["evaluated"]) == ([], 700)
    assert Rational(99, 100) < number(claim["nearness"]) == number(worst["quotient"]) / 2 < 1
    assert main(["fuzz", *options.split()]) == 0
    assert "The nearest to conjectured-ratio was cost/optimum 1.99" in capsys.readouterr().out


def test_a_ratio_is_tried_at_k_1_only_if_asked_for(fuzz, monkeypatch):
    monkeypatch.setattr(campaign, "_RATIO_SHARD_SIZE", 20)
    report = fuzz("--ratio 2 --max-rank 2 --examples 100")
    assert [worst["k"] for worst in report["worst"]] == [2, 3, 4, 8]


def test_beside_other_claims_a_refuted_ratio_does_not_end_the_search(fuzz):
    report = fuzz("--ratio 1/2 --claim lemma-3 --examples 60")
    assert [claim["name"] for claim in report["claims"]] == ["lemma-3", "conjectured-ratio"]
    assert (report["evaluated"], len(report["findings"])) == (60, 1)


def test_the_worst_instances_can_be_saved(fuzz):
    worst = fuzz("--claim corrected-ratio --examples 200 -k 2 --max-rank 2 --save-worst")["worst"]
    path = Path("vchc-findings/worst-f2-k2.json")
    least = optimum(json.loads(path.read_text())["instance"]).cost
    assert [verify(path).cost] == [parse(str(entry["quotient"])) * least for entry in worst]


def with_cover(change):
    def faulty(instance, k, engine):
        certificate = certificate_of(instance, k, engine)
        if engine == "literal" or not certificate.cover:
            return certificate
        return replace(certificate, cover=change(certificate.cover))

    return faulty


def with_proof(**changes):
    return with_cover(
        lambda cover: replace(
            cover, proof=replace(cover.proof, **{key: make(cover) for key, make in changes.items()})
        )
    )


def with_dual(name, change):
    return with_cover(
        lambda cover: replace(
            cover, dual=replace(cover.dual, **{name: [*map(change, getattr(cover.dual, name))]})
        )
    )


def zeros(cover):
    return [[0] * len(edge) for edge in cover.instance.members]


def backwards(instance, k, engine):
    return certificate_of(replace(instance, weights=instance.weights[::-1]), k, engine)


def misweighed(instance, k, engine):
    certificate = backwards(instance, k, engine)
    return replace(
        certificate,
        instance=instance,
        cover=certificate.cover and replace(certificate.cover, instance=instance),
    )


FAULTS = {
    "lemma-2": with_proof(initial_assignment=zeros),
    "lemma-3": with_proof(initial_assignment=zeros),
    "proposition-4": with_dual("z", lambda z: z + 1),
    "lemma-5": with_dual("eta", lambda eta: 0),
    "lemma-6": with_proof(charges=zeros),
    "lemma-8": with_dual("y", lambda y: 2 * y),
    "lemma-9": with_proof(charges=zeros),
    "lemma-10": with_dual("eta", lambda eta: eta + 9),
    "lemma-11": with_dual("y", lambda y: 0),
    "corrected-ratio": misweighed,
    "engines-agree": with_dual("z", lambda z: z + 1),
    "certificate-verifies": lambda *problem: replace(certificate_of(*problem), hall_set=None),
}


@pytest.mark.parametrize("claim", claims.SHOULD_HOLD)
def test_every_claim_can_fail(claim, fuzz, monkeypatch):
    monkeypatch.setattr(trial, "certificate_of", FAULTS[claim])
    (found,) = fuzz(f"--claim {claim} --examples 150")["findings"]
    assert found["claim"] == claim
    assert "crashed" not in found["message"]
    assert len(found["instance"]["vertices"]) <= 3


def test_a_crash_of_the_solver_is_a_finding_with_its_instance(fuzz, monkeypatch):
    monkeypatch.setattr(
        trial,
        "certificate_of",
        lambda instance, *rest: certificate_of(instance, *rest) if len(instance.members) < 2 else 1 // 0,
    )
    (found,) = fuzz("--claim lemma-3 --examples 50")["findings"]
    assert "ZeroDivisionError" in found["message"]
    assert len(read_instance(found["file"]).members) == 2


def test_the_text_report_and_a_clean_folder(tmp_path):
    command = [sys.executable, "-m", "vchc_ref", "fuzz", "--claim", "published-ratio", "--examples", "300"]
    command += ["-k", "8"]
    done = subprocess.run(
        [*command, "--out", "found"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (1, "")
    for words in (
        "COUNTEREXAMPLE to published-ratio",
        "Worst cost/optimum",
        "release-of-three",
        "in 300 instances",
    ):
        assert words in done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["found"]


def test_a_ratio_for_k_1_is_bad_usage(capsys):
    assert main(["fuzz", "--claim", "corrected-ratio", "-k", "1"]) == 2
    assert "k = 1" in capsys.readouterr().err


def test_no_file_is_left_even_in_the_temporary_folder(tmp_path):
    """What is never written cannot be left behind by a signal."""
    watch = "import sys; sys.addaudithook(lambda event, _: event == 'tempfile.mkdtemp' and print('MADE'))"
    code = f"{watch}; from vchc_ref.cli import main; main(['fuzz', '--claim', 'lemma-3', '--examples', '30'])"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "in 30 instances" in done.stdout
    assert "MADE" not in done.stdout
    assert not list(tmp_path.iterdir())
