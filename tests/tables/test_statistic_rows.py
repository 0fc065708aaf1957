"""Means and standard deviations among the results."""

import pytest

from tests.tables.arranged import arranged, noted, values


@pytest.mark.parametrize(
    "words",
    [("Mean", "Sd", "CV"), ("χ", "σ", "RSD%"), ("Ave of 2", "SDev of 2", "%RSD"), ("MW", "Stabw", "VK")],
)
def test_statistics_named_in_any_column_are_skipped_with_a_note(words):
    lines = ["Sample,Rep,Fat,Date"]
    for day, figures in ((14, (3.52, 3.54, 3.53, 0.01, 0.4)), (17, (3.49, 3.51, 3.5, 0.01, 0.4))):
        lines += [f"Milk,{rep},{fat},2025-03-{day}" for rep, fat in zip((1, 2, *words), figures, strict=True)]
    table = arranged(*lines)
    assert (table.layouts, values(table, "Fat")) == (["statistic-rows"], [3.52, 3.54, 3.49, 3.51])
    assert f"Milk {words[0]} 3.53" in noted(table)


def test_a_mean_is_the_result_if_the_file_has_no_single_ones():
    assert values(arranged("Sample,Ethanol,Info", "A,12.5,Mean", "B,13.5,Mean"), "Ethanol") == [12.5, 13.5]


def test_initials_are_no_statistics():
    table = arranged("Date,Lead,Analyst", "2025-03-14,1.5,MW", "2025-03-15,2.5,JN", "2025-03-16,2.9,MW")
    assert values(table, "Lead") == [1.5, 2.5, 2.9]


def test_a_count_above_the_average_is_skipped_too():
    table = arranged("Sample,CaO,Zn", "A,0.2,31", "B,0.4,35", "Number,2,2", "Average,0.3,33", "Range,0.2,4")
    assert values(table, "Zn") == [31, 35]


def test_a_mean_and_s_with_no_name_are_found_by_their_values():
    table = arranged(
        "Sample,pH,Brix",
        *("A,3.31,22.10", "A,3.35,22.30", "A,3.33,22.20", "A,0.028,0.141"),
        *("B,3.60,48.20", "B,3.70,48.60", "B,3.50,48.40", "B,3.60,48.40", "B,0.1,0.2"),
    )
    assert (table.layouts, values(table, "pH")) == (["statistic-rows"], [3.31, 3.35, 3.6, 3.7, 3.5])
    assert "“A 0.028 0.141” (line 5)" in noted(table)


@pytest.mark.parametrize(
    "results", [[0.01, 0.03, 0.02, 0.01] * 3, [1, 3, 2, 1] * 3, [5.1, 5.3, 5.2, 0.1, 5.2]]
)
def test_results_that_fit_by_chance_stay(results):
    assert values(arranged("Result", *map(str, results)), "Result") == results


def test_the_statistics_of_all_blocks_share_one_note():
    table = arranged(
        *("Sample,pH,Acidity", "A,3.4,5.2", "B,3.6,5.4", "Mean,3.5,5.3"),
        *("Sample,Acidity,pH", "C,5.4,3.6", "D,5.6,3.8", "Mean,5.5,3.7"),
    )
    assert table.notes == [
        "Skipped as totals or statistics: “Mean 3.5 5.3” (line 4), “Mean 5.5 3.7” (line 8)."
    ]


def test_huge_numbers_above_a_mean_do_not_overflow():
    assert arranged("Sample,Lead", "A,1e308", "B,1e308", "QC mean,1", "C,2").row_numbers == [2, 3, 4, 5]
