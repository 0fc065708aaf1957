"""The table of a method's analytes, and what is done to the ticked ones."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from budgets.methods import long_work
from budgets.methods.analytes import plan_of
from budgets.methods.forms import ApproveTogetherForm, ReviewTogetherForm, SubmitTogetherForm, TogetherForm
from budgets.methods.overview import standings
from budgets.methods.review_table import ORDERS, Row, chosen_rows, counts_of, rows_of
from budgets.methods.summary import download_summary
from budgets.models import ArrivedFile, Method
from budgets.rendering.figures import counted
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.refusal import Refusal
from labmu.web.forms import show_refusal
from labmu.web.ids import read_id


@require_safe
def table(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    rows, plan = rows_of(standings(method)), plan_of(method)
    search, show, order = (request.GET.get(name, "") for name in ("q", "show", "order"))
    shown = chosen_rows(rows, search, show, order)
    context = {
        "method": method,
        "plan": plan,
        "waiting": plan.files.filter(state=ArrivedFile.State.WAITING).defer("content") if plan else [],
        "total": len(rows),
        "counts": counts_of(rows),
        "orders": {key: f"-{key}" if order == key else key for key in ORDERS},
        "may_submit": any(SubmitTogetherForm.record_of(row) for row in shown),
        "in_review": any(ApproveTogetherForm.record_of(row) for row in shown),
        "may_review": any(ReviewTogetherForm.record_of(row) for row in shown),
    }
    return render(request, "methods/analytes/table.html", context | _columns(shown))


def _columns(rows: list[Row]) -> dict[str, Any]:
    """A column that no row fills is left out."""
    lines = [line for row in rows for line in row.lines]
    filled = {name: any(getattr(line, name) for line in lines) for name in ("earlier", "target")}
    filled["label"] = any(line.label not in ("", "All levels") for line in lines)
    count = 5 + filled["label"] + 2 * filled["earlier"] + filled["target"]
    return {"rows": rows, "has": {**filled, "columns": count}}


@needs(Role.ANALYST)
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    return _together(request, pk, SubmitTogetherForm)


@needs(Role.APPROVER)
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    return _together(request, pk, ApproveTogetherForm)


@needs(Role.APPROVER)
def review(request: HttpRequest, pk: int) -> HttpResponse:
    return _together(request, pk, ReviewTogetherForm)


@require_safe
def report(request: HttpRequest, pk: int) -> HttpResponse:
    return download_summary(get_object_or_404(Method, pk=pk))


def _together(request: HttpRequest, pk: int, kind: type[TogetherForm]) -> HttpResponse:
    """The table posts its ticks here. This page then sends the ids of just the records that it has shown."""
    method, is_answered = get_object_or_404(Method, pk=pk), "shown" in request.POST
    sent = request.POST if request.method == "POST" else request.GET
    ticked = {name: set(map(read_id, sent.getlist(name))) - {None} for name in ("budget", "revision")}
    shown = set(map(read_id, sent.get("shown", "").split()))

    def is_wanted(row: Row) -> bool:
        record, own = kind.record_of(row), row.standing
        if not record or is_answered:
            return bool(record) and record.pk in shown
        return (
            bool(own.budget and own.budget.pk in ticked["budget"])
            or (own.latest and own.latest.pk) in ticked["revision"]
        )

    form = kind(request.POST if is_answered else None, list(filter(is_wanted, rows_of(standings(method)))))
    if not form.rows:
        messages.info(request, f"Tick the analytes that are to be {kind.DONE}.")
        return redirect("analytes", pk)
    if form.is_valid():
        try:  # not in a transaction, whose rollback would forget a wrong password
            arguments = form.arguments(actor(request)) | {"method": pk}
            return long_work.start(request, kind.WORK, arguments, len(form.rows))
        except Refusal as refusal:
            show_refusal(form, refusal)
    title = f"{kind.VERB} {counted(len(form.rows), 'analyte')}"
    context = {"method": method, "form": form, "title": title, **_columns(form.rows)}
    return render(request, "methods/analytes/together.html", context)
