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


def laid_out(source):
    return openpyxl.load_workbook(written(source))


def sheets(source):
    return {sheet.title: list(sheet.values) for sheet in laid_out(source)}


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
    rows = list(laid_out(named(ids)).active)[-len(ids) :]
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


@pytest.mark.parametrize("source", [CLINICS, NO_COVER, instance([], [])], ids=range(3))
def test_each_sheet_has_a_bold_frozen_header_with_filters_and_is_one_page_wide(source):
    book = laid_out(source)
    assert book.sheetnames == ["Plan", "Summary", "Vertices", "Assignment"]
    for sheet in book:
        assert all(cell.font.bold for cell in sheet[1])
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
        assert sheet.auto_filter.ref == sheet.dimensions
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)


@pytest.mark.parametrize(
    ("name", "in_calibri"),
    [
        ("a", 1),
        ("Distribution Centre Milton Keynes", 29),
        ("WOLVERHAMPTON", 17),
        ("東京第三物流センター", 21),
    ],
)
def test_a_column_is_as_wide_as_its_longest_name(name, in_calibri):
    sheet = laid_out(named(["b", name]))["Assignment"]
    assert in_calibri < sheet.column_dimensions["A"].width < in_calibri + 12
    assert not sheet["A3"].alignment.wrap_text


def test_a_very_long_name_wraps_in_a_taller_row():
    sheet = laid_out(named(["b", "word " * 30, "x" * 30_000]))["Plan"]
    assert sheet.column_dimensions["B"].width == 62
    assert sheet["B3"].alignment.wrap_text
    assert [sheet.row_dimensions[row].height for row in (2, 3, 4)] == [None, 45, 409]
    assert sheet.page_setup.orientation == "landscape"


@pytest.mark.parametrize(
    ("demands", "formats", "widest"),
    [
        ([3, 1234567890123], ["#,##0", "#,##0"], "1,234,567,890,123"),
        ([3, "1.5", "42.75"], ["#,##0.00"] * 3, "42.75"),
        (["1/3", 2000000], ["#,##0.0000"] * 2, "2,000,000.0000"),
        (["0.00004", 10**20, 2], ["0.000E+00", "0.000E+00", "#,##0"], "1.000E+20"),
    ],
)
def test_numbers_share_their_places_and_none_shows_as_zero_or_overflows(demands, formats, widest):
    sheet = laid_out(instance([(1, 10**30, 1)], [([0], demand) for demand in demands]))["Assignment"]
    assert [cell.number_format.removesuffix("_W") for cell in sheet["C"][1:]] == formats
    assert sheet.column_dimensions["C"].width > len(widest)


def test_a_count_in_the_summary_has_no_decimal_places():
    formats = {item.value: value.number_format for item, value in laid_out(CLINICS)["Summary"]}
    assert (formats["copies"], formats["lower bound"]) == ("#,##0_W", "#,##0.0000_W")
