import io
import json
import re

import pytest

from tests.building import instance
from tests.explain.samples import CLINICS, NO_COVER, chain, saved, solved, underserved
from vchc_ref import optimize
from vchc_ref.cli import main


@pytest.mark.parametrize(
    ("make", "code", "verdict"),
    [
        (lambda: solved(CLINICS), 0, "VERIFIED"),
        (lambda: solved(NO_COVER), 0, "VERIFIED"),
        (underserved, 1, "REJECTED"),
    ],
)
def test_the_verdict_comes_first_and_sets_the_exit_code(make, code, verdict, tmp_path, capsys):
    certificate, html = saved(make(), tmp_path), tmp_path / "page.html"
    assert main(["explain", certificate]) == code
    text = capsys.readouterr().out
    assert text.startswith(verdict)
    assert "\nChecks" in text

    assert main(["explain", certificate, "--html", str(html)]) == code
    assert capsys.readouterr().out == text.partition("\n\n")[0] + "\n"
    assert f"<title>{verdict}" in html.read_text(encoding="utf-8")


def test_the_page_can_go_to_standard_output(tmp_path, capsys):
    assert main(["explain", saved(solved(CLINICS), tmp_path), "--html", "-"]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("<!DOCTYPE html>")
    assert err.startswith("VERIFIED")


def test_the_certificate_can_come_from_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(json.dumps(solved(CLINICS)).encode())))
    assert main(["explain", "-"]) == 0
    assert capsys.readouterr().out.startswith("VERIFIED")


def test_rows_can_show_every_step(tmp_path, capsys):
    document = solved(chain(100))
    assert main(["explain", saved(document, tmp_path), "--rows", "1000"]) == 0
    assert capsys.readouterr().out.count("\n  step ") == len(document["proof"]["saturation_order"]) > 30


def test_bad_input_writes_nothing(tmp_path, capsys):
    certificate, html = saved(solved(CLINICS), tmp_path), tmp_path / "page.html"
    for arguments, words in [
        ([str(CLINICS), "--html", str(html)], "not a certificate"),
        ([certificate, "--html", str(html), "--max-bytes", "10"], "--max-bytes"),
        ([certificate, "--html", certificate], "also an input"),
    ]:
        assert main(["explain", *arguments]) == 2
        assert words in capsys.readouterr().err
    assert not html.exists()


def test_other_peoples_certificates(shared, tmp_path):
    certificates = sorted((shared / "examples").glob("*.json"))
    assert certificates
    for certificate in certificates:
        assert main(["explain", str(certificate)]) == 0
        assert main(["explain", str(certificate), "--html", str(tmp_path / "page.html")]) == 0


def test_the_page_of_an_optimum_shows_equal_figures_and_counts_no_free_vertex(tmp_path, capsys):
    for weight, look in ("686550.95", "686550.95"), (f"{10**25}/{3 * 10**19 + 1}", "~333334"):
        plan = optimize(instance([(weight, 5, 1)], [([0], 5)]), unserved=1)
        plan.write(tmp_path / "plan.json")
        assert main(["explain", str(tmp_path / "plan.json"), "--html", "-"]) == 0
        page = capsys.readouterr().out
        assert re.findall(r"<dt>(?:Cost|Lower bound)</dt><dd[^>]*>(.*?)<", page) == [look, look]
        assert "· 1 vertex ·" in page
        assert len({*re.findall(r"(?:Cost|Lower bound)  +(\S+?)[,\s]", str(plan))}) == 1
