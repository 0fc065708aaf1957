"""One summary report for all analytes of a method."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import slugify

from budgets.methods.figures import Figures
from budgets.methods.overview import standings
from budgets.methods.review_table import Row, rows_of
from budgets.models import Method, Revision
from budgets.rendering import blocks
from budgets.rendering.blocks import Block, Column, Text, styled, symbol
from budgets.rendering.imprint import Imprint
from budgets.rendering.pdf import compile_pdf
from budgets.reports.report import DRAFT, frame
from budgets.revisions.issuing import imprint
from labmu.web.downloads import download

_KEY = (
    "U is the expanded uncertainty, with the coverage factor k. "
    "A figure in % is relative to the result, unless "
    "it says “absolute”. Each revision’s own report has its data."
)


class Signature(NamedTuple):
    """What the revisions that were approved together have in common."""

    author: str
    submitted_on: str
    approver: str
    approved_on: str
    effective_from: str
    next_review: str


class Line(NamedTuple):
    analyte: str
    figures: Figures
    remark: str
    reference: str = ""
    signature: Signature | None = None


def summary_pdf(name: str, code: str, matrix: str, lines: Sequence[Line], imprint: Imprint) -> bytes:
    """While any line is not approved, every page is marked as a draft."""
    signed: dict[Signature, list[Line]] = {}
    for line in lines:
        if line.signature:
            signed.setdefault(line.signature, []).append(line)
    drafts = [line for line in lines if not line.signature]
    count = f"{len(lines) - len(drafts)} of {len(lines)}"
    content = [blocks.facts(("LIMS code", code), ("Matrix", matrix), ("Approved", count))]
    if signed:
        rows: list[Any] = [
            row for signature, own in signed.items() for row in (blocks.Group(_said(signature)), *own)
        ]
        content += [blocks.heading("Approved"), _table(rows, "Report")]
    if drafts:
        content += [blocks.heading("Draft: not approved, and not to be reported"), _table(drafts, "State")]
    content.append(blocks.paragraph(styled("muted", f"{_KEY} {imprint.as_it_stood}")))
    mark = DRAFT if drafts else str(imprint.made_at.date())
    report = frame(imprint, "Summary of measurement uncertainties", name, mark, content)
    return compile_pdf(report, {}, imprint.made_at)


def _said(signature: Signature) -> str:
    return (
        f"Submitted by {signature.author} on {signature.submitted_on}. Approved by {signature.approver} on "
        f"{signature.approved_on}.\nIn force from {signature.effective_from}. "
        f"Next review {signature.next_review}."
    )


def _table(rows: Sequence[Line | blocks.Group], last: str) -> Block:
    """A column that no line fills is left out."""
    cells = [each for row in rows for each in (_cells(row) if isinstance(row, Line) else [row])]
    columns = [
        Column("Analyte", "prose"),
        Column("Range", "centred"),
        *(
            Column(title, "centred")
            for title in (symbol("u", "RW"), symbol("u", "bias"), symbol("U"), symbol("k"))
        ),
        Column(["Default ", symbol("U"), ",\nas reported"], "centred"),
        Column("Target", "centred"),
        Column(last, "centred"),
    ]
    used = [i for i in range(len(columns)) if any(row[i] for row in cells if isinstance(row, list))]
    kept = [[row[i] for i in used] if isinstance(row, list) else row for row in cells]
    return blocks.table([columns[i] for i in used], kept)


def _cells(line: Line) -> Iterator[list[Text]]:
    figures, state = line.figures, line.reference or styled("strong", DRAFT)
    notes = "".join(f"\n{note}" for note in ("Serious finding" * bool(figures.serious), line.remark) if note)
    name: Text = [line.analyte, styled("muted", notes)]
    if not figures.shown_ranges:
        yield [name, "", "", "", figures.U.replace("; ", "\n") or "—", "", "", "", state]
    for part in figures.shown_ranges:
        label = "" if (part.start, part.to) == (None, None) else part.label
        exceeds = (
            any(finding.code == "default-exceeded" for finding in figures.findings)
            and part.basis == "relative"
        )
        default = part.default_text or (styled("strong", "Not usable") if exceeds else "")
        target = styled("strong", f"{part.target}, missed") if part.fit_for_purpose is False else part.target
        sizes = part.printed(part.u_rw), part.printed(part.u_bias), styled("strong", part.U_text)
        yield [name, label, *sizes, part.k_text, default, target, state]
        name, state = styled("muted", line.analyte), ""  # a page may break between an analyte's ranges


def download_summary(method: Method) -> HttpResponse:
    now, rows = timezone.localtime(), rows_of(standings(method))
    matrix = ", ".join(dict.fromkeys(row.standing.method.matrix for row in rows))
    pdf = summary_pdf(
        method.name, method.code, matrix, list(map(_line, rows)), imprint("", now, "Uncertainty summary")
    )
    name = slugify(f"uncertainty summary {(method.code or method.name)[:60]} {now.date()}")
    return download(pdf, f"{name}.pdf", "application/pdf")


def _line(row: Row) -> Line:
    """An approved U is the one that the laboratory reports, whatever its draft says by now."""
    standing = row.standing
    if not (standing.approved and standing.in_force):
        return Line(
            row.name, standing.figures, standing.figures.lacks or ("In review" if standing.pending else "")
        )
    remark, revision = "Flagged for review" * standing.is_flagged, standing.approved
    return Line(row.name, standing.in_force, remark, revision.reference, _signature(revision))


def _signature(revision: Revision) -> Signature:
    submitted, approved = (str(timezone.localdate(at)) for at in (revision.created_at, revision.approved_at))
    dates = str(revision.effective_from), str(revision.next_review)
    return Signature(revision.author_name, submitted, revision.approver_name, approved, *dates)
