"""The workbook as a whole, and its first sheet."""

import io
from collections.abc import Sequence

import xlsxwriter

from budgets.approaches.reporting_table import headline, reporting_of
from budgets.rendering.workbook.formulas import Final, dof_figure
from budgets.rendering.workbook.sheets import Book, Formula, Note, Page
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
)


def workbook_of(document: BudgetDocument, result: BudgetResult, status: str) -> bytes:
    """`status` says which record this is a copy of, such as a draft or an approved revision."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        book = Book(workbook)
        page = book.page("Result", document.title or "Uncertainty budget")
        page.paragraph(f"{status}. This workbook is a copy: a change to it changes no record.")
        method = document.method
        named = (method.code, method.name, method.analyte, method.matrix) if method else ()
        for text in filter(None, (" · ".join(filter(None, named)), document.description)):
            page.paragraph(text)
        page.heading("LabMU’s result")
        page.paragraph(headline(document, result))
        _finals(page, list(reporting_of(document).sheets(book, document, result)))
        if result.findings:
            page.heading("LabMU’s findings")
        for finding in result.findings:
            page.paragraph(f"{finding.severity.capitalize()}: {finding.message}")
        book.format_numbers()
    return file.getvalue()


def _finals(page: Page, finals: Sequence[Final]) -> None:
    page.heading("How to read it")
    page.paragraph(
        "Blue numbers are data: change one, and the black formulas follow. Shaded figures are LabMU’s own, "
        "and stay as they are. The formulas are calculated when the file opens; if their cells are empty in "
        "Excel, choose Enable Editing."
    )
    if not finals:
        return
    page.heading("Recalculated")
    page.header("Figure", "Workbook", "LabMU", "Same to 1 in 10⁶", "Sheet", Note("Unit"))
    for final in finals:
        ours, theirs = page.at(1), page.at(2)
        size = f"MAX(ABS({theirs}),{final.scale:.3G})" if final.scale else f"ABS({theirs})"
        close = f"IF(COUNT({ours},{theirs})=2,ABS({ours}-{theirs})<=1E-6*{size},{ours}={theirs})"
        verdict = Formula(f'IF({close},"yes","no")')
        page.row(
            final.label, final.cell, dof_figure(final.figure), verdict, final.cell.sheet, Note(final.unit)
        )
