"""The pages that list, start, import and delete budgets, and that make a draft's report."""

import json

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from budgets.approaches.documents import draft_document
from budgets.approaches.services import delete_budget
from budgets.approaches.table import approach_of
from budgets.drafts.forms import STARTS, NewBudgetForm, ResultForm, SourcesForm, UploadForm
from budgets.jobs import Kind
from budgets.models import Budget, Method, Report, Revision
from budgets.rendering.figures import counted
from budgets.rendering.text import file_stem
from budgets.revisions.submitting import request_work
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.refusal import Refusal
from labmu.web import downloads
from labmu.web.downloads import download
from labmu.web.forms import refusals_shown_on
from labmu.web.pages import asked_for, deletion_page, form_page, paged, posted, searched

SHOWN_NOTES = 5


@needs(Role.ANALYST)
def from_sources(request: HttpRequest) -> HttpResponse:
    method = asked_for(request, "method", Method.objects.all())
    initial = {"title": request.GET.get("title", ""), "method": method, "unit": method.unit if method else ""}
    form = SourcesForm(posted(request), initial=initial)
    return import_page(
        request, form, "Budget from a list of sources", "drafts/sources.html", "Make the budget"
    )


def import_page(
    request: HttpRequest, form: ResultForm, title: str, template: str, action: str
) -> HttpResponse:
    response = form_page(request, form, title, back=reverse("budgets"), template=template, action=action)
    if form.is_valid() and form.notes:
        for note in form.notes[:SHOWN_NOTES]:
            messages.info(request, note)
        if more := form.notes[SHOWN_NOTES:]:
            messages.info(request, f"The budget’s description has {counted(len(more), 'more note')}.")
    return response


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    fields = ["title", "method__name", "method__analyte", "method__code"]
    newest = Prefetch("revisions", Revision.objects.only("budget", "number", "state")[:1], to_attr="newest")
    budgets = searched(request, Budget.objects.select_related("method").prefetch_related(newest), fields)
    return render(request, "drafts/index.html", {"page": paged(request, budgets)})


@needs(Role.ANALYST)
def new(request: HttpRequest) -> HttpResponse:
    method = asked_for(request, "method", Method.objects.all())
    initial = {"method": method, "title": method or ""}
    form = NewBudgetForm(posted(request), initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            page = STARTS[form.cleaned_data["start"]][1].first_page
            if page == "budget-from-sources":  # the budget is stored once its rows are read
                form.store_method(actor(request))
                query = {"title": form.instance.title, "method": form.instance.method_id or ""}
                return redirect(reverse(page, query=query))
            return redirect(page, form.store(actor(request)).pk)
    context = {"form": form, "title": "New budget", "back": reverse("budgets"), "action": "Continue"}
    return render(request, "drafts/new.html", context)


@needs(Role.ANALYST)
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    return import_page(request, form, "Import a budget", "drafts/import.html", "Import")


@needs(Role.ANALYST)
def settings(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    form = approach_of(budget).settings_form(posted(request), instance=budget)
    return form_page(request, form, f"Settings of {budget}", back=budget.get_absolute_url())


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(Budget, pk=pk), then="budgets", delete=delete_budget)


@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    try:
        text = json.dumps(draft_document(budget).as_json(), ensure_ascii=False, indent=2)
    except Refusal:
        messages.error(request, "Only a finished budget has a document. Finish it first.")
        return redirect(budget)
    return download(text.encode(), f"{file_stem(budget.title)}.json", "application/json")


@needs(Role.ANALYST)
@require_POST
def make_report(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    try:
        request_work(budget, Kind.REPORT, actor(request))
    except Refusal as refusal:
        messages.error(request, f"There is no report yet. {refusal.problems[0].message}")
    return redirect(budget)


@require_safe
def download_report(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=pk)
    return downloads.download(report.pdf, report.filename, "application/pdf")
