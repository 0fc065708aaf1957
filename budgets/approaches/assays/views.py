"""The panels of a biological test."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from budgets.approaches.assays.forms import TableForm, setup_form
from budgets.approaches.editor import panel_page
from budgets.approaches.table import ASSAYS
from budgets.models import Budget
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.web.pages import posted


@needs(Role.ANALYST)
def setup(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach__in=ASSAYS)
    return panel_page(request, pk, "setup", setup_form(posted(request), ASSAYS[budget.approach], budget))


@needs(Role.ANALYST)
def data(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach__in=ASSAYS)
    if not (table := next((t for t in ASSAYS[budget.approach].tables if t.key == key), None)):
        raise Http404
    form = TableForm(posted(request), request.FILES or None, budget, table)
    response = panel_page(request, pk, key, form)
    if response.status_code == 302 and form.notes:
        messages.info(request, " ".join(form.notes))
    return response
