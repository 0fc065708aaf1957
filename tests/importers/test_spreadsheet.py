import io
from contextlib import suppress
from math import sqrt

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from labmu.importers import Answers, read_sources
from labmu.metrology import evaluate
from labmu.refusal import Refusal
from tests.importers.reading import SHEET, SHEET_U, figures, imported, nist, outputs, refusal, suncal

HEAD = "Source,Value,Distribution,Divisor,Sensitivity coefficient,Degrees of freedom\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_sheet_with_a_title_totals_and_per_cent(encoding):
    assert figures(SHEET.encode(encoding), value=2.5, unit="mg/L") == (2.5, SHEET_U)
    assert outputs(SHEET, value=2.5, unit="mg/L")[0].dof == pytest.approx(9 * (SHEET_U / 0.03) ** 4)
    assert "exactly √3" in " ".join(imported(SHEET, value=2.5, unit="mg/L").notes)


def test_a_workbook_with_a_cell_formatted_as_per_cent():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD.strip().split(","))
        sheet.write_row(1, 0, ["Flask", 0, "rectangular", sqrt(3)])
        sheet.write(1, 1, 0.03, book.add_format({"num_format": "0%"}))
    assert figures(file.getvalue(), value=10) == (10, 0.3 / sqrt(3))


@pytest.mark.parametrize(
    ("row", "u"),
    [
        ("±6,rectangular,√3,2", 12 / sqrt(3)),
        ("6,R,=SQRT(3)", 6 / sqrt(3)),
        ("6,uniform,2√3", 6 / sqrt(12)),
        ("6,triangular,", 6 / sqrt(6)),
        ("6,U-shaped,1.414", 6 / sqrt(2)),
        ("6,,1.73", 6 / sqrt(3)),
        ("6,normal (k=3),", 2),
        ("6,normal,√3,1,2", 6 / sqrt(3)),
        ("6,t,2.45,1,6", 6 / 2.45),
        ("6 %,normal,2", 3),
    ],
)
def test_divisors(row, u):
    assert figures(f"{HEAD}a,{row}\n") == (0, u)


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ("6,rectangular,2", "contradicts"),
        ("6,rectangular,1", "contradicts"),
        ("6,triangular,1.73", "contradicts"),
        ("6,normal,√3", "contradicts"),
        ("6,normal k=2,3", "contradicts"),
        ("6,normal,", "needs a divisor"),
        ("6,normal,0", "above 0"),
        (",normal,2", "empty"),
        ('"1,234",normal,2', "two ways"),
        ("0,5,normal,2,1,9", "more cells"),
        ("6 °C,normal,2", "sensitivity"),
        ("6 %,normal,2", "result’s value"),
    ],
)
def test_a_doubtful_row_is_refused(row, named):
    message = refusal(f"{HEAD}a,{row}\nb,1,normal,1,1,9\n", unit="mg")
    assert named in message
    assert "Line 2" in message


WEIGHT = """Quantity,Estimate,Unit,Standard uncertainty,Distribution,Sensitivity coefficient,Contribution
m_S,1000.005,g,12 mg,normal,1.0,12 mg
drift,0,g,0.003,rectangular,1.0,0.003
dm,0.020,g,4 mg,normal,1.0,4 mg
"""  # 12² + 3² + 4² = 13²


@pytest.mark.parametrize(
    "closing", ["0.013,,,", "13 mg,normal,,", ",,,13 mg", "0.013,,,\nk,,,2,,,\nU,,g,0.026,,,"]
)
def test_the_row_of_the_result_is_no_source(closing):
    read = imported(f"{WEIGHT}m_X,1000.025,g,{closing}\n")
    output = evaluate(read.document).outputs[0]
    assert (output.name, output.value, output.unit) == ("m_X", 1000.025, "g")
    assert output.u == pytest.approx(0.013)
    assert "LabMU agrees: 0.0130 g" in read.notes[1]
    assert read.document.inputs[1].description == "The error of 1000.005 g"


@pytest.mark.parametrize("closing", ["m_X,1000.025,g,,,,21 mg", "Combined uncertainty,,g,0.021,,,"])
def test_a_total_that_differs_is_told(closing):
    assert "but its sources give 0.0130 g" in imported(f"{WEIGHT}{closing}\n", unit="g").notes[1]


def test_a_row_that_may_be_a_result_or_a_source_is_not_guessed():
    assert "written like a result" in refusal(f"{WEIGHT}m_X,1000.025,g,0.021,,,\n")
    plain = "Source,Standard uncertainty\na,0.03\nb,0.04\ny,{}\n"
    assert "equals the rows above it combined" in refusal(plain.format(0.05))
    assert figures(plain.format(0.12)) == (0, 0.13)
    assert "counted as a source" in imported(f"{HEAD}a,3,normal,1\nb,4,normal,1\nc,5,normal,1\n").notes[1]


PLAIN = "Source,Standard uncertainty\na,12\nb,3\nc,4\n"  # u = 13
DIVIDED = "Source,Value,Distribution,Divisor\na,24,normal,2\nb,3,normal,1\nc,4,normal,1\n"


@pytest.mark.parametrize(
    "sheet",
    [
        f"{PLAIN}Combined uncertainty,13\nk,2\nU,26\n",
        f"{PLAIN}Summe,19\n",
        f"{DIVIDED}Kombinierte Standardunsicherheit,13,normal,1\n",
        f"{DIVIDED}Total,31,,4\n",
        f"{DIVIDED}Combined uncertainty,13,normal,1\nU (k=2),26,normal,2\n",
        PLAIN.replace("a,", "Combined effect of heat,"),
        PLAIN.replace("\n", "\r"),
    ],
)
def test_named_totals_are_no_sources(sheet):
    assert figures(sheet) == (0, 13)


@pytest.mark.parametrize(
    "sheet",
    [
        f"{PLAIN}U95,26\n",
        f"{DIVIDED}Measurement uncertainty (k=2),26,normal,2\nCombined uncertainty,13,,\n",
        f"{PLAIN}u(y),13\nU(y),26\n",
        f"{PLAIN}Root,13\nFactor,2\nDoubled,26\n",
        f"{DIVIDED}Expanded uncertainty,26,normal,2\n",
        f"{DIVIDED}Combined standard uncertainty of y,13,normal,1\nExpanded uncertainty,26,normal,2\n",
        f"{DIVIDED}Incertitude combinée,13,normal,1\nIncertitude élargie,26,normal,2\n",
    ],
)
def test_closing_rows_as_large_as_u_or_U_are_never_added_in(sheet):
    message = refusal(sheet)
    assert "Line 5" in message
    assert "the rows above it combined" in message


@pytest.mark.parametrize(("sensitivity", "u"), [("", 0.003), ("-1", 0.003), ("0.002", 0.006)])
def test_a_size_in_another_unit_of_the_same_kind(sensitivity, u):
    sheet = f"{HEAD}a,6 µg,normal,2,{sensitivity}\n"
    assert figures(sheet, unit="mg") == (0, u)
    assert "µg" in imported(sheet, unit="mg").notes[-1]


def test_a_line_above_the_table_is_its_title():
    assert imported(SHEET, value=2.5, unit="mg/L").document.title == "Budget: lead in water"


def test_an_estimate_is_not_taken_for_a_size():
    assert "could be the ± size" in refusal("Source,Value,Uncertainty,Distribution\nV,100,0.1,rectangular\n")


def test_per_cent_of_a_result_in_per_cent_must_be_spelt_out():
    assert "% rel" in refusal(f"{HEAD}a,2 %,normal,1\n", value=50, unit="%")
    assert figures(f"{HEAD}a,2 % rel,normal,1\n", value=50, unit="%") == (50, 1)


@pytest.mark.parametrize("separator", ["; ", "\t", ", "])
def test_typed_rows_need_no_headings_and_may_be_ragged(separator):
    text = "a|0.6|normal|2\nb|4 °C|normal|1|0.1|9\nc|0|rectangular".replace("|", separator)
    assert evaluate(read_sources(text, Answers()).document).outputs[0].u == pytest.approx(0.5)


def test_a_broken_document_keeps_its_own_errors():
    assert "JSON is broken at line 2" in refusal('{"format": "labmu-budget/1",\n "mode": 1,,}')
    assert "functions" in refusal("approach: model\nfunctions: [a, b]\ninputs: [a, b]\n")


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.sampled_from(
        [SHEET, suncal("unc: 1%, conf: 0.9, degf: 4"), nist("x;8;0;1;-1;2", expression="a<-x;a^2")]
    ),
    st.integers(0, 300),
    st.integers(0, 5),
    st.text("01-.,;:[]{}()%e√*&!\n\0 x", max_size=4),
)
def test_a_damaged_file_is_read_or_refused(text, place, cut, insert):
    place %= len(text)
    with suppress(Refusal):
        answers = {"value": 2.5} if text == SHEET else {}
        assert outputs(text[:place] + insert + text[place + cut :], **answers)[0].u >= 0
