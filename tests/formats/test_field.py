"""Files in forms that people really have. Each folder's `EXPECTED.tsv` gives the right result for each."""

import csv
from pathlib import Path

import pytest

from tests.formats.reading import advice, filled_in, notes, with_flags
from vchc_ref import InputError
from vchc_ref.testing import optimum

FOLDER = Path(__file__).with_name("field")


def rows_in(*folders):
    return [
        pytest.param(row | {"folder": folder}, id=f"{row['file']} {row['options']}".strip())
        for folder in folders
        for row in csv.DictReader((folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t")
    ]


@pytest.mark.parametrize("row", rows_in(FOLDER, FOLDER / "tables"))
def test_it_is_read_right_or_refused_with_advice_that_reads_it_right(row, monkeypatch):
    monkeypatch.chdir(row["folder"])
    flags, offers = row["options"].split(), []
    try:
        with_flags(row["file"], flags)
    except InputError as error:
        if row["file"] == "blank-repeat-pairs.csv":  # No option can say what a blank stands for.
            assert 'line 3: the row of the edge "r2" names no vertex' in str(error)  # noqa: PT017
            return
        offers = advice(str(error)) or pytest.fail(str(error))
    assert not offers or "refuse" in row["must"]
    instance = with_flags(row["file"], flags + offers[0] if offers else flags)
    assert (len(instance.vertex_ids), len(instance.members)) == (int(row["vertices"]), int(row["edges"]))
    if row["file"] == "k20.graph":  # Enumeration is slow here. A complete graph needs all vertices but one.
        assert len(set(map(frozenset, instance.members))) == 190
        assert set(map(len, instance.members)) == {2}
        assert set(instance.weights) == {1}
    else:
        assert optimum(instance).cost == int(row["optimum"])


PAIR = "a pair with its distance"
SECOND_TRIES = {
    "sites-first.csv": lambda said: advice(said)[0],
    "matrix-price-row.csv": lambda said: advice(said)[0],
    "bits.txt": lambda said: advice(said)[0],
    "pairs-demand-is-id.csv": lambda said: filled_in(said, PAIR, "demand", "facility", "dist"),
    "pairs-ends-apart.csv": lambda said: filled_in(said, PAIR, "origin_id", "destination_id", "distance"),
    "pairs-two-measures.csv": lambda said: filled_in(said, PAIR, "origin", "destination", "distance"),
}
"""The options that a person takes from the refusal or the warning."""
CHANGES = {
    "pairs-no-self.csv": (
        "add such rows, with the distance 0",
        lambda text: text + "".join(f"{p},{p},0\n" for p in ("Alder", "Birch", "Cedar")),
    ),
    "pairs-no-header.csv": ("put a header above it", lambda text: "edge,vertex,distance\n" + text),
    "pairs-minus-one.csv": ('write "inf"', lambda text: text.replace("-1", "inf")),
}
"""What the message says to change in the file, and that change."""
CAUSES = {"formula-unsaved.xlsx": "formula in B2 was never calculated", "date-japanese.xlsx": "is a date"}


@pytest.mark.parametrize("row", rows_in(FOLDER / "stated"))
def test_it_is_read_right_at_once_or_in_one_more_try(row, monkeypatch, tmp_path):
    monkeypatch.chdir(row["folder"])
    file, flags = row["file"], row["options"].split()
    try:
        instance = with_flags(file, flags)
        said, outcome = notes(instance), "warn" if "Warning" in notes(instance) else "read"
    except InputError as error:
        said, outcome = str(error), "refuse"
    if row["must"] == "refuse":
        assert (outcome, CAUSES[file] in said) == ("refuse", True)
        return
    if row["must"] == "read":
        assert outcome != "refuse", said
    elif outcome != "read":
        assert outcome in row["must"]
        if file in CHANGES:
            words, change = CHANGES[file]
            assert words in said
            (tmp_path / file).write_text(change(Path(file).read_text()))
            instance = with_flags(tmp_path / file, flags)
        else:
            instance = with_flags(file, flags + SECOND_TRIES[file](said))
    found = len(instance.vertex_ids), len(instance.members), optimum(instance).cost
    assert found == (int(row["vertices"]), int(row["edges"]), int(row["optimum"]))
