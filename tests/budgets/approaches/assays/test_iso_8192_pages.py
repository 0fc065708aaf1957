import datetime

import pytest
from django.urls import reverse

from budgets.approaches.assays.reading import rows_in
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.table import ASSAYS
from budgets.library import example
from budgets.reports.report import render_report
from budgets.reports.verifying.verification import Limits, TooLarge, verify
from budgets.revisions.issuing import imprint
from labmu.metrology import evaluate, parse_document
from labmu.refusal import Refusal
from labmu.tables import read_table
from tests.support.respiration import HEAD, curves, pasted_curves


def pasted(text):
    return rows_in(read_table(text), ASSAYS["iso-8192"].tables[0])[0]


def test_wide_and_long_curves_read_alike():
    readings = curves()["readings"]
    long = "\n".join(["Vessel\tTime (min)\tO2 (mg/L)", *("\t".join(map(str, r.values())) for r in readings)])
    assert pasted(pasted_curves()[0]) == pasted(long) == readings
    with pytest.raises(Refusal, match="not in minutes"):
        pasted("Time (s)\tB1\n0\t7.1\n30\t6.8")


def test_a_vessel_keeps_its_whole_heading():
    rows = pasted("Time\tBlank\tBlank (ATU)\t10 (mg/L)\n0\t7.1\t7.2\t7.3\n1\t6.8\t6.9\t7.0")
    assert [row["vessel"] for row in rows[::2]] == ["Blank", "Blank (ATU)", "10 (mg/L)"]


def test_confirming_needs_a_proposed_reading_and_a_cause(pages, by):
    budget = import_document(parse_document(HEAD | curves()), by)
    url = reverse("budget-outliers", args=[budget.pk])
    assert "Tick the readings" in pages.post(url, {"outliers-cause": "Bubble"}).text
    other = {"outliers-confirmed": '["T10", 8.0, 5.75]', "outliers-cause": "Bubble"}
    assert "no longer proposed" in pages.post(url, other).text
    assert draft_document(budget).exclusions == []


def test_the_example_survives_its_records(by):
    document = example("respiration-made-up").document
    assert draft_document(import_document(document, by)).runs == document.runs


def report(document, result):
    return render_report(document, result, imprint("", datetime.datetime.now(datetime.UTC), "Made up"))


@pytest.mark.django_db
def test_verify_treats_the_simulation_like_a_models():
    def document(**seed):
        return parse_document(
            HEAD | curves() | {"repeatability": 0.03, "monte_carlo": {"trials": 20_000} | seed}
        )

    result = evaluate(document(seed=5))
    unseeded = report(document(), result)
    assert verify(unseeded).differences == []
    with pytest.raises(TooLarge, match="140,000 values"):
        verify(unseeded, Limits(simulated_values=100_000))

    # As if another NumPy had drawn other numbers from the same seed.
    other = evaluate(document(seed=6))
    outputs = [
        o.model_copy(update={"monte_carlo": o.monte_carlo.model_copy(update={"seed": 5})})
        for o in other.outputs
    ]
    verdict = verify(report(document(seed=5), other.model_copy(update={"outputs": outputs})))
    assert verdict.differences == []
    assert "sampling scatter" in verdict.notes[0]
