"""What a workbook says of a cell beside its value: its format, its formula and whether it is seen."""

import struct

import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from labmu.refusal import Refusal
from labmu.tables import Ambiguity, ReadOptions, read_table
from labmu.tables.cells import Percent
from labmu.tables.remarks import Remarks
from labmu.tables.workbooks import read_sheet
from labmu.tables.workbooks.format_codes import parse_format
from labmu.tables.workbooks.survey import NOT_CALCULATED
from tests.tables.made_up_sheets import (
    Formatted,
    ods_column,
    ods_number,
    ods_row,
    rewritten,
    xls_column,
    xlsx_column,
)


def cells(content, sheet=None):
    return [row.cells[0] for row in read_sheet(content, sheet, Remarks())[0][1:]]


def remarks_on(content, sheet=None):
    remarks = Remarks()
    read_sheet(content, sheet, remarks)
    return remarks


# Extent


def test_empty_formatted_cells_far_away_in_xlsx():
    def far(book, sheet):
        sheet.set_row(1_048_575, 30)
        for row, column in [(900_000, 0), (1, 16_383), (1_048_575, 16_383)]:
            sheet.write_blank(row, column, None, book.add_format({"border": 1}))

    assert cells(xlsx_column([4.1, 4.3], far)) == [4.1, 4.3]
    assert cells(rewritten(xlsx_column([4.1]), b'ref="A1:A2"', b'ref="A1:XFD1048576"')) == [4.1]


@pytest.mark.parametrize("sheets", [0, 3])
def test_empty_formatted_cells_far_away_in_xls(sheets):
    def far(book, first):
        for sheet in [first, *(book.add_sheet(f"Empty {n}") for n in range(sheets))]:
            sheet.write(65_535, 255, "", xlwt.easyxf("borders: top thin"))

    assert cells(xls_column([4.1, 4.3], far)) == [4.1, 4.3]


def test_an_xls_sheet_may_claim_any_extent():
    content, claim = xls_column([4.1]), struct.Struct("<2H2I2H").pack
    assert claim(0x200, 14, 0, 2, 0, 1) in content
    assert cells(content.replace(claim(0x200, 14, 0, 2, 0, 1), claim(0x200, 14, 0, 2**20, 0, 2**14))) == [4.1]


def test_empty_formatted_cells_far_away_in_ods():
    gap = '<table:table-cell table:number-columns-repeated="16000"/>'
    empty = '<table:table-cell table:style-name="border"><text:p/></table:table-cell>'
    rows = [ods_number(4.1) + gap + empty, ods_row(gap, 'table:number-rows-repeated="1048000"'), gap + empty]
    assert cells(ods_column(rows)) == [4.1]


def with_a_vast_sheet(book, _):
    sheet = book.add_sheet("Raw") if isinstance(book, xlwt.Workbook) else book.add_worksheet("Raw")
    sheet.write(0, 0, 1)
    sheet.write(*((65_535, 255) if isinstance(book, xlwt.Workbook) else (1_048_575, 16_383)), 2)


VAST = ods_row(ods_number(1, 'table:number-columns-repeated="16384"'), 'table:number-rows-repeated="1048576"')


@pytest.mark.parametrize(
    "content",
    [
        xlsx_column([4.1], with_a_vast_sheet),
        xls_column([4.1], with_a_vast_sheet),
        ods_column([ods_number(4.1)], sheets_before=f'<table:table table:name="Raw">{VAST}</table:table>'),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_an_oversized_sheet_is_refused_only_when_it_is_chosen(content):
    with pytest.raises(Ambiguity) as caught:
        cells(content)
    assert {name for name, _ in caught.value.questions[0].choices} == {"QC", "Raw"}
    assert cells(content, "QC") == [4.1]
    with pytest.raises(Refusal, match="the limit is"):
        cells(content, "Raw")


# Formulas


def formulas(book, sheet):
    sheet.write_formula("A3", "=3/2")
    sheet.write_formula("A4", "=5/2", None, 2.5)
    sheet.write_formula("A5", "=1-1", None, 0.0)


def test_a_placeholder_is_not_zero_but_a_supplied_result_stays():
    assert NOT_CALCULATED == "#NOT CALCULATED!"
    assert cells(xlsx_column([0], formulas)) == [0, NOT_CALCULATED, 2.5, 0]
    manual = xlsx_column(["=3/2"], lambda book, _: book.set_calc_mode("manual"))
    assert cells(manual) == [NOT_CALCULATED]


@pytest.mark.parametrize("settings", [b'calcId="191029"', b'iterateCount="100" refMode="A1"'])
def test_a_zero_that_a_program_calculated_stays(settings):
    assert cells(rewritten(xlsx_column(["=1-1"]), b'calcId="124519" fullCalcOnLoad="1"', settings)) == [0]


def test_every_cell_of_an_array_formula_is_a_placeholder():
    def array(book, sheet):
        sheet.write_array_formula("A2:B3", "{=D2:E3*2}")
        sheet.write_row("A4", [0, 0])
        sheet.write_column("C2", [0, 0, 0])

    rows = read_sheet(xlsx_column([], array), None, Remarks())[0]
    assert [row.cells for row in rows[1:]] == [[NOT_CALCULATED, NOT_CALCULATED, 0]] * 2 + [[0, 0, 0]]


def test_formulas_in_xls():
    content, empty_text = xls_column([0, xlwt.Formula("3/2")]), b"\x03\0\0\0\0\0\xff\xff\0"
    assert cells(content) == [0, NOT_CALCULATED]
    assert cells(content.replace(empty_text, bytes(8) + b"\x02")) == [0, NOT_CALCULATED]
    assert cells(content.replace(empty_text, bytes(9))) == [0, 0]
    # A record of the same length gives its place to the one that a calculating program writes.
    start = content.index(struct.pack("<2H", 0x3D, 18))
    assert cells(content[:start] + struct.pack("<H", 0x1C1) + content[start + 2 :]) == [0]


def test_formulas_in_ods():
    formula, cell = 'table:formula="of:=[.B1]"', "<table:table-cell {}>{}</table:table-cell>".format
    calculated = cell(f'{formula} office:value-type="float" office:value="0"', "<text:p>0</text:p>")
    rows = [cell(formula, ""), ods_number(0, formula), ods_number(2.5, formula), calculated]
    assert cells(ods_column([*rows, cell(formula, "<text:p/>")])) == [NOT_CALCULATED, NOT_CALCULATED, 2.5, 0]


# Formats

SHOWN = [
    ('"<"0.00', 1.5, "<1.50"),
    (r"\<0.00", 0.125, "<0.13"),
    ("<0.0#", 1.5, "<1.5"),
    ('"< "0.0', 2, "< 2.0"),
    ('">"0', 300, ">300"),
    ('"≤"General', 0.05, "≤0.05"),
    ('[Red]"≥"#,##0', 2400, "≥2400"),
    ('"<"0.0E+00', 0.00015, "<1.5E-04"),
    ('"<"0.00" mg/L"', 1.5, "<1.50 mg/L"),
    ('"<"0.0%', 0.015, "<1.5%"),
    ('[<0.05]"<0.05";0.00', 0.01, "<0.05"),
    ('[<0.05]"<0.05";0.00', 0.05, 0.05),
    ('[<0.05]"ND";0.00', 0.01, "ND"),
    ('[<0.05]"ND";0.00', 0.7, 0.7),
    ('[<=1]"<"0;[>300]">300";0.0', 1, "<1"),
    ('[<=1]"<"0;[>300]">300";0.0', 412, ">300"),
    ('[<=1]"<"0;[>300]">300";0.0', 41.25, 41.25),
    ('0.00;-0.00;"ND"', 0, "ND"),
    ('0.00;-0.00;"ND"', -0.2, -0.2),
    ('0.00;"<"0.00', -0.05, "<0.05"),
    ('0.0%;-0.0%;"n.d."', 0, "n.d."),
    ('0.0%;-0.0%;"n.d."', 0.95, Percent(95)),
    ('[<0.1]"trace";0.0', 0.02, "trace"),
    ("[<1]0.000;0.0", 0.5, 0.5),
    ('0.00;-0.00;"-"', 0, 0),
    ('0.0;-0.0;0;"<"@', 0, 0),
    ('0.0" (>LOQ)"', 3, 3),
    ('"-> "0.0', 3, 3),
    ('0.0"%"', 95, 95),
]


@pytest.mark.parametrize("write", [xlsx_column, xls_column])
def test_a_number_shown_as_a_limit_becomes_that_text(write):
    content = write([Formatted(value, code) for code, value, _ in SHOWN])
    assert cells(content) == [shown for *_, shown in SHOWN]


def test_a_shown_limit_is_censored_and_raises_no_question():
    content = xlsx_column([2.4, Formatted(1.5, '"<"0.000'), Formatted(1500, '">"#,##0'), 2.125])
    (column,) = read_table(content).columns
    assert (column.values, column.censored) == ([2.4, None, None, 2.125], {1: "<1.500", 2: ">1500"})


def test_a_shown_limit_does_not_settle_the_decimal_mark_of_typed_numbers():
    content = xlsx_column(["1,234", Formatted(1.5, '"<"0.00')])
    with pytest.raises(Ambiguity):
        read_table(content)
    assert read_table(content, ReadOptions(decimal=",")).columns[0].values == [1.234, None]


def test_conditional_formatting_that_shows_limits_is_noted():
    def rule(code):
        below = {"type": "cell", "criteria": "<", "value": 0.05}
        return lambda book, sheet: sheet.conditional_format(
            "A2:A9", below | {"format": book.add_format({"num_format": code})}
        )

    assert "conditional formatting" in remarks_on(xlsx_column([0.01], rule('"<0.05"'))).notes[0]
    assert remarks_on(xlsx_column([0.01], rule("0.000"))).notes == []


def data_style(name, *parts, maps=(), kind="number"):
    body = "".join(
        f'<number:number number:decimal-places="{part}"/>'
        if isinstance(part, int)
        else f"<number:text>{part}</number:text>"
        for part in parts
    ) + "".join(f'<style:map style:condition="value(){c}" style:apply-style-name="{n}"/>' for c, n in maps)
    return (
        f'<number:{kind}-style style:name="{name}">{body}</number:{kind}-style>'
        f'<style:style style:name="c{name}" style:family="table-cell" style:data-style-name="{name}"/>'
    )


def test_limits_in_ods():
    common = data_style("less", "&lt;", 2) + data_style("nd", "ND") + data_style("plain", 3)
    styles = (
        data_style("low", 2, maps=[("&lt;0.05", "nd")])
        + data_style("zero", "ND", maps=[("&gt;0", "plain"), ("&lt;0", "plain")])
        + data_style("finer", 1, maps=[("&lt;1", "plain")])
        + data_style("negative", "&lt;", 2, maps=[("&gt;=0", "plain")])
        + data_style("share", "&gt;", 0, "%", kind="percentage")
        + '<style:style style:name="child" style:family="table-cell" style:parent-style-name="cless"/>'
        + '<style:style style:name="rule" style:family="table-cell">'
        '<style:map style:condition="cell-content()&lt;1" style:apply-style-name="cnd"/></style:style>'
    )
    cases = [
        *[("cless", 1.5, "<1.50"), ("child", 2, "<2.00"), ("clow", 0.01, "ND"), ("clow", 0.05, 0.05)],
        *[("czero", 0, "ND"), ("czero", -1, -1), ("cfiner", 0.5, 0.5), ("cnegative", -0.05, "<0.05")],
        *[("rule", 0.5, "ND"), ("rule", 1, 1), ("cshare", 0.99, ">99%")],
    ]
    rows = [ods_number(value, f'table:style-name="{style}"') for style, value, _ in cases]
    assert cells(ods_column(rows, styles=styles, common_styles=common)) == [shown for *_, shown in cases]


def test_an_ods_cell_takes_the_style_of_its_column():
    columns = '<table:table-column/><table:table-column table:default-cell-style-name="cless"/>'
    row = ods_number(2, 'table:number-columns-repeated="3"')
    content = ods_column([row], styles=data_style("less", "&lt;", 1), columns=columns)
    assert read_sheet(content, None, Remarks())[0][1].cells == [2, "<2.0", 2]


@given(
    sign=st.sampled_from("<>≤≥"),
    quoting=st.sampled_from(['"{}"', "\\{}", "{}"]),
    colour=st.sampled_from(["", "[Red]", "[$-407]"]),
    digits=st.integers(1, 10**7),
    limit=st.integers(0, 10**7),
    places=st.integers(1, 5),
)
def test_only_the_section_with_a_sign_censors(sign, quoting, colour, digits, limit, places):
    def spelt(number):
        return f"{number // 10**places}.{number % 10**places:0{places}}"

    value, number = float(spelt(digits)), "#,##0." + "0" * places
    marked = f"{colour}[<{spelt(limit)}]{quoting.format(sign)}{number};{number}"
    assert parse_format(marked).cell(value) == (sign + spelt(digits) if digits < limit else value)
    assert parse_format(f"{colour}[<{spelt(limit)}]{number};0").cell(value) == value


@given(st.text('0#?.,;%"\\_*[]<>=-+eE@/$ ND1', max_size=30), st.floats(allow_nan=False, allow_infinity=False))
def test_any_code_gives_the_number_or_a_text(code, value):
    cell = parse_format(code).cell(value)
    assert cell == value or isinstance(cell, str) or (isinstance(cell, Percent) and "%" in code)


# Hidden rows

RESULTS = [1.0, 2.0, 3.0, 4.0]


def test_hidden_rows_in_xlsx():
    def hide(book, sheet):
        sheet.set_row(1, None, None, {"hidden": True})
        sheet.set_row(2, 30)
        sheet.set_row(3, 33)
        sheet.set_row(9, None, None, {"hidden": True})
        book.add_worksheet("Other").write("A2", 1)

    content = rewritten(xlsx_column(RESULTS, hide), b'ht="33"', b'ht="0"')
    assert (cells(content, "QC"), remarks_on(content, "QC").hidden_rows) == (RESULTS, {2, 4})
    assert remarks_on(content, "Other").hidden_rows == set()


def test_hidden_rows_in_xls():
    def hide(book, sheet):
        sheet.row(1).hidden = sheet.row(9).hidden = sheet.row(3).height_mismatch = True
        sheet.row(3).height = 0

    content = xls_column(RESULTS, hide)
    assert (cells(content), remarks_on(content).hidden_rows) == (RESULTS, {2, 4})


def test_hidden_rows_in_ods():
    flat = (
        '<style:style style:name="flat" style:family="table-row">'
        '<style:table-row-properties style:row-height="0cm"/></style:style>'
    )
    rows = [
        ods_row(ods_number(1), 'table:visibility="collapse"'),
        ods_row(ods_number(2), 'table:visibility="filter" table:number-rows-repeated="2"'),
        ods_number(3),
        ods_row(ods_number(4), 'table:style-name="flat"'),
        ods_row("<table:table-cell/>", 'table:visibility="collapse" table:number-rows-repeated="1048000"'),
    ]
    content = ods_column(rows, styles=flat)
    assert (cells(content), remarks_on(content).hidden_rows) == ([1, 2, 2, 3, 4], {2, 3, 4, 6})
