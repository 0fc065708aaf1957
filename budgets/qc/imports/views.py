"""The pages that import results and certified values, and that undo an import."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from budgets.models import ImportProfile, Method, Series, SeriesImport
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import refuse_any
from budgets.qc.imports.forms import PreviewForm, UndoForm
from budgets.qc.imports.held import use_up
from budgets.qc.imports.materials import import_materials, plan_materials
from budgets.qc.imports.plan import Choices, Plan
from budgets.qc.imports.preview import gathered_warnings, series_rows
from budgets.qc.imports.profiles import fitting_profile, save_series_profile
from budgets.qc.imports.results import import_results, plan_results
from budgets.qc.imports.roles import MATERIALS
from budgets.qc.imports.uploads import columns_shown, held_upload, upload_address, upload_page, with_undo
from budgets.rendering.figures import counted
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.audit.actor import Channel
from labmu.refusal import Refusal
from labmu.tables import Table
from labmu.web.edits import DELETE_AGAIN, REASON, edit_of
from labmu.web.forms import digest, refusals_shown_on
from labmu.web.pages import asked_for, next_url, posted, step_of


@needs(Role.ANALYST)
def results(request: HttpRequest) -> HttpResponse:
    series = asked_for(request, "series", Series.objects.all())
    if request.GET.get("series") and not series:
        raise Http404
    kind = series.kind if series else request.GET.get("kind", "")
    kind = kind if kind in Series.Kind.values else ""
    method = asked_for(request, "method", Method.objects.all())
    page: dict[str, Any] = {
        "title": f"Import into {series}" if series else "Import results",
        "kind": kind,
        "lead": " · ".join(str(part) for part in (kind and Series.Kind(kind).label, method) if part),
        "back": next_url(request) or (series.get_absolute_url() if series else reverse("series-list")),
        **step_of(request),
    }
    if not (held := held_upload(request, ImportProfile.UsedFor.SERIES)):
        return upload_page(request, page, ImportProfile.UsedFor.SERIES)
    form = PreviewForm(*held)
    if not (series or form.profile or form.sent):
        of_methods = list(ImportProfile.objects.filter(used_for=ImportProfile.UsedFor.ANALYTES))
        page["set_up_profile"] = fitting_profile(form.upload.as_given(), of_methods)
    if table := form.table:
        choices = form.choose(table, series, kind, method)
        if _confirmed(request, form) and (plan := _imported(request, form, table, choices)):
            filled = [each.series for each in plan.series]
            return _done(request, _with_undo(request, plan), filled, reverse("series-list"))
        try:
            page["plan"] = plan = plan_results(table, form.mapping, choices, form.asked)
            form.concerns += plan.concerns
            page |= {
                "warned": _warned(plan),
                "chosen": plan.row_numbers,
                "series_rows": series_rows(plan.series),
            }
            page["warnings"] = [*form.warnings, *plan.general_warnings, *gathered_warnings(plan.series)]
            page["is_held_up"] = stopping(form.concerns, choices.accept, mapping_is_given=False)
        except Refusal as refusal:
            form.show(refusal)
    return _preview_page(request, form, page)


def _warned(plan: Plan) -> str:
    """It does not depend on the series' names, so typing one and pressing Import imports."""
    return digest([len(plan.general_warnings), *(each.warnings for each in plan.series)])


def _imported(request: HttpRequest, form: PreviewForm, table: Table, choices: Choices) -> Plan | None:
    """None, with nothing stored, if it is refused or has a warning that the user has not seen."""
    try:
        with transaction.atomic():
            refuse_any(stopping(form.concerns, choices.accept, mapping_is_given=False))
            use_up(form.upload)
            by = actor(request, Channel.IMPORT)
            plan = import_results(table, form.mapping, choices, by, str(form.upload))
            if name := form.answer("save_profile"):
                save_series_profile(name, table, form.mapping, choices, form.answers, by)
            if not plan.warnings or request.POST.get("warned") == _warned(plan):
                return plan
            transaction.set_rollback(True)
    except Refusal as refusal:
        form.show(refusal)
    return None


def _with_undo(request: HttpRequest, plan: Plan) -> str:
    # Undoing leads back to this step of the guided start, to do it again.
    back = upload_address(request, None) if next_url(request) else ""
    return with_undo(f"Imported: {plan}.", plan.record, back)


@needs(Role.ANALYST)
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(SeriesImport, pk=pk)
    series, form = record.series, UndoForm(posted(request), record)
    edit = edit_of(form)
    edit.asks_reason = True
    edit.fields[REASON].label, edit.fields[REASON].help_text = "Reason", "Such as “wrong rows chosen”."
    if form.is_valid():
        with refusals_shown_on(form):
            with edit.guarding(DELETE_AGAIN):
                count = form.store(actor(request))
            messages.success(request, f"The import is undone: {counted(count, 'result')} taken out.")
            return redirect(next_url(request) or series)
    context = {
        "title": f"Undo the import {record}",
        "form": form,
        "action": "Undo the import",
        "back": series.get_absolute_url(),
        "record": record,
        "count": record.results.count(),
        "changed": form.changed_since(),
        "revisions": form.submitted_since(),
    }
    return render(request, "qc/imports/undo.html", context)


@needs(Role.ANALYST)
def materials(request: HttpRequest) -> HttpResponse:
    listing = reverse("materials")
    page: dict[str, Any] = {
        "title": "Import reference materials",
        "kind": MATERIALS,
        "back": next_url(request) or listing,
    }
    if not (held := held_upload(request, MATERIALS)):
        return upload_page(request, page)
    form = PreviewForm(*held)
    if table := form.table:
        named = form.choose_material(table)
        try:
            if _confirmed(request, form):
                with transaction.atomic():
                    use_up(form.upload)
                    plan = import_materials(
                        table, form.mapping, actor(request, Channel.IMPORT), str(form.upload), **named
                    )
                return _done(request, f"Imported: {plan}.", plan.materials, listing)
            page["plan"] = plan_materials(table, form.mapping, **named)
        except Refusal as refusal:
            form.show(refusal)
    return _preview_page(request, form, page)


def _confirmed(request: HttpRequest, form: PreviewForm) -> bool:
    return "import" in request.POST and form.mapping_was_seen and not form.problems


def _preview_page(request: HttpRequest, form: PreviewForm, page: dict[str, Any]) -> HttpResponse:
    form.add_questions()
    page |= {"form": form, "reading": form, "again": upload_address(request, None)}
    page["anew"] = upload_address(request, form.upload)
    if not form.upload.filename:
        page["edit"] = upload_address(request, form.upload, "edit")
    if table := form.table:
        fields = [form[f"column_{number}"] for number in range(len(table.columns))]
        page |= columns_shown(form, table, fields, page.get("chosen"))
    return render(request, "qc/imports/preview.html", page)


def _done(request: HttpRequest, message: str, records: list[Any], listing: str) -> HttpResponse:
    messages.success(request, message)
    return redirect(next_url(request) or (records[0] if len(records) == 1 else listing))
