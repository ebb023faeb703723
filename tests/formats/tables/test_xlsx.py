import datetime
import io
import zipfile

import pytest
from gmpy2 import mpq

from tests.formats.reading import edges, notes, read, refusal, workbook
from vchc_ref import Limits

JOBS = [["Jobs in May"], [], ["id", "demand", "vertices"], ["x", 1.234, "1; 2"], [7, "2,5", 2.0]]
SITES = [["id", "price"], [1, 0.1], ["2", 1e22]]


def rewritten(data, old, new, part="xl/worksheets/sheet1.xml"):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return stream.getvalue()


def test_sheets_are_told_by_their_headings_and_numbers_need_no_decimal_mark():
    instance = read(workbook({"Notes": [["Ask Ann"]], "B": SITES, "A": JOBS, "Empty": []}))
    assert (instance.edge_ids, edges(instance)) == (("x", "7"), [["1", "2"], ["2"]])
    assert (instance.demands, instance.weights) == ((mpq(617, 500), mpq(5, 2)), (mpq(1, 10), 10**22))
    assert 'Ignored 1 sheet: "Notes"' in notes(instance)
    assert "1 title" in notes(instance)


def test_a_workbook_is_a_vertex_table_too():
    assert read(workbook({"A": JOBS}), vertices=workbook({"B": SITES})) == read(
        workbook({"A": JOBS, "B": SITES})
    )


def test_own_headings_pairs_and_matrices():
    book = workbook(
        {"A": [["Auftrag", "Ort"], ["x", "a"], ["x", "b"]], "B": [["Ort", "Miete"], ["a", 4], ["b", 5]]}
    )
    instance = read(book, columns={"edge": "Auftrag", "vertex": "Ort", "weight": "Miete"})
    assert (edges(instance), instance.weights) == ([["a", "b"]], (4, 5))
    book = workbook({"A": [[None, "a", "b", "c"], ["x", 1, 1, 0], ["y", None, True, 1]]})
    assert "--format matrix" in refusal(book)
    assert edges(read(book, format="matrix")) == [["a", "b"], ["b", "c"]]


def test_a_hidden_sheet_is_read_only_by_name():
    book = rewritten(
        workbook({"A": JOBS, "B": SITES}),
        b'sheetId="2" state="visible"',
        b'sheetId="2" state="hidden"',
        "xl/workbook.xml",
    )
    assert 'Ignored 1 sheet: "B"' in notes(read(book))
    assert read(book, sheets=["A", "B"]).weights[0] == mpq(1, 10)
    assert 'no sheet "C"' in refusal(book, sheets="C")


def test_a_formula_gives_its_saved_value_or_is_refused():
    book = workbook({"A": [["demand", "vertices"], ["=1+2", "a"]]})
    assert "formula in A2 was never calculated" in refusal(book)
    assert "never calculated" in refusal(rewritten(book, b"</f><v />", b"</f><v>0</v>"))
    assert read(rewritten(book, b"</f><v />", b"</f><v>3</v>")).demands == (3,)


def test_a_wrong_stated_size_loses_no_row():
    assert len(read(rewritten(workbook({"A": JOBS}), b'ref="A1:C5"', b'ref="A1:C4"')).members) == 2


@pytest.mark.parametrize("cell", [datetime.date(2024, 1, 2), 1.2, "#N/A"])
def test_what_a_spreadsheet_made_of_an_id_is_refused(cell):
    assert "line 2" in refusal(workbook({"A": [["id", "vertices"], ["x", cell]]}))


def test_a_merged_cell_does_not_leave_its_other_rows_to_the_default():
    book = workbook({"A": [["demand", "vertices"], [5, "a"], [None, "b"]]})
    assert read(book).demands == (5, 1)
    merged = b'</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>'
    assert read(rewritten(book, b"</sheetData>", merged)).demands == (5, 5)


@pytest.mark.parametrize(
    ("old", "new", "limits", "cause"),
    [
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', Limits(), "entities are not expanded"),
        (b"</sheetData>", b"</sheetData>" + b" " * 10**6, Limits(max_bytes=10**5), "--max-bytes"),
        (b"</sheetData>", b"</sheetData>" + b"<a>" * 200 + b"</a>" * 200, Limits(), "--max-depth"),
        (b'<row r="5"', b'<row r="999999999999"', Limits(max_count=1000), "--max-count"),
        (b"2,5", b"1e99999", Limits(), "--max-exponent"),
        (b"</sheetData>", b"</sheet>", Limits(), "not valid xlsx"),
    ],
    ids=["entity", "bytes", "depth", "count", "exponent", "damage"],
)
def test_limits(old, new, limits, cause):
    book = workbook({"A": JOBS})
    part = (
        "xl/sharedStrings.xml"
        if old == b"2,5" and b"sharedStrings.xml" in book
        else "xl/worksheets/sheet1.xml"
    )
    assert cause in refusal(rewritten(book, old, new, part), limits=limits)


def test_other_archives_and_other_formats_are_named():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a.txt", "1 2")
    assert "no Excel workbook" in refusal(stream.getvalue())
    assert "not csv" in refusal(workbook({"A": JOBS}), format="csv")
    assert "not a workbook" in refusal("1 2", format="xlsx")
