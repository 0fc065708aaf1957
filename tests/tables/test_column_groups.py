"""A name above each group of columns."""

import pytest

from tests.tables.arranged import arranged, names, noted, values

NAMES = "Date,Sample Name,CPS,Conc. [ppb],RSD,CPS,Conc. [ppb],RSD"
ROWS = ("2025-03-14,QC,4100,20.5,1.2,9200,48.5,0.7", "2025-03-17,QC,4000,19.5,0.9,9300,49.5,1.4")


@pytest.mark.parametrize("upper", ["Sample,,Cu,,,Zn,,", ",,,Cu,,,Zn,", ",,Cu,Cu,Cu,Zn,Zn,Zn"])
def test_each_group_becomes_rows_of_its_analyte(upper):
    table = arranged(upper, NAMES, *ROWS)
    assert table.layouts == ["column-groups"]
    assert names(table) == ["Analyte", "Date", "Sample Name", "CPS", "Conc. [ppb]", "RSD"]
    assert values(table, "Analyte", "Conc. [ppb]") == [["Cu", "Zn", "Cu", "Zn"], [20.5, 48.5, 19.5, 49.5]]
    assert table.row_numbers == [3, 3, 4, 4]


def test_groups_in_different_units_get_a_column_of_units():
    table = arranged(",Cu,,Zn,", "Date,CPS,Conc. (µg/L),CPS,Conc. (mg/L)", "2025-03-14,4100,20.5,9200,0.5")
    assert values(table, "Conc.", "Conc. unit") == [[20.5, 0.5], ["µg/L", "mg/L"]]


def test_the_analytes_may_stand_below_the_quantity():
    table = arranged("Date,Result,Result,Result", ",Sn,Ta,Nb", "2025-03-14,0.25,0.04,0.09")
    assert values(table, "Analyte", "Result") == [["Sn", "Ta", "Nb"], [0.25, 0.04, 0.09]]


def test_groups_over_a_column_of_analytes_are_samples():
    table = arranged(",Well 4,,Well 9,", "Analyte,Result,RL,Result,RL", "Chloride,11.5,5,31.5,5")
    assert values(table, "Sample", "Result") == [["Well 4", "Well 9"], [11.5, 31.5]]


def test_a_column_of_units_after_each_analyte():
    table = arranged("Date,Glucose,,Albumin,", "2025-03-14,5.5,mmol/L,41.5,g/L")
    assert values(table, "Analyte", "Result") == [["Glucose", "Albumin"], [5.5, 41.5]]
    assert values(table, "Unit") == ["mmol/L", "g/L"]


def test_one_compound_among_its_qualifier_and_internal_standard():
    table = arranged(
        "Sample,,,Atrazine Method,Atrazine Results,,,Qualifier (216 -> 96) Results,,D5 (ISTD) Results,",
        ",Name,Acq. Date-Time,Exp. Conc.,RT,Resp.,Final Conc.,Ratio,MI,RT,Resp.",
        "!,QC 1,2025-03-14 10:00,0.5,7.21,5200,0.48,31.5,FALSE,7.18,9100",
    )
    assert table.layouts == ["column-groups"]
    assert values(table, "Analyte", "Sample Name", "Final Conc.") == [["Atrazine"], ["QC 1"], [0.48]]
    assert not {"Sample", "Ratio"} & set(names(table))
    assert "“D5 (ISTD)”" in noted(table)


def test_a_single_group():
    table = arranged("Sample,,Urea,,", "Date,Sample,CV,CPS,Amount", "2025-03-14,QC,1.5,2600,25.5")
    assert values(table, "Analyte", "Amount") == [["Urea"], [25.5]]


def test_the_analytes_may_change_places_or_be_left_out_on_a_new_page():
    heading = "Date,CPS,Conc.,CPS,Conc."
    table = arranged(
        *(",Cu,,Zn,", heading, "2025-03-14,100,1.1,200,2.1"),
        *(",Zn,,Cu,", heading, "2025-03-15,200,2.2,100,1.2"),
        *(heading, "2025-03-16,200,2.3,100,1.3"),
    )
    assert values(table, "Analyte") == ["Cu", "Zn", "Zn", "Cu", "Zn", "Cu"]
    assert values(table, "Conc.") == [1.1, 2.1, 2.2, 1.2, 2.3, 1.3]


def test_numbered_replicates_are_no_analytes():
    table = arranged(",Rep 1,,Rep 2,", "Date,Area,Conc.,Area,Conc.", "2025-03-14,100,1.1,110,1.2")
    assert (table.layouts, table.row_numbers) == ([], [3])


@pytest.mark.parametrize("between", ["", "Run 12", "# Exported: 2025-03-20"])
def test_a_line_may_stand_between_the_analytes_and_the_names(between):
    assert values(arranged("Sample,,Cu,,,Zn,,", between, NAMES, *ROWS), "Analyte") == ["Cu", "Zn", "Cu", "Zn"]


def test_a_row_with_nothing_in_any_group_is_noted():
    table = arranged(",,Cu,,,Zn,,", NAMES, ROWS[0], "2025-03-15,Rinse", ROWS[1])
    assert "“2025-03-15 Rinse” (line 4)" in noted(table)
