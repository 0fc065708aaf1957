"""The panels for the scenarios and targets of a model budget."""

from collections.abc import Callable
from typing import Any, cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from budgets.approaches.documents import draft_document
from budgets.approaches.editor import panel_page
from budgets.approaches.model.studies import scenario_forms
from budgets.approaches.model.studies.forms import ChangeTargetForm, LimitTargetForm
from budgets.models import Approach, Budget
from budgets.models.studies import Target
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.metrology import ModelDocument
from labmu.refusal import Refusal
from labmu.web.pages import posted

SET_FORMS = {
    "sizes": scenario_forms.SizesForm,
    "values": scenario_forms.ValuesForm,
    "distributions": scenario_forms.DistributionsForm,
    "correlations": scenario_forms.CorrelationsForm,
}
TARGET_FORMS = {"change": ChangeTargetForm, "limit": LimitTargetForm}


def _panel(
    request: HttpRequest,
    pk: int,
    panel: str,
    form_of: Callable[[Budget, ModelDocument], Any],
    removable: bool = False,
) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach=Approach.MODEL)
    try:
        document = cast(ModelDocument, draft_document(budget))
    except Refusal:
        messages.error(request, "Scenarios and targets need a result. Finish the budget first.")
        return redirect("budget", pk)
    return panel_page(request, pk, panel, form_of(budget, document), removable=removable)


@needs(Role.ANALYST)
def new_scenarios(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    return _panel(request, pk, "scenarios-new", lambda *found: SET_FORMS[kind](posted(request), *found))


@needs(Role.ANALYST)
def scenario_list(request: HttpRequest, pk: int) -> HttpResponse:
    return _panel(
        request, pk, "scenarios", lambda budget, _: scenario_forms.ScenarioListForm(posted(request), budget)
    )


@needs(Role.ANALYST)
def new_target(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    def form_of(budget: Budget, document: ModelDocument) -> Any:
        return TARGET_FORMS[kind](posted(request), Target(budget=budget), document)

    return _panel(request, pk, "target-new", form_of)


@needs(Role.ANALYST)
def target(request: HttpRequest, pk: int, target_pk: int) -> HttpResponse:
    record = get_object_or_404(Target, budget=pk, pk=target_pk)
    form = TARGET_FORMS["change" if record.U is None else "limit"]
    return _panel(
        request, pk, f"target-{target_pk}", lambda _, document: form(posted(request), record, document), True
    )
