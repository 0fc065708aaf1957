"""A budget's report as a PDF, with its subject, its signatures and its history."""

import json
from collections.abc import Iterator
from typing import Any

import numpy

from budgets.approaches.reporting_table import reporting_of
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, styled
from budgets.rendering.imprint import Control, Imprint, fingerprint
from budgets.rendering.pdf import compile_pdf
from budgets.rendering.text import shortened
from budgets.reports.body import body_blocks
from labmu import __version__, time_formats
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
)
from labmu.metrology.document import Method


def subject(method: Method, control: Control) -> Iterator[Block]:
    loq = "" if method.loq is None else figures.with_unit(figures.stored(method.loq), method.unit)
    yield blocks.facts(
        ("Method", " · ".join(filter(None, (method.code, method.name)))),
        ("Measurand", method.analyte),
        ("Matrix", method.matrix),
        ("Procedure", method.procedure),
        ("Limit of quantification", loq),
    )
    prepared = (
        "Prepared by",
        control.prepared_by or figures.UNDEFINED,
        time_formats.stamp(control.prepared_at),
    )
    if not (approval := control.approval):
        yield blocks.panel(prepared, ("Reference", control.number, ""), ("State", "Draft, not approved", ""))
        return
    yield blocks.panel(
        prepared,
        ("Approved by", approval.approver, time_formats.stamp(approval.approved_at)),
        ("In force from", str(approval.effective_from), f"Next review {approval.review_due}"),
        ("Replaces", ", ".join(approval.replaces) or "No other revision", ""),
    )
    if approval.self_approved:
        yield blocks.paragraph(
            "The author approved this revision. The laboratory had switched off approval by a second person."
        )


def changes(control: Control) -> Iterator[Block]:
    if control.approval and control.approval.note:
        yield blocks.heading("What has changed" if control.approval.revision > 1 else "Author’s note")
        yield blocks.paragraph(control.approval.note)


def closing(control: Control) -> Iterator[Block]:
    yield blocks.heading("Checking this report")
    yield blocks.fingerprint(control.fingerprint)
    signed = " It was approved electronically, with the approver’s password." if control.approval else ""
    yield blocks.paragraph(
        styled(
            "muted",
            f"Calculated with LabMU {control.software_version}. Figures are rounded only for printing. Three "
            "files are attached to this PDF: budget.json holds all that the calculation needs, result.json "
            "every figure unrounded, and control.json the report’s number, names and dates. The fingerprint "
            "is the SHA-256 of budget.json followed by result.json, so any change to either changes it. The "
            "command “labmu verify” recomputes the report. At the laboratory, “Verify a report” in LabMU "
            f"also says whether a copy is the file that was issued, and whether it is in force.{signed}",
        )
    )


DRAFT = "DRAFT"


def render_report(document: BudgetDocument, result: BudgetResult, imprint: Imprint) -> bytes:
    """With `budget.json`, `result.json` and `control.json` attached. Equal arguments give equal bytes."""
    files = {"budget": _json(document.as_json()), "result": _json(result.as_json())}
    control = Control(
        number=imprint.reference,
        laboratory=imprint.laboratory,
        prepared_by=imprint.prepared_by,
        prepared_at=imprint.made_at,
        approval=imprint.approval,
        software_version=imprint.software_version,
        numpy_version=numpy.__version__,
        typeset_by=__version__,
        fingerprint=fingerprint(files["budget"].encode(), files["result"].encode()),
    )
    files["control"] = _json(control.model_dump(mode="json"))
    title = document.title or "Uncertainty budget"
    content = report_blocks(document, result, control)
    report = frame(imprint, "Measurement uncertainty report", title, mark(control), content)
    return compile_pdf(report, files, imprint.approval.approved_at if imprint.approval else imprint.made_at)


def frame(imprint: Imprint, name: str, title: str, page_mark: str, content: list[Block]) -> dict[str, Any]:
    """All that `report.typ` sets."""
    return {
        "paper": imprint.paper,
        "laboratory": imprint.laboratory,
        "address": imprint.address,
        "accreditation": imprint.accreditation,
        "logo": list(imprint.logo),
        "name": name,
        "title": title,
        "mark": page_mark,
        "draft": page_mark == DRAFT,
        "header": shortened(" · ".join(filter(None, (imprint.laboratory, title))), 80),
        "footer": shortened(" · ".join(filter(None, (imprint.reference, f"LabMU {__version__}"))), 90),
        "blocks": content,
    }


def mark(control: Control) -> str:
    """What heads every page."""
    return f"{control.number} · Revision {control.approval.revision}" if control.approval else DRAFT


def report_blocks(document: BudgetDocument, result: BudgetResult, control: Control) -> list[Block]:
    return [
        *subject(document.method or Method(), control),
        *body_blocks(document, result, control.approval.justifications if control.approval else None),
        blocks.heading("For customers: how the uncertainty was obtained"),
        blocks.paragraph(reporting_of(document).for_customers(document, result)),
        *changes(control),
        *reporting_of(document).annex(document, result),
        *closing(control),
    ]


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, ensure_ascii=False, indent=1)
