"""The guided starts of top-down budgets for colony counts, toxicity tests and medical laboratories."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from budgets.approaches.top_down.guides.colony_counts import CountGuideForm
from budgets.approaches.top_down.guides.medical import MedicalGuideForm
from budgets.approaches.top_down.guides.toxicity import ToxicityGuideForm
from budgets.models import Approach, Budget
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.web.forms import refusals_shown_on
from labmu.web.pages import posted


@needs(Role.ANALYST)
def count_guide(request: HttpRequest, pk: int) -> HttpResponse:
    return _guide(request, pk, CountGuideForm, "Colony counts", "count_guide")


@needs(Role.ANALYST)
def toxicity_guide(request: HttpRequest, pk: int) -> HttpResponse:
    return _guide(request, pk, ToxicityGuideForm, "The response in a toxicity test", "toxicity_guide")


@needs(Role.ANALYST)
def medical_guide(request: HttpRequest, pk: int) -> HttpResponse:
    return _guide(request, pk, MedicalGuideForm, "A medical laboratory’s examination", "medical_guide")


def _guide(
    request: HttpRequest,
    pk: int,
    form_class: type[CountGuideForm | ToxicityGuideForm | MedicalGuideForm],
    title: str,
    page: str,
) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach=Approach.TOP_DOWN)
    if budget.ranges.exists():  # the Back button, after it was answered
        return redirect(budget)
    form = form_class(posted(request), budget)
    if form.is_valid():
        with refusals_shown_on(form):
            form.store(actor(request))
            for note in form.notes:
                messages.info(request, note)
            return redirect(budget)
    context = {"form": form, "title": title, "action": "Calculate", "budget": budget}
    return render(request, f"approaches/top_down/{page}.html", context)
