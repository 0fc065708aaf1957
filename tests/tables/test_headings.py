"""Headings of several rows, headings that change, and headings beside their columns."""

from labmu.tables import ReadOptions, read_table
from tests.tables.arranged import arranged, names, noted, values


def units(table):
    return [column.unit for column in table.columns]


def test_units_below_further_words():
    table = arranged("Seq.,Sample,Sum,U3O8", ",,of conc.,U", ",,(%),(ppm)", "1,QC,86.5,242.5", "2,QC,87,243")
    assert table.layouts == ["heading-rows"]
    assert (names(table), units(table)) == (["Seq.", "Sample", "Sum", "U3O8"], [None, None, "%", "ppm"])
    assert "“of conc. U” (line 2)" in noted(table)


def test_repeated_units_are_not_the_names_of_groups():
    table = arranged(",CaO,,As,,MgO,,Zn", ",mass%,,ppm,,mass%,,ppm", "A,0.25,,53,,0.82,,31", "B,0.5,,9,,1,,2")
    assert (table.layouts, names(table)[1:]) == ([], ["CaO", "As", "MgO", "Zn"])
    assert units(table)[1:] == ["mass%", "ppm", "mass%", "ppm"]


def test_a_line_of_details_is_not_joined_to_repeated_names():
    table = read_table("Version:,B\nDate,Lot,Result,Lot\n2025-03-14,a,1.5,b\n2025-03-15,a,1.6,b\n")
    assert names(table) == ["Date", "Lot", "Result", "Lot (column 4)"]


def test_a_first_column_of_units_does_not_make_a_row_of_units():
    table = read_table("Instrument:,Mark B\nUnits,Result,Sample ID\nppb,1.5,QC\nppb,1.6,QC\n")
    assert names(table) == ["Units", "Result", "Sample ID"]


def test_columns_that_change_places_are_stacked_by_name():
    table = arranged(
        "Sample,pH,Acidity", "A,3.4,5.2", "B,3.5,5.3", "Sample,Acidity,PH,Sugar", "C,5.4,3.6,1.5"
    )
    assert table.layouts == ["changed-headings"]
    assert values(table, "pH", "Acidity", "Sugar") == [[3.4, 3.5, 3.6], [5.2, 5.3, 5.4], [None, None, 1.5]]


def test_other_analytes_further_down_get_their_own_columns():
    table = arranged("Sample,Pb,Cd,Hg", "A,1.1,2.1,3.1", "Sample,Cu,Zn,Ni", "A,11,21,31")
    assert values(table, "Pb", "Cu") == [[1.1, None], [None, 11]]


def test_a_new_row_of_units_among_the_results():
    table = arranged(
        "Date,Cu,Zn",
        ",mg/L,mg/L",
        "2025-03-14,1.1,2.1",
        ",µg/L,µg/L",
        "2025-03-15,1200,2200",
        "2025-03-16,9,8",
    )
    assert values(table, "Cu (mg/L)", "Cu (µg/L)") == [[1.1, None, None], [None, 1200, 9]]


def test_names_to_the_left_of_their_columns_are_given_to_them_in_order():
    table = arranged(
        "Line,Intensity,Conc,SD,RSD,,,,",
        "Ca 315.887,2084,,,33.5,0.5,,mg/l,1.5",
        "Mg 279.806,2396,,,36.5,0.4,X,mg/l,1.1",
        "Na 589.592,1334,,,34.5,0.2,,mg/l,0.6",
    )
    assert table.layouts == ["shifted-headings"]
    assert values(table, "Conc", "RSD", "Unit") == [[33.5, 36.5, 34.5], [1.5, 1.1, 0.6], ["mg/l"] * 3]
    assert "from left to right" in noted(table)


def test_an_empty_column_of_remarks_does_not_shift_the_names():
    table = arranged("Sample;Conc;Remark;", "A;1.5;;7", "B;1.6;;8")
    assert values(table, "Conc", "Remark") == [[1.5, 1.6], [None, None]]


def test_a_header_row_that_is_given_turns_layouts_off():
    text = "Sample,pH,Acidity\nA,3.4,5.2\nSample,Acidity,pH\nC,5.4,3.6\n"
    assert read_table(text, ReadOptions(layout="auto", header_row=1)).layouts == []
