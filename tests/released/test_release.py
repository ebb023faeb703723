"""What was released keeps working. Each folder here is named after a release, which wrote its files."""

from functools import cache
from pathlib import Path

import pytest

from tests.released.surface import CLINICS, surface
from vchc_ref import read_instance, solve
from vchc_ref.checker import verify

FOLDER = Path(__file__).parent
WIDENED = {
    # Without max_steps, `optimum` still enumerates that far, and also tries the prover.
    "1f9c242": {"vchc_ref.testing.optimum defaults to max_steps=20000000"},
    "9c449e5": set(),
    "089ec88": set(),
}
todays_surface = cache(surface)


@pytest.mark.parametrize("release", WIDENED)
def test_names_arguments_flags_and_json_keys_are_kept(release):
    released, now = set((FOLDER / release / "surface.txt").read_text().splitlines()), todays_surface()
    made_optional = {line for line in released if line.replace(" requires ", " takes ") in now}
    assert released - now - made_optional == WIDENED[release]
    known = tuple(line.split(" takes ")[0] + " requires " for line in released if " takes " in line)
    assert {line for line in now - released if line.startswith(known)} == set()


@pytest.mark.parametrize(
    ("file", "levels"),
    [
        ("1f9c242/compact.json.gz", ["bound", "proof"]),
        ("1f9c242/tightened.json", ["bound"]),
        ("9c449e5/solved.json", ["bound", "proof"]),
        ("9c449e5/optimum.json", ["bound", "optimum"]),
        ("089ec88/partial.json", ["bound", "optimum"]),
    ],
)
def test_its_certificates_verify_at_the_same_levels(file, levels):
    verdicts = {level: verify(FOLDER / file, level=level).verdict for level in ("bound", "proof", "optimum")}
    assert verdicts == dict.fromkeys(verdicts, "rejected") | dict.fromkeys(levels, "verified")


def test_a_compact_certificate_holds_an_instance_that_gives_the_same_claims():
    file = FOLDER / "1f9c242" / "compact.json.gz"
    report, result = verify(file), solve(read_instance(file))
    assert (result.cost, result.lower_bound) == (report.cost, report.lower_bound)


@pytest.mark.parametrize("file", ["converted.json", "converted.hif", "converted.csv", "optimum.json"])
def test_its_instances_open_whole(file):
    assert read_instance(FOLDER / "9c449e5" / file) == read_instance(CLINICS)


def test_its_partial_cover_is_tied_to_the_problem_that_was_asked():
    report = verify(FOLDER / "089ec88" / "partial.json", level="optimum", instance=CLINICS, unserved="10%")
    assert (report.cost, report.unserved, report.allowance) == (4100, 50, 59)
