"""All data here are made up."""

from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags

from budgets.models import Budget, DataSet, Measurement, Method, Range, RangeComponent, Series
from budgets.qc.series.services import save_series
from labmu.audit import trail
from labmu.refusal import Refusal
from tests.support.forms import form_at, submit


@pytest.fixture
def control(by):
    return save_series(Series(name="Control", kind="control", unit="mg/L"), by, [1.0, 2.0, 3.0, 50.0])


def series_of(kind, rows, by):
    series = trail.save(Series(name=kind, kind=kind), by)
    trail.create_parts([Measurement(series=series, **row) for row in rows], by)
    return series


def figures(pages, series):
    shown = pages.get(series.get_absolute_url()).context["overview"].figures
    return {label: figure.replace("\xa0", " ") for label, figure in shown}


def test_an_excluded_result_stays_visible_and_can_be_included_again(pages, control):
    result = control.measurements.last()
    url = reverse("measurement-exclude", args=[result.pk])
    assert "Say why" in submit(pages, url, {"exclusion_reason": "  "}).text
    submit(pages, url, {"exclusion_reason": "Vial <b> leaked"})
    page = pages.get(control.get_absolute_url()).text
    assert all(text in page for text in ("<del>50</del>", "Vial &lt;b&gt; leaked", 'class="excluded"'))
    assert {"Mean": "2.00 mg/L", "s": "1.00 mg/L", "Excluded": "1"}.items() <= figures(pages, control).items()
    submit(pages, reverse("measurement-include", args=[result.pk]), {"correction_reason": "Misread"})
    assert control.values() == [1, 2, 3, 50]


@pytest.mark.parametrize(
    ("typed", "stored"), [("<0.05", (None, "<0.05")), ("ND", (None, "ND")), ("0,5", (0.5, ""))]
)
def test_a_result_is_a_number_or_censored(pages, control, typed, stored):
    submit(pages, reverse("measurement-new", args=[control.pk]), {"result": typed})
    result = control.measurements.last()
    submit(pages, reverse("measurement-edit", args=[result.pk]), {"batch": "B1"})
    assert control.measurements.values_list("value", "censored", "batch").last() == (*stored, "B1")


def test_the_next_result_starts_with_the_last_ones_circumstances(pages, control):
    sent = {"result": "2", "date": "2026-01-05", "another": ""}
    following = form_at(pages, submit(pages, reverse("measurement-new", args=[control.pk]), sent).url)
    assert (following["date"], following["result"]) == ("2026-01-05", "")


@pytest.mark.parametrize(
    "detail", [{"date": date(2026, 1, 5)}, {"exclusion_reason": "Leak"}, {"value": None, "censored": "ND"}]
)
def test_a_paste_never_loses_what_is_known_of_a_result(pages, by, detail):
    series = series_of("control", [{"value": 1.0} | detail, {"value": 2.0}], by)
    before = list(series.measurements.values())
    assert "values" not in form_at(pages, reverse("series-edit", args=[series.pk]))
    with pytest.raises(Refusal, match="would lose"):
        save_series(series, by, [7.0, 8.0])
    save_series(series, by, [*series.values(), 9.0])
    *kept, added = series.measurements.values()
    assert (kept, added["value"]) == (before, 9)


def test_a_form_does_not_undo_a_result_that_came_meanwhile(pages, by, control):
    url = reverse("series-edit", args=[control.pk])
    opened = form_at(pages, url)
    trail.save(Measurement(series=control, value=4.0), by)
    assert "changed after you opened it" in pages.post(url, opened | {"values": "1"}).text
    assert pages.post(url, opened | {"name": "Renamed"}).status_code == 302
    assert control.values() == [1, 2, 3, 50, 4]
    submit(pages, url, {"values": "1\n2", "correction_reason": "Misread"})
    assert control.values() == [1, 2]


@pytest.mark.parametrize("kind", ["replicates", "spike", "proficiency"])
def test_a_kind_that_the_results_do_not_suit_is_refused(pages, control, kind):
    assert "Keep its kind" in submit(pages, reverse("series-edit", args=[control.pk]), {"kind": kind}).text


def test_replicates_stand_side_by_side(pages, by):
    rows = [("A", 10.0), ("B", 20.0), ("A", 12.0), ("B", 24.0)]
    series = series_of("replicates", [{"group": group, "value": value} for group, value in rows], by)
    groups = pages.get(series.get_absolute_url()).context["groups"]
    assert [[result.value for result in group.results] for group in groups] == [[10, 12], [20, 24]]
    assert figures(pages, series)["Pooled s"] == "2.24"  # √((2² + 4²) / 4)


def test_spikes_show_their_recoveries(pages, by):
    series = series_of(
        "spike", [{"value": 2.8, "unspiked": 1.0, "added": 2.0}, {"value": 2.0, "added": 2.0}], by
    )
    assert figures(pages, series)["Mean recovery"] == "95.00 %"


@pytest.mark.parametrize("kind", [kind for kind in Series.Kind.values if kind != "proficiency"])
@pytest.mark.parametrize("values", [[], [1.0], [0.0, 0.0], [None, None], [1.7e308, -1.7e308, 1.7e308]])
def test_any_series_has_a_page(pages, by, kind, values):
    rows = [{"value": v, "censored": "ND" if v is None else "", "group": "A", "added": 0.5} for v in values]
    assert pages.get(series_of(kind, rows, by).get_absolute_url()).status_code == 200


def test_lists_filter_and_count(pages, by, control):
    method = trail.save(Method(name="Lead"), by)
    save_series(Series(name="Spiked", kind="recovery", method=method), by, [98.0, 99.0])
    for query, expected in [({"kind": "control"}, ("Control", 4)), ({"method": method.pk}, ("Spiked", 2))]:
        assert [(s.name, s.count) for s in pages.get(reverse("series-list"), query).context["page"]] == [
            expected
        ]
    assert "2 results" in pages.get(method.get_absolute_url()).text


def test_a_series_names_the_top_down_budget_that_uses_it_and_keeps_its_kind(pages, by, control):
    budget = trail.save(Budget(title="Lead by QC", approach="top-down"), by)
    component = trail.save(RangeComponent(range=trail.save(Range(budget=budget), by), kind="control"), by)
    trail.save(DataSet(component=component, series=control), by)
    assert "Lead by QC" in pages.get(control.get_absolute_url()).text
    assert (
        "Keep its kind" in submit(pages, reverse("series-edit", args=[control.pk]), {"kind": "recovery"}).text
    )


def test_a_corrected_and_an_excluded_row_say_who_when_and_why(pages, by):
    series = series_of("control", [{"value": v, "date": date(2026, 1, 5)} for v in (25.5, 25.3)], by)
    first, second = series.measurements.all()
    edit = reverse("measurement-edit", args=[first.pk])
    submit(pages, edit, {"result": "26.5", "batch": "B1", "correction_reason": "Misread"})
    submit(pages, edit, {"date": "2026-01-06", "correction_reason": "Wrong day"})
    submit(pages, reverse("measurement-exclude", args=[second.pk]), {"exclusion_reason": "Leak"})
    text = " ".join(strip_tags(pages.get(series.get_absolute_url()).text).split())
    exclusion, _, correction = trail.history(series)[:3]
    for words, entry in (("Corrected from 25.5 Misread", correction), ("Excluded Leak", exclusion)):
        assert f"{words} {entry.username}, {timezone.localtime(entry.at):%Y-%m-%d %H:%M}" in text
    assert "Corrected Date was 2026-01-05. Wrong day" in text
    assert correction.label == "measurement 26.5 on 2026-01-05, batch B1"


@pytest.mark.parametrize("kind", ["control", "replicates"])
def test_a_results_address_opens_its_page_where_an_outlier_is_marked(pages, by, kind):
    rows = [{"group": f"S{n // 2}", "value": 10 + n % 3 / 10} for n in range(203)]
    series = series_of(kind, [*rows, {"group": "S101", "value": 20.0}], by)
    wild = series.measurements.last()
    page = pages.get(wild.get_absolute_url().partition("#")[0])
    assert f'id="result-{wild.pk}"' in page.text
    assert page.text.count("Possible outlier") == (1 if kind == "control" else 2)
    assert "<th>Batch</th>" not in page.text
