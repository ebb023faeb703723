"""A sheet is read as its owner sees it: merges, digits, escapes, totals, filters and formulas."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter
from gmpy2 import mpq

from tests.formats.reading import edges, notes, read, refusal, rewritten
from vchc_ref import Limits

JOBS = read("id,demand,vertices\nx,2,A;B\ny,3,B")


def merged(rows, *ranges):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for area in ranges:
        book.active.merged_cells.add(area)
    book.save(stream)
    return stream.getvalue()


def written(rows, edit=lambda book, sheet: None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        edit(book, sheet)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("rows", "ranges"),
    [
        ([["id", "demand", "vertex"], ["x", 2, "A"], [None, None, "B"], ["y", 3, "B"]], "A2:A3 B2:B3"),
        ([["id", "demand", "v1", "v2"], ["x", 2, "A", "B"], ["y", 3]], "D2:D3"),
        ([["Plan"], ["id", "demand", "vertices"], ["x", 2, "A", "B"], ["y", 3, "B"]], "A1:D1 C2:D2"),
        (
            [
                ["id", "demand", "vertices"],
                [None, None, "first", "second"],
                ["x", 2, "A", "B"],
                ["y", 3, "B"],
            ],
            "A1:A2 B1:B2 C1:D1",
        ),
        (
            [["id", "demand", None, "vertices"], ["x", 2, None, "A;B"], [], ["y", 3, None, "B"]],
            "B1:C1 A2:A3 B2:C3 D2:D3 B4:C4",
        ),
    ],
    ids=["pairs", "a member", "a title and a heading", "a tall header", "large cells"],
)
def test_merged_ranges(rows, ranges):
    assert read(merged(rows, *ranges.split())) == JOBS


def test_a_merged_mark_stands_under_each_of_its_columns():
    book = merged([["zone", "Sites"], [None, "A", "B"], ["x", 1], ["y", 0, 1]], "A1:A2", "B1:C1", "B3:C3")
    assert edges(read(book, format="matrix")) == edges(JOBS)


def test_merged_ranges_count_against_the_limit():
    rows = [["id", "vertices"], *([f"e{i}"] for i in range(100)), [*"abcdefghijklmnopqrst"]]
    rows[1].append("a")
    assert "--max-count" in refusal(merged(rows, "B2:T101"), limits=Limits(max_count=1000))


def test_a_number_has_the_digits_that_are_shown():
    def compute(book, sheet):
        sheet.write_formula("A2", "=100*1.1", None, 100 * 1.1)
        sheet.write_formula("B2", "=0.1*3*10", None, 0.1 * 3 * 10)

    instance = read(written([["demand", "vertices"], [], [1.1, 3]], compute))
    assert (instance.demands, instance.vertex_ids) == ((110, mpq(11, 10)), ("3",))
    assert 'Rounded 1 number to the 15 digits that a spreadsheet shows, first "110.00000000000001"' in notes(
        instance
    )


def test_long_whole_numbers_stay_apart_as_ids():
    instance = read(written([["source", "target", "demand"], [10**15 + 1, 10**15 + 2, 10**15 + 3]]))
    assert (instance.vertex_ids, instance.demands) == ((f"{10**15 + 1}", f"{10**15 + 2}"), (10**15,))


def test_escapes_and_rich_text():
    def enrich(book, sheet):
        sheet.write_rich_string("A3", "N", book.add_format({"bold": True}), "orth")

    assert edges(read(written([["vertices"], ["_x0041_\r\nB"]], enrich))) == [["_x0041_", "B"], ["North"]]


def test_a_date_is_told_by_its_format():
    def date(book, sheet):
        sheet.write_datetime("A2", datetime.date(2024, 1, 2), book.add_format({"num_format": "d.m.yy"}))

    assert '"2024-01-02 00:00:00" is a date' in refusal(written([["vertices"]], date))


def test_a_declared_totals_row_is_no_data_and_filtered_rows_are():
    def as_table(book, sheet):
        columns = [{"header": "id", "total_string": "z"}, {"header": "demand", "total_function": "sum"}]
        sheet.add_table("A1:C4", {"columns": [*columns, {"header": "vertices"}], "total_row": True})
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("B:B", options={"hidden": True})

    instance = read(written([[], ["x", 2, "A;B"], ["y", 3, "B"]], as_table))
    assert instance == JOBS
    for part in ("Left out line 4", "1 hidden row too, which a filter may hide: line 3", "1 hidden column"):
        assert part in notes(instance)


def test_a_saved_zero_beside_other_values_is_warned_of():
    def compute(book, sheet):
        sheet.write_formula("A2", "=1+1", None, 2)

    said = notes(read(written([["demand", "vertices"], [None, "a"], ["=1+2", "b"]], compute)))
    assert "took the saved 0 of 1 formula, first in A3" in said
    assert "recalculate" in said


def test_formulas_that_were_never_calculated_matter_only_in_a_sheet_that_is_used():
    def summarize(book, sheet):
        book.add_worksheet("Summary").write_row(0, 0, ["Jobs", "=COUNTA(Sheet1!A:A)"])

    assert 'Ignored 1 sheet: "Summary"' in notes(read(written([["vertices"], ["a"]], summarize)))
    assert "recalculate" in refusal(written([["demand", "vertices"], ["=1+2", "a"]]))


def formatted(rows, place, value, code):
    return written(rows, lambda book, sheet: sheet.write(place, value, book.add_format({"num_format": code})))


@pytest.mark.parametrize("code", [27, 31, 36, 50, 56, 58, 71, 81, 'ggge"年"', "ว/ด/ปปปป", "[$-411]aaa"])
def test_the_dates_of_eastern_excel_are_no_numbers(code):
    book = formatted(
        [["demand", "vertices"], [None, "a"]], "A2", 46298, "0.0000" if type(code) is int else code
    )
    if type(code) is int:  # XlsxWriter would spell a built-in format out.
        book = rewritten(book, b'<xf numFmtId="164"', f'<xf numFmtId="{code}"'.encode(), "xl/styles.xml")
    assert "is a date" in refusal(book)


@pytest.mark.parametrize("code", ["General", "0.00E+00", '0" bags"', "000000", "[Red]0", '#,##0 "ge"'])
def test_another_format_leaves_an_amount_as_it_is(code):
    assert read(formatted([["demand", "vertices"], [None, "a"]], "A2", 46298, code)).demands == (46298,)


@pytest.mark.parametrize(
    ("code", "shown"), [("00000", "02134"), ("000\\-000", "002-134"), ('"S"00000', "S02134"), ("000", "2134")]
)
def test_an_id_is_what_its_format_shows(code, shown):
    book = formatted([["vertices"], [None], [f"{shown}; b"], [2134]], "A2", 2134, code)
    assert edges(read(book)) == [[shown], [shown, "b"], [shown]]


def test_an_id_with_zeros_in_front_finds_its_number_in_the_vertex_table():
    book = formatted([["vertices"]], "A2", 2134, "00000")
    assert read(book, vertices="id,cost\n2134,5").weights == (5,)
    assert (
        read(
            "2134 7000",
            format="edgelist",
            vertices=formatted([["id", "cost"], [None, 5]], "A2", 2134, "00000"),
        ).weights[0]
        == 5
    )
