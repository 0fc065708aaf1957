"""One summary report for all analytes of a method."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import slugify

from budgets.methods.overview import Standing, frozen_figures, standings
from budgets.models import Method
from budgets.rendering import blocks
from budgets.rendering.blocks import Column, Text, styled, symbol
from budgets.rendering.imprint import Imprint
from budgets.rendering.pdf import compile_pdf
from budgets.reports.report import DRAFT, frame
from budgets.revisions.issuing import imprint
from labmu.web.downloads import download


class Signed(NamedTuple):
    number: int
    reference: str
    author: str
    submitted_on: datetime.date
    approver: str
    approved_on: datetime.date
    effective_from: datetime.date | None
    review_due: datetime.date | None


class Line(NamedTuple):
    analyte: str
    U: str
    k: str
    has_serious_finding: bool
    remark: str
    signed: Signed | None = None


def summary_pdf(name: str, code: str, matrix: str, lines: Sequence[Line], imprint: Imprint) -> bytes:
    """While any line is not approved, every page is marked as a draft."""
    approved, drafts = [line for line in lines if line.signed], [line for line in lines if not line.signed]
    count = f"{len(approved)} of {len(lines)}"
    content = [blocks.facts(("LIMS code", code), ("Matrix", matrix), ("Approved", count))]
    first = [Column("Analyte", "prose"), Column(symbol("U"), "text"), Column(symbol("k"), "centred")]
    if approved:
        columns = [
            Column("Revision,\nreport", "centred"),
            Column("Author", "prose"),
            Column("Approver", "prose"),
            Column("In force from,\nnext review", "centred"),
        ]
        rows = [[*_figures(line, line.remark), *_signed(line.signed)] for line in approved if line.signed]
        content += [blocks.heading("Approved"), blocks.table(first + columns, rows)]
    if drafts:
        rows = [[*_figures(line, ""), [styled("strong", DRAFT), f" {line.remark}"]] for line in drafts]
        content += [
            blocks.heading("Draft: not approved, and not to be reported"),
            blocks.table([*first, Column("State", "prose")], rows),
        ]
    meaning = "U is the expanded uncertainty, with the coverage factor k. A revision’s report has its data."
    content.append(blocks.paragraph(styled("muted", f"{meaning} {imprint.as_it_stood}")))
    mark = DRAFT if drafts else str(imprint.made_at.date())
    report = frame(imprint, "Summary of measurement uncertainties", name, mark, content)
    return compile_pdf(report, {}, imprint.made_at)


def _figures(line: Line, remark: str) -> list[Text]:
    notes = "".join(f"\n{note}" for note in ("Serious finding" * line.has_serious_finding, remark) if note)
    size = line.U.replace("; ", "\n").replace(": U", ":\nU")
    if line.signed:  # beside its signatures, it has less room
        size = size.replace(" of the result", "\nof the result")
    return [[line.analyte, styled("muted", notes)], size or "—", line.k]


def _signed(signed: Signed) -> list[Text]:
    return [
        [str(signed.number), styled("muted", f"\n{signed.reference}")],
        [signed.author, styled("muted", f"\n{signed.submitted_on}")],
        [signed.approver, styled("muted", f"\n{signed.approved_on}")],
        f"{signed.effective_from}\n{signed.review_due}",
    ]


def download_summary(method: Method) -> HttpResponse:
    now = timezone.localtime()
    lines = [_line(row) for row in standings(method)]
    pdf = summary_pdf(method.name, method.code, method.matrix, lines, imprint("", now, "Uncertainty summary"))
    name = slugify(f"uncertainty summary {(method.code or method.name)[:60]} {now.date()}")
    return download(pdf, f"{name}.pdf", "application/pdf")


def _line(row: Standing) -> Line:
    """An approved U is the one that the laboratory reports, whatever its draft says by now."""
    if not ((revision := row.approved) and revision.approved_at):
        remark = row.figures.lacks or ("In review" if row.pending else "")
        return Line(row.analyte, row.figures.U, row.figures.k, bool(row.figures.serious), remark)
    figures = frozen_figures(revision)
    signed = Signed(
        revision.number,
        revision.reference,
        revision.author_name,
        timezone.localdate(revision.created_at),
        revision.approver_name,
        timezone.localdate(revision.approved_at),
        revision.effective_from,
        revision.review_due,
    )
    remark = "Flagged for review" if revision.flags.filter(closed_at=None).exists() else ""
    return Line(row.analyte, figures.U, figures.k, bool(figures.serious), remark, signed)
