"""`vchc certify`."""

import json
from pathlib import Path

import pytest

from tests.audit.samples import EDGE, clique_with_a_dear_edge, cover
from vchc_ref import optimize, solve
from vchc_ref.audit.requests.corpus import CORPUS
from vchc_ref.checker import verify
from vchc_ref.cli import main
from vchc_ref.search.cases import plain_instance
from vchc_ref.testing import audit

OVERFULL = plain_instance([1], [1], [1], [[0]], [2])


@pytest.fixture
def certify(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def certify(instance, answer, *options):
        """The exit code, the text, and the highest level at which the certificate verifies."""
        Path("instance.json").write_text(json.dumps(instance.to_dict()))
        Path("answer.json").write_text(json.dumps(answer))
        Path("cert.json").unlink(missing_ok=True)
        code = main(["certify", "instance.json", "answer.json", "-o", "cert.json", *options])
        levels = [
            name for name in ("proof", "bound") if verify("cert.json", level=name, instance="instance.json")
        ]
        assert bool(levels) == Path("cert.json").exists()
        return code, "".join(capsys.readouterr()), next(iter(levels), None)

    return certify


def written():
    return json.loads(Path("cert.json").read_text())


def test_a_whole_certificate_comes_back_as_it_was(certify):
    for case in CORPUS.values():
        result = solve(*case)
        code, _, level = certify(case.instance, result.to_dict())
        assert (code, level) == (result.status != "cover", "proof")
        assert Path("cert.json").read_bytes() == result.to_bytes()


def test_an_assignment_gets_our_dual(certify):
    code, text, level = certify(EDGE, cover([3, 0]))
    assert (code, level) == (0, "bound")
    assert "no dual" in text
    assert "vchc-verify --level bound cert.json" in text
    assert written()["claims"] == {"cost": 1, "lower_bound": 1, "ratio": 2}


def test_the_answers_own_dual_is_kept_unless_it_is_too_weak(certify):
    for y, bound in [("1/4", "3/4"), (0, 1)]:
        code, text, level = certify(EDGE, cover([3, 0], dual={"y": [y], "z": [0, 0], "eta": [0, 0]}))
        assert (code, level, written()["claims"]["lower_bound"]) == (0, "bound", bound)
        assert ("too weak" in text) == (y == 0)


def test_a_proof_that_fails_is_left_out_and_named(certify):
    answer = solve(EDGE).to_dict()
    answer["proof"]["charges"] = [[0, 0]]
    code, text, level = certify(EDGE, answer)
    assert (code, level) == (0, "bound")
    assert "level proof fails at lemma-6" in text


def test_a_load_just_past_the_capacity_buys_no_second_copy(certify):
    code, text, _ = certify(EDGE, cover([3.0000000001, 0]), "--tolerance", "1e-9")
    assert (code, written()["assignment"], written()["claims"]["cost"]) == (0, [[3, 0]], 1)
    assert "repaired" in text


def test_infeasibility_gets_a_hall_set(certify):
    code, _, level = certify(OVERFULL, {"status": "infeasible"}, "-k", "1")
    assert (code, level, written()["hall_set"]) == (1, "proof", [0])


@pytest.mark.parametrize("more", [{}, {"dual": {"y": [1], "z": [1], "eta": [0]}}])
def test_an_empty_guarantee_is_told(more, certify):
    code, text, _ = certify(OVERFULL, cover([2], **more))
    assert (code, written()["hall_set"]) == (0, [0])
    assert "guarantee is empty" in text


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (cover([2, 0]), "cover: "),
        (cover([0, 3]), "ratio: "),
        (cover([3, 0], k=3), "k: "),
        (cover([3, 0], dual={"y": [1], "z": [0, 0], "eta": [0, 0]}), "dual-feasibility: "),
        ({"status": "infeasible"}, "infeasibility: "),
    ],
)
def test_a_wrong_answer_gets_no_certificate(answer, words, certify):
    code, text, level = certify(EDGE, answer, "-k", "2")
    assert (code, level, text[:5]) == (1, None, "WRONG")
    assert words in text


def test_a_cover_that_no_dual_certifies_is_not_called_wrong(certify):
    code, text, level = certify(*clique_with_a_dear_edge(5))
    assert (code, level, text[:12]) == (1, None, "INCONCLUSIVE")
    assert certify(*clique_with_a_dear_edge(5), "-k", "1")[::2] == (0, "bound")


@pytest.mark.parametrize(
    ("answer", "options", "words"),
    [
        (cover([3]), [], "answer.json: assignment[0]"),
        (EDGE.to_dict(), [], "this is an instance"),
        (cover([3, 0]), ["--tolerance", "1"], "relative"),
        (cover([3, 0]), ["-o", "answer.json"], "also an input"),
    ],
)
def test_bad_input(answer, options, words, certify):
    code, text, level = certify(EDGE, answer, *options)
    assert (code, level) == (2, None)
    assert words in text


def test_a_large_answer_in_doubles(certify):
    count = 3000
    edges = [[v, (v + 1) % count] for v in range(count)]
    instance = plain_instance([1] * count, [1] * count, [1] * count, edges, [1] * count)
    answer = cover(*[[0.3333333333333333, 0.6666666666666667 + 1e-15]] * count)
    assert certify(instance, answer, "--tolerance", "1e-12")[::2] == (0, "bound")
    assert written()["claims"]["cost"] == count


def test_other_peoples_certificates(shared, tmp_path):
    paths = sorted((shared / "examples").glob("*.json"))
    assert paths
    for path in paths:
        document, instance, out = json.loads(path.read_text()), tmp_path / "in.json", tmp_path / "out.json"
        instance.write_text(json.dumps(document["instance"]))
        assert main(["certify", str(instance), str(path), "-o", str(out)]) == (document["status"] != "cover")
        assert verify(out, k=document["k"])


def test_copies_get_our_flow_and_unsupported_is_no_answer(certify):
    code, text, level = certify(EDGE, {"status": "cover", "copies": {"v0": 2}})
    assert (code, level, written()["assignment"]) == (0, "bound", [[3, 0]])
    assert "idle" in text
    assert certify(EDGE, {"status": "cover", "copies": {}})[0] == 1
    assert certify(EDGE, {"status": "unsupported"})[0] == 2


def test_an_answer_of_version_2_keeps_its_bound(certify):
    triangle = plain_instance([1] * 3, [2] * 3, [1] * 3, [[0, 1], [1, 2], [0, 2]], [1] * 3)
    best = optimize(triangle).to_dict()
    assert (best["version"], certify(triangle, best)[0]) == (2, 0)
    assert verify("cert.json", level="optimum", instance=triangle)
    best["claims"]["lower_bound"] = best["bound"]["parts"][0]["bound"] = 3
    code, text, _ = certify(triangle, best)
    assert (code, "tree: node 0 of part 0" in text) == (1, True)
    audit(lambda problem, k: optimize(problem), level="cover", instances=triangle, k=1).assert_clean()
