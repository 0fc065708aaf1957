import datetime
import math
import statistics
from urllib.parse import unquote

import pytest
from django.urls import reverse

from budgets import library
from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.services import save_component, save_range
from budgets.models import Budget, Measurement, Method, Range, RangeComponent, Series
from labmu import __version__
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down.kinds import KINDS
from labmu.metrology.top_down.kinds.recovery import spike_recovery
from labmu.refusal import Refusal
from tests.api.calls import answer, refused
from tests.support.forms import submit

# CALA P19-02, A1.7.1
CONTROL = [0.71, 0.68, 0.72, 0.81, 0.77, 0.68, 0.73, 0.82, 0.69, 0.71]
EXAMPLES = [example for example in library.examples() if example.document.approach == "top-down"]


@pytest.fixture
def budget(by):
    method = trail.save(Method(name="Dichloroethane", unit="mg/kg"), by)
    return trail.save(Budget(title="Made up", approach="top-down", unit="mg/kg", method=method), by)


def series_of(by, kind, rows, unit="mg/kg"):
    series = trail.save(Series(name=f"Made-up {kind}", kind=kind, unit=unit), by)
    trail.create_parts([Measurement(series=series, **row) for row in rows], by)
    return series


def component_of(budget, by, kind, series=(), range_basis="absolute", **fields):
    range_ = save_range(Range(budget=budget, basis=range_basis), by)
    return save_component(RangeComponent(range=range_, kind=kind, **fields), by, series=list(series))


def url(name, budget, *records):
    return reverse(f"budget-{name}", args=[budget.pk, *(record.pk for record in records)])


def ranges(budget):
    return draft_result(Budget.objects.get(pk=budget.pk)).ranges


def test_the_guide_asks_once_for_results_that_serve_twice(pages, budget):
    answers = {"precision": "control control", "bias": "reference-materials same"}
    way = unquote(unquote(submit(pages, url("guide", budget), answers).url))
    first, second = (f"?series={Series.objects.get().pk}&step={n}&steps=2&next=" for n in (1, 2))
    end = budget.get_absolute_url()
    assert way == f"{reverse('series-import')}{first}{reverse('material-new')}{second}{end}"
    assert "has no results that count" in pages.get(budget.get_absolute_url()).text


def test_the_guide_takes_several_answers_and_a_working_range(pages, budget):
    answers = {
        "precision": ["control control", "replicates replicates"],
        "bias": ["reference-materials same", "reference-materials control", "proficiency-tests proficiency"],
    }
    assert (
        "step=1&steps=6" in submit(pages, url("guide", budget), answers | {"lower": "0,5", "upper": "50"}).url
    )
    range_ = budget.ranges.get()
    assert (range_.lower, range_.upper) == (0.5, 50)
    assert [
        (c.kind, [s.name.partition(":")[0] for s in c.all_series()]) for c in range_.components.all()
    ] == [
        ("control", ["Control sample"]),
        ("replicates", ["Replicates"]),
        ("reference-materials", ["Control sample", "Reference material"]),
        ("proficiency-tests", ["PT results"]),
    ]


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"unit": ""}, "Give the unit"),
        ({"lower": "5", "upper": "1"}, "must end above its start"),
        (
            {"precision": "anova replicates", "bias": "reference-materials same"},
            "No control sample is ticked",
        ),
    ],
)
def test_the_guide_stores_nothing_until_its_answers_agree(pages, budget, typed, told):
    assert told in submit(pages, url("guide", budget), {"precision": "control control"} | typed).text
    assert not Range.objects.exists()


def test_a_budget_follows_its_series_within_its_window(pages, budget, by):
    days = [datetime.date(2025, 1, day) for day in range(1, 11)]
    rows = [{"value": value, "date": day} for value, day in zip(CONTROL, days, strict=True)]
    rows += [{"value": 9.0}, {"censored": "<0.05", "date": days[3]}]
    rows[4]["exclusion_reason"] = "Vial cracked"
    component = component_of(budget, by, "control", [series_of(by, "control", rows)])
    submit(
        pages, url("component", budget, component), {"start": "2025-01-03", "series": Series.objects.get().pk}
    )
    assert ranges(budget)[0].u == pytest.approx(statistics.stdev(CONTROL[2:4] + CONTROL[5:]))
    left_out = draft_document(budget).ranges[0].components[0].left_out
    assert [(row.text, row.reason[:12]) for row in left_out] == [
        ("0.77", "Vial cracked"),
        ("9", "It has no da"),
        ("<0.05", "Below or abo"),
    ]


def test_a_new_range_sorts_the_duplicates_by_their_mean(pages, budget, by):
    pairs = {"a": (1, 2), "b": (3, 5), "c": (9, 11), "d": (20, 24)}
    rows = [{"group": group, "value": value} for group, pair in pairs.items() for value in pair]
    component_of(budget, by, "replicates", [series_of(by, "replicates", rows)])
    submit(pages, url("range", budget), {"lower": "10", "upper": "22"})
    low, high = ranges(budget)
    assert (low.to, high.start) == (10, 10)
    assert (low.u, high.u) == pytest.approx((math.sqrt((1 + 4) / 4), math.sqrt((4 + 16) / 4)))


def test_spikes_become_recoveries(pages, budget, by):
    rows = [{"value": 11.0, "unspiked": 2.0, "added": 10.0}, {"value": 5.5, "added": 5.0}]
    component = component_of(budget, by, "recovery", [series_of(by, "spike", rows)], "relative")
    submit(pages, url("component", budget, component), {"u_spike": "2"})
    assert ranges(budget)[0].u == pytest.approx(math.sqrt(0.1**2 + 0.02**2))


def test_a_typed_figure_keeps_its_basis_when_its_range_changes(pages, budget, by):
    component = component_of(budget, by, "stated")
    submit(pages, url("component", budget, component), {"size": "u = 0.05"})
    submit(pages, url("range", budget, component.range), {"basis": "relative"})
    assert "level" in pages.get(budget.get_absolute_url()).text
    submit(pages, url("range", budget, component.range), {"level": "2"})
    assert ranges(budget)[0].u == pytest.approx(0.025)


@pytest.mark.parametrize(
    ("typed", "u"),
    [({"size": "u = 2"}, 0.02), ({"size": "tolerance ± 4", "of": "500"}, 4 / 500 / math.sqrt(3))],
)
def test_a_stated_figure_of_a_relative_range(pages, budget, by, typed, u):
    submit(pages, url("component", budget, component_of(budget, by, "stated", [], "relative")), typed)
    assert ranges(budget)[0].u == pytest.approx(u)


def test_a_series_in_another_unit_is_refused(budget, by):
    component_of(budget, by, "control", [series_of(by, "control", [{"value": v} for v in CONTROL], "µg/kg")])
    with pytest.raises(Refusal, match="is in µg/kg, and the budget in mg/kg"):
        draft_document(budget)


def test_the_source_table_and_the_decisions(pages, budget, by):
    first = component_of(budget, by, "stated", stated_as="u", size=0.3, role="precision")
    twin = RangeComponent(range=first.range, kind="stated", stated_as="u", size=0.4, role="precision")
    second = save_component(twin, by)
    ticks = {f"sources-new3-{first.pk}": "on", f"sources-new3-{second.pk}": "on", "new0-name": ""}
    submit(pages, url("sources", budget), ticks | {f"twice-{first.range.pk}": "larger"})
    submit(
        pages,
        url("decisions", budget),
        {"target": "0.7", "target_basis": "absolute", "bias_corrected": "False"},
    )
    assert "Subsampling" not in [source.name for source in budget.sources.all()]
    [result] = ranges(budget)
    assert (result.U, result.fit_for_purpose) == (pytest.approx(0.8), False)


@pytest.mark.parametrize("kind", RangeComponent.Kind.values)
def test_every_kind_can_be_added_opened_and_removed(pages, budget, by, kind):
    range_ = save_range(Range(budget=budget), by)
    way = submit(pages, url("new-component", budget, range_), {f"new-component-{range_.pk}-kind": kind}).url
    component = RangeComponent.objects.get()
    panel = url("component", budget, component)
    assert way.startswith(reverse("series-import") if USES[kind].needs_series else panel)
    assert str(component) == KINDS[kind].TITLE
    assert "There is no result yet" in pages.get(panel).text
    submit(pages, panel, {"remove": "yes"})
    assert not RangeComponent.objects.exists()


def test_a_new_component_offers_a_stored_series_before_an_upload(pages, budget, by):
    range_ = save_range(Range(budget=budget), by)
    trail.save(Series(name="Stored QC", kind="control", method=budget.method), by)
    chosen = {f"new-component-{range_.pk}-kind": "control"}
    assert "Stored QC" in pages.get(submit(pages, url("new-component", budget, range_), chosen).url).text


@pytest.mark.sqlite_only
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.slug)
def test_records_give_their_document_s_figures_also_after_every_form_is_saved(pages, by, example):
    budget = import_document(example.document, by)
    before = draft_document(budget)
    expected = [part.U for part in evaluate(example.document).ranges]
    assert [part.U for part in ranges(budget)] == pytest.approx(expected)
    addresses = [url("settings", budget), url("decisions", budget)]
    addresses += [url("sources", budget)] if before.sources else []
    addresses += [url("range", budget, range_) for range_ in budget.ranges.all()]
    addresses += [url("component", budget, c) for c in RangeComponent.objects.all()]
    for address in addresses:
        assert submit(pages, address).status_code == 302, address
    assert draft_document(Budget.objects.get()) == before
    assert draft_document(import_document(parse_document(before.as_json()), by)) == before


def test_a_range_shows_its_own_problem_and_the_target_does_not_seem_lost(pages, budget, by):
    budget.target = 0.2
    trail.save(budget, by)
    spikes = series_of(by, "recovery", [{"value": x} for x in (98, 101)], unit="%")
    component_of(budget, by, "recovery", [spikes], u_spike=0.01)
    page = pages.get(budget.get_absolute_url())
    assert '<li class="problem">“Spike recovery” is relative' in page.text
    assert "What you entered is kept" in page.text
    assert f"LabMU {__version__}</footer>" in page.text


def test_a_spike_recovery_has_no_binary_dust():
    assert spike_recovery(7.85, 5, 2.91) == 0.988


def test_the_guided_start_offers_series_with_no_method_and_asks_for_no_upload(pages, by, budget):
    oldest, *_, newest = (series_of(by, "control", [{"value": x} for x in CONTROL]) for _ in range(7))
    foreign = trail.save(Series(name="Zinc", kind="control", method=trail.save(Method(name="Zn"), by)), by)
    start = f"/budgets/{budget.pk}/start/"
    page = pages.get(start).text
    assert [f'"control {s.pk}"' in page for s in (newest, oldest, foreign)] == [True, False, False]
    assert "only the newest are listed" in page
    started = submit(pages, start, {"precision": ["control control", f"control {newest.pk}"]})
    assert started.url == budget.get_absolute_url()
    assert RangeComponent.objects.get().all_series() == [newest]


def test_a_program_starts_from_a_series_with_no_method_but_not_from_another_methods(pages, by, budget):
    free = series_of(by, "control", [{"value": x} for x in CONTROL])
    foreign = trail.save(Series(name="Zinc", kind="control", method=trail.save(Method(name="Zn"), by)), by)
    route, body = f"budgets/{budget.pk}/start/", {"precision": "control"}
    assert refused(pages, "POST", route, body | {"precision_series": foreign.pk}) == ["precision_series"]
    answer(pages, "POST", route, body | {"precision_series": free.pk}, 201)
    assert RangeComponent.objects.get().all_series() == [free]
