"""Files in forms that people really have. Each folder's `EXPECTED.tsv` gives the right result for each."""

import csv
from pathlib import Path

import pytest

from tests.formats.reading import advice, with_flags
from vchc_ref import InputError
from vchc_ref.testing import optimum

FOLDER = Path(__file__).with_name("field")
ROWS = [
    row | {"folder": folder}
    for folder in (FOLDER, FOLDER / "tables")
    for row in csv.DictReader((folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t")
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['options']}".strip())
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
