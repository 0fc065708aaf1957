"""The budgets of a method with many analytes."""

from collections import Counter, defaultdict
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.methods.drafting import earlier_choices
from budgets.methods.export import Export
from budgets.methods.forms import ApproveTogetherForm, SubmitTogetherForm
from budgets.methods.overview import analytes_of, standings
from budgets.methods.set_up_form import SetUpForm
from budgets.methods.setting_up import Outcome, Outcomes, profile_of, save_set_up, set_up_analytes
from budgets.methods.summary import download_summary
from budgets.methods.together import analyte_of
from budgets.models import Budget, ImportProfile, Method, Revision
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import Unsettled, refuse_any
from budgets.qc.imports.held import use_up
from budgets.qc.imports.preview import gathered_notes, gathered_warnings, series_rows
from budgets.qc.imports.profiles import new_analytes
from budgets.qc.imports.reading_form import ReadingForm
from budgets.qc.imports.uploads import columns_shown, held_upload, upload_address, upload_page, with_undo
from budgets.rendering.figures import counted
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.audit.actor import Channel
from labmu.refusal import Refusal
from labmu.web.forms import show_refusal
from labmu.web.ids import read_id
from labmu.web.pages import asked_for, posted


@needs(Role.ANALYST)
def set_up(request: HttpRequest) -> HttpResponse:
    method = asked_for(request, "method", Method.objects.all())
    page: dict[str, Any] = {
        "title": f"Add an export to {method.name}" if method else "Many analytes from one export",
        "lead": "Choose an export of the instrument or the LIMS, just as it was written. It has a column "
        "that names the analyte, or a column for each analyte.",
    }
    used_for = ImportProfile.UsedFor.ANALYTES
    if not (held := held_upload(request, used_for)):
        return upload_page(request, page, used_for, profile_of(method) if method else None)
    reading = ReadingForm(*held)
    reading.add_questions()
    page |= {"reading": reading, "again": upload_address(request, None)}
    page["anew"] = upload_address(request, reading.upload)
    if table := reading.table:
        page["form"] = form = SetUpForm(reading, table, earlier_choices(method) if method else {})
        only_rules = "HX-Request" in request.headers
        if form.export and not only_rules and form.is_valid():
            is_confirmed = request.POST.get("confirm") == form.digest()
            if is_confirmed and (stored := _set_up(request, form, form.export, dry_run=False)):
                return _done(request, stored.analytes)
            if not form.errors and (outcomes := _set_up(request, form, form.export, dry_run=True)):
                reading.concerns += outcomes.concerns
                outcomes.warnings += new_analytes(reading.profile, form.export.cells)
                page |= _preview(outcomes)
                page["is_held_up"] = stopping(reading.concerns, reading.listed("accept"), False)
        page |= columns_shown(reading, table, form.columns, None)
    return render(request, "methods/analytes/set_up.html", page)


def _set_up(request: HttpRequest, form: SetUpForm, export: Export, dry_run: bool) -> Outcomes | None:
    reading, chosen, by = form.reading, form.set_up(), actor(request, Channel.IMPORT)
    try:
        with transaction.atomic():
            if not dry_run:
                refuse_any(stopping(reading.concerns, chosen.accept, mapping_is_given=False))
                use_up(reading.upload)
                save_set_up(form.profile_name(), export, chosen, reading.answers, by)
            return set_up_analytes(export, chosen, by, str(reading.upload), dry_run=dry_run)
    except Unsettled as refusal:
        reading.show(refusal)
    except Refusal as refusal:
        show_refusal(form, refusal)
    return None


def _preview(outcomes: Outcomes) -> dict[str, Any]:
    analytes = outcomes.analytes
    notes = [(each.analyte, note) for each in analytes for note in each.notes]
    return {
        "outcomes": sorted(analytes, key=lambda each: (not each.figures.lacks, not each.figures.serious)),
        "summary": _summary(analytes),
        "lacking": [each.analyte for each in analytes if each.figures.lacks],
        "undated": sum(each.undated for each in analytes),
        "warnings": [*outcomes.warnings, *gathered_warnings(outcomes.series)],
        "notes": [*outcomes.notes, *gathered_notes(notes, len(analytes))],
        "series_rows": series_rows(outcomes.series),
    }


def _summary(outcomes: list[Outcome]) -> str:
    budgets = counted(sum(each.is_new for each in outcomes), "new budget")
    results = counted(sum(each.new for each in outcomes), "new result")
    return f"{budgets} and {results}, {sum(each.present for each in outcomes)} already there"


def _done(request: HttpRequest, outcomes: list[Outcome]) -> HttpResponse:
    back = reverse("analytes", args=[next(each.method.pk for each in outcomes if each.method)])
    record = next((each.record for each in outcomes if each.record), None)
    messages.success(request, with_undo(f"Stored: {_summary(outcomes)}.", record, back))
    if lacking := [each.analyte for each in outcomes if each.figures.lacks]:
        messages.warning(request, f"No U yet, for lack of data: {', '.join(lacking)}.")
    return redirect(back)


@require_safe
def table(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    rows = standings(method)
    context = {
        "method": method,
        "rows": rows,
        "approved_before": sum(bool(row.approved and row.state != "approved") for row in rows),
        "counts": Counter(row.state_label.lower() for row in rows).most_common(),
        "may_submit": any(row.budget and not (row.pending or row.figures.lacks) for row in rows),
        "in_review": any(row.state == "in-review" for row in rows),
    }
    return render(request, "methods/analytes/table.html", context)


@needs(Role.ANALYST)
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    budgets = Budget.objects.filter(method__in=analytes_of(method), pk__in=_ticked(request, "budget"))
    form = SubmitTogetherForm(posted(request), list(budgets.select_related("method")))
    return _together(request, method, form, "Submit", "submitted for review")


@needs(Role.APPROVER)
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    chosen = Revision.objects.filter(method__in=analytes_of(method), pk__in=_ticked(request, "revision"))
    chosen = chosen.select_related("budget__method").prefetch_related("justifications").order_by("title")
    return _together(
        request, method, ApproveTogetherForm(posted(request), list(chosen)), "Approve", "approved"
    )


@require_safe
def report(request: HttpRequest, pk: int) -> HttpResponse:
    return download_summary(get_object_or_404(Method, pk=pk))


def _ticked(request: HttpRequest, name: str) -> list[int]:
    return [pk for pk in map(read_id, request.GET.getlist(name)) if pk]


def _together(request: HttpRequest, method: Method, form: Any, verb: str, done: str) -> HttpResponse:
    if not form.budgets:
        messages.info(request, f"Tick the analytes that are to be {done}.")
        return redirect("analytes", method.pk)
    if form.is_valid():
        try:  # not in a transaction, whose rollback would forget a wrong password
            batch = form.store(actor(request))
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            if batch.done:
                messages.success(request, f"{counted(len(batch.done), 'analyte')} {done}.")
            by_reason = defaultdict(list)
            for each in batch.left_out:
                by_reason[each.reason].append(each.analyte)
            for reason, analytes in by_reason.items():
                messages.warning(request, f"Left out: {', '.join(analytes)}. {reason}")
            return redirect("analytes", method.pk)
    names = [analyte_of(budget) for budget in form.budgets]
    title = f"{verb} {counted(len(names), 'analyte')}"
    context = {"method": method, "form": form, "title": title, "action": title, "analytes": names}
    return render(request, "methods/analytes/together.html", context)
