"""Single results of a series: measurements and PT results."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from budgets.models import Measurement, PTResult, Series
from budgets.qc.series.forms import ExclusionForm, InclusionForm, MeasurementForm
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.web.pages import asked_for, deletion_page, form_page, posted

Kind = type[Measurement] | type[PTResult]
SHARED_WITH_THE_NEXT = ("group", "date", *CONTEXT_FIELDS)


def result_page(
    request: HttpRequest,
    form: Any,
    title: str,
    *,
    back: str,
    template: str,
    carried: Callable[[], dict[str, int]],
) -> HttpResponse:
    """A form page with “Save and add another”, which opens it again with the `carried` parameters."""
    response = form_page(request, form, title, back=back, template=template)
    if response.status_code != 302:
        return response
    messages.success(request, f"The result {form.instance} is saved.")
    if "another" not in request.POST:
        return response
    query = request.GET.copy()
    for name, pk in carried().items():
        query[name] = str(pk)
    return redirect(f"{request.path}?{query.urlencode()}")


@needs(Role.ANALYST)
def new(request: HttpRequest, pk: int) -> HttpResponse:
    series = get_object_or_404(Series, pk=pk)
    if series.kind == Series.Kind.PROFICIENCY:
        return redirect(f"{reverse('pt-result-new')}?series={pk}")
    last = asked_for(request, "after", series.measurements.all())
    initial = {name: getattr(last, name) for name in SHARED_WITH_THE_NEXT} if last else {}
    form = MeasurementForm(posted(request), instance=Measurement(series=series), initial=initial)
    return result_page(
        request,
        form,
        f"Add a result to {series}",
        back=series.get_absolute_url(),
        template="qc/series/result_form.html",
        carried=lambda: {"after": form.instance.pk},
    )


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_object_or_404(Measurement, pk=pk)
    title, back = f"Correct a result of {measurement.series}", measurement.get_absolute_url()
    form = MeasurementForm(posted(request), instance=measurement)
    return form_page(request, form, title, back=back, template="qc/series/result_form.html")


@needs(Role.ANALYST)
def exclude(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    result: Any = get_object_or_404(model, pk=pk)
    form = ExclusionForm(posted(request), result)
    title = f"Exclude {result} from {result.series}"
    return form_page(request, form, title, back=result.get_absolute_url(), action="Exclude")


@needs(Role.ANALYST)
def include(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    result: Any = get_object_or_404(model, pk=pk)
    form, title = InclusionForm(posted(request), result), f"Include {result} in {result.series} again"
    response = form_page(request, form, title, back=result.get_absolute_url(), action="Include again")
    if response.status_code == 302:
        messages.success(request, f"The result {result} is included again.")
    return response


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int, model: Kind) -> HttpResponse:
    result: Any = get_object_or_404(model, pk=pk)
    return deletion_page(request, result, then=result.series.get_absolute_url())
