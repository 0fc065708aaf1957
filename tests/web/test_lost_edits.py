"""Two people on one record, reasons for corrections, and records in use. All figures are made up."""

import inspect
import re

import pytest
from django.conf import settings
from django.urls import get_resolver, reverse

from budgets.approaches.model.services import save_input
from budgets.models import (
    Budget,
    Calculation,
    CertifiedValue,
    Correlation,
    Input,
    Method,
    PTResult,
    PTRound,
    ReferenceMaterial,
    Series,
)
from budgets.qc.series.services import save_series
from labmu.accounts.tokens import issue_token
from labmu.api.views import ApiView
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.audit.models import Entry
from labmu.refusal import Refusal
from tests.api.calls import call, openapi, refused
from tests.support.forms import _Form, form_at, submit

STALE = "changed after you opened it"


@pytest.fixture
def other(make_user):
    return Actor(make_user("analyst", "colleague"), Channel.PAGE)


@pytest.fixture
def series(by):
    return save_series(Series(name="Control"), by, [1.0, 2.0, 3.0])


@pytest.fixture
def api(client, analyst, by):
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue_token(analyst, 'LIMS', by)}"
    return client


def shown(response, url):
    form = _Form(url)
    form.feed(response.text)
    return form.fields


def change(record, by, reason="", **values):
    record = type(record).objects.get(pk=record.pk)
    for name, value in values.items():
        setattr(record, name, value)
    return trail.save(record, by, reason)


def test_a_stale_form_is_told_keeps_its_input_and_then_saves(pages, by, other):
    method = trail.save(Method(name="Lead", matrix="soil"), by)
    url = reverse("method-edit", args=[method.pk])
    opened = form_at(pages, url)
    change(method, other, matrix="sludge")
    response = pages.post(url, opened | {"name": "Lead by ICP"})
    assert re.search(r"On \d{4}-.*colleague changed method .*matrix from “soil” to “sludge”", response.text)
    assert Method.objects.values_list("name", "matrix").get() == ("Lead", "sludge")
    assert pages.post(url, shown(response, url)).status_code == 302
    assert Method.objects.get().name == "Lead by ICP"


def test_an_error_in_between_does_not_make_a_stale_form_fresh(pages, by, other):
    method = trail.save(Method(name="Lead"), by)
    url = reverse("method-edit", args=[method.pk])
    opened = form_at(pages, url)
    change(method, other, matrix="sludge")
    invalid = shown(pages.post(url, opened | {"loq": "some"}), url)
    assert STALE in pages.post(url, invalid | {"loq": "1"}).text


def test_other_fields_of_a_budget_neither_make_a_form_stale_nor_are_written_back(pages, ph_budget, other):
    url = reverse("budget-settings", args=[ph_budget.pk])
    opened = form_at(pages, url)
    change(ph_budget, other, seed=77)
    assert pages.post(url, opened | {"title": "Mine"}).status_code == 302
    assert Budget.objects.values_list("title", "seed").get() == ("Mine", 77)


def test_new_results_stop_a_paste_but_not_a_new_name(pages, series, other):
    url = reverse("series-edit", args=[series.pk])
    opened = form_at(pages, url)
    save_series(series, other, [1.0, 2.0, 3.0, 4.0])
    assert STALE in pages.post(url, opened | {"values": "1\n2\n3\n5"}).text
    assert pages.post(url, opened | {"name": "Renamed"}).status_code == 302
    assert series.stored_values() == [1, 2, 3, 4]


@pytest.mark.parametrize("left", [[1.0, 2.0], [1.0, 3.0], [1.0]])
def test_a_paste_does_not_bring_back_what_another_deleted(pages, series, other, left):
    url = reverse("series-edit", args=[series.pk])
    opened = form_at(pages, url)
    for row in series.measurements.exclude(value__in=left):
        trail.delete(row, other, "Wrong sample")
    assert STALE in pages.post(url, opened | {"values": "1\n2\n3\n4", "correction_reason": "More"}).text
    assert series.stored_values() == left


def test_a_stale_delete_is_refused_once_and_asks_one_reason(pages, series, other):
    url = reverse("series-delete", args=[series.pk])
    assert "Give the reason" in submit(pages, url).text
    opened = form_at(pages, url) | {"correction_reason": "Trial run"}
    save_series(series, other, [1.0, 2.0, 3.0, 4.0])
    response = pages.post(url, opened)
    assert "colleague added measurement" in response.text
    assert pages.post(url, shown(response, url)).status_code == 302
    assert {entry.reason for entry in Entry.objects.filter(action="deleted")} == {"Trial run"}


def test_a_stale_remove_is_refused_once(pages, ph_budget, by, other):
    first, second = ph_budget.inputs.all()[:2]
    pair = trail.save(Correlation(budget=ph_budget, first=first, second=second, r=0.1), by)
    url = reverse("budget-correlation", args=[ph_budget.pk, pair.pk])
    opened = form_at(pages, url)
    change(pair, other, r=0.2)
    response = pages.post(url, opened | {"remove": "yes"})
    assert "from 0.1 to 0.2" in response.text
    assert pages.post(url, shown(response, url) | {"remove": "yes"}).status_code == 302
    assert not Correlation.objects.filter(pk=pair.pk).exists()


def test_a_calculation_is_no_edit(pages, ph_budget, other):
    url = reverse("budget-delete", args=[ph_budget.pk])
    opened = form_at(pages, url)
    figures = {"document": {"a": 1}, "result": {"a": 1}, "fingerprint": "0", "software_version": "1"}
    trail.save(Calculation(budget=ph_budget, simulated=False, **figures), other)
    assert pages.post(url, opened | {"correction_reason": "Trial"}).status_code == 302


def test_what_was_typed_for_a_deleted_record_is_shown(pages, by, other):
    method = trail.save(Method(name="Lead"), by)
    url = reverse("method-edit", args=[method.pk])
    opened = form_at(pages, url)
    trail.delete(method, other)
    response = pages.post(url, opened | {"procedure": "A <long> text"})
    assert (response.status_code, "A &lt;long&gt; text" in response.text) == (404, True)


def test_a_reason_is_demanded_only_for_a_correction(pages, series):
    row = series.measurements.first()
    edit, exclude, include = (
        reverse(f"measurement-{to}", args=[row.pk]) for to in ("edit", "exclude", "include")
    )
    assert "correction_reason" in form_at(pages, edit)
    assert submit(pages, edit, {"analyst": "AB"}).status_code == 302
    assert "Give the reason" in submit(pages, edit, {"result": "1.5", "correction_reason": " "}).text
    submit(pages, edit, {"result": "1.5", "correction_reason": "Typing error"})
    submit(pages, exclude, {"exclusion_reason": "Leak"})
    assert "Give the reason" in submit(pages, include).text
    submit(pages, include, {"correction_reason": "Other vial"})
    assert [entry.reason for entry in trail.history(series)[:4]] == ["Other vial", "Leak", "Typing error", ""]


def test_the_write_path_itself_demands_the_reason(series, by):
    with pytest.raises(Refusal, match="Give the reason"):
        change(series.measurements.first(), by, value=9.0)
    assert series.stored_values() == [1, 2, 3]


def test_if_match_and_reasons_in_the_api(api, series, other):
    row = series.measurements.first()
    route = f"measurements/{row.pk}/"
    old = {"If-Match": call(api, "GET", route)["ETag"]}
    change(series.measurements.last(), other, "Typing error", value=3.5)
    assert refused(api, "PATCH", route, {"value": 1.5}, headers=old) == ["reason"]
    etag = call(api, "PATCH", route, {"value": 1.5, "reason": "Misread"}, headers=old)["ETag"]
    assert etag == call(api, "GET", route)["ETag"] == f'"{Entry.objects.get(reason="Misread").pk}"'
    for method in ("PUT", "PATCH", "DELETE"):
        refused(api, method, route, {"series": series.pk}, 412, headers=old)
    assert "value from 1 to 1.5" in call(api, "DELETE", route, headers=old).json()["errors"][0]["message"]
    assert refused(api, "DELETE", route) == ["reason"]
    assert call(api, "DELETE", f"{route}?reason=Twice", headers={"If-Match": etag}).status_code == 204


def test_an_inputs_version_follows_its_own_parts_only(api, ph_budget, other):
    first, second = ph_budget.inputs.all()[:2]
    etags = [call(api, "GET", f"inputs/{first.pk}/")["ETag"]]
    change(second, other, description="Another")
    assert call(api, "GET", f"inputs/{first.pk}/")["ETag"] == etags[0]
    for parts in ({"points": [(1, 2), (2, 4)]}, {"readings": [*first.own_readings(), 1.0, 2.0]}):
        save_input(first, other, **parts)
        etags.append(call(api, "GET", f"inputs/{first.pk}/")["ETag"])
    trail.delete(first.points.first(), other, "Wrong standard")
    assert len({*etags, call(api, "GET", f"inputs/{first.pk}/")["ETag"]}) == 4


def test_records_in_use_name_their_users(pages, api, ph_budget, by):
    method, round_ = trail.save(Method(name="Lead"), by), trail.save(PTRound(name="R1"), by)
    material = trail.save(ReferenceMaterial(name="CRM"), by)
    value = trail.save(CertifiedValue(material=material, value=1, plus_minus=0.1, divisor=2), by)
    control = trail.save(Series(name="The user", kind="control", method=method, certified_value=value), by)
    scheme = trail.save(Series(name="The user", kind=Series.Kind.PROFICIENCY), by)
    trail.save(PTResult(series=scheme, round=round_, result=1, assigned=1), by)
    trail.save(Input(budget=change(ph_budget, by, title="The user"), name="z", series=control), by)
    kinds = {
        "methods": method,
        "pt-rounds": round_,
        "materials": material,
        "certified-values": value,
        "series": control,
    }
    for kind, record in kinds.items():
        assert "“The user”" in call(api, "DELETE", f"{kind}/{record.pk}/").json()["errors"][0]["message"]
        assert (
            "“The user”"
            in submit(
                pages, reverse(f"{kind if record is control else kind[:-1]}-delete", args=[record.pk])
            ).text
        )


def views(patterns):
    for pattern in patterns:
        yield from views(pattern.url_patterns) if hasattr(pattern, "url_patterns") else [pattern.callback]


def test_every_route_that_changes_a_record_takes_if_match():
    changing = [
        o for path in openapi()["paths"].values() for m, o in path.items() if m in ("put", "patch", "delete")
    ]
    assert len(changing) > 30
    assert all(
        "412" in o["responses"] and "If-Match" in [p["name"] for p in o["parameters"]] for o in changing
    )
    for view in (view.cls for view in views(get_resolver().url_patterns) if hasattr(view, "cls")):
        for name in ("put", "patch", "update", "destroy"):
            if handler := getattr(view, name, None):
                assert issubclass(view, ApiView)
                assert "get_object" in inspect.unwrap(handler).__code__.co_names, view


def test_every_panel_and_form_page_carries_a_version():
    templates = settings.TEMPLATES[0]["DIRS"][0]
    assert "{% edit_fields form %}" in (templates / "form_page.html").read_text()
    panels = [
        form
        for path in templates.rglob("*.html")
        for form in re.findall(r"<form [^>]*data-open.*?</form>", path.read_text(), re.S)
    ]
    assert len(panels) > 8
    assert all("{% edit_fields form %}" in form for form in panels)
