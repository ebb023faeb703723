import io
import zipfile

import openpyxl
import pytest

from tests.building import instance
from tests.explain.samples import AWKWARD_IDS, CLINICS, NO_COVER, awkward, saved, solved
from vchc_ref import InputError, read_instance
from vchc_ref.cli import main
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.formats.exports import workbook
from vchc_ref.formats.exports.choosing import exported
from vchc_ref.formats.tables.csv_cells import from_text


def written(source):
    return io.BytesIO(b"".join(exported(certificate_of(read_instance(source), 2), "xlsx").chunks()))


def sheets(source):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(written(source))}


def named(ids):
    return {"vertices": [{"id": v} for v in ids], "edges": [{"id": v, "vertices": [v]} for v in ids]}


def test_values_are_numbers_and_the_exact_ones_text():
    assert sheets(instance([(1, 1, 1)], [([0], "1/3")]))["Plan"] == [
        ("kind", "vertex", "edge", "value", "exact"),
        ("copies", "v0", None, 1, "1"),
        ("assignment", "v0", "e0", 0.333333333333333, "1/3"),
    ]
    assert sheets(NO_COVER)["Plan"][1:] == [("hall_set", None, "e1", 3, "3")]
    assert len(sheets(instance([], []))["Plan"]) == 1


def test_a_value_beyond_doubles_is_text():
    assert sheets(instance([(1, 10**400, 1)], [([0], 10**400)]))["Plan"][2][3] == str(10**400)


def test_ids_are_text_as_they_stand():
    ids = ["007", "1e5", "=1+1", "#N/A", "2024-01-02", " a "]
    rows = list(openpyxl.load_workbook(written(named(ids))).active)[-len(ids) :]
    for column in (1, 2):
        assert [(row[column].value, row[column].data_type) for row in rows] == [(v, "s") for v in ids]


def test_an_id_that_xml_would_not_keep_is_escaped():
    ids = ["a\x01", "", "_x0041_", '\'"a"']
    assert [from_text(row[2]) for row in sheets(named(ids))["Plan"][-4:]] == ids
    assert b"_x0041_" not in zipfile.ZipFile(written(named(ids))).read("xl/worksheets/sheet1.xml")
    assert len({row[2] for row in sheets(awkward())["Plan"] if row[0] == "assignment"}) == len(AWKWARD_IDS)


def test_nothing_is_cut_at_the_limits_of_a_sheet(monkeypatch):
    with pytest.raises(InputError, match="use --to csv"):
        written(named(["a" * 40_000]))
    whole = sheets(CLINICS)["Plan"]
    monkeypatch.setattr(workbook, "_ROWS_PER_SHEET", len(whole) - 3)
    assert [*sheets(CLINICS).items()][:2] == [("Plan", whole[:-2]), ("Plan 2", [whole[0], *whole[-2:]])]


def test_the_command_writes_no_time_of_day(tmp_path):
    output = tmp_path / "plan.xlsx"
    assert main(["export", saved(solved(CLINICS), tmp_path), "--to", "xlsx", "-o", str(output)]) == 0
    assert {part.date_time[0] for part in zipfile.ZipFile(output).infolist()} == {1980}
    assert openpyxl.load_workbook(output).properties.modified.year == 1980
    assert output.read_bytes() == written(CLINICS).getvalue()
