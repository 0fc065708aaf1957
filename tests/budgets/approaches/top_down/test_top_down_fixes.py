"""Findings lead to where they are fixed, and two are fixed at one click. Data are made up."""

import datetime
import math
import statistics

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import import_document
from budgets.models import Certificate, Measurement, Range, RangeComponent, ReferenceMaterial
from labmu.audit import trail
from labmu.metrology import parse_document
from tests.budgets.approaches.top_down.test_top_down_editor import url
from tests.metrology.top_down.builders import (
    STEADY,
    control,
    document,
    grouped,
    material,
    materials,
    pt,
    span,
)
from tests.support.forms import form_in

WILD = [10 + 5 * (x - 10) for x in STEADY[:11]]


def dated(n, **about):
    return [{"date": str(datetime.date(2025, 1, 1) + datetime.timedelta(i)), **about} for i in range(n)]


def made(by, *components, **keys):
    return import_document(parse_document(document(span(*components), title="Made up", **keys)), by)


def fixes(pages, budget, code):
    findings = pages.get(budget.get_absolute_url()).context["findings"]
    return [fix for finding in findings if finding["code"] == code for fix in finding["fixes"]]


def test_one_click_keeps_only_the_results_since_the_precision_changed(pages, by):
    budget = made(by, control(STEADY + WILD, context=dated(33)))
    button, _ = fixes(pages, budget, "precision-changed")
    assert button.start == datetime.date(2025, 1, 23)
    pages.post(button.url, {"start": button.start})
    assert draft_result(budget).ranges[0].u == pytest.approx(statistics.stdev(WILD))
    assert "Enter a valid date" in pages.post(button.url, {"start": "then"}, follow=True).text
    assert RangeComponent.objects.get().start == button.start


def test_one_click_on_a_stale_page_does_not_undo_a_later_choice(pages, by):
    budget = made(by, control(STEADY + WILD, context=dated(33)))
    button, _ = fixes(pages, budget, "precision-changed")
    fields = form_in(pages.get(budget.get_absolute_url()).text, button.url)
    component = RangeComponent.objects.get()
    component.start = datetime.date(2025, 1, 5)
    trail.save(component, by)
    assert "Nothing was changed" in pages.post(button.url, fields | {"start": button.start}, follow=True).text
    assert RangeComponent.objects.get().start == component.start


def test_the_choice_between_two_measures_of_one_bias(pages, by):
    budget = made(by, control(), materials(material(u=0.3)), pt((10.4, 10), (9.6, 10), u=0.3))
    assert "measure the same bias. How" in pages.get(budget.get_absolute_url()).text
    pages.post(url("counted-twice", budget, Range.objects.get()), {"counted_twice": "larger"})
    assert draft_result(budget).ranges[0].u_bias == pytest.approx(math.hypot(0.4, 0.3))
    assert not fixes(pages, budget, "bias-counted-twice")
    pages.post(url("counted-twice", budget, Range.objects.get()), {"counted_twice": "pool"})
    of_material = 0.3**2 + statistics.variance(STEADY) / len(STEADY)
    assert draft_result(budget).ranges[0].u_bias == pytest.approx(math.sqrt((of_material + 0.5**2) / 2))


def test_an_outlier_is_named_by_its_date_and_leads_to_its_row(pages, by):
    left_out = [{"text": "3", "reason": "Spilt", "date": "2025-01-01"}]
    pairs = grouped([[10, 10.2]] * 21 + [[11, 100]])
    budget = made(by, control([*STEADY, 15], context=dated(23), left_out=left_out), pairs)
    assert "15 on 2025-01-23" in pages.get(budget.get_absolute_url()).text
    rows = [Measurement.objects.get(value=value).get_absolute_url() for value in (15, 11)]
    assert [fix.url for fix in fixes(pages, budget, "outliers")] == rows


def test_a_gross_bias_leads_to_the_certificate_whose_file_is_missed(pages, by):
    budget = made(by, materials(material(certified=44.3, name="CRM")))
    stored = ReferenceMaterial.objects.get()
    assert fixes(pages, budget, "gross-bias")[0].url == stored.get_absolute_url()
    assert "No certificate is attached" in pages.get(budget.get_absolute_url()).text
    trail.save(Certificate(material=stored, filename="crm.pdf", content=b"%PDF"), by)
    assert "No certificate is attached" not in pages.get(budget.get_absolute_url()).text


def test_a_viewer_is_offered_no_change(client, make_user, by):
    budget = made(by, control(STEADY + WILD, context=dated(33)), materials(material()), pt((11, 10), u=0.3))
    client.force_login(make_user("viewer", "assessor"))
    page = client.get(budget.get_absolute_url()).text
    assert "None listed." in page
    assert not any(
        words in page for words in ("Use only the results from", "Take the larger <", "Give the unit<")
    )


def test_the_page_loads_its_components_once(pages, by):
    budget = made(by, control())
    with CaptureQueriesContext(connection) as queries:
        pages.get(budget.get_absolute_url())
    assert sum('FROM "budgets_rangecomponent"' in query["sql"] for query in queries) == 1
