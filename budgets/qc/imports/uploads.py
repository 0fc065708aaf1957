"""The first screen of every import: choosing a table, and holding it for its preview."""

from collections.abc import Container, Sequence
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.forms import BoundField
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html

from budgets.models import HeldUpload, ImportProfile, SeriesImport
from budgets.qc.imports.held import held_by, hold
from budgets.qc.imports.preview import shown_rows
from budgets.qc.imports.profiles import fitting_profile
from budgets.qc.imports.reading_form import FITTING, NO_PROFILE, ReadingForm, UploadForm
from labmu.accounts.access import signed_in_user
from labmu.tables import Table
from labmu.web.pages import asked_for, posted


def held_upload(
    request: HttpRequest, used_for: str
) -> tuple[HeldUpload, QueryDict | None, ImportProfile | None] | None:
    """What a preview's form is made from."""
    upload = asked_for(request, "upload", held_by(signed_in_user(request)))
    profile = asked_for(request, "profile", ImportProfile.objects.filter(used_for=used_for))
    return (upload, posted(request), profile) if upload else None


def upload_address(
    request: HttpRequest, upload: HeldUpload | None, as_: str = "upload", profile: ImportProfile | None = None
) -> str:
    """Of its preview or, as `edit`, of the first screen with its cells in the box."""
    query = request.GET.copy()
    for name in ("upload", "edit"):
        query.setlist(name, [str(upload.pk)] if upload and name == as_ else [])
    query.setlist("profile", [str(profile.pk)] if profile else [])
    return f"{request.path}?{query.urlencode()}"


def upload_page(
    request: HttpRequest, page: dict[str, Any], used_for: str = "", usual: ImportProfile | None = None
) -> HttpResponse:
    """It offers the profiles that are `used_for` this, with the `usual` one chosen."""
    if "upload" in request.GET:
        messages.info(request, "That upload has been imported already, or is over a day old.")
        if "HX-Request" in request.headers:
            return HttpResponse(headers={"HX-Redirect": upload_address(request, None)})
        return redirect(upload_address(request, None))
    user = signed_in_user(request)
    last = held_by(user, HeldUpload.State.IMPORTED).exclude(filename="").defer("content").last()
    if last and request.POST.get("again") == str(last.pk):
        return redirect(upload_address(request, hold(user, last.filename, bytes(last.content))))
    pasted = asked_for(request, "edit", held_by(user).filter(filename=""))
    form = UploadForm(posted(request), request.FILES or None, initial={"text": pasted and pasted.as_given()})
    stored = ImportProfile.objects.filter(used_for=used_for)
    usual, profiles = asked_for(request, "profile", stored) or usual, list(stored)
    form.offer(profiles, usual)
    if form.is_valid():
        upload, chosen = hold(user, *form.named_content()), form.cleaned_data.get("profile", NO_PROFILE)
        profile = next((each for each in profiles if str(each.pk) == chosen), None)
        if chosen == FITTING:
            kind = page.get("kind")
            fitting = [each for each in profiles if not kind or each.options.get("kind", kind) == kind]
            profile = usual or fitting_profile(upload.as_given(), fitting)
        return redirect(upload_address(request, upload, profile=profile))
    context = {"form": form, "action": "Preview", "last": None if pasted else last}
    return render(request, "qc/imports/upload.html", page | context)


def columns_shown(
    form: ReadingForm, table: Table, fields: Sequence[BoundField], chosen: Container[int] | None
) -> dict[str, Any]:
    """For the table of columns, in which `fields` give their roles."""
    numbers, cells = shown_rows(table, chosen, form.bad_cell)
    return {"row_numbers": numbers, "columns": list(zip(table.columns, fields, cells, strict=True))}


def with_undo(message: str, record: SeriesImport | None, back: str = "") -> str:
    if not record:
        return message
    address = reverse("series-import-undo", args=[record.pk])
    query = f"?{urlencode({'next': back})}" if back else ""
    return format_html('{} <a href="{}{}">Undo this import</a>', message, address, query)
