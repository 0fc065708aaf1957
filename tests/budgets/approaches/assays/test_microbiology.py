from datetime import UTC, datetime

import pytest

from budgets.approaches.assays.reading import read_rows
from budgets.approaches.documents import import_document
from budgets.approaches.table import ASSAYS
from budgets.library import example
from budgets.rendering.imprint import Imprint
from budgets.reports.report import render_report
from budgets.reports.verifying.verification import verify
from labmu.metrology import evaluate
from labmu.tables import ReadOptions
from tests.support.forms import submit

SLUGS = ["log-counts", "mpn", "presence-absence-made-up"]


@pytest.fixture
def start(by):
    return lambda slug: f"/budgets/{import_document(example(slug).document, by).pk}/"


def paste(pages, url, key, text):
    response = submit(pages, f"{url}test/data/{key}/", {"text": text, "correction_reason": "Read again"})
    return (pages.get(url) if response.status_code == 302 else response).text


@pytest.mark.parametrize("slug", SLUGS)
def test_the_report_verifies(slug):
    document = example(slug).document
    imprint = Imprint("Example laboratory", "", "", "analyst", datetime(2026, 3, 4, tzinfo=UTC), "MU-1")
    assert not verify(render_report(document, evaluate(document), imprint)).differences


@pytest.mark.parametrize(
    "text",
    [
        "Sample\tPositive\nP\t2-2-0\nQ\t3-1-1",
        "Sample\tPositive\nP\t2/2/0\nQ\t3/1/1",
        "Sample,Combination\nP,220\nQ,311",
        "Sample\t1 g\t0.1 g\t0.01 g\nP\t2\t2\t0\nQ\t3\t1\t1",
        "Sample\t1\t0.1\t0.01\nP\t2\t2\t0\nQ\t3\t1\t1",
    ],
)
def test_mpn_results_as_labs_write_them(pages, start, text):
    page = paste(pages, start("mpn"), "results", text)
    assert "0 of 2 combinations unusual" in page
    assert "0.71 to 6.2" in page


def test_small_wells_may_stand_before_the_large_ones():
    rows, _ = read_rows("Sample\tSmall\tLarge\nP\t2\t12\nQ\t0\t5", ReadOptions(), ASSAYS["mpn"].tables[0])
    assert [row["positive"] for row in rows] == ["12-2", "5-0"]


def test_an_unusual_combination_is_a_non_conformance(pages, start):
    assert "is a non-conformance" in paste(pages, start("mpn"), "results", "Sample\tPositive\nP\t0-0-3")


def test_a_design_that_cannot_be_read_is_refused_beside_its_field(pages, start):
    response = submit(pages, f"{start('mpn')}test/", {"own_design": "three tubes"})
    assert "Write each dilution as tubes × amount" in response.text


def test_duplicates_side_by_side(pages, start):
    text = (
        "Sample\tDilution A\tColonies A\tDilution B\tColonies B\nP\t-2\t100\t-3\t100\nQ\t-2\tTNTC\t-3\t80/90"
    )
    page = paste(pages, start("log-counts"), "duplicates", text)
    assert "s = 0.707" in page
    assert "are left out of the technical uncertainty" in page


def test_a_mistyped_count_names_its_row(pages, start):
    page = paste(pages, start("log-counts"), "samples", "Sample\tDilution\tColonies\nP\t-2\t40\nQ\t-2\t4O")
    assert "Data row 2, colonies: “4O” is not a count" in page


def test_rates_are_set_against_a_specification_in_per_cent(pages, start):
    url = start("presence-absence-made-up")
    submit(pages, f"{url}test/", {"false_negative_limit": "7"})
    page = paste(pages, url, "verifications", "TP\tFP\tFN\tTN\n18\t0\t2\t80")
    assert "False positives 0\u00a0% (met); false negatives 10\u00a0% (not met)" in page
    assert "exceeds the specified 7 %" in page
