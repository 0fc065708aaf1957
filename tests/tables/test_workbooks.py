"""Made-up workbooks in each format."""

import contextlib
import io
from datetime import date

import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from labmu.refusal import Refusal
from labmu.tables import Ambiguity, ReadOptions, read_table
from tests.tables.made_up_sheets import rewritten

ERROR = object()


class Share(float):
    """Formatted as per cent."""


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy", "in_memory": True}) as book:
        percent = book.add_format({"num_format": "0.0%"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "hidden":
                sheet.hide()
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    if value is ERROR:
                        sheet.write_formula(r, c, "=1/0", None, "#DIV/0!")
                    else:
                        sheet.write(r, c, value, percent if isinstance(value, Share) else None)
    return file.getvalue()


def xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    formats = {Share: "0.0%", date: "dd/mm/yy"}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is ERROR:
                    sheet.row(r).set_cell_error(c, "#DIV/0!")
                else:
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str=formats.get(type(value), "General")))
    book.save(file)
    return file.getvalue()


def ods_cell(value):
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, float):
        return table.TableCell(valuetype="percentage" if isinstance(value, Share) else "float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text="#DIV/0!" if value is ERROR else value))
    return cell


def ods(repeat=1, **sheets):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for values in rows:
            row = table.TableRow(numberrowsrepeated=repeat)
            for cell in [*map(ods_cell, values), table.TableCell(numbercolumnsrepeated=1000)]:
                row.addElement(cell)
            sheet.addElement(row)
        padding = table.TableRow(numberrowsrepeated=1_048_000)
        padding.addElement(table.TableCell(numbercolumnsrepeated=1024))
        sheet.addElement(padding)
        book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


ROWS = [
    [],
    ["", "Spikes"],
    ["", "Date", "Result (g)", "Recovery"],
    ["", date(2025, 3, 4), 1.234, Share(0.07)],
    ["", date(2025, 3, 5), ERROR, Share(1.015)],
    ["", date(2025, 3, 6), "0,5", Share(0.95)],
    ["", "Mean", 0.867],
]
each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_format
def test_values_per_cent_and_errors(write):
    result = read_table(write(QC=ROWS, empty=[]))
    days, results, recoveries = result.columns
    assert days.values == [date(2025, 3, day) for day in (4, 5, 6)]
    assert (results.values, results.unreadable) == ([1.234, None, 0.5], {1: "#DIV/0!"})
    assert (recoveries.values, recoveries.unit) == ([7, 101.5, 95], "%")
    assert (result.row_numbers, result.sheets, result.sheet) == ([4, 5, 6], ["QC"], "QC")


@each_format
def test_several_sheets_are_a_question(write):
    content = write(Pb=[[1.0]], Cd=[[2.0]])
    with pytest.raises(Ambiguity) as caught:
        read_table(content)
    assert caught.value.questions[0].choices == [("Pb", "Pb"), ("Cd", "Cd")]
    assert read_table(content, ReadOptions(sheet="cd")).columns[0].values == [2]
    with pytest.raises(Refusal, match="No sheet named “Zn”"):
        read_table(content, ReadOptions(sheet="Zn"))


def test_a_hidden_sheet_is_noted():
    assert "“hidden”" in read_table(xlsx(QC=ROWS, hidden=[[1.0]])).notes[0]


def test_a_formula_without_its_value_is_not_an_empty_cell():
    content = rewritten(xlsx(QC=[["x"], [1.0], ["=2*A2"], [3.0]]), b"<v>0</v>", b"")
    assert read_table(content).columns[0].unreadable == {1: "#NOT CALCULATED!"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'r="A1"', b'r="A1048576"', "500,000 rows"),
        (b'<c r="A1"', b'<c r="XFD400000"', "cells"),
        pytest.param(b"<sheetData>", b"<sheetData>" + b" " * 21 * 1024**2, "Unpacked", id="unpacked"),
        (b"<sheets>", b"<sheets", "damaged"),
    ],
)
def test_an_oversized_or_damaged_workbook_is_refused(old, new, message):
    with pytest.raises(Refusal, match=message):
        read_table(rewritten(xlsx(QC=[[1.0]]), old, new))


def test_repeated_and_distant_cells_count():
    with pytest.raises(Refusal, match="500,000 rows"):
        read_table(ods(repeat=600_000, QC=[[1.0]]))
    with pytest.raises(Refusal, match="cells"):
        read_table(xls(QC=[[1.0], *[[]] * 60_000, [1.0] * 250]))


@each_format
@settings(max_examples=12)
@given(data=st.data())
def test_a_damaged_workbook_gives_a_table_or_a_refusal(write, data):
    content = bytearray(write(QC=ROWS))
    for place, byte in data.draw(st.lists(st.tuples(st.integers(4, 2500), st.integers(0, 255)), max_size=8)):
        content[place % len(content)] = byte
    with contextlib.suppress(Refusal):
        assert read_table(bytes(content)).columns
