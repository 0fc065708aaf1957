"""The pages and routes that download a draft or a revision as a workbook with live formulas."""

from collections.abc import Callable
from typing import TypeVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document
from budgets.models import Budget, Revision
from budgets.rendering.text import file_stem
from budgets.reports.workbook import workbook_of
from labmu.api.views import ApiView
from labmu.metrology import evaluate, parse_document, parse_result
from labmu.refusal import Refusal
from labmu.spreadsheets import XLSX
from labmu.web.downloads import download


def draft_workbook(budget: Budget) -> HttpResponse:
    document = draft_document(budget)
    content = workbook_of(document, draft_result(budget, document), "Working draft")
    return download(content, f"{file_stem(budget.title)}.xlsx", XLSX)


def revision_workbook(revision: Revision) -> HttpResponse:
    """One that waits for its simulation has no stored result yet."""
    document = parse_document(revision.document)
    result = parse_result(revision.result) if revision.result else evaluate(document, simulate=False)
    status = f"{revision.reference}, {revision.get_state_display().lower()}"
    return download(workbook_of(document, result, status), f"{revision.reference}.xlsx", XLSX)


Exported = TypeVar("Exported", Budget, Revision)


@require_safe
def of_draft(request: HttpRequest, pk: int) -> HttpResponse:
    return _download(request, get_object_or_404(Budget, pk=pk), draft_workbook)


@require_safe
def of_revision(request: HttpRequest, pk: int) -> HttpResponse:
    return _download(request, get_object_or_404(Revision, pk=pk), revision_workbook)


def _download(
    request: HttpRequest, record: Exported, workbook: Callable[[Exported], HttpResponse]
) -> HttpResponse:
    try:
        return workbook(record)
    except Refusal as refusal:
        messages.error(request, f"There is no workbook. {refusal.problems[0].message}")
        return redirect(record)


class DraftWorkbook(ApiView):
    """The draft as an XLSX workbook with live formulas. An unfinished one is refused, with what it lacks."""

    queryset = Budget.objects.all()

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        return draft_workbook(self.get_object())


class RevisionWorkbook(ApiView):
    """The revision as an XLSX workbook with live formulas, beside its frozen figures."""

    queryset = Revision.objects.all()

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        return revision_workbook(self.get_object())
