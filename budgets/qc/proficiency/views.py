"""The pages for PT rounds and PT results."""

from django.db.models import Count, F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.models import Method, PTResult, PTRound, Series
from budgets.qc.proficiency.forms import PTResultForm, RoundForm
from budgets.qc.series.result_views import result_page
from budgets.qc.table import annotate
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.web.pages import asked_for, deletion_page, form_page, paged, posted, searched

RESULT_FORM = "qc/proficiency/result_form.html"


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    rounds = searched(request, PTRound.objects.all(), ["name", "provider", "date"])
    counted = rounds.annotate(count=Count("results")).order_by(F("date").desc(nulls_last=True), "name", "id")
    return render(request, "qc/proficiency/index.html", {"page": paged(request, counted)})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    round = get_object_or_404(PTRound, pk=pk)
    results = round.results.select_related("series__method").order_by("series__name", "series", "id")
    page = paged(request, results, 100)
    context = {"round": round, "page": page, "filled": annotate(list(page))}
    return render(request, "qc/proficiency/detail.html", context)


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk is None:
        return form_page(request, RoundForm(posted(request)), "New PT round", back=reverse("pt-rounds"))
    round = get_object_or_404(PTRound, pk=pk)
    form = RoundForm(posted(request), instance=round)
    return form_page(request, form, f"Edit {round}", back=round.get_absolute_url())


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(PTRound, pk=pk), then="pt-rounds")


@needs(Role.ANALYST)
def new_result(request: HttpRequest) -> HttpResponse:
    series = asked_for(request, "series", Series.objects.filter(kind=Series.Kind.PROFICIENCY))
    round = asked_for(request, "round", PTRound.objects.all())
    method = asked_for(request, "method", Method.objects.all())
    result = PTResult(series=series) if series else PTResult()
    form = PTResultForm(posted(request), instance=result, initial={"round": round, "method": method})
    origin = series or round or method

    def carried() -> dict[str, int]:
        return {"round": result.round_id or 0} | ({} if series else {"method": result.series.method_id or 0})

    back = origin.get_absolute_url() if origin else reverse("pt-rounds")
    return result_page(request, form, "Add a PT result", back=back, template=RESULT_FORM, carried=carried)


@needs(Role.ANALYST)
def edit_result(request: HttpRequest, pk: int) -> HttpResponse:
    result = get_object_or_404(PTResult, pk=pk)
    form = PTResultForm(posted(request), instance=result)
    return form_page(
        request, form, "Correct a PT result", back=result.get_absolute_url(), template=RESULT_FORM
    )
