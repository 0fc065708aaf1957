"""The guided starts. Tables that are not CALA's are made up."""

from itertools import combinations

import pytest

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.models import Budget, Measurement, Series
from budgets.revisions.data_used import current_data
from budgets.revisions.submitting import submit as submit_budget
from labmu.accounts.models import Laboratory
from labmu.accounts.tokens import issue_token
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down import uncertainty_at
from tests.support.biology import daphnia, groups_of, pasted
from tests.support.forms import submit

MIXED = "A\tB\n50\t60\n80\t81\n41\t28\n0\t0\nTNTC\t95\n140\t150\n"


@pytest.fixture
def budget(by):
    return trail.save(Budget(title="Made up", approach="top-down"), by)


@pytest.fixture
def start(pages, budget):
    def send(guide, **fields):
        response = submit(pages, f"/budgets/{budget.pk}/start/{guide}/", fields)
        budget.refresh_from_db()
        return response

    return send


def codes(budget):
    return {finding.code for finding in draft_result(budget).findings}


def test_method_1_as_in_cala_a2_9_2(start, budget):
    tables = [
        pasted(["AA", "BB", "CC", "DD", "EE"], groups_of("coliforms-among-analysts", i)) for i in (0, 1)
    ]
    start("colony-counts", design="among-analysts", table=tables[0], counting=tables[1])
    assert [part.u for part in draft_result(budget).ranges] == pytest.approx([0.165], abs=5e-4)
    assert not {"few-pairs", "one-analyst"} & {*codes(budget)}


def test_method_1_with_a_row_for_each_analyst(start, budget):
    """The first table is laid out as CALA prints it, with its row of variances."""
    filtration, counting = (groups_of("coliforms-among-analysts", i) for i in (0, 1))
    rows = [[n, *counts] for n, counts in enumerate(zip(*filtration, strict=True), 1)]
    headings = ["Analyst", *(f"Sample {n} TC/Filter" for n in range(1, 7))]
    table = pasted(headings, [*rows, ["Variance", 48, 63, 45, 71, 40, 13]])
    single = [[n, who, x] for n, group in enumerate(counting) for who, x in zip("ABCDE", group, strict=True)]
    counted = pasted(["Sample", "Analyst", "Count"], single)
    start("colony-counts", design="among-analysts", table=table, counting=counted)
    assert [component.groups for component in draft_document(budget).components] == [filtration, counting]
    assert draft_document(budget).components[1].context[0].analysts == list("ABCDE")


def test_method_2_shows_the_missing_pair_and_keeps_who_counted(start, budget, pages, by):
    rows = [
        [*who, *g]
        for who, g in zip(combinations("12345", 2), groups_of("coliform-analyst-pairs"), strict=True)
    ]
    start(
        "colony-counts",
        design="analyst-pairs",
        table=pasted(["Analyst A", "Analyst B", "Count A", "Count B"], rows[:-1]),
    )
    page = pages.get(budget.get_absolute_url()).text
    assert "4 with 5" in page
    assert page.count("<strong>missing</strong>") == 2
    again = draft_document(import_document(draft_document(budget), by))
    assert again.components[0].context[1].analysts == ["1", "3"]
    assert evaluate(again) == draft_result(budget)


def test_every_count_is_used_or_listed_and_empty_ranges_give_no_u(start, budget, by):
    start("colony-counts", table=MIXED)
    (component,) = draft_document(budget).components
    assert component.groups == [[50, 60], [80, 81], [41, 28]]
    assert {entry.text for entry in component.left_out} == {"TNTC", "0; 0", "95", "140; 150"}
    assert [bool(uncertainty_at(draft_result(budget), x)) for x in (19, 20, 80, 81)] == [
        False,
        True,
        True,
        False,
    ]
    trail.create_parts([Measurement(series=Series.objects.get(), group="new", value=x) for x in (1, 9)], by)
    found = uncertainty_at(draft_result(budget), 50, dilution=10)
    assert (found.low, found.U) == pytest.approx((0, 2 * 32**0.5 / 5 * 50))


def test_a_revision_with_an_empty_range_finds_its_own_data(start, budget, by):
    start("colony-counts", table=MIXED)
    revision = submit_budget(budget, by)
    new, corrected, _ = current_data(revision)
    assert list(new) == ["ranges.0.components.0"]
    assert evaluate(parse_document(corrected)).ranges[0].U == draft_result(budget).ranges[0].U


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"table": "A\tB\n5\t-1\n4\t6"}, "not a whole count"),
        ({"table": "A\tB\tC\n5\t1\t2\n4\t6\t3"}, "must be 2"),
        ({"table": "A\tB\n500\t510\n400\t420"}, "No range has a sample"),
        ({"table": MIXED, "ranges": "1-19, 25-80"}, "must start at 20"),
        ({"table": MIXED, "design": "analyst-pairs"}, "Analyst A” and"),
        ({"table": MIXED, "design": "among-analysts"}, "Method 1 needs"),
        (
            {"table": "Analyst\tCount\nAB\t50\nAB\t40", "counting": MIXED, "design": "among-analysts"},
            "second",
        ),
        (
            {"table": "Analyst\tP\tQ\nAB\t5\t6\n\t4\t7", "counting": MIXED, "design": "among-analysts"},
            "who made",
        ),
    ],
)
def test_bad_counts_are_refused_and_nothing_is_stored(start, fields, words):
    assert words in start("colony-counts", **fields).text
    assert not Series.objects.exists()


def test_the_calculator_by_page_and_api(start, budget, pages, analyst, by):
    token = {"Authorization": f"Bearer {issue_token(analyst, 'LIMS', by)}"}
    start("colony-counts", table=pasted("AB", groups_of("coliform-analyst-pairs")))
    url = f"/budgets/{budget.pk}/sample/?reading=60&volume=10&per=100&diluted=1"
    assert "60 colonies from 10 mL read 600 ± 200 per 100 mL" in pages.get(url).text
    assert pages.get(f"/api/v1{url}", headers=token).json()["statement"] == "600 ± 200"
    assert "above 0" in pages.get(url.replace("volume=10", "volume=0")).text
    assert pages.get(f"/api/v1{url}".replace("=60", "=nan"), headers=token).status_code == 400
    trail.save(Laboratory(pk=1, name="Made up", round_uncertainty_up=True, uncertainty_digits=1), by)
    url = url.replace("=60", "=70")  # CALA's 33 % of 700 is 231
    assert "read 700 ± 300 per" in pages.get(url).text
    assert pages.get(f"/api/v1{url}", headers=token).json()["statement"] == "700 ± 300"


def test_daphnia_as_in_cala_a3_9(start, budget):
    start("toxicity", table=daphnia(), organisms="30", cylinder="4", cylinder_of="500")
    (part,) = draft_result(budget).ranges
    assert (part.u, part.components[1].u) == pytest.approx((0.26554, 0.0046), abs=2e-5)
    assert not part.components[1].included
    assert uncertainty_at(draft_result(budget), 0).high == pytest.approx(100 * 4 / 34)


def test_a_reference_toxicant_gets_its_warning_chart(start, budget, pages):
    start("toxicity", endpoint="other", unit="g/L", source="control", table="LC50\n4\n5\n6.25\n")
    assert "Warning 7.81" in pages.get(budget.get_absolute_url()).text  # 5 × 1.25²
    assert codes(budget) >= {"reference-toxicant", "no-type-b"}
