"""Fixed limits, broken rules and recent changes, as a laboratory meets them. All data are made up."""

import datetime
from statistics import fmean, stdev

import pytest
from django.utils import timezone

from budgets.models import ChartLimits, Flag, Measurement, Revision, Series
from tests.api.calls import answer, refused
from tests.support.analytes import long_export, results
from tests.support.forms import submit
from tests.support.reading import page_text


@pytest.fixture
def lead(lab):
    lab.export(long_export(["Pb", "Cd"]), name="Metals", sample_types={"QC": "control"})
    return Series.objects.get(method__analyte="Pb")


def load(lab, series, values, days_ago=0):
    """One result a day, the last of them so many days ago."""
    days = [timezone.localdate() - datetime.timedelta(days_ago + n) for n in reversed(range(len(values)))]
    rows = [
        {"external_id": str(day), "value": x, "date": str(day)} for day, x in zip(days, values, strict=True)
    ]
    return answer(lab.analyst, "POST", "measurements/bulk/", {"series": [{"id": series.pk, "results": rows}]})


def test_fixed_limits_do_not_widen_and_keep_their_history(lab, lead, pages):
    first = answer(lab.analyst, "POST", "chart-limits/", {"series": lead.pk, "period_to": "2025-01-20"}, 201)
    early = results("Pb")[:20]
    assert (first["centre"], first["s"], first["n"]) == pytest.approx((fmean(early), stdev(early), 20))
    broken = load(lab, lead, [15.0] * 40, 1)["broken_rules"]
    assert sum(each["rule"] == "1-3s" for each in broken) == 40

    targets = {"series": lead.pk, "centre": 15, "s": 1, "from": str(timezone.localdate())}
    answer(lab.analyst, "POST", "chart-limits/", targets, 201)
    body = {"series": lead.pk, "value": 14.9, "date": targets["from"]}
    assert "1-3s" not in str(answer(lab.analyst, "POST", "measurements/", body, 201).get("broken_rules"))
    assert "1-3s" in str(
        answer(lab.analyst, "POST", "measurements/", body | {"value": 19}, 201)["broken_rules"]
    )
    text = page_text(pages.get(lead.get_absolute_url()))
    assert all(
        words in text for words in ("20 results, 2025-01-01 to 2025-01-20", "Target values", "Centre 15")
    )


@pytest.mark.parametrize(
    ("body", "field"),
    [({"period_to": "2025-01-03"}, "period_from"), ({"centre": 1, "s": 0}, "s"), ({"lot": "X"}, "lot")],
)
def test_faulty_limits_are_refused(lab, lead, body, field):
    assert refused(lab.analyst, "POST", "chart-limits/", {"series": lead.pk} | body) == [field]


def test_the_latest_run_shows_a_broken_rule_and_what_was_done(lab, lead, pages):
    url = f"/{lab.route}analytes/run/"
    submit(pages, url)
    assert ChartLimits.objects.count() == 2
    later = long_export([], more=["2025-03-01\tS\tQC\tPb\t13\tmg/kg", "2025-03-01\tS\tQC\tCd\t10.2\tmg/kg"])
    assert [
        (each["series"], each["rule"]) for each in lab.export(later, profile="Metals")["broken_rules"]
    ] == [(lead.pk, "1-3s")]
    submit(
        pages,
        f"/series/results/{Measurement.objects.get(value=13).pk}/action/",
        {"action_taken": "Recalibrated."},
    )
    text = page_text(pages.get(url))
    assert all(words in text for words in ("1 of 2 control results breaks a rule", "Done: Recalibrated."))
    assert "Run of 2025-01-30" in page_text(pages.get(url, {"until": "2025-02-28"}))


def test_a_good_half_year_does_not_hide_a_shift(lab, lead, pages):
    lab.approve_all()
    s, good = stdev(results("Pb")), results("good", 125)
    load(lab, lead, good, 12)
    assert lab.verdicts() == ["holds"]
    shifted = [x + 3 * s for x in results("bad", 12)]
    load(lab, lead, shifted)
    assert lab.verdicts()[0] == "fails"
    (change,) = [
        t["change"] for t in answer(lab.analyst, "GET", "checks/")["results"][0]["tests"] if t["change"]
    ]
    assert abs(change["count"] - 12) <= 2
    recent = (good + shifted)[-change["count"] :]
    assert change["outside"] == sum(abs(x - fmean(results("Pb"))) > 2 * s for x in recent)
    page = pages.get(Flag.objects.get().revision.get_absolute_url())
    assert ("Chart of the latest results" in page.text, "U holds" in page_text(page)) == (True, False)


def test_data_that_stopped_long_ago_do_not_say_that_U_holds(lab, lead, pages):
    lab.approve_all()
    load(lab, lead, results("good"), 200)
    lab.verdicts()
    text = page_text(pages.get(Revision.objects.get(method=lead.method).get_absolute_url()))
    assert ("No recent results" in text, "U holds" in text) == (True, False)
