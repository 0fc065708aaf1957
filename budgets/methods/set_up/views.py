"""The pages that take an export, a certificate or a PT sheet for all analytes of a method."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from budgets.methods import long_work
from budgets.methods.analytes import analytes_of, plan_of
from budgets.methods.plan.changing import plan_for
from budgets.methods.plan.settings import Kind, names_for
from budgets.methods.plan.views import before_and_after
from budgets.methods.set_up.choices import earlier_choices, identity_of
from budgets.methods.set_up.forms import SetUpForm
from budgets.methods.set_up.inbox import NeedsDecision, routine_export, settle
from budgets.methods.set_up.preparing import Prepared
from budgets.methods.set_up.sheets import CERTIFICATE, PT, Sheet
from budgets.models import ArrivedFile, HeldUpload, ImportProfile, Method, Plan
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import Unsettled, refuse_any
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.held import hold, use_up
from budgets.qc.imports.preview import gathered_warnings, series_rows
from budgets.qc.imports.profiles import new_analytes
from budgets.qc.imports.reading_form import ReadingForm, UploadForm
from budgets.qc.imports.roles import roles_for
from budgets.qc.imports.uploads import columns_shown, held_upload, upload_address, upload_page
from labmu.accounts.access import actor, needs, signed_in_user
from labmu.accounts.models import Role
from labmu.refusal import Refusal
from labmu.tables import Table
from labmu.web.forms import digest, show_refusal
from labmu.web.pages import asked_for

_USED_FOR = ImportProfile.UsedFor.ANALYTES
_MOST_SERIES_SHOWN = 200


@needs(Role.ANALYST)
def set_up(request: HttpRequest) -> HttpResponse:
    method = asked_for(request, "method", Method.objects.all())
    plan = plan_of(method) if method else None
    page: dict[str, Any] = {
        "title": f"Add an export to {method.name}" if method else "A method from its export",
        "lead": "Choose an export of the instrument or the LIMS, just as it was written. It has a column "
        "that names the analyte, or a column for each analyte.",
    }
    if not (held := held_upload(request, _USED_FOR)):
        return upload_page(request, page, _USED_FOR, plan.profile if plan else _profile_of(method))
    reading = ReadingForm(*held)
    reading.add_questions()
    page |= {"reading": reading, "again": upload_address(request, None)}
    page["anew"] = upload_address(request, reading.upload)
    if table := reading.table:
        page["form"] = form = SetUpForm(reading, table, _earlier(method, plan))
        if form.export and "HX-Request" not in request.headers and form.is_valid():
            try:
                prepared = form.prepare(form.export)
                reading.concerns += prepared.concerns
                held_up = stopping(reading.concerns, reading.listed("accept"), mapping_is_given=False)
                page |= _preview(prepared, reading) | {"is_held_up": held_up or form.lacks_an_answer}
                if request.POST.get("confirm") == form.digest():
                    refuse_any(held_up)
                    if form.lacks_an_answer:
                        raise Unsettled("", "A step needs an answer.")
                    return _store(request, reading.upload, prepared, form.profile_name(), reading.answers)
            except Unsettled as refusal:
                reading.show(refusal)
            except Refusal as refusal:
                show_refusal(form, refusal)
        page |= columns_shown(reading, table, form.columns, None)
    return render(request, "methods/set_up/export.html", page)


def _earlier(method: Method | None, plan: Plan | None) -> dict[str, Any]:
    earlier = earlier_choices(method) if method and not (plan and plan.profile) else {}
    return earlier | ({"name": plan.name, "code": plan.code, "matrix": plan.matrix} if plan else {})


def _profile_of(method: Method | None) -> ImportProfile | None:
    """For a method with no plan, the one that was last saved for its set-up."""
    for profile in ImportProfile.objects.filter(used_for=_USED_FOR).order_by("-updated_at") if method else ():
        own = tuple(profile.options.get(key, "").casefold() for key in ("name", "code", "matrix"))
        if method and own == identity_of(method):
            return profile
    return None


def _preview(prepared: Prepared, reading: ReadingForm) -> dict[str, Any]:
    """The figures are worked out only if the page shows them, and not when the export is being stored."""
    warnings = [*prepared.warnings, *new_analytes(reading.profile, prepared.export.cells)]

    def table() -> dict[str, Any]:
        shown = before_and_after(prepared.changes)
        rows = series_rows(prepared.series)
        more = {"series_rows": rows[:_MOST_SERIES_SHOWN], "more_series": len(rows[_MOST_SERIES_SHOWN:])}
        return shown | more | {"notes": [*prepared.notes, *shown["notes"]]}

    return {
        "prepared": prepared,
        "preview": table,
        "undated": sum(each.undated for each in prepared.changes),
        "warnings": [*warnings, *gathered_warnings(prepared.series)],
    }


def _store(
    request: HttpRequest, upload: HeldUpload, prepared: Prepared, profile: str, answers: Any
) -> HttpResponse:
    with transaction.atomic():
        use_up(upload)
    arguments = {"file": long_work.file_of(upload, answers), "profile": profile}
    arguments |= {"mapping": prepared.export.mapping, "set_up": prepared.settled.as_json()}
    return long_work.start(request, "export", arguments, len(prepared.changes), prepared)


@needs(Role.ANALYST)
@require_POST
def drop(request: HttpRequest, pk: int) -> HttpResponse:
    """Any file for this method. An export that is just like the last one is stored with no further
    question."""
    method, form = get_object_or_404(Method, pk=pk), UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        problems = [str(each) for errors in form.errors.values() for each in errors]
        messages.error(request, problems[0] if request.FILES else "Choose a file first.")
        return redirect("analytes", pk)
    return _take(request, method, hold(signed_in_user(request), *form.named_content()))


@needs(Role.ANALYST)
@require_POST
def waiting(request: HttpRequest, pk: int) -> HttpResponse:
    """Open a file that waits for a decision, or dismiss it."""
    file = get_object_or_404(ArrivedFile, pk=pk)
    method = get_object_or_404(Method.objects.filter(plan_row__plan=file.plan)[:1])
    if file.state != ArrivedFile.State.WAITING:
        messages.info(request, f"“{file}” no longer waits: it is {file.state}.")
    elif "dismiss" in request.POST:
        settle(file.plan, bytes(file.content), actor(request), ArrivedFile.State.DISMISSED)
        messages.success(request, f"“{file}” is dismissed. Nothing was stored from it.")
    else:
        return _take(request, method, hold(signed_in_user(request), file.filename, bytes(file.content)))
    return redirect("analytes", method.pk)


def _take(request: HttpRequest, method: Method, upload: HeldUpload) -> HttpResponse:
    plan = plan_for(method)
    try:
        prepared, answers = routine_export(plan, upload.as_given())
        return _store(request, upload, prepared, "", answers)
    except NeedsDecision as needed:
        if needed.sheet:
            query = urlencode({"kind": needed.sheet, "upload": upload.pk})
            return redirect(f"{reverse('analytes-sheet', args=[method.pk])}?{query}")
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    query = urlencode({"method": method.pk, "upload": upload.pk, "profile": plan.profile_id or ""})
    return redirect(f"{reverse('analytes-set-up')}?{query}")


@needs(Role.ANALYST)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    kind = PT if request.GET.get("kind") == PT else CERTIFICATE
    what = "a PT sheet" if kind == PT else "a certificate"
    page: dict[str, Any] = {"title": f"Add {what} to {method.name}", "kind": kind, "method": method}
    if not (held := held_upload(request, _USED_FOR)):
        return upload_page(request, page)
    reading = ReadingForm(held[0], held[1], None)
    reading.add_questions()
    page["reading"] = reading
    if table := reading.table:
        mapping, columns = _mapping(reading, table, kind)
        options, page["asked"] = _options(reading, method, kind, mapping)
        page |= {
            "confirm": digest([mapping, options, reading.answers]),
            **columns_shown(reading, table, columns, None),
        }
        options["accept"] = reading.listed("accept")
        try:
            found = Sheet(method, kind, table, mapping, options)
            reading.concerns = found.concerns
            shown = before_and_after(found.changes)
            page |= {"sheet": found, **shown, "notes": [*found.notes, *shown["notes"]]}
            if request.POST.get("confirm") == page["confirm"]:
                refuse_any(found.stopping)
                with transaction.atomic():
                    use_up(reading.upload)
                arguments = {"method": pk, "kind": kind, "mapping": mapping, "options": options}
                arguments["file"] = long_work.file_of(reading.upload, reading.answers)
                return long_work.start(request, "sheet", arguments, len(found.changes), found)
        except Refusal as refusal:
            reading.show(refusal)
    return render(request, "methods/set_up/sheet.html", page)


def _mapping(reading: ReadingForm, table: Table, kind: str) -> tuple[dict[str, str], list[forms.BoundField]]:
    guessed, (fixed, _) = guess_mapping(table, kind), reading.pressed_fix()
    roles, mapping, fields = [("", "Do not import"), *roles_for(kind).items()], dict[str, str](), []
    for column in table.columns:
        name, field = f"column-{digest(column.name)}", forms.ChoiceField(choices=roles, required=False)
        role = reading.add(name, field, guessed.get(column.name, ""))
        field.initial = role = fixed.get(column.name, role)
        mapping |= {column.name: role} if role else {}
        fields.append(reading[name])
    return mapping, fields


def _options(
    reading: ReadingForm, method: Method, kind: str, mapping: dict[str, str]
) -> tuple[dict[str, Any], list[Any]]:
    """The answers to the questions that this sheet needs, and their fields."""
    asked: dict[str, forms.Field] = {}
    if kind == PT:
        name, label, names = (
            "matrix",
            "Matrix of these samples",
            analytes_of(method).values_list("matrix", flat=True),
        )
        if {"s_R", "s_R_percent", "sigma_pt", "sigma_pt_percent"} & {
            *mapping.values()
        } and "participants" in mapping.values():
            asked["robust"] = forms.BooleanField(
                label="The assigned values are robust means or medians", required=False
            )
            if "sigma_pt" in mapping.values():
                scatter = "The standard deviation for z-scores (SDPA) is that between the participants"
                asked["sigma_pt_is_s_R"] = forms.BooleanField(label=scatter, required=False)
    else:
        name, label = "material", "It is the certificate of"
        names = [] if "material" in mapping.values() else names_for(plan_for(method).uses, Kind.MATERIALS)  # type: ignore[assignment]
    if len(choices := list(dict.fromkeys(names))) > 1:
        asked[name] = forms.ChoiceField(label=label, choices=[("", "Choose one"), *((x, x) for x in choices)])
    return {key: reading.add(key, field) for key, field in asked.items()}, [reading[key] for key in asked]
