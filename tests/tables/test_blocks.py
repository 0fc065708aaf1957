"""A block of rows for each analyte or sample."""

from datetime import date

import pytest

from tests.tables.arranged import arranged, names, noted, values

FIRST = ("Sample Name,Area,Conc.", "Mix A,5100,10.5", "Mix B,5000,9.5")
SECOND = ("Sample Name,Area,Conc.", "Mix A,910,2.5", "Mix B,890,1.5")


@pytest.mark.parametrize("title", ["{}", "Compound: {}", "Analyte:,{}", "ID#,7\nName,{}"])
@pytest.mark.parametrize("gap", [(), ("",)])
def test_a_block_for_each_analyte(title, gap):
    table = arranged(title.format("Caffeine"), *FIRST, *gap, title.format("Urea"), *SECOND)
    assert table.layouts == ["analyte-blocks"]
    assert names(table) == ["Analyte", "Sample Name", "Area", "Conc."]
    assert values(table, "Analyte") == ["Caffeine", "Caffeine", "Urea", "Urea"]
    assert values(table, "Conc.") == [10.5, 9.5, 2.5, 1.5]
    assert "titles and details" in noted(table)


def test_a_name_above_rows_of_samples_is_an_analyte_even_if_one_sounds_like_a_control():
    heading = "Sample Name,Conc."
    table = arranged(
        *("Name,Urea", heading, "A,1.5", "Name,Internal standard", heading, "B,2.5"),
        *("Name,Glucose", heading, "C,3.5"),
    )
    assert values(table, "Analyte") == ["Urea", "Internal standard", "Glucose"]


def test_a_name_directly_above_the_headings_holds_for_its_own_block_only():
    heading = "Date,Sample,Response,Conc."
    table = arranged(
        *("Name,V 292.402", heading, "2025-03-14,QC,900,0.5"),
        *("Name,Zn 213.857", heading, "2025-03-14,QC,800,18.5"),
    )
    assert values(table, "Analyte", "Conc.") == [["V 292.402", "Zn 213.857"], [0.5, 18.5]]


def test_a_title_may_have_the_unit():
    table = arranged("Caffeine (mg/L)", *FIRST, "Urea (g/L)", *SECOND)
    assert values(table, "Unit") == ["mg/L", "mg/L", "g/L", "g/L"]


def test_titles_under_one_row_of_headings():
    table = arranged(FIRST[0], "Caffeine", *FIRST[1:], "Urea", *SECOND[1:])
    assert values(table, "Analyte") == ["Caffeine", "Caffeine", "Urea", "Urea"]


@pytest.mark.parametrize("rows", [(), ("Mix A,---,---", "Mix B,---,---")])
def test_a_block_without_values_does_not_disturb_the_others(rows):
    table = arranged("Name,Caffeine", *FIRST, "", "Name,Atrazine", FIRST[0], *rows, "", "Name,Urea", *SECOND)
    pairs = [pair for pair in zip(*values(table, "Analyte", "Conc."), strict=True) if pair[1]]
    assert pairs == [("Caffeine", 10.5), ("Caffeine", 9.5), ("Urea", 2.5), ("Urea", 1.5)]
    assert not table.unread


@pytest.mark.parametrize("page", [(), ("Page 2",)])
def test_a_block_goes_on_over_a_new_page(page):
    table = arranged("Compound: Caffeine", *FIRST, *page, *FIRST, "Compound: Urea", *SECOND)
    assert values(table, "Analyte") == ["Caffeine"] * 4 + ["Urea"] * 2


@pytest.mark.parametrize(
    "details", ["Sample:,{},Measured:,{}", "Sample: {}\nStamp: {}", "Sample ID,{}\nDate,{}", "{} {}"]
)
def test_a_block_for_each_sample(details):
    table = arranged(
        *(details.format("QC 1", "14.03.2025"), "Line,Conc", "Cr 267.716,5.5", "V 292.402,4.5", ""),
        *(details.format("QC 2", "17.03.2025"), "Line,Conc", "Cr 267.716,7.5", "V 292.402,6.5"),
    )
    assert table.layouts == ["sample-blocks"]
    assert values(table, "Sample", "Conc") == [["QC 1", "QC 1", "QC 2", "QC 2"], [5.5, 4.5, 7.5, 6.5]]
    assert values(table, "Date") == [date(2025, 3, 14)] * 2 + [date(2025, 3, 17)] * 2


def test_rows_that_begin_like_a_detail_are_still_results():
    heading = "Type,Element,Conc"
    table = arranged(
        *("Sample,QC 1", heading, "Sample,Cu,1.1", "Sample,Zn,2.1"),
        *("Sample,QC 2", heading, "Sample,Cu,1.2", "Sample,Zn,2.2"),
    )
    assert values(table, "Conc") == [1.1, 2.1, 1.2, 2.2]


def test_a_lot_is_kept_and_a_running_number_is_not():
    lines = [
        f"Sample:,QC,Lot:,{lot},No:,{number}\nElement,Conc\nCu,1.{number}\nZn,2.{number}"
        for number, lot in enumerate((71, 71, 72), 1)
    ]
    table = arranged(*lines)
    assert names(table) == ["Sample", "Block: Lot", "Element", "Conc"]
    assert values(table, "Block: Lot") == ["71", "71", "71", "71", "72", "72"]


def test_titles_of_unknown_meaning_are_kept_as_a_column():
    heading = "Date,Sample,Result"
    table = arranged("January", heading, "2025-01-14,QC,1.5", "February", heading, "2025-02-14,QC,1.6")
    assert (table.layouts, values(table, "Block")) == (["other-blocks"], ["January", "February"])


def test_a_title_above_the_second_block_alone_sets_it_apart():
    assert values(arranged(*FIRST, "", "Urea", *SECOND), "Block") == [None, None, "Urea", "Urea"]


def test_the_sections_of_a_report_are_no_samples():
    table = arranged(
        *("[Header]", "Output Time,12:04", "", "[Quantitative Results]", "# of IDs,2"),
        *("ID#,Name,Area,Conc.", "1,Mg,3400,2.5", "2,Ca,1600,1.5", ""),
        *("[Library Search]", "# of IDs,2", "ID#,Hit #,SI,Name", "[Peak Table]"),
    )
    assert names(table) == ["ID#", "Name", "Area", "Conc."]
    assert values(table, "Conc.") == [2.5, 1.5]


def test_a_second_table_of_intensities_is_left_unread():
    table = arranged(
        *(",,U3O8,ThO2", ",,g/L,g/L", "Resin 1,2025-03-14,320.5,7.5", "Resin 2,2025-03-14,530.5,8.5", ""),
        *(",,U-LA,Th-LA", ",,kcps,kcps", "Resin 1,2025-03-14,1.5,0.9", "Resin 2,2025-03-14,2.5,0.8"),
    )
    assert values(table, "U3O8") == [320.5, 530.5]
    assert list(table.unread) == [6, 7, 8, 9]


def test_results_above_the_first_headings_are_left_unread():
    table = arranged("Mix C,4900,9.1", *FIRST)
    assert (values(table, "Conc."), table.unread) == ([10.5, 9.5], {1: "Mix C 4900 9.1"})


def test_the_case_of_a_key_may_vary():
    table = arranged("COMPOUND: Caffeine", *FIRST, "Compound: Urea", *SECOND)
    assert values(table, "Analyte") == ["Caffeine", "Caffeine", "Urea", "Urea"]
