"""The page of a method's plan. A change is shown first, with each U before and after."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from budgets.methods import long_work
from budgets.methods.overview import standings
from budgets.methods.plan.changes import Change
from budgets.methods.plan.changing import PlanChange, plan_for
from budgets.methods.plan.forms import PlanForm
from budgets.methods.review_table import lines_of
from budgets.models import Method
from budgets.qc.imports.preview import gathered_notes
from labmu.accounts.access import check_role, signed_in_user
from labmu.accounts.models import Role
from labmu.refusal import Refusal
from labmu.web.forms import digest
from labmu.web.pages import posted


def plan(request: HttpRequest, pk: int) -> HttpResponse:
    """Every role may read it."""
    if request.method == "POST":
        check_role(signed_in_user(request), Role.ANALYST)
    method = get_object_or_404(Method, pk=pk)
    shown = plan_for(method)
    form = PlanForm(posted(request), shown, standings(method))
    page = {"method": method, "plan": shown, "form": form, "lots": form.lots}
    if form.is_valid():
        try:
            change = PlanChange(method, body := form.body())
            if request.POST.get("confirm") == digest(body) and not form.is_stale:
                return long_work.start(
                    request, "plan", {"method": pk, "body": body}, len(change.changed), change
                )
            page |= {"confirm": digest(body), "kept": change.kept, **before_and_after(change.changed)}
        except Refusal as refusal:
            form.show(refusal)
    return render(request, "methods/plan/page.html", page)


def before_and_after(changes: Sequence[Change]) -> dict[str, Any]:
    """For the table of a preview. Analytes with no U come first, then those with a serious finding."""
    ranked = sorted(changes, key=lambda each: (not each.figures.lacks, not each.figures.serious))
    notes = [(each.row_name, note) for each in changes for note in each.notes]
    return {
        "changes": [(each, lines_of(each.figures, each.before)) for each in ranked],
        "lacking": [each.row_name for each in changes if each.figures.lacks],
        "notes": gathered_notes(notes, len(changes)),
    }
