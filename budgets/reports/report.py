"""What every report has, draft or approved and whatever its approach."""

import json
from typing import Any

import numpy

from budgets.approaches.reporting_table import reporting_of
from budgets.presentation.text import shortened
from budgets.reports import blocks, signoff
from budgets.reports.blocks import Block
from budgets.reports.body import body_blocks
from budgets.reports.imprint import Control, Imprint, fingerprint
from budgets.reports.pdf import compile_pdf
from labmu import __version__
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
)
from labmu.metrology.document import Method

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
        *signoff.subject(document.method or Method(), control),
        *body_blocks(document, result, control.approval.justifications if control.approval else None),
        blocks.heading("For customers: how the uncertainty was obtained"),
        blocks.paragraph(reporting_of(document).for_customers(document, result)),
        *signoff.changes(control),
        *reporting_of(document).annex(document, result),
        *signoff.closing(control),
    ]


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, ensure_ascii=False, indent=1)
