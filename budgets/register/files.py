"""The uncertainty register as a PDF and as a workbook."""

import datetime
import io
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import xlsxwriter
from django.http import HttpResponse
from django.utils import timezone

from budgets.register.groups import by_method
from budgets.register.table import RegisterRow, register_rows
from budgets.rendering import blocks
from budgets.rendering.blocks import Column, Text, styled, typeset_headline
from budgets.rendering.imprint import Imprint
from budgets.rendering.pdf import compile_pdf
from budgets.rendering.text import printable, shortened
from budgets.reports.report import frame
from budgets.revisions.issuing import imprint
from labmu.spreadsheets import LONGEST_CELL, XLSX, write_text
from labmu.web.downloads import download

HEADER = (
    *("Method", "Code", "Matrix", "Budget", "Uncertainty in force", "Range and k", "Report", "State"),
    *("Approved by", "In force from", "Next review", "Needs attention"),
)
WIDTHS = (32, 14, 20, 36, 44, 26, 13, 14, 22, 13, 13, 30)


class Line(NamedTuple):
    """In the order of `HEADER`."""

    method: str
    code: str
    matrix: str
    budget: str
    statement: str
    scope: str
    reference: str
    state: str
    approver_name: str
    effective_from: datetime.date | None
    review_due: datetime.date | None
    why: str


def register_pdf(rows: Sequence[RegisterRow], imprint: Imprint) -> bytes:
    columns = [
        Column("Method and budget", "prose"),
        Column("Uncertainty in force", "prose"),
        Column("Report", "centred"),
        Column("Approved by", "text"),
        Column("In force from", "centred"),
        Column("Next review", "centred"),
        Column("State", "text"),
    ]
    content = [
        blocks.table(columns, _grouped(rows)) if rows else blocks.paragraph("There are no budgets yet."),
        blocks.paragraph(styled("muted", imprint.as_it_stood)),
    ]
    day = str(imprint.made_at.date())
    report = frame(imprint, "Measurement uncertainty", "Uncertainty register", day, content)
    return compile_pdf(report | {"landscape": True}, {}, imprint.made_at)


def _grouped(rows: Sequence[RegisterRow]) -> Iterator[list[Text] | blocks.Group]:
    """Methods of one analyte come first, and then each method of many under its own heading."""
    for group in sorted(by_method(rows), key=lambda group: group.has_analytes):
        first = group.first
        if not group.has_analytes:
            yield from (_cells(row, row.name or "—", row.code, row.matrix) for row in group.rows)
            continue
        said_once = (first.method_name, first.code, "" if group.has_matrices else first.matrix)
        yield blocks.Group(" · ".join(filter(None, said_once)))
        for row in sorted(group.rows, key=lambda row: (row.analyte.casefold(), row.matrix)):
            yield _cells(row, row.analyte or row.name, row.matrix * group.has_matrices)


def _cells(line: RegisterRow, *names: str) -> list[Text]:
    name, *more = dict.fromkeys(filter(None, (*names, "" if line.repeats_its_name else line.budget)))
    statement = typeset_headline(line.statement.replace("; ", "\n") or "None in force")
    why = "\n".join(part for part in line.why.split("; ") if part not in (line.state, statement))
    return [
        [name, styled("muted", f"\n{' · '.join(more)}") if more else ""],
        [statement, styled("muted", f"\n{line.scope}") if line.scope else ""],
        line.reference,
        line.approver_name,
        *(str(day or "") for day in (line.effective_from, line.review_due)),
        [line.state, styled("strong", f"\n{why}") if why else ""],
    ]


def register_xlsx(lines: Sequence[Line]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Register")
        text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        day = book.add_format({"num_format": "yyyy-mm-dd", "align": "left", "valign": "top"})
        sheet.write_row(0, 0, HEADER, book.add_format({"bold": True, "bottom": 1}))
        for row, line in enumerate(lines, 1):
            for column, cell in enumerate(line):
                if isinstance(cell, datetime.date):
                    sheet.write_datetime(row, column, cell, day)
                elif cell:
                    write_text(sheet, row, column, shortened(printable(cell), LONGEST_CELL), text)
        for column, width in enumerate(WIDTHS):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(lines), len(HEADER) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return file.getvalue()


MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": XLSX,
}


def download_register(extension: str) -> HttpResponse:
    now = timezone.localtime()
    content = register_as(extension, register_rows(now.date()), now)
    return download(content, f"uncertainty-register-{now.date()}.{extension}", MEDIA_TYPES[extension])


def register_as(extension: str, rows: Sequence[RegisterRow], now: datetime.datetime) -> bytes:
    if extension == "pdf":
        return register_pdf(rows, imprint("", now, "Uncertainty register"))
    return register_xlsx([Line(*(getattr(row, name) for name in Line._fields)) for row in rows])
