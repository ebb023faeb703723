import datetime
import io
import re
import zipfile

import pytest
from gmpy2 import mpq

from tests.formats.reading import advice, edges, notes, read, refusal, rewritten, workbook
from vchc_ref import Limits

JOBS = [["Jobs in May"], [], ["id", "demand", "vertices"], ["x", 1.234, "1; 2"], [7, "2,5", 2.0]]
SITES = [["id", "price"], [1, 0.1], ["2", 1e22]]


def test_sheets_are_told_by_their_headings_and_numbers_need_no_decimal_mark():
    instance = read(workbook({"Notes": [["Ask Ann"]], "B": SITES, "A": JOBS, "Empty": []}))
    assert (instance.edge_ids, edges(instance)) == (("x", "7"), [["1", "2"], ["2"]])
    assert (instance.demands, instance.weights) == ((mpq(617, 500), mpq(5, 2)), (mpq(1, 10), 10**22))
    assert 'Ignored 1 sheet: "Notes"' in notes(instance)
    assert '"Jobs in May" (titles or comments)' in notes(instance)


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


def test_a_sheet_of_the_vertex_tables_workbook_can_be_chosen():
    sites = workbook({"Old": SITES, "New": [["id", "price"], [1, 7], [2, 8]], "A": [["Ask Ann"]]})
    for jobs in ("vertices\n1; 2", workbook({"A": JOBS})):
        assert advice(refusal(jobs, vertices=sites)) == [["--sheet", "Old"], ["--sheet", "New"]]
        assert read(jobs, vertices=sites, sheets="New").weights == (7, 8)
        assert 'no sheet "Nwe"' in refusal(jobs, vertices=workbook({"New": SITES}), sheets="Nwe")
    assert read(workbook({"A": JOBS, "B": JOBS}), vertices=sites, sheets=["A", "New"]).weights == (7, 8)


def test_the_question_for_a_sheet_shows_its_headings():
    rows = [["Miles", "Port"], ["Ash", 4]]
    assert '"B" has 2 rows, with the headings "Miles", "Port"' in refusal(workbook({"A": rows, "B": rows}))


def with_cells(rows):
    """A workbook with these rows, as XML, below the header of a demand and its vertices."""
    return rewritten(
        workbook({"A": [["demand", "vertices"]]}), b"</sheetData>", f"{rows}</sheetData>".encode()
    )


def text_cell(place, text):
    return f'<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>'


@pytest.mark.parametrize("kind", ["str", "n", "b", "e", "s", "inlineStr"])
def test_a_formula_of_any_type_without_a_value_is_refused(kind):
    book = with_cells(f'<row r="2"><c r="A2" t="{kind}"><f>10*5</f></c>{text_cell("B2", "a")}</row>')
    assert "formula in A2 was never calculated" in refusal(book)


def test_a_formula_may_give_empty_text():
    book = with_cells(f'<row r="2"><c r="A2" t="str"><f>""</f><v></v></c>{text_cell("B2", "a")}</row>')
    assert read(book).demands == (1,)


def test_a_row_without_a_number_is_where_its_cells_say():
    rows = f'<row><c r="A5"><v>3</v></c>{text_cell("B5", "a")}</row><row>{text_cell("B6", "b")}</row>'
    merge = b'</sheetData><mergeCells><mergeCell ref="A5:A6"/></mergeCells>'
    assert read(rewritten(with_cells(rows), b"</sheetData>", merge)).demands == (3, 3)
    assert '"B9" is stored in row 2' in refusal(with_cells(f'<row r="2">{text_cell("B9", "a")}</row>'))


def alternatives(choice, fallback):
    return (
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006">'
        f'<mc:Choice Requires="x99">{choice}</mc:Choice><mc:Fallback>{fallback}</mc:Fallback>'
        "</mc:AlternateContent>"
    )


@pytest.mark.parametrize("value", ["<v>3</v>", '<c r="A2"><v>3</v></c>', '<row r="2">'])
def test_of_alternative_content_only_the_fallback_counts(value):
    row = f'<row r="2"><c r="A2"><v>3</v></c>{text_cell("B2", "a")}</row>'
    part = row if value.startswith("<row") else value
    assert read(with_cells(row.replace(part, alternatives(part.replace("3", "9"), part)))).demands == (3,)


def test_a_style_may_be_alternative_content():
    book = workbook({"A": [["demand", "vertices"], [datetime.date(2024, 1, 2), "a"]]})
    first = re.search(
        rb"<cellXfs[^>]*>(<xf [^>]*/>)", zipfile.ZipFile(io.BytesIO(book)).read("xl/styles.xml")
    )
    wrapped = first[0].replace(first[1], alternatives(first[1].decode(), first[1].decode()).encode())
    assert "is a date" in refusal(rewritten(book, first[0], wrapped, "xl/styles.xml"))


def test_the_names_of_parts_have_no_case():
    book, stream = workbook({"A": [["demand", "vertices"], [datetime.date(2024, 1, 2), "a"]]}), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(stream, "w") as copy:
        for name in source.namelist():
            copy.writestr(name.upper(), source.read(name))
    assert "is a date" in refusal(stream.getvalue())
