"""The page of a budget. Each of its panels has an address, which gives the page with that panel open."""

import copy
from collections.abc import Callable
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from budgets.approaches.calculations import draft_result, is_report_current, says_the_same
from budgets.approaches.documents import draft_document
from budgets.approaches.table import approach_of
from budgets.models import Budget, State
from labmu.accounts.access import actor, signed_in_user
from labmu.audit import trail
from labmu.metrology import BudgetDocument
from labmu.refusal import Problem, Refusal
from labmu.web.edits import DELETE_AGAIN, edit_of, version_at_start
from labmu.web.forms import refusals_shown_on


@require_safe
def budget(request: HttpRequest, pk: int) -> HttpResponse:
    """The panel that an analyst has to fill in next is open already."""
    budget = get_object_or_404(Budget, pk=pk)
    wanted = signed_in_user(request).may_edit and "closed" not in request.GET
    return _page(request, pk, *(approach_of(budget).first_gap(budget) if wanted else ("", None)))


def panel_page(
    request: HttpRequest,
    pk: int,
    panel: str,
    form: Any,
    then: Callable[[Any], str] | None = None,
    *,
    removable: bool = False,
) -> HttpResponse:
    """`then` gives, from what was stored, an address to go on to. A `removable` panel has a Remove button."""
    if removable and "remove" in request.POST and form.instance.pk:
        with refusals_shown_on(form), edit_of(form).guarding(DELETE_AGAIN):
            trail.delete(copy.copy(form.instance), actor(request))
            return redirect("budget", pk)
    elif form.is_valid():
        with refusals_shown_on(form):
            stored = form.store(actor(request))
            return redirect(then(stored)) if then else redirect("budget", pk)
    return _page(request, pk, panel, form)


def _page(request: HttpRequest, pk: int, panel: str, form: Any) -> HttpResponse:
    # Loaded anew, because a form that was refused has left its values in its own copy.
    budget = Budget.objects.select_related("method").get(pk=pk)
    approach = approach_of(budget)
    prefetch_related_objects([budget], *approach.prefetched)
    context: dict[str, Any] = {"budget": budget, "panel": panel, "form": form}
    context["record_version"] = version_at_start()
    document = result = None
    problems: tuple[Problem, ...] = ()
    try:
        document = draft_document(budget)
        result = draft_result(budget, document)
    except Refusal as refusal:
        context["problems"] = problems = refusal.problems
    report = budget.reports.defer("pdf").select_related("calculation").first()
    context["report"] = report
    context["report_is_current"] = report and document and is_report_current(report, document)
    context |= {"document": document, "result": result} | _revisions(budget, document)
    return render(request, approach.template, context | approach.page(budget, document, result, problems))


def _revisions(budget: Budget, document: BudgetDocument | None) -> dict[str, Any]:
    revisions = list(budget.revisions.brief())
    latest = revisions[0] if revisions else None
    return {
        "revisions": revisions,
        "latest": latest,
        "approved": next((revision for revision in revisions if revision.state == State.APPROVED), None),
        "is_unchanged": latest and document and says_the_same(latest, document),
    }
