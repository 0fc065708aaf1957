import pytest

from budgets.library import example
from tests.budgets.approaches.top_down.top_down_documents import top_down
from tests.budgets.reports.test_report import report_of, words


def test_the_result_is_text_on_the_first_page():
    assert "U = 0.37 mg/kg" in words(report_of(example("dichloroethane").document).pages[0])


def test_ranges_sources_and_exclusions_are_reported():
    pages = report_of(example("lead-made-up").document).pages
    assert "2 to 10 mg/kg" in words(pages[0])
    annex = words(*pages).partition("Annex: the data")[2]
    for expected in (
        "5.62 The vessel was",
        "<2 Below the limit",
        "2025-01-13 3.82 Analyst B",
        "(4.2 ± 0.2) mg/kg",
    ):
        assert expected in annex
    for expected in (
        "Counted twice",
        "Not covered",
        "Fit for purpose: the curve’s U",
        "Results are not corrected",
    ):
        assert expected in words(*pages)


@pytest.mark.parametrize(("basis", "corrected"), [("absolute", False), ("relative", True)])
def test_every_kind_is_set_and_text_stays_text(basis, corrected):
    document = top_down(basis=basis, unit='#panic("$")', bias_correction={"corrected": corrected})
    text = words(*report_of(document).pages)
    assert "Precision check failed" in text
    assert '#panic("$")' in text
