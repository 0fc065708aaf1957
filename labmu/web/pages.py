"""The three pages that every kind of record has: its list, its form and its deletion."""

import copy
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db import models
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render, resolve_url
from django.utils.http import url_has_allowed_host_and_scheme

from labmu.accounts.access import actor
from labmu.audit import reasons, trail
from labmu.audit.actor import Actor
from labmu.web.edits import DELETE_AGAIN, REASON, edit_of
from labmu.web.forms import refusals_shown_on
from labmu.web.ids import read_id

M = TypeVar("M", bound=models.Model)


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind to a form, or None if the form was not sent."""
    return request.POST if request.method == "POST" else None


def next_url(request: HttpRequest) -> str:
    """The page of this site that sent the user here, and wants them back."""
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, allowed_hosts=None) else ""


def asked_for(request: HttpRequest, name: str, records: models.QuerySet[M]) -> M | None:
    """The record that a query parameter names by its id."""
    pk = read_id(request.GET.get(name, ""))
    return records.filter(pk=pk).first() if pk else None


def searched(request: HttpRequest, records: models.QuerySet[M], fields: Sequence[str]) -> models.QuerySet[M]:
    """The records that have each word of the search somewhere in these fields."""
    for word in request.GET.get("q", "").replace("\0", " ").split()[:10]:
        anywhere = [(f"{field}__icontains", word) for field in fields]
        records = records.filter(models.Q(*anywhere, _connector=models.Q.OR))
    return records


def paged(request: HttpRequest, records: Any, size: int = 50) -> Page:
    return Paginator(records, size).get_page(request.GET.get("page"))


def form_page(
    request: HttpRequest,
    form: Any,
    title: str,
    *,
    back: str,
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Show a form; once its `store` has succeeded, go to the record that it gave."""
    if form.is_valid():
        with refusals_shown_on(form):
            record = form.store(actor(request))
            return redirect(next_url(request) or record)
    return render(
        request, template, {"form": form, "title": title, "back": next_url(request) or back, **context}
    )


def deletion_page(
    request: HttpRequest, record: M, *, then: str, delete: Callable[[M, Actor], None] = trail.delete
) -> HttpResponse:
    form = forms.Form(posted(request))
    edit = edit_of(form)
    edit.asks_reason = reasons.holds_raw_data(record)
    edit.fields[REASON].label = "Reason for deleting it"
    edit.fields[REASON].help_text = "This record holds data. The audit trail keeps the data with your reason."
    if form.is_bound:
        name = str(record)
        with refusals_shown_on(form):
            with edit.guarding(DELETE_AGAIN):
                delete(copy.copy(record), actor(request))  # deleting clears the id, even if it is undone
            messages.success(request, f"“{name}” is deleted.")
            return redirect(then)
    back = record.get_absolute_url() if hasattr(record, "get_absolute_url") else resolve_url(then)
    context = {"record": record, "kind": record._meta.verbose_name, "form": form, "back": back}
    return render(request, "delete_page.html", context)


def step_of(request: HttpRequest) -> dict[str, str]:
    """For the page's context: where it stands, and that leaving it goes on to the next step."""
    step, steps = (request.GET.get(name, "") for name in ("step", "steps"))
    if not (step.isdecimal() and steps.isdecimal()) or steps == "1":
        return {}
    return {"step": f"Step {step} of {steps}", "leave": "Skip"}
