"""The guided start and the panels of a top-down budget."""

from collections.abc import Iterable, Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from budgets.approaches.calculations import draft_result
from budgets.approaches.editor import panel_page
from budgets.approaches.top_down.component_form import (
    NewComponentForm,
    component_form,
)
from budgets.approaches.top_down.forms import (
    CountedTwiceForm,
    DecisionsForm,
    RangeForm,
    SampleForm,
    SourcesForm,
)
from budgets.approaches.top_down.guides.qc_data import GuideForm
from budgets.approaches.top_down.guides.toxicity import ToxicityDecisionsForm
from budgets.approaches.top_down.kinds import COMPONENT_KINDS, USES
from budgets.approaches.top_down.remedies import KFromTForm, ResultsFromForm
from budgets.approaches.top_down.services import series_to_fill
from budgets.models import Approach, Budget, Range, RangeComponent, Series
from budgets.models.budget import Discipline
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.metrology import TopDownResult
from labmu.metrology.top_down.counts_and_toxicity import is_quantal
from labmu.refusal import Refusal
from labmu.web.edits import edit_of
from labmu.web.forms import RecordForm, refusals_shown_on
from labmu.web.pages import posted

# The name of a page, and the series that it is about.
Step = tuple[str, Series]


def _budget(pk: int) -> Budget:
    return get_object_or_404(Budget, pk=pk, approach=Approach.TOP_DOWN)


@needs(Role.ANALYST)
def guide(request: HttpRequest, pk: int) -> HttpResponse:
    budget = _budget(pk)
    if budget.ranges.exists():  # the Back button, after it was answered
        return redirect(budget)
    form = GuideForm(posted(request), budget)
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect(_way_through(form.store(actor(request))))
    context = {"form": form, "title": "What data do you have?", "action": "Continue", "budget": budget}
    return render(request, "approaches/top_down/guide.html", context)


@needs(Role.ANALYST)
def range_(request: HttpRequest, pk: int, range_pk: int | None = None) -> HttpResponse:
    record = get_object_or_404(Range, budget=pk, pk=range_pk) if range_pk else Range(budget=_budget(pk))
    form = RangeForm(posted(request), record)
    return panel_page(request, pk, f"range-{range_pk or 'new'}", form, removable=True)


@needs(Role.ANALYST)
def new_component(request: HttpRequest, pk: int, range_pk: int) -> HttpResponse:
    form = NewComponentForm(posted(request), get_object_or_404(Range, budget=pk, pk=range_pk))
    return panel_page(
        request,
        pk,
        f"new-component-{range_pk}",
        form,
        then=lambda c: _way_through([c]) if c.all_series() else _form_of(c),
    )


@needs(Role.ANALYST)
def component(request: HttpRequest, pk: int, component_pk: int) -> HttpResponse:
    record = get_object_or_404(RangeComponent, range__budget=pk, pk=component_pk)
    form = component_form(posted(request), record)
    return panel_page(request, pk, f"component-{component_pk}", form, removable=True)


@needs(Role.ANALYST)
@require_POST
def add_results(request: HttpRequest, pk: int, component_pk: int) -> HttpResponse:
    record = get_object_or_404(RangeComponent, range__budget=pk, pk=component_pk)
    try:
        series = series_to_fill(record, actor(request))
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
        return redirect("budget", pk)
    return redirect(_way_through([record], or_else=[("series-import", series)]))


@needs(Role.ANALYST)
@require_POST
def results_from(request: HttpRequest, pk: int, component_pk: int) -> HttpResponse:
    record = get_object_or_404(RangeComponent, range__budget=pk, pk=component_pk)
    return _at_one_click(request, pk, ResultsFromForm(request.POST, instance=record))


@needs(Role.ANALYST)
@require_POST
def remedy(request: HttpRequest, pk: int, component_pk: int, form: type[RecordForm]) -> HttpResponse:
    record = get_object_or_404(RangeComponent, range__budget=pk, pk=component_pk)
    return _at_one_click(request, pk, form(request.POST, instance=record))


@needs(Role.ANALYST)
@require_POST
def k_from_t(request: HttpRequest, pk: int) -> HttpResponse:
    return _at_one_click(request, pk, KFromTForm(request.POST, instance=_budget(pk)))


@needs(Role.ANALYST)
@require_POST
def counted_twice(request: HttpRequest, pk: int, range_pk: int) -> HttpResponse:
    record = get_object_or_404(Range, budget=pk, pk=range_pk)
    return _at_one_click(request, pk, CountedTwiceForm(request.POST, instance=record))


def _at_one_click(request: HttpRequest, pk: int, form: RecordForm) -> HttpResponse:
    if form.is_valid():
        with refusals_shown_on(form):
            form.store(actor(request))
    if told := edit_of(form).told[:-1]:
        messages.warning(request, " ".join([*told, "Nothing was changed. Check the budget again."]))
    for errors in form.errors.values():
        messages.error(request, str(errors[0]))
    return redirect("budget", pk)


@needs(Role.ANALYST)
def sources(request: HttpRequest, pk: int) -> HttpResponse:
    return panel_page(request, pk, "sources", SourcesForm(posted(request), _budget(pk)))


@needs(Role.ANALYST)
def decisions(request: HttpRequest, pk: int) -> HttpResponse:
    budget = _budget(pk)
    has_organisms = budget.discipline == Discipline.TOXICITY or budget.organisms or is_quantal(budget.unit)
    form = ToxicityDecisionsForm if has_organisms else DecisionsForm
    return panel_page(request, pk, "decisions", form(posted(request), budget))


def _missing(components: Iterable[RangeComponent]) -> list[Step]:
    """The pages that ask for what these components lack."""
    steps = []
    for component in components:
        for series in component.all_series():
            if not (series.summary_n or series.measurements.exists() or series.pt_results.exists()):
                steps.append(("series-import", series))
            if USES[component.kind].needs_certificate and not series.certified_value:
                steps.append(("material-new", series))
    return list(dict.fromkeys(steps))


def _way_through(components: Sequence[RangeComponent], or_else: Sequence[Step] = ()) -> str:
    """The first step's address. Each leads to the next, whether it is done or skipped, and the last back."""
    steps = _missing(components) or or_else
    unfinished = (_form_of(c) for c in components if _lacks_a_figure(c))
    url = next(unfinished, components[0].range.budget.get_absolute_url())
    for number, (page, series) in reversed(list(enumerate(steps, 1))):
        url = reverse(page, query={"series": series.pk, "step": number, "steps": len(steps), "next": url})
    return url


def _lacks_a_figure(component: RangeComponent) -> bool:
    return any(getattr(component, field) is None for field in COMPONENT_KINDS[component.kind].REQUIRED)


def _form_of(component: RangeComponent) -> str:
    url = reverse("budget-component", args=[component.range.budget_id, component.pk])
    return f"{url}#panel-component-{component.pk}"


@require_safe
def sample(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach=Approach.TOP_DOWN)
    try:
        result = draft_result(budget)
    except Refusal:  # its page says what is missing
        return redirect(budget)
    assert isinstance(result, TopDownResult)
    form, answer = SampleForm(request.GET or None, result), ""
    if form.is_valid():
        try:
            answer = form.answer()
        except Refusal as refusal:
            form.add_error(refusal.problems[0].field, refusal.problems[0].message)
    context = {"title": "One sample’s result", "budget": budget, "sample_form": form, "answer": answer}
    return render(request, "approaches/top_down/sample.html", context)
