"""A draft or a revision as a workbook to download, for pages and API alike."""

from django.http import HttpResponse

from budgets.calculations import draft_result
from budgets.documents.exporting import draft_document
from budgets.models import Budget, Revision
from budgets.presentation.text import file_stem
from budgets.workbooks.workbook import workbook_of
from labmu.metrology import evaluate, parse_document, parse_result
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
